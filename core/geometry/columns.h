/* The hot loops, over runs of one coordinate or one gap. They work on several points at once, but
 * do for each just what a plain loop would, so the results are the same at any vector width. */
#ifndef RB_COLUMNS_H
#define RB_COLUMNS_H

#include "base/job.h"

/* Widens [*low, *high] to take in the values. False if one of them is not finite. */
bool rb_widen_range(const double *values, size_t count, double *low, double *high);

/* Writes the squared gap from a position to each of `count` points from `first` on. */
void rb_column_gaps(double *const *axes, size_t dims, size_t first, size_t count,
                    const double *position, double *gap2);

/* Lowers each of least2 to its gap2, and returns the largest that is left; 0 of none. */
double rb_lower_gaps(const double *gap2, size_t count, double *least2);

/* Lowers each of least2 to its gap2, and records `owner` for each point that this brings closer.
 * Call it with rising `owner`, so that a tie keeps the earlier one. */
void rb_take_over(const double *gap2, size_t count, double owner, double *least2, double *owners);

/* For each of a block of points, the two lowest scores so far, and the center with the lowest. */
enum { RB_SCORE_LANES = 32 };
typedef struct rb_scores {
  float lowest[RB_SCORE_LANES], second[RB_SCORE_LANES];
  uint32_t owners[RB_SCORE_LANES];
} rb_scores;

/* Scores the listed centers. The block has RB_SCORE_LANES values for each axis. A center's row has
 * a value for each axis and then a constant, and its score is that less their dot product. */
void rb_lower_scores(const float *block, size_t dims, const float *rows, const uint32_t *list,
                     size_t length, rb_scores *scores);

/* Converts degrees to unit vectors. The outputs may overlap nothing. */
void rb_unit_vectors(const double *lon, const double *lat, size_t count, double *const xyz[3]);

#endif
