/* Each center serves a run of the points in their order along the line, so the oracle tries every
 * way to cut them into runs and color those, and bisects on the radius. */
#include "line_oracle.h"

#include <math.h>
#include <stdlib.h>

enum { MOST = 16 };

typedef struct run {
  double low, high; /* where its center may stand */
  int color;
} run;

typedef struct trial {
  int count;
  int left[2]; /* centers of each color not yet placed */
  double alpha;
  double lap; /* the circle's length, or 0 */
  double along[MOST], off[MOST];
  double low[2 * MOST], high[2 * MOST]; /* each point's interval, for two laps */
  run runs[MOST];
} trial;

/* Stands the centers as far left as they go, from `at` on. Returns the last, or INFINITY. */
static double pack_left(const trial *t, int runs, double at) {
  for (int i = 0; i < runs; i++) {
    at = fmax(at + (i > 0 && t->runs[i].color != t->runs[i - 1].color ? t->alpha : 0),
              t->runs[i].low);
    if (at > t->runs[i].high) {
      return INFINITY;
    }
  }
  return at;
}

/* On a circle the last center meets the first again, with any unused color between them. */
static bool closes(const trial *t, int runs) {
  bool mixed = false;
  for (int i = 1; i < runs; i++) {
    mixed |= t->runs[i].color != t->runs[0].color;
  }
  double gap = t->runs[0].color != t->runs[runs - 1].color ? t->alpha : 0;
  gap += !mixed && t->left[1 - t->runs[0].color] > 0 ? 2 * t->alpha : 0;
  double first = fmax(t->runs[0].low, pack_left(t, runs, -INFINITY) + gap - t->lap);
  return t->lap == 0 || pack_left(t, runs, first) + gap - t->lap <= first + 1e-14;
}

static bool try_runs(trial *t, int runs, int from, int end) {
  run next = {-INFINITY, INFINITY, 0};
  bool found = false;
  for (int last = from; last < end && !found; last++) {
    next.low = fmax(next.low, t->low[last]);
    next.high = fmin(next.high, t->high[last]);
    for (next.color = 0; next.color < 2 && !found; next.color++) {
      t->runs[runs] = next;
      if (--t->left[next.color] >= 0 && !isinf(pack_left(t, runs + 1, -INFINITY))) {
        found = last + 1 == end ? closes(t, runs + 1) : try_runs(t, runs + 1, last + 1, end);
      }
      t->left[next.color]++;
    }
  }
  return found;
}

static bool is_feasible(trial *t, double radius) {
  for (int i = 0; i < t->count; i++) {
    if (t->off[i] > radius) {
      return false;
    }
    double width = t->lap > 0 ? acos(fmin(1, cos(radius) / cos(t->off[i])))
                              : sqrt((radius - t->off[i]) * (radius + t->off[i]));
    t->low[i] = t->along[i] - width;
    t->high[i] = t->along[i] + width;
    t->low[t->count + i] = t->low[i] + t->lap;
    t->high[t->count + i] = t->high[i] + t->lap;
  }
  for (int start = 0; start < (t->lap > 0 ? t->count : 1); start++) {
    if (try_runs(t, 0, start, start + t->count)) {
      return true;
    }
  }
  return false;
}

static void insert_point(trial *t, double along, double off) {
  int i = t->count++;
  for (; i > 0 && t->along[i - 1] > along; i--) {
    t->along[i] = t->along[i - 1];
    t->off[i] = t->off[i - 1];
  }
  t->along[i] = along;
  t->off[i] = off;
}

double oracle_line_radius(const redblue_problem *problem) {
  const redblue_points *points = &problem->points;
  if (points->count > MOST) {
    abort();
  }
  bool globe = points->globe_radius > 0;
  double unit = globe ? points->globe_radius : 1;
  double radian = globe ? acos(-1) / 180 : 1;
  trial t = {.left = {problem->p, problem->q},
             .alpha = problem->alpha / unit,
             .lap = globe ? 360 * radian : 0};
  double high = 0;
  for (size_t i = 0; i < points->count; i++) {
    double off = 0;
    for (int a = 1; a < points->dims; a++) {
      off = hypot(off, points->axes[a][i]);
    }
    insert_point(&t, points->axes[0][i] * radian, off * radian);
    high = globe ? t.lap / 4 - 1e-9 : fmax(high, 2 * (fabs(points->axes[0][i]) + off));
  }
  if (is_feasible(&t, 0)) {
    return 0;
  }
  if (!is_feasible(&t, high)) {
    return INFINITY;
  }
  for (double low = 0; high - low > 1e-12 * high;) {
    double middle = (low + high) / 2;
    *(is_feasible(&t, middle) ? &high : &low) = middle;
  }
  return high * unit;
}
