#include "solve/budgets.h"

#include "problem/search.h"

/* Points that are very many, in all and for each center, are as good as a solid area. That has no
 * lucky gaps for a long search to find, so a radius needs as little as this share of the work. */
#define MOST_POINTS_WITH_GAPS 2e5
#define MOST_POINTS_EACH_WITH_GAPS 2e3
#define SHARE_FOR_SOLID_AREA 0.2

static double share_for_density(const rb_problem *problem) {
  double with_gaps =
      rb_max(MOST_POINTS_WITH_GAPS, MOST_POINTS_EACH_WITH_GAPS * (double)problem->limits.most);
  return rb_clamp(with_gaps / (double)rb_points_in(problem), SHARE_FOR_SOLID_AREA, 1);
}

/* ---- The radius that serves everyone, anywhere ---------------------------------------------- */

/* Usually about half a second's work. Many centers need more, and so do many dimensions, where the
 * tree saves little and a pass over the points costs in full. */
#define USUAL_WORK 4.5e8
#define WORK_BEFORE_CENTERS 3.7e8
#define WORK_PER_CENTER 4e5
#define PASSES_IN_MANY_DIMS 4

/* A small problem is solved with far less: a floor, and some for each pair of points that matter.
 * Colors that must be kept apart have many more local optima. */
#define LEAST_WORK 4e6
#define WORK_PER_PAIR 8e3
#define WORK_PER_PAIR_WITH_COLORS 2.4e4

uint64_t rb_budget_for_anywhere(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  double centers = (double)problem->limits.most;
  double points = (double)rb_points_in(problem);
  double dims = (double)problem->travel.space.dims;
  double for_centers = rb_max(USUAL_WORK, WORK_BEFORE_CENTERS + WORK_PER_CENTER * centers);
  for_centers *= share_for_density(problem);
  double for_dims = PASSES_IN_MANY_DIMS * points * dims * rb_min(centers, dims);
  double per_pair = problem->limits.conflicts ? WORK_PER_PAIR_WITH_COLORS : WORK_PER_PAIR;
  double for_small = LEAST_WORK + per_pair * points * rb_min(points, centers * centers);
  return (uint64_t)rb_min(rb_max(for_centers, for_dims), for_small);
}

/* ---- The other radii, and covers ------------------------------------------------------------ */

/* Under a second's work. Where points may be missed, it takes more. */
#define WORK_TO_SERVE_ALL 6e8
#define WORK_TO_SERVE_MOST 1.2e9

/* Many centers need more. Annealing starts from a greedy solution, which is nearer its end. */
#define WORK_BEFORE_MANY 2e8
#define TABU_WORK_PER_CENTER 6.5e5
#define ANNEALING_WORK_PER_CENTER 4e5

/* A network adds a few hundred searches of the whole of it, up to about half a minute. */
#define WORK_PER_NODE 3e4
#define MOST_WORK_FOR_NODES 3e10

/* A small problem has only so many solutions to try. On sites, a proof ends the search instead. */
#define LEAST_WORK_ANYWHERE 2e6
#define WORK_PER_PAIR_ANYWHERE 3e4

static double work_for_covering(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  const rb_roads *roads = problem->travel.roads;
  double centers = rb_objective_of(incumbent) == RB_CENTERS ? rb_value_of(incumbent)
                                                            : (double)problem->limits.most;
  double points = (double)rb_points_in(problem);
  bool anneals = problem->slack > 0 || rb_is_cover(problem);
  double each = anneals ? ANNEALING_WORK_PER_CENTER : TABU_WORK_PER_CENTER;
  double work =
      rb_max(anneals ? WORK_TO_SERVE_MOST : WORK_TO_SERVE_ALL, WORK_BEFORE_MANY + each * centers);
  /* A count is lowered one center at a time, and each is a search of its own. */
  work += rb_objective_of(incumbent) == RB_CENTERS && centers > RB_FEW_CENTERS_TO_PROVE * 4
              ? WORK_TO_SERVE_MOST
              : 0;
  if (problem->is_anywhere) {
    double for_pairs = WORK_PER_PAIR_ANYWHERE * points * rb_min(points, centers * centers);
    work = rb_min(work, LEAST_WORK_ANYWHERE + for_pairs * rb_max(1, centers / 4));
  }
  double for_nodes = roads && roads->has_paths ? WORK_PER_NODE * (double)roads->node_count : 0;
  for_nodes /= problem->layer_height > 0 ? 2 : 1; /* two layers are copies of one network */
  return work + rb_min(for_nodes, MOST_WORK_FOR_NODES);
}

uint64_t rb_budget_for_covering(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  bool is_radius_anywhere = problem->is_anywhere && !rb_is_cover(problem);
  double share = is_radius_anywhere ? share_for_density(problem) : 1;
  return (uint64_t)(share * work_for_covering(incumbent));
}

/* Each color alone has a budget of its own. This is for fitting the two together, which few centers
 * do in less. */
#define SHARE_FOR_FITTING 0.25
#define FITTING_WORK_BEFORE_CENTERS 3e7
#define FITTING_WORK_PER_CENTER 3e6

