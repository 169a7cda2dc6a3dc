/* At a given radius each point has a span: the stretch of the track where a center would serve it.
 * A plan must put a center in every span. One that contains another takes care of itself and is
 * left out, so the left ends and the right ends both come in the order of the feet.
 *
 * A span is kept as its foot and half its width, and feet are subtracted first, so that comparisons
 * keep their precision when the radius is tiny beside the coordinates. */
#ifndef RB_SPANS_H
#define RB_SPANS_H

#include "feet.h"

typedef struct rb_spans {
  size_t count;
  const double *along; /* span i has its middle at along[foot[i]] */
  uint32_t *foot;
  double *width; /* from the middle to either end */
} rb_spans;

/* Makes room for `count` spans. */
bool rb_spans_reserve(rb_job *job, size_t count, rb_spans *spans);

/* Fills in the spans for a reach. There must be room for one per foot. */
bool rb_spans_at(rb_job *job, const rb_track *track, const rb_feet *feet, double reach2,
                 rb_spans *spans);

static inline double rb_span_middle(const rb_spans *spans, size_t i) {
  return spans->along[spans->foot[i]];
}

static inline double rb_span_left(const rb_spans *spans, size_t i) {
  return rb_span_middle(spans, i) - spans->width[i];
}

static inline double rb_span_right(const rb_spans *spans, size_t i) {
  return rb_span_middle(spans, i) + spans->width[i];
}

/* Whether some place in span j is `length` or more beyond some place in span i. */
static inline bool rb_spans_allow(const rb_spans *spans, size_t i, size_t j, double length) {
  double apart = rb_span_middle(spans, j) - rb_span_middle(spans, i);
  return spans->width[i] + spans->width[j] >= length - apart;
}

/* Whether the color may change at i: from a center in span i - 1 to one in span i. */
static inline bool rb_is_cut(const rb_spans *spans, size_t i, double alpha) {
  return rb_spans_allow(spans, i - 1, i, alpha);
}

/* The first cut at i or after, or the count of spans. i is above 0. */
size_t rb_next_cut(rb_job *job, const rb_spans *spans, size_t i, double alpha);

/* One center can serve the spans from `first` up to, but not including, the one returned. */
size_t rb_group_end(const rb_spans *spans, size_t first);

/* And those from the one returned up to `end`. */
size_t rb_group_start(const rb_spans *spans, size_t end);

#endif
