#include "geometry/columns.h"

#include "base/trig.h"
#include "base/vector.h"

/* On x86-64 each loop is compiled a second time for AVX2, and every call picks a version. The test
 * reads one word, which the compiler's runtime fills in at load. Unlike an ifunc it needs nothing
 * of the C library, so it works under musl and the sanitizers too. */
#if defined(__x86_64__) && defined(__ELF__) && defined(__GNUC__)
#define FOR_AVX2 __attribute__((target("avx2"), flatten))
#define WIDEST(loop)                                                                               \
  (__builtin_cpu_supports("avx2") && !(rb_dev && rb_dev->plain_loops) ? loop##_avx2 : (loop))
#else
#define FOR_AVX2
#define WIDEST(loop) (false ? loop##_avx2 : (loop))
#endif

/* Doubles as integers in the same order, with the infinities and NaNs at the ends. A minimum or
 * maximum of doubles does not vectorise, but one of integers does. */
static inline int64_t mirror_negative(int64_t bits) {
  return bits < 0 ? bits ^ INT64_MAX : bits;
}

static bool widen_range(const double *values, size_t count, double *low, double *high) {
  int64_t least = mirror_negative(rb_bits_of(*low));
  int64_t most = mirror_negative(rb_bits_of(*high));
  /* A value from each half at once, which halves the chain of dependent steps. */
  const double *upper = values + count / 2;
  for (size_t i = 0; i < (count + 1) / 2; i++) {
    int64_t one = mirror_negative(rb_bits_of(values[i]));
    int64_t other = mirror_negative(rb_bits_of(upper[i]));
    int64_t lesser = one < other ? one : other;
    int64_t greater = one < other ? other : one;
    least = lesser < least ? lesser : least;
    most = greater > most ? greater : most;
  }
  *low = rb_double_of(mirror_negative(least));
  *high = rb_double_of(mirror_negative(most));
  return isfinite(*low) && isfinite(*high);
}

FOR_AVX2 static bool widen_range_avx2(const double *values, size_t count, double *low,
                                      double *high) {
  return widen_range(values, count, low, high);
}

bool rb_widen_range(const double *values, size_t count, double *low, double *high) {
  return WIDEST(widen_range)(values, count, low, high);
}

/* Adds `width` axes to the sums, or starts them. Inlined with both as constants. */
static inline void add_axes(double *const *axes, const double *position, size_t width, bool start,
                            size_t first, size_t count, double *restrict gap2) {
  const double *values[4];
  for (size_t a = 0; a < width; a++) {
    values[a] = axes[a] + first;
  }
  for (size_t i = 0; i < count; i++) {
    double sum = rb_square(values[0][i] - position[0]);
    sum = start ? sum : gap2[i] + sum;
    for (size_t a = 1; a < width; a++) {
      sum += rb_square(values[a][i] - position[a]);
    }
    gap2[i] = sum;
  }
}

static void column_gaps(double *const *axes, size_t dims, size_t first, size_t count,
                        const double *position, double *restrict gap2) {
  size_t a = (dims - 1) % 4 + 1;
  if (a == 2) {
    add_axes(axes, position, 2, true, first, count, gap2);
  } else if (a == 3) {
    add_axes(axes, position, 3, true, first, count, gap2);
  } else if (a == 4) {
    add_axes(axes, position, 4, true, first, count, gap2);
  } else {
    add_axes(axes, position, 1, true, first, count, gap2);
  }
  for (; a < dims; a += 4) {
    add_axes(axes + a, position + a, 4, false, first, count, gap2);
  }
}

FOR_AVX2 static void column_gaps_avx2(double *const *axes, size_t dims, size_t first, size_t count,
                                      const double *position, double *restrict gap2) {
  column_gaps(axes, dims, first, count, position, gap2);
}

void rb_column_gaps(double *const *axes, size_t dims, size_t first, size_t count,
                    const double *position, double *gap2) {
  WIDEST(column_gaps)(axes, dims, first, count, position, gap2);
}

static double lower_each(const double *restrict gap2, size_t count, double *restrict least2) {
  int64_t most = 0;
  for (size_t i = 0; i < count; i++) {
    least2[i] = rb_min(gap2[i], least2[i]);
    int64_t rank = rb_bits_of(least2[i]); /* never negative */
    most = rank > most ? rank : most;
  }
  return rb_double_of(most);
}

FOR_AVX2 static double lower_each_avx2(const double *restrict gap2, size_t count,
                                       double *restrict least2) {
  return lower_each(gap2, count, least2);
}

double rb_lower_gaps(const double *gap2, size_t count, double *least2) {
  return WIDEST(lower_each)(gap2, count, least2);
}

static void take_over(const double *restrict gap2, size_t count, double owner,
                      double *restrict least2, double *restrict owners) {
  for (size_t i = 0; i < count; i++) {
    double claim = isless(gap2[i], least2[i]) ? owner : 0;
    owners[i] = rb_max(owners[i], claim);
    least2[i] = rb_min(gap2[i], least2[i]);
  }
}

FOR_AVX2 static void take_over_avx2(const double *restrict gap2, size_t count, double owner,
                                    double *restrict least2, double *restrict owners) {
  take_over(gap2, count, owner, least2, owners);
}

void rb_take_over(const double *gap2, size_t count, double owner, double *least2, double *owners) {
  WIDEST(take_over)(gap2, count, owner, least2, owners);
}

static inline void rank_scores(const float *restrict sums, uint32_t center,
                               rb_scores *restrict scores) {
  for (size_t i = 0; i < RB_SCORE_LANES; i++) {
    float lowest = scores->lowest[i];
    uint32_t wins = 0 - (uint32_t)isless(sums[i], lowest);
    float loser = sums[i] > lowest ? sums[i] : lowest;
    scores->owners[i] ^= (scores->owners[i] ^ center) & wins;
    scores->second[i] = loser < scores->second[i] ? loser : scores->second[i];
    scores->lowest[i] = sums[i] < lowest ? sums[i] : lowest;
  }
}

/* Takes two centers at a time. That keeps enough sums under way to hide the time that each of their
 * additions takes. */
static void lower_scores(const float *restrict block, size_t dims, const float *restrict rows,
                         const uint32_t *list, size_t length, rb_scores *restrict scores) {
  for (size_t c = 0; c < length; c += 2) {
    const float *one = rows + list[c] * (dims + 1);
    const float *two = rows + list[c + (c + 1 < length)] * (dims + 1);
    float sums[2][RB_SCORE_LANES];
    for (size_t i = 0; i < RB_SCORE_LANES; i++) {
      sums[0][i] = one[dims];
      sums[1][i] = two[dims];
    }
    /* As one loop, gcc would unroll these and run out of registers. */
    for (size_t a = 0; a < dims; a++) {
      for (size_t i = 0; i < RB_SCORE_LANES; i++) {
        sums[0][i] -= block[a * RB_SCORE_LANES + i] * one[a];
      }
      for (size_t i = 0; i < RB_SCORE_LANES; i++) {
        sums[1][i] -= block[a * RB_SCORE_LANES + i] * two[a];
      }
    }
    rank_scores(sums[0], list[c], scores);
    if (c + 1 < length) {
      rank_scores(sums[1], list[c + 1], scores);
    }
  }
}

FOR_AVX2 static void lower_scores_avx2(const float *restrict block, size_t dims,
                                       const float *restrict rows, const uint32_t *list,
                                       size_t length, rb_scores *restrict scores) {
  lower_scores(block, dims, rows, list, length, scores);
}

void rb_lower_scores(const float *block, size_t dims, const float *rows, const uint32_t *list,
                     size_t length, rb_scores *scores) {
  WIDEST(lower_scores)(block, dims, rows, list, length, scores);
}

static void unit_vectors(const double *restrict lon, const double *restrict lat, size_t count,
                         double *restrict x, double *restrict y, double *restrict z) {
  for (size_t i = 0; i < count; i++) {
    double lon_sine = 0;
    double lon_cosine = 0;
    double lat_cosine = 0;
    rb_sincos_degrees(lon[i], &lon_sine, &lon_cosine);
    rb_sincos_degrees(lat[i], &z[i], &lat_cosine);
    x[i] = lat_cosine * lon_cosine;
    y[i] = lat_cosine * lon_sine;
  }
}

FOR_AVX2 static void unit_vectors_avx2(const double *restrict lon, const double *restrict lat,
                                       size_t count, double *restrict x, double *restrict y,
                                       double *restrict z) {
  unit_vectors(lon, lat, count, x, y, z);
}

void rb_unit_vectors(const double *lon, const double *lat, size_t count, double *const xyz[3]) {
  WIDEST(unit_vectors)(lon, lat, count, xyz[0], xyz[1], xyz[2]);
}
