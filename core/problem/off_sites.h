/* Asks the solver in anywhere/ about a problem, as if it had no sites and no weights. That solver
 * knows more about shapes and borders than the covering engine can. The problem must travel in
 * straight lines, and its points' ids must be the caller's rows. */
#ifndef RB_OFF_SITES_H
#define RB_OFF_SITES_H

#include "problem/solution.h"

typedef struct rb_off_sites {
  rb_solution solution; /* with coordinates, whether or not the problem has sites */
  double cost;  /* its radius over the points that were asked for; INFINITY if it found none */
  double bound; /* a cost that no plan for those points beats, on sites or off them */
} rb_off_sites;

/* Plans so many centers for the points chosen[0], chosen[1], ..., or for all if that is NULL. */
rb_off_sites rb_plan_off_sites(const rb_problem *problem, const uint32_t *chosen, size_t count,
                               size_t centers, int effort);

/* Adds a center of a color to a solution, wherever it keeps alpha. False if it finds no place. */
bool rb_seat_off_sites(const rb_problem *problem, redblue_color color, rb_solution *solution);

#endif
