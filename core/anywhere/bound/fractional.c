#include "anywhere/bound/fractional.h"

#include "anywhere/bound/disks.h"
#include "engines/covering/relaxation.h"

#include <float.h>

/* The points that get multipliers, the *sample*, keep a spacing, as a share of the best radius.
 * With this one the trials take this much work per center, and the work goes with the inverse
 * fourth power of the spacing. */
#define USUAL_SPACING 0.3
#define WORK_AT_USUAL_SPACING 2.4e5

/* With a wider spacing multipliers prove no more than witnesses do. A narrower one gains little. */
#define WIDEST_SPACING 0.5
#define NARROWEST_SPACING 0.08

/* The first trial is above the bound by the factor that multipliers usually gain over witnesses. */
#define USUAL_GAIN 1.045

/* A trial aims this share short of the radius at which the multipliers should just suffice, and is
 * not worth making for a smaller gain. */
#define TRIAL_CAUTION 0.003

/* The steps of the search for multipliers. Ten times as many would add about 1% to the bound. */
enum { MULTIPLIER_STEPS_PER_TRIAL = 30 };

/* Takes members by falling weight, which puts first those that decide the radius, but none within a
 * squared gap of one taken before. */
static bool thin_members(const rb_working_set *working, double spacing2, rb_working_set *sample) {
  rb_anywhere *anywhere = working->anywhere;
  rb_job *job = anywhere->job;
  rb_ranked *ranked = rb_alloc(job, working->count, sizeof *ranked);
  uint32_t *near = rb_alloc(job, working->count, sizeof *near);
  uint32_t *taken = rb_alloc(job, working->count, sizeof *taken);
  bool *barred = rb_alloc_zeros(job, working->count, sizeof *barred);
  for (uint32_t member = 0; member < working->count && rb_spend(job, 3); member++) {
    /* Weights are whole, so the random share only breaks ties. */
    double key = -working->weights[member] - rb_random_share(&job->random);
    ranked[member] = (rb_ranked){.key = key, .index = member};
  }
  if (!rb_ok(job) || !rb_sort_ranked(job, ranked, working->count)) {
    return false;
  }
  size_t count = 0;
  for (size_t rank = 0; rank < working->count && rb_spend(job, 3); rank++) {
    uint32_t member = ranked[rank].index;
    if (!barred[member]) {
      taken[count++] = working->points[member];
      size_t found =
          rb_points_within(job, &working->tree, rb_member(working, member), spacing2, near);
      while (found > 0) {
        barred[near[--found]] = true;
      }
    }
  }
  return rb_working_add(sample, taken, count);
}

/* Those points of the sample that no fixed center serves within a gap. */
static bool beyond_fixed(const rb_working_set *sample, double gap, rb_working_set *beyond) {
  const rb_anywhere *anywhere = sample->anywhere;
  const double *fixed2 = rb_gaps_to_fixed(anywhere, &sample->tree, RB_EITHER_COLOR);
  uint32_t *points = rb_alloc(anywhere->job, sample->count, sizeof *points);
  size_t count = 0;
  for (size_t member = 0; member < sample->count && rb_spend(anywhere->job, 1); member++) {
    if (fixed2[member] > rb_square(gap * (1 + RB_MULTIPLIER_ROUNDING))) {
      points[count++] = sample->points[member];
    }
  }
  return rb_ok(anywhere->job) && rb_working_add(beyond, points, count);
}

/* The centers that some multipliers call for, as a multiple of those there are: their total over
 * p + q, or their total on one chain over max(p, q). */
static double centers_called_for(const rb_working_set *points, const double *multipliers,
                                 rb_witnesses *witnesses, double radius) {
  const rb_anywhere *anywhere = points->anywhere;
  double total = 0;
  for (size_t member = 0; member < points->count; member++) {
    total += multipliers[member];
  }
  size_t larger = rb_max_size(rb_quota(anywhere, REDBLUE_RED), rb_quota(anywhere, REDBLUE_BLUE));
  double on_chain = rb_most_on_one_chain(witnesses, points, multipliers, radius);
  return rb_max(total / (double)anywhere->movable, on_chain / (double)larger) /
         (1 + RB_MULTIPLIER_ROUNDING);
}

