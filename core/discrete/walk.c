#include "discrete/walk.h"

#include "covering/greedy.h"
#include "covering/recolor.h"
#include "covering/reduce.h"
#include "covering/tabu.h"
#include "discrete/centering.h"

#include <float.h>

enum {
  /* The work of a run of the tabu search, for each pick: a few steps each while a shorter stride is
   * left to fall back on, and then some dozens. */
  SHORT_TABU_RUN = 30000,
  LONG_TABU_RUN = 100000,
  RUN_PER_SETUP = 4,     /* a run is also worth this many times the work of setting it up */
  EASY_PART = 8,         /* a target is easy if it takes less than this part of a run... */
  EASY_ROUND = 2,        /* ...to get through so many rounds of new rows */
  NEARLY_DONE_PART = 12, /* of the picks: if fewer miss points, the rest takes only a few rounds */
  /* The work without progress after which it starts anew. With conflicts that is for each pair of
   * picks, and soon for a few: they are often held back by the arrangement of the colors. */
  STALL_WITH_CONFLICTS = 10000,
  STALL_PER_PICK = 3000000
};

#define STRIDE_GROWTH 1.2   /* after a success; a failure halves it */
#define GUESSED_STRIDE 0.03 /* about the error of a guessed target */

/* The share of the way to the radius by which a target rises when it has failed, or is late. */
#define RETREAT 0.4
#define EASING 0.2

typedef enum walk_outcome {
  WALK_SERVES_ALL,
  WALK_FAILS,
  WALK_IS_EASY, /* the rows were covered at once, though not all the points are served */
  WALK_GOES_ON  /* the instance has to be made anew, or the deadline has passed */
} walk_outcome;

/* One attempt at a target. */
typedef struct walk_leg {
  double target;
  uint64_t patience; /* the work of a run of the tabu search */
  uint64_t deadline;
  bool stops_if_easy;
} walk_leg;

static bool instance_for_walk(rb_radius_search *search, double target, rb_limits limits,
                              const rb_picks *picks, rb_covering *covering) {
  rb_job *job = search->siting->job;
  if (!rb_instance_of(&search->rows, (rb_question){target, 0, false, limits, picks}, covering) ||
      !rb_reduce(job, covering, picks, 1)) {
    return false;
  }
  if (covering->lost > 0) { /* a point has no site that near */
    search->bound = rb_max(search->bound, rb_bound_from_lost(&search->rows, target));
  }
  return covering->lost == 0;
}

/* They start at the mean, or else they would be the first to be given up again. */
static void penalize_new_rows(const rb_rows *rows, size_t known) {
  double sum = 0;
  for (size_t row = 0; row < rows->sites.count && rb_spend(rows->siting->job, 1); row++) {
    if (row < known) {
      sum += rows->penalties[row];
    } else {
      rows->penalties[row] = 1 + floor(sum / (double)(known + 1));
    }
  }
}

/* Rounds of covering, centering and checking on one instance, which takes in the new rows. */
static walk_outcome walk_on(rb_radius_search *search, rb_covering *covering, walk_leg leg) {
  rb_job *job = search->siting->job;
  rb_rows *rows = &search->rows;
  /* If most sites are gone, the new rows are likely to need some of those. */
  bool extends = 3 * rb_site_count(covering) >= rb_sites_in(search->siting);
  for (int round = 0; job->work < leg.deadline; round++) {
    uint64_t start = job->work;
    rb_copy_picks(&search->trial, &search->walker.picks);
    if (round == 0 && (leg.stops_if_easy || !extends)) {
      search->trial.count = 0; /* all are centered, since most are far from their place yet */
    }
    bool covered =
        rb_tabu_search(job, covering, search->random, rb_work_end(job, leg.patience, leg.deadline),
                       rows->penalties, &search->walker.picks);
    search->walker.spent += job->work - start;
    bool is_cut_short = job->work >= leg.deadline;
    if (covered) {
      rb_center_picks(rows, extends ? covering : NULL, &search->trial, &search->walker.picks);
    }
    size_t known = rows->sites.count;
    double radius = rb_check_picks(search, &search->walker.picks, leg.target, true);
    penalize_new_rows(rows, known);
    search->walker.misses = rows->sites.count - known;
    if (radius <= leg.target) {
      return WALK_SERVES_ALL;
    }
    if (!covered || rows->sites.count == known) {
      return is_cut_short ? WALK_GOES_ON : WALK_FAILS;
    }
    if (leg.stops_if_easy && round == EASY_ROUND &&
        search->walker.spent < leg.patience / EASY_PART) {
      return WALK_IS_EASY;
    }
    if (!extends || !rb_extend_instance(rows, known, leg.target, covering)) {
      break;
    }
  }
  return WALK_GOES_ON;
}

