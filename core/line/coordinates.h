/* From a lineup to the coordinates of a plan. */
#ifndef RB_COORDINATES_H
#define RB_COORDINATES_H

#include "line/lineup.h"
#include "line/track.h"

/* Writes every center, idle ones too, so that rb_distance finds the full alpha between the colors.
 * With `snap`, a center within rounding of a point takes the point's own coordinates. */
bool rb_write_coordinates(rb_job *job, const rb_track *track, const redblue_problem *problem,
                          bool snap, rb_lineup *lineup, redblue_plan *plan);

#endif
