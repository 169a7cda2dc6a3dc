/* To *seat* a color is to find one legal place for it. A plan needs that for each color, and no
 * more: the other centers of the color can always share the place. */
#ifndef RB_SEAT_H
#define RB_SEAT_H

#include "anywhere/layout/layout.h"

/* If a color has new centers and all are absent, places one near `wish`. False if it cannot. */
bool rb_seat_color(rb_anywhere *anywhere, double *layout, size_t color, const double *wish);

/* The same for both colors, near the data. */
bool rb_seat_both_colors(rb_anywhere *anywhere, double *layout);

/* Seats both colors in a layout with no new centers, trying hard, or fails the job with the reason
 * why there is no plan. */
bool rb_seat_first_pair(rb_anywhere *anywhere, double *layout);

#endif
