/* At a given radius each point has a span: the stretch of the track where a center would serve it.
 * A plan must put a center in every span. One that contains another takes care of itself and is
 * left out, so the left ends and the right ends both come in the order of the feet.
 *
 * A span is kept as its foot and half its width, and feet are subtracted first, so that comparisons
 * keep their precision when the radius is tiny beside the coordinates. */
#ifndef RB_SPANS_H
#define RB_SPANS_H

#include "line/feet.h"

#include <float.h>

enum { RB_GROUP_WORK = 64 }; /* of one call of rb_group_end */

typedef struct rb_spans {
  size_t count;
  const double *along; /* span i has its middle at along[foot[i]] */
  uint32_t *foot;
  double *width; /* from the middle to either end */

  /* If this is set, `width` is stale, and each is worked out when it is needed. */
  const double *height2;
  double reach2;
} rb_spans;

/* Makes room for `count` spans. */
bool rb_spans_reserve(rb_job *job, size_t count, rb_spans *spans);

/* Fills in the spans for a reach. There must be room for one per foot. */
bool rb_spans_at(rb_job *job, const rb_track *track, const rb_feet *feet, double reach2,
                 rb_spans *spans);

/* On a straight track, goes to another reach at which the same feet are known to have spans. That
 * takes no pass over them. */
void rb_respan(const rb_feet *feet, double reach2, rb_spans *spans);

static inline double rb_span_width(const rb_spans *spans, size_t i) {
  return spans->height2 ? sqrt(spans->reach2 - spans->height2[spans->foot[i]]) : spans->width[i];
}

static inline double rb_span_middle(const rb_spans *spans, size_t i) {
  return spans->along[spans->foot[i]];
}

static inline double rb_span_left(const rb_spans *spans, size_t i) {
  return rb_span_middle(spans, i) - rb_span_width(spans, i);
}

static inline double rb_span_right(const rb_spans *spans, size_t i) {
  return rb_span_middle(spans, i) + rb_span_width(spans, i);
}

/* Whether some place in span j is `length` or more beyond some place in span i, either in truth or
 * as a plan's separation would be rounded. */
static inline bool rb_spans_allow(const rb_spans *spans, size_t i, size_t j, double length) {
  double from = rb_span_middle(spans, i);
  double to = rb_span_middle(spans, j);
  double lack = length - (to - from) - (rb_span_width(spans, i) + rb_span_width(spans, j));
  return lack <= 0 || (lack <= length * DBL_EPSILON && lack <= rb_difference_error(from, to));
}

/* Whether the color may change at i: from a center in span i - 1 to one in span i. */
static inline bool rb_is_cut(const rb_spans *spans, size_t i, double alpha) {
  return rb_spans_allow(spans, i - 1, i, alpha);
}

/* The first cut at i or after, or the count of spans. i is above 0. */
size_t rb_next_cut(rb_job *job, const rb_spans *spans, size_t i, double alpha);

/* One center can serve the spans from `first` up to, but not including, the one returned. */
size_t rb_group_end(const rb_spans *spans, size_t first);

/* How many spans some centers can serve, whatever their colors, from the left end or the right. */
size_t rb_spans_served(rb_job *job, const rb_spans *spans, size_t centers, bool from_right);

#endif
