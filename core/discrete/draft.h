/* The best plan so far of a search that need not serve every point. It is found on smaller problems
 * that stand in for the real one, so each plan is offered here and measured on the real one. */
#ifndef RB_DRAFT_H
#define RB_DRAFT_H

#include "base/random.h"
#include "discrete/request.h"

typedef struct rb_merit {
  double radius; /* a cost: the least that serves all but the slack, or for a cover its max_reach */
  double missed; /* the weight beyond it */
} rb_merit;

typedef struct rb_draft {
  const rb_request *request;
  const rb_siting *siting;
  rb_random random;

  rb_picks picks; /* for centers placed anywhere, pick i has site i, and stands at... */
  double *coords; /* ...these; else NULL */
  rb_merit best;
  rb_merit offered; /* of the last offer, taken or not. The travel's scratch has its costs. */

  double planned_bound; /* the lower_bound of the last rb_offer_full_service */
  double coarseness;    /* of the last model for a search, as a share of the radius */
  double entries;       /* about how many that had */
  double leeway; /* how far the next refinement may move a center, as a share of the radius */
} rb_draft;

static inline bool rb_is_anywhere(const rb_draft *draft) {
  return draft->coords != NULL;
}

/* For a cover: whether it serves all but the slack. */
static inline bool rb_serves_enough(const rb_draft *draft) {
  return draft->best.missed <= draft->siting->slack;
}

/* Starts with no picks. `max_cost` is that of a cover, and otherwise INFINITY. */
bool rb_draft_begin(const rb_request *request, const rb_siting *siting, double max_cost,
                    rb_draft *draft);

/* Each measures a plan, takes it if it is legal and better, and returns whether it did. A lower
 * radius is better. So for a cover is more weight or, once all but the slack is served, fewer
 * centers.
 *
 * The picks are those of `smaller`: the draft's siting, or one whose sites were taken from its. */
bool rb_offer_picks(rb_draft *draft, const rb_siting *smaller, const rb_picks *picks);

/* For centers placed anywhere. Only the colors of the picks count. */
bool rb_offer_positions(rb_draft *draft, const double *positions, const rb_picks *picks);

/* For centers placed anywhere: offers the plan that serves some of the points with so many centers,
 * by the search of redblue_approx. Returns that plan's radius over those points, as a cost, or
 * INFINITY if there is none. `chosen` may be NULL for all. */
double rb_offer_full_service(rb_draft *draft, const uint32_t *chosen, size_t count, size_t centers,
                             int effort);

/* The draft's centers, and after them the fixed ones. */
rb_origins rb_draft_origins(const rb_draft *draft);

/* Each point's cost from those, in the travel's scratch. */
const double *rb_draft_costs(const rb_draft *draft);

/* For a cover: drops each center that serves nothing alone, or that the slack has room to lose. */
void rb_drop_needless_centers(rb_draft *draft);

#endif
