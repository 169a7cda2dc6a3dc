/* The decision problem: can the centers serve all the spans? */
#ifndef RB_GROUPS_H
#define RB_GROUPS_H

#include "line/lineup.h"
#include "line/spans.h"

/* Decides, and if there is a plan writes it to the lineup. On a circle, the plan need not close. */
bool rb_line_up(rb_job *job, const rb_spans *spans, rb_lineup *lineup);

/* The same for a lap of a circle that starts at a cut, with the next lap following it. The plan
 * closes, and if the circle has any plan, this finds one from some cut. */
bool rb_line_up_closed(rb_job *job, const rb_spans *spans, rb_lineup *lineup);

#endif
