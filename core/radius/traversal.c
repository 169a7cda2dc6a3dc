#include "radius/traversal.h"

#include "geometry/lookup.h"

#include <float.h>

enum {
  /* Finding the farthest point looks at each block, and then at each point of a few. */
  POINTS_PER_BLOCK = 512,
  /* A point that no site can help is given up. The first few go singly, which settles a small input
   * exactly. Later ones take their surroundings along, until the work for that runs out. */
  LONE_FAILURES = 256,
  WORK_ON_FAILURES = 50000000,
  /* A center that is moved onto a site tries so many of the nearest. They are on the stack. */
  NEAREST_TRIED = 32
};

/* Those surroundings, as a share of the point's distance. Wider ones end the failures sooner, and
 * give up more points that a site could have helped. */
#define GIVEN_UP_AROUND 0.5

static bool has_color_bit(unsigned colors, uint32_t color) {
  return (colors & (1U << color)) != 0;
}

/* ---- The traversal -------------------------------------------------------------------------- */

/* The costs of the points, with the largest of each block of them. */
typedef struct farthest_first {
  const rb_problem *problem;
  double *costs;
  uint8_t *colors; /* of the pick that serves each point */
  double *block_costs;
  bool *is_stale; /* per block */
  size_t block_count;
} farthest_first;

static uint32_t farthest_in_block(const farthest_first *state, size_t block) {
  size_t first = block * POINTS_PER_BLOCK;
  size_t end = rb_min_size(first + POINTS_PER_BLOCK, rb_points_in(state->problem));
  double most = 0;
  size_t farthest = first;
  for (size_t point = first; point < end; point++) {
    if (state->costs[point] > most) {
      most = state->costs[point];
      farthest = point;
    }
  }
  rb_spend(state->problem->job, end - first);
  return (uint32_t)farthest;
}

/* The point with the highest cost. A stale block's cost is too high if anything, so it is brought
 * up to date only if it would win. */
static uint32_t farthest_of_all(const farthest_first *state) {
  size_t best = 0;
  for (size_t block = 0; block < state->block_count && rb_spend(state->problem->job, 1); block++) {
    if (state->is_stale[block] &&
        (block == 0 || state->block_costs[block] > state->block_costs[best])) {
      state->block_costs[block] = state->costs[farthest_in_block(state, block)];
      state->is_stale[block] = false;
    }
    if (state->block_costs[block] > state->block_costs[best]) {
      best = block;
    }
  }
  return farthest_in_block(state, best);
}

/* Lowers the costs of the points that rb_near has found: to theirs, or to 0 if it gives them up. */
static void lower_found(const farthest_first *state, size_t count, bool give_up, uint32_t color) {
  const rb_travel *travel = &state->problem->travel;
  for (size_t i = 0, end; (end = rb_batch_end(travel->job, i, count)) > i;) {
    for (; i < end; i++) {
      uint32_t point = travel->found[i];
      double cost = give_up ? 0 : travel->costs[i];
      if (cost < state->costs[point]) {
        state->costs[point] = cost;
        state->colors[point] = (uint8_t)color;
        state->is_stale[point / POINTS_PER_BLOCK] = true;
      }
    }
  }
}

static bool farthest_first_begin(const rb_problem *problem, const rb_picks *picks,
                                 farthest_first *state) {
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  *state = (farthest_first){.problem = problem, .block_count = (count - 1) / POINTS_PER_BLOCK + 1};
  state->costs = rb_alloc(job, count, sizeof *state->costs);
  state->colors = rb_alloc_zeros(job, count, sizeof *state->colors);
  state->block_costs = rb_alloc(job, state->block_count, sizeof *state->block_costs);
  state->is_stale = rb_alloc(job, state->block_count, sizeof *state->is_stale);
  for (size_t block = 0; block < state->block_count && rb_spend(job, 1); block++) {
    state->block_costs[block] = INFINITY;
    state->is_stale[block] = true;
  }
  rb_costs_of(problem, &(rb_solution){.picks = *picks}, state->costs);
  return rb_ok(job);
}

