#include "sample.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_CENTERS = 20000 };

/* Draws with the first `reds` centers red and the rest blue. */
static redblue_picture draw(const sample *points, const sample *centers, size_t reds) {
  static redblue_color colors[MOST_CENTERS];
  for (size_t c = 0; c < centers->points.count; c++) {
    colors[c] = c < reds ? REDBLUE_RED : REDBLUE_BLUE;
  }
  redblue_context context = {0};
  redblue_picture picture;
  redblue_centers colored = {centers->points, colors};
  CHECK(redblue_draw(&context, &points->points, &colored, &picture) == REDBLUE_OK);
  return picture;
}

static void finish(redblue_picture *picture, sample *points, sample *centers) {
  redblue_picture_free(&(redblue_context){0}, picture);
  sample_free(points);
  sample_free(centers);
}

static sample places(size_t count, const double *lon_lat) {
  sample set = sample_new(count, 2, lon_lat);
  set.points.globe_radius = REDBLUE_EARTH_RADIUS / 1000;
  return set;
}

static double apart(redblue_spot a, redblue_spot b) {
  return hypot(a.x - b.x, a.y - b.y);
}

static bool in_frame(const redblue_picture *picture, redblue_spot spot) {
  return spot.x > 0 && spot.x < REDBLUE_PICTURE_WIDTH && spot.y > 0 && spot.y < picture->height;
}

static bool in_reach(const redblue_picture *picture, const redblue_mark *mark, redblue_spot spot) {
  const redblue_spot *ring = picture->spots + mark->outline.first;
  bool inside = apart(spot, mark->circle_middle) < mark->circle_radius;
  for (size_t i = 0, start = 0; i < mark->outline.count; i++) {
    start = ring[i].starts ? i : start;
    redblue_spot a = ring[i];
    redblue_spot b = ring[i + 1 == mark->outline.count || ring[i + 1].starts ? start : i + 1];
    inside ^= (a.y > spot.y) != (b.y > spot.y) &&
              spot.x < a.x + (double)(b.x - a.x) * (spot.y - a.y) / (b.y - a.y);
  }
  return inside;
}

/* With only red centers, dot i is point i. It must be in view, and inside the area drawn for just
 * those centers that truly reach it. Frees both sets. */
static void check_reaches(sample points, sample centers) {
  redblue_picture picture = draw(&points, &centers, MOST_CENTERS);
  CHECK(picture.dots[REDBLUE_RED].count == points.points.count);
  CHECK(picture.mark_count == centers.points.count);
  for (size_t c = 0; c < picture.mark_count; c++) {
    const redblue_mark *mark = &picture.marks[c];
    double coords[2] = {centers.axes[0][c], centers.axes[centers.points.dims - 1][c]};
    CHECK(in_frame(&picture, mark->at) && !(mark->outside && mark->served > 0));
    for (size_t i = 0; i < picture.dots[REDBLUE_RED].count; i++) {
      redblue_spot dot = picture.spots[picture.dots[REDBLUE_RED].first + i];
      double beyond = sample_distance_to(&points.points, i, coords) - mark->reach;
      CHECK(in_frame(&picture, dot));
      CHECK(fabs(beyond) < 0.02 * picture.radius || in_reach(&picture, mark, dot) == (beyond < 0));
    }
  }
  finish(&picture, &points, &centers);
}

TEST(drawn_reaches_are_true_at_every_scale) {
  const double frames[][2] = {{0, 1}, {1e9, 1}, {0, 1e100}, {0, 1e-100}, {-1e149, 1e149}};
  for (uint64_t round = 0; round < 10; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    int dims = 1 + (int)(round % 2);
    sample sets[2] = {sample_uniform(&seed, 300, dims), sample_uniform(&seed, 5, dims)};
    for (int a = 0; a < 2 * dims; a++) {
      for (size_t i = 0; i < sets[a / dims].points.count; i++) {
        double *value = &sets[a / dims].axes[a % dims][i];
        *value = frames[round / 2][0] + frames[round / 2][1] * *value;
      }
    }
    check_reaches(sets[0], sets[1]);
  }
}

TEST(drawn_reaches_are_true_all_over_the_globe) {
  const double views[][3] = {{2, 48, 1e-4}, {2, 48, 0.1},   {-98, 38, 25}, {180, -15, 10},
                             {30, 89, 5},   {-70, -90, 30}, {170, 0, 80},  {0, 0, 180}};
  for (uint64_t round = 0; round < 160; round++) {
    uint64_t seed = round;
    test_note("seed %d", (int)round);
    const double *view = views[round % 8];
    size_t count = (size_t)test_between(&seed, 1, 6);
    sample points = sample_globe(&seed, 200, view[0], view[1], view[2]);
    check_reaches(points, sample_globe(&seed, count, view[0], view[1], view[2]));
  }
}

