#include "radius/exact.h"

#include "engines/covering/recolor.h"
#include "engines/covering/reduce.h"
#include "engines/covering/relaxation.h"
#include "radius/bisect.h"
#include "radius/chains.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

/* Past this many centers, branching gets no further than the multipliers unless those have come
 * very near: within so many centers, this ratio of a radius, or this share of what is covered. */
enum { MOST_BRANCHED_CENTERS = 50, CLOSABLE_CENTERS = 2 };
#define CLOSABLE_RATIO 1.03
#define CLOSABLE_SHARE 0.005

/* The stages of a proof, in order. Each takes a share of the work that the earlier ones have left,
 * and bisection with branching takes the rest. */
#define SHARE_FOR_CHAINS 0.5
#define SHARE_FOR_MULTIPLIERS_IF_FEW 0.2 /* with few centers; with more they may take it all */
#define SHARE_FOR_CLOSING 0.6

/* With few centers and a bound within this ratio, branching starts at once. */
#define BRANCHES_AT_ONCE_RATIO 1.25

/* Of a bisection's work, for each goal. More decides harder goals, and leaves fewer tries. */
#define MULTIPLIERS_SHARE_PER_GOAL 0.5
#define BRANCHING_SHARE_PER_GOAL 0.3

/* The steps of the relaxation that bounds a missed weight. Among a few sites, branch and bound is
 * quicker than its last steps. */
enum { FEW_SITES_TO_BRANCH = 100, STEPS_AMONG_FEW = 40, STEPS_AMONG_MANY = 1000 };

/* Of the iteration that sizes a sample of rows, which need only be about right. */
enum { ROW_SIZING_ROUNDS = 8 };

/* ---- One goal ------------------------------------------------------------------------------- */

typedef struct exact_proof {
  rb_search *search;
  bool branches;  /* or else it stops once the multipliers have failed */
  rb_picks found; /* scratch */
} exact_proof;

static double objective_at(const rb_incumbent *incumbent, rb_goal goal) {
  switch (rb_objective_of(incumbent)) {
  case RB_RADIUS:
    return goal.cost;
  case RB_MISSED:
    return goal.missed;
  default:
    return goal.count;
  }
}

/* Checks picks that were found for the rows. Returns whether they are good for all the points. */
static bool take_found_picks(exact_proof *proof, rb_goal goal, bool has_colors) {
  rb_search *search = proof->search;
  const rb_problem *problem = search->problem;
  double value = objective_at(search->incumbent, goal);
  if (proof->found.count == 0 && !rb_is_cover(problem)) { /* the fixed centers do it all */
    rb_copy_picks(&proof->found, &search->incumbent->best.picks);
    has_colors = true;
  }
  bool legal = has_colors || !problem->limits.conflicts;
  if (!rb_meets(rb_check_picks(search, &proof->found, goal.cost, legal), goal)) {
    return false;
  }
  search->colorless = rb_min(search->colorless, value);
  if (!legal && rb_recolor(problem->job, &problem->limits, &proof->found)) {
    rb_check_picks(search, &proof->found, INFINITY, true);
  }
  return true;
}

/* Ignoring the colors allows far stronger reductions. So they are ignored until the goal is known
 * to be within reach that way. A problem in layers is known to need its colors from the start. */
static bool goal_needs_colors(const rb_search *search, rb_goal goal) {
  const rb_limits *limits = &search->problem->limits;
  return limits->is_layered ||
         (limits->conflicts && objective_at(search->incumbent, goal) >= search->colorless);
}

