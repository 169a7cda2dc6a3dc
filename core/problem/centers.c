#include "problem/centers.h"

#include "geometry/lookup.h"

/* Pushing works on a list of the pairs that are nearly too close: within this multiple of the
 * squared gap. It makes so many lists at most, and so many sweeps over each. */
#define NEARLY_TOO_CLOSE2 1.2
enum { MOST_LISTINGS = 4, MOST_SWEEPS = 32 };

/* After the first sweep, a push goes this share of what was lacking too far. That lets a jam come
 * apart in finitely many sweeps. */
#define OVERSHOOT 0.9

rb_centers rb_centers_of(const rb_problem *problem, const rb_solution *solution) {
  rb_origins origins = rb_origins_of(problem, solution);
  uint8_t *colors = rb_alloc(problem->job, origins.count, sizeof *colors);
  for (size_t c = 0; c < origins.count && rb_spend(problem->job, 1); c++) {
    colors[c] = (uint8_t)rb_color_of_origin(problem, &solution->picks, c);
  }
  if (!rb_ok(problem->job)) {
    return (rb_centers){.problem = problem};
  }
  return (rb_centers){.problem = problem,
                      .movable = solution->picks.count,
                      .count = origins.count,
                      .positions = origins.positions,
                      .colors = colors};
}

bool rb_index_centers(const rb_centers *centers, unsigned colors, rb_tree *tree) {
  rb_job *job = centers->problem->job;
  uint32_t *chosen = rb_alloc(job, centers->count, sizeof *chosen);
  size_t count = 0;
  for (uint32_t c = 0; c < centers->count && rb_spend(job, 2); c++) {
    if (rb_is_present(rb_center_at(centers, c)) && rb_colors_include(colors, centers->colors[c])) {
      chosen[count++] = c;
    }
  }
  rb_tree_of_positions(job, centers->problem->travel.space.dims, centers->positions, chosen, count,
                       tree);
  rb_free(job, chosen);
  return rb_ok(job);
}

/* ---- Moving --------------------------------------------------------------------------------- */

/* Makes a vector at a position flat, which on the globe is tangent to it, and of length 1. If it
 * has no length left, random ones are drawn until one has. */
static void straighten(const rb_problem *problem, const double *from, double *vector) {
  const rb_space *space = &problem->travel.space;
  rb_random *random = &problem->job->random;
  for (;;) {
    /* Twice: toward an antipode, what the first leaves is all rounding. */
    rb_flatten(space, from, vector);
    rb_flatten(space, from, vector);
    if (rb_normalize(vector, space->dims) || !rb_spend(problem->job, 10 * space->dims)) {
      return;
    }
    for (size_t a = 0; a < space->dims; a++) {
      vector[a] = rb_random_share(random);
      vector[a] -= rb_random_share(random);
    }
  }
}

void rb_direction(const rb_problem *problem, const double *from, const double *to,
                  double *direction) {
  for (size_t a = 0; a < problem->travel.space.dims; a++) {
    direction[a] = to ? to[a] - from[a] : 0;
  }
  straighten(problem, from, direction);
}

void rb_step_along(const rb_problem *problem, double *vector, double gap, double *position) {
  const rb_space *space = &problem->travel.space;
  straighten(problem, position, vector);
  /* On the globe, a chord of 1 is already a sixth of the way around. */
  rb_advance(space, position, vector, rb_on_globe(space) ? rb_min(gap, 1) : gap, position);
}

/* ---- Keeping alpha -------------------------------------------------------------------------- */

static size_t list_pairs_of_color(const rb_centers *centers, unsigned color, double within2,
                                  rb_rival_pair *pairs) {
  rb_job *job = centers->problem->job;
  size_t count = 0;
  rb_tree rivals;
  rb_index_centers(centers, rb_bit_of_color(!color), &rivals);
  for (uint32_t c = 0; c < centers->movable && rb_ok(job); c++) {
    if (centers->colors[c] == color && rb_is_present(rb_center_at(centers, c))) {
      rb_neighbor near[RB_RIVALS];
      size_t found =
          rb_nearest_points(job, &rivals, rb_center_at(centers, c), within2, RB_RIVALS, near);
      for (size_t i = 0; i < found; i++) {
        pairs[count++] = (rb_rival_pair){.center = c, .rival = rivals.rows[near[i].point]};
      }
    }
  }
  rb_tree_free(job, &rivals);
  return count;
}

size_t rb_list_rival_pairs(const rb_centers *centers, double within2, rb_rival_pair *pairs) {
  if (centers->problem->separation.alpha == 0 || !rb_ok(centers->problem->job)) {
    return 0;
  }
  size_t count = list_pairs_of_color(centers, REDBLUE_RED, within2, pairs);
  return count + list_pairs_of_color(centers, REDBLUE_BLUE, within2, pairs + count);
}

static rb_rival_pair *new_pairs(const rb_centers *centers) {
  return rb_alloc(centers->problem->job, centers->movable * RB_RIVALS, sizeof(rb_rival_pair));
}

