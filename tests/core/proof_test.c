/* Plans, bounds, proofs and "no plan is possible", against every plan of small questions. */
#include "base/assert.h"
#include "exhaustive.h"
#include "test.h"

#include <stdlib.h>

/* PROOF_SEEDS=n tries n times as many. */
static uint64_t seeds_to_try(uint64_t usual) {
  const char *factor = getenv("PROOF_SEEDS");
  return usual * (factor ? strtoull(factor, NULL, 10) : 1);
}

/* Returns how many had no plan. */
static size_t check_small_questions(travel_kind kind, bool is_cover, bool is_anywhere,
                                    uint64_t count) {
  size_t impossible = 0;
  for (uint64_t seed = 0; seed < seeds_to_try(count); seed++) {
    test_note("seed %llu of kind %d", (unsigned long long)seed, kind);
    question asked = small_question(seed * TRAVEL_KINDS + kind, kind);
    asked.is_cover = is_cover;
    asked.is_anywhere = is_anywhere;
    asked.max_reach += is_anywhere ? 0.3 : 0; /* a search anywhere cannot be asked to hit a tie */
    asked.effort = rb_dev && rb_dev->all_large ? seed % 40 == 0 : asked.effort;
    impossible += check_against_every_plan(&asked).status == REDBLUE_IMPOSSIBLE;
    question_free(&asked);
  }
  return impossible;
}

TEST(the_least_radius_on_sites_is_found_and_proven) {
  for (travel_kind kind = 0; kind < TRAVEL_KINDS; kind++) {
    CHECK(check_small_questions(kind, false, false, 1000) > 50);
  }
}

TEST(the_best_cover_on_sites_is_found_and_proven) {
  for (travel_kind kind = 0; kind < TRAVEL_KINDS; kind++) {
    check_small_questions(kind, true, false, 1000);
  }
}

TEST(a_radius_anywhere_and_its_bound_are_no_worse_than_any_on_sites) {
  check_small_questions(IN_THE_PLANE, false, true, 40);
  check_small_questions(ON_THE_GLOBE, false, true, 40);
}

TEST(a_cover_anywhere_and_its_bounds_are_no_worse_than_any_on_sites) {
  check_small_questions(IN_THE_PLANE, true, true, 40);
  check_small_questions(ON_THE_GLOBE, true, true, 40);
}

TEST(the_bounds_for_large_inputs_hold_on_small_ones) {
  if (!rb_dev) {
    test_skip("no way to lower the thresholds in this build");
    return;
  }
  rb_dev->all_large = true;
  for (travel_kind kind = 0; kind < TRAVEL_KINDS; kind++) {
    for (unsigned way = 0; way < (kind < BY_ROAD ? 4U : 2U); way++) {
      check_small_questions(kind, way & 1, way & 2, 120);
    }
  }
  rb_dev->all_large = false;
}