TEST(a_reach_may_be_exactly_a_hemisphere_or_the_whole_globe) {
  const double half[] = {0, 90, 0, -90, 90, 0, -90, 0, 40, 40, -60, -70, 10, 5};
  check_reaches(places(7, half), places(1, (double[]){0, 0}));
  check_reaches(places(7, half), places(1, (double[]){0, 90}));
  check_reaches(places(7, half), places(1, (double[]){90, 0}));
}

TEST(a_map_has_north_up_equal_axes_and_a_true_scale_across_the_date_line) {
  sample points = places(3, (double[]){179.9, 60, -179.9, 60, 179.9, 60.1});
  sample centers = places(1, (double[]){180, 60});
  redblue_picture picture = draw(&points, &centers, 1);
  const redblue_spot *dots = picture.spots + picture.dots[REDBLUE_RED].first;
  double km = picture.bar_length / picture.bar_distance;
  CHECK_NEAR(dots[1].x - dots[0].x, 11.12 * km, 0.005);
  CHECK_NEAR(dots[0].y - dots[2].y, 11.12 * km, 0.005);
  finish(&picture, &points, &centers);
}

TEST(ticks_stand_at_their_values) {
  sample points = sample_new(2, 2, (double[]){-10, 100, 30, 120});
  sample centers = sample_new(1, 2, (double[]){10, 110});
  redblue_picture picture = draw(&points, &centers, 1);
  double unit = picture.bar_length / picture.bar_distance;
  CHECK(picture.tick_count >= 8);
  for (const redblue_tick *tick = picture.ticks; tick < picture.ticks + picture.tick_count;
       tick++) {
    redblue_spot origin = picture.marks[0].at;
    double value = tick->axis == 0 ? 10 + (tick->at.x - origin.x) / unit
                                   : 110 - (tick->at.y - origin.y) / unit;
    CHECK(fabs(value - tick->value) < 0.05 && tick->value == round(tick->value));
  }
  finish(&picture, &points, &centers);
}

TEST(a_center_parked_far_away_is_pinned_and_does_not_shrink_the_points) {
  sample points = sample_new(2, 2, (double[]){0, 0, 1e-100, 0});
  sample centers = sample_new(2, 2, (double[]){0, 0, -1e150, 0});
  redblue_picture picture = draw(&points, &centers, 1);
  const redblue_spot *dots = picture.spots + picture.dots[REDBLUE_RED].first;
  const redblue_spot *pair = picture.spots + picture.pair.first;
  CHECK(apart(dots[0], dots[1]) > REDBLUE_PICTURE_WIDTH / 4.0);
  CHECK(picture.marks[1].outside && picture.marks[1].at.x < 300);
  CHECK(apart(pair[0], picture.marks[0].at) == 0 && apart(pair[1], picture.marks[1].at) == 0);
  CHECK(picture.separation == 1e150);
  finish(&picture, &points, &centers);
}

TEST(thinning_keeps_a_lone_point_and_bounds_the_picture) {
  uint64_t seed = 1;
  sample points = sample_uniform(&seed, 100000, 2);
  sample centers = sample_uniform(&seed, MOST_CENTERS, 2);
  points.axes[0][99999] = 1.5;
  redblue_picture picture = draw(&points, &centers, MOST_CENTERS);
  redblue_path dots = picture.dots[REDBLUE_RED];
  CHECK(picture.grain > 0 && dots.count > 20000 && dots.count <= 40000);
  CHECK(picture.mark_count > 5000 && picture.mark_count <= 11000);
  CHECK(picture.spots[dots.first + dots.count - 1].x > picture.spots[dots.first].x + 2000);
  finish(&picture, &points, &centers);
}

static void *allocate_until_spent(void *allowance, size_t size) {
  return (*(int *)allowance)-- > 0 ? malloc(size) : NULL;
}

TEST(drawing_survives_every_failed_allocation) {
  uint64_t seed = 1;
  sample points = sample_globe(&seed, 500, 0, 0, 180);
  sample centers = sample_globe(&seed, 2, 0, 0, 180);
  redblue_centers colored = {centers.points, (redblue_color[]){REDBLUE_RED, REDBLUE_BLUE}};
  redblue_picture picture;
  for (int allowed = 0;; allowed++) {
    int allowance = allowed;
    redblue_context context = {.allocate = allocate_until_spent, .user = &allowance};
    redblue_status status = redblue_draw(&context, &points.points, &colored, &picture);
    if (allowance >= 0) {
      CHECK(status == REDBLUE_OK && allowed > 10);
      break;
    }
    CHECK(status == REDBLUE_NOMEM && !picture.spots && !picture.marks);
  }
  finish(&picture, &points, &centers);
}
