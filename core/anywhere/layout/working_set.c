#include "anywhere/layout/working_set.h"

#include "geometry/survey.h"

/* A weight starts at 1 and rises with each step that leaves the member uncovered. One above this
 * marks a member that the search keeps missing, which is worth keeping wherever it lies. */
enum { MOST_EASY_WEIGHT = 3 };

/* Sets of the problem's points, with a bit for each. */
static size_t point_set_bytes(const rb_anywhere *anywhere) {
  return anywhere->points->count / 8 + 1;
}

static bool point_set_has(const uint8_t *set, uint32_t point) {
  return (set[point / 8] & (1U << point % 8)) != 0;
}

static void point_set_add(uint8_t *set, uint32_t point) {
  set[point / 8] |= (uint8_t)(1U << point % 8);
}

static void point_set_remove(uint8_t *set, uint32_t point) {
  set[point / 8] &= (uint8_t) ~(1U << point % 8);
}

static void free_members(rb_working_set *working) {
  rb_job *job = working->anywhere->job;
  rb_tree_free(job, &working->tree);
  rb_free(job, working->positions);
  rb_free(job, working->points);
  rb_free(job, working->weights);
  rb_free(job, working->owners);
  rb_free(job, working->gap2);
}

/* Indexes a list of points, and makes it the set. The present weights are those of its first
 * points, in order. */
static bool reindex(rb_working_set *working, const uint32_t *points, size_t count) {
  const rb_anywhere *anywhere = working->anywhere;
  rb_job *job = anywhere->job;
  size_t dims = anywhere->dims;
  rb_working_set next = {.anywhere = working->anywhere,
                         .colors = working->colors,
                         .count = count,
                         .joined = working->joined,
                         .lasting = working->lasting};
  next.positions = rb_alloc(job, count, dims * sizeof *next.positions);
  next.points = rb_alloc(job, count, sizeof *next.points);
  next.weights = rb_alloc(job, count, sizeof *next.weights);
  next.owners = rb_alloc(job, count, sizeof *next.owners);
  next.gap2 = rb_alloc(job, count, sizeof *next.gap2);
  for (size_t i = 0; i < count && rb_spend(job, 4 * dims); i++) {
    next.points[i] = (uint32_t)i;
    rb_tree_position(anywhere->points, points[i], next.positions + i * dims);
  }
  rb_tree_of_positions(job, dims, next.positions, next.points, count, &next.tree);
  for (size_t i = 0; i < count && rb_spend(job, 2 * dims); i++) {
    size_t listed = next.tree.rows[i];
    rb_tree_position(&next.tree, i, next.positions + i * dims);
    next.points[i] = points[listed];
    next.weights[i] = listed < working->count ? working->weights[listed] : 1;
  }
  if (!rb_ok(job)) {
    return false;
  }
  rb_free(job, next.tree.rows);
  next.tree.rows = NULL;
  free_members(working);
  *working = next;
  return true;
}

bool rb_working_add(rb_working_set *working, const uint32_t *points, size_t count) {
  rb_job *job = working->anywhere->job;
  if (!working->joined) {
    working->joined = rb_alloc_zeros(job, point_set_bytes(working->anywhere), 1);
  }
  uint32_t *all = rb_alloc(job, working->count + count, sizeof *all);
  if (!all) {
    return false;
  }
  size_t total = 0;
  for (; total < working->count; total++) {
    all[total] = working->points[total];
  }
  for (size_t i = 0; i < count; i++) {
    if (!point_set_has(working->joined, points[i])) {
      point_set_add(working->joined, points[i]);
      all[total++] = points[i];
    }
  }
  if (total > working->count) {
    reindex(working, all, total);
  }
  rb_free(job, all);
  return rb_ok(job);
}

bool rb_working_sample(rb_working_set *working, size_t count) {
  rb_job *job = working->anywhere->job;
  size_t all = working->anywhere->points->count;
  count = rb_min_size(count, all);
  uint32_t *points = rb_alloc(job, count, sizeof *points);
  if (!points) {
    return false;
  }
  for (uint64_t i = 0; i < count; i++) {
    points[i] = (uint32_t)(i * all / count);
  }
  rb_working_add(working, points, count);
  rb_free(job, points);
  return rb_ok(job);
}

double rb_working_measure(rb_working_set *working, const double *layout) {
  const rb_anywhere *anywhere = working->anywhere;
  double *serving = rb_layout_of_colors(anywhere, layout, working->colors);
  if (!serving || !rb_survey_each(anywhere->job, &working->tree, serving, anywhere->total,
                                  working->owners, working->gap2)) {
    return INFINITY;
  }
  rb_free(anywhere->job, serving);
  double most2 = 0;
  for (size_t i = 0; i < working->count; i++) {
    most2 = rb_max(most2, working->gap2[i]);
  }
  return most2;
}

void rb_working_decay_weights(rb_working_set *working, double share) {
  for (size_t i = 0; i < working->count; i++) {
    working->weights[i] = 1 + floor(working->weights[i] * share);
  }
}

bool rb_working_make_lasting(rb_working_set *working) {
  const rb_anywhere *anywhere = working->anywhere;
  size_t bytes = point_set_bytes(anywhere);
  working->lasting = rb_alloc(anywhere->job, bytes, 1);
  return working->lasting && rb_fill(anywhere->job, working->lasting, working->joined, bytes);
}

bool rb_working_prune(rb_working_set *working, const double *layout, double within2) {
  if (isinf(rb_working_measure(working, layout))) {
    return false;
  }
  size_t kept = 0;
  for (size_t i = 0; i < working->count; i++) {
    uint32_t point = working->points[i];
    bool is_lasting = working->lasting && point_set_has(working->lasting, point);
    if (is_lasting || working->gap2[i] >= within2 || working->weights[i] > MOST_EASY_WEIGHT) {
      working->points[kept] = point;
      working->weights[kept++] = working->weights[i];
    } else {
      point_set_remove(working->joined, point);
    }
  }
  return kept == working->count || reindex(working, working->points, kept);
}

double rb_working_add_violators(rb_working_set *working, const double *layout, double beyond2,
                                double spacing, size_t per_center) {
  const rb_anywhere *anywhere = working->anywhere;
  rb_job *job = anywhere->job;
  rb_stragglers stragglers = {
      .beyond2 = beyond2, .cell = spacing, .size = per_center * anywhere->movable};
  stragglers.table = rb_alloc(job, stragglers.size, sizeof *stragglers.table);
  uint32_t *points = rb_alloc(job, stragglers.size, sizeof *points);
  double *serving = rb_layout_of_colors(anywhere, layout, working->colors);
  if (!serving ||
      !rb_survey_stragglers(job, anywhere->points, serving, anywhere->total, &stragglers)) {
    return INFINITY;
  }
  size_t count = 0;
  double most2 = beyond2;
  for (size_t entry = 0; entry < stragglers.size; entry++) {
    if (stragglers.table[entry].served > 0) {
      points[count++] = (uint32_t)stragglers.table[entry].farthest;
      most2 = rb_max(most2, stragglers.table[entry].reach2);
    }
  }
  rb_working_add(working, points, count);
  rb_free(job, serving);
  rb_free(job, stragglers.table);
  rb_free(job, points);
  return rb_ok(job) ? most2 : INFINITY;
}
