#include "base/lbfgs.h"

#include "base/vector.h"

enum { MEMORY = 5, MOST_BACKTRACKS = 8, IDLE_STEPS = 3 };

/* The latest steps and the changes of gradient across them, in a ring. */
typedef struct step_history {
  size_t size, count;
  double *steps, *changes;
  double products[MEMORY];
  double scale;
} step_history;

static void add_scaled(double *restrict to, double factor, const double *restrict from,
                       size_t size) {
  for (size_t i = 0; i < size; i++) {
    to[i] += factor * from[i];
  }
}

/* A dot product in four chains, which run side by side. */
static double long_dot(const double *u, const double *v, size_t size) {
  double sums[4] = {0};
  size_t i = 0;
  for (; i + 4 <= size; i += 4) {
    for (size_t chain = 0; chain < 4; chain++) {
      sums[chain] += u[i + chain] * v[i + chain];
    }
  }
  return sums[0] + sums[1] + sums[2] + sums[3] + rb_dot(u + i, v + i, size - i);
}

/* The quasi-Newton direction, by the two-loop recursion. */
static void aim_downhill(const step_history *history, const double *gradient, double *direction) {
  size_t size = history->size;
  size_t oldest = history->count > MEMORY ? history->count - MEMORY : 0;
  double factors[MEMORY] = {0};
  for (size_t i = 0; i < size; i++) {
    direction[i] = -gradient[i];
  }
  for (size_t age = history->count; age-- > oldest;) {
    size_t at = age % MEMORY;
    factors[at] = long_dot(history->steps + at * size, direction, size) / history->products[at];
    add_scaled(direction, -factors[at], history->changes + at * size, size);
  }
  for (size_t i = 0; i < size; i++) {
    direction[i] *= history->scale;
  }
  for (size_t age = oldest; age < history->count; age++) {
    size_t at = age % MEMORY;
    double back = long_dot(history->changes + at * size, direction, size) / history->products[at];
    add_scaled(direction, factors[at] - back, history->steps + at * size, size);
  }
}

/* Records a step, unless the function curves the wrong way along it. Overwrites `before`. */
static void remember_step(step_history *history, const double *direction, double length,
                          double *before, const double *after) {
  size_t size = history->size;
  for (size_t i = 0; i < size; i++) {
    before[i] = after[i] - before[i];
  }
  double product = length * long_dot(direction, before, size);
  double change2 = long_dot(before, before, size);
  if (product > 1e-9 * change2 && change2 > 0) {
    size_t at = history->count++ % MEMORY;
    for (size_t i = 0; i < size; i++) {
      history->steps[at * size + i] = length * direction[i];
      history->changes[at * size + i] = before[i];
    }
    history->products[at] = product;
    history->scale = rb_min(product / change2, 16);
  }
}

double rb_lbfgs_minimize(rb_job *job, const rb_lbfgs *lbfgs, double *x) {
  size_t size = lbfgs->size;
  double *memory = rb_alloc(job, size, (2 * MEMORY + 4) * sizeof *memory);
  if (!memory) {
    return INFINITY;
  }
  double *start = memory;
  double *direction = memory + size;
  double *gradient = memory + 2 * size;
  double *before = memory + 3 * size;
  step_history history = {
      size, 0, memory + 4 * size, memory + (4 + MEMORY) * size, {0}, lbfgs->first_step};
  double value = lbfgs->evaluate(lbfgs->user, x, gradient);
  int idle = value < INFINITY ? 0 : IDLE_STEPS; /* steps in a row that gained too little */
  for (int step = 0; step < lbfgs->most_steps && idle < IDLE_STEPS && value > 0; step++) {
    if (!rb_spend(job, 100 + 6 * size) || !rb_has_time(job, lbfgs->deadline)) {
      break;
    }
    aim_downhill(&history, gradient, direction);
    double slope = long_dot(gradient, direction, size);
    double previous = value;
    memcpy(start, x, size * sizeof *x);
    memcpy(before, gradient, size * sizeof *x);
    double length = 1;
    for (int tries = 0; tries <= MOST_BACKTRACKS; tries++) {
      add_scaled(x, length, direction, size);
      value = lbfgs->evaluate(lbfgs->user, x, gradient);
      if (value <= previous + 1e-4 * length * slope || length == 0) {
        break;
      }
      memcpy(x, start, size * sizeof *x);
      length = tries + 1 < MOST_BACKTRACKS ? length / 3 : 0;
    }
    remember_step(&history, direction, length, before, gradient);
    idle = length == 0 ? IDLE_STEPS : previous - value < lbfgs->tolerance * value ? idle + 1 : 0;
  }
  rb_free(job, memory);
  return value;
}