/* Decides a goal by branch and bound, and adds rows for as long as its solutions miss points. */
static rb_verdict decide_on_rows(void *state, rb_goal goal, uint64_t deadline) {
  exact_proof *proof = state;
  rb_search *search = proof->search;
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  rb_objective objective = rb_objective_of(incumbent);
  do {
    bool has_colors = goal_needs_colors(search, goal);
    if (has_colors && !search->problem->limits.is_layered && !proof->branches) {
      return RB_UNDECIDED; /* the multipliers alone hardly see the colors */
    }
    size_t row_count = search->rows.sites.count;
    rb_covering covering;
    if (!rb_make_covering(&search->rows, goal, has_colors, NULL, &covering)) {
      return RB_UNDECIDED;
    }
    rb_verdict verdict = rb_branch_and_bound(job, &covering, proof->branches, deadline,
                                             search->rows.multipliers, &proof->found);
    rb_covering_free(job, &covering);
    if (verdict == RB_REFUTED && objective == RB_RADIUS) {
      rb_prove_at_least(incumbent,
                        rb_min(rb_next_cost(&search->rows, goal.cost), rb_value_of(incumbent)));
    }
    if (verdict != RB_FOUND) {
      return verdict;
    }
    if (!take_found_picks(proof, goal, has_colors) && search->rows.sites.count == row_count) {
      break; /* there is no room for the rows that it needs */
    }
  } while (rb_has_time(job, deadline) && !rb_meets(incumbent->reached, goal) &&
           rb_objective_of(incumbent) == objective);
  return rb_meets(incumbent->reached, goal) ? RB_FOUND : RB_UNDECIDED;
}

/* ---- The bound ------------------------------------------------------------------------------ */

/* The multipliers bound the missed weight outright. They ignore the colors, which the linear
 * relaxation hardly sees. */
static void bound_missed_weight(rb_search *search, uint64_t deadline) {
  rb_incumbent *incumbent = search->incumbent;
  const rb_problem *problem = search->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  bool is_few = rb_sites_in(problem) <= FEW_SITES_TO_BRANCH &&
                problem->limits.most <= RB_FEW_CENTERS_TO_PROVE;
  double value = rb_value_of(incumbent);
  rb_goal goal = rb_goal_at(incumbent, rb_just_below(incumbent, value));
  rb_relaxing how = {.steps = is_few ? STEPS_AMONG_FEW : STEPS_AMONG_MANY,
                     .deadline = deadline,
                     .enough = goal.missed};
  rb_covering covering;
  rb_lagrangian lagrangian;
  if (goal.missed > 0 && rb_make_covering(&search->rows, goal, false, NULL, &covering) &&
      rb_reduce(job, &covering, NULL, 1) &&
      rb_solve_relaxation(job, &covering, (rb_warm_start){.multipliers = search->rows.multipliers},
                          how, &lagrangian)) {
    double missed = ceil(lagrangian.missed / problem->weight_step) * problem->weight_step;
    rb_prove_at_least(incumbent, rb_min(rb_max(missed, covering.lost), value));
  }
  rb_free_since(job, mark);
}

/* Whether the bound is so near the value that branching may close the gap. */
static bool may_close(const rb_incumbent *incumbent) {
  double value = rb_value_of(incumbent);
  double bound = rb_bound_of(incumbent);
  rb_objective objective = rb_objective_of(incumbent);
  if (objective == RB_MISSED) {
    return value - bound < CLOSABLE_SHARE * (incumbent->problem->total - bound);
  }
  return objective == RB_CENTERS ? value <= bound + CLOSABLE_CENTERS
                                 : rb_is_near_bound(incumbent, value, CLOSABLE_RATIO);
}

/* Just below the value, but at first clear of the costs that differ from it only by rounding. */
static double closing_value(const rb_incumbent *incumbent) {
  double below = rb_just_below(incumbent, rb_value_of(incumbent));
  double clear = below * (1 - 4 * rb_travel_blur(&incumbent->problem->travel));
  return rb_objective_of(incumbent) == RB_RADIUS && clear >= rb_bound_of(incumbent) ? clear : below;
}

/* Asks whether the incumbent can be beaten at all, until it cannot. */
static void close_gap(exact_proof *proof, bool is_few, uint64_t deadline) {
  rb_incumbent *incumbent = proof->search->incumbent;
  rb_objective objective = rb_objective_of(incumbent);
  rb_verdict verdict = RB_FOUND;
  while (verdict != RB_UNDECIDED && rb_objective_of(incumbent) == objective &&
         !rb_is_settled(incumbent) && (is_few || may_close(incumbent)) &&
         rb_has_time(incumbent->problem->job, deadline)) {
    double value = closing_value(incumbent);
    verdict = decide_on_rows(proof, rb_goal_at(incumbent, value), deadline);
    if (verdict == RB_REFUTED) {
      rb_prove_at_least(incumbent, rb_just_above(incumbent, value));
    }
  }
}

