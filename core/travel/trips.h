/* The way from its center to each point over a network. Trips from one center share their
 * beginnings, so they are kept as trees: all the trips of a town take about as much memory as its
 * roads. */
#ifndef RB_TRIPS_H
#define RB_TRIPS_H

#include "travel/roads.h"

/* A node on the way. */
typedef struct rb_trip_step {
  uint32_t node, center;
  uint32_t before; /* an earlier step, or RB_NONE for the first of a trip */
} rb_trip_step;

typedef struct rb_trips {
  /* Per point. One that is not served has RB_NONE and INFINITY. */
  uint32_t *centers;
  double *costs;
  uint32_t *last_steps;

  rb_trip_step *steps;
  size_t step_count;
} rb_trips;

typedef struct rb_trips_wanted {
  size_t point_count, center_count;
  const uint32_t *served_by; /* each point's center or RB_NONE; NULL for the nearest */
  const bool *is_shown;      /* per node: whether it makes a step. NULL for none. */
} rb_trips_wanted;

/* The network's nodes and `served_by` must have been checked. */
bool rb_trace_trips(rb_job *job, const redblue_network *network, rb_trips_wanted wanted,
                    rb_trips *trips);

#endif
