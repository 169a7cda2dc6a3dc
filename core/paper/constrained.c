/* Section 4 of the paper: the optimal radius for centers on a line, in O(n^3 p q log n). Radii are
 * squared throughout, and indices start at 0. */
#include "paper/constrained.h"

#include "paper/candidates.h"

enum {
  CONSTRAINED_MOST_POINTS = 500,
  CONSTRAINED_MOST_SIZE = 4000000 /* n^2 (p + 1) (q + 1); the tables take 8 bytes for each */
};

/* The optimum is a tie between endpoints. Deciding this much above a candidate keeps rounding from
 * breaking the tie the wrong way. */
#define CONSTRAINED_TIE (1 + 0x1p-46)

/* A place on the line: foot + offset + alphas * alpha. The parts are kept apart so that a
 * difference of places stays precise when the radius is tiny beside the coordinates. */
typedef struct line_place {
  double foot, offset;
  int alphas;
} line_place;

/* An interval [a, b] of I(r). A position of C(r) uses `a` alone. */
typedef struct line_interval {
  line_place a, b;
} line_interval;

typedef struct constrained {
  rb_job *job;
  const rb_feet *points;
  size_t n, p, q, m;
  double alpha;
  line_interval *intervals; /* by left end */
  line_interval *c;         /* the m candidate positions, from left to right */
  size_t *next;             /* NEXT(j) */
  size_t *remaining;        /* i': how many intervals start after c[j] */
  size_t *first_miss;       /* for each i, the first c[j] beyond one of the last i intervals */
  bool *tables;             /* TR and TB */
  rb_lineup *lineup;        /* from the last decision that said true */
} constrained;

/* An entry of TR or TB: the last i intervals are to be hit with p reds and q blues, of which the
 * leftmost has this color and stands on c[j]. */
typedef struct table_entry {
  redblue_color color;
  size_t i, p, q, j;
} table_entry;

/* ---- 4.1: the decision problem -------------------------------------------------------------- */

/* By how much the distance from one foot to another falls short of `alphas` times alpha. */
static double shortfall(const constrained *run, double from, double to, int alphas) {
  return alphas * run->alpha - (to - from) - rb_difference_error(from, to);
}

/* Whether v is at least `alphas` times alpha to the right of u. */
static bool is_beyond(const constrained *run, line_place u, line_place v, int alphas) {
  return v.offset - u.offset >= shortfall(run, u.foot, v.foot, u.alphas + alphas - v.alphas);
}

static void insert_by_left_end(const constrained *run, line_interval *list, size_t count,
                               line_interval interval) {
  for (; count > 0 && !is_beyond(run, list[count - 1].a, interval.a, 0); count--) {
    list[count] = list[count - 1];
    rb_spend(run->job, 4);
  }
  list[count] = interval;
}

/* Lists I(r), and C(r): every endpoint, and every endpoint plus alpha. */
static void list_positions(const constrained *run, double r2) {
  for (size_t i = 0, j = 0; i < run->n; i++) {
    double width = sqrt(r2 - run->points->height2[i]);
    line_interval interval = {{run->points->along[i], -width, 0},
                              {run->points->along[i], width, 0}};
    insert_by_left_end(run, run->intervals, i, interval);
    for (int kind = 0; kind < 4; kind++) {
      line_place place = kind % 2 ? interval.b : interval.a;
      place.alphas = kind / 2;
      insert_by_left_end(run, run->c, j++, (line_interval){.a = place});
    }
  }
}

/* The paper takes the intervals that a center hits to be consecutive, which nested ones are not.
 * What holds is this: a leftmost center that is beyond none of the last i intervals hits all those
 * that start at or before it, and leaves just the rest. */
static void index_positions(const constrained *run) {
  size_t next = 0;
  size_t started = 0;
  for (size_t j = 0; j < run->m; j++) {
    next = rb_max_size(next, j + 1);
    while (next < run->m && !is_beyond(run, run->c[j].a, run->c[next].a, 1)) {
      next++;
    }
    while (started < run->n && is_beyond(run, run->intervals[started].a, run->c[j].a, 0)) {
      started++;
    }
    run->next[j] = next;
    run->remaining[j] = run->n - started;
  }
  size_t miss = run->m;
  for (size_t i = 1; i <= run->n; i++) {
    while (miss > 0 && !is_beyond(run, run->c[miss - 1].a, run->intervals[run->n - i].b, 0)) {
      miss--;
    }
    run->first_miss[i] = miss;
  }
}

static bool *entry_in_tables(const constrained *run, table_entry entry) {
  size_t matrix = (entry.color * (run->p + 1) + entry.p) * (run->q + 1) + entry.q;
  return &run->tables[(matrix * (run->n + 1) + entry.i) * run->m + entry.j];
}

/* One of the recurrence's big ORs: moves j on to the first true entry, if there is one. */
static bool seek_true_entry(const constrained *run, table_entry *entry) {
  const bool *from = entry_in_tables(run, *entry);
  const bool *found = memchr(from, true, run->m - entry->j);
  entry->j += found ? (size_t)(found - from) : 0;
  return found != NULL;
}

