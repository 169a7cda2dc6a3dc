/* An angular sweep. Each term's ball cuts an arc from the circle, and the score changes only at the
 * ends of those arcs, so one place between each two ends stands for all. */
#include "search/swap_circle.h"

/* An angle as a fraction of a turn in 32 bits, measured along a diamond and not a circle. That
 * keeps their order, costs one division, and wraps around by itself. */
typedef uint32_t turn;

typedef struct arc_end {
  turn angle;
  uint32_t sum;
  double amount;
} arc_end;

/* The places middle + radius * (x * across + y * up) for x^2 + y^2 = 1. */
typedef struct swap_circle {
  double radius;
  double *middle, *across, *up;
} swap_circle;

static turn turn_of(double x, double y) {
  double quarters = 1 - x / (fabs(x) + fabs(y));
  return (turn)(int64_t)(copysign(quarters, y) * 0x1p30);
}

static void place_at_turn(const swap_circle *circle, turn angle, size_t dims, double *place) {
  double quarters = angle * 0x1p-30;
  double x = fabs(quarters - 2) - 1;
  double y = copysign(1 - fabs(x), 2 - quarters);
  double scale = circle->radius / sqrt(x * x + y * y);
  for (size_t a = 0; a < dims; a++) {
    place[a] = circle->middle[a] + scale * (x * circle->across[a] + y * circle->up[a]);
  }
}

/* The direction from the point toward the nearest center that may move. */
static void aim_at_mover(const rb_swap *swap, double *direction) {
  rb_solver *solver = swap->solver;
  const double *nearest = NULL;
  double least2 = INFINITY;
  for (size_t sum = RB_FIRST_MOVER; sum < swap->sum_count; sum++) {
    const double *center = swap->layout + swap->slots[sum] * solver->instance->dims;
    double gap2 = rb_gap2(swap->point, center, solver->instance->dims);
    if (gap2 < least2) {
      nearest = center;
      least2 = gap2;
    }
  }
  rb_direction(solver, swap->point, nearest, direction);
}

/* Above two dimensions the circle lies in a plane through that center and a random term. In one,
 * `up` is zero. */
static void choose_circle(const rb_swap *swap, swap_circle *circle) {
  rb_solver *solver = swap->solver;
  const rb_instance *instance = solver->instance;
  size_t dims = instance->dims;
  double gap = sqrt(swap->target2) * (1 - 1e-9) - instance->noise;
  circle->radius = rb_circle_around(&instance->space, swap->point, gap, circle->middle);
  aim_at_mover(swap, circle->across);
  const rb_term *term = &swap->terms[rb_random_below(solver, swap->term_count)];
  rb_direction(solver, swap->point, term->position, circle->up);
  for (;;) {
    double shared = rb_dot(circle->across, circle->up, dims);
    for (size_t a = 0; a < dims; a++) {
      circle->up[a] -= shared * circle->across[a];
    }
    if (dims == 1 || (fabs(shared) < 0.999 && rb_normalize(circle->up, dims))) {
      return;
    }
    rb_direction(solver, swap->point, NULL, circle->up);
  }
}

/* Lists the ends of the arcs, and adds up the terms that hold at angle 0. Inlined per dimension. */
static inline size_t cut_arcs(const rb_swap *swap, const swap_circle *circle, size_t dims,
                              arc_end *ends) {
  double unit = 1 / circle->radius;
  size_t count = 0;
  for (size_t s = 0; s < swap->term_count; s++) {
    const rb_term *term = &swap->terms[s];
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
      turn from = turn_of(x * level + y * side, y * level - x * side);
      turn to = turn_of(x * level - y * side, y * level + x * side);
      holds = from == to ? holds : from > to;
      ends[count] = (arc_end){from, (uint32_t)term->sum, term->amount};
      ends[count + 1] = (arc_end){to, (uint32_t)term->sum, -term->amount};
      count += from == to ? 0 : 2;
    }
    swap->sums[term->sum] += holds ? term->amount : 0;
  }
  return count;
}

/* A counting sort into `count` sectors, which leaves an insertion sort little to do. */
static void sort_arc_ends(rb_job *job, const arc_end *ends, size_t count, arc_end *sorted,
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
    arc_end end = sorted[i];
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

/* Scores the stretch that starts at one end of an arc and stops at the next. */
static void score_between(rb_swap *swap, const swap_circle *circle, turn from, turn to) {
  size_t dims = swap->solver->instance->dims;
  turn angle = from + (turn)(to - from) / 2;
  if (dims == 1) { /* only the angles 0 and a half are on the axis */
    angle = from > to ? 0 : 1U << 31;
  }
  if ((turn)(angle - from) <= (turn)(to - from) && rb_score_place(swap)) {
    place_at_turn(circle, angle, dims, swap->place);
  }
}

void rb_best_swap_on_circle(rb_swap *swap) {
  const rb_instance *instance = swap->solver->instance;
  size_t dims = instance->dims;
  size_t room = 2 * swap->term_count + 1;
  double *vectors = rb_swap_scratch(swap, 3 * dims * sizeof *vectors +
                                              room * (2 * sizeof(arc_end) + sizeof(uint32_t)));
  if (!vectors) {
    return;
  }
  arc_end *ends = (arc_end *)(vectors + 3 * dims);
  swap_circle circle = {0, vectors, vectors + dims, vectors + 2 * dims};
  choose_circle(swap, &circle);
  if (!(circle.radius > 0)) {
    return;
  }
  size_t count = dims == 2   ? cut_arcs(swap, &circle, 2, ends)
                 : dims == 3 ? cut_arcs(swap, &circle, 3, ends)
                             : cut_arcs(swap, &circle, dims, ends);
  arc_end *sorted = ends + room;
  sort_arc_ends(instance->job, ends, count, sorted, (uint32_t *)(sorted + room));
  if (count == 0) {
    score_between(swap, &circle, 1, 0);
  }
  for (size_t i = 0; i < count; i++) {
    const arc_end *next = &sorted[i + 1 < count ? i + 1 : 0];
    swap->sums[sorted[i].sum] += sorted[i].amount;
    /* Any other stretch is no better than one beside it. */
    if ((sorted[i].amount > 0 && next->amount < 0) || dims == 1) {
      score_between(swap, &circle, sorted[i].angle, next->angle);
    }
  }
  rb_spend(instance->job, 100 + swap->term_count * (6 + dims) + count * 9);
}
