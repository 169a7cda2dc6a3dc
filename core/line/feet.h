/* The points as the track sees them, in order along it. Each center serves one run of them. */
#ifndef RB_FEET_H
#define RB_FEET_H

#include "line/track.h"

typedef struct rb_feet {
  size_t count;
  double *along; /* in rising order */
  double *height2;
} rb_feet;

bool rb_feet_of(rb_job *job, const rb_track *track, const redblue_points *points, rb_feet *feet);

/* How many feet lie before a place. */
size_t rb_feet_before(const rb_feet *feet, double place);

/* What rounding drops from the difference b - a. It matters where a tiny radius makes up the
 * difference between that and a long alpha. */
static inline double rb_difference_error(double a, double b) {
  double difference = b - a;
  double b_part = difference + a;
  return (b - b_part) - (a + (difference - b_part));
}

/* On a circle, renames the feet by whole laps so that they run from `seam` to a lap after it. They
 * must be within a lap of there. */
bool rb_feet_start_at(rb_job *job, rb_feet *feet, double lap, double seam);

#endif
