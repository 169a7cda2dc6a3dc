#include "radius/tighten.h"

#include "engines/covering/greedy.h"
#include "engines/covering/reduce.h"
#include "engines/covering/tabu.h"
#include "problem/net.h"

#include <float.h>

/* ---- Tuning --------------------------------------------------------------------------------- */

/* The first rows, or *seeds*. More rows are added as they are needed, so where they are dear it
 * starts with few. */
enum {
  FEWEST_SEEDS = 6, /* to a center */
  MOST_SEEDS = 24,
  SEED_ENTRIES = 50000,           /* that they should have in all... */
  CENTERS_PER_SEED_ENTRIES = 100, /* ...and as many again for so many centers, which bring work */
  ENTRY_COST_BY_ROAD = 10,        /* in entries in straight lines */
  MOST_POINTS_ALL_SEEDED = SEED_ENTRIES / 2,
  /* A net of seeds that takes more work than this gives way to a sample. */
  SEED_WORK_PER_POINT = 100,
  WORK_PER_SEED = 1000
};

enum {
  /* The work of a run of the tabu search, for each pick: a few steps each while a shorter stride is
   * left to fall back on, and then some dozens. */
  SHORT_TABU_RUN = 30000,
  LONG_TABU_RUN = 100000,
  RUN_PER_SETUP = 4,    /* a run is also worth this many times the work of setting it up */
  EASY_PART = 8,        /* a target is easy if it takes less than this part of a run... */
  EASY_CHECKS = 2,      /* ...to get through so many checks, each with new rows */
  NEARLY_DONE_PART = 12 /* of the picks: if fewer miss points, the rest takes only a few checks */
};

/* Strides are shares of the radius. Below the shortest, the target is just below the value. */
#define LONGEST_STRIDE 0.08
#define SHORTEST_STRIDE 0.002
#define STRIDE_GROWTH 1.2   /* after a success; a failure halves it */
#define GUESSED_STRIDE 0.03 /* about the error of a guessed target */

/* The share of the way back by which a target rises when it has failed, or time is running out. */
#define RISE_AFTER_FAILURE 0.4
#define RISE_WHEN_LATE 0.2
enum { LATE_RISES = 3 }; /* at most, in a last round; each comes after this part of what is left */

/* After a success the penalties keep this share of what they have gained. The points that were hard
 * at one target are likely to be at the next, but not sure to. */
#define KEPT_PENALTY_SHARE 0.5

/* An instance takes in new rows only if it still has this part of the sites. With fewer, the rows
 * are likely to need some of those that are gone. */
enum { EXTENSIBLE_SITES_PART = 3 };

/* ---- The first rows ------------------------------------------------------------------------- */

void rb_seed_rows(rb_search *search, double cost) {
  const rb_problem *problem = search->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  size_t count = rb_points_in(problem);
  size_t centers = rb_max_size(search->picks.count, 1);
  /* A row for each center has about an entry for each site. */
  double entries = (double)rb_sites_in(problem) * (problem->travel.roads ? ENTRY_COST_BY_ROAD : 1);
  double affordable = SEED_ENTRIES * (1 + (double)centers / CENTERS_PER_SEED_ENTRIES);
  double each = rb_clamp(affordable / (entries + 1), FEWEST_SEEDS, MOST_SEEDS);
  rb_net net = {.count = count};
  if (count <= MOST_SEEDS * centers && (double)count <= rb_large_above(MOST_POINTS_ALL_SEEDED)) {
    net.members = rb_sequence(job, count);
  } else {
    double spacing = rb_cost_times(&problem->travel, rb_min(cost, DBL_MAX), 1 / sqrt(each));
    size_t most = (size_t)each * (centers + problem->fixed.count);
    uint64_t work = SEED_WORK_PER_POINT * (uint64_t)count + WORK_PER_SEED * centers * MOST_SEEDS;
    rb_make_net(problem, RB_POINTS, spacing, most, work, &net);
  }
  for (size_t i = 0; i < net.count && rb_ok(job); i++) {
    rb_add_row(&search->rows, net.members[i]);
  }
  rb_free_since(job, mark);
}

void rb_prepare_seed_rows(rb_search *search) {
  rb_prepare_no_rows(search);
  if (rb_list_no_rows(search)) {
    rb_seed_rows(search, search->incumbent->reached.cost);
  }
  rb_ask_for_short_rounds(search);
}

/* ---- One target ----------------------------------------------------------------------------- */

