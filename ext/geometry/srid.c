#include "srid.h"

#include <math.h>

/* Codes of the EPSG registry, as runs from the first to the last. A geographic system that is
 * missing here is still read as degrees once the call has a `unit`. */
static bool is_in_degrees(int32_t srid) {
  static const int32_t runs[][2] = {
      {3824, 3824},  /* TWD97 */
      {4120, 4216},  /* the classic national datums, among them NZGD2000 and RGF93, */
      {4218, 4327},  /* ED50, ETRS89, NAD27, NAD83, GDA94 and WGS 84 */
      {4490, 4490},  /* CGCS2000 */
      {4600, 4646},  /* JGD2000, NAD83(CSRS), SWEREF99 and others */
      {4657, 4765},  /* SIRGAS 2000, Korea 2000, NAD83(NSRS2007) and others */
      {4937, 4937},  /* ETRS89 with heights */
      {4979, 4979},  /* WGS 84 with heights */
      {5498, 5498},  /* NAD83 with heights */
      {6318, 6319},  /* NAD83(2011) */
      {6668, 6668},  /* JGD2011 */
      {6706, 6706},  /* RDN2008 */
      {7843, 7844},  /* GDA2020 */
      {8988, 9000},  /* ITRF88 to ITRF2014 */
      {9053, 9057},  /* realizations of WGS 84 */
      {9059, 9069},  /* and of ETRS89 */
      {9518, 9518},  /* WGS 84 with heights from EGM2008 */
      {9707, 9707}}; /* and from EGM96 */
  for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
    if (srid >= runs[i][0] && srid <= runs[i][1]) {
      return true;
    }
  }
  return false;
}

rbx_system rbx_system_of(int32_t srid) {
  switch (srid) {
  case RBX_PLANAR_SRID:
    return RBX_PLANE;
  case 3857:
  case 3785:   /* its first code */
  case 900913: /* from before it had one */
  case 102100: /* Esri's */
  case 102113:
    return RBX_WEB_MERCATOR;
  default:
    return is_in_degrees(srid) ? RBX_DEGREES : RBX_UNKNOWN_SYSTEM;
  }
}

/* libm's exp and atan round differently from one CPU to the next. These two use only the exactly
 * rounded operations: each shrinks its argument until a short Taylor series is good to the last
 * bit. */

/* exp(x) - 1, for x of 0 or more. */
static double exp_less_one(double x) {
  int halvings = 0;
  for (; x > 0.25; halvings++) {
    x /= 2;
  }
  double sum = 0;
  for (int term = 13; term >= 1; term--) {
    sum = x * (1.0 / term) * (1 + sum);
  }
  for (; halvings > 0; halvings--) {
    sum *= sum + 2;
  }
  return sum;
}

/* atan(x), for x from 0 to 1. The angle is halved twice. */
static double arctangent_to_one(double x) {
  x /= 1 + sqrt(1 + x * x);
  x /= 1 + sqrt(1 + x * x);
  double sum = 0;
  for (int power = 23; power >= 1; power -= 2) {
    sum = 1.0 / power - x * x * sum;
  }
  return 4 * x * sum;
}

/* The latitude is 2 atan(tanh(y / 2R)), on a sphere whose radius R is that of the equator. */
void rbx_unproject_web_mercator(rbx_shape *point) {
  const double radius = 6378137;
  const double half_equator = 20037508.342789244;
  const double polar = 40 * radius; /* from here on, the latitude rounds to 90 */
  double grown = exp_less_one(fmin(fabs(point->y), polar) / radius);
  double latitude = 2 * arctangent_to_one(grown / (grown + 2)) * (180 * radius / half_equator);
  if (isfinite(point->y)) {
    point->y = copysign(fmin(latitude, 90), point->y);
  }
  /* Files round the edge of the map, to as little as a meter. */
  bool on_edge = point->x < -half_equator && point->x > -half_equator - 1;
  point->x = on_edge ? -180 : point->x / half_equator * 180;
}
