/* Lists of indexes stored end to end: a sparse matrix in compressed rows. */
#ifndef RB_LISTS_H
#define RB_LISTS_H

#include "base/heap.h"

#define RB_NONE UINT32_MAX /* no index */

typedef struct rb_lists {
  size_t count;
  uint32_t *starts; /* list i is items[starts[i]] up to items[starts[i + 1]] */
  uint32_t *items;
} rb_lists;

typedef struct rb_list {
  const uint32_t *items;
  size_t count;
} rb_list;

static inline rb_list rb_list_at(const rb_lists *lists, size_t index) {
  return (rb_list){lists->items + lists->starts[index],
                   lists->starts[index + 1] - lists->starts[index]};
}

static inline size_t rb_list_size(const rb_lists *lists, size_t index) {
  return lists->starts[index + 1] - lists->starts[index];
}

static inline size_t rb_item_count(const rb_lists *lists) {
  return lists->starts[lists->count];
}

/* Starts with no lists, and room for so many lists and items. */
bool rb_lists_begin(rb_job *job, size_t most_lists, size_t most_items, rb_lists *lists);

/* For each item below `item_bound`, the lists that hold it, in rising order. */
bool rb_transpose(rb_job *job, const rb_lists *lists, size_t item_bound, rb_lists *transposed);

/* For each group below `group_count`, the numbers i below `count` for which `groups[i]` is that
 * one, in rising order. */
bool rb_group_by(rb_job *job, const uint32_t *groups, size_t count, size_t group_count,
                 rb_lists *members);

/* Values that are laid out as the items of some lists, in the layout of their transpose. */
double *rb_transpose_values(rb_job *job, const rb_lists *lists, const double *values,
                            const rb_lists *transposed);

void rb_lists_free(rb_job *job, rb_lists *lists);

/* The numbers 0, 1, ... below `count`. */
uint32_t *rb_sequence(rb_job *job, size_t count);

/* The same in random order. */
uint32_t *rb_random_order(rb_job *job, size_t count);

/* Sorts by rising key. Equal keys keep their order. */
bool rb_sort_ranked(rb_job *job, rb_ranked *items, size_t count);

#endif
