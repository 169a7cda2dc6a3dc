#include "problem/rows.h"

#include "engines/covering/reduce.h"

#include <float.h>

/* With fewer sites than this to a row, twins are too rare to look for. */
enum { SITES_PER_ROW_WITH_TWINS = 4 };

/* No row is added past this many entries, which take about 30 bytes each in a search. */
enum { MOST_ADDED_ENTRIES = 8000000 };

/* The size of all the rows is estimated from a first sample of so many searches. If they seem to
 * fit, a second takes one location in so many, at that share of the work of finding them all. */
enum { FIRST_ROWS_SAMPLE = 24, SECOND_ROWS_STRIDE = 64 };

/* The second counts only if it finds this multiple of the entries that are allowed. A model is made
 * to fit closely, so a little more is not worth making another. */
#define TOLERATED_ROWS_EXCESS 2

/* Rows are narrowed once the radius is below this share of theirs. In the plane, a twentieth off
 * the radius is a tenth of the entries. */
#define ROWS_NARROWING_SHARE 0.95

/* ---- Finding rows --------------------------------------------------------------------------- */

static bool reserve_rows(rb_rows *rows, size_t row_count, size_t entry_count) {
  rb_job *job = rows->problem->job;
  if (entry_count >= UINT32_MAX / 2) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "too many sites are within reach of each point");
  }
  if (row_count > rows->row_room) {
    size_t room = rows->row_room = rb_max_size(row_count, 2 * rows->row_room);
    rows->sites.starts = rb_resize(job, rows->sites.starts, room + 1, sizeof *rows->sites.starts);
    rows->points = rb_resize(job, rows->points, room, sizeof *rows->points);
    rows->penalties = rb_resize(job, rows->penalties, room, sizeof *rows->penalties);
    rows->multipliers = rb_resize(job, rows->multipliers, room, sizeof *rows->multipliers);
  }
  if (entry_count > rows->entry_room) {
    size_t room = rows->entry_room = rb_max_size(entry_count, 2 * rows->entry_room);
    rows->sites.items = rb_resize(job, rows->sites.items, room, sizeof *rows->sites.items);
    rows->costs = rb_resize(job, rows->costs, room, sizeof *rows->costs);
  }
  return rb_ok(job);
}

bool rb_rows_begin(const rb_problem *problem, double limit, rb_rows *rows) {
  *rows = (rb_rows){.problem = problem,
                    .limit = rb_min(limit, DBL_MAX),
                    .is_blurred = rb_travel_blur(&problem->travel) > 0};
  rows->has_row = rb_alloc_zeros(problem->job, rb_points_in(problem) / 8 + 1, 1);
  if (!reserve_rows(rows, 1, 1)) {
    return false;
  }
  rows->sites.starts[0] = 0;
  return true;
}

/* Appends the list of what is within the limit of a point, or of a site. */
static bool append_row(rb_rows *rows, rb_end from, uint32_t index) {
  const rb_travel *travel = &rows->problem->travel;
  size_t count = 0;
  if (rows->limit >= 0) {
    count = rb_near(travel, from, index, !from, rows->limit);
  }
  size_t row = rows->sites.count;
  size_t start = rb_ok(travel->job) ? rb_item_count(&rows->sites) : 0;
  if (!reserve_rows(rows, row + 1, start + count) || !rb_spend(travel->job, 20 + count)) {
    return false;
  }
  memcpy(rows->sites.items + start, travel->found, count * sizeof *travel->found);
  memcpy(rows->costs + start, travel->costs, count * sizeof *travel->costs);
  rows->points[row] = index;
  rows->penalties[row] = 1;
  rows->multipliers[row] = 0;
  rows->sites.starts[++rows->sites.count] = (uint32_t)(start + count);
  return true;
}

bool rb_add_row(rb_rows *rows, uint32_t point) {
  uint8_t bit = (uint8_t)(1U << point % 8);
  if (!rb_ok(rows->problem->job) || rows->has_row[point / 8] & bit ||
      rb_item_count(&rows->sites) > MOST_ADDED_ENTRIES) {
    return false;
  }
  rows->has_row[point / 8] |= bit;
  return append_row(rows, RB_POINTS, point);
}

/* The end with the fewer locations, from which the fewer searches find every pair. */
static rb_end smaller_end(const rb_problem *problem) {
  return rb_sites_in(problem) <= rb_points_in(problem) ? RB_SITES : RB_POINTS;
}

