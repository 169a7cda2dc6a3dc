#include "median/shortlist.h"

#include "problem/net.h"

#include <float.h>

/* A second-nearest center counts as no farther than so many times a point's trip and the mean. */
#define FARTHEST_SECOND 3.0

/* A point's nearest site is first sought within this share of its trip, which is much quicker. */
#define LIKELY_SHARE_OF_TRIP 0.1

/* The sites around a center are those within this share of the mean trip. */
#define AROUND_SHARE_OF_TRIP 0.7

/* The pairs of a point and a site that memory allows. */
#define MOST_LISTED_PAIRS 4e6

/* By road, listing a site visits all the nodes among its points. It may take a part of the work. */
#define LISTING_WORK_PER_NODE 80.0
#define PART_FOR_LISTING 4.0

size_t rb_sites_each_for_work(const rb_problem *problem, uint64_t work, double passes,
                              double centers_in_list) {
  const rb_roads *roads = problem->travel.roads;
  double points = (double)rb_points_in(problem);
  double pairs = rb_min((double)work / passes, rb_large_above(MOST_LISTED_PAIRS));
  if (roads && roads->has_paths) {
    double work_per_pair = LISTING_WORK_PER_NODE * (double)roads->node_count / points;
    pairs = rb_min(pairs, (double)work / PART_FOR_LISTING / work_per_pair);
  }
  return (size_t)(pairs / (centers_in_list * points));
}

/* Of the points that are served. The mean is by weight. */
typedef struct trip_summary {
  double mean, longest;
} trip_summary;

static trip_summary summarize_trips(const rb_problem *problem, const rb_served *served) {
  trip_summary trips = {.mean = 0, .longest = 0};
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 2); point++) {
    if (served->first[point] < INFINITY) {
      trips.longest = rb_max(trips.longest, served->first[point]);
      trips.mean += served->first[point] * (rb_weight_of(problem, point) / problem->total);
    }
  }
  return trips;
}

/* A good solution has about the same sum at each center, so points are drawn by their parts of the
 * sum. A part goes by the second-nearest center too, or else none would be drawn near the first. */
static rb_list draw_points(const rb_problem *problem, const rb_served *served, trip_summary trips,
                           size_t most) {
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  double *parts = rb_alloc(job, count, sizeof *parts);
  uint32_t *drawn = rb_alloc(job, rb_min_size(most, count), sizeof *drawn);
  double total = 0;
  for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
    double first = rb_min(served->first[point], trips.longest > 0 ? trips.longest : 1);
    double second = rb_min(served->second[point], FARTHEST_SECOND * (first + trips.mean));
    parts[point] = rb_weight_of(problem, point) * (first + second);
    total += parts[point];
  }
  rb_list list = {.items = drawn, .count = 0};
  double stride = total / (double)rb_max_size(most, 1);
  double passed = stride * rb_random_share(&job->random);
  for (uint32_t point = 0; point < count && list.count < most && rb_spend(job, 2); point++) {
    passed += parts[point];
    if (passed >= stride || most >= count) {
      drawn[list.count++] = point;
      passed = rb_min(passed - stride, stride);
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
                     positions + (count + i) * dims);
  }
  return rb_with_sites_at(problem, positions, count + points.count);
}

/* RB_NONE if none is within a cost. */
static uint32_t nearest_site_within(const rb_travel *travel, uint32_t point, double cost) {
  size_t count = rb_near(travel, RB_POINTS, point, RB_SITES, rb_min(cost, DBL_MAX));
  size_t nearest = 0;
  for (size_t i = 1; i < count && rb_spend(travel->job, 1); i++) {
    if (travel->costs[i] < travel->costs[nearest]) {
      nearest = i;
    }
  }
  return count > 0 ? travel->found[nearest] : RB_NONE;
}

/* RB_NONE if none is as near as its center. */
static uint32_t nearest_site_to(const rb_travel *travel, uint32_t point, double trip) {
  double cost = rb_cost_of_distance(travel, rb_min(trip, DBL_MAX / 2));
  uint32_t site =
      nearest_site_within(travel, point, rb_cost_times(travel, cost, LIKELY_SHARE_OF_TRIP));
  return site != RB_NONE ? site : nearest_site_within(travel, point, cost);
}

static rb_problem *with_some_sites(const rb_problem *problem, const rb_solution *solution,
                                   const rb_served *served, rb_shortlisting how) {
  const rb_travel *travel = &problem->travel;
  rb_job *job = problem->job;
  trip_summary trips = summarize_trips(problem, served);
  rb_list points = draw_points(problem, served, trips, how.sampled);
  rb_net chosen = {.members = rb_alloc(job, points.count + how.kept.count, sizeof(uint32_t))};
  for (size_t i = 0; i < points.count && rb_ok(job); i++) {
    uint32_t site = nearest_site_to(travel, points.items[i], served->first[points.items[i]]);
    if (site != RB_NONE) {
      chosen.members[chosen.count++] = site;
    }
  }
  for (size_t i = 0; i < how.kept.count && rb_ok(job); i++) {
    chosen.members[chosen.count++] = how.kept.items[i];
  }
  return rb_focus_sites(problem, &chosen, &solution->picks,
                        rb_cost_of_distance(travel, trips.mean * AROUND_SHARE_OF_TRIP), how.around,
                        NULL);
}

bool rb_make_shortlist(const rb_problem *problem, const rb_solution *solution,
                       const rb_served *served, rb_shortlisting how, rb_shortlist *shortlist) {
  *shortlist = (rb_shortlist){.whole = problem, .picks = rb_new_picks(problem)};
  if (problem->is_anywhere) {
    rb_list points = draw_points(problem, served, summarize_trips(problem, served), how.sampled);
    shortlist->problem = with_sites_at_points(problem, solution, points);
  } else if (how.sampled >= rb_sites_in(problem)) {
    shortlist->problem = problem;
  } else {
    shortlist->problem = with_some_sites(problem, solution, served, how);
  }
  if (shortlist->problem && rb_ok(problem->job)) {
    rb_picks_into(problem, shortlist->problem, &solution->picks, &shortlist->picks);
    shortlist->origins = rb_origins_of_all_sites(shortlist->problem);
  }
  return rb_ok(problem->job);
}
