#include "cover/column_generation.h"

#include "cover/master.h"

#include <float.h>

/* ---- Tuning --------------------------------------------------------------------------------- */

/* The work is split for a few rounds. More follow if those are quick. */
enum {
  USUAL_ROUNDS = 4,
  MOST_COLUMN_ROUNDS = 40,
  MOST_ROUNDS_FOR_ANY_BOUND = 12, /* past the deadline, while there is none */
  LEAST_ROUND_WORK = 4000000,     /* is added to each, so that even effort 0 can prove something */
  MASTER_STEPS = 150,             /* of the relaxation; the next round goes on from there */
  MASTER_PART = 2,                /* of a round's work, that those steps may take */
  /* Past so many times a round's work, and some for each point, no box is halved any more. */
  SCORING_OVERRUN = 4,
  SCORING_WORK_PER_POINT = 100
};

/* The *fineness* is the side of the smallest boxes (scores.h), as a share of the radius. Finer ones
 * lose less of the bound, and take more work. It starts fine if the work allows, and then follows
 * the work that each round has taken. */
#define COARSEST_BOXES 0.3
#define FIRST_BOXES 0.04
#define FINEST_BOXES 0.004
#define FASTEST_REFINING 0.3 /* the least factor from one round's fineness to the next */

/* Anywhere, a search of the boxes takes about so much work for each center, over the square of the
 * fineness. From effort 1 on, a round gets enough for one over that square to be at least this. */
#define BOX_WORK_PER_CENTER 2400
#define LEAST_BOX_DENSITY 50

/* The values to try, as radii go (rb_scaled). A higher one proves more, if it is refuted. */
#define FIRST_TRIED_SHARE 0.9 /* of the incumbent's */
#define TRIED_CAUTION 0.993   /* the next is so far short of the one that should just be refuted */

/* That one is extrapolated from the ratio of the centers needed to those allowed, which is trusted
 * only within this range. */
#define LEAST_NEEDED_RATIO 0.6
#define MOST_NEEDED_RATIO 1.3

/* Past the deadline with no bound at all, it goes on with ever smaller radii, which take less work:
 * by small steps during the usual rounds, and then by large ones. */
#define SMALL_RETREAT 0.97
#define LARGE_RETREAT 0.8

/* ---- One round ------------------------------------------------------------------------------ */

typedef struct column_proof {
  rb_master master;
  double fineness;
  uint64_t round_work; /* that the search of the boxes should take */
} column_proof;

/* What some multipliers prove: each center collects no more than the rate, and the rest of the
 * total is missed. */
typedef struct multiplier_total {
  double total, rate;
} multiplier_total;

/* Aims the next search of the boxes at the work that is wanted. That work goes with the inverse of
 * the fineness, or with its square where the points are sparse. So this coarsens by the excess to
 * the power 1/2, and refines by the power 5/8. */
static void adjust_fineness(column_proof *proof, uint64_t spent, uint64_t wanted) {
  double excess = (double)(spent + 1) / (double)(wanted + 1);
  double factor = excess > 1 ? sqrt(excess) : sqrt(excess * sqrt(sqrt(excess)));
  proof->fineness =
      rb_clamp(proof->fineness * rb_max(factor, FASTEST_REFINING), FINEST_BOXES, COARSEST_BOXES);
}

/* Shares each cell's multiplier among its points, by weight. The multiplier of a point that may be
 * missed is at most its weight. */
static double *multipliers_of_points(const rb_master *master, const rb_lagrangian *lagrangian,
                                     rb_goal goal) {
  rb_job *job = master->problem->job;
  size_t count = rb_points_in(master->problem);
  double most_per_weight = goal.missed > 0 ? 1 : INFINITY;
  double *multipliers = rb_alloc(job, count, sizeof *multipliers);
  for (size_t point = 0; point < count && rb_spend(job, 4); point++) {
    double weight = rb_weight_to_cover(master, point, goal.cost);
    uint32_t cell = master->cells[point];
    multipliers[point] = 0;
    if (weight > 0) {
      double per_weight = lagrangian->multipliers[cell] / master->weights[cell];
      multipliers[point] = weight * rb_min(per_weight, most_per_weight);
    }
  }
  return multipliers;
}

