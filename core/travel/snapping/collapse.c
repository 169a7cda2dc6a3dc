#include "travel/snapping/collapse.h"

/* As a share of a segment. Joints this close are at one spot, so a one-way does not part them. */
#define SAME_SPOT 1e-9

typedef struct collapsing {
  const rb_segments *segments;
  const rb_joint *joints;
  rb_lists on_segment;    /* the joints between its ends, by their ranks in `order` */
  rb_ranked *order;       /* all the joints, by share */
  uint32_t *nodes;        /* per joint */
  uint32_t *vertex_nodes; /* each plus 1; 0 for a vertex that is passed through */
  bool *is_walked;        /* per segment */
  redblue_arc *arcs;
  size_t arc_count;
  uint32_t node_count;
  rb_node_spot *spots; /* per node, or NULL */

  /* The walk along a run of segments: its last node, and the costs from there and back to it. */
  uint32_t from;
  double costs[2];
} collapsing;

static uint32_t add_node(collapsing *state, uint32_t segment, double share) {
  if (state->spots) {
    state->spots[state->node_count] = (rb_node_spot){.segment = segment, .share = share};
  }
  return state->node_count++;
}

/* Makes the vertex a node if it is none yet. */
static uint32_t node_of_vertex(collapsing *state, uint32_t vertex) {
  uint32_t *node = &state->vertex_nodes[vertex];
  if (*node == 0) {
    uint32_t segment = rb_list_at(&state->segments->at_vertex, vertex).items[0];
    *node = 1 + add_node(state, segment, state->segments->items[segment].ends[1] == vertex);
  }
  return *node - 1;
}

/* Joins the walk's last node to the next, by an arc each way that is open. */
static void arrive_at(collapsing *state, uint32_t node) {
  const uint32_t ends[] = {state->from, node};
  for (size_t way = 0; way < 2; way++) {
    if (state->costs[way] < INFINITY && node != state->from) {
      state->arcs[state->arc_count++] =
          (redblue_arc){.from = ends[way], .to = ends[!way], .cost = state->costs[way]};
    }
    state->costs[way] = 0;
  }
  state->from = node;
}

/* Adds to the walk's costs the stretch between two shares of a segment. `way` is 1 if the walk runs
 * against the segment. */
static void pass_stretch(collapsing *state, const rb_segment *segment, size_t way, double from,
                         double to) {
  for (size_t back = 0; back < 2; back++) {
    double whole = segment->costs[way ^ back];
    if (!isinf(whole)) {
      state->costs[back] += fabs(rb_rounded_cost(state->segments, whole * to) -
                                 rb_rounded_cost(state->segments, whole * from));
    } else if (fabs(to - from) >= SAME_SPOT) {
      state->costs[back] = INFINITY;
    }
  }
}

/* Walks a segment from one of its ends, and makes a node of each spot with a joint on the way.
 * Returns the vertex at its other end. */
static uint32_t walk_segment(collapsing *state, uint32_t index, uint32_t vertex) {
  const rb_segment *segment = &state->segments->items[index];
  rb_list joints = rb_list_at(&state->on_segment, index);
  size_t way = segment->ends[0] != vertex;
  double share = (double)way;
  for (size_t i = 0; i < joints.count && rb_spend(state->segments->job, 20); i++) {
    rb_ranked joint = state->order[joints.items[way ? joints.count - 1 - i : i]];
    if (joint.key != share) {
      pass_stretch(state, segment, way, share, joint.key);
      arrive_at(state, add_node(state, index, joint.key));
      share = joint.key;
    }
    state->nodes[joint.index] = state->from;
  }
  pass_stretch(state, segment, way, share, (double)!way);
  state->is_walked[index] = true;
  return segment->ends[!way];
}

static void walk_to_next_node(collapsing *state, uint32_t segment, uint32_t vertex) {
  state->from = node_of_vertex(state, vertex);
  vertex = walk_segment(state, segment, vertex);
  while (!state->vertex_nodes[vertex] && rb_spend(state->segments->job, 20)) {
    const uint32_t *pair = rb_list_at(&state->segments->at_vertex, vertex).items;
    segment = pair[0] == segment ? pair[1] : pair[0];
    vertex = walk_segment(state, segment, vertex);
  }
  arrive_at(state, node_of_vertex(state, vertex));
}

