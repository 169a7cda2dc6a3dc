#include "travel/snapping/paths.h"

#include "base/trig.h"
#include "travel/snapping/collapse.h"
#include "travel/trips.h"

/* The share of an arc's chord that lies below a share of the arc. */
static double share_of_chord(const rb_segments *segments, const rb_segment *segment, double share) {
  double degrees = segment->length / segments->space.globe_radius * (180 / RB_PI);
  double sines[2];
  double cosine = 0;
  rb_sincos_degrees(share * degrees, &sines[0], &cosine);
  rb_sincos_degrees((1 - share) * degrees, &sines[1], &cosine);
  return sines[0] + sines[1] > 0 ? sines[0] / (sines[0] + sines[1]) : share;
}

static void coords_of_spot(const rb_segments *segments, rb_node_spot spot, double *coords) {
  const rb_segment *segment = &segments->items[spot.segment];
  if (spot.share == 0 || spot.share == 1) {
    rb_vertex_coords(segments, segment->ends[spot.share == 1], coords);
    return;
  }
  double ends[2 * RB_LINE_DIMS];
  double position[RB_LINE_DIMS];
  bool on_globe = rb_on_globe(&segments->space);
  rb_write_ends(segments, segment, ends);
  rb_spot_along(ends, on_globe ? share_of_chord(segments, segment, spot.share) : spot.share,
                segments->space.dims, position);
  rb_coords_of(&segments->space, position, coords);
}

static const bool *nodes_on_roads(rb_job *job, const rb_node_spot *spots, size_t count) {
  bool *is_on_road = rb_alloc(job, count, sizeof *is_on_road);
  for (size_t node = 0; node < count && rb_spend(job, 2); node++) {
    is_on_road[node] = spots[node].segment != RB_NONE;
  }
  return is_on_road;
}

static bool trace_between_joints(const rb_segments *segments, const rb_joint *joints,
                                 rb_trips_wanted wanted, bool with_steps, redblue_traced *traced) {
  rb_job *job = segments->job;
  size_t count = wanted.point_count + wanted.center_count;
  uint32_t *nodes = rb_alloc(job, count, sizeof *nodes);
  redblue_network network = REDBLUE_NETWORK_INIT;
  rb_node_spot *spots = NULL;
  if (!nodes ||
      !rb_collapse(segments, joints, count, nodes, &network, with_steps ? &spots : NULL)) {
    return false;
  }
  network.point_nodes = nodes;
  network.center_nodes = nodes + wanted.point_count;
  wanted.is_shown = spots ? nodes_on_roads(job, spots, network.node_count) : NULL;
  rb_trips trips;
  if (!rb_trace_trips(job, &network, wanted, &trips)) {
    return false;
  }
  traced->centers = trips.centers;
  traced->costs = trips.costs;
  if (!spots) {
    return true;
  }
  traced->last_steps = trips.last_steps;
  traced->step_count = trips.step_count;
  traced->steps = rb_alloc(job, trips.step_count, sizeof *traced->steps);
  for (size_t i = 0; i < trips.step_count && rb_spend(job, 40); i++) {
    traced->steps[i] =
        (redblue_step){.before = trips.steps[i].before, .center = trips.steps[i].center};
    coords_of_spot(segments, spots[trips.steps[i].node], traced->steps[i].coords);
  }
  return rb_ok(job);
}

bool rb_trace_on_layer(const rb_layer *layer, const redblue_points *points,
                       const redblue_points *centers, const uint32_t *served_by, bool with_steps,
                       redblue_traced *traced) {
  rb_job *job = layer->segments.job;
  *traced = (redblue_traced){.off_road = rb_alloc(job, points->count, sizeof *traced->off_road)};
  rb_joint *joints = rb_alloc(job, points->count + centers->count, sizeof *joints);
  if (!joints) {
    return false;
  }
  rb_find_joints(&layer->access, points, joints);
  rb_find_joints(&layer->access, centers, joints + points->count);
  for (size_t i = 0; i < points->count && rb_spend(job, 2); i++) {
    traced->off_road[i] = joints[i].off_road;
  }
  rb_trips_wanted wanted = {
      .point_count = points->count, .center_count = centers->count, .served_by = served_by};
  return trace_between_joints(&layer->segments, joints, wanted, with_steps, traced);
}
