#include "geometry/arcs.h"

void rb_place_at_turn(const rb_circle *circle, rb_turn angle, double *place) {
  double quarters = angle * 0x1p-30;
  double x = fabs(quarters - 2) - 1;
  double y = copysign(1 - fabs(x), 2 - quarters);
  double scale = circle->radius / sqrt(x * x + y * y);
  for (size_t a = 0; a < circle->dims; a++) {
    place[a] = circle->middle[a] + scale * (x * circle->across[a] + y * circle->up[a]);
  }
}

/* Returns how many ends it lists. Inlined with the common dimensions as constants. */
static inline size_t list_arc_ends(const rb_circle *circle, size_t dims, const rb_term *terms,
                                   size_t term_count, double *restrict sums,
                                   rb_arc_end *restrict ends) {
  double unit = 1 / circle->radius;
  size_t count = 0;
  for (const rb_term *term = terms; term < terms + term_count; term++) {
    double x = 0;
    double y = 0;
    double gap2 = 0;
    for (size_t a = 0; a < dims; a++) {
      double offset = (term->position[a] - circle->middle[a]) * unit;
      x += offset * circle->across[a];
      y += offset * circle->up[a];
      gap2 += offset * offset;
    }
    /* The place (c, s) is in the ball where c * x + s * y >= level. */
    double level = (1 + gap2 - term->reach2 * unit * unit) / 2;
    double side2 = x * x + y * y - level * level;
    bool holds = level <= 0;
    if (side2 > 0 && side2 < INFINITY) {
      double side = sqrt(side2);
      rb_turn from = rb_turn_of(x * level + y * side, y * level - x * side);
      rb_turn to = rb_turn_of(x * level - y * side, y * level + x * side);
      holds = from == to ? holds : from > to;
      ends[count] = (rb_arc_end){.angle = from, .sum = (uint32_t)term->sum, .amount = term->amount};
      ends[count + 1] =
          (rb_arc_end){.angle = to, .sum = (uint32_t)term->sum, .amount = -term->amount};
      count += from == to ? 0 : 2;
    }
    sums[term->sum] += holds * term->amount;
  }
  return count;
}

/* A counting sort into `count` sectors, which leaves an insertion sort little to do. */
static void sort_arc_ends(rb_job *job, const rb_arc_end *ends, size_t count, rb_arc_end *sorted,
                          uint32_t *starts) {
  memset(starts, 0, (count + 1) * sizeof *starts);
  for (size_t i = 0; i < count; i++) {
    starts[((uint64_t)ends[i].angle * count >> 32) + 1]++;
  }
  for (size_t sector = 0; sector < count; sector++) {
    starts[sector + 1] += starts[sector];
  }
  for (size_t i = 0; i < count; i++) {
    sorted[starts[(uint64_t)ends[i].angle * count >> 32]++] = ends[i];
  }
  for (size_t i = 1; i < count; i++) {
    rb_arc_end end = sorted[i];
    size_t at = i;
    for (; at > 0 && sorted[at - 1].angle > end.angle; at--) {
      sorted[at] = sorted[at - 1];
    }
    sorted[at] = end;
    if (i - at > 8 && !rb_spend(job, i - at)) {
      return;
    }
  }
}

bool rb_cut_arcs(rb_job *job, const rb_circle *circle, const rb_term *terms, size_t count,
                 double *sums, rb_arcs *arcs) {
  /* One block has the sorted ends, the unsorted ones and the sort's counters. */
  if (2 * count + 1 > arcs->room) {
    arcs->room = 4 * count + 1;
    arcs->ends = rb_resize(job, arcs->ends, arcs->room, 2 * sizeof(rb_arc_end) + sizeof(uint32_t));
  }
  if (!rb_ok(job)) {
    return false;
  }
  rb_arc_end *ends = arcs->ends + arcs->room;
  size_t dims = circle->dims;
  arcs->count = dims == 2   ? list_arc_ends(circle, 2, terms, count, sums, ends)
                : dims == 3 ? list_arc_ends(circle, 3, terms, count, sums, ends)
                            : list_arc_ends(circle, dims, terms, count, sums, ends);
  sort_arc_ends(job, ends, arcs->count, arcs->ends, (uint32_t *)(ends + arcs->room));
  return rb_spend(job, 50 + count * (6 + dims) + arcs->count * 6);
}
