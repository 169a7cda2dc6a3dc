/* The graph on which transport.c finds shortest paths. Its nodes are centers. An edge from one to
 * another has all the *moves* of a point that way, and is as long as the cheapest. */
#ifndef RB_MOVES_H
#define RB_MOVES_H

#include "base/lists.h"

/* A node of a pairing heap. Most moves are never made, and such a heap takes them in for free. */
typedef struct rb_move {
  double rise;       /* in the point's distance */
  uint32_t from, to; /* entries of the point's list */
  uint32_t child, sibling;
} rb_move;

typedef struct rb_move_edge {
  double rise;       /* of its cheapest move; INFINITY if it has none */
  uint32_t to;       /* a node */
  uint32_t cheapest; /* the root of its heap, or RB_NONE */
  uint32_t next;     /* edge from the same node, or RB_NONE */
} rb_move_edge;

typedef struct rb_move_graph {
  rb_job *job;
  uint32_t *first_edges; /* per node */
  uint32_t *edge_to;     /* per node, the edge to it from the node that is open; else RB_NONE */
  uint32_t open_node;
  rb_move_edge *edges;
  rb_move *moves;
  size_t edge_count, edge_room;
  size_t move_count, move_room;
} rb_move_graph;

bool rb_move_graph_begin(rb_job *job, size_t node_count, size_t likely_moves, rb_move_graph *graph);

/* It is quick to add many from the same node in a row. */
void rb_add_move(rb_move_graph *graph, uint32_t from_node, uint32_t to_node, rb_move move);

/* Makes each edge from a node start with a move that is still possible: from an entry with flow. */
void rb_drop_stale_moves(rb_move_graph *graph, uint32_t node, const double *flows);

#endif
