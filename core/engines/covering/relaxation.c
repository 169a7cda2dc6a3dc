#include "engines/covering/relaxation.h"

#include "base/vector.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

enum {
  STEPS_PER_LEVELING = 10,  /* which costs as much as two or three steps */
  NEWTON_STEPS_ON_RATE = 2, /* per step: each is a pass over the sites, and starts from the last */

  /* A solve that may give up reviews its pace every so many steps. Progress only slows, so a pace
   * that needs more than so many further reviews will not do. */
  STEPS_PER_REVIEW = 40,
  MOST_REVIEWS_TO_GO = 5,

  /* The first guess halves the rate at most so many times. Once it is down by the factor and still
   * proves nothing, lower rates would only come nearer to the bound of multipliers of 0. */
  MOST_GUESSED_RATES = 40,
  FRUITLESS_RATE_FACTOR = 8,
};

/* Shares move this much faster, and multipliers slower, than the step sizes would have them. */
#define BALANCE 2

/* A Newton step changes the rate by at most this factor, since its slope holds only nearby. */
#define MOST_RATE_FACTOR 2

/* A rate that falls to this share of its start is on its way to 0, where nothing is proven. */
#define LEAST_UNIT_SHARE 1e-6

/* Where every point must be covered, no share needs to pass 1. But multipliers then have no cap, so
 * the share is let past it, which is what brings down those that are too high. */
#define MOST_SHARE_IN_SET_COVER 2

/* ---- Multipliers that prove something ------------------------------------------------------- */

typedef struct relaxation {
  rb_job *job;
  const rb_covering *covering;
  rb_lagrangian *best;
  rb_lagrangian now, leveled; /* the iterate, and scratch for level_multipliers */
  double *shares;             /* per site */
  double *ahead;              /* per site, its share carried on as far again */
  double *paces;              /* per site, 1 over its count of points */
  double rate;                /* the score at which a share neither rises nor falls */
  double unit;                /* of multipliers, for the step sizes. It follows the rate slowly. */
  /* Whether some point may be left out. If none may, multipliers have no scale of their own. The
   * rate is then fixed, and the shares add up to whatever it takes. */
  bool has_choice;
} relaxation;

static void keep_if_better(const relaxation *state, rb_lagrangian *lagrangian) {
  rb_lagrangian *best = state->best;
  rb_evaluate_multipliers(state->job, state->covering, lagrangian);
  if (lagrangian->missed > best->missed) {
    rb_fill(state->job, best->multipliers, lagrangian->multipliers,
            rb_point_count(state->covering) * sizeof *best->multipliers);
    rb_fill(state->job, best->scores, lagrangian->scores,
            rb_site_count(state->covering) * sizeof *best->scores);
    best->cutoff = lagrangian->cutoff;
    best->missed = lagrangian->missed;
  }
}

/* Scales each multiplier so that no site of its point scores above a rate, and scores them anew.
 * Without this, the few sites that are still too high would spoil the bound. */
static void level_multipliers(const relaxation *state, const rb_lagrangian *from, double rate,
                              rb_lagrangian *to) {
  const rb_covering *covering = state->covering;
  for (size_t point = 0; point < rb_point_count(covering); point++) {
    double multiplier = from->multipliers[point];
    rb_list sites = rb_list_at(&covering->sites_of, point);
    double highest = multiplier;
    if (multiplier > 0 && rb_spend(state->job, 10 + sites.count)) {
      for (size_t i = 0; i < sites.count; i++) {
        highest = rb_max(highest, from->scores[sites.items[i]]);
      }
    }
    to->multipliers[point] =
        multiplier > 0 ? rb_min(multiplier / highest * rate, rb_multiplier_cap(covering, point))
                       : 0;
  }
  rb_score_sites(state->job, covering, to);
}

static void level_twice(relaxation *state, double rate) {
  level_multipliers(state, &state->now, rate, &state->leveled);
  level_multipliers(state, &state->leveled, rate, &state->leveled);
  keep_if_better(state, &state->leveled);
}

