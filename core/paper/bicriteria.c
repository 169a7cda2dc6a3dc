/* Section 3 of the paper: radius at most 8 r*, with reds and blues at least 3 alpha / 4 apart. */
#include "paper/bicriteria.h"

#include "base/vector.h"
#include "paper/candidates.h"

enum {
  BICRITERIA_MOST_POINTS = 8000,        /* the interpoint distances fill 256 MB */
  BICRITERIA_MOST_COORDINATES = 800000, /* points times dimensions */
  BICRITERIA_MOST_CENTERS = 600         /* the table T fills 54 MB */
};

/* Up to p red and q blue centers, each on a point. */
typedef struct chosen_points {
  size_t count;
  size_t points[BICRITERIA_MOST_CENTERS];
  redblue_color colors[BICRITERIA_MOST_CENTERS];
} chosen_points;

typedef struct bicriteria {
  rb_job *job;
  const rb_space *space;
  size_t n, p, q;
  double apart;         /* 3 alpha / 4 */
  double *coords;       /* of the points, one after the other */
  size_t *component;    /* of each point in the graph G */
  size_t m;             /* the number of components */
  bool *table;          /* T */
  chosen_points *found; /* by the last decision that said true */
} bicriteria;

static const double *coords_of_point(const bicriteria *run, size_t i) {
  return run->coords + i * run->space->dims;
}

static double interpoint(const bicriteria *run, size_t i, size_t j) {
  rb_spend(run->job, 4 + run->space->dims);
  return rb_distance(run->space, coords_of_point(run, i), coords_of_point(run, j));
}

/* The distance from a point to the nearest center. */
static double distance_to_chosen(const bicriteria *run, const chosen_points *centers, size_t i) {
  double least = INFINITY;
  for (size_t c = 0; c < centers->count; c++) {
    least = rb_min(least, interpoint(run, i, centers->points[c]));
  }
  return least;
}

static double radius_of_chosen(const bicriteria *run, const chosen_points *centers) {
  double radius = 0;
  for (size_t i = 0; i < run->n && rb_ok(run->job); i++) {
    radius = rb_max(radius, distance_to_chosen(run, centers, i));
  }
  return radius;
}

/* ---- 3.1: the case r* >= alpha / 8 ---------------------------------------------------------- */

/* Takes Gonzalez's p + q points, and keeps a maximal subset that is 3 alpha / 4 apart. */
static void thin_farthest_points(const bicriteria *run, chosen_points *kept) {
  double *nearest = rb_alloc(run->job, run->n, sizeof *nearest);
  size_t newest = 0;
  for (size_t step = 0; step < run->p + run->q && rb_ok(run->job); step++) {
    if (distance_to_chosen(run, kept, newest) >= run->apart) {
      kept->points[kept->count++] = newest;
    }
    size_t farthest = 0;
    for (size_t i = 0; i < run->n; i++) {
      nearest[i] = rb_min(step ? nearest[i] : INFINITY, interpoint(run, i, newest));
      farthest = nearest[i] > nearest[farthest] ? i : farthest;
    }
    newest = farthest;
  }
  /* Any coloring will do. Leave a point for blue if there are two. */
  size_t reds = rb_min_size(run->p, kept->count - (run->q > 0 && kept->count > 1));
  for (size_t c = 0; c < kept->count; c++) {
    kept->colors[c] = c < reds ? REDBLUE_RED : REDBLUE_BLUE;
  }
}

/* ---- 3.2: the case r* < alpha / 8 ----------------------------------------------------------- */

/* Numbers the components of G, which joins points at most 3 alpha / 4 apart, from 1 to m. */
static void find_components(bicriteria *run) {
  run->component = rb_alloc_zeros(run->job, run->n, sizeof *run->component);
  size_t *stack = rb_alloc(run->job, run->n, sizeof *stack);
  for (size_t seed = 0; seed < run->n && rb_ok(run->job); seed++) {
    if (run->component[seed]) {
      continue;
    }
    run->component[seed] = ++run->m;
    stack[0] = seed;
    for (size_t height = 1; height > 0 && rb_spend(run->job, run->n);) {
      size_t i = stack[--height];
      for (size_t j = seed; j < run->n; j++) {
        if (!run->component[j] && interpoint(run, i, j) <= run->apart) {
          run->component[j] = run->m;
          stack[height++] = j;
        }
      }
    }
  }
}

