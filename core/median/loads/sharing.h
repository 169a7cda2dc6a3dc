/* Shares the points among given centers, in parts if need be: the transportation problem of a
 * problem that may be far too large to list.
 *
 * Each point lists only the few centers where it pays least, and may also go "elsewhere" for what
 * it would pay at the next. If any point does, or would now pay less at a center that it does not
 * list, the lists are made anew at the new surcharges, and that point's is longer. The first
 * surcharges come from the same problem on a sample of the points. */
#ifndef RB_SHARING_H
#define RB_SHARING_H

#include "engines/assignment/transport.h"
#include "median/loads/loads.h"

typedef struct rb_sharing {
  const rb_problem *problem;
  rb_origins centers;
  rb_median_instance instance; /* whose origins are the centers, in order of what is paid */
  rb_transport transport;
  double unserved_cost;
  bool is_optimal; /* for split points, and so for whole ones too if none is split */
} rb_sharing;

/* `guess` has a surcharge for each center, or is NULL. */
bool rb_share_points(const rb_problem *problem, const rb_solution *solution, const double *guess,
                     rb_sharing *sharing);

/* What the surcharges prove: no plan with these centers that serves everyone has a lower sum. */
double rb_bound_of_sharing(const rb_sharing *sharing);

/* What each point pays at its cheapest center and at the next. */
bool rb_find_paid(const rb_sharing *sharing, rb_served *paid);

/* An even sample of about so many points, each with the weight of those that it stands for. The
 * problem itself if that has not many more. NULL on failure. */
const rb_problem *rb_sample_of(const rb_problem *problem, size_t count);

#endif