typedef enum attempt_result {
  TARGET_REACHED,
  TARGET_FAILED,
  TARGET_IS_EASY, /* the rows were covered at once, though not all the points are served */
  TARGET_IS_OPEN  /* the instance has to be made anew, or the deadline has passed */
} attempt_result;

typedef struct attempt {
  rb_goal goal;
  uint64_t patience; /* the work of a run of the tabu search */
  uint64_t deadline;
  bool stops_if_easy;
} attempt;

/* The rows from `known` on start at the others' mean penalty, or else the tabu search would give
 * them up again first. */
static void penalize_new_rows(const rb_rows *rows, size_t known) {
  double sum = 0;
  for (size_t row = 0; row < rows->sites.count && rb_spend(rows->problem->job, 1); row++) {
    if (row < known) {
      sum += rows->penalties[row];
    } else {
      rows->penalties[row] = 1 + floor(sum / (double)(known + 1));
    }
  }
}

/* Covers and checks in turn on one instance, which takes in the new rows. */
static attempt_result cover_and_check(rb_search *search, rb_covering *covering, attempt how) {
  rb_job *job = search->problem->job;
  rb_rows *rows = &search->rows;
  rb_pace *pace = &search->pace;
  bool extends = EXTENSIBLE_SITES_PART * rb_site_count(covering) >= rb_sites_in(search->problem);
  for (int checks = 0; rb_has_time(job, how.deadline); checks++) {
    uint64_t start = rb_work_done(job);
    bool covered =
        rb_tabu_search(job, covering, rb_deadline_within(job, how.patience, how.deadline),
                       rows->penalties, &search->picks);
    pace->spent += rb_work_done(job) - start;
    bool is_cut_short = !rb_has_time(job, how.deadline);
    size_t known = rows->sites.count;
    rb_goal reached = rb_check_picks(search, &search->picks, how.goal.cost, true);
    penalize_new_rows(rows, known);
    pace->misses = rows->sites.count - known;
    if (rb_meets(reached, how.goal)) {
      return TARGET_REACHED;
    }
    if (!covered || pace->misses == 0) {
      return is_cut_short ? TARGET_IS_OPEN : TARGET_FAILED;
    }
    if (how.stops_if_easy && checks == EASY_CHECKS && pace->spent < how.patience / EASY_PART) {
      return TARGET_IS_EASY;
    }
    if (!extends || !rb_extend_covering(rows, known, how.goal.cost, covering)) {
      break;
    }
  }
  return TARGET_IS_OPEN;
}

/* Some point has no site within a cost. That is a proof if the search has all the sites. */
static void note_lost_point(rb_search *search, double cost) {
  rb_incumbent *incumbent = search->incumbent;
  search->floor = rb_is_cover(search->problem)
                      ? INFINITY
                      : rb_max(search->floor, rb_bound_from_lost(&search->rows, cost));
  if (search->problem == incumbent->problem) {
    rb_prove_at_least(incumbent, rb_min(search->floor, rb_value_of(incumbent)));
  }
}

/* Makes the instance for a goal, and searches it. */
static attempt_result attempt_target(rb_search *search, attempt how) {
  rb_job *job = search->problem->job;
  uint64_t start = rb_work_done(job);
  attempt_result result = TARGET_FAILED;
  rb_covering covering;
  if (rb_make_covering(&search->rows, how.goal, true, &search->picks, &covering) &&
      rb_reduce(job, &covering, &search->picks, 1) && covering.lost == 0) {
    uint64_t worth = RUN_PER_SETUP * (rb_work_done(job) - start);
    how.patience = how.patience > worth ? how.patience : worth;
    rb_drop_cheapest(job, &covering, &search->picks);
    result = cover_and_check(search, &covering, how);
  } else if (rb_ok(job)) {
    note_lost_point(search, how.goal.cost);
  }
  rb_covering_free(job, &covering);
  return result;
}

/* ---- From target to target ------------------------------------------------------------------ */

static double lowest_target(const rb_search *search) {
  return rb_max(search->floor, rb_bound_of(search->incumbent));
}

/* There is nothing to stride from until some solution serves every point. */
static bool takes_strides(const rb_search *search) {
  rb_goal reached = search->incumbent->reached;
  return search->pace.stride >= SHORTEST_STRIDE && !isinf(reached.cost) && reached.missed == 0;
}

