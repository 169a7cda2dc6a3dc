/* The line that the centers stand on: straight, or a great circle.
 *
 * A place on it is one number, `along`. On a straight track that is the position on the axis that
 * the track follows most closely, so that round data gives round answers; on a circle it is an
 * angle. A point is known by its foot, the place nearest to it, and its height above that. Heights
 * and reaches are squared gaps in the unit of `along`. */
#ifndef RB_TRACK_H
#define RB_TRACK_H

#include "base/trig.h"
#include "base/vector.h"
#include "geometry/space.h"

#include <float.h>

enum { RB_TRACK_BATCH = 256 }; /* the most points in one call of the functions on arrays */

typedef struct rb_track {
  rb_space space;
  double lap; /* 2 pi on a circle, else 0 */
  /* Straight: the position at `along` is origin + along * heading, and heading[axis] is 1.
   * Circle: it is origin * cos(along) + heading * sin(along). */
  double *origin, *heading;
  size_t axis;
  double stretch2; /* the squared length of heading */
  double offset;   /* the length of origin */
  bool aligned;    /* parallel to an axis, so that feet are exact */
} rb_track;

/* Checks `line`, as redblue_line takes it, and makes a space for coordinates up to `largest`. */
bool rb_track_through(rb_job *job, const redblue_points *points, const double *line, double largest,
                      rb_track *track);

/* Finds the feet of `count` points from `first` on. */
void rb_track_project(const rb_track *track, const redblue_points *points, size_t first,
                      size_t count, double *restrict along, double *restrict height2);

void rb_track_coords(const rb_track *track, double along, double *coords);

/* How far rounding may move a point on its way to a foot at `along`, or a center on its way from
 * there back to coordinates. */
static inline double rb_track_blur(const rb_track *track, double along) {
  return track->aligned ? 0 : 4 * DBL_EPSILON * (fabs(along) + track->offset);
}

/* Converts a distance to a length along the track, and a reach to a distance. */
double rb_track_length(const rb_track *track, double distance);
double rb_track_distance(const rb_track *track, double reach2);

/* The reach that a center needs for a point when it stands `offset` from the foot. */
static inline double rb_track_reach2(const rb_track *track, double height2, double offset) {
  if (track->lap == 0) {
    return height2 + offset * offset;
  }
  double sine = 0;
  double cosine = 0;
  rb_sincos_degrees(offset * (90 / RB_PI), &sine, &cosine);
  return height2 + (4 - 2 * height2) * sine * sine;
}

/* The reverse: how far from each foot a center of this reach may stand. The reach is at least each
 * height, and on a circle at most 2, which is a quarter of the way round. */
void rb_track_widths(const rb_track *track, double reach2, size_t count,
                     const double *restrict height2, double *restrict widths);

/* The place equally far from two points whose feet are 2 * half apart, measured from the middle. */
double rb_track_balance(const rb_track *track, double half, double left_height2,
                        double right_height2);

#endif
