/* The search for witnesses, which raises the lower bound. It is a local search for a
 * large *packing*: an independent set in the graph that joins points at most twice a
 * trial radius apart. */
#ifndef RB_PACKING_H
#define RB_PACKING_H

#include "anywhere/bound/witness.h"

/* It draws on the members of a pool, which must not change. */
typedef struct rb_packing {
  rb_anywhere *anywhere;
  rb_witnesses witnesses;
  double refuted;         /* the largest radius that their spacing has ruled out */
  double radius;          /* the one being tried */
  double spacing2;        /* witnesses are farther apart than this squared gap */
  uint32_t *tightness;    /* per member; 2 more if a fixed center covers it, which bars it */
  uint32_t *neighbor_xor; /* of the witnesses counted there: at tightness 1, the one witness */
  uint32_t *ranks;        /* where each witness is in the list */
  uint32_t *near, *freed; /* scratch: room for every member */
} rb_packing;

bool rb_packing_begin(rb_working_set *pool, rb_packing *packing);

/* Raises the incumbent's bound as far as it can before the step's deadline. */
void rb_bound_by_witnesses(rb_packing *packing);

#endif
