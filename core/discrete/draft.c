#include "discrete/draft.h"

#include "base/quantile.h"
#include "discrete/anywhere.h"
#include "geometry/lookup.h"

bool rb_draft_begin(const rb_request *request, const rb_siting *siting, double max_cost,
                    rb_draft *draft) {
  *draft =
      (rb_draft){request, siting, .picks = rb_new_picks(siting), .best = {max_cost, siting->total}};
  if (!request->options->sites && !siting->travel.roads) {
    draft->coords = rb_alloc(siting->job, siting->limits.most + 1,
                             siting->travel.space.coords * sizeof *draft->coords);
  }
  return rb_ok(siting->job);
}

/* The centers at some coordinates, and after them the fixed ones. */
static rb_origins origins_at(const rb_siting *siting, const double *coords, size_t count) {
  const rb_space *space = &siting->travel.space;
  rb_origins origins = {count + siting->fixed.count, NULL, NULL};
  origins.positions = rb_alloc(siting->job, origins.count, space->dims * sizeof *origins.positions);
  for (size_t c = 0; c < origins.count && rb_spend(siting->job, 16 * space->dims); c++) {
    double *position = origins.positions + c * space->dims;
    if (c < count) {
      rb_position_of(space, coords + c * space->coords, position);
    } else {
      rb_copy(position, siting->fixed.positions + (c - count) * space->dims, space->dims);
    }
  }
  origins.count = rb_ok(siting->job) ? origins.count : 0;
  return origins;
}

rb_origins rb_draft_origins(const rb_draft *draft) {
  return rb_is_anywhere(draft) ? origins_at(draft->siting, draft->coords, draft->picks.count)
                               : rb_origins_of(draft->siting, &draft->picks);
}

const double *rb_draft_costs(const rb_draft *draft) {
  const rb_travel *travel = &draft->siting->travel;
  uint64_t mark = rb_mark(travel->job);
  rb_origins origins = rb_draft_origins(draft);
  rb_nearest_origins(travel, &origins, NULL, travel->costs);
  rb_free_since(travel->job, mark);
  return travel->costs;
}

/* Measures a plan, and returns whether it beats the draft. */
static bool measure_offer(rb_draft *draft, const rb_origins *origins, size_t count) {
  const rb_siting *siting = draft->siting;
  const double *costs = siting->travel.costs;
  rb_merit *merit = &draft->offered;
  *merit = draft->best;
  if (!rb_nearest_origins(&siting->travel, origins, NULL, siting->travel.costs)) {
    return false;
  }
  if (!draft->request->is_cover) {
    merit->radius =
        rb_quantile(siting->job, costs, siting->weights, rb_points_in(siting), siting->slack);
    return rb_ok(siting->job) && (merit->radius < draft->best.radius || draft->picks.count == 0);
  }
  merit->missed =
      rb_weight_above(siting->job, costs, siting->weights, rb_points_in(siting), merit->radius);
  bool both_do = merit->missed <= siting->slack && draft->best.missed <= siting->slack;
  bool by_count = both_do ? count != draft->picks.count : merit->missed == draft->best.missed;
  return rb_ok(siting->job) &&
         (by_count ? count < draft->picks.count : merit->missed < draft->best.missed);
}

/* Whether no new center is within alpha of any center of the other color. */
static bool keeps_alpha(const rb_draft *draft, const rb_origins *origins, const rb_picks *picks) {
  const rb_siting *siting = draft->siting;
  rb_job *job = siting->job;
  size_t dims = siting->travel.space.dims;
  uint32_t *others = rb_alloc(job, origins->count, sizeof *others);
  bool kept = others != NULL;
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE && kept && siting->apart2 > 0;
       color++) {
    size_t count = 0;
    for (uint32_t c = 0; c < origins->count; c++) {
      others[count] = c;
      count += color != (c < picks->count ? rb_color_in_plan(draft->request, picks, c)
                                          : siting->fixed_colors[c - picks->count]);
    }
    rb_tree tree;
    kept = rb_tree_of_positions(job, dims, origins->positions, others, count, &tree);
    for (size_t c = 0; c < picks->count && kept; c++) {
      rb_neighbor near;
      kept =
          rb_color_in_plan(draft->request, picks, c) != color ||
          !rb_nearest_points(job, &tree, origins->positions + c * dims, siting->apart2, 1, &near);
    }
  }
  return kept && rb_ok(job);
}

static bool offer_coords(rb_draft *draft, const double *coords, const rb_picks *picks) {
  rb_origins origins = origins_at(draft->siting, coords, picks->count);
  if (!measure_offer(draft, &origins, picks->count) || !keeps_alpha(draft, &origins, picks)) {
    return false;
  }
  rb_copy(draft->coords, coords, picks->count * draft->siting->travel.space.coords);
  draft->picks.count = picks->count;
  for (uint32_t i = 0; i < picks->count; i++) {
    draft->picks.items[i] = (rb_pick){i, picks->items[i].color};
  }
  draft->best = draft->offered;
  return true;
}

/* A squared gap on the globe that only rounding explains: a few units in the last place. */
#define SAME_POSITION 1e-31

/* A trip through a position can change the last digit of degrees, so a center on a point takes that
 * point's own. */
static void coords_of_center(const rb_request *request, const double *position, double *coords) {
  const rb_travel *travel = &request->whole->travel;
  const rb_locations *points = &travel->ends[RB_POINTS];
  rb_neighbor near;
  if (rb_on_globe(&travel->space) &&
      rb_nearest_points(request->job, &points->tree, position, SAME_POSITION, 1, &near)) {
    rb_coords_at(&request->problem->points, points->ids[near.point], coords);
  } else {
    rb_coords_of(&travel->space, position, coords);
  }
}

