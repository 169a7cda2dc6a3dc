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
  REFINED_FINENESS = 6, /* a refinement starts near its end, so its work goes this much further */
  MOST_CELLS = 200000,
  MOST_MODEL_SITES = 200000,
  FEW_LOCATIONS = 500, /* are never merged or thinned */
  SITES_AROUND_PICK = 30
};

/* A net that keeps more than this share of the locations is not worth its spread. */
#define USEFUL_THINNING 0.7

/* Places need not stand in below this share of the radius. Coarse ones must go lower, or nothing of
 * a bound would be left once their spread is taken off. */
#define LEAST_PLACE_SHARE 0.5

/* How coarse a model is: the spacing of its points and of its sites, as shares of the radius. */
typedef struct model_grain {
  double spacing[2];
  double shrink; /* the share of the usual count of members that a net may have */
} model_grain;

/* How many times too large a problem is. A table of costs has been read whole, so it always fits.
 */
static rb_rows_size excess_of(const rb_siting *siting, double radius, rb_rows_size most) {
  const rb_roads *roads = siting->travel.roads;
  rb_rows_size size =
      roads && !roads->chains ? (rb_rows_size){0, 0} : rb_estimate_rows(siting, radius, most);
  return (rb_rows_size){size.entries / most.entries, size.work / most.work};
}

/* Makes a net, or a sample if that would be too large, and returns whether it is worth using. */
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
  double radius = draft->best.radius;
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
  /* A place may be forbidden where the center that it stands for is not. */
  if (use == RB_TO_BOUND) {
    bare.apart2 = 0;
    bare.limits = rb_without_colors(bare.limits);
  }
  rb_locations sites;
  model->siting =
      rb_locations_at(job, dims, positions, count, &sites) ? rb_with_sites(&bare, sites) : NULL;
  model->has_all_sites = false;
}

static double share_of_radius(const rb_draft *draft, double share) {
  return rb_cost_times(&draft->siting->travel, rb_min(draft->best.radius, DBL_MAX),
                       rb_min(share, 1));
}

static bool coarsen(const rb_draft *draft, rb_model_use use, model_grain grain, rb_model *model) {
  const rb_siting *siting = draft->siting;
  *model = (rb_model){siting, model->picks, .has_all_sites = true};
  rb_net cells;
  if (thins_usefully(siting, RB_POINTS, share_of_radius(draft, grain.spacing[RB_POINTS]),
                     grain.shrink, &cells)) {
    model->siting = rb_among_points(siting, cells.members, cells.count, cells.weights);
    model->spread = cells.spread;
  }
  if (!rb_ok(siting->job)) {
    return false;
  }
  if (rb_is_anywhere(draft)) {
    add_places(draft, use, grain.spacing[RB_SITES], model);
  } else if (use == RB_TO_REFINE) {
    double within = share_of_radius(draft, draft->leeway);
    model->siting =
        rb_focus_sites(model->siting, NULL, &draft->picks, within, SITES_AROUND_PICK, NULL);
    model->has_all_sites = false;
  } else {
    thin_sites(draft, share_of_radius(draft, grain.spacing[RB_SITES]), grain.shrink, model);
  }
  return model->siting && rb_ok(siting->job);
}

/* Goes on from the grain of the last search, scaled to the entries that this model may have. */
static model_grain first_grain(const rb_draft *draft, rb_model_use use, double entries) {
  /* Few points leave room for fine places. A search gains little by them, since it slides after. */
  double share = 0.12 * rb_min(1, sqrt((double)rb_points_in(draft->siting) / 1e4));
  share = rb_max(share, use == RB_TO_BOUND ? 0.02 : 0.08);
  share = rb_max(share, draft->coarseness * sqrt(sqrt(draft->entries / entries)));
  /* By road, a search from a site costs the same however many points it finds. */
  double of_points = use == RB_TO_REFINE || draft->siting->travel.roads ? share / 4 : share;
  return (model_grain){{of_points, share}, 1};
}

