/* A bisection over the doubles themselves. It ends on two neighbors, one with a plan and one
 * without, so it needs no list of candidate radii and no tolerance. */
#include "radius.h"

#include "ring.h"

#include <float.h>

typedef struct reach_search {
  rb_job *job;
  const rb_track *track;
  rb_feet feet; /* those that still matter */
  rb_spans spans;
  rb_lineup trial;
  rb_lineup *best;   /* the plan at `high` */
  double low, high;  /* the greatest reach refused and the least accepted */
  bool low_unproven; /* on a circle */
} reach_search;

bool rb_refuse_spread(rb_job *job) {
  return rb_fail(job, REDBLUE_NOT_FOUND,
                 "the points are spread too far around the globe for an exact answer with this "
                 "line, p, q and alpha");
}

/* A span that contains another does so at every smaller radius, so once a radius has a plan, only
 * the feet of its spans matter. They are copied out when that halves the work. */
static void drop_feet_without_spans(reach_search *search) {
  rb_job *job = search->job;
  rb_spans *spans = &search->spans;
  if (spans->count > search->feet.count / 2) {
    return;
  }
  rb_free(job, spans->width);
  rb_feet kept = {.count = spans->count};
  kept.along = rb_alloc(job, kept.count, sizeof *kept.along);
  kept.height2 = rb_alloc(job, kept.count, sizeof *kept.height2);
  for (size_t i = 0; i < kept.count && rb_spend(job, 4); i++) {
    kept.along[i] = search->feet.along[spans->foot[i]];
    kept.height2[i] = search->feet.height2[spans->foot[i]];
  }
  rb_free(job, spans->foot);
  search->feet = kept;
  rb_spans_reserve(job, kept.count, spans);
}

static bool try_reach(reach_search *search, double reach2) {
  rb_job *job = search->job;
  if (!rb_ok(job) || !rb_spans_at(job, search->track, &search->feet, reach2, &search->spans)) {
    return false;
  }
  rb_verdict verdict = RB_NO_PLAN;
  if (search->track->lap > 0) {
    verdict = rb_line_up_on_ring(job, &search->spans, &search->trial);
  } else if (rb_line_up(job, &search->spans, &search->trial)) {
    verdict = RB_PLANNED;
  }
  if (verdict != RB_PLANNED) {
    search->low = reach2;
    search->low_unproven = verdict == RB_UNPROVEN;
    return false;
  }
  search->high = reach2;
  rb_lineup_copy(search->best, &search->trial);
  drop_feet_without_spans(search);
  return true;
}

/* Doubles of one sign sort as their bits do. The optimum is most often near the first plan's reach,
 * so the steps down from it start at a factor of 4, and square each time. */
static void bisect_reach(reach_search *search) {
  for (uint64_t stride = (uint64_t)1 << 53; rb_ok(search->job);) {
    uint64_t low = 0;
    uint64_t high = 0;
    memcpy(&low, &search->low, sizeof low);
    memcpy(&high, &search->high, sizeof high);
    uint64_t step = (high - low) / 2;
    if (step == 0) {
      return;
    }
    if (step > stride) {
      step = stride;
      stride *= 2;
    }
    high -= step;
    double reach2 = 0;
    memcpy(&reach2, &high, sizeof reach2);
    try_reach(search, reach2);
  }
}

/* A reach at which the larger color, evenly spaced, serves every point. */
static double ample_reach(const rb_feet *feet, const rb_rules *rules, double tallest2) {
  size_t centers = rb_max_size(rules->quota[REDBLUE_RED], rules->quota[REDBLUE_BLUE]);
  double spacing = (feet->along[feet->count - 1] - feet->along[0]) / (double)centers;
  return 1.000001 * (tallest2 + rb_square(spacing / 2)) + DBL_MIN;
}

bool rb_least_reach(rb_job *job, const rb_track *track, const rb_feet *feet, rb_lineup *lineup,
                    double *reach2) {
  uint64_t mark = rb_mark(job);
  reach_search search = {job, track, *feet, .best = lineup};
  rb_spans_reserve(job, feet->count, &search.spans);
  rb_lineup_begin(job, lineup->rules, &search.trial);
  double tallest2 = 0;
  for (size_t i = 0; i < feet->count && rb_spend(job, 1); i++) {
    tallest2 = rb_max(tallest2, feet->height2[i]);
  }
  /* Only on a circle can the ample reach fail: the idle color may have nowhere to stand. */
  double ample2 = ample_reach(feet, &lineup->rules, tallest2);
  bool found = try_reach(&search, track->lap > 0 ? rb_min(ample2, 2) : ample2);
  if (!found && !try_reach(&search, 2)) {
    return rb_refuse_spread(job);
  }
  if (!found || !try_reach(&search, tallest2)) {
    bisect_reach(&search);
  }
  *reach2 = search.high;
  rb_free_since(job, mark);
  return search.low_unproven ? rb_refuse_spread(job) : rb_ok(job);
}