/* The recurrence. If the entry is true, `rest` is a true entry for the centers after its first. */
static bool evaluate_entry(const constrained *run, table_entry entry, table_entry *rest) {
  bool red = entry.color == REDBLUE_RED;
  if ((red ? entry.p : entry.q) == 0 || entry.j >= run->first_miss[entry.i]) {
    return false;
  }
  *rest = (table_entry){entry.color, rb_min_size(entry.i, run->remaining[entry.j]), entry.p - red,
                        entry.q - !red, entry.j + 1};
  if (rest->i == 0 || seek_true_entry(run, rest)) {
    return true;
  }
  rest->color = rb_other_color(entry.color);
  rest->j = run->next[entry.j];
  return seek_true_entry(run, rest);
}

/* Fills the matrices of both colors for one pair of counts. */
static void fill_matrices(const constrained *run, size_t p, size_t q) {
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
    for (size_t i = 1; i <= run->n && rb_spend(run->job, run->m * (8 + run->m / 64)); i++) {
      for (size_t j = 0; j < run->m; j++) {
        table_entry entry = {color, i, p, q, j};
        table_entry rest;
        *entry_in_tables(run, entry) = evaluate_entry(run, entry, &rest);
      }
    }
  }
}

/* Follows true entries to a solution. Centers that it does not need are left for the caller. */
static void read_solution(const constrained *run, table_entry entry) {
  rb_lineup_clear(run->lineup);
  while (entry.i > 0) {
    line_place place = run->c[entry.j].a;
    double along = place.foot + place.alphas * run->alpha + place.offset;
    rb_lineup_insert(run->lineup, run->lineup->count, (rb_stand){along, entry.color});
    evaluate_entry(run, entry, &entry);
  }
}

static bool is_feasible_radius(void *state, double r2) {
  const constrained *run = state;
  list_positions(run, r2 * CONSTRAINED_TIE);
  index_positions(run);
  for (size_t p = 0; p <= run->p; p++) {
    for (size_t q = 0; q <= run->q; q++) {
      fill_matrices(run, p, q);
    }
  }
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE && rb_ok(run->job); color++) {
    table_entry whole = {color, run->n, run->p, run->q, 0};
    if (seek_true_entry(run, &whole)) {
      read_solution(run, whole);
      return true;
    }
  }
  return false;
}

/* ---- 4.2: candidate values for r ------------------------------------------------------------ */

/* The radii at which two endpoints are 0, alpha or 2 alpha apart, and the one at which the tallest
 * point's interval is a single place. None is below that one. */
static size_t list_candidate_radii(const constrained *run, double *radii) {
  const double *x = run->points->along;
  const double *h2 = run->points->height2;
  double least = 0;
  for (size_t i = 0; i < run->n; i++) {
    least = rb_max(least, h2[i]);
  }
  size_t count = 0;
  radii[count++] = least;
  for (size_t i = 0; i < run->n && rb_spend(run->job, 16 * run->n); i++) {
    for (size_t k = 0; k < run->n; k++) {
      for (int alphas = 0; alphas <= 2; alphas++) {
        /* Every choice of signs in +-w[i] +- w[k] = d has this solution. With d = 0 there is none,
         * or the distance is exceptional. A square too small for a double must not pass for 0. */
        double d = shortfall(run, x[i], x[k], alphas);
        double r2 = d == 0 ? 0 : h2[i] + rb_square(d / 2 + (h2[k] - h2[i]) / (2 * d)) + DBL_MIN;
        radii[count] = r2;
        count += r2 > least && !isinf(r2 * CONSTRAINED_TIE);
      }
    }
  }
  return count;
}

bool rb_paper_line_fits(rb_job *job, const redblue_problem *problem) {
  size_t n = problem->points.count;
  if (n > CONSTRAINED_MOST_POINTS) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "method 'paper' takes at most %d points",
                   CONSTRAINED_MOST_POINTS);
  }
  size_t matrices =
      (rb_min_size((size_t)problem->p, n) + 1) * (rb_min_size((size_t)problem->q, n) + 1);
  return matrices <= CONSTRAINED_MOST_SIZE / (n * n) ||
         rb_fail(job, REDBLUE_TOO_LARGE,
                 "method 'paper' takes n points only if n * n * (p + 1) * (q + 1) is at most %d",
                 CONSTRAINED_MOST_SIZE);
}

bool rb_paper_line(rb_job *job, const rb_feet *feet, rb_lineup *lineup, double *reach2) {
  uint64_t mark = rb_mark(job);
  size_t n = feet->count;
  constrained run = {.job = job,
                     .points = feet,
                     .n = n,
                     .p = rb_min_size(lineup->rules.quota[REDBLUE_RED], n),
                     .q = rb_min_size(lineup->rules.quota[REDBLUE_BLUE], n),
                     .m = 4 * n,
                     .alpha = lineup->rules.alpha,
                     .lineup = lineup};
  run.intervals = rb_alloc(job, n, sizeof *run.intervals);
  run.c = rb_alloc(job, run.m, sizeof *run.c);
  run.next = rb_alloc(job, run.m, sizeof *run.next);
  run.remaining = rb_alloc(job, run.m, sizeof *run.remaining);
  run.first_miss = rb_alloc(job, n + 1, sizeof *run.first_miss);
  run.tables = rb_alloc(job, 2 * (run.p + 1) * (run.q + 1) * (n + 1), run.m * sizeof *run.tables);
  double *radii = rb_alloc(job, 3 * n * n + 2, sizeof *radii);
  if (rb_ok(job)) {
    size_t count = list_candidate_radii(&run, radii);
    *reach2 = rb_least_accepted(job, radii, count, is_feasible_radius, &run);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
