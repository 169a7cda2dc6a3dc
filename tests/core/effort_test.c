/* What each effort spends and gains: the first plan, and when the default stops. */
#include "answer.h"
#include "base/assert.h"
#include "draw.h"
#include "test.h"

#include <string.h>

static double budget, searched; /* of the caller's own question */

static void note_step(const rb_trace_step *step) {
  if (step->depth == 0) {
    budget = (double)step->budget;
    searched += strcmp(step->step, "improve") == 0 ? (double)step->work : 0;
  }
}

static double share_of_budget_searched(const question *asked) {
  searched = 0;
  rb_dev->trace = note_step;
  question_answer(asked);
  rb_dev->trace = NULL;
  return searched / budget;
}

/* Only the points of a town, and as many sites. */
static question plain_town(uint64_t seed, function asked_of, int centers) {
  question town = town_question(seed * TRAVEL_KINDS + IN_THE_PLANE, 3000);
  question asked = {.function = asked_of, .p = centers, .effort = 1, .is_anywhere = true};
  asked.points = town.points;
  asked.sites = town.sites;
  town.points = sample_new(0, 2, NULL);
  town.sites = sample_new(0, 2, NULL);
  question_free(&town);
  return asked;
}

TEST(a_search_that_gains_nothing_stops_and_a_higher_effort_goes_on) {
  if (!rb_dev) {
    test_skip("no trace in this build");
    return;
  }
  question asked = plain_town(1, MEDIAN, 2);
  CHECK(share_of_budget_searched(&asked) < 0.4);
  asked.effort = 2;
  CHECK(share_of_budget_searched(&asked) > 1);
  question_free(&asked);
}

TEST(many_centers_keep_their_budget) {
  if (!rb_dev) {
    test_skip("no trace in this build");
    return;
  }
  uint64_t seed = 1;
  question asked = {.function = APPROX, .p = 120, .effort = 1, .is_anywhere = true};
  asked.points = sample_uniform(&seed, 3000, 2);
  CHECK(share_of_budget_searched(&asked) > 0.5);
  question_free(&asked);
}

/* The farthest-point traversal alone is half as large again. */
TEST(the_first_plan_is_near_that_of_the_default_effort) {
  enum { CASES = 6 };
  double mean_ratio = 0;
  for (uint64_t seed = 0; seed < CASES; seed++) {
    question asked = plain_town(seed, APPROX, 1 + 3 * (int)seed);
    double usual = question_answer(&asked).radius;
    asked.effort = 0;
    mean_ratio += question_answer(&asked).radius / usual / CASES;
    question_free(&asked);
  }
  CHECK(mean_ratio >= 1 && mean_ratio < 1.15);
}
