/* Point sets for tests of the core, and a check of a plan that shares no code with the solvers. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include "redblue.h"

typedef struct sample {
  redblue_points points;
  double **axes; /* the same arrays, writable */
} sample;

/* `count` points, copied from rows of `dims` coordinates, or at the origin if rows is NULL. */
sample sample_new(size_t count, int dims, const double *rows);

/* Whole coordinates from 0 to `span`, where ties are common. */
sample sample_integers(uint64_t *seed, size_t count, int dims, int span);

/* Coordinates from 0 to 1. */
sample sample_uniform(uint64_t *seed, size_t count, int dims);

/* Geographic points, in km, up to `spread` degrees each way from a place. */
sample sample_globe(uint64_t *seed, size_t count, double lon, double lat, double spread);

void sample_free(sample *set);

/* The distance between two sets of coordinates of the points' kind, by libm. */
double sample_distance(const redblue_points *points, const double *from, const double *to);

/* The same from point `index`. */
double sample_distance_to(const redblue_points *points, size_t index, const double *to);

/* Recomputes the colors, served, reach, radius and separation of a plan from its coordinates, and
 * fails the running test where they differ. */
void check_plan(const redblue_problem *problem, const redblue_plan *plan);

#endif
