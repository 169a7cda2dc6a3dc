/* Changes too large for the other moves to find: they start the search somewhere new. */
#ifndef RB_SHAKE_H
#define RB_SHAKE_H

#include "layout/working.h"

/* Each makes one random change to a layout whose covering gap is about `radius`. The result may not
 * be legal. The hard one gives up the present border between the colors. */
bool rb_shake(rb_working *working, double *layout, double radius);
bool rb_shake_hard(rb_working *working, double *layout, double radius);

/* Makes a legal layout in which the larger color covers the points by itself. Where the other
 * cannot stand outside them, it keeps the loneliest place that the layout had. False if there is
 * none. */
bool rb_leave_one_color(rb_solver *solver, double *layout);

#endif
