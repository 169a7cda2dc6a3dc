/* Borrows the search for centers placed anywhere that serve every point. It knows more about shapes
 * and borders than the covering engine can. */
#ifndef RB_ANYWHERE_H
#define RB_ANYWHERE_H

#include "discrete/request.h"

/* New centers that are not on sites. */
typedef struct rb_free_plan {
  double *coords;             /* of one after the other */
  rb_picks picks;             /* only their colors count */
  double radius, lower_bound; /* distances; INFINITY and 0 if no plan was found */
} rb_free_plan;

/* Room for as many centers as the limits allow, and none yet. */
rb_free_plan rb_new_free_plan(const rb_siting *siting);

/* Plans so many centers for the points chosen[0], chosen[1], ..., or for all if that is NULL. */
rb_free_plan rb_plan_anywhere(const rb_request *request, const rb_siting *siting,
                              const uint32_t *chosen, size_t count, size_t centers, int effort);

/* Its lower bound as a cost, with a margin for rounding: one that equals a radius has to be a
 * proof. */
double rb_bound_of_free_plan(const rb_siting *siting, const rb_free_plan *plan);

/* A plan of redblue_approx has a center of each color, even if that serves nothing. Adds the one
 * that is missing, if any, and returns whether none is missing then. */
bool rb_seat_color_anywhere(const rb_request *request, const rb_siting *siting, rb_free_plan *plan);

#endif