/* Starts from each point's weight or rarity, leveled to the best of some rates. */
static void guess_multipliers(relaxation *state) {
  const rb_covering *covering = state->covering;
  for (size_t point = 0; point < rb_point_count(covering) && rb_spend(state->job, 4); point++) {
    double rarity = 1 / rb_max((double)rb_list_size(&covering->sites_of, point), 1);
    state->now.multipliers[point] = state->has_choice ? covering->weights[point] : rarity;
  }
  rb_score_sites(state->job, covering, &state->now);
  rb_evaluate_multipliers(state->job, covering, &state->now);
  double rate = state->now.cutoff;
  int rates = state->has_choice ? MOST_GUESSED_RATES : 1;
  for (int round = 0; round < rates; round++) {
    double former = state->best->missed;
    level_multipliers(state, &state->now, rate, &state->leveled);
    keep_if_better(state, &state->leveled);
    if (state->best->missed <= former || state->best->missed > covering->slack) {
      break;
    }
    if (state->best->missed < covering->lost && rate < state->now.cutoff / FRUITLESS_RATE_FACTOR) {
      break;
    }
    rate /= 2;
  }
  rb_copy(state->now.multipliers, state->best->multipliers, rb_point_count(covering));
  rb_copy(state->now.scores, state->best->scores, rb_site_count(covering));
}

/* ---- The iteration -------------------------------------------------------------------------- */

/* Takes the multipliers of the warm start, or a guess if those give no rate to go by. */
static void start_multipliers(relaxation *state, rb_warm_start warm) {
  const rb_covering *covering = state->covering;
  bool is_warm = false;
  for (size_t point = 0; point < rb_point_count(covering) && rb_spend(state->job, 3); point++) {
    double multiplier = warm.multipliers ? warm.multipliers[covering->point_ids[point]] : 0;
    state->now.multipliers[point] = rb_min(multiplier, rb_multiplier_cap(covering, point));
    state->has_choice |= !rb_must_cover(covering, point);
    is_warm |= multiplier > 0;
  }
  if (is_warm) {
    rb_score_sites(state->job, covering, &state->now);
    keep_if_better(state, &state->now);
  }
  if (!(state->best->cutoff > 0)) {
    state->best->missed = -INFINITY;
    guess_multipliers(state);
  }
  state->unit = state->rate = state->best->cutoff;
}

/* Takes the shares of the warm start, or else 1 over each site's count of points. */
static void start_shares(relaxation *state, rb_warm_start warm) {
  const rb_covering *covering = state->covering;
  bool is_warm = false;
  for (size_t site = 0; site < rb_site_count(covering) && rb_spend(state->job, 5); site++) {
    state->paces[site] = 1 / (double)rb_list_size(&covering->points_of, site);
    state->shares[site] = warm.shares ? warm.shares[covering->site_ids[site]] : 0;
    is_warm |= state->shares[site] > 0;
  }
  if (!is_warm) {
    rb_copy(state->shares, state->paces, rb_site_count(covering));
  }
}

static inline double share_at_rate(const relaxation *state, size_t site, double rate, double pace) {
  return state->shares[site] + pace * state->paces[site] * (state->now.scores[site] - rate);
}

/* One Newton step toward the rate at which the shares add up to the limit. */
static void adjust_rate(relaxation *state, double pace) {
  const rb_covering *covering = state->covering;
  double sum = 0;
  double slope = 0;
  for (size_t site = 0, end;
       (end = rb_batch_end(state->job, site, rb_site_count(covering))) > site;) {
    for (; site < end; site++) {
      double share = share_at_rate(state, site, state->rate, pace);
      sum += rb_clamp(share, 0, 1);
      slope += share > 0 ? state->paces[site] : 0;
    }
  }
  double change = slope > 0 ? (sum - (double)covering->limits.most) / (pace * slope) : -INFINITY;
  state->rate = rb_clamp(state->rate + change, state->rate / MOST_RATE_FACTOR,
                         state->rate * MOST_RATE_FACTOR);
}

/* The primal step: a share rises by as much as its site scores above the rate. */
static void step_shares(relaxation *state) {
  double pace = BALANCE / state->unit;
  double most = state->has_choice ? 1 : MOST_SHARE_IN_SET_COVER;
  for (int round = 0; round < NEWTON_STEPS_ON_RATE && state->has_choice; round++) {
    adjust_rate(state, pace);
  }
  for (size_t site = 0, end;
       (end = rb_batch_end(state->job, site, rb_site_count(state->covering))) > site;) {
    for (; site < end; site++) {
      double share = rb_clamp(share_at_rate(state, site, state->rate, pace), 0, most);
      state->ahead[site] = 2 * share - state->shares[site];
      state->shares[site] = share;
    }
  }
}

