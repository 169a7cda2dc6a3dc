#include "cover/model.h"

#include "cover/candidates.h"
#include "problem/net.h"
#include "problem/rows.h"

#include <float.h>

/* ---- Tuning --------------------------------------------------------------------------------- */

/* The size of a model. An *entry* is a pair of a point and a site within the radius. */
enum {
  /* A model has about as many entries as its work can do justice to, and they fit in 100 MB. */
  SEARCH_WORK_PER_ENTRY = 300,
  FEWEST_ENTRIES = 150000,
  MOST_ENTRIES = 3000000,
  MOST_CELLS = 200000,   /* limits each net, beyond the few */
  FEW_LOCATIONS = 500,   /* are never merged or thinned */
  SITES_AROUND_PICK = 30 /* where only the centers' surroundings have sites */
};

/* The work that listing the entries may take. More keeps more detail, and delays the search. By
 * road each row is a shortest-path search, so a larger network is allowed more. */
#define WHOLE_LISTING_WORK 4e8
#define WHOLE_LISTING_WORK_PER_NODE 1e4
#define MOST_WHOLE_LISTING_WORK_BY_ROAD 1e10
#define LEAST_MODEL_LISTING_WORK 3e7 /* to which half of the model's work is added */

/* A net that takes more work than this gives way to a sample. */
enum { MODEL_NET_WORK = 50000000, MODEL_NET_WORK_PER_LOCATION = 100 };

/* A net that keeps more than this share of the locations is not worth what it misplaces. */
#define USEFUL_THINNING 0.7

/* Spacings are shares of the radius. */
#define FINEST_SPACING 0.1   /* a finer model finds nothing that the later steps do not */
enum { CELLS_FINER_BY = 4 }; /* than the sites, where more cells cost little */

/* The spacing that is remembered for the next model is the one that would give so many entries.
 * It errs on the coarse side, since a model that is too large has to be made again, and is limited,
 * since a model can only be made coarser than it starts. */
#define REMEMBERED_ENTRIES 1e6
#define REMEMBERED_MARGIN 1.2
#define COARSEST_REMEMBERED_SPACING 0.5

/* A model that is too large is made again with wider spacings. The factor has a margin so that the
 * next is likely to fit, and a range because the excess is only an estimate. */
#define WIDENING_MARGIN 1.08
#define LEAST_WIDENING 1.15
#define MOST_WIDENING 2
#define MOST_WIDENING_BY_ROAD 3
#define LEAST_NET_SHRINKING 1.5 /* of the limit on a net's size, where spacing alone fails */
enum {
  COARSENINGS_BY_SPACING = 3, /* after so many, it counts as failing */
  MOST_COARSENINGS = 12       /* the last is used however large it is */
};

/* ---- Making a model ------------------------------------------------------------------------- */

typedef struct coarseness {
  double spacing[2]; /* of the points and of the sites, as shares of the radius */
  double shrink;     /* the share of the usual count of members that a net may have */
} coarseness;

/* How many times too large a problem is, in entries and in the work of listing them. */
static rb_rows_size excess_of(const rb_problem *problem, double cost, rb_rows_size most) {
  const rb_roads *roads = problem->travel.roads;
  if (roads && !roads->has_paths) { /* a table of costs has been read whole, so it always fits */
    return (rb_rows_size){.entries = 0, .work = 0};
  }
  rb_rows_size size = rb_estimate_rows(problem, cost, most);
  return (rb_rows_size){.entries = size.entries / most.entries, .work = size.work / most.work};
}

/* Off the roads a model is quick to make, and for few centers as good as the whole. */
#define WHOLE_ENTRIES_BEFORE_CENTERS 3e5
#define WHOLE_ENTRIES_PER_CENTER 2e4

bool rb_fits_whole(const rb_problem *problem, double cost) {
  if (problem->is_anywhere) {
    return false;
  }
  const rb_roads *roads = problem->travel.roads;
  double entries = MOST_ENTRIES;
  if (!roads) {
    entries = rb_min(entries, WHOLE_ENTRIES_BEFORE_CENTERS +
                                  WHOLE_ENTRIES_PER_CENTER * (double)problem->limits.most);
  }
  rb_rows_size most = {.entries = rb_large_above(entries), .work = WHOLE_LISTING_WORK};
  if (roads) {
    most.work += rb_min(WHOLE_LISTING_WORK_PER_NODE * (double)roads->node_count,
                        MOST_WHOLE_LISTING_WORK_BY_ROAD);
  }
  rb_rows_size excess = excess_of(problem, cost, most);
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
  uint64_t work = MODEL_NET_WORK + MODEL_NET_WORK_PER_LOCATION * (uint64_t)count;
  return (double)count > rb_large_above(FEW_LOCATIONS) &&
         rb_make_net(problem, end, share_of_radius(problem, wanted, how.spacing[end]), most, work,
                     net) &&
         (double)net->count < USEFUL_THINNING * (double)count;
}

