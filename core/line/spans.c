#include "line/spans.h"

/* The search for a cut passes over so many spans in one step if they are all short of alpha, by a
 * share that is beyond rounding. */
enum { SPANS_PASSED_AT_ONCE = 256 };
#define CUT_ROUNDING 1e-9

bool rb_spans_reserve(rb_job *job, size_t count, rb_spans *spans) {
  spans->foot = rb_alloc(job, count, sizeof *spans->foot);
  spans->width = rb_alloc(job, count, sizeof *spans->width);
  return rb_ok(job);
}

/* Adds the span of a foot to a stack of `count` earlier ones, and returns the new count. Of two
 * spans that nest, the taller point's is the inner one. Their widths cannot say which that is: they
 * round to the same at a radius far above the heights, and are equal at a quarter circle. */
static inline size_t stack_span(const rb_spans *stack, const double *height2, size_t count,
                                size_t foot, double width) {
  for (; count > 0; count--) {
    double apart = stack->along[foot] - rb_span_middle(stack, count - 1);
    if (fabs(width - stack->width[count - 1]) < apart) {
      break;
    }
    if (height2[foot] <= height2[stack->foot[count - 1]]) {
      return count;
    }
  }
  stack->foot[count] = (uint32_t)foot;
  stack->width[count] = width;
  return count + 1;
}

/* Lists the feet of a batch, less those whose span contains the narrowest one. Off the line that is
 * most of them, and this finds them without the stack's unpredictable branches. */
static size_t sift_batch(const double *along, const double *widths, size_t count, uint16_t *kept) {
  size_t narrowest = 0;
  double least = widths[0];
  for (size_t i = 1; i < count; i++) {
    narrowest = widths[i] < least ? i : narrowest;
    least = rb_min(widths[i], least);
  }
  size_t length = 0;
  for (size_t i = 0; i < count; i++) {
    kept[length] = (uint16_t)i;
    length += widths[i] - least <= fabs(along[i] - along[narrowest]);
  }
  return length;
}

bool rb_spans_at(rb_job *job, const rb_track *track, const rb_feet *feet, double reach2,
                 rb_spans *spans) {
  spans->along = feet->along;
  spans->height2 = NULL;
  rb_spans stack = *spans;
  size_t count = 0;
  bool sifting = false; /* it pays while few feet have spans */
  for (size_t first = 0; first < feet->count; first += RB_TRACK_BATCH) {
    size_t batch = rb_min_size(feet->count - first, RB_TRACK_BATCH);
    if (!rb_spend(job, 4 * batch)) {
      return false;
    }
    double widths[RB_TRACK_BATCH];
    rb_track_widths(track, reach2, batch, feet->height2 + first, widths);
    size_t before = count;
    if (sifting) {
      uint16_t kept[RB_TRACK_BATCH];
      size_t length = sift_batch(feet->along + first, widths, batch, kept);
      for (size_t i = 0; i < length; i++) {
        count = stack_span(&stack, feet->height2, count, first + kept[i], widths[kept[i]]);
      }
    } else {
      for (size_t i = 0; i < batch; i++) {
        count = stack_span(&stack, feet->height2, count, first + i, widths[i]);
      }
    }
    sifting = count < before + batch / 4;
  }
  spans->count = count;
  return true;
}

void rb_respan(const rb_feet *feet, double reach2, rb_spans *spans) {
  spans->height2 = feet->height2;
  spans->reach2 = reach2;
}

/* False if the spans from i - 1 up to `end` are known to be too close together for a cut. */
static bool may_have_cut(const rb_spans *spans, size_t i, size_t end, double alpha) {
  double extent = rb_span_middle(spans, end - 1) - rb_span_middle(spans, i - 1);
  return !spans->height2 || extent + 2 * sqrt(spans->reach2) >= alpha * (1 - CUT_ROUNDING);
}

size_t rb_next_cut(rb_job *job, const rb_spans *spans, size_t i, double alpha) {
  while (i < spans->count) {
    size_t end = rb_min_size(i + SPANS_PASSED_AT_ONCE, spans->count);
    bool looks = may_have_cut(spans, i, end, alpha);
    for (; looks && i < end; i++) {
      if (rb_is_cut(spans, i, alpha)) {
        return i;
      }
    }
    if (!rb_spend(job, looks ? SPANS_PASSED_AT_ONCE : 8)) {
      break;
    }
    i = end;
  }
  return spans->count;
}

/* How many spans in a row, of `most`, share a place with span `from`, itself included. */
static size_t group_size(const rb_spans *spans, size_t from, size_t most, bool leftward) {
  size_t fits = 1;
  size_t too_many = most + 1;
  while (too_many - fits > 1) {
    size_t size = rb_min_size(2 * fits, (fits + too_many) / 2);
    size_t first = leftward ? from + 1 - size : from;
    if (rb_spans_allow(spans, first + size - 1, first, 0)) {
      fits = size;
    } else {
      too_many = size;
    }
  }
  return fits;
}

size_t rb_group_end(const rb_spans *spans, size_t first) {
  return first + group_size(spans, first, spans->count - first, false);
}

size_t rb_spans_served(rb_job *job, const rb_spans *spans, size_t centers, bool from_right) {
  size_t served = 0;
  for (; centers > 0 && served < spans->count && rb_spend(job, RB_GROUP_WORK); centers--) {
    size_t rest = spans->count - served;
    served += group_size(spans, from_right ? rest - 1 : served, rest, from_right);
  }
  return served;
}
