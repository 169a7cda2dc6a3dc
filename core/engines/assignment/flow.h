/* Shares points out among given centers with limited loads: the transportation problem.
 *
 * Each point starts at its nearest center. An overloaded center then sheds weight along the
 * shortest path to one with room, where a step from one center to another moves the point that
 * loses the least by it (successive shortest paths). What fits nowhere goes to a sink that is
 * farther than any path is long. The potentials of Dijkstra's algorithm are the *surcharges* of the
 * full centers. */
#ifndef RB_FLOW_H
#define RB_FLOW_H

#include "engines/assignment/instance.h"

/* All the instance's origins are open. Writes each point's origin, or RB_NONE, and what it pays
 * there: its distance and the surcharge. An unserved point pays INFINITY while any center may have
 * room. The flow is the least over all trips if no trip that is not listed would cost a point less.
 *
 * Returns whether no point was split, as with equal weights none is. One that was goes where most
 * of it did, which may overload that center. */
bool rb_share_out(rb_job *job, const rb_median_instance *instance, uint32_t *owners, double *paid,
                  double *surcharges);

#endif
