/* The property test: questions with every argument drawn at once, held to the laws of laws.h.
 *
 * LAWS_FROM=n starts at another seed, and LAWS_SEEDS=n tries so many in each test. */
#include "base/assert.h"
#include "draw.h"
#include "laws.h"
#include "test.h"

static void check_small_questions(uint64_t usual_count, bool asks_all) {
  uint64_t first = test_setting("LAWS_FROM", 0);
  uint64_t count = test_setting("LAWS_SEEDS", usual_count);
  for (uint64_t seed = first; seed < first + count; seed++) {
    question asked = small_question(seed);
    check_laws((law_check){.asked = &asked, .seed = seed, .is_small = true, .asks_all = asks_all});
    question_free(&asked);
  }
}

TEST(small_questions_keep_the_laws) {
  check_small_questions(2400, true);
}

TEST(the_routes_for_large_questions_keep_the_laws_on_small_ones) {
  if (!rb_dev) {
    test_skip("no way to lower the thresholds in this build");
    return;
  }
  rb_dev->all_large = true;
  check_small_questions(200, false);
  rb_dev->all_large = false;
}
