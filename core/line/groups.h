/* The decision problem: can the centers serve all the spans? An answer cuts the spans into groups,
 * one for each center. Groups of one color in a row make a block. */
#ifndef RB_GROUPS_H
#define RB_GROUPS_H

#include "lineup.h"
#include "spans.h"

typedef struct rb_group {
  size_t first, last; /* spans */
  redblue_color color;
} rb_group;

/* Decides, and if there is a plan writes it to the lineup. On a circle, the plan need not close. */
bool rb_line_up(rb_job *job, const rb_spans *spans, rb_lineup *lineup);

/* The general case of that, in sweep.c. Returns how many groups it wrote, or 0 if there is no plan.
 * Within a block, all groups but the last are as long as they can be. No two blocks of one group
 * are neighbors unless one is at an end. */
size_t rb_sweep_groups(rb_job *job, const rb_spans *spans, const rb_rules *rules, rb_group *groups);

#endif
