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

  /* The walk: its last node, and the costs from there and back to it. */
  uint32_t from;
  double costs[2];
} collapsing;

static uint32_t node_of_vertex(collapsing *state, uint32_t vertex) {
  uint32_t *node = &state->vertex_nodes[vertex];
  *node = *node ? *node : ++state->node_count;
  return *node - 1;
}

static void arrive_at(collapsing *state, uint32_t node) {
  const uint32_t ends[] = {state->from, node};
  for (size_t way = 0; way < 2; way++) {
    state->arcs[state->arc_count] = (redblue_arc){ends[way], ends[!way], state->costs[way]};
    state->arc_count += state->costs[way] < INFINITY && node != state->from;
    state->costs[way] = 0;
  }
  state->from = node;
}

/* `way` is 1 if the walk runs against the segment. */
static void pass_stretch(collapsing *state, const rb_segment *segment, size_t way, double from,
                         double to) {
  for (size_t back = 0; back < 2; back++) {
    double whole = segment->costs[way ^ back];
    double closed = fabs(to - from) < SAME_SPOT ? 0 : INFINITY;
    state->costs[back] += isinf(whole) ? closed
                                       : fabs(rb_rounded_cost(state->segments, whole * to) -
                                              rb_rounded_cost(state->segments, whole * from));
  }
}

/* Returns the vertex at its other end. */
static uint32_t walk_segment(collapsing *state, uint32_t index, uint32_t vertex) {
  const rb_segment *segment = &state->segments->items[index];
  rb_list joints = rb_list_at(&state->on_segment, index);
  size_t way = segment->ends[0] != vertex;
  double share = (double)way;
  for (size_t i = 0; i < joints.count && rb_spend(state->segments->job, 20); i++) {
    rb_ranked joint = state->order[joints.items[way ? joints.count - 1 - i : i]];
    if (joint.key != share) {
      pass_stretch(state, segment, way, share, joint.key);
      arrive_at(state, state->node_count++);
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
    segment = pair[pair[0] == segment];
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
    if (joint.share == 0 || joint.share == 1) {
      state->nodes[i] =
          node_of_vertex(state, state->segments->items[joint.segment].ends[joint.share == 1]);
    } else {
      state->order[between++] = (rb_ranked){joint.share, i};
    }
  }
  rb_sort_ranked(job, state->order, between);
  rb_lists segment_of = {between, rb_sequence(job, between + 1),
                         rb_alloc(job, between, sizeof(uint32_t))};
  for (size_t i = 0; i < between && rb_spend(job, 4); i++) {
    segment_of.items[i] = state->joints[state->order[i].index].segment;
  }
  return rb_ok(job) && rb_transpose(job, &segment_of, state->segments->count, &state->on_segment);
}

bool rb_collapse(const rb_segments *segments, const rb_joint *joints, size_t count, uint32_t *nodes,
                 redblue_network *network) {
  rb_job *job = segments->job;
  size_t vertices = segments->at_vertex.count;
  collapsing state = {segments, joints, .order = rb_alloc(job, count, sizeof(rb_ranked))};
  state.nodes = nodes;
  state.vertex_nodes = rb_alloc_zeros(job, vertices, sizeof *state.vertex_nodes);
  state.is_walked = rb_alloc_zeros(job, segments->count, sizeof *state.is_walked);
  if (!sort_joints(&state, count)) {
    return false;
  }
  state.arcs = rb_alloc(job, segments->count + 2 * count + 1, 2 * sizeof *state.arcs);
  for (uint32_t vertex = 0; vertex < vertices && rb_spend(job, 2); vertex++) {
    size_t ways = rb_list_size(&segments->at_vertex, vertex);
    if (ways != 0 && ways != 2) {
      node_of_vertex(&state, vertex);
    }
  }
  /* What is left for the second pass are rings with no node on them. */
  for (int pass = 0; pass < 2; pass++) {
    for (uint32_t i = 0; i < 2 * segments->count && rb_spend(job, 4); i++) {
      uint32_t vertex = segments->items[i / 2].ends[i % 2];
      if (!state.is_walked[i / 2] && (pass > 0 || state.vertex_nodes[vertex])) {
        walk_to_next_node(&state, i / 2, vertex);
      }
    }
  }
  for (size_t i = 0; i < count && rb_spend(job, 6); i++) {
    state.from = nodes[i];
    state.costs[0] = state.costs[1] = joints[i].cost;
    nodes[i] = joints[i].cost > 0 ? state.node_count++ : nodes[i];
    arrive_at(&state, nodes[i]);
  }
  network->node_count = state.node_count;
  network->arc_count = state.arc_count;
  network->arcs = rb_resize(job, state.arcs, state.arc_count, sizeof *state.arcs);
  return rb_ok(job);
}
