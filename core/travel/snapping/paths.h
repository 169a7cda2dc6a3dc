/* The trips from centers to points along a layer of lines, with their coordinates. */
#ifndef RB_SNAPPING_PATHS_H
#define RB_SNAPPING_PATHS_H

#include "travel/snapping/layer.h"

/* redblue_trace within a job, for input that has been checked. */
bool rb_trace_on_layer(const rb_layer *layer, const redblue_points *points,
                       const redblue_points *centers, const uint32_t *served_by, bool with_steps,
                       redblue_traced *traced);

#endif
