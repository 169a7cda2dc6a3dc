/* What travel costs in a question, and whom a limit leaves out. It shares no code with the solvers.
 */
#ifndef COSTS_H
#define COSTS_H

#include "question.h"

/* Writes the cost of each point from a site, or from a fixed center, which are numbered after them.
 */
void question_costs(const question *asked, size_t origin, double *costs);

/* The same from a center of a plan. */
void question_costs_from(const question *asked, const redblue_center *center, double *costs);

/* The number of a center's site or fixed center, as above; 0 if it stands anywhere. */
size_t question_origin_of(const question *asked, const redblue_center *center);

/* The straight distance between two of those. */
double question_distance(const question *asked, size_t one, size_t other);

/* The weight of the points whose costs are above a limit. */
double question_missed(const question *asked, const double *costs, double limit);

/* Whether so much weight may be left out. */
bool question_allows(const question *asked, double missed);

/* The least limit that leaves out no more than that; INFINITY if there is none. It takes quadratic
 * time. */
double question_radius(const question *asked, const double *costs);

#endif
