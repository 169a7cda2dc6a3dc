#include "line/ring.h"

/* A decision gives up after this much work, about a second. */
enum { RING_MOST_WORK = 1000000000 };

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
  return (rb_spans){.count = ring->count,
                    .along = ring->laps.along,
                    .foot = ring->laps.foot + start,
                    .width = ring->laps.width + start};
}

static bool ring_may_go_on(const span_ring *ring) {
  return rb_spend(ring->job, 16) &&
         (rb_has_time(ring->job, ring->give_up) || rb_refuse_spread(ring->job));
}

/* The openings from `first` to `last`. */
typedef struct ring_arc {
  size_t first, last;
} ring_arc;

/* No group holds both a span and the end of the longest group from it, so every plan opens
 * somewhere between those two. */
static ring_arc narrow_arc(const span_ring *ring) {
  ring_arc arc = {.first = 1, .last = ring->count};
  for (size_t i = 0, end; i < ring->count && rb_spend(ring->job, RB_GROUP_WORK); i = end) {
    end = rb_group_end(&ring->laps, i);
    arc = end - i <= arc.last - arc.first ? (ring_arc){.first = i + 1, .last = end} : arc;
  }
  return arc;
}

/* Looks for a plan, closed or not. If all the centers fall some spans short from one opening, they
 * fall short from as many openings before it. */
static bool try_opening_in_arc(const span_ring *ring, ring_arc arc) {
  size_t centers = rb_all_centers(&ring->lineup->rules);
  for (size_t back = 0; back <= arc.last - arc.first && ring_may_go_on(ring);) {
    rb_spans spans = opened_at(ring, arc.last - back);
    size_t unserved = spans.count - rb_spans_served(ring->job, &spans, centers, false);
    if (unserved == 0 && rb_line_up(ring->job, &spans, ring->lineup)) {
      return true;
    }
    back += rb_max_size(unserved, 1);
  }
  return false;
}

/* Looks for a plan that closes. Every such plan has a cut, either between its colors or where its
 * idle color stands. */
static bool try_opening_at_cuts(const span_ring *ring) {
  rb_lineup *lineup = ring->lineup;
  for (size_t start = 1; start <= ring->count && ring_may_go_on(ring); start++) {
    rb_spans spans = opened_at(ring, start);
    if (rb_is_cut(&ring->laps, start, lineup->rules.alpha) &&
        rb_line_up(ring->job, &spans, lineup) &&
        (rb_lineup_closes(lineup) || rb_line_up_closed(ring->job, &spans, lineup))) {
      return true;
    }
  }
  return false;
}

/* The cuts decide. Where they are many, a narrow arc decides most cases with fewer openings. */
static bool try_openings(const span_ring *ring) {
  ring_arc arc = narrow_arc(ring);
  size_t cuts = 0;
  for (size_t i = 1; i <= ring->count && rb_spend(ring->job, 2); i++) {
    cuts += rb_is_cut(&ring->laps, i, ring->lineup->rules.alpha);
  }
  if (cuts > arc.last - arc.first) {
    bool found = try_opening_in_arc(ring, arc);
    if (!found || rb_lineup_closes(ring->lineup)) {
      return found;
    }
  }
  return try_opening_at_cuts(ring);
}

bool rb_line_up_on_ring(rb_job *job, const rb_spans *spans, rb_lineup *lineup) {
  double lap = lineup->rules.lap;
  bool found = rb_line_up(job, spans, lineup);
  /* If no center can serve across the seam, then every plan opens there. */
  if (found ? rb_lineup_closes(lineup) : !rb_spans_allow(spans, 0, spans->count - 1, lap)) {
    return found;
  }
  uint64_t mark = rb_mark(job);
  span_ring ring = {.job = job,
                    .lineup = lineup,
                    .give_up = rb_deadline_in(job, RING_MOST_WORK + 256 * (uint64_t)spans->count)};
  found = unroll_twice(&ring, spans, lap) && try_openings(&ring);
  rb_free_since(job, mark);
  return found;
}

bool rb_refuse_spread(rb_job *job) {
  return rb_fail(job, REDBLUE_NOT_FOUND,
                 "the points are spread too far around the globe for an exact answer with this "
                 "line, p, q and alpha");
}
