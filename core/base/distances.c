#include "base/distances.h"

#include "base/vector.h"

double rb_distance_in(rb_job *job, rb_distance_list list, uint32_t item) {
  size_t i = 0;
  while (i < list.count && list.items[i] != item) {
    i++;
  }
  rb_spend(job, 4 + i / 2);
  return i < list.count ? list.distances[i] : INFINITY;
}

bool rb_distances_begin(rb_job *job, size_t most_lists, rb_distance_lists *lists) {
  *lists = (rb_distance_lists){.distances = rb_alloc(job, 0, sizeof *lists->distances)};
  return rb_lists_begin(job, most_lists, 0, &lists->lists);
}

bool rb_add_distances(rb_job *job, rb_distance_lists *lists, rb_distance_list list) {
  if (!rb_ok(job)) {
    return false;
  }
  size_t first = rb_item_count(&lists->lists);
  size_t end = first + list.count;
  if (end >= UINT32_MAX / 2) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "too many sites are within reach of each point");
  }
  if (end > lists->room) {
    lists->room = end + first;
    lists->lists.items = rb_resize(job, lists->lists.items, lists->room, sizeof *list.items);
    lists->distances = rb_resize(job, lists->distances, lists->room, sizeof *list.distances);
  }
  if (rb_spend(job, 10 + list.count)) {
    memcpy(lists->lists.items + first, list.items, list.count * sizeof *list.items);
    rb_copy(lists->distances + first, list.distances, list.count);
    lists->lists.starts[++lists->lists.count] = (uint32_t)end;
  }
  return rb_ok(job);
}

bool rb_transpose_distances(rb_job *job, const rb_distance_lists *lists, size_t item_bound,
                            rb_distance_lists *transposed) {
  if (rb_ok(job) && rb_transpose(job, &lists->lists, item_bound, &transposed->lists)) {
    transposed->distances =
        rb_transpose_values(job, &lists->lists, lists->distances, &transposed->lists);
  }
  return rb_ok(job);
}

bool rb_sort_by_distance(rb_job *job, const rb_distance_lists *lists) {
  size_t longest = 0;
  for (size_t index = 0; index < lists->lists.count && rb_spend(job, 1); index++) {
    longest = rb_max_size(longest, rb_list_size(&lists->lists, index));
  }
  rb_ranked *ranked = rb_alloc(job, longest, sizeof *ranked);
  for (size_t index = 0; index < lists->lists.count && rb_ok(job); index++) {
    uint32_t *items = lists->lists.items + lists->lists.starts[index];
    double *distances = lists->distances + lists->lists.starts[index];
    size_t count = rb_list_size(&lists->lists, index);
    for (size_t i = 0; i < count; i++) {
      ranked[i] = (rb_ranked){.key = distances[i], .index = items[i]};
    }
    rb_sort_ranked(job, ranked, count);
    for (size_t i = 0; i < count && rb_spend(job, 3); i++) {
      distances[i] = ranked[i].key;
      items[i] = ranked[i].index;
    }
  }
  rb_free(job, ranked);
  return rb_ok(job);
}
