#include "discrete/proof.h"

#include "covering/recolor.h"
#include "discrete/effort.h"

#include <float.h>

/* A full proof is tried when the picks are few, or the bound is this near. */
#define NEAR_ENOUGH_TO_CLOSE 1.03

/* Bisection stops when its ends are this near. */
#define NARROW_BRACKET 1.004

/* Bisection starts this far below the radius, where prices alone are nearly always enough. */
#define FIRST_BRACKET 0.8

/* Costs are often round numbers, and by road one that ties with the cost tried is slow to judge. */
#define NEARLY_HALF 0.4999712

/* The size at which some points' rows, each cut off there, have about so many entries. */
static double affordable_row_size(rb_job *job, rb_list points, const uint32_t *sizes,
                                  double entries) {
  enum { ROUNDS = 8 };
  double size = entries / (double)(points.count + 1);
  for (int round = 0; round < ROUNDS; round++) {
    double sum = 1;
    for (size_t i = 0; i < points.count && rb_spend(job, 2); i++) {
      sum += rb_min(sizes[points.items[i]], size);
    }
    size *= entries / sum;
  }
  return size;
}

void rb_add_rows_for_proof(rb_radius_search *search, rb_list points, uint64_t work) {
  const rb_siting *siting = search->siting;
  rb_job *job = siting->job;
  uint32_t *sizes = rb_alloc_zeros(job, rb_points_in(siting), sizeof *sizes);
  for (size_t i = 0; i < points.count && rb_ok(job); i++) {
    sizes[points.items[i]] = (uint32_t)rb_near(&siting->travel, RB_POINTS, points.items[i],
                                               RB_SITES, search->rows.limit);
  }
  double size = affordable_row_size(job, points, sizes, (double)work / RB_PROOF_WORK_PER_ENTRY);
  double owed = 0;
  for (uint32_t point = 0; point < rb_points_in(siting) && rb_spend(job, 1); point++) {
    owed += sizes[point] > 0 ? rb_min(size / sizes[point], 1) : 0;
    if (owed >= 1) {
      owed--;
      rb_add_row_if_room(search, point);
    }
  }
  rb_free(job, sizes);
}

/* Takes picks that were found for the rows, and returns whether they are good for all the points.
 */
static bool take_found_picks(rb_radius_search *search, double cost, bool has_colors) {
  rb_picks *picks = &search->trial;
  if (picks->count == 0) { /* the fixed centers do it all */
    rb_copy_picks(picks, &search->best);
    has_colors = true;
  }
  bool legal = has_colors || !search->limits.conflicts;
  if (rb_check_picks(search, picks, cost, legal) > cost) {
    return false;
  }
  if (!legal && rb_recolor(search->siting->job, &search->limits, search->random, picks)) {
    rb_check_picks(search, picks, INFINITY, true);
  }
  return true;
}

static rb_verdict settle_rows(rb_radius_search *search, double cost, bool has_colors,
                              rb_proof_scope scope) {
  const rb_siting *siting = search->siting;
  rb_job *job = siting->job;
  rb_question question = {.cost = cost,
                          .slack = siting->slack,
                          .is_weighted = siting->slack > 0,
                          .limits =
                              has_colors ? search->limits : rb_without_colors(search->limits)};
  rb_covering covering;
  if (!rb_instance_of(&search->rows, question, &covering)) {
    return RB_UNDECIDED;
  }
  rb_verdict verdict = rb_branch_and_bound(job, &covering, scope.branches, scope.deadline,
                                           search->rows.prices, &search->trial);
  rb_covering_free(job, &covering);
  if (verdict == RB_REFUTED) {
    search->bound =
        rb_max(search->bound, rb_min(rb_next_cost(&search->rows, cost), search->radius));
  }
  return verdict;
}

rb_verdict rb_settle_cost(rb_radius_search *search, double cost, rb_proof_scope scope) {
  const rb_job *job = search->siting->job;
  while (job->work < scope.deadline && cost < search->radius) {
    bool has_colors = search->limits.conflicts && cost >= search->colorless_radius;
    if (has_colors && !(scope.with_colors && scope.branches)) {
      return RB_UNDECIDED;
    }
    size_t row_count = search->rows.sites.count;
    rb_verdict verdict = settle_rows(search, cost, has_colors, scope);
    if (verdict != RB_FOUND) {
      return verdict;
    }
    if (!take_found_picks(search, cost, has_colors) && search->rows.sites.count == row_count) {
      break; /* there is no room for the rows that it needs */
    }
  }
  return cost < search->radius ? RB_UNDECIDED : RB_FOUND;
}

static uint64_t part_of_rest(const rb_job *job, uint64_t deadline, double share) {
  return job->work + 1 + (uint64_t)(share * (double)rb_work_left(job, deadline));
}

static bool is_within(const rb_radius_search *search, double cost, double ratio) {
  return cost <= rb_cost_times(&search->siting->travel, search->bound, ratio);
}

/* Each try has a share of the work that is left. */
static void bisect_bound(rb_radius_search *search, rb_proof_scope scope) {
  const rb_travel *travel = &search->siting->travel;
  const rb_job *job = travel->job;
  uint64_t deadline = scope.deadline;
  double high = DBL_MAX;
  double drop = FIRST_BRACKET;
  while (!rb_is_proven(search) && job->work < deadline && rb_ok(job)) {
    high = rb_min(high, nextafter(search->radius, 0));
    bool is_narrow = is_within(search, high, NARROW_BRACKET);
    if (is_narrow && !scope.branches) {
      return;
    }
    double low = rb_max(search->bound, rb_cost_times(travel, high, drop));
    double cost =
        rb_clamp(low + (high - low) * NEARLY_HALF, search->bound, nextafter(search->radius, 0));
    scope.deadline = part_of_rest(job, deadline, is_narrow ? 1 : scope.branches ? 0.3 : 0.5);
    rb_verdict verdict = rb_settle_cost(search, cost, scope);
    if (verdict == RB_UNDECIDED && is_narrow) {
      return;
    }
    drop *= verdict == RB_UNDECIDED ? drop : 1;
    high = verdict == RB_UNDECIDED ? cost : search->bound >= high ? search->radius : high;
  }
}

/* Just below the radius, but at first clear of the costs that differ from it only by rounding. */
static double closing_cost(const rb_radius_search *search) {
  double below = nextafter(search->radius, 0);
  double clear = below * (1 - 4 * rb_travel_blur(&search->siting->travel));
  return clear >= search->bound ? clear : below;
}

void rb_prove_radius(rb_radius_search *search, uint64_t deadline, bool with_colors) {
  const rb_job *job = search->siting->job;
  bool is_few = search->limits.most <= RB_FEW_PICKS || isinf(search->radius);
  /* Some bound comes first, in case that there is time for no more. */
  if (!is_few || !is_within(search, search->radius, 1 / FIRST_BRACKET)) {
    bisect_bound(search, (rb_proof_scope){part_of_rest(job, deadline, is_few ? 0.2 : 1),
                                          with_colors, false});
  }
  rb_proof_scope closing = {part_of_rest(job, deadline, 0.6), with_colors, true};
  while (!rb_is_proven(search) &&
         (is_few || is_within(search, search->radius, NEAR_ENOUGH_TO_CLOSE)) &&
         rb_settle_cost(search, closing_cost(search), closing) != RB_UNDECIDED) {
  }
  if (search->limits.most <= RB_BRANCHED_PICKS ||
      is_within(search, search->radius, NEAR_ENOUGH_TO_CLOSE)) {
    bisect_bound(search, (rb_proof_scope){deadline, with_colors, true});
  }
}