static unsigned colors_with_room(const rb_open_sites *open) {
  unsigned colors = 0;
  for (size_t color = 0; color < 2; color++) {
    if (open->picked[color] < open->problem->limits.quota[color]) {
      colors |= 1U << color;
    }
  }
  return colors;
}

/* The nearest site that is open and helps a point, or RB_NONE. Keeping to the color that serves the
 * point now keeps each color's territory in one piece. Raises *bound to the least cost that the
 * point has with any site, open or not. */
static rb_pick nearest_open_site(const farthest_first *state, const rb_open_sites *open,
                                 uint32_t point, double *bound) {
  const rb_problem *problem = state->problem;
  const rb_travel *travel = &problem->travel;
  unsigned with_room = colors_with_room(open);
  double least = state->costs[point];
  double least_of_all = least;
  rb_pick pick = {.site = RB_NONE, .color = state->colors[point]};
  size_t count = rb_near(travel, RB_POINTS, point, RB_SITES, nextafter(least, 0));
  for (size_t i = 0; i < count && rb_spend(problem->job, 2); i++) {
    least_of_all = rb_min(least_of_all, travel->costs[i] * (1 - rb_travel_blur(travel)));
    if (travel->costs[i] < least && open->colors[travel->found[i]] & with_room) {
      least = travel->costs[i];
      pick.site = travel->found[i];
    }
  }
  *bound = rb_max(*bound, least_of_all);
  if (pick.site != RB_NONE && !has_color_bit(open->colors[pick.site] & with_room, pick.color)) {
    pick.color = !pick.color;
  }
  return pick;
}

double rb_add_farthest_first(const rb_problem *problem, rb_picks *picks) {
  rb_job *job = problem->job;
  const rb_travel *travel = &problem->travel;
  uint64_t mark = rb_mark(job);
  double bound = 0;
  rb_open_sites open;
  farthest_first state;
  if (picks->count == problem->limits.most || rb_points_in(problem) == 0 ||
      !rb_open_sites_begin(problem, picks, &open) ||
      !farthest_first_begin(problem, picks, &state)) {
    return 0;
  }
  uint64_t wasted = 0;
  for (size_t failures = 0; picks->count < problem->limits.most && wasted < WORK_ON_FAILURES;) {
    uint64_t start = rb_work_done(job);
    uint32_t point = farthest_of_all(&state);
    double cost = rb_min(state.costs[point], DBL_MAX);
    if (cost == 0 || !rb_ok(job)) {
      break;
    }
    rb_pick pick = nearest_open_site(&state, &open, point, &bound);
    if (pick.site != RB_NONE) {
      rb_take_site(&open, pick, picks);
      lower_found(&state, rb_near(travel, RB_SITES, pick.site, RB_POINTS, cost), false, pick.color);
    } else {
      double around = failures < LONE_FAILURES ? 0 : rb_cost_times(travel, cost, GIVEN_UP_AROUND);
      failures++;
      lower_found(&state, rb_near(travel, RB_POINTS, point, RB_POINTS, around), true, 0);
      wasted += rb_work_done(job) - start;
    }
  }
  rb_free_since(job, mark);
  return bound;
}

void rb_use_spare_centers(rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  rb_picks picks = rb_new_picks(problem);
  if (incumbent->best.picks.count < problem->limits.most && rb_ok(problem->job)) {
    rb_copy_picks(&picks, &incumbent->best.picks);
    rb_add_farthest_first(problem, &picks);
    rb_offer_picks(incumbent, problem, &picks, NULL);
  }
  rb_free(problem->job, picks.items);
}

