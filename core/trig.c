#include "trig.h"

#include <math.h>

double rb_angle_of_chord(double squared_chord) {
  /* Rounding leaves the chord between antipodes a few units short of 2, where the angle is at its
   * most sensitive. */
  if (squared_chord >= 4 - 4e-15) {
    return RB_PI;
  }
  /* Halve the angle three times, then sum the arcsine series. Each operation is monotonic in the
   * chord, and so is its rounding. */
  for (int i = 0; i < 3; i++) {
    squared_chord /= 2 + sqrt(4 - squared_chord);
  }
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
  double angle = 8 * sqrt(squared_chord) * sum;
  return angle < RB_PI ? angle : RB_PI;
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
