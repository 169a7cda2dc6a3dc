#include "ring.h"

/* A decision gives up after this much work, a fraction of a second. */
enum { RING_MOST_WORK = 200000000 };

typedef struct span_ring {
  rb_job *job;
  rb_lineup *lineup;
  size_t count;     /* spans in a lap */
  rb_spans laps;    /* two laps of them */
  uint64_t give_up; /* when the job's work reaches this */
} span_ring;

/* Lays the spans out twice, less those that contain another across the seam. */
static bool unroll_twice(span_ring *ring, const rb_spans *spans, double lap) {
  size_t first = 0;
  size_t last = spans->count - 1;
  while (first < last && rb_spend(ring->job, 4)) {
    double apart = rb_span_middle(spans, first) + lap - rb_span_middle(spans, last);
    double wider = spans->width[first] - spans->width[last];
    if (fabs(wider) < apart) {
      break;
    }
    first += wider >= 0;
    last -= wider < 0;
  }
  ring->count = last + 1 - first;
  double *along = rb_alloc(ring->job, 2 * ring->count, sizeof *along);
  ring->laps = (rb_spans){.count = 2 * ring->count, .along = along};
  rb_spans_reserve(ring->job, ring->laps.count, &ring->laps);
  for (size_t i = 0; i < ring->laps.count && rb_spend(ring->job, 4); i++) {
    size_t span = first + (i < ring->count ? i : i - ring->count);
    along[i] = rb_span_middle(spans, span) + (i < ring->count ? 0 : lap);
    ring->laps.foot[i] = (uint32_t)i;
    ring->laps.width[i] = spans->width[span];
  }
  return rb_ok(ring->job);
}

/* One lap of spans, from `start` on. */
static rb_spans opened_at(const span_ring *ring, size_t start) {
  start %= ring->count;
  return (rb_spans){ring->count, ring->laps.along, ring->laps.foot + start,
                    ring->laps.width + start};
}

static bool ring_has_time(const span_ring *ring) {
  return rb_spend(ring->job, 16) && ring->job->work < ring->give_up;
}

/* No group holds both a span and the end of the longest group from it, so every plan opens between
 * those two. That settles the matter unless the plan found there does not close. */
static rb_verdict try_few_openings(const span_ring *ring) {
  size_t narrowest = 0;
  size_t fewest = SIZE_MAX;
  for (size_t i = 0, end; i < ring->count && rb_spend(ring->job, 64); i = end) {
    end = rb_group_end(&ring->laps, i);
    narrowest = end - i < fewest ? i : narrowest;
    fewest = rb_min_size(end - i, fewest);
  }
  for (size_t start = narrowest + 1; start - narrowest <= fewest; start++) {
    if (!ring_has_time(ring)) {
      return RB_UNPROVEN;
    }
    rb_spans spans = opened_at(ring, start);
    if (rb_line_up(ring->job, &spans, ring->lineup)) {
      return rb_lineup_closes(ring->lineup) ? RB_PLANNED : RB_UNPROVEN;
    }
  }
  return RB_NO_PLAN;
}

/* Every plan has a cut, between its colors or where its idle color stands. Opened there, it is a
 * plan on a line, but the one found in its stead may not close. With no other cut there is no
 * doubt: the plan is one block, and that is found at its shortest. */
static rb_verdict try_opening_at_cuts(const span_ring *ring) {
  double alpha = ring->lineup->rules.alpha;
  rb_verdict verdict = RB_NO_PLAN;
  for (size_t start = 1; start <= ring->count; start++) {
    if (!ring_has_time(ring)) {
      return RB_UNPROVEN;
    }
    rb_spans spans = opened_at(ring, start);
    if (rb_is_cut(&ring->laps, start, alpha) && rb_line_up(ring->job, &spans, ring->lineup)) {
      if (rb_lineup_closes(ring->lineup)) {
        return RB_PLANNED;
      }
      verdict = rb_next_cut(ring->job, &spans, 1, alpha) < spans.count ? RB_UNPROVEN : verdict;
    }
  }
  return verdict;
}

rb_verdict rb_line_up_on_ring(rb_job *job, const rb_spans *spans, rb_lineup *lineup) {
  double lap = lineup->rules.lap;
  bool found = rb_line_up(job, spans, lineup);
  if (found && rb_lineup_closes(lineup)) {
    return RB_PLANNED;
  }
  if (!found && !rb_spans_allow(spans, 0, spans->count - 1, lap)) {
    return RB_NO_PLAN; /* no center can serve across the seam, so every plan opens there */
  }
  uint64_t mark = rb_mark(job);
  span_ring ring = {job, lineup,
                    .give_up = job->work + RING_MOST_WORK + 64 * (uint64_t)spans->count};
  rb_verdict verdict = unroll_twice(&ring, spans, lap) ? RB_UNPROVEN : RB_NO_PLAN;
  if (verdict == RB_UNPROVEN && !found) {
    verdict = try_few_openings(&ring);
  }
  if (verdict == RB_UNPROVEN) {
    verdict = try_opening_at_cuts(&ring);
  }
  rb_free_since(job, mark);
  return verdict;
}