double rb_move_to_sites(const rb_problem *problem, const rb_solution *solution, rb_picks *picks) {
  const rb_travel *travel = &problem->travel;
  const rb_picks *centers = &solution->picks;
  double moved = 0;
  rb_open_sites open;
  picks->count = 0;
  rb_open_sites_begin(problem, picks, &open);
  for (size_t c = 0; c < centers->count && rb_ok(problem->job); c++) {
    rb_neighbor near[NEAREST_TRIED];
    rb_position_of(&travel->space, solution->coords + c * travel->space.coords, travel->position);
    size_t count = rb_nearest_points(problem->job, &travel->ends[RB_SITES].tree, travel->position,
                                     INFINITY, NEAREST_TRIED, near);
    for (size_t i = 0; i < count; i++) {
      rb_pick pick = {.site = near[i].point, .color = centers->items[c].color};
      if (has_color_bit(open.colors[pick.site], pick.color)) {
        rb_take_site(&open, pick, picks);
        moved += sqrt(near[i].gap2) / (double)centers->count;
        break;
      }
    }
  }
  rb_free(problem->job, open.colors);
  rb_add_farthest_first(problem, picks);
  return moved;
}

/* ---- A first legal pair --------------------------------------------------------------------- */

/* A site of a color that keeps alpha from a position, in one node of the tree; else RB_NONE. */
static uint32_t site_apart_from(const rb_problem *problem, const double *position, uint32_t color,
                                size_t node) {
  const rb_tree *tree = &problem->travel.ends[RB_SITES].tree;
  const rb_node *run = &tree->nodes[node];
  size_t dims = tree->space.dims;
  if (!rb_spend(problem->job, 4 * dims) ||
      rb_tree_most_gap2(tree, node, position) < problem->separation.least2) {
    return RB_NONE;
  }
  if (run->children) {
    uint32_t site = site_apart_from(problem, position, color, run->children);
    if (site == RB_NONE) {
      site = site_apart_from(problem, position, color, run->children + 1);
    }
    return site;
  }
  rb_tree_leaf_gaps(tree, run, position, problem->travel.costs);
  rb_spend(problem->job, run->count * dims);
  for (uint32_t i = 0; i < run->count; i++) {
    if (problem->travel.costs[i] >= problem->separation.least2 &&
        has_color_bit(problem->limits.colors[run->first + i], color)) {
      return run->first + i;
    }
  }
  return RB_NONE;
}

bool rb_seat_first_picks(const rb_problem *problem, rb_picks *picks) {
  static const char *const names[] = {"red", "blue"};
  rb_job *job = problem->job;
  unsigned allowed = 0;
  for (size_t site = 0; site < rb_sites_in(problem) && rb_spend(job, 1); site++) {
    allowed |= problem->limits.colors[site];
  }
  for (uint32_t color = 0; color < 2; color++) {
    if (has_color_bit(rb_colors_wanted(problem), color) && !has_color_bit(allowed, color)) {
      return rb_fail(
          job, REDBLUE_IMPOSSIBLE,
          "no plan is possible: no site for a %s center is alpha from every fixed %s one",
          names[color], names[!color]);
    }
  }
  if (!problem->limits.needs_each_color) {
    picks->items[0] = (rb_pick){.site = 0, .color = REDBLUE_RED};
    picks->count = 1;
    return rb_ok(job);
  }
  double *position = problem->travel.position;
  for (uint32_t red = 0; red < rb_sites_in(problem) && rb_ok(job); red++) {
    if (!has_color_bit(problem->limits.colors[red], REDBLUE_RED)) {
      continue;
    }
    rb_rival_position(problem, red, position);
    uint32_t blue = site_apart_from(problem, position, REDBLUE_BLUE, 0);
    if (blue != RB_NONE) {
      picks->items[0] = (rb_pick){.site = red, .color = REDBLUE_RED};
      picks->items[1] = (rb_pick){.site = blue, .color = REDBLUE_BLUE};
      picks->count = 2;
      return true;
    }
  }
  return rb_fail(job, REDBLUE_IMPOSSIBLE, "no plan is possible: no two sites%s are alpha apart",
                 problem->fixed.count > 0 ? " that keep alpha from the fixed centers" : "");
}