/* Turns lists by site into rows by point. */
static bool transpose_rows(rb_rows *rows) {
  rb_job *job = rows->problem->job;
  size_t count = rb_points_in(rows->problem);
  rb_lists by_site = rows->sites;
  const double *costs = rows->costs;
  rows->entry_room = rb_item_count(&by_site);
  if (!reserve_rows(rows, count, 0)) {
    return false;
  }
  by_site.starts = rows->sites.starts;
  rb_transpose(job, &by_site, count, &rows->sites);
  rows->row_room = count;
  rows->costs = rb_transpose_values(job, &by_site, costs, &rows->sites);
  for (uint32_t point = 0; point < count && rb_spend(job, 2); point++) {
    rows->points[point] = point;
    rows->penalties[point] = 1;
    rows->multipliers[point] = 0;
  }
  rb_lists_free(job, &by_site);
  rb_free(job, (double *)costs);
  return rb_ok(job);
}

bool rb_rows_of_all(const rb_problem *problem, double limit, rb_rows *rows) {
  if (!rb_rows_begin(problem, limit, rows)) {
    return false;
  }
  rb_end from = smaller_end(problem);
  for (uint32_t i = 0; i < problem->travel.ends[from].count && rb_ok(problem->job); i++) {
    append_row(rows, from, i);
  }
  if (from == RB_SITES) {
    rows->is_blurred = false;
  }
  if (rb_ok(problem->job)) {
    memset(rows->has_row, UINT8_MAX, rb_points_in(problem) / 8 + 1);
  }
  return rb_ok(problem->job) && (from == RB_POINTS || transpose_rows(rows));
}

/* ---- Estimating their size ------------------------------------------------------------------ */

/* Searches from the middle of each of `sampled` equal runs of the locations. */
static rb_rows_size size_by_sample(const rb_problem *problem, double limit, size_t sampled) {
  rb_end from = smaller_end(problem);
  size_t count = problem->travel.ends[from].count;
  uint64_t start = rb_work_done(problem->job);
  double entries = 0;
  for (uint64_t i = 0; i < sampled; i++) {
    uint32_t index = (uint32_t)((2 * i + 1) * count / (2 * sampled));
    entries += (double)rb_near(&problem->travel, from, index, !from, rb_min(limit, DBL_MAX));
  }
  double scale = (double)count / (double)rb_max_size(sampled, 1);
  double work = (double)(rb_work_done(problem->job) - start);
  return (rb_rows_size){.entries = entries * scale, .work = work * scale};
}

/* A small sample can miss a crowd of locations that has nearly all the pairs. Neighbors have nearby
 * numbers, so no crowd much larger than the stride escapes the second. */
rb_rows_size rb_estimate_rows(const rb_problem *problem, double limit, rb_rows_size most) {
  size_t count = problem->travel.ends[smaller_end(problem)].count;
  rb_rows_size size = size_by_sample(problem, limit, rb_min_size(count, FIRST_ROWS_SAMPLE));
  bool seems_to_fit = size.entries <= most.entries && size.work <= most.work;
  if (seems_to_fit && count / SECOND_ROWS_STRIDE > FIRST_ROWS_SAMPLE) {
    rb_rows_size second = size_by_sample(problem, limit, count / SECOND_ROWS_STRIDE);
    if (second.entries > TOLERATED_ROWS_EXCESS * most.entries) {
      return second;
    }
  }
  return size;
}

/* ---- Using them ----------------------------------------------------------------------------- */

static double blur_of(const rb_rows *rows) {
  return rows->is_blurred ? rb_travel_blur(&rows->problem->travel) : 0;
}

void rb_narrow_rows(rb_rows *rows, double limit) {
  if (limit >= rb_cost_times(&rows->problem->travel, rows->limit, ROWS_NARROWING_SHARE)) {
    return;
  }
  rows->limit = limit * (1 + 4 * blur_of(rows));
  double most = rows->limit * (1 + 2 * blur_of(rows));
  uint32_t kept = 0;
  for (size_t row = 0, i = 0; row < rows->sites.count; row++) {
    size_t end = rows->sites.starts[row + 1];
    if (!rb_spend(rows->problem->job, 4 + end - i)) {
      return;
    }
    /* No branch, since which entries stay is hard to predict. */
    for (; i < end; i++) {
      rows->sites.items[kept] = rows->sites.items[i];
      rows->costs[kept] = rows->costs[i];
      kept += rows->costs[i] <= most;
    }
    rows->sites.starts[row + 1] = kept;
  }
}

void rb_fade_penalties(rb_rows *rows, double share) {
  for (size_t row = 0; row < rows->sites.count && rb_spend(rows->problem->job, 1); row++) {
    rows->penalties[row] = 1 + floor((rows->penalties[row] - 1) * share);
  }
}

static double fixed_cost_of_row(const rb_rows *rows, size_t row) {
  const double *fixed_costs = rows->problem->fixed_costs;
  return fixed_costs ? fixed_costs[rows->points[row]] : INFINITY;
}

/* Writes a row's sites within a cost, and returns how many there are. Where the blur leaves one in
 * doubt, it is left out, or if the list `is_exact` they are all found again. */
