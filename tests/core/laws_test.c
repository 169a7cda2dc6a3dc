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

TEST(the_methods_for_large_questions_keep_the_laws_on_small_ones) {
  if (!rb_dev) {
    test_skip("no way to lower the thresholds in this build");
    return;
  }
  rb_dev->all_large = true;
  check_small_questions(120, false);
  rb_dev->all_large = false;
}

/* Too large for brute force, but with enough points for nets, samples and shortlists to leave some
 * out. */
TEST(towns_keep_the_laws) {
  uint64_t first = test_setting("LAWS_FROM", 0);
  uint64_t count = test_setting("LAWS_SEEDS", 8);
  for (uint64_t seed = first; seed < first + count; seed++) {
    question asked = town_question(seed, 150);
    check_laws((law_check){.asked = &asked, .seed = seed});
    question_free(&asked);
  }
}

TEST(every_cpu_gives_the_same_answers) {
  if (!rb_dev) {
    test_skip("no way to choose the loops in this build");
    return;
  }
  for (uint64_t seed = 0; seed < 40; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    uint64_t chance = seed;
    question asked = {.p = 30, .q = 20, .alpha = 0.01, .is_anywhere = true};
    asked.points = seed % 4 == 0 ? sample_globe(&chance, 700, 10, 50, 20)
                                 : sample_uniform(&chance, 700, (int)seed);
    answer widest = question_answer(&asked);
    rb_dev->plain_loops = true;
    answer plain = question_answer(&asked);
    rb_dev->plain_loops = false;
    CHECK(plain.radius == widest.radius && plain.lower_bound == widest.lower_bound &&
          plain.work == widest.work);
    question_free(&asked);
  }
}
