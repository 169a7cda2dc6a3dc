#include "anywhere/layout/traversal.h"

#include "geometry/frontier.h"

bool rb_farthest_first(const rb_anywhere *anywhere, size_t most, uint64_t budget,
                       rb_traversal *traversal) {
  rb_job *job = anywhere->job;
  size_t dims = anywhere->dims;
  uint64_t deadline = rb_deadline_in(job, budget);
  most = rb_min_size(rb_max_size(most, anywhere->movable), anywhere->points->count);
  *traversal = (rb_traversal){0};
  traversal->points = rb_alloc(job, most, sizeof *traversal->points);
  traversal->positions = rb_alloc(job, most, dims * sizeof *traversal->positions);
  traversal->gap2 = rb_alloc(job, most + 1, sizeof *traversal->gap2);
  uint64_t mark = rb_mark(job);
  rb_frontier frontier;
  rb_frontier_begin(job, anywhere->points, anywhere->problem->fixed.positions,
                    anywhere->total - anywhere->movable, &frontier);
  for (size_t t = 0; rb_ok(job); t++) {
    traversal->count = t;
    traversal->gap2[t] = rb_frontier_gap2(&frontier);
    if (t == most || traversal->gap2[t] == 0) {
      break;
    }
    if (t >= anywhere->movable && !rb_has_time(job, deadline)) {
      break;
    }
    traversal->points[t] = (uint32_t)rb_frontier_farthest(&frontier);
    rb_tree_position(anywhere->points, traversal->points[t], traversal->positions + t * dims);
    rb_frontier_add(&frontier, traversal->positions + t * dims);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
