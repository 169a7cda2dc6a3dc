/* Successive shortest paths, on a graph whose nodes are the centers and a *sink*.
 *
 * Each point starts where it pays least at the surcharges that were guessed. A center passes weight
 * on to the sink, up to its load, and one with a surcharge must pass all of that. So some centers
 * have an excess and some a deficit. First each excess goes along the shortest path to a deficit or
 * to the sink, and then the sink fills the deficits that are left. Dijkstra's potentials keep every
 * point where it pays least, and in the end they are the surcharges.
 *
 * A point that goes elsewhere goes straight to the sink. */
#include "engines/assignment/transport.h"

#include "engines/assignment/moves.h"

/* Where a point may be: one of the centers of its list, or the sink. */
typedef struct list_entry {
  double distance;
  uint32_t node;
  uint32_t point;
} list_entry;

/* How a search has reached a node. */
typedef struct path_step {
  double length;
  uint32_t from; /* a node */
  uint32_t edge; /* or RB_NONE, if it changes what a center passes to the sink */
  double rise;   /* of that edge at the time */
  bool is_final;
} path_step;

typedef struct flow_state {
  rb_job *job;
  const rb_median_instance *instance;
  uint32_t sink;
  list_entry *entries;
  double *flows;      /* per entry */
  double *potentials; /* per node */
  double *passed;     /* per center, to the sink */
  double *excesses;   /* per center, below 0 for a deficit */
  rb_move_graph graph;

  path_step *steps; /* per node */
  uint32_t *reached;
  size_t reached_count;
  rb_heap queue;
  size_t queue_room;
} flow_state;

/* Each point has one more entry than its list, for the sink. */
static uint32_t first_entry_of(const flow_state *state, size_t point) {
  return state->instance->sites_of.lists.starts[point] + (uint32_t)point;
}

/* ---- The first flow ------------------------------------------------------------------------- */

/* For a point that has just come to an entry. */
static void add_moves_from(flow_state *state, uint32_t from) {
  list_entry here = state->entries[from];
  uint32_t end = first_entry_of(state, here.point + 1);
  for (uint32_t to = first_entry_of(state, here.point); to < end; to++) {
    if (to != from) {
      rb_move move = {.rise = state->entries[to].distance - here.distance, .from = from, .to = to};
      rb_add_move(&state->graph, here.node, state->entries[to].node, move);
    }
  }
}

/* Writes the point's entries, and returns the one where it pays least. */
static uint32_t enter_point(const flow_state *state, uint32_t point, double elsewhere) {
  rb_distance_list centers = rb_distances_at(&state->instance->sites_of, point);
  list_entry *entries = state->entries + first_entry_of(state, point);
  size_t best = centers.count;
  double least = elsewhere;
  entries[best] = (list_entry){.distance = elsewhere, .node = state->sink, .point = point};
  for (size_t i = centers.count; i-- > 0;) {
    entries[i] =
        (list_entry){.distance = centers.distances[i], .node = centers.items[i], .point = point};
    double paid = centers.distances[i] + state->potentials[centers.items[i]];
    if (paid <= least) {
      least = paid;
      best = i;
    }
  }
  rb_spend(state->job, 10 + 3 * centers.count);
  return first_entry_of(state, point) + (uint32_t)best;
}

/* The moves are added center by center, so that a center's edges lie side by side. */
static void start_flow(flow_state *state, const double *elsewhere) {
  const rb_median_instance *instance = state->instance;
  rb_job *job = state->job;
  size_t count = rb_count_points(instance);
  uint32_t *chosen = rb_alloc(job, count, sizeof *chosen);
  rb_lists node_of = {.count = count, .starts = rb_sequence(job, count + 1)};
  node_of.items = rb_alloc(job, count, sizeof *node_of.items);
  for (uint32_t point = 0; point < count && rb_ok(job); point++) {
    chosen[point] = enter_point(state, point, elsewhere[point]);
    node_of.items[point] = state->entries[chosen[point]].node;
    state->flows[chosen[point]] = instance->weights[point];
    state->excesses[node_of.items[point]] += instance->weights[point];
  }
  rb_lists points_at;
  if (!rb_ok(job) || !rb_transpose(job, &node_of, state->sink + 1, &points_at)) {
    return;
  }
  for (size_t i = 0; i < count && rb_ok(job); i++) {
    add_moves_from(state, chosen[points_at.items[i]]);
  }
  for (uint32_t center = 0; center < state->sink && rb_spend(job, 2); center++) {
    double load = instance->loads[center];
    state->passed[center] =
        state->potentials[center] > 0 ? load : rb_min(load, state->excesses[center]);
    state->excesses[center] -= state->passed[center];
  }
}

