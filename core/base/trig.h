/* Trigonometry from +, -, *, / and sqrt alone. libm picks its code by CPU and rounds differently
 * on each; these give the same bits everywhere, within a few units in the last place of the truth.
 */
#ifndef RB_TRIG_H
#define RB_TRIG_H

#include "base/job.h"

#define RB_PI 3.14159265358979323846

/* Exact at multiples of 90 degrees. Inline and without branches, so that loops over it vectorise.
 */
static inline void rb_sincos_degrees(double degrees, double *sine, double *cosine) {
  int quarter = (int)(degrees * (1.0 / 90) + 1024.5) - 1024; /* nearest, within 256 turns */
  double x = (degrees - 90.0 * quarter) * (RB_PI / 180);
  double xx = x * x;
  /* Taylor series by Horner's rule; at 45 degrees the next terms are below 1e-16. */
  double s = 1.0 / 6227020800 - xx * (1.0 / 1307674368000);
  s = 1.0 / 362880 - xx * (1.0 / 39916800 - xx * s);
  s = x - x * xx * (1.0 / 6 - xx * (1.0 / 120 - xx * (1.0 / 5040 - xx * s)));
  double c = 1.0 / 479001600 - xx * (1.0 / 87178291200 - xx * (1.0 / 20922789888000));
  c = 1.0 / 720 - xx * (1.0 / 40320 - xx * (1.0 / 3628800 - xx * c));
  c = 1 - xx * (0.5 - xx * (1.0 / 24 - xx * c));
  /* Turn by the quarters, with factors that are all 0, 1 or -1. */
  double sign = 1 - (quarter & 2);
  double across = sign * (quarter & 1);
  double along = sign - across;
  *sine = along * s + across * c;
  *cosine = along * c - across * s;
}

/* The angle of (x, y) in degrees, from -180 to 180; 0 at the origin. */
double rb_atan2_degrees(double y, double x);

/* The angle in radians across a chord of the unit circle. Never smaller for a longer chord. */
double rb_angle_of_chord(double squared_chord);

#define RB_SHORT_CHORD                                                                             \
  0.1525 /* squared: that across pi / 8, rounded up. Longer ones take longer. */

/* The same in place and several times as fast, for many squared chords of at most `most`. */
void rb_angles_of_chords(double *values, size_t count, double most);

#endif
