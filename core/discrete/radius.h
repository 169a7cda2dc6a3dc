/* The least radius of one problem, from both sides: plans bring it down, and proofs raise the
 * bound. Each step asks the covering engine whether the points can be served within some cost.
 *
 * If every point must be served, few of them decide the radius. So the search starts with rows for
 * a few, checks each plan against all, and adds rows for the worst served: row generation. What is
 * impossible for those points is impossible for all. With weight to leave out, it has all the rows.
 */
#ifndef RB_RADIUS_SEARCH_H
#define RB_RADIUS_SEARCH_H

#include "base/random.h"
#include "discrete/rows.h"

/* Below the shortest stride, the walker aims just below the radius. */
#define RB_LONGEST_STRIDE 0.08
#define RB_SHORTEST_STRIDE 0.002

/* The state of the local search. */
typedef struct rb_walker {
  rb_picks picks;
  double target;    /* the cost that it aims at */
  double stride;    /* the share by which it aims below the radius */
  bool has_failed;  /* to reach a target */
  uint64_t stalled; /* the work since it last made progress or started anew */
  size_t restarts;
  uint64_t spent; /* by the tabu search on this target */
  size_t misses;  /* the rows that its last round added */
} rb_walker;

typedef struct rb_radius_search {
  const rb_siting *siting;
  rb_random *random;
  rb_limits limits;
  rb_rows rows;

  rb_picks best;
  double radius; /* its cost */
  double bound;  /* proven: no plan has a lower one */

  rb_walker walker;
  rb_picks trial;
  double colorless_radius; /* a cost that can be reached if colors are ignored */
} rb_radius_search;

rb_walker rb_new_walker(const rb_siting *siting, const rb_picks *picks);

/* Starts from legal picks. It looks only below `most`, and takes that for their radius if it is
 * less. */
bool rb_radius_search_begin(const rb_siting *siting, const rb_picks *picks, double most,
                            rb_random *random, rb_radius_search *search);

/* False if the point has a row already, or the rows are too large to take another. */
bool rb_add_row_if_room(rb_radius_search *search, uint32_t point);

/* Where every point must be served, adds rows for points all over, spaced to suit a radius. */
void rb_seed_rows(rb_radius_search *search, double radius);

/* The radius of some picks. Where every point must be served, it adds rows for the worst served
 * beyond a cost. If the picks are `legal` and better, they become the best. */
double rb_check_picks(rb_radius_search *search, const rb_picks *picks, double beyond, bool legal);

static inline bool rb_is_proven(const rb_radius_search *search) {
  return search->bound >= search->radius;
}

#endif
