#include "discrete/traversal.h"

#include "geometry/lookup.h"

#include <float.h>

enum {
  POINTS_PER_BLOCK = 512,
  /* A point that no site can help is given up. The first few go singly, which settles a small input
   * exactly. Later ones take their surroundings along. */
  LONE_FAILURES = 256,
  WORK_ON_FAILURES = 50000000
};

/* The colors that each site may still take, as picks are added. */
typedef struct open_colors {
  const rb_siting *siting;
  uint8_t *of_site;
  size_t picked[2];
} open_colors;

static void close_colors_around(open_colors *open, rb_pick pick) {
  const rb_limits *limits = &open->siting->limits;
  rb_list near = limits->conflicts ? rb_conflicts_of(limits->conflicts, pick.site) : (rb_list){0};
  for (size_t i = 0; i < near.count; i++) {
    open->of_site[near.items[i]] &= (uint8_t)(1U << pick.color);
  }
  open->of_site[pick.site] = 0;
  open->picked[pick.color]++;
}

static bool open_colors_begin(const rb_siting *siting, const rb_picks *picks, open_colors *open) {
  *open = (open_colors){siting, rb_alloc(siting->job, rb_sites_in(siting), 1), {0, 0}};
  for (size_t site = 0; site < rb_sites_in(siting) && rb_spend(siting->job, 1); site++) {
    open->of_site[site] = siting->limits.conflicts ? siting->limits.colors[site] : RB_RED_BIT;
  }
  for (size_t i = 0; i < picks->count && rb_ok(siting->job); i++) {
    close_colors_around(open, picks->items[i]);
  }
  return rb_ok(siting->job);
}

/* The costs of the points, with the largest of each block of them. */
typedef struct farthest_first {
  const rb_siting *siting;
  double *costs;
  uint8_t *colors; /* of the pick that serves each point */
  double *block_costs;
  bool *is_stale; /* per block */
  size_t block_count;
} farthest_first;

static uint32_t farthest_in_block(const farthest_first *state, size_t block) {
  size_t first = block * POINTS_PER_BLOCK;
  size_t end = rb_min_size(first + POINTS_PER_BLOCK, rb_points_in(state->siting));
  double most = 0;
  size_t farthest = first;
  for (size_t point = first; point < end; point++) {
    if (state->costs[point] > most) {
      most = state->costs[point];
      farthest = point;
    }
  }
  rb_spend(state->siting->job, end - first);
  return (uint32_t)farthest;
}

/* A stale block's cost is too high if anything, so it is brought up to date only if it would win.
 */
static uint32_t farthest_of_all(const farthest_first *state) {
  size_t best = 0;
  for (size_t block = 0; block < state->block_count && rb_spend(state->siting->job, 1); block++) {
    if (state->is_stale[block] &&
        (block == 0 || state->block_costs[block] > state->block_costs[best])) {
      state->block_costs[block] = state->costs[farthest_in_block(state, block)];
      state->is_stale[block] = false;
    }
    best = state->block_costs[block] > state->block_costs[best] ? block : best;
  }
  return farthest_in_block(state, best);
}

