#include "engines/assignment/moves.h"

#include <math.h>

/* In the plane a center has about six neighbors, and twice that a little farther off. */
enum { LIKELY_EDGES_PER_NODE = 16 };

bool rb_move_graph_begin(rb_job *job, size_t node_count, size_t likely_moves,
                         rb_move_graph *graph) {
  *graph = (rb_move_graph){.job = job,
                           .open_node = RB_NONE,
                           .edge_room = LIKELY_EDGES_PER_NODE * node_count,
                           .move_room = likely_moves + 1};
  graph->first_edges = rb_alloc(job, node_count, sizeof *graph->first_edges);
  graph->edge_to = rb_alloc(job, node_count, sizeof *graph->edge_to);
  graph->edges = rb_alloc(job, graph->edge_room, sizeof *graph->edges);
  graph->moves = rb_alloc(job, graph->move_room, sizeof *graph->moves);
  for (size_t node = 0; node < node_count && rb_spend(job, 2); node++) {
    graph->first_edges[node] = graph->edge_to[node] = RB_NONE;
  }
  return rb_ok(job);
}

/* ---- Pairing heaps -------------------------------------------------------------------------- */

/* Joins two heaps, of which the first may be empty, and returns the root. */
static uint32_t meld_moves(rb_move *moves, uint32_t one, uint32_t other) {
  if (one == RB_NONE) {
    return other;
  }
  uint32_t root = moves[other].rise < moves[one].rise ? other : one;
  uint32_t child = root == one ? other : one;
  moves[child].sibling = moves[root].child;
  moves[root].child = child;
  return root;
}

/* Melds the root's children in pairs, and then the pairs from the last to the first. */
static uint32_t without_root(const rb_move_graph *graph, uint32_t root) {
  rb_move *moves = graph->moves;
  uint32_t pairs = RB_NONE;
  uint32_t next = moves[root].child;
  while (next != RB_NONE && rb_spend(graph->job, 20)) {
    uint32_t child = next;
    uint32_t sibling = moves[child].sibling;
    next = sibling == RB_NONE ? RB_NONE : moves[sibling].sibling;
    uint32_t pair = meld_moves(moves, sibling, child);
    moves[pair].sibling = pairs;
    pairs = pair;
  }
  root = RB_NONE;
  while (pairs != RB_NONE) {
    uint32_t pair = pairs;
    pairs = moves[pair].sibling;
    root = meld_moves(moves, root, pair);
  }
  return root;
}

/* ---- Edges ---------------------------------------------------------------------------------- */

static void index_edges_from(const rb_move_graph *graph, uint32_t node, bool is_open) {
  for (uint32_t e = graph->first_edges[node]; e != RB_NONE && rb_spend(graph->job, 2);
       e = graph->edges[e].next) {
    graph->edge_to[graph->edges[e].to] = is_open ? e : RB_NONE;
  }
}

static bool has_room_for_a_move(rb_move_graph *graph) {
  rb_job *job = graph->job;
  if (graph->edge_count == graph->edge_room) {
    graph->edge_room *= 2;
    graph->edges = rb_resize(job, graph->edges, graph->edge_room, sizeof *graph->edges);
  }
  if (graph->move_count == graph->move_room) {
    graph->move_room += graph->move_room / 2 + 1;
    graph->moves = rb_resize(job, graph->moves, graph->move_room, sizeof *graph->moves);
  }
  if (graph->move_count >= UINT32_MAX / 2) {
    rb_fail(job, REDBLUE_TOO_LARGE, "there are too many points to share among the centers");
  }
  return rb_spend(job, 10);
}

void rb_add_move(rb_move_graph *graph, uint32_t from_node, uint32_t to_node, rb_move move) {
  if (!rb_ok(graph->job) || !has_room_for_a_move(graph)) {
    return;
  }
  if (graph->open_node != from_node) {
    if (graph->open_node != RB_NONE) {
      index_edges_from(graph, graph->open_node, false);
    }
    graph->open_node = from_node;
    index_edges_from(graph, from_node, true);
  }
  if (graph->edge_to[to_node] == RB_NONE) {
    uint32_t added = (uint32_t)graph->edge_count++;
    graph->edges[added] =
        (rb_move_edge){.to = to_node, .cheapest = RB_NONE, .next = graph->first_edges[from_node]};
    graph->first_edges[from_node] = graph->edge_to[to_node] = added;
  }
  rb_move_edge *edge = &graph->edges[graph->edge_to[to_node]];
  move.child = move.sibling = RB_NONE;
  graph->moves[graph->move_count] = move;
  edge->cheapest = meld_moves(graph->moves, edge->cheapest, (uint32_t)graph->move_count++);
  edge->rise = graph->moves[edge->cheapest].rise;
}

void rb_drop_stale_moves(rb_move_graph *graph, uint32_t node, const double *flows) {
  for (uint32_t e = graph->first_edges[node]; e != RB_NONE && rb_spend(graph->job, 5);
       e = graph->edges[e].next) {
    rb_move_edge *edge = &graph->edges[e];
    while (edge->cheapest != RB_NONE && flows[graph->moves[edge->cheapest].from] == 0) {
      edge->cheapest = without_root(graph, edge->cheapest);
    }
    edge->rise = edge->cheapest == RB_NONE ? INFINITY : graph->moves[edge->cheapest].rise;
  }
}
