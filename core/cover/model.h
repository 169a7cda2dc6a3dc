/* A *model* is a problem small enough for the covering engine, in which a search finds solutions
 * for a larger one.
 *
 * Where there are too many pairs of a point and a site within the radius, nearby points are merged
 * into weighted cells, and sites are thinned to a net. Centers that may stand anywhere get
 * candidate places for sites. Nothing is proven on a model. */
#ifndef RB_MODEL_H
#define RB_MODEL_H

#include "problem/solution.h"

typedef struct rb_model_wanted {
  double cost;             /* the radius or reach that it is for */
  const rb_solution *kept; /* centers that must be among its sites */
  /* If above 0, its only other sites are within this share of the radius from those, which leaves
   * room for finer cells. */
  double around;
  uint64_t work; /* to be spent on it: the more, the finer it is */
} rb_model_wanted;

/* Whether the covering engine can take a problem as it is. */
bool rb_fits_whole(const rb_problem *problem, double cost);

/* A problem that fits whole is copied. `spacing` says how coarse the last model of this problem
 * was, or is 0, and is brought up to date. NULL on failure. */
rb_problem *rb_make_model(const rb_problem *problem, rb_model_wanted wanted, double *spacing);

#endif