static double stride_below(const rb_search *search, double value) {
  const rb_incumbent *incumbent = search->incumbent;
  double target =
      takes_strides(search) ? rb_scaled(incumbent, value, 1 - search->pace.stride) : DBL_MAX;
  return rb_clamp(target, lowest_target(search), rb_just_below(incumbent, rb_value_of(incumbent)));
}

/* Moves the target a share of the way back to the value. That may be INFINITY, so the way ends at
 * twice the target. */
static void raise_target(rb_search *search, double share) {
  rb_pace *pace = &search->pace;
  pace->target += share * (rb_min(rb_value_of(search->incumbent), 2 * pace->target) - pace->target);
  pace->has_failed = true;
}

/* A target of INFINITY means that the next is a stride below the incumbent's value. */
static void choose_next_target(rb_search *search, attempt_result result) {
  rb_pace *pace = &search->pace;
  if (result != TARGET_IS_OPEN) {
    pace->spent = 0;
  }
  if (result == TARGET_IS_EASY) {
    pace->target = stride_below(search, pace->target);
  } else if (result == TARGET_REACHED) {
    rb_fade_penalties(&search->rows, KEPT_PENALTY_SHARE);
    pace->stride = rb_min(pace->stride * STRIDE_GROWTH, LONGEST_STRIDE);
    pace->target = INFINITY;
  } else if (result == TARGET_FAILED) {
    raise_target(search, RISE_AFTER_FAILURE);
    pace->stride = rb_max(pace->stride / 2, SHORTEST_STRIDE);
    if (rb_value_of(search->incumbent) <
        rb_scaled(search->incumbent, pace->target, 1 + SHORTEST_STRIDE)) {
      pace->target = INFINITY;
      pace->stride = SHORTEST_STRIDE / 2; /* too short to be taken */
    }
  }
}

/* Until a target has failed, it is a waste to serve every last point on the way down. */
static bool may_skip_easy_target(const rb_search *search) {
  const rb_pace *pace = &search->pace;
  return pace->stride == LONGEST_STRIDE && takes_strides(search) && !pace->has_failed &&
         pace->target > lowest_target(search);
}

static void tighten_until(rb_search *search, uint64_t deadline) {
  rb_job *job = search->problem->job;
  const rb_incumbent *incumbent = search->incumbent;
  rb_pace *pace = &search->pace;
  if (pace->stride == 0) {
    pace->stride = LONGEST_STRIDE;
  }
  while (rb_has_time(job, deadline) && search->floor < rb_value_of(incumbent) &&
         !rb_is_settled(incumbent) && rb_ok(job)) {
    if (pace->target >= rb_value_of(incumbent) || pace->target < lowest_target(search)) {
      pace->target = stride_below(search, rb_value_of(incumbent));
    }
    rb_goal goal = rb_goal_at(incumbent, pace->target);
    uint64_t run = takes_strides(search) ? SHORT_TABU_RUN : LONG_TABU_RUN;
    attempt how = {.goal = goal,
                   .patience = run * (uint64_t)goal.count,
                   .deadline = deadline,
                   .stops_if_easy = may_skip_easy_target(search)};
    choose_next_target(search, attempt_target(search, how));
  }
}

/* A search that aims far below has nothing to show until it serves the last point. So as the end
 * nears its target is raised, unless it is nearly there. */
void rb_tighten(rb_search *search, rb_round round) {
  rb_job *job = search->problem->job;
  rb_pace *pace = &search->pace;
  for (int rise = 0; round.finishes && rise < LATE_RISES && rb_has_time(job, round.deadline);
       rise++) {
    tighten_until(search, rb_part_of(job, round.deadline, 1.0 / LATE_RISES));
    if (pace->misses > search->picks.count / NEARLY_DONE_PART &&
        pace->target < rb_value_of(search->incumbent)) {
      raise_target(search, RISE_WHEN_LATE);
      pace->stride = rb_min(pace->stride, GUESSED_STRIDE / 2);
    }
  }
  tighten_until(search, round.deadline);
}

void rb_tighten_from(rb_search *search, const rb_picks *picks, double target) {
  rb_copy_picks(&search->picks, picks);
  search->pace = (rb_pace){.target = target, .stride = GUESSED_STRIDE};
}

bool rb_is_far_from_target(const rb_search *search) {
  return rb_value_of(search->incumbent) >
         rb_scaled(search->incumbent, search->pace.target, 1 + LONGEST_STRIDE / 2);
}

void rb_quicken_pace(rb_pace *pace) {
  if (pace->stride > 0) {
    pace->stride = rb_max(pace->stride, 2 * SHORTEST_STRIDE);
  }
}