/* Steps 2 and 3: lowers the points' multipliers until no place within `cost` of them scores above
 * the rate, and makes columns of the places that did. */
static multiplier_total prove_on_points(column_proof *proof, const rb_lagrangian *lagrangian,
                                        rb_goal goal, double cost) {
  const rb_problem *problem = proof->master.problem;
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  const double *multipliers = multipliers_of_points(&proof->master, lagrangian, goal);
  uint64_t most_work = SCORING_OVERRUN * proof->round_work + SCORING_WORK_PER_POINT * count;
  rb_scoring scoring = {.space = &problem->travel.space,
                        .points = &problem->travel.ends[RB_POINTS].tree,
                        .sites = proof->master.sites,
                        .multipliers = multipliers,
                        .cost = cost,
                        .rate = lagrangian->cutoff,
                        .fineness = proof->fineness,
                        .deadline = rb_deadline_in(job, most_work),
                        .highest = rb_alloc(job, count, sizeof(double))};
  uint64_t start = rb_work_done(job);
  if (!rb_find_high_scores(job, &scoring)) {
    return (multiplier_total){.total = 0, .rate = 0};
  }
  adjust_fineness(proof, rb_work_done(job) - start, proof->round_work);
  double total = 0;
  for (size_t point = 0; point < count && rb_spend(job, 4); point++) {
    total += multipliers[point] *
             (scoring.highest[point] > 0 ? scoring.rate / scoring.highest[point] : 1);
  }
  rb_renew_columns(&proof->master, lagrangian, &scoring);
  return (multiplier_total){.total = total, .rate = scoring.rate};
}

/* By road the columns stand for all the sites, so the relaxation is the proof. Each center more or
 * fewer than the goal's gains or loses the cutoff at best, if each has a column. */
static multiplier_total prove_on_columns(const rb_master *master, const rb_lagrangian *lagrangian,
                                         rb_goal goal) {
  double rate = goal.count <= (double)master->columns.count ? lagrangian->cutoff : 0;
  return (multiplier_total){.total = lagrangian->missed + goal.count * rate, .rate = rate};
}

/* Step 1. */
static bool solve_master(const column_proof *proof, rb_goal goal, double reach,
                         rb_lagrangian *lagrangian) {
  rb_job *job = proof->master.problem->job;
  rb_covering covering;
  if (!rb_master_instance(&proof->master, goal, reach, &covering)) {
    return false;
  }
  rb_relaxing how = {.steps = MASTER_STEPS,
                     .deadline = rb_deadline_in(job, proof->round_work / MASTER_PART),
                     .enough = INFINITY};
  return rb_solve_relaxation(job, &covering, proof->master.warm, how, lagrangian);
}

static multiplier_total run_column_round(column_proof *proof, rb_goal goal) {
  const rb_travel *travel = &proof->master.problem->travel;
  rb_job *job = travel->job;
  uint64_t mark = rb_mark(job);
  /* The points may have moved from the fixed centers too. */
  goal.cost = rb_cost_plus(travel, goal.cost, proof->master.spread);
  double cost = proof->master.doubles ? rb_cost_plus(travel, goal.cost, goal.cost) : goal.cost;
  double reach = cost;
  if (!proof->master.sites && !travel->roads) {
    /* A place that stands for a small box reaches as far as the box does. */
    reach = rb_cost_times(travel, cost, 1 + proof->fineness / 2);
  }
  rb_lagrangian lagrangian;
  multiplier_total found = {.total = 0, .rate = 0};
  if (solve_master(proof, goal, reach, &lagrangian)) {
    if (travel->roads) {
      found = prove_on_columns(&proof->master, &lagrangian, goal);
    } else {
      found = prove_on_points(proof, &lagrangian, goal, cost);
    }
  }
  rb_free_since(job, mark);
  if (!rb_ok(job)) {
    return (multiplier_total){.total = 0, .rate = 1};
  }
  /* Each sum has fewer terms than there are points, none of them negative. */
  double rounding = 4 * DBL_EPSILON * (double)(rb_points_in(proof->master.problem) + 8);
  return (multiplier_total){.total = found.total * (1 - rounding),
                            .rate = found.rate * (1 + rounding) + DBL_MIN};
}