/* Multipliers for the points, with which no listed disk holds more than 1. */
static double *set_multipliers(const rb_working_set *points, const rb_lists *disks) {
  const rb_anywhere *anywhere = points->anywhere;
  rb_job *job = anywhere->job;
  rb_covering covering = {
      .points_of = *disks,
      .limits = {.most = anywhere->movable, .quota = {[REDBLUE_RED] = anywhere->movable}}};
  covering.weights = rb_alloc(job, points->count, sizeof *covering.weights);
  covering.colors = rb_alloc_zeros(job, disks->count, sizeof *covering.colors);
  for (size_t member = 0; member < points->count && rb_spend(job, 1); member++) {
    covering.weights[member] = 1;
  }
  rb_relaxing how = {.steps = MULTIPLIER_STEPS_PER_TRIAL,
                     .deadline = RB_NO_DEADLINE,
                     .enough = INFINITY,
                     .may_give_up = false};
  rb_lagrangian lagrangian;
  if (!rb_transpose(job, disks, points->count, &covering.sites_of) ||
      !rb_solve_relaxation(job, &covering, (rb_warm_start){0}, how, &lagrangian)) {
    return NULL;
  }
  double fullest = DBL_MIN;
  for (size_t disk = 0; disk < disks->count && rb_spend(job, 1); disk++) {
    fullest = rb_max(fullest, lagrangian.scores[disk]);
  }
  for (size_t member = 0; member < points->count && rb_spend(job, 1); member++) {
    lagrangian.multipliers[member] /= rb_max(fullest, lagrangian.multipliers[member]);
  }
  return lagrangian.multipliers;
}

/* The centers that a radius is found to need, as a multiple of those there are; 0 if time runs out.
 * A result above 1 is proven, and rules the radius out. */
static double centers_needed(const rb_working_set *sample, rb_witnesses *witnesses, double radius) {
  const rb_anywhere *anywhere = sample->anywhere;
  rb_job *job = anywhere->job;
  double gap = rb_gap_of(anywhere->space, radius);
  rb_working_set points = rb_no_members(sample->anywhere);
  rb_lists disks;
  if (!rb_has_disks(anywhere, gap) || !beyond_fixed(sample, gap, &points) ||
      !rb_list_disks(&points, gap, &disks)) {
    return 0;
  }
  double *multipliers = set_multipliers(&points, &disks);
  if (!multipliers) {
    return 0;
  }
  double needed = centers_called_for(&points, multipliers, witnesses, radius);
  /* The proof rests on this step alone, not on the list of disks or the search above. */
  if (needed > 1 && rb_cap_multipliers(&points, gap, multipliers)) {
    needed = centers_called_for(&points, multipliers, witnesses, radius);
  }
  return rb_ok(job) ? needed : 0;
}

/* Tries radii for as long as that may raise the bound, each chosen by what the last one needed. The
 * centers needed go with the inverse square of the radius where points fill an area, and with its
 * inverse where they lie along lines. The next trial goes up as if for an area, and down by
 * somewhat more, so as to err on the low side. */
static void try_radii(const rb_working_set *sample, rb_witnesses *witnesses) {
  rb_anywhere *anywhere = sample->anywhere;
  rb_job *job = anywhere->job;
  double bound = rb_proven_radius(anywhere);
  double radius = rb_min(bound * USUAL_GAIN, (bound + rb_best_radius(anywhere)) / 2);
  uint64_t cost = 0; /* of the last trial */
  while (radius > rb_proven_radius(anywhere) * (1 + TRIAL_CAUTION) &&
         radius < rb_best_radius(anywhere) && rb_work_left(job, anywhere->deadline) > cost / 2) {
    uint64_t mark = rb_mark(job);
    uint64_t start = rb_work_done(job);
    double needed = centers_needed(sample, witnesses, radius);
    rb_free_since(job, mark);
    cost = rb_work_done(job) - start;
    double factor = sqrt(needed); /* right for an area */
    if (needed > 1) {
      rb_prove_radius(anywhere, radius);
    } else {
      factor *= sqrt(sqrt(factor)); /* needed to the power 5/8, which is lower */
    }
    radius *= factor * (1 - TRIAL_CAUTION);
  }
}

void rb_bound_by_fractions(const rb_working_set *working, rb_witnesses *witnesses) {
  rb_anywhere *anywhere = working->anywhere;
  rb_job *job = anywhere->job;
  double gap = sqrt(rb_best_gap2(anywhere));
  if (!rb_step_has_time(anywhere) || rb_is_settled(anywhere->incumbent) ||
      !rb_has_disks(anywhere, gap)) {
    return;
  }
  double work_per_center =
      (double)rb_work_left(job, anywhere->deadline) / (double)anywhere->movable;
  double spacing = USUAL_SPACING * sqrt(sqrt(WORK_AT_USUAL_SPACING / work_per_center));
  uint64_t mark = rb_mark(job);
  rb_working_set sample = rb_no_members(anywhere);
  if (spacing < WIDEST_SPACING &&
      thin_members(working, rb_square(rb_max(spacing, NARROWEST_SPACING) * gap), &sample)) {
    try_radii(&sample, witnesses);
  }
  rb_free_since(job, mark);
}
