#include "discrete/model.h"

#include "discrete/effort.h"
#include "discrete/net.h"
#include "discrete/rows.h"
#include "geometry/places.h"

#include <float.h>

enum {
  MOST_COARSENINGS = 12,
  /* A model has about as many pairs as its work can do justice to, and they fit in 100 MB. */
  SEARCH_WORK_PER_ENTRY = 300,
  BOUND_WORK_PER_ENTRY = 200,
  FEWEST_ENTRIES = 150000,
  MOST_ENTRIES = 3000000,
  MOST_CELLS = 200000,
  MOST_MODEL_SITES = 200000,
  FEW_LOCATIONS = 500, /* are never merged or thinned */
  SITES_AROUND_PICK = 30
};

/* A net that keeps more than this share of the locations is not worth its spread. */
#define USEFUL_THINNING 0.7

/* Places are never asked to stand in below this share of the radius. */
#define LEAST_PLACE_SHARE 0.5

/* How many times too large a problem is. A table of costs has been read whole, so it always fits.
 */
static double excess_of(const rb_siting *siting, double radius, double most_entries,
                        double most_work) {
  const rb_roads *roads = siting->travel.roads;
  if (roads && !roads->chains) {
    return 0;
  }
  rb_rows_size size = rb_estimate_rows(siting, radius);
  return rb_max(size.entries / most_entries, size.work / most_work);
}

/* `shrink` is the share of the usual count of members that a net may have. */
static bool thins_usefully(const rb_siting *siting, rb_end end, double spacing, double shrink,
                           rb_net *net) {
  size_t count = siting->travel.ends[end].count;
  size_t most = FEW_LOCATIONS + (size_t)(shrink * rb_min((double)count, MOST_CELLS));
  uint64_t work = 50000000 + 100 * (uint64_t)count;
  return count > FEW_LOCATIONS && rb_make_net(siting, end, spacing, most, work, net) &&
         (double)net->count < USEFUL_THINNING * (double)count;
}

static void thin_sites(const rb_draft *draft, double spacing, double shrink, rb_model *model) {
  rb_net net;
  if (thins_usefully(model->siting, RB_SITES, spacing, shrink, &net)) {
    model->siting = rb_focus_sites(model->siting, &net, &draft->picks, 0, 0, NULL);
    model->spread = rb_cost_plus(&draft->siting->travel, net.spread, model->spread);
    model->has_all_sites = false;
  }
}

/* Candidate places, or where those cannot be had, none. */
static rb_places places_for(const rb_draft *draft, rb_model_use use, double share,
                            rb_model *model) {
  const rb_travel *travel = &model->siting->travel;
  double radius = draft->score.radius;
  double least =
      draft->request->is_cover
          ? radius
          : rb_cost_times(travel, radius, rb_clamp(0.8 - 2 * share, 0.1, LEAST_PLACE_SHARE));
  double spread = isinf(model->spread) ? 0 : model->spread;
  rb_places_wanted wanted = {sqrt(least) * (1 - 1e-9), sqrt(rb_cost_plus(travel, radius, spread)),
                             share * sqrt(radius), use == RB_TO_SEARCH && model->siting->apart2 > 0,
                             MOST_MODEL_SITES};
  rb_places places = {0};
  model->doubles =
      travel->space.dims > RB_MOST_PLACE_DIMS ||
      !rb_find_places(travel->job, &travel->space, &travel->ends[RB_POINTS].tree, wanted, &places);
  if (!model->doubles) {
    model->least = least;
    model->spread = rb_cost_plus(travel, rb_square(places.spread), model->spread);
  }
  places.count = model->doubles ? 0 : places.count;
  return places;
}

/* Gives the model the draft's centers, candidate places, and if those are lacking or the points are
 * few, the points themselves. */
static void add_places(const rb_draft *draft, rb_model_use use, double share, rb_model *model) {
  rb_siting bare = *model->siting;
  rb_job *job = bare.job;
  const rb_locations *points = &bare.travel.ends[RB_POINTS];
  size_t dims = bare.travel.space.dims;
  rb_places places = places_for(draft, use, share, model);
  size_t first_place = draft->picks.count;
  size_t first_point = first_place + places.count;
  size_t count =
      first_point + (model->doubles || points->count <= FEW_LOCATIONS ? points->count : 0);
  rb_origins centers = rb_draft_origins(draft);
  double *positions = rb_alloc(job, count, dims * sizeof *positions);
  for (size_t i = 0; i < count && rb_spend(job, dims); i++) {
    if (i >= first_point) {
      rb_tree_position(&points->tree, i - first_point, positions + i * dims);
    } else {
      rb_copy(positions + i * dims,
              i < first_place ? centers.positions + i * dims
                              : places.positions + (i - first_place) * dims,
              dims);
    }
  }
  if (use ==
      RB_TO_BOUND) { /* a place may be forbidden where the center that it stands for is not */
    bare.apart2 = 0;
    bare.limits = rb_without_colors(bare.limits);
  }
  rb_locations sites;
  model->siting =
      rb_locations_at(job, dims, positions, count, &sites) ? rb_with_sites(&bare, sites) : NULL;
  model->has_all_sites = false;
}

