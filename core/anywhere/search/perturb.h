/* The perturbations of the iterated local search: random changes too large for the other moves. */
#ifndef RB_PERTURB_H
#define RB_PERTURB_H

#include "anywhere/layout/working_set.h"

/* Each makes one random change to a layout whose covering gap is about `radius`. The result may not
 * be legal. The strong one gives up the present border between the colors. */
bool rb_perturb(rb_working_set *working, double *layout, double radius);
bool rb_perturb_strongly(rb_working_set *working, double *layout, double radius);

/* Gives each color one territory: of some random borders, the one that crowds rivals the least. The
 * result may not be legal. */
void rb_draw_best_border(rb_working_set *working, double *layout, double radius);

/* Makes a legal layout in which the larger color covers the points by itself. Where the
 * other cannot stand outside them, it keeps the loneliest place that the layout had. False
 * if there is none. */
bool rb_leave_one_color(rb_anywhere *anywhere, double *layout);

#endif