static walk_outcome walk_toward(rb_radius_search *search, walk_leg leg) {
  rb_job *job = search->siting->job;
  uint64_t start = job->work;
  walk_outcome outcome = WALK_FAILS;
  rb_covering covering;
  if (instance_for_walk(search, leg.target, search->limits, &search->walker.picks, &covering)) {
    uint64_t worth = RUN_PER_SETUP * (job->work - start);
    leg.patience = leg.patience > worth ? leg.patience : worth;
    outcome = walk_on(search, &covering, leg);
  }
  rb_covering_free(job, &covering);
  return outcome;
}

static void walk_afresh(rb_radius_search *search, const rb_picks *picks) {
  rb_copy_picks(&search->walker.picks, picks);
  rb_fade_penalties(&search->rows, 0);
  search->walker.stalled = 0;
}

void rb_send_walker(rb_walker *walker, const rb_picks *picks, double target) {
  rb_copy_picks(&walker->picks, picks);
  walker->target = target;
  walker->stride = GUESSED_STRIDE;
  walker->stalled = 0;
}

/* Moves that keep alpha hardly shift a border between the colors. This draws a new one. */
static void restart_walker(rb_radius_search *search, uint64_t deadline) {
  rb_job *job = search->siting->job;
  rb_picks *trial = &search->trial;
  search->walker.restarts++;
  walk_afresh(search, &search->walker.picks);
  if (!search->limits.conflicts) {
    return;
  }
  trial->count = 0;
  rb_covering covering;
  uint64_t start = job->work;
  if (instance_for_walk(search, nextafter(search->radius, 0), rb_without_colors(search->limits),
                        trial, &covering)) {
    uint64_t length = SHORT_TABU_RUN * (uint64_t)search->limits.most + 2 * (job->work - start);
    rb_tabu_search(job, &covering, search->random, rb_work_end(job, length, deadline),
                   search->rows.penalties, trial);
    bool is_legal = rb_ok(job) && rb_recolor(job, &search->limits, search->random, trial);
    walk_afresh(search, is_legal ? trial : &search->walker.picks);
  }
  rb_covering_free(job, &covering);
}

static void shed_surplus_picks(rb_radius_search *search, double target) {
  rb_picks *picks = &search->walker.picks;
  rb_limits limits = search->limits;
  limits.most = picks->count;
  rb_covering covering;
  if (picks->count > search->limits.most &&
      rb_instance_of(&search->rows, (rb_question){target, 0, false, limits, picks}, &covering)) {
    rb_drop_cheapest(search->siting->job, &covering, search->limits.most, -1, picks);
    rb_covering_free(search->siting->job, &covering);
  }
}

bool rb_serve_all_within(rb_radius_search *search, double target, uint64_t deadline) {
  const rb_job *job = search->siting->job;
  walk_leg leg = {target, SHORT_TABU_RUN * (uint64_t)search->limits.most, deadline, false};
  shed_surplus_picks(search, target);
  while (job->work < deadline && search->bound <= target && rb_ok(job)) {
    if (walk_toward(search, leg) == WALK_SERVES_ALL) {
      return true;
    }
  }
  return false;
}