/* Covers each component with balls of radius 2R about its own points, and counts them in sizes[].
 * False if that takes more than p + q. */
static bool scoop(const bicriteria *run, double R, chosen_points *centers, size_t *sizes) {
  for (size_t i = 0; i < run->n && rb_spend(run->job, centers->count); i++) {
    bool covered = false;
    for (size_t c = 0; c < centers->count && !covered; c++) {
      size_t center = centers->points[c];
      covered = run->component[center] == run->component[i] && interpoint(run, i, center) <= 2 * R;
    }
    if (!covered) {
      if (centers->count == run->p + run->q) {
        return false;
      }
      centers->points[centers->count++] = i;
      sizes[run->component[i]]++;
    }
  }
  return rb_ok(run->job);
}

/* T[k, a, b]: whether the first k components can be split into at most a reds and b blues. */
static bool *partition_entry(const bicriteria *run, size_t k, size_t a, size_t b) {
  return &run->table[(k * (run->p + 1) + a) * (run->q + 1) + b];
}

static bool may_be_red(const bicriteria *run, const size_t *sizes, size_t k, size_t a, size_t b) {
  return sizes[k] <= a && *partition_entry(run, k - 1, a - sizes[k], b);
}

static bool may_be_blue(const bicriteria *run, const size_t *sizes, size_t k, size_t a, size_t b) {
  return sizes[k] <= b && *partition_entry(run, k - 1, a, b - sizes[k]);
}

/* Fills T and, if the components can be split, reads their colors back from it. */
static bool color_components(const bicriteria *run, const size_t *sizes, redblue_color *colors) {
  for (size_t k = 0; k <= run->m; k++) {
    for (size_t a = 0; a <= run->p && rb_spend(run->job, run->q + 1); a++) {
      for (size_t b = 0; b <= run->q; b++) {
        *partition_entry(run, k, a, b) =
            k == 0 || may_be_red(run, sizes, k, a, b) || may_be_blue(run, sizes, k, a, b);
      }
    }
  }
  size_t a = run->p;
  size_t b = run->q;
  if (!rb_ok(run->job) || !*partition_entry(run, run->m, a, b)) {
    return false;
  }
  for (size_t k = run->m; k > 0; k--) {
    bool red = may_be_red(run, sizes, k, a, b);
    colors[k] = red ? REDBLUE_RED : REDBLUE_BLUE;
    *(red ? &a : &b) -= sizes[k];
  }
  return true;
}

/* The decision procedure. */
static bool scoops_can_be_colored(void *state, double R) {
  const bicriteria *run = state;
  chosen_points centers = {0};
  size_t sizes[BICRITERIA_MOST_CENTERS + 1] = {0};
  redblue_color colors[BICRITERIA_MOST_CENTERS + 1] = {0};
  if (!scoop(run, R, &centers, sizes) || !color_components(run, sizes, colors)) {
    return false;
  }
  for (size_t c = 0; c < centers.count; c++) {
    centers.colors[c] = colors[run->component[centers.points[c]]];
  }
  *run->found = centers;
  return true;
}

static void search_interpoint_distances(bicriteria *run) {
  find_components(run);
  if (run->m > run->p + run->q) {
    return; /* each component needs a center, so every decision is false */
  }
  run->table = rb_alloc(run->job, (run->m + 1) * (run->p + 1) * (run->q + 1), sizeof *run->table);
  double *distances = rb_alloc(run->job, run->n * (run->n + 1) / 2, sizeof *distances);
  size_t count = 0;
  for (size_t i = 0; i < run->n && rb_ok(run->job); i++) {
    for (size_t j = 0; j <= i; j++) {
      distances[count++] = interpoint(run, i, j);
    }
  }
  rb_least_accepted(run->job, distances, count, scoops_can_be_colored, run);
}