bool rb_offer_positions(rb_draft *draft, const double *positions, const rb_picks *picks) {
  const rb_request *request = draft->request;
  rb_job *job = request->job;
  const rb_space *space = &draft->siting->travel.space;
  uint64_t mark = rb_mark(job);
  rb_free_plan plan = rb_new_free_plan(draft->siting);
  for (size_t i = 0; i < picks->count && rb_spend(job, 16 * space->dims); i++) {
    coords_of_center(request, positions + i * space->dims, plan.coords + i * space->coords);
    plan.picks.items[plan.picks.count++] = picks->items[i];
  }
  draft->offered = (rb_merit){INFINITY, INFINITY};
  bool taken = rb_ok(job) &&
               (request->is_cover || rb_seat_color_anywhere(request, draft->siting, &plan)) &&
               offer_coords(draft, plan.coords, &plan.picks);
  rb_free_since(job, mark);
  return taken;
}

bool rb_offer_picks(rb_draft *draft, const rb_siting *smaller, const rb_picks *picks) {
  rb_job *job = smaller->job;
  uint64_t mark = rb_mark(job);
  rb_origins origins = rb_origins_of(smaller, picks);
  bool taken =
      rb_ok(job) && (rb_is_anywhere(draft) ? rb_offer_positions(draft, origins.positions, picks)
                                           : measure_offer(draft, &origins, picks->count));
  if (taken && !rb_is_anywhere(draft)) {
    draft->best = draft->offered;
    rb_picks_out_of(draft->siting, smaller, picks, &draft->picks);
  }
  rb_free_since(job, mark);
  return taken;
}

double rb_offer_full_service(rb_draft *draft, const uint32_t *chosen, size_t count, size_t centers,
                             int effort) {
  const rb_siting *siting = draft->siting;
  uint64_t mark = rb_mark(siting->job);
  rb_free_plan plan = rb_plan_anywhere(draft->request, siting, chosen, count, centers, effort);
  draft->planned_bound = plan.lower_bound;
  if (plan.radius < INFINITY) {
    offer_coords(draft, plan.coords, &plan.picks);
  }
  rb_free_since(siting->job, mark);
  return plan.radius < INFINITY ? rb_cost_of_distance(&siting->travel, plan.radius) : INFINITY;
}

/* Changes how many centers serve each point of one center, and returns the weight that it alone
 * served before. */
static double change_depths(const rb_siting *centers, uint32_t site, double limit, uint32_t *depths,
                            uint32_t change) {
  const rb_travel *travel = &centers->travel;
  size_t count = rb_near(travel, RB_SITES, site, RB_POINTS, limit);
  double alone = 0;
  for (size_t i = 0; i < count && rb_spend(centers->job, 2); i++) {
    alone += depths[travel->found[i]] == 1 ? rb_weight_of(centers, travel->found[i]) : 0;
    depths[travel->found[i]] += change;
  }
  return alone;
}

/* The draft's problem with a site for each of its centers, whose id is the center's index. */
static bool siting_of_centers(const rb_draft *draft, rb_siting *centers) {
  rb_job *job = draft->siting->job;
  rb_origins origins = rb_draft_origins(draft);
  const rb_travel *travel = &draft->siting->travel;
  *centers = *draft->siting;
  rb_locations *sites = &centers->travel.ends[RB_SITES];
  return rb_ok(job) &&
         (travel->roads ? rb_locations_begin(job, NULL, draft->picks.count, NULL, origins.nodes,
                                             travel->roads->node_count, sites)
                        : rb_locations_at(job, travel->space.dims, origins.positions,
                                          draft->picks.count, sites));
}

void rb_drop_needless_centers(rb_draft *draft) {
  rb_job *job = draft->siting->job;
  uint64_t mark = rb_mark(job);
  size_t count = draft->picks.count;
  double limit = draft->best.radius;
  uint32_t *depths = rb_alloc_zeros(job, rb_points_in(draft->siting), sizeof *depths);
  rb_ranked *order = rb_alloc(job, count, sizeof *order);
  bool *is_dropped = rb_alloc_zeros(job, count, sizeof *is_dropped);
  rb_siting centers;
  if (!siting_of_centers(draft, &centers)) {
    return;
  }
  for (uint32_t site = 0; site < count; site++) {
    change_depths(&centers, site, limit, depths, 1);
  }
  for (uint32_t site = 0; site < count; site++) {
    order[site] = (rb_ranked){change_depths(&centers, site, limit, depths, 0), site};
  }
  rb_sort_ranked(job, order, count);
  /* Losses only grow as centers go, so one pass is enough. */
  for (size_t rank = 0; rank < count; rank++) {
    double room = rb_max(draft->siting->slack - draft->best.missed, 0);
    double loss = order[rank].key <= room
                      ? change_depths(&centers, order[rank].index, limit, depths, 0)
                      : INFINITY;
    if (loss <= room) {
      change_depths(&centers, order[rank].index, limit, depths, (uint32_t)-1);
      draft->best.missed += loss;
      is_dropped[centers.travel.ends[RB_SITES].ids[order[rank].index]] = true;
    }
  }
  size_t width = rb_is_anywhere(draft) ? draft->siting->travel.space.coords : 0;
  draft->picks.count = 0;
  for (size_t i = 0; i < count; i++) {
    size_t kept = draft->picks.count;
    draft->picks.items[kept] = draft->picks.items[i];
    if (width > 0) {
      draft->picks.items[kept].site = (uint32_t)kept;
      rb_copy(draft->coords + kept * width, draft->coords + i * width, width);
    }
    draft->picks.count += !is_dropped[i];
  }
  rb_free_since(job, mark);
}
