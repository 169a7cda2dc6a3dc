/* How much work a search among sites may do. */
#ifndef RB_EFFORT_H
#define RB_EFFORT_H

#include "discrete/siting.h"

/* Up to this many picks, branch and bound often finishes, and gets most of the work. */
enum { RB_FEW_PICKS = 16 };

/* Past this many, it gets no further than the prices alone unless those have come very near. */
enum { RB_BRANCHED_PICKS = 50 };

/* The parts of the work that its steps get: a half, a fifth and so on. A plan matters more than its
 * bound, and a step that only touches one up soon has all that it will get. */
enum {
  RB_SEARCH_PART = 2,
  RB_BOUND_PART = 5,
  RB_TOUCH_UP_PART = 10,
  RB_REFINE_PART = 14,     /* for each of three rounds */
  RB_SIDE_PART = 8,        /* for a step that seldom helps, but then helps much */
  RB_FIRST_BOUND_PART = 50 /* at effort 0 */
};

/* The work of effort 1. Each further effort repeats the one before, and adds as much again. */
uint64_t rb_base_work(const rb_siting *siting, bool is_partial);

/* The work is dealt out in slices that double, so that an easy problem is proven early. Effort 1
 * has `opening` slices before its last. */
static inline uint64_t rb_slice_work(uint64_t base, int opening, int slice) {
  return slice == 0 ? base >> opening : (base << slice) >> (opening + 1);
}

/* As many as leave the first one time to make a few instances of so many entries. */
int rb_opening_slices(uint64_t base, size_t entries);

static inline int rb_slice_count(int opening, int effort) {
  return effort > 0 ? opening + effort : 0;
}

#endif
