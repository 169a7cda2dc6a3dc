/* A plan needs one legal place for each color; the rest of that color can always share it. */
#ifndef RB_SEAT_H
#define RB_SEAT_H

#include "layout/solver.h"

/* If a color has new centers and all are absent, places one near `wish`. False if it cannot. */
bool rb_seat_color(rb_solver *solver, double *layout, size_t color, const double *wish);

/* The same for both colors, near the data. */
bool rb_seat_both_colors(rb_solver *solver, double *layout);

/* Seats both colors in a layout with no new centers, trying hard, or fails the job with the reason
 * why there is no plan. */
bool rb_seat_first_pair(rb_solver *solver, double *layout);

#endif