static bool begin_flow(rb_job *job, const rb_median_instance *instance,
                       const rb_transport *transport, flow_state *state) {
  size_t nodes = instance->origin_count + 1;
  size_t listed = rb_item_count(&instance->sites_of.lists);
  size_t entries = listed + rb_count_points(instance);
  *state = (flow_state){
      .job = job, .instance = instance, .sink = (uint32_t)nodes - 1, .queue_room = nodes};
  state->entries = rb_alloc(job, entries, sizeof *state->entries);
  state->flows = rb_alloc_zeros(job, entries, sizeof *state->flows);
  state->potentials = rb_alloc_zeros(job, nodes, sizeof *state->potentials);
  state->passed = rb_alloc(job, nodes, sizeof *state->passed);
  state->excesses = rb_alloc_zeros(job, nodes, sizeof *state->excesses);
  state->steps = rb_alloc(job, nodes, sizeof *state->steps);
  state->reached = rb_alloc(job, nodes, sizeof *state->reached);
  state->queue.items = rb_alloc(job, state->queue_room, sizeof *state->queue.items);
  if (!rb_move_graph_begin(job, nodes, listed + listed / 4, &state->graph)) {
    return false;
  }
  rb_copy(state->potentials, transport->surcharges, instance->origin_count);
  for (size_t node = 0; node < nodes && rb_spend(job, 2); node++) {
    state->steps[node] = (path_step){.length = INFINITY};
  }
  start_flow(state, transport->elsewhere);
  return rb_ok(job);
}

/* ---- Shortest paths ------------------------------------------------------------------------- */

static inline void relax_step(flow_state *state, uint32_t from, uint32_t to, uint32_t edge,
                              double rise) {
  /* The potentials make every step 0 or more, but for rounding. */
  double reduced = rb_max(rise + (state->potentials[to] - state->potentials[from]), 0);
  double length = state->steps[from].length + reduced;
  if (!(length < state->steps[to].length)) {
    return;
  }
  if (state->queue.count == state->queue_room) {
    state->queue_room *= 2;
    state->queue.items =
        rb_resize(state->job, state->queue.items, state->queue_room, sizeof(rb_ranked));
  }
  if (rb_spend(state->job, 20)) {
    if (isinf(state->steps[to].length)) {
      state->reached[state->reached_count++] = to;
    }
    state->steps[to] = (path_step){.length = length, .from = from, .edge = edge, .rise = rise};
    rb_heap_push(&state->queue, (rb_ranked){.key = length, .index = to});
  }
}

/* The entry to which the last step of the path to a node moves a point, if some of that point is
 * there already. Otherwise RB_NONE. */
static uint32_t split_entry_reached(const flow_state *state, uint32_t node) {
  uint32_t edge = state->steps[node].edge;
  uint32_t entry =
      edge == RB_NONE ? RB_NONE : state->graph.moves[state->graph.edges[edge].cheapest].to;
  return entry != RB_NONE && state->flows[entry] > 0 ? entry : RB_NONE;
}

/* A path never moves the same point twice in a row. The direct move is no longer, and the detour
 * would pass a heavy point along in slivers the size of its part here. */
static void scan_node(flow_state *state, uint32_t node) {
  if (node == state->sink) {
    for (uint32_t center = 0; center < state->sink && rb_spend(state->job, 2); center++) {
      if (state->passed[center] > 0) {
        relax_step(state, node, center, RB_NONE, 0);
      }
    }
  } else if (state->passed[node] < state->instance->loads[node]) {
    relax_step(state, node, state->sink, RB_NONE, 0);
  }
  const rb_move_edge *edges = state->graph.edges;
  uint32_t arrival = split_entry_reached(state, node);
  for (uint32_t e = state->graph.first_edges[node]; e != RB_NONE && rb_spend(state->job, 4);
       e = edges[e].next) {
    bool is_detour = arrival != RB_NONE && edges[e].cheapest != RB_NONE &&
                     state->graph.moves[edges[e].cheapest].from == arrival;
    if (!is_detour) {
      relax_step(state, node, edges[e].to, e, edges[e].rise);
    }
  }
}

static bool takes_weight(const flow_state *state, uint32_t source, uint32_t node) {
  return node == state->sink ? source != state->sink : state->excesses[node] < 0;
}

/* Dijkstra's algorithm, until it has found so many nodes that take weight. Writes those, and raises
 * the potentials so that the paths to them have no length. */
static void find_paths(flow_state *state, uint32_t source, size_t wanted, uint32_t *targets) {
  while (state->reached_count > 0) {
    state->steps[state->reached[--state->reached_count]] = (path_step){.length = INFINITY};
  }
  state->steps[source] = (path_step){.length = 0, .from = RB_NONE, .edge = RB_NONE};
  state->reached[state->reached_count++] = source;
  state->queue.count = 0;
  rb_heap_push(&state->queue, (rb_ranked){.key = 0, .index = source});
  double longest = 0;
  size_t found = 0;
  while (found < wanted && rb_spend(state->job, 25)) {
    RB_ASSERT(state->queue.count >
              0); /* the sink has a step from and to every node that needs one */
    uint32_t node = rb_heap_pop(&state->queue).index;
    if (state->steps[node].is_final) {
      continue;
    }
    state->steps[node].is_final = true;
    longest = state->steps[node].length;
    if (takes_weight(state, source, node)) {
      targets[found++] = node;
    }
    if (found < wanted) {
      scan_node(state, node);
    }
  }
  for (size_t i = 0; i < state->reached_count && rb_spend(state->job, 3); i++) {
    uint32_t node = state->reached[i];
    state->potentials[node] += rb_max(longest - state->steps[node].length, 0);
  }
}

