#include "system.h"

#include <math.h>

/* ---- Codes ---------------------------------------------------------------------------------- */

/* Each list is runs of codes, from the first to the last, and ends with a 0. */
static bool is_in_runs(int32_t code, const int32_t (*runs)[2]) {
  while ((*runs)[0] && (code < (*runs)[0] || code > (*runs)[1])) {
    runs++;
  }
  return (*runs)[0] != 0;
}

rbx_system rbx_system_of_code(int32_t code) {
  /* In version 10.076 of the EPSG registry, no code in these runs is a projection, or has another
   * unit or meridian. */
  static const int32_t degrees[][2] = {
      {3819, 3824}, {3888, 3889}, {3906, 3906}, {4001, 4025}, {4027, 4036}, {4040, 4047},
      {4052, 4055}, {4074, 4081}, {4120, 4216}, {4218, 4388}, {4463, 4466}, {4469, 4470},
      {4475, 4483}, {4490, 4490}, {4555, 4558}, {4600, 4646}, {4657, 4765}, {4823, 4824},
      {4907, 5013}, {5132, 5132}, {5228, 5228}, {5233, 5233}, {5245, 5246}, {5251, 5252},
      {5263, 5264}, {5323, 5324}, {5340, 5342}, {5353, 5354}, {5359, 5360}, {5364, 5365},
      {5370, 5381}, {5392, 5393}, {5451, 5451}, {5464, 5464}, {5467, 5467}, {5488, 5489},
      {5498, 5500}, {5524, 5527}, {5545, 5546}, {5560, 5561}, {5592, 5593}, {5681, 5681},
      {5885, 5886}, {6134, 6135}, {6207, 6207}, {6310, 6311}, {6318, 6325}, {6364, 6365},
      {6667, 6668}, {6705, 6706}, {6782, 6783}, {6881, 6883}, {6892, 6892}, {6894, 6894},
      {6979, 6983}, {6986, 6990}, {7034, 7042}, {7072, 7073}, {7084, 7088}, {7133, 7139},
      {7372, 7373}, {7657, 7686}, {7797, 7798}, {7843, 7844}, {7880, 7881}, {7885, 7886},
      {8085, 8086}, {8231, 8255}, {8349, 8351}, {8399, 8431}, {8449, 8449}, {8542, 8545},
      {8684, 8685}, {8694, 8699}, {8817, 8818}, {8860, 8902}, {8906, 8907}, {8916, 8949},
      {8972, 9019}, {9053, 9140}, {9147, 9148}, {9152, 9153}, {9183, 9184}, {9248, 9248},
      {9251, 9251}, {9253, 9253}, {9286, 9294}, {9299, 9299}, {9308, 9309}, {9332, 9333},
      {9364, 9364}, {9372, 9372}, {9379, 9384}, {9403, 9403}, {9422, 9453}, {9462, 9470},
      {9474, 9475}, {9500, 9657}, {9695, 9696}, {9701, 9707}, {9723, 9739}, {9754, 9758},
      {9763, 9763}, {9776, 9785}, {9866, 9866}, {9871, 9871}, {9939, 9939}, {9964, 9964},
      {9969, 9969}, {9974, 9974}, {9989, 9990}, {0, 0}};
  static const int32_t web[][2] = {{3785, 3785},     {3857, 3857},     {102100, 102100},
                                   {102113, 102113}, {900913, 900913}, {0, 0}};
  static const int32_t mercator[][2] = {{3349, 3349},   {3395, 3395},   {3832, 3832},
                                        {53004, 53004}, {54004, 54004}, {0, 0}};
  static const int32_t equirectangular[][2] = {{3786, 3786},   {4087, 4088},   {32662, 32663},
                                               {53001, 53001}, {54001, 54001}, {0, 0}};
  /* On WGS 84, ETRS89, ED50, NAD27, NAD83, GDA94, GDA2020 and SIRGAS 2000. */
  static const int32_t utm[][2] = {{32601, 32660}, {32701, 32760}, {25828, 25838}, {23028, 23038},
                                   {26701, 26722}, {26901, 26923}, {28348, 28358}, {7846, 7859},
                                   {31965, 31985}, {0, 0}};
  static const int32_t world[][2] = {{3410, 3410}, {3975, 3975},   {6933, 6933},
                                     {8857, 8859}, {53000, 54999}, {0, 0}};

  rbx_system system = {.kind = RBX_UNKNOWN_SYSTEM, .code = code > 0 ? code : 0, .scale_factor = 1};
  if (code == RBX_NO_SRID) {
    system.kind = RBX_NO_SYSTEM;
  } else if (code == RBX_PLANAR_SRID) {
    system.kind = RBX_PLANE;
  } else if (is_in_runs(code, degrees)) {
    system.kind = RBX_DEGREES;
  } else if (is_in_runs(code, web)) {
    system.kind = RBX_WEB_MERCATOR;
  } else if (is_in_runs(code, mercator) || is_in_runs(code, equirectangular)) {
    system.kind = RBX_PLANE;
    system.meters = 1;
    system.cylinder = is_in_runs(code, mercator) ? RBX_MERCATOR : RBX_EQUIRECTANGULAR;
  } else if (is_in_runs(code, utm)) {
    system.kind = RBX_PLANE;
    system.meters = 1;
  } else if (is_in_runs(code, world)) {
    system.kind = RBX_UNFIT_SYSTEM;
    system.flaw = RBX_WORLD_MAP;
  }
  return system;
}

