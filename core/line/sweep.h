/* The general case of the decision problem, where any number of blocks may be needed. */
#ifndef RB_SWEEP_H
#define RB_SWEEP_H

#include "line/lineup.h"
#include "line/spans.h"

/* The spans that one center serves. Groups of one color in a row make a block. */
typedef struct rb_group {
  size_t first, last;
  redblue_color color;
} rb_group;

/* Returns how many groups it wrote, or 0 if there is no plan or no cut. Within a block, all groups
 * but the last are as long as they can be. Two lone centers are neighbors only at an end.
 *
 * If `opening` is given, the spans are a lap of a circle that starts at a cut, and the next lap
 * follows them. The plan then starts with several centers of that color and ends with the other. */
size_t rb_sweep_groups(rb_job *job, const rb_spans *spans, const rb_rules *rules,
                       const redblue_color *opening, rb_group *groups);

#endif
