/* A binary heap of indexes, with the least key on top. */
#ifndef RB_HEAP_H
#define RB_HEAP_H

#include "base/job.h"

/* An index with a key to order it by. */
typedef struct rb_ranked {
  double key;
  uint32_t index;
} rb_ranked;

/* The caller sees to the room. */
typedef struct rb_heap {
  rb_ranked *items;
  size_t count;
} rb_heap;

static inline void rb_heap_push(rb_heap *heap, rb_ranked item) {
  size_t at = heap->count++;
  for (; at > 0 && item.key < heap->items[(at - 1) / 2].key; at = (at - 1) / 2) {
    heap->items[at] = heap->items[(at - 1) / 2];
  }
  heap->items[at] = item;
}

static inline void rb_heap_replace_top(rb_heap *heap, rb_ranked item) {
  rb_ranked *items = heap->items;
  size_t at = 0;
  for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
    child += child + 1 < heap->count && items[child + 1].key < items[child].key;
    if (!(items[child].key < item.key)) {
      break;
    }
    items[at] = items[child];
    at = child;
  }
  items[at] = item;
}

static inline rb_ranked rb_heap_pop(rb_heap *heap) {
  rb_ranked top = heap->items[0];
  heap->count--;
  rb_heap_replace_top(heap, heap->items[heap->count]);
  return top;
}

/* Offers an item to a heap that keeps the `most` largest keys. */
static inline void rb_heap_keep_largest(rb_heap *heap, size_t most, rb_ranked item) {
  if (heap->count < most) {
    rb_heap_push(heap, item);
  } else if (most > 0 && item.key > heap->items[0].key) {
    rb_heap_replace_top(heap, item);
  }
}

#endif
