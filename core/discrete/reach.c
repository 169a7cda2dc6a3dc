#include "discrete/reach.h"

#include "base/quantile.h"
#include "covering/branch.h"
#include "covering/greedy.h"
#include "covering/maximize.h"
#include "covering/reduce.h"
#include "covering/relaxation.h"
#include "covering/tabu.h"
#include "discrete/effort.h"

/* With many picks, a full proof is tried only if the prices leave less than this share of the
 * covered weight in doubt. */
#define CLOSABLE_GAP 0.005

/* The limits for at most so many picks. If one color can take them all, the other is not needed and
 * colors do not matter. */
typedef struct counted_limits {
  rb_limits limits;
  uint32_t sole_color; /* or RB_NONE */
} counted_limits;

static counted_limits limits_for(const rb_siting *siting, size_t most) {
  counted_limits counted = {siting->limits, siting->limits.conflicts ? RB_NONE : REDBLUE_RED};
  unsigned everywhere = RB_EITHER_COLOR;
  for (size_t site = 0; site < rb_sites_in(siting) && rb_spend(siting->job, 1); site++) {
    everywhere &= siting->limits.colors[site];
  }
  counted.limits.most = most;
  for (uint32_t color = 2; color-- > 0 && siting->limits.conflicts;) {
    bool will_do = everywhere >> color & 1 && siting->limits.quota[color] >= most;
    counted.sole_color = will_do ? color : counted.sole_color;
  }
  counted.limits =
      counted.sole_color == RB_NONE ? counted.limits : rb_without_colors(counted.limits);
  return counted;
}

static void paint_picks(rb_picks *picks, uint32_t color) {
  for (size_t i = 0; i < picks->count && color != RB_NONE; i++) {
    picks->items[i].color = color;
  }
}

static bool instance_in_reach(const rb_reach_search *search, double slack, rb_limits limits,
                              const rb_picks *start, rb_covering *covering) {
  return rb_instance_of(&search->rows,
                        (rb_question){search->rows.limit, slack, true, limits, start}, covering);
}

static void start_trial_from_best(rb_reach_search *search, counted_limits counted) {
  rb_copy_picks(&search->trial, &search->picks);
  paint_picks(&search->trial, counted.sole_color == RB_NONE ? RB_NONE : REDBLUE_RED);
}

/* Starts the trial from the best picks, and makes the instance for it. */
static bool begin_trial(rb_reach_search *search, counted_limits counted, double slack,
                        rb_covering *covering) {
  start_trial_from_best(search, counted);
  return instance_in_reach(search, slack, counted.limits, &search->trial, covering) &&
         rb_reduce(search->siting->job, covering, &search->trial, 3);
}

/* `missed` is the trial's, or less than 0 if it is not known. */
static void take_trial(rb_reach_search *search, counted_limits counted, double missed) {
  const rb_siting *siting = search->siting;
  if (!rb_ok(siting->job)) {
    return;
  }
  rb_copy_picks(&search->picks, &search->trial);
  paint_picks(&search->picks, counted.sole_color);
  search->missed = missed >= 0
                       ? missed
                       : rb_weight_above(siting->job, rb_costs_of(siting, &search->picks),
                                         siting->weights, rb_points_in(siting), search->rows.limit);
}

bool rb_reach_search_begin(const rb_siting *siting, double reach, const rb_picks *picks,
                           rb_random *random, rb_reach_search *search) {
  *search = (rb_reach_search){siting, random, .slack = siting->slack};
  search->picks = rb_new_picks(siting);
  search->trial = rb_new_picks(siting);
  rb_covering covering;
  if (!rb_rows_of_all(siting, reach, &search->rows) ||
      !instance_in_reach(search, 0, siting->limits, picks, &covering)) {
    return false;
  }
  rb_copy_picks(&search->picks, picks);
  /* One color alone is tried first, since a border between two can only be in the way. */
  size_t larger = rb_max_size(siting->limits.quota[0], siting->limits.quota[1]);
  counted_limits alone = limits_for(siting, larger);
  rb_covering plain;
  search->missed = rb_add_greedily(siting->job, &covering, search->slack, &search->picks);
  if (siting->limits.conflicts && alone.sole_color != RB_NONE &&
      instance_in_reach(search, 0, alone.limits, NULL, &plain)) {
    double missed = rb_add_greedily(siting->job, &plain, search->slack, &search->trial);
    bool both_do = missed <= search->slack && search->missed <= search->slack;
    if (both_do ? search->trial.count <= search->picks.count : missed < search->missed) {
      take_trial(search, alone, missed);
    }
    rb_covering_free(siting->job, &plain);
  }
  rb_covering_free(siting->job, &covering);
  return rb_ok(siting->job);
}

