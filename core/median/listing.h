/* Lists the assignments of a problem for the engine. */
#ifndef RB_LISTING_H
#define RB_LISTING_H

#include "engines/assignment/instance.h"
#include "problem/solution.h"
#include "travel/ceilings.h"

/* How far each point is from a solution's centers. INFINITY where there is no such center. */
typedef struct rb_served {
  double *first;
  double *second; /* as a rule that of the second-nearest center, and never less */
} rb_served;

bool rb_find_served(const rb_problem *problem, const rb_solution *solution, rb_served *served);

/* Each point's weight, also where the problem stores none. */
const double *rb_weights_of(const rb_problem *problem);

/* Both of these list only what is within the reach, and leave the `loads` NULL. The origins end
 * with the problem's fixed centers. */

/* Lists for each point the origins within `stretch` times a distance of its own, or else all. */
bool rb_list_within(const rb_problem *problem, const rb_origins *origins, const double *distances,
                    double stretch, rb_median_instance *instance);

/* Lists for each point up to its own number of origins, in order of their distances with their
 * surcharges added. `beyond` includes the surcharges too. If those are NULL they are 0, and an
 * infinite one bars its origin. `points_of` is left empty. */
bool rb_list_cheapest(const rb_problem *problem, const rb_origins *origins,
                      const double *surcharges, const uint32_t *lengths,
                      rb_median_instance *instance);

/* The same number for each point. */
uint32_t *rb_equal_lengths(const rb_problem *problem, size_t length);

#endif
