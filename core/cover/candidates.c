#include "cover/candidates.h"

#include "geometry/ball.h"
#include "geometry/lookup.h"
#include "geometry/places.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

/* More candidates give the search more choice, and make each of its steps slower. */
enum {
  FEW_POINTS = 500,           /* so few are all candidates themselves */
  MOST_PLACES = 200000,       /* if the quadtree needs more, the points take their place */
  MOST_MIDDLES = 4000,        /* of clusters */
  WORK_FOR_MIDDLES = 30000000 /* each takes several range queries, which are slow if it is large */
};

/* The quadtree stops where the points in reach fit in a ball of some share of the radius. A reach
 * is given, so there that is all of it but for rounding. A radius may yet fall, so there it is
 * less, and the less the coarser the model: a start less two spacings, within a range. */
#define BALL_SHARE_OF_REACH (1 - 1e-9)
#define BALL_SHARE_AT_NO_SPACING 0.8
#define LEAST_BALL_SHARE 0.1
#define MOST_BALL_SHARE 0.5

/* How far around a position to look for a cluster, in radii. The widest look is tried first, since
 * it serves the most if it fits. */
static const double looks[] = {1.25, 1.1, 1.03};

/* Of the smallest ball around a cluster. A cluster that fits more narrowly may be passed over. */
#define CLUSTER_BALL_PRECISION 1e-7

/* ---- The middles of clusters ---------------------------------------------------------------- */

/* One step of mean shift: moves a position to the mean of the points within a gap of it, and
 * returns their count. They are left in the travel's scratch. */
static size_t shift_to_mean(const rb_problem *problem, double gap, double *position) {
  const rb_travel *travel = &problem->travel;
  const rb_tree *tree = &travel->ends[RB_POINTS].tree;
  size_t count = rb_points_within(problem->job, tree, position, gap * gap, travel->found);
  for (size_t a = 0; count > 0 && a < tree->space.dims && rb_spend(problem->job, count); a++) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
      sum += tree->axes[a][travel->found[i]];
    }
    position[a] = sum / (double)count;
  }
  if (rb_on_globe(&travel->space) && !rb_normalize(position, 3)) {
    position[0] = 1;
  }
  return count;
}

/* Moves a position to the center of the smallest ball around the points within `look` of it, if
 * that ball is no larger than a gap. */
static bool fit_ball(const rb_problem *problem, double look, double gap, double *position) {
  rb_job *job = problem->job;
  const rb_travel *travel = &problem->travel;
  const rb_tree *tree = &travel->ends[RB_POINTS].tree;
  size_t dims = tree->space.dims;
  uint64_t mark = rb_mark(job);
  size_t count = rb_points_within(job, tree, position, look * look, travel->found);
  double *positions = rb_alloc(job, count, dims * sizeof *positions);
  uint32_t *members = rb_sequence(job, count);
  for (size_t i = 0; i < count && rb_spend(job, dims); i++) {
    rb_tree_position(tree, travel->found[i], positions + i * dims);
  }
  bool fits =
      count > 0 && rb_ok(job) &&
      rb_smallest_ball(job, &travel->space, positions, members, count, CLUSTER_BALL_PRECISION,
                       travel->costs, travel->position) <= gap * gap;
  if (fits) {
    rb_copy(position, travel->position, dims);
  }
  rb_free_since(job, mark);
  return fits;
}

/* Moves a position to the middle of the widest surroundings that one center can serve, if any. */
static void fit_some_ball(const rb_problem *problem, double gap, double *position) {
  for (size_t i = 0; i < sizeof looks / sizeof *looks; i++) {
    if (fit_ball(problem, looks[i] * gap, gap, position)) {
      return;
    }
  }
}

rb_solution rb_centered_on_clusters(const rb_problem *problem, const rb_solution *solution,
                                    double cost) {
  uint64_t deadline = rb_deadline_in(problem->job, WORK_FOR_MIDDLES);
  rb_origins centers = rb_origins_of(problem, solution);
  for (size_t c = 0; c < solution->picks.count && rb_has_time(problem->job, deadline); c++) {
    fit_some_ball(problem, sqrt(cost), centers.positions + c * problem->travel.space.dims);
  }
  return rb_solution_at(problem, centers.positions, &solution->picks);
}

