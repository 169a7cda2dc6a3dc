/* redblue_draw_with: unserved points, and the outlines of service over a network. */
#include "sample.h"
#include "test.h"

#include <stdlib.h>

static bool within_outline(const redblue_picture *picture, redblue_path outline,
                           redblue_spot spot) {
  const redblue_spot *corners = picture->spots + outline.first;
  bool left = false;
  bool right = false;
  for (size_t i = 0; i < outline.count; i++) {
    redblue_spot a = corners[i];
    redblue_spot b = corners[(i + 1) % outline.count];
    int64_t turn = (int64_t)(b.x - a.x) * (spot.y - a.y) - (int64_t)(b.y - a.y) * (spot.x - a.x);
    left |= turn < 0;
    right |= turn > 0;
  }
  return outline.count > 0 && !(left && right);
}

enum { HULL_POINTS = 60, HULL_CENTERS = 4 };

/* A coarse grid gives repeated and collinear dots. Point i has an arc from center i % 4, at cost i.
 */
static void check_hulls(uint64_t seed) {
  double coords[2 * HULL_POINTS];
  redblue_arc arcs[HULL_POINTS];
  uint32_t nodes[HULL_POINTS + HULL_CENTERS];
  for (size_t i = 0; i < 2 * (size_t)HULL_POINTS; i++) {
    coords[i] = test_between(&seed, 0, 5);
  }
  for (uint32_t i = 0; i < HULL_POINTS + HULL_CENTERS; i++) {
    nodes[i] = i;
  }
  for (uint32_t i = 0; i < HULL_POINTS; i++) {
    arcs[i] = (redblue_arc){HULL_POINTS + i % HULL_CENTERS, i, i};
  }
  sample points = sample_new(HULL_POINTS, 2, coords);
  sample places = sample_new(HULL_CENTERS, 2, coords + 7);
  const redblue_color colors[HULL_CENTERS] = {REDBLUE_RED};
  redblue_network network = {
      sizeof network, HULL_POINTS + HULL_CENTERS, arcs, HULL_POINTS - 3, nodes,
      NULL,           nodes + HULL_POINTS};
  redblue_service service = REDBLUE_SERVICE_INIT;
  service.network = &network;
  service.max_reach = test_between(&seed, 0, 50);
  size_t served = (size_t)service.max_reach + 1;
  redblue_context context = {0};
  redblue_picture picture;
  CHECK(redblue_draw_with(&context, &points.points, &(redblue_centers){places.points, colors},
                          &service, &picture) == REDBLUE_OK);
  CHECK(picture.radius == service.max_reach && picture.dots[REDBLUE_RED].count == served);
  CHECK(service.unserved == HULL_POINTS - served && service.unreached == 3);
  CHECK(service.unserved_dots.count == service.unserved);
  for (size_t i = 0; i < picture.dots[REDBLUE_RED].count; i++) {
    const redblue_mark *mark = &picture.marks[i % HULL_CENTERS];
    CHECK(mark->circle_radius == 0 && within_outline(&picture, mark->outline, mark->at));
    CHECK(within_outline(&picture, mark->outline,
                         picture.spots[picture.dots[REDBLUE_RED].first + i]));
  }
  redblue_picture_free(&context, &picture);
  sample_free(&points);
  sample_free(&places);
}

TEST(over_a_network_each_outline_holds_the_points_served) {
  for (uint64_t seed = 1; seed <= 100; seed++) {
    test_note("seed %d", (int)seed);
    check_hulls(seed);
  }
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
