/* The pairwise Frank-Wolfe method, on the dual problem. The center of the smallest ball is the
 * weighted mean of the points that has the largest variance, and any such variance is a lower bound
 * on the squared radius. Each step moves weight from the nearest point that has some to the
 * farthest, by the best amount. */
#include "geometry/ball.h"

#include "base/assert.h"
#include "base/vector.h"

/* The most steps of one balancing. A precision finer than the threshold needs many, and a coarser
 * one is kept cheap. */
#define FINE_BALL_PRECISION 1e-6
enum { FINE_BALL_STEPS = 400, COARSE_BALL_STEPS = 16 };

typedef struct ball_fit {
  rb_job *job;
  size_t dims;
  const double *positions;
  const uint32_t *members;
  double *shares;
  const double *origin; /* one of the points: offsets from it keep their digits */
  double *offset;       /* of the center */
} ball_fit;

static const double *ball_member(const ball_fit *fit, size_t index) {
  return fit->positions + fit->members[index] * fit->dims;
}

static double gap2_to_member(const ball_fit *fit, size_t index) {
  const double *point = ball_member(fit, index);
  double sum = 0;
  for (size_t a = 0; a < fit->dims; a++) {
    sum += rb_square(point[a] - fit->origin[a] - fit->offset[a]);
  }
  return sum;
}

/* Shifts weight among the first `count` members until they agree. Returns the variance. */
static double balance_shares(const ball_fit *fit, size_t count, double precision) {
  size_t dims = fit->dims;
  size_t most_steps = precision < FINE_BALL_PRECISION ? FINE_BALL_STEPS : COARSE_BALL_STEPS;
  for (size_t step = 0;; step++) {
    size_t far = 0;
    size_t near = 0;
    double far2 = 0;
    double near2 = INFINITY;
    double variance = 0;
    for (size_t i = 0; i < count; i++) {
      double gap2 = gap2_to_member(fit, i);
      variance += fit->shares[i] * gap2;
      far = gap2 > far2 ? i : far;
      far2 = rb_max(far2, gap2);
      if (fit->shares[i] > 0 && gap2 < near2) {
        near = i;
        near2 = gap2;
      }
    }
    if (far2 - near2 <= precision * far2 || step == most_steps ||
        !rb_spend(fit->job, 20 + count * (dims + 2))) {
      return variance;
    }
    const double *to = ball_member(fit, far);
    const double *from = ball_member(fit, near);
    double shift = rb_min(fit->shares[near], (far2 - near2) / (2 * rb_gap2(to, from, dims)));
    fit->shares[far] += shift;
    fit->shares[near] -= shift;
    for (size_t a = 0; a < dims; a++) {
      fit->offset[a] += shift * (to[a] - from[a]);
    }
  }
}

double rb_smallest_ball(rb_job *job, const rb_space *space, const double *positions,
                        uint32_t *members, size_t count, double precision, double *shares,
                        double *center) {
  enum { MOST_SUPPORT = 64 };
  RB_ASSERT(count > 0);
  size_t dims = space->dims;
  ball_fit fit = {.job = job,
                  .dims = dims,
                  .positions = positions,
                  .members = members,
                  .shares = shares,
                  .origin = positions + members[0] * dims,
                  .offset = center};
  memset(center, 0, dims * sizeof *center);
  shares[0] = 1;
  double variance = 0;
  /* The members at the front hold the weight; the farthest outsider joins them. */
  for (size_t front = 1; front < rb_min_size(count, MOST_SUPPORT); front++) {
    size_t far = front;
    double far2 = 0;
    for (size_t i = front; i < count; i++) {
      double gap2 = gap2_to_member(&fit, i);
      far = gap2 > far2 ? i : far;
      far2 = rb_max(far2, gap2);
    }
    if (far2 <= variance * (1 + precision) || !rb_spend(job, count * (dims + 1))) {
      break;
    }
    uint32_t joiner = members[far];
    members[far] = members[front];
    members[front] = joiner;
    shares[front] = 0;
    variance = balance_shares(&fit, front + 1, precision);
  }
  for (size_t a = 0; a < dims; a++) {
    center[a] += fit.origin[a];
  }
  if (!rb_on_globe(space) || variance == 0) {
    return variance;
  }
  if (!rb_normalize(center, dims)) {
    rb_copy(center, fit.origin, dims);
  }
  return 2 * variance / (1 + sqrt(rb_max(0, 1 - variance))); /* from the cap's rim to its top */
}