/* With nearly everything covered, the tabu search is the better way to get the rest. */
static void try_to_cover_all(rb_reach_search *search, counted_limits counted, uint64_t deadline) {
  rb_job *job = search->siting->job;
  rb_covering covering;
  if (begin_trial(search, counted, 0, &covering) &&
      rb_tabu_search(job, &covering, search->random, deadline, search->rows.penalties,
                     &search->trial)) {
    take_trial(search, counted, 0);
  }
  rb_covering_free(job, &covering);
}

static void anneal_for_more(rb_reach_search *search, counted_limits counted, rb_maximizing how) {
  rb_job *job = search->siting->job;
  rb_covering covering;
  how.enough = search->missed > search->slack ? search->slack : 0;
  if (search->missed > 0 && begin_trial(search, counted, INFINITY, &covering)) {
    double missed = rb_maximize(job, &covering, search->random, how, &search->trial);
    if (missed < search->missed) {
      take_trial(search, counted, missed);
    }
    rb_covering_free(job, &covering);
  }
}

void rb_cover_more(rb_reach_search *search, size_t most, uint64_t deadline, bool gently) {
  const rb_siting *siting = search->siting;
  const rb_job *job = siting->job;
  counted_limits counted = limits_for(siting, most);
  uint64_t whole = rb_work_left(job, deadline);
  if (search->slack == 0 && search->missed < RB_MOSTLY_ALL * siting->total) {
    anneal_for_more(search, counted,
                    (rb_maximizing){job->work + whole / RB_SIDE_PART, whole, 0, gently});
    if (search->missed > 0 && search->missed < RB_NEARLY_ALL * siting->total) {
      try_to_cover_all(search, counted, job->work + whole / RB_SIDE_PART);
    }
  }
  anneal_for_more(search, counted, (rb_maximizing){deadline, whole, 0, gently});
}

static void set_most(rb_covering *covering, size_t most) {
  covering->limits.most = most;
  covering->limits.quota[0] = covering->limits.conflicts ? covering->limits.quota[0] : most;
}

/* Looks for picks within the instance's limits that miss no more than the slack. */
static bool cover_enough(rb_reach_search *search, const rb_covering *covering, uint64_t deadline) {
  rb_job *job = search->siting->job;
  if (search->slack == 0) {
    return rb_tabu_search(job, covering, search->random, deadline, search->rows.penalties,
                          &search->trial);
  }
  rb_maximizing how = {deadline, deadline - job->work, search->slack, false};
  return job->work < deadline &&
         rb_maximize(job, covering, search->random, how, &search->trial) <= search->slack;
}

/* The count falls in strides, each with a part of the work. A failure halves the stride. */
void rb_cover_with_fewer(rb_reach_search *search, size_t least, uint64_t deadline) {
  enum { FIRST_STRIDE_PART = 14, WORK_PARTS = 6 };
  rb_job *job = search->siting->job;
  uint64_t part = rb_work_left(job, deadline) / WORK_PARTS + 1;
  size_t stride = search->picks.count / FIRST_STRIDE_PART + 1;
  rb_covering covering = {0};
  counted_limits counted = {.sole_color = RB_NONE};
  bool has_instance = false;
  while (search->picks.count > least && search->missed <= search->slack && job->work < deadline &&
         rb_ok(job)) {
    stride = rb_min_size(stride, search->picks.count - least);
    size_t fewer = search->picks.count - stride;
    counted_limits now = limits_for(search->siting, fewer);
    if (!has_instance || now.sole_color != counted.sole_color) {
      counted = now;
      now.limits.most = search->picks.count;
      rb_covering_free(job, &covering);
      has_instance = begin_trial(search, now, search->slack > 0 ? INFINITY : 0, &covering);
    }
    start_trial_from_best(search, counted);
    set_most(&covering, search->picks.count);
    rb_drop_cheapest(job, &covering, fewer, search->slack, &search->trial);
    set_most(&covering, search->trial.count);
    /* The tabu search loses nothing by being given too long, since it stops when it succeeds. */
    uint64_t end = stride == 1 && search->slack == 0 ? deadline : rb_work_end(job, part, deadline);
    if (rb_ok(job) && cover_enough(search, &covering, end)) {
      take_trial(search, counted, search->slack > 0 ? -1 : 0);
    } else {
      stride = (stride + 1) / 2;
    }
  }
  rb_covering_free(job, &covering);
}

void rb_add_until_enough(rb_reach_search *search) {
  rb_covering covering;
  if (search->missed > search->slack &&
      instance_in_reach(search, 0, search->siting->limits, &search->picks, &covering)) {
    search->missed = rb_add_greedily(search->siting->job, &covering, search->slack, &search->picks);
    rb_covering_free(search->siting->job, &covering);
  }
}