static bool coarsen(const rb_draft *draft, rb_model_use use, double share, double shrink,
                    rb_model *model) {
  const rb_siting *siting = draft->siting;
  double spacing =
      rb_cost_times(&siting->travel, rb_min(draft->score.radius, DBL_MAX), rb_min(share, 1));
  *model = (rb_model){siting, model->picks, .has_all_sites = true};
  rb_net cells;
  if (thins_usefully(siting, RB_POINTS, spacing, shrink, &cells)) {
    model->siting = rb_among_points(siting, cells.members, cells.count, cells.weights);
    model->spread = cells.spread;
  }
  if (!rb_ok(siting->job)) {
    return false;
  }
  if (rb_is_anywhere(draft)) {
    add_places(draft, use, share, model);
  } else if (use == RB_TO_REFINE) {
    double within = rb_cost_times(&siting->travel, rb_min(draft->score.radius, DBL_MAX),
                                  rb_min(1.5 * draft->coarseness, 1));
    model->siting =
        rb_focus_sites(model->siting, NULL, &draft->picks, within, SITES_AROUND_PICK, NULL);
    model->has_all_sites = false;
  } else {
    thin_sites(draft, spacing, shrink, model);
  }
  return rb_ok(siting->job);
}

static double first_share(const rb_draft *draft, rb_model_use use, double entries) {
  if (use == RB_TO_REFINE) {
    return draft->coarseness / 3;
  }
  /* Few points leave room for fine places. A search gains little by them, since it slides after. */
  double share = 0.12 * rb_min(1, sqrt((double)rb_points_in(draft->siting) / 1e4));
  return rb_max(rb_max(share, use == RB_TO_BOUND ? 0.02 : 0.08),
                draft->coarseness * sqrt(sqrt(draft->entries / entries)));
}

bool rb_is_own_model(const rb_draft *draft) {
  return !rb_is_anywhere(draft) && excess_of(draft->siting, draft->score.radius, MOST_ENTRIES,
                                             (double)rb_base_work(draft->siting, true) / 3) <= 1;
}

bool rb_model_of(rb_draft *draft, rb_model_use use, uint64_t work, rb_model *model) {
  const rb_siting *siting = draft->siting;
  rb_job *job = siting->job;
  double most_entries =
      rb_clamp((double)work / (use == RB_TO_BOUND ? BOUND_WORK_PER_ENTRY : SEARCH_WORK_PER_ENTRY),
               FEWEST_ENTRIES, MOST_ENTRIES);
  *model = (rb_model){siting, rb_new_picks(siting), .has_all_sites = true};
  bool is_exact = rb_is_own_model(draft);
  double share = first_share(draft, use, most_entries);
  double shrink = 1;
  double excess = 0;
  for (int attempt = 1; !is_exact; attempt++) {
    uint64_t mark = rb_mark(job);
    if (!coarsen(draft, use, share, shrink, model) || !model->siting) {
      return false;
    }
    excess = excess_of(model->siting, draft->score.radius, most_entries, 3e7 + (double)work / 2);
    if (excess <= 1 || attempt == MOST_COARSENINGS) {
      break;
    }
    /* In the plane the pairs go with the fourth power of the spacing. Elsewhere, nets may not thin
     * at all, and only a cap on their size does. */
    share *= rb_clamp(1.08 * sqrt(sqrt(excess)), 1.15, 2);
    shrink /= attempt > 2 || isinf(model->spread) ? rb_max(sqrt(excess), 1.5) : 1;
    rb_free_since(job, mark);
  }
  if (use == RB_TO_SEARCH && !is_exact) {
    draft->coarseness = rb_min(share, 0.5);
    draft->entries = most_entries * rb_min(excess * 1.2, 1);
  }
  if (!rb_ok(job)) {
    return false;
  }
  rb_picks_into(siting, model->siting, &draft->picks, &model->picks);
  for (size_t i = 0; i < model->picks.count && !model->siting->limits.conflicts; i++) {
    model->picks.items[i].color = REDBLUE_RED;
  }
  return rb_ok(job);
}

double rb_cost_in_model(const rb_model *model, double cost) {
  const rb_travel *travel = &model->siting->travel;
  double moved = rb_cost_plus(travel, rb_max(cost, model->least), model->spread);
  return model->doubles ? rb_cost_plus(travel, moved, moved) : moved;
}

double rb_bound_from_model(const rb_model *model, double bound) {
  const rb_travel *travel = &model->siting->travel;
  bound = model->doubles ? rb_cost_times(travel, bound, 0.5 - 1e-12) : bound;
  bound = rb_cost_minus(travel, bound, model->spread);
  return bound > model->least ? bound : 0;
}