static void raise_target(rb_walker *walker, double radius, double share) {
  walker->target += share * (rb_min(radius, 2 * walker->target) - walker->target);
  walker->has_failed = true;
}

static void ease_walker(rb_walker *walker, double radius) {
  if (walker->misses > walker->picks.count / NEARLY_DONE_PART && walker->target < radius) {
    raise_target(walker, radius, EASING);
    walker->stride = rb_min(walker->stride, GUESSED_STRIDE / 2);
  }
}

static bool takes_strides(const rb_radius_search *search) {
  return search->walker.stride >= RB_SHORTEST_STRIDE && !isinf(search->radius);
}

static double stride_below(const rb_radius_search *search, double cost) {
  double target = takes_strides(search)
                      ? rb_cost_times(&search->siting->travel, cost, 1 - search->walker.stride)
                      : DBL_MAX;
  return rb_clamp(target, search->bound, nextafter(search->radius, 0));
}

static bool has_stalled(const rb_radius_search *search) {
  double most = (double)search->limits.most;
  double patience = search->limits.conflicts ? STALL_WITH_CONFLICTS * most : STALL_PER_PICK;
  return !takes_strides(search) && (double)search->walker.stalled >
                                       patience * most * (1 + (double)search->walker.restarts / 8);
}

static void choose_next_target(rb_radius_search *search, walk_outcome outcome) {
  rb_walker *walker = &search->walker;
  walker->spent = outcome == WALK_GOES_ON ? walker->spent : 0;
  if (outcome == WALK_IS_EASY) {
    walker->target = stride_below(search, walker->target);
  } else if (outcome == WALK_SERVES_ALL) {
    rb_fade_penalties(&search->rows, 0.5);
    walker->stride = rb_min(walker->stride * STRIDE_GROWTH, RB_LONGEST_STRIDE);
  } else if (outcome == WALK_FAILS) {
    raise_target(walker, search->radius, RETREAT);
    walker->stride = rb_max(walker->stride / 2, RB_SHORTEST_STRIDE);
    if (search->radius <
        rb_cost_times(&search->siting->travel, walker->target, 1 + RB_SHORTEST_STRIDE)) {
      walker->target = INFINITY;
      walker->stride = RB_SHORTEST_STRIDE / 2;
    }
  }
}

void rb_walk_down(rb_radius_search *search, uint64_t deadline, bool gently) {
  const rb_job *job = search->siting->job;
  rb_walker *walker = &search->walker;
  while (job->work < deadline && !rb_is_proven(search) && rb_ok(job)) {
    uint64_t start = job->work;
    if (walker->target >= search->radius || walker->target < search->bound) {
      walker->target = stride_below(search, search->radius);
    }
    uint64_t run = takes_strides(search) ? SHORT_TABU_RUN : LONG_TABU_RUN;
    /* Until a target has failed, it is a waste to serve every last point on the way down. */
    bool is_diving = walker->stride == RB_LONGEST_STRIDE && !walker->has_failed &&
                     walker->target > search->bound;
    walk_outcome outcome = walk_toward(
        search, (walk_leg){walker->target, run * search->limits.most, deadline, is_diving});
    walker->stalled += outcome == WALK_FAILS ? job->work - start : 0;
    choose_next_target(search, outcome);
    if (!gently && has_stalled(search)) {
      restart_walker(search, deadline);
    }
  }
}

void rb_walk_to_finish(rb_radius_search *search, uint64_t deadline, bool gently) {
  enum { EASINGS = 3 };
  const rb_job *job = search->siting->job;
  for (int easing = 0; easing < EASINGS && job->work < deadline; easing++) {
    rb_walk_down(search, job->work + (deadline - job->work) / 3, gently);
    ease_walker(&search->walker, search->radius);
  }
  rb_walk_down(search, deadline, gently);
}
