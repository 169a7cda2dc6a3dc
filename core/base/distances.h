/* Lists of indexes with a distance for each item. */
#ifndef RB_DISTANCES_H
#define RB_DISTANCES_H

#include "base/lists.h"

typedef struct rb_distance_lists {
  rb_lists lists;
  double *distances; /* laid out as the items */
  size_t room;       /* for items, while lists are added */
} rb_distance_lists;

typedef struct rb_distance_list {
  const uint32_t *items;
  const double *distances;
  size_t count;
} rb_distance_list;

static inline rb_distance_list rb_distances_at(const rb_distance_lists *lists, size_t index) {
  rb_list list = rb_list_at(&lists->lists, index);
  return (rb_distance_list){.items = list.items,
                            .distances = lists->distances + lists->lists.starts[index],
                            .count = list.count};
}

/* The distance of an item, or INFINITY if it is not listed. */
double rb_distance_in(rb_job *job, rb_distance_list list, uint32_t item);

/* Starts with no lists, and room for so many. */
bool rb_distances_begin(rb_job *job, size_t most_lists, rb_distance_lists *lists);

bool rb_add_distances(rb_job *job, rb_distance_lists *lists, rb_distance_list list);

/* As rb_transpose. */
bool rb_transpose_distances(rb_job *job, const rb_distance_lists *lists, size_t item_bound,
                            rb_distance_lists *transposed);

/* Sorts each list by rising distance. */
bool rb_sort_by_distance(rb_job *job, const rb_distance_lists *lists);

#endif
