/* The decision problem on a circle, by opening it between two spans and deciding on a line. */
#ifndef RB_RING_H
#define RB_RING_H

#include "groups.h"

typedef enum rb_verdict {
  RB_NO_PLAN,  /* proven */
  RB_UNPROVEN, /* none was found, but one may exist */
  RB_PLANNED   /* the lineup holds it */
} rb_verdict;

/* Takes the spans of one lap. May change the lineup whatever the verdict. */
rb_verdict rb_line_up_on_ring(rb_job *job, const rb_spans *spans, rb_lineup *lineup);

#endif