/* Lowers the costs of the points that rb_near has found: to theirs, or to 0 if it gives them up. */
static void lower_found(const farthest_first *state, size_t count, bool give_up, uint32_t color) {
  const rb_travel *travel = &state->siting->travel;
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

static bool farthest_first_begin(const rb_siting *siting, const rb_picks *picks,
                                 farthest_first *state) {
  rb_job *job = siting->job;
  size_t count = rb_points_in(siting);
  *state = (farthest_first){siting, .block_count = (count - 1) / POINTS_PER_BLOCK + 1};
  state->costs = rb_alloc(job, count, sizeof *state->costs);
  state->colors = rb_alloc_zeros(job, count, sizeof *state->colors);
  state->block_costs = rb_alloc(job, state->block_count, sizeof *state->block_costs);
  state->is_stale = rb_alloc(job, state->block_count, sizeof *state->is_stale);
  for (size_t block = 0; block < state->block_count && rb_spend(job, 1); block++) {
    state->block_costs[block] = INFINITY;
    state->is_stale[block] = true;
  }
  rb_origins origins = rb_origins_of(siting, picks);
  return rb_nearest_origins(&siting->travel, &origins, NULL, state->costs);
}

/* The nearest site that is open and helps a point. Keeping to the color that serves the point now
 * keeps each color's territory in one piece. Raises *bound. */
static rb_pick nearest_open_site(const farthest_first *state, const open_colors *open,
                                 uint32_t point, double *bound) {
  const rb_siting *siting = state->siting;
  const rb_travel *travel = &siting->travel;
  unsigned with_room = (open->picked[0] < siting->limits.quota[0]) |
                       (unsigned)(open->picked[1] < siting->limits.quota[1]) << 1;
  double least = state->costs[point];
  double least_of_all = least;
  rb_pick pick = {RB_NONE, state->colors[point]};
  size_t count = rb_near(travel, RB_POINTS, point, RB_SITES, nextafter(least, 0));
  for (size_t i = 0; i < count && rb_spend(siting->job, 2); i++) {
    least_of_all = rb_min(least_of_all, travel->costs[i] * (1 - rb_travel_blur(travel)));
    if (travel->costs[i] < least && open->of_site[travel->found[i]] & with_room) {
      least = travel->costs[i];
      pick.site = travel->found[i];
    }
  }
  *bound = rb_max(*bound, least_of_all);
  if (pick.site != RB_NONE && !((open->of_site[pick.site] & with_room) >> pick.color & 1)) {
    pick.color = !pick.color;
  }
  return pick;
}

double rb_add_farthest_first(const rb_siting *siting, double enough, rb_picks *picks) {
  rb_job *job = siting->job;
  const rb_travel *travel = &siting->travel;
  uint64_t mark = rb_mark(job);
  double bound = 0;
  open_colors open;
  farthest_first state;
  if (picks->count == siting->limits.most || rb_points_in(siting) == 0 ||
      !open_colors_begin(siting, picks, &open) || !farthest_first_begin(siting, picks, &state)) {
    return 0;
  }
  uint64_t wasted = 0;
  for (size_t failures = 0; picks->count < siting->limits.most && wasted < WORK_ON_FAILURES;) {
    uint64_t start = job->work;
    uint32_t point = farthest_of_all(&state);
    double cost = rb_min(state.costs[point], DBL_MAX);
    if (cost <= enough || !rb_ok(job)) {
      break;
    }
    rb_pick pick = nearest_open_site(&state, &open, point, &bound);
    if (pick.site != RB_NONE) {
      picks->items[picks->count++] = pick;
      close_colors_around(&open, pick);
      lower_found(&state, rb_near(travel, RB_SITES, pick.site, RB_POINTS, cost), false, pick.color);
    } else {
      double around = failures++ < LONE_FAILURES ? 0 : rb_cost_times(travel, cost, 0.5);
      lower_found(&state, rb_near(travel, RB_POINTS, point, RB_POINTS, around), true, 0);
      wasted += job->work - start;
    }
  }
  rb_free_since(job, mark);
  return bound;
}

bool rb_seat_colors(const rb_siting *siting, rb_picks *picks) {
  open_colors open;
  if (!siting->limits.both_colors) {
    return true;
  }
  open_colors_begin(siting, picks, &open);
  for (uint32_t color = 0; color < 2; color++) {
    for (uint32_t site = 0;
         site < rb_sites_in(siting) && open.picked[color] == 0 && rb_spend(siting->job, 1);
         site++) {
      if (open.of_site[site] >> color & 1) {
        picks->items[picks->count++] = (rb_pick){site, color};
        close_colors_around(&open, (rb_pick){site, color});
      }
    }
  }
  rb_free(siting->job, open.of_site);
  return open.picked[0] > 0 && open.picked[1] > 0 && rb_ok(siting->job);
}

bool rb_snap_to_sites(const rb_siting *siting, const double *coords, const rb_picks *colors,
                      rb_picks *picks, double *mean_move) {
  enum { TRIED_SITES = 32 };
  const rb_travel *travel = &siting->travel;
  open_colors open;
  picks->count = 0;
  *mean_move = 0;
  open_colors_begin(siting, picks, &open);
  for (size_t c = 0; c < colors->count && rb_ok(siting->job); c++) {
    rb_neighbor near[TRIED_SITES];
    rb_position_of(&travel->space, coords + c * travel->space.coords, travel->position);
    size_t count = rb_nearest_points(siting->job, &travel->ends[RB_SITES].tree, travel->position,
                                     INFINITY, TRIED_SITES, near);
    for (size_t i = 0; i < count; i++) {
      rb_pick pick = {near[i].point, colors->items[c].color};
      if (open.of_site[pick.site] >> pick.color & 1) {
        picks->items[picks->count++] = pick;
        close_colors_around(&open, pick);
        *mean_move += sqrt(near[i].gap2) / (double)colors->count;
        break;
      }
    }
  }
  rb_free(siting->job, open.of_site);
  bool is_plan = rb_ok(siting->job) && rb_seat_colors(siting, picks);
  rb_add_farthest_first(siting, 0, picks);
  return is_plan && picks->count > 0;
}

/* A site of a color that keeps alpha from a position, in one node of the tree; else RB_NONE. */
static uint32_t site_apart_from(const rb_siting *siting, const double *position, uint32_t color,
                                size_t node) {
  const rb_tree *tree = &siting->travel.ends[RB_SITES].tree;
  const rb_node *run = &tree->nodes[node];
  size_t dims = tree->space.dims;
  if (!rb_spend(siting->job, 4 * dims) ||
      rb_tree_most_gap2(tree, node, position) < siting->apart2) {
    return RB_NONE;
  }
  if (run->children) {
    uint32_t site = site_apart_from(siting, position, color, run->children);
    return site != RB_NONE ? site : site_apart_from(siting, position, color, run->children + 1);
  }
  rb_tree_leaf_gaps(tree, run, position, siting->travel.costs);
  rb_spend(siting->job, run->count * dims);
  for (uint32_t i = 0; i < run->count; i++) {
    if (siting->travel.costs[i] >= siting->apart2 &&
        siting->limits.colors[run->first + i] >> color & 1) {
      return run->first + i;
    }
  }
  return RB_NONE;
}

/* Makes the fewest picks that are a plan. It tries every site, so a failure is a proof. */
static bool seat_first_picks(const rb_siting *siting, rb_picks *picks) {
  static const char *const names[] = {"red", "blue"};
  rb_job *job = siting->job;
  unsigned allowed = 0;
  for (size_t site = 0; site < rb_sites_in(siting) && rb_spend(job, 1); site++) {
    allowed |= siting->limits.colors[site];
  }
  for (size_t color = 0; color < 2; color++) {
    if ((siting->colors & ~allowed) >> color & 1) {
      return rb_fail(
          job, REDBLUE_IMPOSSIBLE,
          "no plan is possible: no site for a %s center is alpha from every fixed %s one",
          names[color], names[!color]);
    }
  }
  if (!siting->limits.both_colors) {
    picks->items[0] = (rb_pick){0, REDBLUE_RED};
    picks->count = 1;
    return rb_ok(job);
  }
  double *position = siting->travel.position;
  for (uint32_t red = 0; red < rb_sites_in(siting) && rb_ok(job); red++) {
    rb_tree_position(&siting->travel.ends[RB_SITES].tree, red, position);
    uint32_t blue = siting->limits.colors[red] & RB_RED_BIT
                        ? site_apart_from(siting, position, REDBLUE_BLUE, 0)
                        : RB_NONE;
    if (blue != RB_NONE) {
      picks->items[0] = (rb_pick){red, REDBLUE_RED};
      picks->items[1] = (rb_pick){blue, REDBLUE_BLUE};
      picks->count = 2;
      return true;
    }
  }
  return rb_fail(job, REDBLUE_IMPOSSIBLE, "no plan is possible: no two sites%s are alpha apart",
                 siting->fixed.count > 0 ? " that keep alpha from the fixed centers" : "");
}

bool rb_construct_on_sites(const rb_siting *siting, rb_picks *picks, double *bound) {
  *bound = rb_add_farthest_first(siting, 0, picks);
  /* Greed may have left no room for one color. Then that is reserved first. */
  if (picks->count == 0 || !rb_seat_colors(siting, picks)) {
    if (!seat_first_picks(siting, picks)) {
      return false;
    }
    *bound = rb_max(*bound, rb_add_farthest_first(siting, 0, picks));
  }
  return rb_ok(siting->job);
}
