/* Lower bounds beyond the construction's. docs/algorithms.md proves them. */
#ifndef RB_BOUND_H
#define RB_BOUND_H

#include "witness.h"

/* No point can be served from nearer than its nearest usable site or fixed center. */
bool rb_bound_by_sites(rb_solver *solver);

/* A lone center needs the smallest ball around any of the points. */
void rb_bound_by_ball(const rb_working *working);

/* A search for witnesses among the members of a pool, which must not change. */
typedef struct rb_prover {
  rb_solver *solver;
  rb_witnesses witnesses;
  double refuted; /* the largest radius that their spacing has ruled out */
  double radius;  /* the one being tried */
  double spacing2;
  uint32_t *crowds;   /* per member, the witnesses too near it; more if a fixed center covers it */
  uint32_t *crowders; /* the exclusive-or of their numbers among the members */
  uint32_t *ranks;    /* where each witness is in the list */
  uint32_t *near, *freed;
} rb_prover;

bool rb_prover_begin(rb_working *pool, rb_prover *prover);

/* Raises the plan's bound as far as it can before the solver's deadline. */
void rb_bound_by_witnesses(rb_prover *prover);

#endif
