/* A *model* is a problem small enough for the covering engine that stands in for a draft's.
 *
 * Where the real one has too many pairs of a point and a site within the radius, nearby points are
 * merged into weighted cells, and sites are thinned to a net. Centers that may stand anywhere get
 * candidate places for sites. Its plans are plans of the real problem, and its bounds carry over
 * once they allow for how far things were moved. Where a net would be too large, a sample is taken
 * instead. The spread is then INFINITY, and no bound carries over. */
#ifndef RB_MODEL_H
#define RB_MODEL_H

#include "discrete/draft.h"

typedef enum rb_model_use {
  RB_TO_SEARCH,
  RB_TO_REFINE, /* only the sites near the draft's picks, which leaves room for finer cells */
  RB_TO_BOUND
} rb_model_use;

enum { RB_REFINEMENTS = 3 }; /* after a search, each with half the leeway of the last */

typedef struct rb_model {
  const rb_siting *siting;
  rb_picks picks;     /* the draft's */
  bool has_all_sites; /* so colors hold for its bounds */
  double spread;      /* the cost by which a point and a site may have moved, together */
  double least;       /* its places stand in for all only at this cost or above */
  bool doubles;       /* its sites are its points, which may double any cost */
} rb_model;

/* Whether the real problem is small enough to be its own model. */
bool rb_is_own_model(const rb_draft *draft);

/* The more `work` is to be spent on it, the finer it is. */
bool rb_model_of(rb_draft *draft, rb_model_use use, uint64_t work, rb_model *model);

/* What a plan serves within a cost in the real problem, some plan serves within this in the model.
 */
double rb_cost_in_model(const rb_model *model, double cost);

/* Whether its spread is known, and its pairs still fit at the cost that stands for a reach. In many
 * dimensions, twice the cost has far more of them. */
bool rb_can_bound_cover(const rb_model *model, double reach);

/* The bound on the real problem's cost that follows from one on the model's. */
double rb_bound_from_model(const rb_model *model, double bound);

#endif
