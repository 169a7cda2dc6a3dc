/* A place for every center. Without loads a spare center may stand on another, but with them each
 * serves its own points, and on sites each needs one to itself. */
#ifndef RB_SEATING_H
#define RB_SEATING_H

#include "problem/solution.h"

/* Adds the centers that a solution lacks. If alpha leaves no sites for them, it starts anew, and is
 * false if that fails too. */
bool rb_seat_every_center(const rb_problem *problem, rb_solution *solution);

#endif
