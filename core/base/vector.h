/* Arithmetic on short arrays of doubles. */
#ifndef RB_VECTOR_H
#define RB_VECTOR_H

#include "base/job.h"

#include <math.h>
#include <string.h>

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double rb_min(double a, double b) {
  return a < b ? a : b;
}

static inline double rb_max(double a, double b) {
  return a > b ? a : b;
}

/* `high` wins if the two cross. */
static inline double rb_clamp(double value, double low, double high) {
  return rb_min(rb_max(value, low), high);
}

static inline size_t rb_min_size(size_t a, size_t b) {
  return a < b ? a : b;
}

static inline size_t rb_max_size(size_t a, size_t b) {
  return a > b ? a : b;
}

static inline double rb_square(double x) {
  return x * x;
}

/* Doubles that are not negative sort as their bit patterns do. */
static inline int64_t rb_bits_of(double value) {
  int64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static inline double rb_double_of(int64_t bits) {
  double value = 0;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static inline void rb_copy(double *to, const double *from, size_t dims) {
  memmove(to, from, dims * sizeof *to);
}

static inline bool rb_is_finite(const double *v, size_t dims) {
  size_t a = 0;
  while (a < dims && isfinite(v[a])) {
    a++;
  }
  return a == dims;
}

static inline double rb_dot(const double *u, const double *v, size_t dims) {
  double sum = 0;
  for (size_t a = 0; a < dims; a++) {
    sum += u[a] * v[a];
  }
  return sum;
}

/* The squared distance. Every loop that computes one adds the axes in this order, so that all of
 * them agree to the bit. */
static inline double rb_gap2(const double *u, const double *v, size_t dims) {
  if (dims == 2) {
    return rb_square(u[0] - v[0]) + rb_square(u[1] - v[1]);
  }
  double sum = 0;
  for (size_t a = 0; a < dims; a++) {
    sum += rb_square(u[a] - v[a]);
  }
  return sum;
}

/* Scales v to length 1. False, and v unchanged, if it has no direction. */
static inline bool rb_normalize(double *v, size_t dims) {
  double length = sqrt(rb_dot(v, v, dims));
  if (!(length > 0) || isinf(length)) {
    return false;
  }
  for (size_t a = 0; a < dims; a++) {
    v[a] /= length;
  }
  return true;
}

#endif
