/* Lists the trips of a problem for the median engine. */
#ifndef RB_LISTING_H
#define RB_LISTING_H

#include "engines/assignment/instance.h"
#include "problem/solution.h"

/* How a solution serves each point. Distances are INFINITY where there is no such center. */
typedef struct rb_served {
  uint32_t *owners; /* origins */
  double *first;
  double *second; /* as a rule that of the second-nearest center, and never less */
} rb_served;

bool rb_find_served(const rb_problem *problem, const rb_solution *solution, rb_served *served);

/* The problem's travel, with some origins for its sites. Their ids are their places among those. */
bool rb_travel_from(const rb_problem *problem, const rb_origins *origins, rb_travel *travel);

/* Lists for each point the origins within `stretch` times a distance of its own, if those are
 * given, and the reach. The first `site_count` are the sites, and `loads` are left NULL. */
bool rb_list_assignments(const rb_problem *problem, const rb_origins *origins, size_t site_count,
                         const double *distances, double stretch, rb_median_instance *instance);

/* As rb_cost_of_distance, but quick, and right only to within rounding. */
double rb_rough_cost(const rb_problem *problem, double distance);

/* Writes how far each point is from the farthest origin that, with its surcharge, would cost less
 * than the point has `paid`: 0 if there is none, and INFINITY if that is what it paid. */
void rb_find_cheaper_origins(const rb_problem *problem, const rb_origins *origins,
                             const double *surcharges, const double *paid, double *farthest);

#endif