/* Settles whether so many picks can miss as little as a slack, and takes them if so.
 * Colors are ignored at first, since that allows far stronger reductions. */
static rb_verdict settle_cover(rb_reach_search *search, size_t most, double slack,
                               uint64_t deadline, bool with_colors, bool branches) {
  rb_job *job = search->siting->job;
  counted_limits counted = limits_for(search->siting, most);
  rb_verdict verdict = RB_FOUND;
  bool is_real = false;
  for (int turn = 0; turn < 2 && verdict == RB_FOUND && !is_real; turn++) {
    is_real = turn == 1 || counted.sole_color != RB_NONE;
    rb_covering covering;
    if ((turn == 1 && !with_colors) ||
        !instance_in_reach(search, slack,
                           is_real ? counted.limits : rb_without_colors(counted.limits), NULL,
                           &covering)) {
      return RB_UNDECIDED;
    }
    verdict = rb_branch_and_bound(job, &covering, branches, deadline, search->rows.prices,
                                  &search->trial);
    rb_covering_free(job, &covering);
  }
  if (verdict == RB_FOUND) {
    take_trial(search, counted, -1);
  }
  return verdict;
}

/* What the prices alone prove. They ignore the colors, which the linear relaxation hardly sees. */
static double missed_by_prices(rb_reach_search *search, uint64_t deadline) {
  const rb_siting *siting = search->siting;
  rb_job *job = siting->job;
  uint64_t mark = rb_mark(job);
  /* Among a few sites, branch and bound is quicker than the last steps of the prices. */
  enum { FEW_SITES = 100, STEPS_AMONG_FEW = 40, STEPS_AMONG_MANY = 1000 };
  bool is_few = rb_sites_in(siting) <= FEW_SITES && siting->limits.most <= RB_FEW_PICKS;
  int steps = is_few ? STEPS_AMONG_FEW : STEPS_AMONG_MANY;
  double missed = 0;
  rb_covering covering;
  rb_pricing pricing;
  if (instance_in_reach(search, search->missed - siting->grain, rb_without_colors(siting->limits),
                        NULL, &covering) &&
      rb_reduce(job, &covering, NULL, 1) &&
      rb_solve_relaxation(job, &covering, (rb_warm_start){search->rows.prices, NULL},
                          (rb_relaxing){steps, deadline, false}, &pricing)) {
    missed = rb_clamp(ceil(pricing.missed / siting->grain) * siting->grain, covering.lost,
                      search->missed);
  }
  rb_free_since(job, mark);
  return missed;
}

double rb_prove_missed(rb_reach_search *search, uint64_t deadline, bool with_colors) {
  const rb_siting *siting = search->siting;
  double missed = search->missed > 0 ? missed_by_prices(search, deadline) : 0;
  bool may_close = siting->limits.most <= RB_FEW_PICKS ||
                   search->missed - missed < CLOSABLE_GAP * (siting->total - missed);
  /* Picks that cover enough are not traded for more picks that cover more. */
  while (may_close && missed < search->missed && search->missed > search->slack) {
    rb_verdict verdict = settle_cover(search, siting->limits.most, search->missed - siting->grain,
                                      deadline, with_colors, true);
    if (verdict != RB_FOUND) {
      return verdict == RB_REFUTED ? search->missed : missed;
    }
  }
  return missed;
}

/* Bisection. Its first tries are near the top, where the bound nearly always ends. */
static size_t bisect_count(rb_reach_search *search, size_t known, uint64_t deadline,
                           bool with_colors, bool branches) {
  const rb_job *job = search->siting->job;
  size_t high = search->picks.count;
  for (size_t part = 5; known < high && job->work < deadline && rb_ok(job);) {
    size_t count = high - 1 - rb_min_size((high - known - branches) / 2, high / part);
    uint64_t end = high - known == 1 ? deadline : job->work + (deadline - job->work) / 2;
    rb_verdict verdict = settle_cover(search, count, search->slack, end, with_colors, branches);
    known = verdict == RB_REFUTED ? count + 1 : known;
    high = verdict == RB_REFUTED ? high : rb_min_size(count, search->picks.count);
    part = verdict == RB_REFUTED ? part : 2;
  }
  return known;
}

size_t rb_prove_count(rb_reach_search *search, size_t known, uint64_t deadline, bool with_colors) {
  known = bisect_count(search, known, deadline, with_colors, false);
  bool may_branch = known <= RB_BRANCHED_PICKS || known + 2 >= search->picks.count;
  return may_branch ? bisect_count(search, known, deadline, with_colors, true) : known;
}
