/* Every solver, stopped part-way by its allocator or its poll. */
#include "base/assert.h"
#include "draw.h"
#include "sabotage.h"
#include "scenes.h"
#include "test.h"

/* STOP_DENSITY=n stops n times as often. */
static void check_question_stops(question asked, long density) {
  check_stops_cleanly((solver_call){.asked = &asked},
                      density * (long)test_setting("STOP_DENSITY", 1));
  question_free(&asked);
}

TEST(small_questions_can_be_stopped_anywhere_without_a_leak) {
  for (uint64_t seed = 0; seed < 160; seed++) {
    check_question_stops(small_question(seed), 15);
  }
}

TEST(the_methods_for_large_questions_can_be_stopped_on_small_ones) {
  if (!rb_dev) {
    test_skip("no way to lower the thresholds in this build");
    return;
  }
  rb_dev->all_large = true;
  for (uint64_t seed = 0; seed < 48; seed++) {
    question asked = small_question(seed);
    asked.effort = asked.function == MEDIAN ? asked.effort : 0;
    check_question_stops(asked, 10);
  }
  rb_dev->all_large = false;
}

TEST(large_questions_can_be_stopped_anywhere_without_a_leak) {
  for (unsigned kind = 0; kind < 8; kind++) {
    question asked = disks_in_noise(kind, 2, 4100, kind & 1 ? 50 : 0, 2);
    asked.function = kind & 2 ? COVER : APPROX;
    asked.is_anywhere = kind & 4;
    asked.max_reach = 1.2;
    asked.effort = kind == 0;
    check_question_stops(asked, 3);
  }
}

/* Enough points for samples and shortlists, by each kind of travel. */
TEST(questions_with_loads_can_be_stopped_anywhere_without_a_leak) {
  uint64_t seed = 0;
  for (unsigned found = 0; found < 2 * TRAVEL_KINDS; seed++) {
    question asked = town_question(seed, 700);
    if (asked.has_loads && seed % TRAVEL_KINDS == found % TRAVEL_KINDS) {
      found++;
      asked.effort = 0;
      check_question_stops(asked, 4);
    } else {
      question_free(&asked);
    }
  }
}