uint64_t rb_budget_for_both(const rb_incumbent *incumbent) {
  double centers = (double)incumbent->problem->limits.most;
  return (uint64_t)rb_min(SHARE_FOR_FITTING * work_for_covering(incumbent),
                          FITTING_WORK_BEFORE_CENTERS + FITTING_WORK_PER_CENTER * centers);
}

/* ---- The median ----------------------------------------------------------------------------- */

/* Every point is in every sum, so the work grows with the points until they are many. */
#define MEDIAN_WORK_BEFORE_POINTS 3.5e8
#define MEDIAN_WORK_PER_POINT 1.5e5
#define MANY_POINTS 1.5e4

/* On sites, further points add a little for the bound, until they are merged. */
#define BOUND_WORK_PER_POINT 1e4
#define MOST_UNMERGED_POINTS 1e5

/* Anywhere, points are merged from about this many on. The search on those then needs ever less,
 * down to the work for a few. */
#define MERGED_ABOVE 2e4
#define FEWEST_POINTS_COUNTED 1e3

/* A small problem has only so many solutions: a floor, and some for each point, site and center. */
#define LEAST_MEDIAN_WORK 4e6
#define WORK_PER_TRIPLE 1.5e3
#define WORK_PER_TRIPLE_WITH_COLORS 1e4

#define MEDIAN_WORK_PER_NODE 1e4
#define MOST_MEDIAN_WORK_FOR_NODES 1e10

uint64_t rb_budget_for_median(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  const rb_roads *roads = problem->travel.roads;
  double points = (double)rb_points_in(problem);
  double sites = problem->is_anywhere ? points : (double)rb_sites_in(problem);
  double work = MEDIAN_WORK_BEFORE_POINTS;
  if (problem->is_anywhere) {
    double counted =
        rb_clamp(MANY_POINTS * MERGED_ABOVE / points, FEWEST_POINTS_COUNTED, MANY_POINTS);
    work += MEDIAN_WORK_PER_POINT * rb_min(points, counted);
  } else {
    work += MEDIAN_WORK_PER_POINT * rb_min(points, MANY_POINTS) +
            BOUND_WORK_PER_POINT * rb_min(points, MOST_UNMERGED_POINTS);
  }
  double per_triple = problem->limits.conflicts ? WORK_PER_TRIPLE_WITH_COLORS : WORK_PER_TRIPLE;
  work =
      rb_min(work, LEAST_MEDIAN_WORK + per_triple * points * sites * (double)problem->limits.most);
  if (roads && roads->has_paths) {
    work += rb_min(MEDIAN_WORK_PER_NODE * (double)roads->node_count, MOST_MEDIAN_WORK_FOR_NODES);
  }
  return (uint64_t)work;
}

/* ---- Loads ---------------------------------------------------------------------------------- */

/* A small problem gets a floor, and some for the square of its pairs of a point and a center. The
 * floor is higher for free centers that must keep the colors apart. */
#define LEAST_LOAD_WORK 5e6
#define LEAST_LOAD_WORK_FOR_FREE_COLORS 4e7
#define LOAD_WORK_PER_SQUARED_PAIR 3e3

/* Among given centers only the borders are searched, and those grow with the centers. */
#define SHARING_WORK_BEFORE_CENTERS 2e8
#define SHARING_WORK_PER_CENTER 3e6
#define MOST_SHARING_WORK 3e9

/* To place them, each step shares all the points, and the steps grow with the centers. */
#define LOAD_WORK_BEFORE_POINTS 8e8
#define LOAD_WORK_PER_POINT 2e5
#define MOST_LOAD_WORK_FOR_POINTS 3e9
#define LOAD_WORK_PER_CENTER 2e7
#define MOST_LOAD_WORK_FOR_CENTERS 2e9

static uint64_t less_if_small(const rb_problem *problem, double work) {
  double centers = (double)(problem->limits.most + problem->fixed.count);
  double pairs = (double)rb_points_in(problem) * (centers + 1);
  bool has_free_colors = problem->is_anywhere && problem->limits.conflicts;
  double least = has_free_colors ? LEAST_LOAD_WORK_FOR_FREE_COLORS : LEAST_LOAD_WORK;
  return (uint64_t)rb_min(work, least + LOAD_WORK_PER_SQUARED_PAIR * rb_square(pairs));
}

uint64_t rb_budget_for_sharing(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  double work =
      SHARING_WORK_BEFORE_CENTERS + SHARING_WORK_PER_CENTER * (double)problem->fixed.count;
  return less_if_small(problem, rb_min(work, MOST_SHARING_WORK));
}

uint64_t rb_budget_for_loads(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  double for_points = LOAD_WORK_PER_POINT * (double)rb_points_in(problem);
  double for_centers = LOAD_WORK_PER_CENTER * (double)problem->limits.most;
  return less_if_small(problem, LOAD_WORK_BEFORE_POINTS +
                                    rb_min(for_points, MOST_LOAD_WORK_FOR_POINTS) +
                                    rb_min(for_centers, MOST_LOAD_WORK_FOR_CENTERS));
}
