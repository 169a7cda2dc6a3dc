/* The search for witnesses, which raises the lower bound. */
#ifndef RB_PROVER_H
#define RB_PROVER_H

#include "bound/witness.h"

/* It draws on the members of a pool, which must not change. */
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
