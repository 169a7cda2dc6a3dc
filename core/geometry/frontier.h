/* The point farthest from a growing set of centers: the engine of farthest-point traversal. Each
 * node knows the largest gap below it, so a new center touches only the nodes it can improve.
 *
 * In many dimensions that is nearly all of them, and each center would read all the points. There a
 * leaf only notes the center. It catches up when it might hold the farthest point, or when
 * RB_BACKLOG centers have come. Until then its gaps are upper bounds. */
#ifndef RB_FRONTIER_H
#define RB_FRONTIER_H

#include "geometry/tree.h"

enum { RB_BACKLOG = 64 };

typedef struct rb_frontier {
  rb_job *job;
  const rb_tree *tree;
  double *gap2;    /* per sorted point, to its nearest center */
  double *most2;   /* per node, the largest of those */
  double *backlog; /* the latest centers; NULL in few dimensions */
  size_t backlog_count;
  uint64_t *owed; /* per leaf, a bit for each of those that it has yet to take in */
} rb_frontier;

/* Starts from `count` positions, which may be none or absent. */
bool rb_frontier_begin(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                       rb_frontier *frontier);

/* The squared covering gap: INFINITY with no centers, 0 when no point is left. */
static inline double rb_frontier_gap2(const rb_frontier *frontier) {
  return frontier->most2[0];
}

/* A sorted point at that gap. */
size_t rb_frontier_farthest(const rb_frontier *frontier);

void rb_frontier_add(rb_frontier *frontier, const double *center);

/* Gives up on the points within a squared gap of a position, as if a center stood on each. */
void rb_frontier_retire(rb_frontier *frontier, const double *position, double gap2);

#endif
