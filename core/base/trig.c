#include "base/trig.h"

#include <math.h>

/* The squared chord across half the angle. */
static inline double halve_chord(double squared_chord) {
  return squared_chord / (2 + sqrt(4 - squared_chord));
}

/* The arcsine series, good to the last place for angles up to pi / 8. */
static inline double angle_of_short_chord(double squared_chord) {
  static const double terms[] = {46189.0 / 5505024,
                                 12155.0 / 1245184,
                                 6435.0 / 557056,
                                 143.0 / 10240,
                                 231.0 / 13312,
                                 63.0 / 2816,
                                 35.0 / 1152,
                                 5.0 / 112,
                                 3.0 / 40,
                                 1.0 / 6,
                                 1};
  double sum = 0;
  for (size_t i = 0; i < sizeof terms / sizeof *terms; i++) {
    sum = sum * (squared_chord / 4) + terms[i];
  }
  return sqrt(squared_chord) * sum;
}

double rb_angle_of_chord(double squared_chord) {
  /* Rounding leaves the chord between antipodes a few units short of 2, where the angle is at its
   * most sensitive. */
  if (squared_chord >= 4 - 4e-15) {
    return RB_PI;
  }
  /* Each operation is monotonic in the chord, and so is its rounding. */
  double angle = 8 * angle_of_short_chord(halve_chord(halve_chord(halve_chord(squared_chord))));
  return angle < RB_PI ? angle : RB_PI;
}

void rb_angles_of_chords(double *values, size_t count, double most) {
  double parts = 1;
  while (most > RB_SHORT_CHORD) {
    for (size_t i = 0; i < count; i++) {
      values[i] = halve_chord(values[i]);
    }
    most = halve_chord(most);
    parts *= 2;
  }
  for (size_t i = 0; i < count; i++) {
    values[i] = parts * angle_of_short_chord(values[i]);
  }
}

double rb_atan2_degrees(double y, double x) {
  bool steep = fabs(y) > fabs(x);
  double degrees = 0;
  if (x != 0 && y != 0) {
    double slope = steep ? fabs(x / y) : fabs(y / x);
    double secant = sqrt(1 + slope * slope);
    /* The squared chord 2 - 2 / secant, without the cancellation. */
    double radians =
        slope < 1e-9 ? slope : rb_angle_of_chord(2 * slope * slope / (secant * (secant + 1)));
    degrees = radians * (180 / RB_PI);
  }
  degrees = steep ? 90 - degrees : degrees;
  degrees = x < 0 ? 180 - degrees : degrees;
  return y < 0 ? -degrees : degrees;
}
