/* Looks for the picks whose transportation problem has the least sum.
 *
 * It is an iterated local search. A *descent* solves that problem and moves each center to the best
 * site for its points, in turns. A *kick* lets the duals choose: it closes centers whose points
 * could go elsewhere for little more than they pay, and opens sites with a high score (knapsack.h)
 * at what the points pay. A score knows the site's load, and what is paid is high where room is
 * short. */
#ifndef RB_RELOCATE_H
#define RB_RELOCATE_H

#include "engines/assignment/instance.h"

typedef struct rb_relocating {
  uint64_t deadline;
  double unserved_cost; /* for a unit of weight */
  double *surcharges;   /* per center: read as a guess, and written */

  /* A point that finds no room in its list counts as not served. Otherwise it is taken to find some
   * a few times as far away, which is likely while everyone can be served. */
  bool is_strict;
} rb_relocating;

/* Replaces the picks by as many of the same colors. */
void rb_relocate(rb_job *job, const rb_median_instance *instance, rb_relocating how,
                 rb_picks *picks);

#endif