/* ---- 3.3: putting things together ----------------------------------------------------------- */

/* A place 3 alpha / 4 from all the centers: that far beyond the last along the first axis. */
static void park_beyond(const bicriteria *run, const chosen_points *centers, double *place) {
  const double *last = coords_of_point(run, centers->points[0]);
  for (size_t c = 1; c < centers->count; c++) {
    const double *center = coords_of_point(run, centers->points[c]);
    last = center[0] > last[0] ? center : last;
  }
  rb_copy(place, last, run->space->dims);
  place[0] += run->apart;
  while (rb_distance(run->space, place, last) < run->apart) {
    place[0] = nextafter(place[0], INFINITY);
  }
}

/* Writes the `count` centers of one color. Those left over stand on the first. */
static void write_chosen(const bicriteria *run, const chosen_points *centers, redblue_color color,
                         redblue_center *out, size_t count) {
  size_t written = 0;
  for (size_t c = 0; c < centers->count; c++) {
    if (centers->colors[c] == color) {
      rb_copy(out[written++].coords, coords_of_point(run, centers->points[c]), run->space->dims);
    }
  }
  if (written == 0 && count > 0) {
    park_beyond(run, centers, out[written++].coords);
  }
  for (; written < count; written++) {
    rb_copy(out[written].coords, out[0].coords, run->space->dims);
  }
}

/* A color has no use for more centers than there are points. */
static size_t usable_centers(const redblue_problem *problem, int centers) {
  return rb_min_size((size_t)centers, problem->points.count);
}

static bool bicriteria_fits(rb_job *job, const redblue_problem *problem) {
  size_t n = problem->points.count;
  if (n > BICRITERIA_MOST_POINTS) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "method 'paper' takes at most %d points",
                   BICRITERIA_MOST_POINTS);
  }
  if (n * (size_t)problem->points.dims > BICRITERIA_MOST_COORDINATES) {
    return rb_fail(job, REDBLUE_TOO_LARGE,
                   "method 'paper' takes at most %d coordinates (points times dimensions)",
                   BICRITERIA_MOST_COORDINATES);
  }
  if (usable_centers(problem, problem->p) + usable_centers(problem, problem->q) >
      BICRITERIA_MOST_CENTERS) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "method 'paper' takes p + q of at most %d",
                   BICRITERIA_MOST_CENTERS);
  }
  return rb_ok(job);
}

bool rb_paper_approx(rb_job *job, const redblue_problem *problem, const rb_space *space,
                     redblue_plan *plan) {
  if (!bicriteria_fits(job, problem)) {
    return false;
  }
  uint64_t mark = rb_mark(job);
  chosen_points *thinned = rb_alloc_zeros(job, 1, sizeof *thinned);
  chosen_points *scooped = rb_alloc_zeros(job, 1, sizeof *scooped);
  if (!thinned || !scooped) {
    return false;
  }
  bicriteria run = {.job = job,
                    .space = space,
                    .n = problem->points.count,
                    .p = usable_centers(problem, problem->p),
                    .q = usable_centers(problem, problem->q),
                    .apart = problem->p > 0 && problem->q > 0 ? 0.75 * problem->alpha : 0,
                    .found = scooped};
  run.coords = rb_alloc(job, run.n, space->dims * sizeof *run.coords);
  for (size_t i = 0; i < run.n && rb_spend(job, space->dims); i++) {
    rb_coords_at(&problem->points, i, run.coords + i * space->dims);
  }
  thin_farthest_points(&run, thinned);
  search_interpoint_distances(&run);
  const chosen_points *better =
      radius_of_chosen(&run, scooped) < radius_of_chosen(&run, thinned) ? scooped : thinned;
  if (rb_ok(job)) {
    write_chosen(&run, better, REDBLUE_RED, plan->centers, (size_t)problem->p);
    write_chosen(&run, better, REDBLUE_BLUE, plan->centers + problem->p, (size_t)problem->q);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