static inline double shares_covering(const relaxation *state, size_t point) {
  rb_list sites = rb_list_at(&state->covering->sites_of, point);
  const double *parts = rb_parts_of(state->covering, point);
  const double *ahead = state->ahead;
  /* Two sums, so that each addition need not wait for the one before. */
  double even = 0;
  double odd = 0;
  size_t i = 0;
  for (; i + 1 < sites.count; i += 2) {
    even += parts ? ahead[sites.items[i]] * parts[i] : ahead[sites.items[i]];
    odd += parts ? ahead[sites.items[i + 1]] * parts[i + 1] : ahead[sites.items[i + 1]];
  }
  return even + odd + (i < sites.count ? ahead[sites.items[i]] * (parts ? parts[i] : 1) : 0);
}

/* The dual step: a multiplier rises by as much as its point's cover falls short of 1. */
static void step_multipliers(relaxation *state) {
  const rb_covering *covering = state->covering;
  double pace = state->unit / BALANCE;
  for (size_t point = 0; point < rb_point_count(covering); point++) {
    rb_list sites = rb_list_at(&covering->sites_of, point);
    if (!rb_spend(state->job, 12 + sites.count * 5 / 8)) {
      return;
    }
    double shortfall = 1 - shares_covering(state, point);
    double change = pace * shortfall / rb_max((double)sites.count, 1);
    double *multiplier = &state->now.multipliers[point];
    *multiplier = rb_clamp(*multiplier + change, 0, rb_multiplier_cap(covering, point));
  }
  rb_score_sites(state->job, covering, &state->now);
}

static void iterate_relaxation(relaxation *state, rb_relaxing how) {
  const rb_lagrangian *best = state->best;
  double reviewed = -INFINITY; /* the bound at the last review */
  double least_unit = state->unit * LEAST_UNIT_SHARE;
  for (int step = 1; step <= how.steps && best->missed <= how.enough && state->unit > least_unit &&
                     rb_ok(state->job);
       step++) {
    step_shares(state);
    step_multipliers(state);
    bool is_last = step == how.steps || !rb_has_time(state->job, how.deadline);
    if (step % STEPS_PER_LEVELING == 0 || is_last) {
      keep_if_better(state, &state->now);
      level_twice(state, state->rate);
      state->unit = sqrt(state->unit * state->rate);
    }
    if (is_last) {
      return;
    }
    if (how.may_give_up && step % STEPS_PER_REVIEW == 0) {
      double progress = best->missed - reviewed;
      if (progress * MOST_REVIEWS_TO_GO < how.enough - best->missed) {
        return;
      }
      reviewed = best->missed;
    }
  }
}

bool rb_solve_relaxation(rb_job *job, const rb_covering *covering, rb_warm_start warm,
                         rb_relaxing how, rb_lagrangian *best) {
  size_t sites = rb_site_count(covering);
  rb_lagrangian_begin(job, covering, best);
  uint64_t mark = rb_mark(job);
  relaxation state = {.job = job, .covering = covering, .best = best};
  state.shares = rb_alloc(job, sites, sizeof *state.shares);
  state.ahead = rb_alloc(job, sites, sizeof *state.ahead);
  state.paces = rb_alloc(job, sites, sizeof *state.paces);
  if (!rb_lagrangian_begin(job, covering, &state.now) ||
      !rb_lagrangian_begin(job, covering, &state.leveled)) {
    return false;
  }
  start_multipliers(&state, warm);
  start_shares(&state, warm);
  iterate_relaxation(&state, how);
  for (size_t point = 0; warm.multipliers && point < rb_point_count(covering) && rb_spend(job, 1);
       point++) {
    warm.multipliers[covering->point_ids[point]] = state.now.multipliers[point];
  }
  for (size_t site = 0; warm.shares && site < sites && rb_spend(job, 1); site++) {
    warm.shares[covering->site_ids[site]] = state.shares[site];
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
