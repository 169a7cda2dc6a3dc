/* Makes picks that were chosen without regard to color legal. */
#ifndef RB_RECOLOR_H
#define RB_RECOLOR_H

#include "engines/covering/covering.h"

/* Picks that conflict form groups, and each group gets one color if there is room for that. If not,
 * one color spreads through it breadth first from a random pick, the other takes the rest, and the
 * picks on the border are dropped. False if the result lacks a color that is required. */
bool rb_recolor(rb_job *job, const rb_limits *limits, rb_picks *picks);

#endif