static size_t sites_within(const rb_rows *rows, size_t row, double limit, bool is_exact,
                           uint32_t *sites) {
  const rb_travel *travel = &rows->problem->travel;
  rb_list listed = rb_list_at(&rows->sites, row);
  const double *costs = rows->costs + rows->sites.starts[row];
  double blur = limit < rows->limit ? blur_of(rows) : 0;
  double low = limit * (1 - blur);
  double high = is_exact ? limit * (1 + blur) : low;
  size_t count = 0;
  size_t sure = 0;
  /* No branch: this runs over every entry for every instance. */
  for (size_t i = 0; i < listed.count; i++) {
    sites[count] = listed.items[i];
    count += costs[i] <= high;
    sure += costs[i] <= low;
  }
  rb_spend(travel->job, 10 + listed.count);
  if (sure < count) {
    count = rb_near(travel, RB_POINTS, rows->points[row], RB_SITES, limit);
    memcpy(sites, travel->found, count * sizeof *sites);
  }
  return count;
}

/* Appends the list of a row's sites within a cost. */
static void list_sites_within(const rb_rows *rows, size_t row, double limit, bool is_exact,
                              rb_lists *lists) {
  uint32_t start = lists->starts[lists->count];
  size_t count = sites_within(rows, row, limit, is_exact, lists->items + start);
  lists->starts[++lists->count] = start + (uint32_t)count;
}

bool rb_make_covering(const rb_rows *rows, rb_goal goal, bool has_colors, const rb_picks *start,
                      rb_covering *covering) {
  const rb_problem *problem = rows->problem;
  rb_job *job = problem->job;
  *covering = (rb_covering){0};
  if (!rb_ok(job)) {
    return false;
  }
  bool is_for_proof = !start;
  rb_lists within;
  double *weights = rb_alloc(job, rows->sites.count, sizeof *weights);
  rb_lists_begin(job, rows->sites.count, rb_item_count(&rows->sites), &within);
  for (size_t row = 0; row < rows->sites.count && rb_ok(job); row++) {
    if (fixed_cost_of_row(rows, row) <= goal.cost) {
      /* An empty list and no weight, so that the instance drops it. */
      within.starts[row + 1] = within.starts[row];
      within.count++;
      weights[row] = 0;
    } else {
      list_sites_within(rows, row, goal.cost, is_for_proof, &within);
      weights[row] = goal.missed > 0 ? rb_weight_of(problem, rows->points[row]) : 1;
    }
  }
  size_t sites = rb_sites_in(problem);
  rb_limits limits = rb_limited_to(
      has_colors ? problem->limits : rb_without_colors(problem->limits), (size_t)goal.count);
  bool may_drop_twins = !is_for_proof || !limits.conflicts;
  if (rb_ok(job) && may_drop_twins && sites > SITES_PER_ROW_WITH_TWINS * within.count) {
    rb_drop_twins(job, &within, sites, limits.colors, start);
  }
  if (rb_ok(job)) {
    rb_covering_begin(job, &within, sites, weights, goal.missed, limits, covering);
  }
  rb_lists_free(job, &within);
  rb_free(job, weights);
  return rb_ok(job);
}

bool rb_extend_covering(const rb_rows *rows, size_t first, double cost, rb_covering *covering) {
  rb_job *job = rows->problem->job;
  const rb_lists *listed = &rows->sites;
  rb_lists within = {0};
  if (rb_ok(job)) {
    rb_lists_begin(job, listed->count - first, rb_item_count(listed) - listed->starts[first],
                   &within);
  }
  for (size_t row = first; row < listed->count && rb_ok(job); row++) {
    list_sites_within(rows, row, cost, false, &within);
  }
  bool done = rb_ok(job) && rb_add_points(job, covering, &within, (uint32_t)first);
  rb_lists_free(job, &within);
  return done;
}

double rb_next_cost(const rb_rows *rows, double cost) {
  double low = cost * (1 - blur_of(rows));
  double next = nextafter(rows->limit, INFINITY);
  for (size_t row = 0; row < rows->sites.count; row++) {
    size_t end = rows->sites.starts[row + 1];
    if (!rb_spend(rows->problem->job, 4 + rb_list_size(&rows->sites, row))) {
      break;
    }
    for (size_t i = rows->sites.starts[row]; i < end; i++) {
      next = rb_min(next, rows->costs[i] > low ? rows->costs[i] * (1 - blur_of(rows)) : INFINITY);
    }
    double fixed = fixed_cost_of_row(rows, row);
    next = rb_min(next, fixed > cost ? fixed : INFINITY);
  }
  return rb_max(next, nextafter(cost, INFINITY));
}

double rb_bound_from_lost(const rb_rows *rows, double cost) {
  return rb_next_cost(rows, cost * (1 - 2 * rb_travel_blur(&rows->problem->travel)));
}
