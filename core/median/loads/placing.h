/* The two searches that move centers where loads are limited. Each shortlists sites around a
 * solution, and puts those to the assignment engine. */
#ifndef RB_PLACING_H
#define RB_PLACING_H

#include "median/loads/rounding.h"
#include "problem/incumbent.h"

/* Moves the centers to where the sum is least if points may be split. It sees far, since the
 * surcharges say where room is short, but it is blind to how whole points fit. So it suits centers
 * with many points each, of which a sample will do. `surcharges` has one for each center, and is
 * read as a guess and written. */
void rb_place_for_split_points(const rb_problem *sample, uint64_t work, rb_solution *solution,
                               double *surcharges);

/* Anneals the centers and the whole points together, and offers the result. Its moves are local. So
 * it suits centers with few points each. */
void rb_place_for_whole_points(rb_incumbent *incumbent, const rb_solution *start,
                               const rb_assignment *assignment, uint64_t work, bool seeks_room);

#endif