/* ---- Sending weight ------------------------------------------------------------------------- */

/* The most that can take the last step to a node. 0 if an earlier path has used up its move. */
static double capacity_of_step(const flow_state *state, uint32_t node) {
  path_step step = state->steps[node];
  if (step.edge == RB_NONE) {
    return node == state->sink ? state->instance->loads[step.from] - state->passed[step.from]
                               : state->passed[node];
  }
  const rb_move_edge *edge = &state->graph.edges[step.edge];
  return edge->rise <= step.rise ? state->flows[state->graph.moves[edge->cheapest].from] : 0;
}

static void send_over_step(flow_state *state, uint32_t node, double weight) {
  path_step step = state->steps[node];
  if (step.edge == RB_NONE && node == state->sink) {
    state->passed[step.from] += weight;
  } else if (step.edge == RB_NONE) {
    state->passed[node] -= weight;
  } else {
    rb_move move = state->graph.moves[state->graph.edges[step.edge].cheapest];
    bool is_new_there = state->flows[move.to] == 0;
    state->flows[move.from] -= weight;
    state->flows[move.to] += weight;
    if (state->flows[move.from] == 0) {
      rb_drop_stale_moves(&state->graph, step.from, state->flows);
    }
    if (is_new_there) {
      add_moves_from(state, move.to);
    }
  }
}

/* Going from the target back, a point's arrival adds moves only to edges that are behind. */
static void send_along_path(flow_state *state, uint32_t source, uint32_t target) {
  double weight = source == state->sink ? INFINITY : state->excesses[source];
  if (target != state->sink) {
    weight = rb_min(weight, -state->excesses[target]);
  }
  for (uint32_t node = target; node != source && rb_spend(state->job, 10);
       node = state->steps[node].from) {
    weight = rb_min(weight, capacity_of_step(state, node));
  }
  for (uint32_t node = target; node != source && weight > 0 && rb_spend(state->job, 10);
       node = state->steps[node].from) {
    send_over_step(state, node, weight);
  }
  state->excesses[source] -= weight;
  state->excesses[target] += weight;
}

static size_t count_deficits(const flow_state *state) {
  size_t count = 0;
  for (uint32_t center = 0; center < state->sink && rb_spend(state->job, 1); center++) {
    count += state->excesses[center] < 0;
  }
  return count;
}

/* A search from the sink visits most centers anyway, so each serves all the deficits. */
static void balance_flow(flow_state *state) {
  rb_job *job = state->job;
  uint32_t *targets = rb_alloc(job, state->sink, sizeof *targets);
  for (uint32_t center = 0; center < state->sink && rb_ok(job); center++) {
    while (state->excesses[center] > 0 && rb_ok(job)) {
      find_paths(state, center, 1, targets);
      if (rb_ok(job)) {
        send_along_path(state, center, targets[0]);
      }
    }
  }
  for (size_t count; (count = count_deficits(state)) > 0 && rb_ok(job);) {
    find_paths(state, state->sink, count, targets);
    for (size_t i = 0; i < count && rb_ok(job); i++) {
      send_along_path(state, state->sink, targets[i]);
    }
  }
}

static void read_flow(const flow_state *state, rb_transport *transport) {
  transport->sum = 0;
  transport->is_whole = true;
  for (uint32_t point = 0; point < rb_count_points(state->instance) && rb_ok(state->job); point++) {
    uint32_t first = first_entry_of(state, point);
    uint32_t at_sink = first_entry_of(state, point + 1) - 1;
    uint32_t most = first;
    for (uint32_t entry = first; entry <= at_sink; entry++) {
      transport->sum += state->flows[entry] * state->entries[entry].distance;
      most = state->flows[entry] > state->flows[most] ? entry : most;
    }
    rb_spend(state->job, 5 + 2 * (at_sink - first));
    transport->owners[point] = state->flows[at_sink] > 0 ? RB_NONE : state->entries[most].node;
    transport->is_whole &= state->flows[most] == state->instance->weights[point];
  }
  for (uint32_t center = 0; center < state->sink && rb_spend(state->job, 1); center++) {
    bool is_full = state->passed[center] == state->instance->loads[center];
    double surcharge = state->potentials[center] - state->potentials[state->sink];
    transport->surcharges[center] = is_full ? rb_max(surcharge, 0) : 0;
  }
}

bool rb_solve_transport(rb_job *job, const rb_median_instance *instance, rb_transport *transport) {
  uint64_t mark = rb_mark(job);
  flow_state state;
  if (rb_ok(job) && begin_flow(job, instance, transport, &state)) {
    balance_flow(&state);
    read_flow(&state, transport);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