/* The problem with its points merged into weighted cells, or a copy if that gains too little. */
static rb_problem *merged_into_cells(const rb_problem *problem, rb_model_wanted wanted,
                                     coarseness how) {
  rb_net net;
  if (thins_usefully(problem, RB_POINTS, wanted, how, &net)) {
    return rb_among_points(problem, net.members, net.count, net.weights);
  }
  return rb_copy_problem(problem);
}

static rb_problem *coarsen(const rb_problem *problem, rb_model_wanted wanted, coarseness how) {
  rb_problem *cells = merged_into_cells(problem, wanted, how);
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
  rb_net net;
  if (thins_usefully(problem, RB_SITES, wanted, how, &net)) {
    return rb_focus_sites(cells, &net, kept, 0, 0, NULL);
  }
  return cells;
}

/* In the plane the entries go with the square of each of the two spacings. So to have some times
 * fewer, both must be this many times wider. */
static double widening_for(double times_fewer) {
  return sqrt(sqrt(times_fewer));
}

/* Makes the spacing wider if the model is too large, and returns whether it is. */
static bool widen_spacing(const rb_problem *model, bool keeps_sites, rb_rows_size excess,
                          bool has_stalled, coarseness *how) {
  /* Listing the entries takes a search from each site or each point, whichever are fewer. */
  rb_end searched = rb_sites_in(model) <= rb_points_in(model) ? RB_SITES : RB_POINTS;
  if (keeps_sites && searched == RB_SITES) {
    excess.work = 0; /* no spacing would make those searches fewer */
  }
  double worst = rb_max(excess.entries, excess.work);
  if (excess.work > 1 && model->travel.roads) {
    how->spacing[searched] *=
        rb_clamp(WIDENING_MARGIN * sqrt(excess.work), LEAST_WIDENING, MOST_WIDENING_BY_ROAD);
  } else if (excess.entries > 1 || excess.work > 1) {
    double factor = rb_clamp(WIDENING_MARGIN * widening_for(worst), LEAST_WIDENING, MOST_WIDENING);
    if (!keeps_sites && how->spacing[RB_POINTS] >= how->spacing[RB_SITES]) {
      how->spacing[RB_POINTS] *= factor;
      how->spacing[RB_SITES] *= factor;
    } else {
      how->spacing[RB_POINTS] *= factor * factor;
    }
  } else {
    return false;
  }
  /* In many dimensions nets may not thin at all, and only a cap on their size does. */
  if (has_stalled || model->travel.space.dims > 3) {
    how->shrink /= rb_max(sqrt(worst), LEAST_NET_SHRINKING);
  }
  return true;
}

static double spacing_to_remember(coarseness how, rb_rows_size most, rb_rows_size excess) {
  double entries =
      most.entries * rb_min(REMEMBERED_MARGIN * rb_max(excess.entries, excess.work), 1);
  return rb_min(how.spacing[RB_SITES], COARSEST_REMEMBERED_SPACING) *
         widening_for(entries / REMEMBERED_ENTRIES);
}

rb_problem *rb_make_model(const rb_problem *problem, rb_model_wanted wanted, double *spacing) {
  rb_job *job = problem->job;
  if (rb_fits_whole(problem, wanted.cost)) {
    return rb_ok(job) ? rb_copy_problem(problem) : NULL;
  }
  bool keeps_sites = wanted.around > 0;
  rb_rows_size most = {.entries = rb_clamp((double)wanted.work / SEARCH_WORK_PER_ENTRY,
                                           FEWEST_ENTRIES, MOST_ENTRIES),
                       .work = LEAST_MODEL_LISTING_WORK + (double)wanted.work / 2};
  double share = rb_max(FINEST_SPACING, *spacing * widening_for(REMEMBERED_ENTRIES / most.entries));
  coarseness how = {.spacing = {[RB_POINTS] = share, [RB_SITES] = share}, .shrink = 1};
  /* Few sites leave room for more cells. By road, a search from a site costs the same however many
   * points it finds. */
  if (keeps_sites || problem->travel.roads) {
    how.spacing[RB_POINTS] /= CELLS_FINER_BY;
  }
  for (int attempt = 1;; attempt++) {
    uint64_t mark = rb_mark(job);
    rb_problem *model = coarsen(problem, wanted, how);
    if (!model) {
      return NULL;
    }
    rb_rows_size excess = excess_of(model, wanted.cost, most);
    if (attempt == MOST_COARSENINGS ||
        !widen_spacing(model, keeps_sites, excess, attempt > COARSENINGS_BY_SPACING, &how)) {
      if (!keeps_sites) {
        *spacing = spacing_to_remember(how, most, excess);
      }
      return rb_ok(job) ? model : NULL;
    }
    rb_free_since(job, mark);
  }
}
