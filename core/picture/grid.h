/* What a picture shows behind the plan. */
#ifndef RB_GRID_H
#define RB_GRID_H

#include "picture/sketch.h"

/* The grid, its ticks, the scale and the edge of the world. */
void rb_sketch_grid(rb_sketch *sketch);

#endif
