/* The decision problem on a circle, by opening it between two spans and deciding on a line. */
#ifndef RB_RING_H
#define RB_RING_H

#include "line/groups.h"

/* Takes the spans of one lap, and looks for a plan that closes. May change the lineup even if there
 * is none. Fails the job if the circle would have to be opened in too many places. */
bool rb_line_up_on_ring(rb_job *job, const rb_spans *spans, rb_lineup *lineup);

/* Fails the job: the optimum on this circle is past what can be proven. */
bool rb_refuse_spread(rb_job *job);

#endif
