#include "cover/model.h"

#include "cover/candidates.h"
#include "problem/net.h"
#include "problem/rows.h"

#include <float.h>

enum {
  MOST_COARSENINGS = 12,
  /* A model has about as many pairs as its work can do justice to, and they fit in 100 MB. */
  SEARCH_WORK_PER_ENTRY = 300,
  FEWEST_ENTRIES = 150000,
  MOST_ENTRIES = 3000000,
  MOST_CELLS = 200000,
  FEW_LOCATIONS = 500, /* are never merged or thinned */
  SITES_AROUND_PICK = 30
};

/* A net that keeps more than this share of the locations is not worth what it misplaces. */
#define USEFUL_THINNING 0.7

/* As a share of the radius. A finer model finds nothing that the later steps do not. */
#define FINEST_SPACING 0.1

typedef struct coarseness {
  double spacing[2]; /* of the points and of the sites, as shares of the radius */
  double shrink;     /* the share of the usual count of members that a net may have */
} coarseness;

/* How many times too large a problem is. A table of costs has been read whole, so it always fits.
 */
static rb_rows_size excess_of(const rb_problem *problem, double cost, rb_rows_size most) {
  const rb_roads *roads = problem->travel.roads;
  rb_rows_size size =
      roads && !roads->has_paths ? (rb_rows_size){0, 0} : rb_estimate_rows(problem, cost, most);
  return (rb_rows_size){size.entries / most.entries, size.work / most.work};
}

bool rb_fits_whole(const rb_problem *problem, double cost) {
  const rb_roads *roads = problem->travel.roads;
  double work = 4e8 + (roads ? rb_min(1e4 * (double)roads->node_count, 1e10) : 0);
  if (problem->is_anywhere) {
    return false;
  }
  rb_rows_size excess =
      excess_of(problem, cost, (rb_rows_size){rb_large_above(MOST_ENTRIES), work});
  return excess.entries <= 1 && excess.work <= 1;
}

static double share_of_radius(const rb_problem *problem, rb_model_wanted wanted, double share) {
  return rb_cost_times(&problem->travel, rb_min(wanted.cost, DBL_MAX), rb_min(share, 1));
}

/* Makes a net, or a sample if that would be too large, and returns whether it is worth using. */
static bool thins_usefully(const rb_problem *problem, rb_end end, rb_model_wanted wanted,
                           coarseness how, rb_net *net) {
  size_t count = problem->travel.ends[end].count;
  size_t most = FEW_LOCATIONS + (size_t)(how.shrink * rb_min((double)count, MOST_CELLS));
  uint64_t work = 50000000 + 100 * (uint64_t)count;
  return (double)count > rb_large_above(FEW_LOCATIONS) &&
         rb_make_net(problem, end, share_of_radius(problem, wanted, how.spacing[end]), most, work,
                     net) &&
         (double)net->count < USEFUL_THINNING * (double)count;
}

static rb_problem *coarsen(const rb_problem *problem, rb_model_wanted wanted, coarseness how) {
  rb_net net;
  rb_problem *cells = thins_usefully(problem, RB_POINTS, wanted, how, &net)
                          ? rb_among_points(problem, net.members, net.count, net.weights)
                          : rb_copy_problem(problem);
  if (!cells) {
    return NULL;
  }
  if (problem->is_anywhere) {
    return rb_with_candidates(cells, problem, wanted.kept, wanted.cost, how.spacing[RB_SITES]);
  }
  const rb_picks *kept = &wanted.kept->picks;
  if (wanted.around > 0) {
    return rb_focus_sites(cells, NULL, kept, share_of_radius(problem, wanted, wanted.around),
                          SITES_AROUND_PICK, NULL);
  }
  return thins_usefully(problem, RB_SITES, wanted, how, &net)
             ? rb_focus_sites(cells, &net, kept, 0, 0, NULL)
             : cells;
}

/* Makes the spacing wider if the model is too large, and returns whether it is. */
static bool widen_spacing(const rb_problem *model, bool keeps_sites, rb_rows_size excess,
                          bool has_stalled, coarseness *how) {
  rb_end searched = rb_sites_in(model) <= rb_points_in(model) ? RB_SITES : RB_POINTS;
  excess.work = keeps_sites && searched == RB_SITES ? 0 : excess.work;
  if (excess.work > 1 && model->travel.roads) {
    how->spacing[searched] *= rb_clamp(1.08 * sqrt(excess.work), 1.15, 3);
  } else if (excess.entries > 1 || excess.work > 1) {
    /* In the plane the pairs go with the square of each spacing. */
    double factor = rb_clamp(1.08 * sqrt(sqrt(rb_max(excess.entries, excess.work))), 1.15, 2);
    bool is_even = !keeps_sites && how->spacing[RB_POINTS] >= how->spacing[RB_SITES];
    how->spacing[RB_POINTS] *= is_even ? factor : factor * factor;
    how->spacing[RB_SITES] *= is_even ? factor : 1;
  } else {
    return false;
  }
  /* In many dimensions nets may not thin at all, and only a cap on their size does. */
  if (has_stalled || model->travel.space.dims > 3) {
    how->shrink /= rb_max(sqrt(rb_max(excess.entries, excess.work)), 1.5);
  }
  return true;
}

/* The `spacing` that is remembered is the one that would give a million pairs. */
rb_problem *rb_make_model(const rb_problem *problem, rb_model_wanted wanted, double *spacing) {
  rb_job *job = problem->job;
  if (rb_fits_whole(problem, wanted.cost)) {
    return rb_ok(job) ? rb_copy_problem(problem) : NULL;
  }
  bool keeps_sites = wanted.around > 0;
  rb_rows_size most = {
      rb_clamp((double)wanted.work / SEARCH_WORK_PER_ENTRY, FEWEST_ENTRIES, MOST_ENTRIES),
      3e7 + (double)wanted.work / 2};
  double share = rb_max(FINEST_SPACING, *spacing * sqrt(sqrt(1e6 / most.entries)));
  /* By road, a search from a site costs the same however many points it finds. */
  coarseness how = {{keeps_sites || problem->travel.roads ? share / 4 : share, share}, 1};
  for (int attempt = 1;; attempt++) {
    uint64_t mark = rb_mark(job);
    rb_problem *model = coarsen(problem, wanted, how);
    if (!model) {
      return NULL;
    }
    rb_rows_size excess = excess_of(model, wanted.cost, most);
    if (attempt == MOST_COARSENINGS ||
        !widen_spacing(model, keeps_sites, excess, attempt > 3, &how)) {
      double entries = most.entries * rb_min(1.2 * rb_max(excess.entries, excess.work), 1);
      *spacing =
          keeps_sites ? *spacing : rb_min(how.spacing[RB_SITES], 0.5) * sqrt(sqrt(entries / 1e6));
      return rb_ok(job) ? model : NULL;
    }
    rb_free_since(job, mark);
  }
}
