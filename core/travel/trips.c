#include "travel/trips.h"

#include <math.h>

typedef struct trip_tracer {
  rb_roads roads;
  rb_trips_wanted wanted;
  const uint32_t *point_nodes;
  rb_trips *trips;
  size_t step_room;

  /* Per node. */
  uint32_t *step_at;   /* the last step on the way there */
  uint32_t *traced_in; /* the search in which that was found, from 1 */
  uint32_t *untraced;  /* a stack */
  uint32_t search;
} trip_tracer;

/* Goes back from a node to one that is traced, and then forward with a step for each. */
static uint32_t trace_to_node(trip_tracer *tracer, uint32_t node, uint32_t center) {
  rb_job *job = tracer->roads.job;
  rb_trips *trips = tracer->trips;
  size_t count = 0;
  while (node != RB_NONE && tracer->traced_in[node] != tracer->search && rb_spend(job, 10)) {
    tracer->untraced[count++] = node;
    node = tracer->roads.came_from[node];
  }
  uint32_t step = node == RB_NONE || !rb_ok(job) ? RB_NONE : tracer->step_at[node];
  while (count > 0 && rb_spend(job, 10)) {
    node = tracer->untraced[--count];
    if (tracer->wanted.is_shown[node]) {
      trips->steps = rb_with_room(job, trips->steps, trips->step_count, &tracer->step_room,
                                  sizeof *trips->steps);
      if (!trips->steps) {
        return RB_NONE;
      }
      trips->steps[trips->step_count] =
          (rb_trip_step){.node = node, .center = center, .before = step};
      step = (uint32_t)trips->step_count++;
    }
    tracer->step_at[node] = step;
    tracer->traced_in[node] = tracer->search;
  }
  return step;
}

static void trace_found_points(void *context, rb_list points) {
  trip_tracer *tracer = context;
  rb_trips *trips = tracer->trips;
  rb_job *job = tracer->roads.job;
  const uint32_t *served_by = tracer->wanted.served_by;
  tracer->search++;
  for (size_t i = 0; i < points.count && rb_spend(job, 6); i++) {
    uint32_t point = points.items[i];
    uint32_t node = tracer->point_nodes[point];
    trips->centers[point] = trips->last_steps[point] = RB_NONE;
    if (!isinf(trips->costs[point])) {
      trips->centers[point] = served_by ? served_by[point] : tracer->roads.owners[node];
    }
    if (trips->centers[point] != RB_NONE && tracer->wanted.is_shown) {
      trips->last_steps[point] = trace_to_node(tracer, node, trips->centers[point]);
    }
    if (trips->step_count > REDBLUE_MAX_NODES) {
      rb_fail(
          job, REDBLUE_TOO_LARGE,
          "the paths have over 200 million vertices that they do not share: ask for fewer points");
    }
  }
}

bool rb_trace_trips(rb_job *job, const redblue_network *network, rb_trips_wanted wanted,
                    rb_trips *trips) {
  size_t nodes = network->node_count;
  trip_tracer tracer = {.wanted = wanted, .point_nodes = network->point_nodes, .trips = trips};
  *trips = (rb_trips){.centers = rb_alloc(job, wanted.point_count, sizeof *trips->centers)};
  trips->costs = rb_alloc(job, wanted.point_count, sizeof *trips->costs);
  trips->last_steps = rb_alloc(job, wanted.point_count, sizeof *trips->last_steps);
  trips->steps = rb_alloc(job, 0, sizeof *trips->steps); /* it keeps its age as it grows */
  uint64_t mark = rb_mark(job);
  if (!rb_ok(job) || !rb_roads_begin(job, network, false, &tracer.roads)) {
    return false;
  }
  tracer.roads.came_from = rb_alloc(job, nodes, sizeof *tracer.roads.came_from);
  tracer.step_at = rb_alloc(job, nodes, sizeof *tracer.step_at);
  tracer.traced_in = rb_alloc_zeros(job, nodes, sizeof *tracer.traced_in);
  tracer.untraced = rb_alloc(job, nodes, sizeof *tracer.untraced);
  rb_owned_targets targets = {.nodes = {.items = network->point_nodes, .count = wanted.point_count},
                              .owners = wanted.served_by,
                              .on_found = trace_found_points,
                              .context = &tracer};
  rb_search_to_owned(&tracer.roads, network->center_nodes, wanted.center_count, targets,
                     trips->costs);
  rb_free_since(job, mark);
  return rb_ok(job);
}
