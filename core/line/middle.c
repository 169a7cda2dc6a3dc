#include "line/middle.h"

/* A foot, and the reach that it needs from some place. */
typedef struct far_foot {
  size_t foot;
  double reach2;
} far_foot;

/* Two feet, perhaps the same, and the middle of just those two. */
typedef struct foot_pair {
  size_t left, right;
  double middle, reach2;
} foot_pair;

/* A search looks at each stretch of a run and into a few of them, so a stretch is best near the
 * square root of a run's length. */
bool rb_skyline_of(rb_job *job, const rb_track *track, const rb_feet *feet, size_t runs,
                   rb_skyline *skyline) {
  int shift = 3;
  while ((feet->count / runs) >> 2 * shift > 16) {
    shift++;
  }
  size_t stretch = (size_t)1 << shift;
  double *tallest2 = rb_alloc(job, feet->count / stretch + 1, sizeof *tallest2);
  for (size_t first = 0; first < feet->count && rb_spend(job, stretch); first += stretch) {
    double most = 0;
    for (size_t i = first; i < rb_min_size(first + stretch, feet->count); i++) {
      most = rb_max(most, feet->height2[i]);
    }
    tallest2[first >> shift] = most;
  }
  *skyline = (rb_skyline){.track = track, .feet = feet, .tallest2 = tallest2, .shift = shift};
  return rb_ok(job);
}

static double reach_to_foot(const rb_skyline *skyline, size_t foot, double place) {
  const rb_feet *feet = skyline->feet;
  return rb_track_reach2(skyline->track, feet->height2[foot], feet->along[foot] - place);
}

/* At least the reach to any foot from `first` up to `stop`, which are in one stretch. */
static double reach_to_stretch(const rb_skyline *skyline, size_t first, size_t stop, double place) {
  const rb_track *track = skyline->track;
  const double *along = skyline->feet->along;
  double offset = rb_max(place - along[first], along[stop - 1] - place);
  if (track->lap > 0 && offset > track->lap / 4) {
    return INFINITY; /* on the far side of the globe, taller is nearer */
  }
  return rb_track_reach2(track, skyline->tallest2[first >> skyline->shift], offset);
}

/* The foot that needs the most reach from a place, or `end` if none needs more than `beyond2`. */
static far_foot farthest_foot(rb_job *job, const rb_skyline *skyline, size_t first, size_t end,
                              double place, double beyond2) {
  far_foot farthest = {.foot = end, .reach2 = beyond2};
  uint64_t work = skyline->track->lap > 0 ? 8 : 2;
  for (size_t stop; first < end && rb_spend(job, 2 * work); first = stop) {
    stop = rb_min_size(((first >> skyline->shift) + 1) << skyline->shift, end);
    if (reach_to_stretch(skyline, first, stop, place) > farthest.reach2) {
      for (size_t foot = first; foot < stop; foot++) {
        double reach2 = reach_to_foot(skyline, foot, place);
        farthest = reach2 > farthest.reach2 ? (far_foot){.foot = foot, .reach2 = reach2} : farthest;
      }
      rb_spend(job, (stop - first) * work);
    }
  }
  return farthest;
}

static foot_pair pair_of_feet(const rb_skyline *skyline, size_t a, size_t b) {
  const rb_feet *feet = skyline->feet;
  foot_pair pair = {.left = rb_min_size(a, b), .right = rb_max_size(a, b)};
  double low = feet->along[pair.left];
  double high = feet->along[pair.right];
  pair.middle = low;
  if (low < high) {
    double shift = rb_track_balance(skyline->track, (high - low) / 2, feet->height2[pair.left],
                                    feet->height2[pair.right]);
    pair.middle = rb_clamp((low + high) / 2 + shift, low, high);
  }
  pair.reach2 =
      rb_max(reach_to_foot(skyline, a, pair.middle), reach_to_foot(skyline, b, pair.middle));
  return pair;
}

/* Two feet decide the middle. While some foot is out of their reach, it takes the place of one. */
double rb_middle_of(rb_job *job, const rb_skyline *skyline, size_t first, size_t end, double from) {
  foot_pair pair = pair_of_feet(skyline, first, end - 1);
  for (;;) {
    far_foot far = farthest_foot(job, skyline, first, end, pair.middle, pair.reach2);
    if (far.foot == end) {
      return pair.middle;
    }
    foot_pair with_left = pair_of_feet(skyline, pair.left, far.foot);
    foot_pair with_right = pair_of_feet(skyline, pair.right, far.foot);
    foot_pair next = with_left.reach2 > with_right.reach2 ? with_left : with_right;
    if (next.reach2 <= pair.reach2) {
      /* The reach is flat here, by rounding or at a pole of the circle. */
      double reach2 = farthest_foot(job, skyline, first, end, next.middle, 0).reach2;
      return farthest_foot(job, skyline, first, end, from, reach2).foot < end ? next.middle : from;
    }
    pair = next;
  }
}
