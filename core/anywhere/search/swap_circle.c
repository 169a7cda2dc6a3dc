/* An angular sweep. Each term's ball cuts an arc from the circle, and the score changes only at the
 * ends of those arcs, so one place between each two ends stands for all. */
#include "anywhere/search/swap_circle.h"

/* The circle is narrower than the target by this share, so that rounding leaves
 * the point covered. */
#define CIRCLE_NARROWING 1e-9

/* Two directions with a larger cosine are too nearly parallel to give a plane. */
#define MOST_COSINE_FOR_PLANE 0.999

/* The direction from the point toward the nearest center that may move. */
static void aim_at_mover(const rb_swap *swap, double *direction) {
  rb_anywhere *anywhere = swap->anywhere;
  const double *nearest = NULL;
  double least2 = INFINITY;
  for (size_t sum = RB_FIRST_MOVER; sum < swap->sum_count; sum++) {
    const double *center = swap->layout + swap->slots[sum] * anywhere->dims;
    double gap2 = rb_gap2(swap->point, center, anywhere->dims);
    if (gap2 < least2) {
      nearest = center;
      least2 = gap2;
    }
  }
  rb_direction(anywhere->problem, swap->point, nearest, direction);
}

/* Sets up the circle about the point. Above two dimensions it lies in a plane through that center
 * and a random term. In one, `up` is zero. */
static void choose_circle(const rb_swap *swap, rb_circle *circle) {
  rb_anywhere *anywhere = swap->anywhere;
  size_t dims = anywhere->dims;
  double gap = sqrt(swap->target2) * (1 - CIRCLE_NARROWING) - anywhere->problem->noise;
  circle->radius = rb_circle_around(anywhere->space, swap->point, gap, circle->middle);
  aim_at_mover(swap, circle->across);
  const rb_term *term = &swap->terms[rb_random_below(&anywhere->job->random, swap->term_count)];
  rb_direction(anywhere->problem, swap->point, term->position, circle->up);
  while (rb_spend(anywhere->job, dims)) {
    double shared = rb_dot(circle->across, circle->up, dims);
    for (size_t a = 0; a < dims; a++) {
      circle->up[a] -= shared * circle->across[a];
    }
    if (dims == 1 || (fabs(shared) < MOST_COSINE_FOR_PLANE && rb_normalize(circle->up, dims))) {
      return;
    }
    rb_direction(anywhere->problem, swap->point, NULL, circle->up);
  }
}

/* Scores one center's move to the place that the sums now describe. Returns whether that is the
 * best move so far. */
static inline bool score_mover(rb_swap *swap, size_t first_blue, size_t sum) {
  const double *sums = swap->sums;
  double score = sums[RB_GAIN] + sums[RB_DISMISSALS + (swap->slots[sum] >= first_blue)] + sums[sum];
  if (!(score > swap->score)) {
    return false;
  }
  swap->score = score;
  swap->winner = swap->slots[sum];
  return true;
}

/* The same for every center. Returns the sum of the one that is now best, or 0. */
static size_t score_all_movers(rb_swap *swap, size_t first_blue) {
  size_t best = 0;
  for (size_t sum = RB_FIRST_MOVER; sum < swap->sum_count; sum++) {
    if (score_mover(swap, first_blue, sum)) {
      best = sum;
    }
  }
  return best;
}

/* Passes the end of an arc. Returns the sum of the center that now has the best move, or 0 if no
 * move has become the best. */
static inline size_t pass_arc_end(rb_swap *swap, size_t first_blue, const rb_arc_end *end) {
  size_t sum = end->sum;
  swap->sums[sum] += end->amount;
  if (sum >= RB_FIRST_MOVER) { /* it concerns one center */
    return score_mover(swap, first_blue, sum) ? sum : 0;
  }
  if (end->amount > 0) {
    return score_all_movers(swap, first_blue);
  }
  return 0;
}

/* The middle of the stretch over which the winner keeps its score. That holds the place just before
 * the end `after`, and reaches past the ends that only concern other centers. */
static rb_turn middle_of_stretch(const rb_swap *swap, size_t winners_sum, const rb_arc_end *ends,
                                 size_t count, size_t after) {
  size_t evictions = RB_DISMISSALS + (swap->winner >= swap->anywhere->first[REDBLUE_BLUE]);
  const rb_arc_end *limits[2] = {NULL, NULL}; /* going backward, and going forward */
  for (size_t forward = 0; forward < 2; forward++) {
    for (size_t i = 0; i < count && !limits[forward]; i++) {
      const rb_arc_end *end = &ends[(forward ? after + i : after + count - 1 - i) % count];
      if (end->sum == winners_sum || end->sum == RB_GAIN || end->sum == evictions) {
        limits[forward] = end;
      }
    }
  }
  if (!limits[0] || !limits[1]) {
    return 0; /* the stretch is the whole circle */
  }
  return limits[0]->angle + (rb_turn)(limits[1]->angle - limits[0]->angle) / 2;
}

/* Goes once around. Returns the angle in the middle of the stretch with the best move. */
static rb_turn sweep_arc_ends(rb_swap *swap, const rb_arc_end *ends, size_t count) {
  size_t first_blue = swap->anywhere->first[REDBLUE_BLUE];
  size_t best = score_all_movers(swap, first_blue);
  size_t after = 0; /* the best stretch is just before this end */
  for (size_t i = 0; i < count; i++) {
    size_t better = pass_arc_end(swap, first_blue, &ends[i]);
    if (better) {
      best = better;
      after = i + 1;
    }
  }
  return middle_of_stretch(swap, best, ends, count, after);
}

/* On a line the circle has two places, at the angle 0 and half a turn from it. */
static rb_turn try_both_sides(rb_swap *swap, const rb_arc_end *ends, size_t count) {
  const rb_turn half = 1U << 31;
  size_t first_blue = swap->anywhere->first[REDBLUE_BLUE];
  score_all_movers(swap, first_blue);
  for (size_t i = 0; i < count && ends[i].angle < half; i++) {
    swap->sums[ends[i].sum] += ends[i].amount;
  }
  return score_all_movers(swap, first_blue) ? half : 0;
}

void rb_best_swap_on_circle(rb_swap *swap) {
  rb_job *job = swap->anywhere->job;
  rb_circle *circle = &swap->circle;
  choose_circle(swap, circle);
  if (circle->radius > 0 &&
      rb_cut_arcs(job, circle, swap->terms, swap->term_count, swap->sums, &swap->arcs)) {
    const rb_arc_end *ends = swap->arcs.ends;
    size_t count = swap->arcs.count;
    rb_turn angle = 0;
    if (circle->dims == 1) {
      angle = try_both_sides(swap, ends, count);
    } else {
      angle = sweep_arc_ends(swap, ends, count);
    }
    rb_place_at_turn(circle, angle, swap->place);
    rb_spend(job, 50 + 2 * count);
  }
}
