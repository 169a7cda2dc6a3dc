/* redblue_centroid. .ci/gdal compares it with GDAL's. */
#include "redblue.h"
#include "test.h"

#include <math.h>

enum { MOST_RINGS = 3, MOST_CORNERS = 12 };

typedef struct area_case {
  const char *name;
  double want[2];
  redblue_part rings[MOST_RINGS];
  double corners[MOST_CORNERS][2];
} area_case;

/* Each ring that has its bit in `turned` runs the other way. */
static void find_centroid(const area_case *area, double scale, double globe_radius, unsigned turned,
                          double *centroid) {
  double values[2][MOST_CORNERS];
  redblue_lines rings = REDBLUE_LINES_INIT;
  rings.vertices = (redblue_points){0, 2, (const double *[]){values[0], values[1]}, globe_radius};
  rings.parts = area->rings;
  for (; rings.count < MOST_RINGS; rings.count++) {
    size_t first = rings.vertices.count;
    size_t count = area->rings[rings.count].count;
    for (size_t i = 0; i < count; i++, rings.vertices.count++) {
      const double *corner = area->corners[first + (turned >> rings.count & 1 ? count - 1 - i : i)];
      values[0][first + i] = corner[0] * scale;
      values[1][first + i] = corner[1] * scale;
    }
  }
  test_note("%s, times %g, turned %u", area->name, scale, turned);
  CHECK(redblue_centroid(&(redblue_context){0}, &rings, centroid) == REDBLUE_OK);
}

static void check_area(const area_case *area, double scale, double globe_radius, double tolerance) {
  for (unsigned turned = 0; turned < 1U << MOST_RINGS; turned++) {
    double got[2] = {NAN, NAN};
    find_centroid(area, scale, globe_radius, turned, got);
    if (globe_radius == 0 || fabs(area->want[1]) < 90) {
      CHECK_NEAR(got[0], area->want[0] * scale, tolerance);
    }
    CHECK_NEAR(got[1], area->want[1] * scale, tolerance);
  }
}

/* clang-format off */
static const area_case flat_areas[] = {
    {"a triangle", {2, 1}, {{3, false}}, {{0, 0}, {6, 0}, {0, 3}}},
    {"a closed ring", {2, 1}, {{5, false}}, {{0, 0}, {1, 0}, {6, 0}, {0, 3}, {0, 0}}},
    {"an L", {1.1, 1.1}, {{6, false}}, {{0, 0}, {3, 0}, {3, 1}, {1, 1}, {1, 3}, {0, 3}}},
    {"a hole", {3.125, 3.125}, {{4, false}, {4, true}},
     {{0, 0}, {6, 0}, {6, 6}, {0, 6}, {1, 1}, {3, 1}, {3, 3}, {1, 3}}},
    {"two polygons, the second with a hole", {10, 25.0 / 9}, {{4, false}, {4, false}, {4, true}},
     {{-17, 0}, {-15, 0}, {-15, 2}, {-17, 2}, {10, 0}, {16, 0}, {16, 6}, {10, 6},
      {10, 2}, {12, 2}, {12, 4}, {10, 4}}},
    {"no area", {0.4, 1.2}, {{3, false}}, {{0.1, 0.3}, {0.4, 1.2}, {0.7, 2.1}}},
    {"all hole", {1, 1}, {{3, false}, {3, true}}, {{0, 0}, {3, 0}, {0, 3}, {0, 0}, {3, 0}, {0, 3}}},
    {"a closed bow tie", {5, 5}, {{5, false}}, {{0, 0}, {10, 10}, {10, 0}, {0, 10}, {0, 0}}},
    {"a bow tie", {2, 1.0025}, {{4, false}}, {{0, 0}, {4, 2}, {4, 0}, {0, 2.01}}},
    {"one vertex", {5, 7}, {{0, false}, {1, false}}, {{5, 7}}}};

static const area_case round_areas[] = {
    {"across the date line", {-179, 11}, {{4, false}}, {{178, 10}, {-176, 10}, {-176, 12}, {178, 12}}},
    {"past 180", {-179, 11}, {{4, false}}, {{178, 10}, {184, 10}, {184, 12}, {178, 12}}},
    {"cut at the date line", {-179, 11}, {{4, false}, {4, false}},
     {{178, 10}, {180, 10}, {180, 12}, {178, 12}, {-180, 10}, {-176, 10}, {-176, 12}, {-180, 12}}},
    {"a hole beyond the date line", {179.875, 3}, {{4, false}, {4, true}},
     {{177, 0}, {-177, 0}, {-177, 6}, {177, 6}, {-180, 2}, {-178, 2}, {-178, 4}, {-180, 4}}},
    {"a hole far from the first vertex", {10 - 95.0 / 399, 5 - 0.25 / 399}, {{6, false}, {4, true}},
     {{-90, 0}, {10, 0}, {110, 0}, {110, 10}, {10, 10}, {-90, 10},
      {104, 4}, {106, 4}, {106, 6.5}, {104, 6.5}}},
    {"around the north pole", {0, 90}, {{4, false}}, {{0, 70}, {90, 70}, {180, 70}, {-90, 70}}},
    {"cut open to the south pole", {0, -90}, {{7, false}},
     {{-180, -70}, {-90, -70}, {0, -70}, {90, -70}, {180, -70}, {180, -90}, {-180, -90}}},
    {"a hole at the pole", {0, 90}, {{3, false}, {3, true}},
     {{0, 70}, {120, 70}, {-120, 70}, {10, 85}, {130, 85}, {-110, 85}}},
    {"an octant", {45, 35.264389682754654}, {{3, false}}, {{0, 0}, {90, 0}, {0, 90}}},
    {"no area near the pole", {37.3, 86}, {{3, false}}, {{37.3, 84.1}, {37.3, 86.7}, {37.3, 87.2}}}};
/* clang-format on */

TEST(centroids_in_the_plane_at_any_scale) {
  const double scales[] = {1, -1, 1e148, 1e-300};
  for (size_t i = 0; i < sizeof flat_areas / sizeof *flat_areas; i++) {
    for (size_t j = 0; j < sizeof scales / sizeof *scales; j++) {
      check_area(&flat_areas[i], scales[j], 0, 1e-13);
    }
    check_area(&flat_areas[i], 1, 6371, 1e-13);
  }
}

TEST(centroids_at_the_date_line_and_the_poles) {
  for (size_t i = 0; i < sizeof round_areas / sizeof *round_areas; i++) {
    check_area(&round_areas[i], 1, 6371, 1e-12);
  }
}

TEST(a_small_lot_keeps_its_digits) {
  area_case lot = {"far from the origin",
                   {5e6 + 0x1p-9, 9e6 + 0x1p-10},
                   {{3, false}},
                   {{5e6, 9e6}, {5e6 + 0x3p-9, 9e6}, {5e6, 9e6 + 0x3p-10}}};
  check_area(&lot, 1, 0, 1e-15);
  for (int digits = 3; digits < 9; digits++) {
    double side = pow(10, -digits);
    area_case hut = {"near the pole",
                     {20 + side, 85 + side},
                     {{3, false}},
                     {{20, 85}, {20 + 3 * side, 85}, {20, 85 + 3 * side}}};
    check_area(&hut, 1, 6371, side / 10);
  }
}