bool rb_are_legal(const rb_centers *centers) {
  const rb_problem *problem = centers->problem;
  rb_rival_pair *pairs = new_pairs(centers);
  size_t count = rb_list_rival_pairs(centers, problem->separation.least2, pairs);
  rb_free(problem->job, pairs);
  return count == 0 && rb_ok(problem->job);
}

bool rb_keeps_alpha(const rb_problem *problem, const rb_solution *solution) {
  uint64_t mark = rb_mark(problem->job);
  rb_centers centers = rb_centers_of(problem, solution);
  bool keeps = rb_are_legal(&centers);
  rb_free_since(problem->job, mark);
  return keeps;
}

static double gap2_of_pair(const rb_centers *centers, rb_rival_pair pair) {
  return rb_gap2(rb_center_at(centers, pair.center), rb_center_at(centers, pair.rival),
                 centers->problem->travel.space.dims);
}

/* Moves a center straight away from another, to a gap. */
static void push_to(const rb_problem *problem, double *mover, const double *pusher, double gap) {
  double *direction = problem->travel.position;
  rb_direction(problem, pusher, mover, direction);
  rb_advance(&problem->travel.space, pusher, direction, gap, mover);
}

/* The share of a push that the rival takes. */
static double share_of_rival(const rb_centers *centers, rb_rival_pair pair, const double *inertia) {
  if (pair.rival >= centers->movable) {
    return 0;
  }
  double own = inertia ? inertia[pair.center] : 0;
  double both = inertia ? own + inertia[pair.rival] : 0;
  return both > 0 ? own / both : 0.5;
}

/* Pushes apart each pair that is too close, once. Returns whether there was any. */
static bool sweep_pairs(const rb_centers *centers, const rb_rival_pair *pairs, size_t count,
                        const double *inertia, double overshoot) {
  const rb_problem *problem = centers->problem;
  const rb_separation *separation = &problem->separation;
  size_t dims = problem->travel.space.dims;
  bool has_pushed = false;
  for (size_t i = 0; i < count && rb_spend(problem->job, 2 * dims); i++) {
    double gap2 = gap2_of_pair(centers, pairs[i]);
    if (gap2 < separation->least2) {
      double *center = rb_center_at(centers, pairs[i].center);
      double *rival = rb_center_at(centers, pairs[i].rival);
      double gap = sqrt(gap2);
      double goal = separation->aim + overshoot * (separation->aim - gap);
      double share = share_of_rival(centers, pairs[i], inertia);
      if (share > 0) {
        push_to(problem, rival, center, gap + share * (goal - gap));
      }
      push_to(problem, center, rival, goal);
      has_pushed = rb_spend(problem->job, 40 * dims);
    }
  }
  return has_pushed;
}

bool rb_push_apart(const rb_centers *centers, const double *inertia) {
  const rb_problem *problem = centers->problem;
  rb_rival_pair *pairs = new_pairs(centers);
  bool has_moved = true;
  /* An alpha too large to square is kept only by those that are already as far out. */
  int listings = isinf(problem->separation.least2) ? 0 : MOST_LISTINGS;
  for (; listings > 0 && has_moved; listings--) {
    size_t count =
        rb_list_rival_pairs(centers, NEARLY_TOO_CLOSE2 * problem->separation.least2, pairs);
    int sweeps = 0;
    while (sweeps < MOST_SWEEPS &&
           sweep_pairs(centers, pairs, count, inertia, sweeps > 0 ? OVERSHOOT : 0)) {
      sweeps++;
    }
    has_moved = sweeps > 0;
  }
  rb_free(problem->job, pairs);
  return has_moved ? rb_are_legal(centers) : rb_ok(problem->job);
}

/* Makes one of each pair that is too close absent. Of two new centers, chance decides which. */
static void dismiss_one_of_each(const rb_centers *centers, const rb_rival_pair *pairs,
                                size_t count) {
  const rb_problem *problem = centers->problem;
  for (size_t i = 0; i < count; i++) {
    if (gap2_of_pair(centers, pairs[i]) < problem->separation.least2) {
      uint32_t leaver = pairs[i].center;
      if (pairs[i].rival < centers->movable && rb_random_below(&problem->job->random, 2) == 1) {
        leaver = pairs[i].rival;
      }
      rb_center_at(centers, leaver)[0] = INFINITY;
    }
  }
}

bool rb_make_legal(const rb_centers *centers) {
  const rb_problem *problem = centers->problem;
  rb_rival_pair *pairs = new_pairs(centers);
  bool is_legal = rb_push_apart(centers, NULL);
  while (!is_legal && rb_ok(problem->job)) {
    size_t count = rb_list_rival_pairs(centers, problem->separation.least2, pairs);
    dismiss_one_of_each(centers, pairs, count);
    is_legal = count == 0;
  }
  rb_free(problem->job, pairs);
  return rb_ok(problem->job);
}
