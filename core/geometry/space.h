/* Converts between the caller's terms and the solvers', so that most code is the same in the plane
 * and on the globe. What builds new positions, such as a ball or a lattice, must still tell them
 * apart.
 *
 * Callers give *coordinates* and read *distances*. Solvers work on *positions* and the straight
 * *gaps* between them. A geographic position is a unit vector, whose chords sort as great circles
 * do. A planar one is the coordinates times a power of two, chosen so that the square of a gap
 * neither overflows nor vanishes; a third power would overflow. */
#ifndef RB_SPACE_H
#define RB_SPACE_H

#include "base/job.h"

typedef struct rb_space {
  size_t dims;         /* of a position: 3 on the globe */
  size_t coords;       /* of the caller's coordinates: 2 on the globe */
  double globe_radius; /* 0 for planar points */
  double scale;
} rb_space;

/* The space of points, scaled for coordinates up to about `largest`. */
rb_space rb_space_of(const redblue_points *points, double largest);

static inline bool rb_on_globe(const rb_space *space) {
  return space->globe_radius > 0;
}

/* Copies out the coordinates of one point. */
static inline void rb_coords_at(const redblue_points *points, size_t index, double *coords) {
  for (int a = 0; a < points->dims; a++) {
    coords[a] = points->axes[a][index];
  }
}

/* A copy of the points chosen[0], chosen[1], ... */
redblue_points rb_some_of(rb_job *job, const redblue_points *points, const uint32_t *chosen,
                          size_t count);

/* In the plane, where both have the same length, they may be one array. */
void rb_position_of(const rb_space *space, const double *coords, double *position);
void rb_coords_of(const rb_space *space, const double *position, double *coords);

/* Turns a run of coordinates into positions, in place. There is an array per axis of a position. */
void rb_embed(const rb_space *space, double *const *axes, size_t first, size_t count);

/* The positions of all the points, one after the other. */
double *rb_positions_of(rb_job *job, const rb_space *space, const redblue_points *points);

/* Converts a squared gap to a distance, never smaller for a larger gap, and a distance to a gap. */
double rb_distance_of(const rb_space *space, double gap2);
double rb_gap_of(const rb_space *space, double distance);

/* The least squared gap that is at least a distance; INFINITY if there is none. Comparing with it
 * is the same as comparing distances, to the bit. */
double rb_least_gap2(const rb_space *space, double distance);

/* Drops the part of a direction that would leave the globe at `from`. */
void rb_flatten(const rb_space *space, const double *from, double *direction);

/* The flat directions of length 1 to the east and north of a position on the globe. At a pole they
 * are any two at a right angle. */
void rb_east_and_north(const double *position, double *east, double *north);

/* The positions at one gap from `from` lie around a middle, which on the globe is below the
 * surface. Writes the middle and returns their radius about it. */
double rb_circle_around(const rb_space *space, const double *from, double gap, double *middle);

/* The position at a gap from `from` in a flat direction of length 1. */
void rb_advance(const rb_space *space, const double *from, const double *direction, double gap,
                double *to);

/* The distance between two sets of coordinates of any finite size. `separation` is the least of
 * these, so it is the test of whether two centers keep alpha. */
double rb_distance(const rb_space *space, const double *from, const double *to);

#endif