/* Makes the grain coarser if the model is too large, and returns whether it is. */
static bool widen_grain(const rb_model *model, rb_model_use use, rb_rows_size excess,
                        bool has_stalled, model_grain *grain) {
  const rb_siting *siting = model->siting;
  rb_end searched = rb_sites_in(siting) <= rb_points_in(siting) ? RB_SITES : RB_POINTS;
  excess.work = use == RB_TO_REFINE && searched == RB_SITES ? 0 : excess.work;
  if (excess.work > 1 && siting->travel.roads) {
    grain->spacing[searched] *= rb_clamp(1.08 * sqrt(excess.work), 1.15, 3);
  } else if (excess.entries > 1 || excess.work > 1) {
    /* In the plane the pairs go with the square of each spacing. */
    double factor = rb_clamp(1.08 * sqrt(sqrt(rb_max(excess.entries, excess.work))), 1.15, 2);
    bool is_even = use != RB_TO_REFINE && grain->spacing[RB_POINTS] >= grain->spacing[RB_SITES];
    grain->spacing[RB_POINTS] *= is_even ? factor : factor * factor;
    grain->spacing[RB_SITES] *= is_even ? factor : 1;
  } else {
    return false;
  }
  /* In many dimensions nets may not thin at all, and only a cap on their size does. */
  if (has_stalled || isinf(model->spread)) {
    grain->shrink /= rb_max(sqrt(rb_max(excess.entries, excess.work)), 1.5);
  }
  return true;
}

bool rb_is_own_model(const rb_draft *draft) {
  if (rb_is_anywhere(draft)) {
    return false;
  }
  rb_rows_size most = {MOST_ENTRIES, (double)rb_base_work(draft->siting, true) / 3};
  rb_rows_size excess = excess_of(draft->siting, draft->best.radius, most);
  return excess.entries <= 1 && excess.work <= 1;
}

static bool fit_model(rb_draft *draft, rb_model_use use, uint64_t work, rb_model *model) {
  rb_job *job = draft->siting->job;
  double entries =
      (double)work / (use == RB_TO_BOUND ? BOUND_WORK_PER_ENTRY : SEARCH_WORK_PER_ENTRY);
  rb_rows_size most = {rb_clamp(entries, FEWEST_ENTRIES, MOST_ENTRIES), 3e7 + (double)work / 2};
  model_grain grain = first_grain(draft, use, most.entries);
  for (int attempt = 1;; attempt++) {
    uint64_t mark = rb_mark(job);
    if (!coarsen(draft, use, grain, model)) {
      return false;
    }
    rb_rows_size excess = excess_of(model->siting, draft->best.radius, most);
    if (attempt == MOST_COARSENINGS || !widen_grain(model, use, excess, attempt > 3, &grain)) {
      if (use == RB_TO_SEARCH) {
        draft->coarseness = rb_min(grain.spacing[RB_SITES], 0.5);
        draft->entries = most.entries * rb_min(1.2 * rb_max(excess.entries, excess.work), 1);
      }
      draft->leeway = use == RB_TO_SEARCH ? 1.5 * draft->coarseness : draft->leeway / 2;
      return rb_ok(job);
    }
    rb_free_since(job, mark);
  }
}

bool rb_model_of(rb_draft *draft, rb_model_use use, uint64_t work, rb_model *model) {
  const rb_siting *siting = draft->siting;
  *model = (rb_model){siting, rb_new_picks(siting), .has_all_sites = true};
  if (!(rb_is_own_model(draft) ||
        fit_model(draft, use, use == RB_TO_REFINE ? REFINED_FINENESS * work : work, model)) ||
      !rb_ok(siting->job)) {
    return false;
  }
  rb_picks_into(siting, model->siting, &draft->picks, &model->picks);
  for (size_t i = 0; i < model->picks.count && !model->siting->limits.conflicts; i++) {
    model->picks.items[i].color = REDBLUE_RED;
  }
  return rb_ok(siting->job);
}

double rb_cost_in_model(const rb_model *model, double cost) {
  const rb_travel *travel = &model->siting->travel;
  double moved = rb_cost_plus(travel, rb_max(cost, model->least), model->spread);
  return model->doubles ? rb_cost_plus(travel, moved, moved) : moved;
}

bool rb_can_bound_cover(const rb_model *model, double reach) {
  /* A model is fitted at the reach itself. In the plane, the spread may double its pairs. */
  rb_rows_size most = {2 * MOST_ENTRIES, DBL_MAX};
  return !isinf(model->spread) &&
         excess_of(model->siting, rb_cost_in_model(model, reach), most).entries <= 1;
}

double rb_bound_from_model(const rb_model *model, double bound) {
  const rb_travel *travel = &model->siting->travel;
  bound = model->doubles ? rb_cost_times(travel, bound, 0.5 - 1e-12) : bound;
  bound = rb_cost_minus(travel, bound, model->spread);
  return bound > model->least ? bound : 0;
}