void rb_prove_on_rows(rb_search *search, rb_round round) {
  rb_incumbent *incumbent = search->incumbent;
  rb_job *job = search->problem->job;
  uint64_t mark = rb_mark(job);
  exact_proof by_multipliers = {
      .search = search, .branches = false, .found = rb_new_picks(search->problem)};
  exact_proof by_branching = {.search = search, .branches = true, .found = by_multipliers.found};
  double centers = rb_objective_of(incumbent) == RB_CENTERS ? rb_value_of(incumbent) - 1
                                                            : (double)search->problem->limits.most;
  bool is_few = centers <= RB_FEW_CENTERS_TO_PROVE || isinf(rb_value_of(incumbent));
  if (rb_objective_of(incumbent) == RB_MISSED) {
    bound_missed_weight(search, round.deadline);
    close_gap(&by_branching, is_few, round.deadline);
    rb_free_since(job, mark);
    return;
  }
  if (round.finishes) {
    rb_prove_by_chains(search, rb_part_of(job, round.deadline, SHARE_FOR_CHAINS));
  }
  /* Some bound comes first, in case there is time for no more. */
  if (!is_few || !rb_is_near_bound(incumbent, rb_value_of(incumbent), BRANCHES_AT_ONCE_RATIO)) {
    rb_decider decider = {
        .decide = decide_on_rows, .state = &by_multipliers, .share = MULTIPLIERS_SHARE_PER_GOAL};
    double share = is_few ? SHARE_FOR_MULTIPLIERS_IF_FEW : 1;
    rb_bisect(incumbent, decider, rb_part_of(job, round.deadline, share));
  }
  close_gap(&by_branching, is_few, rb_part_of(job, round.deadline, SHARE_FOR_CLOSING));
  if (centers <= MOST_BRANCHED_CENTERS || may_close(incumbent)) {
    rb_decider decider = {.decide = decide_on_rows,
                          .state = &by_branching,
                          .share = BRANCHING_SHARE_PER_GOAL,
                          .is_thorough = true};
    rb_bisect(incumbent, decider, round.deadline);
  }
  rb_free_since(job, mark);
}

/* ---- On some of the rows -------------------------------------------------------------------- */

/* The size at which the rows, each cut off there, have about so many entries. */
static double affordable_row_size(rb_job *job, rb_list points, const uint32_t *sizes,
                                  double entries) {
  double size = entries / (double)(points.count + 1);
  for (int round = 0; round < ROW_SIZING_ROUNDS; round++) {
    double sum = 1;
    for (size_t i = 0; i < points.count && rb_spend(job, 2); i++) {
      sum += rb_min(sizes[points.items[i]], size);
    }
    size *= entries / sum;
  }
  return size;
}

/* Adds rows for an even sample of some points, as many as the work can use. A row of up to the
 * affordable size is always taken, and one of three times that size one time in three. */
static void add_affordable_rows(rb_rows *rows, rb_list points, uint64_t work) {
  const rb_problem *problem = rows->problem;
  rb_job *job = problem->job;
  uint32_t *sizes = rb_alloc_zeros(job, rb_points_in(problem), sizeof *sizes);
  for (size_t i = 0; i < points.count && rb_ok(job); i++) {
    sizes[points.items[i]] =
        (uint32_t)rb_near(&problem->travel, RB_POINTS, points.items[i], RB_SITES, rows->limit);
  }
  double size = affordable_row_size(job, points, sizes, (double)work / RB_PROOF_WORK_PER_ENTRY);
  double owed = 0;
  for (uint32_t point = 0; point < rb_points_in(problem) && rb_spend(job, 1); point++) {
    if (sizes[point] > 0) {
      owed += rb_min(size / sizes[point], 1);
    }
    if (owed >= 1) {
      owed--;
      rb_add_row(rows, point);
    }
  }
  rb_free(job, sizes);
}

void rb_prove_on_some_rows(rb_search *search, rb_round round) {
  rb_job *job = search->problem->job;
  uint64_t mark = rb_mark(job);
  rb_search some;
  if (rb_search_begin(search->incumbent, search->problem, &some) && rb_list_no_rows(&some)) {
    rb_list points = {.items = search->rows.points, .count = search->rows.sites.count};
    add_affordable_rows(&some.rows, points, rb_work_left(job, round.deadline));
    rb_prove_on_rows(&some, round);
  }
  rb_free_since(job, mark);
}
