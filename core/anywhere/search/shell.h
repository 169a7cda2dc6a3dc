/* The penalty method among dense points. There the members leave holes, and a descent on them alone
 * moves the far corners of each center's area into those holes, however often the worst points
 * join. So this adds for the time being a fine sample of the *shell*: the points that are nearly
 * out of reach. */
#ifndef RB_SHELL_H
#define RB_SHELL_H

#include "anywhere/search/penalty.h"

/* Moves a layout, legal or not, toward a local optimum over all the points. If it meets a legal one
 * with a covering gap below `how.hopeless`, it leaves the best such and returns its squared gap
 * over all the points. Else it returns INFINITY, and the layout is of no use. */
double rb_descend_on_shell(const rb_working_set *sets, size_t set_count, double *layout,
                           rb_penalty_settings how);

#endif
