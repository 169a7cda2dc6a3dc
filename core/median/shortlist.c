#include "median/shortlist.h"

#include "problem/net.h"

#include <float.h>

/* A good solution has about the same sum at each center, so points are drawn by their parts of the
 * sum. A part goes by the second-nearest center too, or else none would be drawn near the first. */
static rb_list draw_points(const rb_problem *problem, const rb_served *served, size_t most,
                           double *mean) {
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  double *parts = rb_alloc(job, count, sizeof *parts);
  uint32_t *drawn = rb_alloc(job, rb_min_size(most, count), sizeof *drawn);
  double longest = 0;
  double total = *mean = 0;
  for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
    longest = rb_max(longest, isinf(served->first[point]) ? 0 : served->first[point]);
    *mean += isinf(served->first[point])
                 ? 0
                 : served->first[point] * (rb_weight_of(problem, point) / problem->total);
  }
  for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
    double first = rb_min(served->first[point], longest > 0 ? longest : 1);
    total += parts[point] =
        rb_weight_of(problem, point) * (first + rb_min(served->second[point], 3 * (first + *mean)));
  }
  rb_list list = {drawn, 0};
  double stride = total / (double)rb_max_size(most, 1);
  double owed = stride * rb_random_share(&job->random);
  for (uint32_t point = 0; point < count && list.count < most && rb_spend(job, 2); point++) {
    owed += parts[point];
    if (owed >= stride || most >= count) {
      drawn[list.count++] = point;
      owed = rb_min(owed - stride, stride);
    }
  }
  return list;
}

static rb_problem *with_sites_at_points(const rb_problem *problem, const rb_solution *solution,
                                        rb_list points) {
  rb_job *job = problem->job;
  size_t dims = problem->travel.space.dims;
  size_t count = solution->picks.count;
  double *positions = rb_resize(job, rb_origins_of(problem, solution).positions,
                                count + points.count, dims * sizeof *positions);
  for (size_t i = 0; i < points.count && rb_spend(job, 2 * dims); i++) {
    rb_tree_position(&problem->travel.ends[RB_POINTS].tree, points.items[i],
                     positions + count++ * dims);
  }
  return rb_with_sites_at(problem, positions, count);
}

/* RB_NONE if none is nearer than a cost. */
static uint32_t nearest_site_to(const rb_travel *travel, uint32_t point, double cost) {
  size_t count = rb_near(travel, RB_POINTS, point, RB_SITES, rb_min(cost, DBL_MAX));
  size_t nearest = 0;
  for (size_t i = 1; i < count && rb_spend(travel->job, 1); i++) {
    nearest = travel->costs[i] < travel->costs[nearest] ? i : nearest;
  }
  return count > 0 ? travel->found[nearest] : RB_NONE;
}

rb_problem *rb_shortlist(const rb_problem *problem, const rb_solution *solution,
                         const rb_served *served, rb_shortlisting how, rb_picks *picks) {
  const rb_travel *travel = &problem->travel;
  rb_job *job = problem->job;
  rb_problem *made = NULL;
  double mean = 0;
  if (problem->is_anywhere) {
    made =
        with_sites_at_points(problem, solution, draw_points(problem, served, how.sampled, &mean));
  } else if (how.sampled >= rb_sites_in(problem)) {
    made = rb_copy_problem(problem);
  } else {
    rb_list points = draw_points(problem, served, how.sampled, &mean);
    rb_net net = {.members = rb_alloc(job, points.count + how.kept.count, sizeof(uint32_t))};
    for (size_t i = 0; i < points.count + how.kept.count && rb_ok(job); i++) {
      uint32_t point = i < points.count ? points.items[i] : 0;
      double far = rb_cost_of_distance(travel, rb_min(served->first[point], DBL_MAX / 2));
      uint32_t site = i < points.count
                          ? nearest_site_to(travel, point, rb_cost_times(travel, far, 0.1))
                          : how.kept.items[i - points.count];
      net.members[net.count] = site != RB_NONE ? site : nearest_site_to(travel, point, far);
      net.count += net.members[net.count] != RB_NONE;
    }
    made = rb_focus_sites(problem, &net, &solution->picks, rb_cost_of_distance(travel, mean * 0.7),
                          how.around, NULL);
  }
  if (made) {
    rb_picks_into(problem, made, &solution->picks, picks);
  }
  return rb_ok(job) ? made : NULL;
}
