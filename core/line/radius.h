/* The search for the optimal radius. */
#ifndef RB_RADIUS_H
#define RB_RADIUS_H

#include "line/feet.h"
#include "line/lineup.h"

/* Finds the least reach that has a plan, and writes that plan to the lineup. */
bool rb_least_reach(rb_job *job, const rb_track *track, const rb_feet *feet, rb_lineup *lineup,
                    double *reach2);

#endif
