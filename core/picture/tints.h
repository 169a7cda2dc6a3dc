/* Gives neighboring centers of one color different tints. Two centers are neighbors if the ground
 * nearest to the dots of one borders on that of the other. */
#ifndef RB_TINTS_H
#define RB_TINTS_H

#include "picture/marks.h"

/* A tint for each of so many centers: the one for those that have no neighbors. */
uint8_t *rb_first_tints(rb_job *job, size_t count);

/* Changes the tints of the centers that have neighbors. `centers` has the center of each point. */
void rb_choose_tints(rb_sketch *sketch, const rb_dots *dots, const uint32_t *centers,
                     const redblue_centers *places, uint8_t *tints);

#endif
