/* Making a layout legal. */
#ifndef RB_SEPARATE_H
#define RB_SEPARATE_H

#include "anywhere/layout/solver.h"

/* A new center and a rival, by slot. */
typedef struct rb_rival_pair {
  uint32_t center, rival;
} rb_rival_pair;

enum { RB_RIVALS = 6 }; /* listed per center: in the plane, no more can touch it at once */

/* Lists each new center's nearest rivals within a squared gap, and returns how many pairs that
 * makes. A pair may appear both ways round. `pairs` has room for RB_RIVALS per new center. */
size_t rb_list_rival_pairs(const rb_solver *solver, const double *layout, double within2,
                           rb_rival_pair *pairs);

bool rb_is_legal(const rb_solver *solver, const double *layout);

/* Pushes centers that are too close apart, and dismisses those that stay
 * too close. */
bool rb_separate(rb_solver *solver, double *layout);

#endif
