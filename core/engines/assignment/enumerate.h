/* Settles a tiny instance with loads: tries every choice of picks, and for each every way to share
 * out the whole points, less those that simple bounds rule out. */
#ifndef RB_ENUMERATE_H
#define RB_ENUMERATE_H

#include "engines/assignment/instance.h"

/* Whether an instance of this size has any hope of being settled. */
bool rb_is_worth_enumerating(size_t points, size_t sites, size_t picks);

typedef struct rb_enumerated {
  rb_tally least;   /* read as the one to beat */
  bool has_beaten;  /* and then these are written: */
  rb_picks picks;   /* all that the limits allow */
  uint32_t *owners; /* centers, or RB_NONE */
} rb_enumerated;

/* The lists must have every origin that may serve a point, in order of distance. Returns whether it
 * has finished by the deadline, which proves that nothing tallies less. */
bool rb_enumerate(rb_job *job, const rb_median_instance *instance, uint64_t deadline,
                  rb_enumerated *found);

#endif
