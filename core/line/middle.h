/* The middle of a run of feet: the place from which its farthest point is nearest. */
#ifndef RB_MIDDLE_H
#define RB_MIDDLE_H

#include "line/feet.h"

/* The feet, with the greatest height in each short stretch of them. A search for the farthest point
 * can then skip most stretches. */
typedef struct rb_skyline {
  const rb_track *track;
  const rb_feet *feet;
  double *tallest2;
  int shift; /* foot i is in stretch i >> shift */
} rb_skyline;

/* Suits the stretches to feet that will be cut into about this many runs. */
bool rb_skyline_of(rb_job *job, const rb_track *track, const rb_feet *feet, size_t runs,
                   rb_skyline *skyline);

/* The middle of the feet from `first` up to `end`, of which there is at least one. It never needs
 * more reach than the place `from`. */
double rb_middle_of(rb_job *job, const rb_skyline *skyline, size_t first, size_t end, double from);

#endif
