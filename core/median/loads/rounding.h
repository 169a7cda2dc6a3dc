/* From a sharing, which may split points, to an assignment of whole ones to the same centers. */
#ifndef RB_ROUNDING_H
#define RB_ROUNDING_H

#include "engines/assignment/clusters.h"
#include "median/loads/sharing.h"

/* The heaviest points go first, each to the center with room where it pays least. So only light
 * ones are displaced. It overloads no center. */
bool rb_round_sharing(const rb_sharing *sharing, rb_assignment *assignment);

/* Improves an assignment by ejection chains, among the points near a border: those that would pay
 * little more at another center. */
void rb_mend_borders(const rb_sharing *sharing, uint64_t work, const rb_assignment *assignment);

#endif
