/* Boruvka's algorithm: in each round every component takes its shortest edge to another, which at
 * least halves their number. The search for that edge skips the nodes that are all its own. */
#include "geometry/spanning.h"

#define MIXED_NODE UINT32_MAX

typedef struct spanning_round {
  rb_job *job;
  const rb_tree *tree;
  uint32_t *roots;      /* per point, its component */
  uint32_t *node_roots; /* per node, the component of all its points, or MIXED_NODE */
  rb_edge *shortest;    /* per component, at its root */
  double *clearances2;  /* per point: no other component is nearer than this squared gap */
  double *position;     /* of the point whose turn it is */
} spanning_round;

static void label_nodes(const spanning_round *round) {
  const rb_tree *tree = round->tree;
  for (size_t node = tree->node_count; node-- > 0;) {
    const rb_node *run = &tree->nodes[node];
    const uint32_t *roots =
        run->children ? round->node_roots + run->children : round->roots + run->first;
    size_t count = run->children ? 2 : run->count;
    round->node_roots[node] = count > 0 ? roots[0] : MIXED_NODE;
    for (size_t i = 1; i < count; i++) {
      round->node_roots[node] = roots[i] == roots[0] ? round->node_roots[node] : MIXED_NODE;
    }
    rb_spend(round->job, 4 + count);
  }
}

RB_NOINLINE static void seek_edge_in_leaf(const spanning_round *round, const rb_node *leaf,
                                          uint32_t point) {
  rb_edge *shortest = &round->shortest[round->roots[point]];
  double gap2[RB_LEAF];
  rb_tree_leaf_gaps(round->tree, leaf, round->position, gap2);
  for (uint32_t i = 0; i < leaf->count; i++) {
    if (gap2[i] < shortest->gap2 && round->roots[leaf->first + i] != round->roots[point]) {
      *shortest = (rb_edge){.ends = {point, leaf->first + i}, .gap2 = gap2[i]};
    }
  }
  rb_spend(round->job, 20 + leaf->count * (round->tree->space.dims + 4) / 4);
}

static void seek_edge(const spanning_round *round, size_t node, uint32_t point) {
  const rb_tree *tree = round->tree;
  const rb_node *run = &tree->nodes[node];
  if (!run->children) {
    seek_edge_in_leaf(round, run, point);
    return;
  }
  double least2[2] = {rb_tree_least_gap2(tree, run->children, round->position),
                      rb_tree_least_gap2(tree, run->children + 1, round->position)};
  size_t side = least2[1] < least2[0];
  uint32_t root = round->roots[point];
  for (int turn = 0; turn < 2 && rb_spend(round->job, 3 * tree->space.dims); turn++, side ^= 1) {
    if (least2[side] < round->shortest[root].gap2 &&
        round->node_roots[run->children + side] != root) {
      seek_edge(round, run->children + side, point);
    }
  }
}

static void find_shortest_edges(const spanning_round *round) {
  const rb_tree *tree = round->tree;
  for (uint32_t point = 0; point < tree->count && rb_spend(round->job, 4); point++) {
    round->roots[point] = rb_root_of(round->roots, point);
    round->shortest[point] = (rb_edge){.ends = {point, point}, .gap2 = INFINITY};
  }
  label_nodes(round);
  for (uint32_t point = 0; point < tree->count && rb_spend(round->job, 4); point++) {
    const rb_edge *shortest = &round->shortest[round->roots[point]];
    if (round->clearances2[point] < shortest->gap2) {
      rb_tree_position(tree, point, round->position);
      seek_edge(round, 0, point);
      round->clearances2[point] = shortest->gap2;
    }
  }
}

bool rb_span_points(rb_job *job, const rb_tree *tree, rb_edge *edges) {
  uint64_t mark = rb_mark(job);
  spanning_round round = {.job = job, .tree = tree};
  round.roots = rb_alloc(job, tree->count, sizeof *round.roots);
  round.node_roots = rb_alloc(job, tree->node_count, sizeof *round.node_roots);
  round.shortest = rb_alloc(job, tree->count, sizeof *round.shortest);
  round.clearances2 = rb_alloc_zeros(job, tree->count, sizeof *round.clearances2);
  round.position = rb_alloc(job, tree->space.dims, sizeof *round.position);
  for (uint32_t point = 0; point < tree->count && rb_spend(job, 1); point++) {
    round.roots[point] = point;
  }
  for (size_t count = 0; count + 1 < tree->count && rb_ok(job);) {
    find_shortest_edges(&round);
    for (size_t point = 0; point < tree->count && rb_spend(job, 6); point++) {
      uint32_t one = rb_root_of(round.roots, round.shortest[point].ends[0]);
      uint32_t other = rb_root_of(round.roots, round.shortest[point].ends[1]);
      if (one != other) {
        round.roots[one] = other;
        edges[count++] = round.shortest[point];
      }
    }
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