bool rbx_systems_differ(const rbx_system *a, const rbx_system *b) {
  if (a->code && b->code) {
    return a->code != b->code;
  }
  return (a->code || a->fingerprint) && (b->code || b->fingerprint) &&
         a->fingerprint != b->fingerprint;
}

/* ---- Cylinders ------------------------------------------------------------------------------ */

#define HALF_EQUATOR 20037508.342789244

/* libm's functions round differently from one CPU to the next. These use only the exactly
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

/* cos(x), for x up to a right angle either way. */
static double cosine_to_right_angle(double x) {
  double sum = 1;
  for (int power = 22; power >= 2; power -= 2) {
    sum = 1 - x * x / (power * (power - 1)) * sum;
  }
  return sum;
}

bool rbx_is_true_to_scale(const rbx_system *system, double y) {
  double parallel = system->standard_parallel / 180 * (HALF_EQUATOR / RBX_EQUATOR_RADIUS);
  double scale = system->scale_factor * cosine_to_right_angle(parallel); /* at the equator */
  double radians = fabs(y - system->equator_y) * system->meters / RBX_EQUATOR_RADIUS;
  if (system->cylinder == RBX_MERCATOR) {
    double grown = 1 + exp_less_one(fmin(fabs(radians / scale), 40));
    scale *= (grown + 1 / grown) / 2;
  } else {
    scale /= cosine_to_right_angle(fmin(radians, 1.57));
  }
  return fabs(scale - 1) <= 0.02;
}

/* The latitude is 2 atan(tanh(y / 2R)), on a sphere whose radius R is that of the equator. */
void rbx_unproject_web_mercator(rbx_shape *point) {
  const double polar = 40 * RBX_EQUATOR_RADIUS; /* from here on, the latitude rounds to 90 */
  double grown = exp_less_one(fmin(fabs(point->y), polar) / RBX_EQUATOR_RADIUS);
  double latitude =
      2 * arctangent_to_one(grown / (grown + 2)) * (180 * RBX_EQUATOR_RADIUS / HALF_EQUATOR);
  if (isfinite(point->y)) {
    point->y = copysign(fmin(latitude, 90), point->y);
  }
  /* Files round the edge of the map, to as little as a meter. */
  bool on_edge = point->x < -HALF_EQUATOR && point->x > -HALF_EQUATOR - 1;
  point->x = on_edge ? -180 : point->x / HALF_EQUATOR * 180;
}
