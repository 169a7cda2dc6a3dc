/* redblue_draw_with: unserved points, the ways from centers to points, and their tints. */
#include "sample.h"
#include "test.h"

#include <stdlib.h>

static bool same_spot(redblue_spot a, redblue_spot b) {
  return a.x == b.x && a.y == b.y;
}

static bool has_stroke(const redblue_picture *picture, redblue_path path, redblue_spot from,
                       redblue_spot to) {
  const redblue_spot *spots = picture->spots + path.first;
  for (size_t i = 1; i < path.count; i++) {
    bool forward = same_spot(spots[i - 1], from) && same_spot(spots[i], to);
    bool backward = same_spot(spots[i - 1], to) && same_spot(spots[i], from);
    if (!spots[i].starts && (forward || backward)) {
      return true;
    }
  }
  return same_spot(from, to);
}

enum { STAR_POINTS = 60, STAR_CENTERS = 4 };

/* Point i has an arc from center i % 4, at cost i. */
static void check_straight_ways(uint64_t seed) {
  double coords[2 * STAR_POINTS];
  redblue_arc arcs[STAR_POINTS];
  uint32_t nodes[STAR_POINTS + STAR_CENTERS];
  for (size_t i = 0; i < 2 * (size_t)STAR_POINTS; i++) {
    coords[i] = test_between(&seed, 0, 5);
  }
  for (uint32_t i = 0; i < STAR_POINTS + STAR_CENTERS; i++) {
    nodes[i] = i;
  }
  for (uint32_t i = 0; i < STAR_POINTS; i++) {
    arcs[i] = (redblue_arc){STAR_POINTS + i % STAR_CENTERS, i, i};
  }
  sample points = sample_new(STAR_POINTS, 2, coords);
  sample places = sample_new(STAR_CENTERS, 2, coords + 7);
  const redblue_color colors[STAR_CENTERS] = {REDBLUE_RED};
  redblue_network network = {
      sizeof network, STAR_POINTS + STAR_CENTERS, arcs, STAR_POINTS - 3, nodes,
      NULL,           nodes + STAR_POINTS};
  redblue_service service = REDBLUE_SERVICE_INIT;
  service.network = &network;
  service.max_reach = test_between(&seed, 0, 50);
  size_t served = (size_t)service.max_reach + 1;
  redblue_context context = {0};
  redblue_picture picture;
  CHECK(redblue_draw_with(&context, &points.points, &(redblue_centers){places.points, colors},
                          &service, &picture) == REDBLUE_OK);
  CHECK(picture.radius == service.max_reach && picture.dots[REDBLUE_RED].count == served);
  CHECK(service.unserved == STAR_POINTS - served && service.unreached == 3);
  CHECK(service.unserved_dots.count == service.unserved && service.ways_are_straight);
  for (size_t i = 0; i < picture.dots[REDBLUE_RED].count; i++) {
    size_t center = i % STAR_CENTERS;
    const redblue_mark *mark = &picture.marks[center];
    CHECK(mark->circle_radius == 0 && mark->outline.count == 0 && service.dot_centers[i] == center);
    CHECK(has_stroke(&picture, service.ways[REDBLUE_RED][service.tints[center]], mark->at,
                     picture.spots[picture.dots[REDBLUE_RED].first + i]));
  }
  redblue_picture_free(&context, &picture);
  sample_free(&points);
  sample_free(&places);
}

TEST(each_point_served_has_a_way_in_the_tint_of_its_center) {
  for (uint64_t seed = 1; seed <= 100; seed++) {
    test_note("seed %d", (int)seed);
    check_straight_ways(seed);
  }
}

enum { FIELD_SIDE = 60, FIELD_POINTS = FIELD_SIDE * FIELD_SIDE, MOST_FIELD_CENTERS = 200 };

/* Of the pairs of points that lie side by side in a full square, and go to different centers, the
 * share that have one tint. */
