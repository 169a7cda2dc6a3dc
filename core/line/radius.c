/* A bisection over the doubles themselves. It ends on two neighbors, one with a plan and one
 * without, so it needs no list of candidate radii and no tolerance. */
#include "line/radius.h"

#include "line/ring.h"

enum { MOST_PARTS = 64 }; /* the shortest step of the search, as a part of what is left */

typedef struct reach_search {
  rb_job *job;
  const rb_track *track;
  rb_feet feet; /* those that still matter */
  bool feet_copied;
  rb_spans spans;
  rb_lineup trial;
  rb_lineup *best;  /* the plan at `high` */
  double low, high; /* the greatest reach refused and the least accepted */
  size_t spans_at_low, spans_at_high;
} reach_search;

/* A span that contains another does so at every smaller radius, so once a radius has a plan, only
 * the feet of its spans matter. The first copy waits until half can go, to bound the memory. */
static void drop_feet_without_spans(reach_search *search) {
  rb_job *job = search->job;
  rb_spans *spans = &search->spans;
  rb_feet all = search->feet;
  rb_feet *kept = &search->feet;
  if (spans->count > (search->feet_copied ? all.count - 1 : all.count / 2)) {
    return;
  }
  kept->count = spans->count;
  if (!search->feet_copied) {
    rb_free(job, spans->width);
    kept->along = rb_alloc(job, kept->count, sizeof *kept->along);
    kept->height2 = rb_alloc(job, kept->count, sizeof *kept->height2);
  }
  for (size_t i = 0; i < kept->count && rb_spend(job, 2); i++) {
    kept->along[i] = all.along[spans->foot[i]];
    kept->height2[i] = all.height2[spans->foot[i]];
  }
  if (!search->feet_copied) {
    rb_free(job, spans->foot);
    search->feet_copied = rb_spans_reserve(job, kept->count, spans);
  }
}

/* Spans only get fewer as the reach falls. So the same count at both ends means the same feet. */
static bool has_settled_spans(const reach_search *search) {
  return search->track->lap == 0 && search->spans_at_high > 0 &&
         search->spans_at_low == search->spans_at_high;
}

static bool try_reach(reach_search *search, double reach2) {
  rb_job *job = search->job;
  if (has_settled_spans(search)) {
    rb_respan(&search->feet, reach2, &search->spans);
  } else if (rb_ok(job)) {
    rb_spans_at(job, search->track, &search->feet, reach2, &search->spans);
  }
  if (!rb_ok(job)) {
    return false;
  }
  bool has_plan = false;
  if (search->track->lap > 0) {
    has_plan = rb_line_up_on_ring(job, &search->spans, &search->trial);
  } else {
    has_plan = rb_line_up(job, &search->spans, &search->trial);
  }
  if (!has_plan) {
    search->low = reach2;
    search->spans_at_low = search->spans.count;
    return false;
  }
  search->high = reach2;
  rb_lineup_copy(search->best, &search->trial);
  search->spans_at_high = search->spans.count;
  if (!has_settled_spans(search)) {
    drop_feet_without_spans(search);
  }
  return true;
}

/* Doubles of one sign sort as their bits do. The optimum is most often near the first plan's reach,
 * so the steps down from it start at a factor of 4, and square each time. Where a refusal takes far
 * more work than a plan, as on a hard subset sum, shorter steps make refusals rarer. */
static void bisect_reach(reach_search *search) {
  rb_job *job = search->job;
  uint64_t low = (uint64_t)rb_bits_of(search->low);
  uint64_t high = (uint64_t)rb_bits_of(search->high);
  uint64_t stride = (uint64_t)1 << 53; /* 2 in a double's exponent, and so a factor of 4 */
  uint64_t work_to_accept = rb_work_done(job);
  uint64_t work_to_refuse = 0;
  while (high - low > 1 && rb_ok(job)) {
    uint64_t parts = 2 + work_to_refuse / (4 * work_to_accept + 1);
    uint64_t step = (high - low - 1) / (parts < MOST_PARTS ? parts : MOST_PARTS) + 1;
    if (step > stride) {
      step = stride;
      stride *= 2;
    }
    uint64_t work = rb_work_done(job);
    bool accepted = try_reach(search, rb_double_of((int64_t)(high - step)));
    work = rb_work_done(job) - work;
    if (accepted) {
      high -= step;
      work_to_accept = work;
    } else {
      low = high - step;
      work_to_refuse = work;
    }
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
  reach_search search = {.job = job, .track = track, .feet = *feet, .best = lineup};
  rb_spans_reserve(job, feet->count, &search.spans);
  rb_lineup_begin(job, lineup->rules, &search.trial);
  double tallest2 = 0;
  for (size_t i = 0; i < feet->count && rb_spend(job, 1); i++) {
    tallest2 = rb_max(tallest2, feet->height2[i]);
  }
  /* On a circle the ample reach may fail, when the idle color has nowhere to stand, and none goes
   * past 2: beyond a quarter of the way round, taller points have the wider spans. */
  double ample2 = ample_reach(feet, &lineup->rules, tallest2);
  bool ample = try_reach(&search, track->lap > 0 ? rb_min(ample2, 2) : ample2);
  if (!ample && !try_reach(&search, 2)) {
    return rb_refuse_spread(job);
  }
  /* No reach is below the tallest point's. Trying it, or a refused ample one, sets the low end. */
  if (!ample || !try_reach(&search, tallest2)) {
    bisect_reach(&search);
  }
  *reach2 = search.high;
  rb_free_since(job, mark);
  return rb_ok(job);
}
