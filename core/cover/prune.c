#include "cover/prune.h"

/* A point's *depth* is how many centers serve it. This adds 1, 0 or -1 to the depths of one
 * center's points, and returns the weight that it alone served before: its *loss*. */
static double change_depths(const rb_problem *problem, const rb_origins *origins, size_t center,
                            uint32_t *depths, int change) {
  const uint32_t *found = problem->travel.found;
  size_t count = rb_near_origin(&problem->travel, origins, center, problem->reach);
  double alone = 0;
  for (size_t i = 0; i < count && rb_spend(problem->job, 2); i++) {
    if (depths[found[i]] == 1) {
      alone += rb_weight_of(problem, found[i]);
    }
    depths[found[i]] += (uint32_t)change;
  }
  return alone;
}

/* Marks the centers to drop, least loss first. Losses only grow as centers go, so a center's is
 * computed again only when it is on top of the heap. */
static void mark_dropped(const rb_incumbent *incumbent, size_t most, bool *is_dropped) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  size_t count = incumbent->best.picks.count;
  uint32_t *depths = rb_alloc_zeros(job, rb_points_in(problem), sizeof *depths);
  rb_heap heap = {.items = rb_alloc(job, count, sizeof *heap.items)};
  rb_origins origins = rb_origins_of(problem, &incumbent->best);
  for (uint32_t c = 0; c < count && rb_ok(job); c++) {
    change_depths(problem, &origins, c, depths, 1);
    rb_heap_push(&heap, (rb_ranked){.key = 0, .index = c});
  }
  double room = rb_max(problem->slack - incumbent->reached.missed, 0);
  while (heap.count > 0 && (heap.items[0].key <= room || heap.count > most) && rb_ok(job)) {
    rb_ranked top = heap.items[0];
    double loss = change_depths(problem, &origins, top.index, depths, 0);
    if (loss > top.key) {
      rb_heap_replace_top(&heap, (rb_ranked){.key = loss, .index = top.index});
    } else {
      change_depths(problem, &origins, top.index, depths, -1);
      is_dropped[rb_heap_pop(&heap).index] = true;
      room -= loss;
    }
  }
}

rb_solution rb_pruned(const rb_incumbent *incumbent, size_t most) {
  const rb_problem *problem = incumbent->problem;
  const rb_solution *best = &incumbent->best;
  rb_solution kept = rb_new_solution(problem);
  uint64_t mark = rb_mark(problem->job);
  bool *is_dropped = rb_alloc_zeros(problem->job, best->picks.count, sizeof *is_dropped);
  mark_dropped(incumbent, most, is_dropped);
  size_t width = problem->travel.space.coords;
  for (size_t c = 0; c < best->picks.count && rb_ok(problem->job); c++) {
    if (is_dropped[c]) {
      continue;
    }
    size_t at = kept.picks.count++;
    kept.picks.items[at] = best->picks.items[c];
    if (kept.coords) {
      kept.picks.items[at].site = (uint32_t)at;
      rb_copy(kept.coords + at * width, best->coords + c * width, width);
    }
  }
  rb_free_since(problem->job, mark);
  return kept;
}

void rb_drop_needless_centers(rb_incumbent *incumbent) {
  uint64_t mark = rb_mark(incumbent->problem->job);
  rb_solution kept = rb_pruned(incumbent, SIZE_MAX);
  if (kept.picks.count < incumbent->best.picks.count) {
    rb_offer(incumbent, &kept, NULL);
  }
  rb_free_since(incumbent->problem->job, mark);
}