/* Writes the middles of clusters, and returns their count. A cluster that one center can only just
 * serve has no other candidate near enough to its middle, least of all in many dimensions. They are
 * found by two steps of mean shift, from points all over that no earlier cluster has met. */
static size_t find_cluster_middles(const rb_problem *problem, double gap, double *middles) {
  const uint64_t prime = 2654435761U; /* above any count, so its multiples visit every point */
  rb_job *job = problem->job;
  const rb_travel *travel = &problem->travel;
  size_t points = rb_points_in(problem);
  uint64_t deadline = rb_deadline_in(job, WORK_FOR_MIDDLES);
  bool *is_met = rb_alloc_zeros(job, points, sizeof *is_met);
  size_t count = 0;
  for (uint64_t turn = 0;
       turn < points && count < MOST_MIDDLES && rb_has_time(job, deadline) && rb_spend(job, 4);
       turn++) {
    size_t point = (size_t)(turn * prime % points);
    if (is_met[point]) {
      continue;
    }
    double *middle = middles + count * travel->space.dims;
    rb_tree_position(&travel->ends[RB_POINTS].tree, point, middle);
    /* A cluster that one center serves is all within two radii of any of its points. */
    if (shift_to_mean(problem, 2 * gap, middle) <= 1) {
      continue;
    }
    size_t found = shift_to_mean(problem, looks[0] * gap, middle);
    for (size_t i = 0; i < found; i++) {
      is_met[travel->found[i]] = true;
    }
    if (found > 1) {
      fit_some_ball(problem, gap, middle);
      count++;
    }
  }
  rb_free(job, is_met);
  return count;
}

/* ---- All the candidates --------------------------------------------------------------------- */

/* None if there are too many dimensions, or would be too many places. */
static rb_places quadtree_places(const rb_problem *problem, const rb_tree *points, double gap,
                                 double spacing) {
  const rb_space *space = &problem->travel.space;
  double ball_share = BALL_SHARE_OF_REACH;
  if (!rb_is_cover(problem)) {
    ball_share =
        rb_clamp(BALL_SHARE_AT_NO_SPACING - 2 * spacing, LEAST_BALL_SHARE, MOST_BALL_SHARE);
  }
  rb_places_wanted wanted = {.least = gap * ball_share,
                             .reach = gap,
                             .spread = spacing * gap,
                             .outside = problem->separation.least2 > 0,
                             .most = MOST_PLACES};
  rb_places places = {0};
  if (space->dims > RB_MOST_PLACE_DIMS ||
      !rb_find_places(problem->job, space, points, wanted, &places)) {
    places.count = 0;
  }
  return places;
}

rb_problem *rb_with_candidates(const rb_problem *cells, const rb_problem *problem,
                               const rb_solution *kept, double cost, double spacing) {
  rb_job *job = problem->job;
  const rb_locations *points = &cells->travel.ends[RB_POINTS];
  size_t dims = problem->travel.space.dims;
  double gap = sqrt(cost);
  rb_places places = quadtree_places(problem, &points->tree, gap, spacing);
  size_t point_count = places.count == 0 || points->count <= FEW_POINTS ? points->count : 0;
  size_t count = kept->picks.count + places.count + point_count;
  rb_origins centers = rb_origins_of(problem, kept);
  double *positions = rb_alloc(job, count + rb_min_size(MOST_MIDDLES, rb_points_in(problem)),
                               dims * sizeof *positions);
  if (!positions) {
    return NULL;
  }
  rb_copy(positions, centers.positions, kept->picks.count * dims);
  rb_fill(job, positions + kept->picks.count * dims, places.positions,
          places.count * dims * sizeof *positions);
  for (size_t i = 0; i < point_count && rb_spend(job, dims); i++) {
    rb_tree_position(&points->tree, i, positions + (count - point_count + i) * dims);
  }
  if (gap > 0 && gap < INFINITY) {
    count += find_cluster_middles(problem, gap, positions + count * dims);
  }
  return rb_with_sites_at(cells, positions, count);
}
