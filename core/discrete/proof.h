/* Raising the bound on the radius, by refuting ever higher costs. */
#ifndef RB_PROOF_H
#define RB_PROOF_H

#include "covering/branch.h"
#include "discrete/radius.h"

/* How far to go in settling a cost. */
typedef struct rb_proof_scope {
  uint64_t deadline;
  bool with_colors;
  bool branches; /* or else stops once the prices have failed */
} rb_proof_scope;

enum { RB_PROOF_WORK_PER_ENTRY = 300 }; /* enough for a few solves of the relaxation */

/* A proof needs all the sites, but holds for any subset of the rows. This adds rows for as many of
 * some points as so much work can use: an even sample, in which a row is the less likely the more
 * sites it has. */
void rb_add_rows_for_proof(rb_radius_search *search, rb_list points, uint64_t work);

/* Settles whether a cost can be reached, adding rows for as long as plans turn out to miss points.
 * Colors are ignored at first, since that allows far stronger reductions. */
rb_verdict rb_settle_cost(rb_radius_search *search, double cost, rb_proof_scope scope);

/* Works until a deadline. A plan that it comes upon is checked like any other. Without
 * `with_colors` it proves only what holds whatever the colors. */
void rb_prove_radius(rb_radius_search *search, uint64_t deadline, bool with_colors);

#endif
