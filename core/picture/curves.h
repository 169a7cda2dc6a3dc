/* The reaches of the centers and the way between the closest pair. */
#ifndef RB_CURVES_H
#define RB_CURVES_H

#include "picture/sketch.h"

/* The area that each mark's center reaches. Past a limit on their spots, no outline is kept. */
void rb_sketch_reaches(rb_sketch *sketch, const redblue_plan *plan);

/* The shortest way between two sets of coordinates. */
void rb_sketch_pair(rb_sketch *sketch, const double *from, const double *to);

#endif
