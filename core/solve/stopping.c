#include "solve/stopping.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

/* Nobody waits for less work than this, so it is not worth saving. */
#define UNNOTICED_WORK 1e8

/* Even one center gets this share of the budget. */
#define LEAST_SHARE_OF_BUDGET 0.06

/* A doubling of the work gains about half as much as the one before. So these shares of the value
 * are also about all that the rest of the budget would gain. */
#define NEGLIGIBLE_GAIN_OF_PLAN 0.001
#define NEGLIGIBLE_GAIN_OF_BOUND 0.01

/* A bound that has closed this share of a narrow gap may well become a proof. */
#define CLOSING_SHARE_OF_GAP 0.3

/* With a gap of this share of the value, the proof gets all its work however soon the search stops.
 */
#define WIDE_GAP 0.25

/* A round is worth so many times the work that any proof takes, however little it is given. */
enum { ROUND_PER_OVERRUN = 6 };

/* ---- Gains ---------------------------------------------------------------------------------- */

static double size_of_value(const rb_incumbent *incumbent, double value) {
  if (rb_objective_of(incumbent) == RB_MISSED) {
    return incumbent->problem->total - value;
  }
  return rb_in_callers_terms(incumbent, value);
}

static rb_standing standing_of(const rb_incumbent *incumbent) {
  bool is_median = rb_objective_of(incumbent) == RB_SUM;
  return (rb_standing){.objective = rb_objective_of(incumbent),
                       .value = size_of_value(incumbent, rb_value_of(incumbent)),
                       .bound = size_of_value(incumbent, rb_bound_of(incumbent)),
                       .missed = is_median ? incumbent->reached.missed : 0};
}

static bool has_stalled(rb_standing before, rb_standing after) {
  if (before.objective != after.objective || before.missed != after.missed ||
      !(after.value < INFINITY)) {
    return false;
  }
  double gain_of_bound = fabs(after.bound - before.bound);
  double gap = fabs(after.value - after.bound);
  bool is_closing = gain_of_bound > CLOSING_SHARE_OF_GAP * (gap + gain_of_bound);
  return fabs(after.value - before.value) <= NEGLIGIBLE_GAIN_OF_PLAN * after.value &&
         rb_min(gain_of_bound, gap) <= NEGLIGIBLE_GAIN_OF_BOUND * after.value && !is_closing;
}

/* ---- Rounds --------------------------------------------------------------------------------- */

static uint64_t least_work_for(const rb_search *search, double centers_for_budget) {
  const rb_incumbent *incumbent = search->incumbent;
  rb_objective objective = rb_objective_of(incumbent);
  /* A radius then hangs on the border between the colors, which improves by luck at any time. By
   * road there is no telling how hard alpha binds. */
  bool needs_luck = objective != RB_SUM && objective != RB_MISSED &&
                    !incumbent->problem->travel.roads && rb_alpha_binds_hard(incumbent);
  if (centers_for_budget == 0 || needs_luck) {
    return search->budget;
  }
  double centers =
      objective == RB_CENTERS ? rb_value_of(incumbent) : (double)incumbent->problem->limits.most;
  double share = rb_clamp(centers / centers_for_budget, LEAST_SHARE_OF_BUDGET, 1);
  double work = rb_max(share * (double)search->budget, UNNOTICED_WORK);
  return (uint64_t)rb_max(work, (double)search->shortest_round / 2);
}

/* With less than two rounds' room to stop in, nothing would be saved. */
static bool may_stop_early(const rb_schedule *schedule) {
  return schedule->least_work <= schedule->budget / 2;
}

rb_schedule rb_schedule_for(const rb_search *search, double centers_for_budget, uint64_t overrun) {
  rb_schedule schedule = {.incumbent = search->incumbent,
                          .budget = search->budget,
                          .least_work = least_work_for(search, centers_for_budget),
                          .next = search->budget,
                          .before = standing_of(search->incumbent)};
  uint64_t shortest = may_stop_early(&schedule) ? schedule.least_work / 2 : schedule.budget;
  if (search->shortest_round > 0) { /* an easy problem may be proven sooner still */
    uint64_t for_proof = search->shortest_round + ROUND_PER_OVERRUN * overrun;
    shortest = for_proof < shortest ? for_proof : shortest;
  }
  while (schedule.next > 1 && schedule.next / 2 >= shortest) {
    schedule.next /= 2;
  }
  return schedule;
}

/* A last round of less than half the work so far would gain little. */
static bool leaves_a_round(const rb_schedule *schedule, uint64_t given) {
  return given + given / 2 <= schedule->budget;
}

bool rb_next_round_may_be_last(const rb_schedule *schedule) {
  uint64_t given = schedule->given + schedule->next;
  /* The last but one counts too, or what the last alone finishes would pass for a gain. */
  bool nears_stop = may_stop_early(schedule) && 2 * given >= schedule->least_work;
  return nears_stop || !leaves_a_round(schedule, given);
}

void rb_end_round(rb_schedule *schedule, uint64_t taken) {
  rb_standing after = standing_of(schedule->incumbent);
  bool has_overrun = taken > 2 * schedule->next;
  uint64_t given = schedule->given + (has_overrun ? taken : schedule->next);
  given = given < schedule->budget ? given : schedule->budget;
  uint64_t left = schedule->budget - given;
  bool stops = given >= schedule->least_work && has_stalled(schedule->before, after);
  schedule->given = given;
  schedule->before = after;
  schedule->next = given < left ? given : left;
  if (stops || !leaves_a_round(schedule, given)) {
    schedule->next = 0;
  }
}

double rb_share_for_proof(const rb_schedule *schedule) {
  rb_standing now = standing_of(schedule->incumbent);
  double gap = fabs(now.value - now.bound);
  double for_gap = gap < WIDE_GAP * now.value ? gap / (WIDE_GAP * now.value) : 1;
  return rb_max(for_gap, (double)schedule->given / (double)schedule->budget);
}