static double share_of_clashes(size_t center_count, uint64_t seed) {
  static double coords[2 * FIELD_POINTS];
  for (size_t i = 0; i < FIELD_POINTS; i++) {
    size_t row = i / FIELD_SIDE;
    coords[2 * i] = (double)(i % FIELD_SIDE);
    coords[2 * i + 1] = (double)row;
  }
  double center_coords[2 * MOST_FIELD_CENTERS];
  for (size_t i = 0; i < 2 * center_count; i++) {
    center_coords[i] = test_between(&seed, 0, 100 * FIELD_SIDE) / 100.0;
  }
  sample points = sample_new(FIELD_POINTS, 2, coords);
  sample places = sample_new(center_count, 2, center_coords);
  const redblue_color colors[MOST_FIELD_CENTERS] = {REDBLUE_RED};
  redblue_service service = REDBLUE_SERVICE_INIT;
  redblue_context context = {0};
  redblue_picture picture;
  CHECK(redblue_draw_with(&context, &points.points, &(redblue_centers){places.points, colors},
                          &service, &picture) == REDBLUE_OK);
  double borders = 0;
  double clashes = 0;
  for (size_t i = 0; i + FIELD_SIDE < picture.dots[REDBLUE_RED].count; i++) {
    uint32_t center = service.dot_centers[i];
    uint32_t other = service.dot_centers[i + FIELD_SIDE];
    borders += center != other;
    clashes += center != other && service.tints[center] == service.tints[other];
  }
  redblue_picture_free(&context, &picture);
  sample_free(&points);
  sample_free(&places);
  return clashes / borders;
}

TEST(neighboring_centers_differ_in_tint) {
  for (uint64_t seed = 1; seed <= 5; seed++) {
    test_note("seed %d", (int)seed);
    CHECK(share_of_clashes(6, seed) == 0);
    CHECK(share_of_clashes(30, seed) == 0);
    CHECK(share_of_clashes(MOST_FIELD_CENTERS, seed) < 0.005);
  }
}

/* Five points in a row, each with a center of its own and much empty ground between. */
TEST(neighbors_differ_in_tint_across_empty_ground) {
  const double coords[] = {0, 0, 1, 0, 2, 0, 3, 0, 4, 0};
  const redblue_color colors[5] = {REDBLUE_RED};
  sample points = sample_new(5, 2, coords);
  redblue_service service = REDBLUE_SERVICE_INIT;
  redblue_context context = {0};
  redblue_picture picture;
  CHECK(redblue_draw_with(&context, &points.points, &(redblue_centers){points.points, colors},
                          &service, &picture) == REDBLUE_OK);
  for (size_t i = 1; i < picture.mark_count; i++) {
    CHECK(service.tints[i] != service.tints[i - 1]);
  }
  redblue_picture_free(&context, &picture);
  sample_free(&points);
}

TEST(thinning_keeps_a_lone_unserved_point) {
  enum { CROWD = 50000 };
  double *coords = calloc(CROWD, sizeof *coords);
  REQUIRE(coords != NULL);
  coords[0] = -1;
  coords[1] = 1;
  coords[CROWD - 1] = 1.000001;
  sample points = sample_new(CROWD, 1, coords);
  sample places = sample_new(1, 1, coords + 2);
  redblue_centers centers = {places.points, &(redblue_color){REDBLUE_BLUE}};
  redblue_service service = REDBLUE_SERVICE_INIT;
  service.max_reach = 1;
  redblue_context context = {0};
  redblue_picture picture;
  CHECK(redblue_draw_with(&context, &points.points, &centers, &service, &picture) == REDBLUE_OK);
  CHECK(picture.grain > 0 && service.unserved == 1 && service.unserved_dots.count == 1);
  redblue_picture_free(&context, &picture);
  service.size = 0;
  CHECK(redblue_draw_with(&context, &points.points, &centers, &service, &picture) ==
        REDBLUE_INVALID);
  sample_free(&points);
  sample_free(&places);
  free(coords);
}
