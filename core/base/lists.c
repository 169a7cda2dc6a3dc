#include "base/lists.h"

#include "base/vector.h"

bool rb_lists_begin(rb_job *job, size_t most_lists, size_t most_items, rb_lists *lists) {
  *lists = (rb_lists){0};
  lists->starts = rb_alloc_zeros(job, most_lists + 2, sizeof *lists->starts);
  lists->items = rb_alloc(job, most_items + 1, sizeof *lists->items);
  return rb_ok(job);
}

bool rb_transpose(rb_job *job, const rb_lists *lists, size_t item_bound, rb_lists *transposed) {
  size_t total = rb_item_count(lists);
  if (!rb_lists_begin(job, item_bound, total, transposed)) {
    return false;
  }
  transposed->count = item_bound;
  /* A counting sort. Each start is kept one place up while it serves as its list's write cursor. */
  uint32_t *cursors = transposed->starts + 1;
  for (size_t i = 0, end; (end = rb_batch_end(job, i, total)) > i;) {
    for (; i < end; i++) {
      cursors[lists->items[i] + 1]++;
    }
  }
  for (size_t item = 1; item < item_bound && rb_spend(job, 1); item++) {
    cursors[item + 1] += cursors[item];
  }
  for (uint32_t index = 0; index < lists->count; index++) {
    rb_list list = rb_list_at(lists, index);
    if (!rb_spend(job, 6 + list.count * 3 / 2)) {
      break;
    }
    for (size_t i = 0; i < list.count; i++) {
      transposed->items[cursors[list.items[i]]++] = index;
    }
  }
  return rb_ok(job);
}

bool rb_group_by(rb_job *job, const uint32_t *groups, size_t count, size_t group_count,
                 rb_lists *members) {
  rb_lists singles = {
      .count = count, .starts = rb_sequence(job, count + 1), .items = (uint32_t *)groups};
  bool done = rb_ok(job) && rb_transpose(job, &singles, group_count, members);
  rb_free(job, singles.starts);
  return done;
}

double *rb_transpose_values(rb_job *job, const rb_lists *lists, const double *values,
                            const rb_lists *transposed) {
  size_t count = rb_ok(job) ? rb_item_count(lists) : 0;
  double *moved = rb_alloc(job, count, sizeof *moved);
  uint32_t *filled = rb_alloc_zeros(job, transposed->count, sizeof *filled);
  for (size_t i = 0; i < count && rb_spend(job, 4); i++) {
    uint32_t item = lists->items[i];
    moved[transposed->starts[item] + filled[item]++] = values[i];
  }
  rb_free(job, filled);
  return moved;
}

void rb_lists_free(rb_job *job, rb_lists *lists) {
  rb_free(job, lists->starts);
  rb_free(job, lists->items);
  *lists = (rb_lists){0};
}

uint32_t *rb_sequence(rb_job *job, size_t count) {
  uint32_t *numbers = rb_alloc(job, count, sizeof *numbers);
  for (size_t i = 0, end; (end = rb_batch_end(job, i, count)) > i;) {
    for (; i < end; i++) {
      numbers[i] = (uint32_t)i;
    }
  }
  return rb_ok(job) ? numbers : NULL;
}

/* Merges each two neighboring sorted runs of `width` items. */
static void merge_ranked_runs(rb_job *job, const rb_ranked *from, size_t count, size_t width,
                              rb_ranked *to) {
  for (size_t start = 0; start < count && rb_ok(job); start += 2 * width) {
    size_t middle = rb_min_size(start + width, count);
    size_t end = rb_min_size(middle + width, count);
    size_t left = start;
    size_t right = middle;
    for (size_t out = start; out < end && rb_spend(job, 4); out++) {
      bool take_left = right == end || (left < middle && from[left].key <= from[right].key);
      to[out] = from[take_left ? left++ : right++];
    }
  }
}

bool rb_sort_ranked(rb_job *job, rb_ranked *items, size_t count) {
  rb_ranked *spare = rb_alloc(job, count, sizeof *spare);
  for (size_t width = 1; width < count && rb_ok(job); width *= 4) {
    merge_ranked_runs(job, items, count, width, spare);
    merge_ranked_runs(job, spare, count, 2 * width, items);
  }
  rb_free(job, spare);
  return rb_ok(job);
}

uint32_t *rb_random_order(rb_job *job, size_t count) {
  uint32_t *order = rb_sequence(job, count);
  for (size_t i = 1; i < count && rb_spend(job, 6); i++) {
    size_t drawn = rb_random_below(&job->random, i + 1);
    order[i] = order[drawn];
    order[drawn] = (uint32_t)i;
  }
  return order;
}
