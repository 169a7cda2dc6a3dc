/* A tournament tree: the least of some keys, kept up to date as they change one at a time. A change
 * climbs only while it changes a winner, which on average is a step or two. */
#ifndef RB_TOURNAMENT_H
#define RB_TOURNAMENT_H

#include "base/vector.h"

typedef struct rb_entrant {
  double key;
  uint32_t index;
} rb_entrant;

typedef struct rb_tournament {
  size_t count;
  rb_entrant *nodes; /* node n is the winner of 2n and 2n + 1; index i enters at count + i */
} rb_tournament;

/* Every key starts as INFINITY. */
static inline bool rb_tournament_begin(rb_job *job, size_t count, rb_tournament *tournament) {
  *tournament =
      (rb_tournament){.count = count, .nodes = rb_alloc(job, 2 * count + 2, sizeof(rb_entrant))};
  for (size_t node = 0; tournament->nodes && node < 2 * count + 2; node++) {
    tournament->nodes[node] = (rb_entrant){.key = INFINITY, .index = UINT32_MAX};
  }
  return rb_spend(job, count);
}

static inline void rb_tournament_set(const rb_tournament *tournament, size_t index, double key) {
  rb_entrant *nodes = tournament->nodes;
  size_t node = tournament->count + index;
  nodes[node] = (rb_entrant){.key = key, .index = (uint32_t)index};
  for (; node > 1; node /= 2) {
    size_t sibling = node ^ 1;
    rb_entrant winner = nodes[nodes[sibling].key < nodes[node].key ? sibling : node];
    if (winner.index == nodes[node / 2].index && winner.key == nodes[node / 2].key) {
      return;
    }
    nodes[node / 2] = winner;
  }
}

/* The index with the least key; SIZE_MAX if no key is finite. */
static inline size_t rb_tournament_winner(const rb_tournament *tournament) {
  return tournament->nodes[1].key < INFINITY ? tournament->nodes[1].index : SIZE_MAX;
}

#endif