/* ---- From round to round -------------------------------------------------------------------- */

/* Records what a round has proven, and returns the value to try next. */
static double conclude_round(rb_incumbent *incumbent, double value, multiplier_total found) {
  const rb_problem *problem = incumbent->problem;
  rb_goal goal = rb_goal_at(incumbent, value);
  double needed = (found.total - goal.missed) / found.rate; /* centers */
  if (rb_objective_of(incumbent) == RB_MISSED) {
    double missed = found.total - goal.count * found.rate;
    rb_prove_at_least(incumbent, ceil(missed / problem->weight_step) * problem->weight_step);
    return value;
  }
  if (rb_objective_of(incumbent) == RB_CENTERS) {
    rb_prove_at_least(incumbent, rb_min(ceil(needed), (double)problem->limits.most + 1));
  } else if (needed > goal.count) {
    rb_prove_at_least(incumbent, rb_just_above(incumbent, value));
  }
  /* In the plane, the count that is needed goes with the inverse square of the radius. */
  double ratio = rb_clamp(needed / goal.count, LEAST_NEEDED_RATIO, MOST_NEEDED_RATIO);
  value = rb_scaled(incumbent, value, sqrt(ratio) * TRIED_CAUTION);
  return rb_clamp(value, rb_scaled(incumbent, rb_bound_of(incumbent), 1 / TRIED_CAUTION),
                  rb_just_below(incumbent, rb_value_of(incumbent)));
}

/* Sets a round's work, and the fineness that this affords. */
static void plan_column_rounds(column_proof *proof, const rb_search *search, int effort,
                               uint64_t work) {
  double box_work =
      search->problem->is_anywhere ? BOX_WORK_PER_CENTER * search->incumbent->reached.count : 0;
  proof->round_work = LEAST_ROUND_WORK + work / USUAL_ROUNDS;
  if (effort > 0) {
    proof->round_work += (uint64_t)(box_work * LEAST_BOX_DENSITY);
  }
  proof->fineness =
      rb_clamp(sqrt(box_work / (double)proof->round_work), FIRST_BOXES, COARSEST_BOXES);
}

static double first_value_to_refute(const column_proof *proof, const rb_incumbent *incumbent) {
  if (rb_objective_of(incumbent) == RB_MISSED) {
    return rb_value_of(incumbent);
  }
  double share = FIRST_TRIED_SHARE;
  if (!proof->master.sites) { /* a box reaches farther than any one place in it */
    share /= 1 + proof->fineness;
  }
  return rb_scaled(incumbent, rb_min(rb_value_of(incumbent), DBL_MAX), share);
}

static void run_column_rounds(column_proof *proof, rb_incumbent *incumbent, int effort,
                              uint64_t work) {
  rb_job *job = incumbent->problem->job;
  uint64_t deadline = rb_deadline_in(job, work);
  int least_rounds = effort > 0 ? 2 : 1; /* whatever the deadline */
  double value = first_value_to_refute(proof, incumbent);
  for (int made = 0; made < MOST_COLUMN_ROUNDS && !rb_is_settled(incumbent) && rb_ok(job); made++) {
    if (made >= least_rounds && !rb_has_time(job, deadline)) {
      if (rb_bound_of(incumbent) > 0 || rb_objective_of(incumbent) == RB_MISSED ||
          made >= MOST_ROUNDS_FOR_ANY_BOUND) {
        return;
      }
      value = rb_scaled(incumbent, value, made < USUAL_ROUNDS ? SMALL_RETREAT : LARGE_RETREAT);
    }
    if (rb_objective_of(incumbent) == RB_CENTERS) {
      value = rb_max(value, 1);
    }
    multiplier_total found = run_column_round(proof, rb_goal_at(incumbent, value));
    value = conclude_round(incumbent, value, found);
  }
}

void rb_prove_by_column_generation(rb_search *search, rb_round round) {
  rb_job *job = search->problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t work = rb_work_left(job, round.deadline);
  column_proof proof;
  plan_column_rounds(&proof, search, round.effort, work);
  if (rb_master_begin(search->incumbent, search->problem, work, &proof.master)) {
    run_column_rounds(&proof, search->incumbent, round.effort, work);
  }
  rb_free_since(job, mark);
}
