/* Turns a plan with the optimal radius into the one that a person would draw. No step takes any
 * point out of the radius or breaks a rule. */
#ifndef RB_CENTERING_H
#define RB_CENTERING_H

#include "line/feet.h"
#include "line/lineup.h"

/* Moves each center as near the middle of the points it serves as the rules allow, and puts spare
 * centers to use. */
bool rb_center_lineup(rb_job *job, const rb_track *track, rb_feet *feet, rb_lineup *lineup);

#endif