/* Lists the joints of each segment, and makes a node of each vertex that has one. */
static bool sort_joints(collapsing *state, size_t count) {
  rb_job *job = state->segments->job;
  size_t between = 0;
  for (uint32_t i = 0; i < count && rb_spend(job, 10); i++) {
    rb_joint joint = state->joints[i];
    if (joint.segment == RB_NONE) {
      state->nodes[i] = add_node(state, RB_NONE, 0);
    } else if (joint.share == 0 || joint.share == 1) {
      state->nodes[i] =
          node_of_vertex(state, state->segments->items[joint.segment].ends[joint.share == 1]);
    } else {
      state->order[between++] = (rb_ranked){.key = joint.share, .index = i};
    }
  }
  rb_sort_ranked(job, state->order, between);
  uint32_t *segment_of = rb_alloc(job, between, sizeof *segment_of);
  for (size_t i = 0; i < between && rb_spend(job, 4); i++) {
    segment_of[i] = state->joints[state->order[i].index].segment;
  }
  return rb_group_by(job, segment_of, between, state->segments->count, &state->on_segment);
}

/* Walks every run that starts at a node, and then the rings that have no node on them. */
static void walk_all_segments(collapsing *state) {
  const rb_segments *segments = state->segments;
  for (int pass = 0; pass < 2; pass++) {
    bool starts_anywhere = pass == 1;
    for (uint32_t i = 0; i < segments->count; i++) {
      for (size_t end = 0; end < 2; end++) {
        if (!rb_spend(segments->job, 4)) {
          return;
        }
        uint32_t vertex = segments->items[i].ends[end];
        if (!state->is_walked[i] && (starts_anywhere || state->vertex_nodes[vertex])) {
          walk_to_next_node(state, i, vertex);
        }
      }
    }
  }
}

/* Gives each place that is off its line a node of its own, with arcs to its joint and back. Those
 * cost as much as that length of its segment. */
static void attach_places(collapsing *state, size_t count) {
  for (size_t i = 0; i < count && rb_spend(state->segments->job, 6); i++) {
    rb_joint joint = state->joints[i];
    if (joint.segment == RB_NONE) {
      continue;
    }
    double rate = state->segments->items[joint.segment].rate;
    double cost = rb_rounded_cost(state->segments, rate * joint.off_road);
    if (cost > 0) {
      state->from = state->nodes[i];
      state->costs[0] = state->costs[1] = cost;
      state->nodes[i] = add_node(state, RB_NONE, 0);
      arrive_at(state, state->nodes[i]);
    }
  }
}

bool rb_collapse(const rb_segments *segments, const rb_joint *joints, size_t count, uint32_t *nodes,
                 redblue_network *network, rb_node_spot **spots) {
  rb_job *job = segments->job;
  size_t vertices = segments->at_vertex.count;
  collapsing state = {.segments = segments, .joints = joints};
  state.order = rb_alloc(job, count, sizeof *state.order);
  state.nodes = nodes;
  state.vertex_nodes = rb_alloc_zeros(job, vertices, sizeof *state.vertex_nodes);
  state.is_walked = rb_alloc_zeros(job, segments->count, sizeof *state.is_walked);
  if (spots) {
    *spots = state.spots = rb_alloc(job, vertices + 2 * count, sizeof *state.spots);
  }
  if (!sort_joints(&state, count)) {
    return false;
  }
  state.arcs = rb_alloc(job, segments->count + 2 * count + 1, 2 * sizeof *state.arcs);
  for (uint32_t vertex = 0; vertex < vertices && rb_spend(job, 2); vertex++) {
    size_t ways = rb_list_size(&segments->at_vertex, vertex);
    if (ways != 0 && (ways != 2 || spots)) {
      node_of_vertex(&state, vertex);
    }
  }
  walk_all_segments(&state);
  attach_places(&state, count);
  network->node_count = state.node_count;
  network->arc_count = state.arc_count;
  network->arcs = rb_resize(job, state.arcs, state.arc_count, sizeof *state.arcs);
  return rb_ok(job);
}
