/* redblue_snap on lines that meet at shared vertices, against tests/support/road_oracle.c. */
#include "road_oracle.h"
#include "sabotage.h"
#include "test.h"

#include <math.h>
#include <string.h>

enum { SIDE = 7, MOST_LINES = 40, LONGEST_LINE = 8, PLACES = 12, TOWNS = 600 };

/* Where a lattice lies, and how far apart its vertices are. */
typedef struct region {
  double x, y, step, globe_radius, meters;
} region;

static const region regions[] = {{0, 0, 1, 0, 0},
                                 {5e5, 6e6, 256, 0, 1},
                                 {-1e-40, 0, 1e-40, 0, 0},
                                 {6, 49, 0x1p-8, 6371, 1000},
                                 {177, -20, 1, 6371, 1000},
                                 {100, -65, 21, 1, 0},
                                 {-170, 82.5, 1, 6371, 1000}};

typedef struct town {
  double lattice[SIDE * SIDE][2];
  double vertices[2][MOST_LINES * LONGEST_LINE];
  double places[2][PLACES];
  const double *axes[4];
  redblue_part parts[MOST_LINES];
  double costs[2 * MOST_LINES];
  double no_gaps[MOST_LINES];
  redblue_lines lines;
  redblue_points points;
} town;

/* A walk over the lattice. Diagonals cross as bridges do, and it may stand still or turn back. */
static void add_line(uint64_t *seed, town *made, int length) {
  redblue_lines *lines = &made->lines;
  int start = test_between(seed, 0, SIDE * SIDE - 1);
  bool is_ring = test_between(seed, 0, 4) == 0;
  for (int i = 0, at = start; i < length; i++) {
    const double *vertex = made->lattice[is_ring && i + 1 == length ? start : at];
    bool is_respelled =
        lines->vertices.globe_radius > 0 && vertex[0] > 180 && test_random(seed) % 2;
    made->vertices[0][lines->vertices.count] = vertex[0] - (is_respelled ? 360 : 0);
    made->vertices[1][lines->vertices.count++] = vertex[1];
    int column = at % SIDE + test_between(seed, -1, 1);
    int row = at / SIDE + test_between(seed, -1, 1);
    at = column < 0 || column >= SIDE || row < 0 || row >= SIDE ? at : row * SIDE + column;
  }
  made->parts[lines->count++] = (redblue_part){(size_t)length, test_between(seed, 0, 5) == 0};
}

/* Some are on vertices, and some so near the one before that they share its segment. */
static void add_places(uint64_t *seed, town *made, region where) {
  for (int i = 0; i < PLACES; i++) {
    const double *vertex = made->lattice[test_between(seed, 0, SIDE * SIDE - 1)];
    for (int a = 0; a < 2; a++) {
      double shift = where.step * (test_uniform(seed) - 0.5);
      made->places[a][i] = i % 4 == 0   ? vertex[a]
                           : i % 4 == 3 ? made->places[a][i - 1] + shift / 8
                                        : vertex[a] + shift;
    }
  }
}

static void make_town(uint64_t seed, town *made) {
  test_note("town %d", (int)seed);
  region where = regions[seed % (sizeof regions / sizeof *regions)];
  *made = (town){.axes = {made->vertices[0], made->vertices[1], made->places[0], made->places[1]},
                 .lines = REDBLUE_LINES_INIT};
  made->points = (redblue_points){PLACES, 2, made->axes + 2, where.globe_radius};
  made->lines.vertices = (redblue_points){0, 2, made->axes, where.globe_radius};
  made->lines.parts = made->parts;
  made->lines.meters = where.meters;
  made->lines.max_gaps = made->no_gaps;
  for (int i = 0; i < SIDE * SIDE; i++) {
    int row = i / SIDE;
    made->lattice[i][0] =
        where.x + where.step * (i % SIDE + test_between(&seed, 0, 99999) * 0x1p-18);
    made->lattice[i][1] = where.y + where.step * (row + test_uniform(&seed) / 2);
  }
  for (int count = test_between(&seed, 1, MOST_LINES); count > 0; count--) {
    add_line(&seed, made, test_between(&seed, made->lines.count == 0, LONGEST_LINE));
  }
  for (int i = 0; i < 2 * MOST_LINES; i++) {
    int kind = test_between(&seed, 0, 29);
    made->costs[i] = kind < 7 ? INFINITY : kind == 7 ? 0 : 0.5 + 3 * test_uniform(&seed);
  }
  int pricing = test_between(&seed, 0, 4);
  made->lines.costs = pricing > 0 ? made->costs : NULL;
  made->lines.costs_are_totals = pricing > 2;
  add_places(&seed, made, where);
}

/* Of the trips from one node to each of the places. */
static void find_costs(redblue_network network, const uint32_t *from, double *costs) {
  uint32_t nearest[PLACES];
  network.center_nodes = from;
  CHECK(redblue_assign_by_network(&(redblue_context){0}, &network, PLACES, 1, nearest, costs) ==
        REDBLUE_OK);
}

/* What the towns have put to the test. */
typedef struct tally {
  int refused, with_scraps, with_islands, on_one_segment, one_way, unreached;
} tally;

static void check_trips(const road_oracle *oracle, const town *made, const redblue_network *network,
                        const redblue_points *origins, const uint32_t *nodes, tally *seen) {
  oracle_joint joints[PLACES];
  for (size_t i = 0; i < PLACES; i++) {
    joints[i] = oracle_join(oracle, &made->points, i);
  }
  double usual = made->lines.costs_are_totals ? 1 : oracle->segments[0].length;
  for (size_t origin = 0; origin < origins->count; origin++) {
    oracle_joint from = oracle_join(oracle, origins, origin);
    double costs[PLACES] = {0};
    find_costs(*network, nodes + origin, costs);
    for (size_t i = 0; i < PLACES; i++) {
      double want = oracle_trip(oracle, from, joints[i]);
      /* libm's own error on a short arc is a share of the arc, and not of the trip. */
      CHECK_NEAR(costs[i] + usual, want + usual, 1e-7);
      bool are_neighbors = from.segment == joints[i].segment && from.share != joints[i].share;
      seen->on_one_segment += are_neighbors;
      seen->one_way += are_neighbors && isinf(from.segment->costs[joints[i].share < from.share]);
      seen->unreached += isinf(want) != 0;
    }
  }
}

TEST(costs_along_lines_are_those_of_brute_force) {
  static road_oracle oracle;
  static town made;
  tally seen = {0};
  for (uint64_t seed = 0; seed < TOWNS; seed++) {
    make_town(seed, &made);
    oracle_read_roads(&oracle, &made.lines);
    redblue_context context = {0};
    redblue_snapped snapped;
    redblue_status status =
        redblue_snap(&context, &made.lines, &made.points, NULL, &made.points, &snapped);
    REQUIRE(status == (oracle.scrap_share <= 0.5 ? REDBLUE_OK : REDBLUE_INVALID));
    if (status != REDBLUE_OK) {
      CHECK(strstr(context.message, isnan(oracle.scrap_share) ? "has no line" : "do not meet"));
      seen.refused++;
      continue;
    }
    const redblue_network *network = snapped.network;
    size_t junctions = 0;
    for (int i = 0; i < oracle.vertex_count; i++) {
      junctions += oracle.is_junction[i];
    }
    CHECK(snapped.junctions.count == junctions);
    check_trips(&oracle, &made, network, &made.points, network->center_nodes, &seen);
    check_trips(&oracle, &made, network, &snapped.junctions, network->site_nodes, &seen);
    seen.with_scraps += oracle.scrap_share > 0;
    seen.with_islands += oracle.islands > 0;
    redblue_snapped_free(&context, &snapped);
  }
  test_note("%d %d %d %d %d", seen.refused, seen.with_scraps, seen.on_one_segment, seen.one_way,
            seen.unreached);
  CHECK(seen.refused > 5 && seen.refused < TOWNS / 4 && seen.with_scraps > TOWNS / 4);
  CHECK(seen.with_islands > TOWNS / 20);
  CHECK(seen.on_one_segment > 1000 && seen.one_way > 100 && seen.unreached > 1000);
}

/* So a stored plan, assigned without the sites that lost, has the very radius that it reported. */
TEST(other_sites_change_no_bit_of_a_cost) {
  static town made;
  for (uint64_t seed = 0; seed < TOWNS; seed++) {
    make_town(seed, &made);
    double middles[2][MOST_LINES * LONGEST_LINE];
    redblue_points many = made.lines.vertices;
    for (size_t i = 0; i < 2 * many.count; i++) {
      const double *axis = made.vertices[i % 2];
      middles[i % 2][i / 2] = 0.7 * axis[i / 2] + 0.3 * axis[(i / 2 + 1) % many.count];
    }
    many.axes = (const double *[]){middles[0], middles[1]};
    redblue_points first = many;
    first.count = 1;
    redblue_context context = {0};
    redblue_snapped all;
    redblue_snapped one;
    if (redblue_snap(&context, &made.lines, &made.points, &many, NULL, &all) != REDBLUE_OK) {
      continue;
    }
    REQUIRE(redblue_snap(&context, &made.lines, &made.points, &(redblue_points){0}, &first, &one) ==
            REDBLUE_OK);
    double costs[2][PLACES] = {0};
    find_costs(*all.network, all.network->site_nodes, costs[0]);
    find_costs(*one.network, one.network->center_nodes, costs[1]);
    for (size_t i = 0; i < PLACES; i++) {
      CHECK_NEAR(costs[0][i], costs[1][i], 0);
    }
    redblue_snapped_free(&context, &all);
    redblue_snapped_free(&context, &one);
  }
}

static redblue_lines one_line(size_t count, const double *const *axes, redblue_part *part) {
  redblue_lines lines = REDBLUE_LINES_INIT;
  *part = (redblue_part){count, false};
  lines.vertices = (redblue_points){count, 2, axes, 0};
  lines.parts = part;
  lines.count = 1;
  return lines;
}

TEST(a_ring_with_no_fork_needs_only_its_places_as_nodes) {
  const double *axes[] = {(double[]){0, 4, 4, 0, 0}, (double[]){0, 0, 4, 4, 0}};
  redblue_part part;
  redblue_lines ring = one_line(5, axes, &part);
  ring.costs = (double[]){1, INFINITY};
  redblue_points places = {2, 2, (const double *[]){(double[]){3, 1}, (double[]){0, 0}}, 0};
  redblue_context context = {0};
  redblue_snapped snapped;
  REQUIRE(redblue_snap(&context, &ring, &places, &places, NULL, &snapped) == REDBLUE_OK);
  redblue_network *network = snapped.network;
  uint32_t nearest[2];
  double costs[2];
  network->center_nodes = network->site_nodes;
  CHECK(redblue_assign_by_network(&context, network, 2, 1, nearest, costs) == REDBLUE_OK);
  CHECK(costs[0] == 0 && costs[1] == 14 && network->node_count <= 3);
  redblue_snapped_free(&context, &snapped);
}

static void check_refusal(const redblue_lines *lines, const redblue_points *places,
                          redblue_status status, const char *words) {
  redblue_context context = {0};
  redblue_snapped snapped;
  CHECK(redblue_snap(&context, lines, places, NULL, NULL, &snapped) == status);
  test_note("wanted '%s' in '%s'", words, context.message);
  CHECK(strstr(context.message, words) && !snapped.network && snapped.junctions.count == 0);
  redblue_snapped_free(&context, &snapped);
}

TEST(bad_lines_are_refused) {
  double xs[] = {0, 1, 2};
  const double *axes[] = {xs, xs, xs};
  redblue_part part;
  const redblue_lines good = one_line(3, axes, &part);
  const redblue_points *places = &good.vertices;
  redblue_lines bad[] = {good, good, good, good, good, good, good, good,
                         good, good, good, good, good, good, good};
  bad[0].size = 0;
  bad[1].size *= 2;
  bad[2].vertices.count = 2;
  bad[3].count = 0;
  bad[4].vertices.dims = 3;
  bad[5].costs = (double[]){1, -1};
  bad[6].costs = (double[]){NAN, 1};
  bad[7].costs = (double[]){1e151, 1};
  bad[8].costs = (double[]){INFINITY, INFINITY};
  bad[9].vertices.globe_radius = 1;
  bad[10].meters = -1;
  bad[11].meters = NAN;
  bad[12].max_gaps = (double[]){-1};
  bad[13].levels = (double[]){INFINITY};
  bad[14].max_access = (double[]){-1};
  const char *words[] = {"initializer",    "later release", "parts count", "parts count",
                         "two dimensions", "road 1",        "road 1",      "road 1",
                         "has no line",    "points",        "meters",      "meters",
                         "max_gap",        "level",         "max_access"};
  for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
    check_refusal(&bad[i], places, REDBLUE_INVALID, words[i]);
  }
  check_refusal(NULL, places, REDBLUE_INVALID, "lines need vertices");
  check_refusal(&good, &(redblue_points){3, 3, axes, 0}, REDBLUE_INVALID, "points");
  bad[2].vertices.count = REDBLUE_MAX_VERTICES + 1;
  check_refusal(&bad[2], places, REDBLUE_TOO_LARGE, "at most 50000000 vertices");
  xs[1] = NAN;
  check_refusal(&good, places, REDBLUE_INVALID, "vertices");
  CHECK(redblue_centroid(&(redblue_context){0}, &good, xs) == REDBLUE_INVALID);
  CHECK(redblue_centroid(&(redblue_context){0}, NULL, xs) == REDBLUE_INVALID);
}

static redblue_status snap_lines(redblue_context *context, const void *data) {
  const redblue_lines *lines = data;
  redblue_points points = {
      1500, 2, (const double *[]){lines->vertices.axes[0], lines->vertices.axes[1] + 1}, 6371};
  redblue_snapped snapped;
  redblue_status status = redblue_snap(context, lines, &points, NULL, &points, &snapped);
  redblue_snapped_free(context, &snapped);
  return status;
}

static redblue_status trace_lines(redblue_context *context, const void *data) {
  const redblue_lines *lines = data;
  redblue_points points = {
      1500, 2, (const double *[]){lines->vertices.axes[0], lines->vertices.axes[1] + 1}, 6371};
  redblue_points centers = points;
  centers.count = 3;
  redblue_traced traced;
  redblue_status status = redblue_trace(context, lines, &points, &centers, NULL, true, &traced);
  redblue_traced_free(context, &traced);
  return status;
}

static redblue_status center_and_draw(redblue_context *context, const void *data) {
  double centroid[2];
  redblue_status status = redblue_centroid(context, data, centroid);
  if (status != REDBLUE_OK) {
    return status;
  }
  const uint32_t nodes[] = {0, 0};
  redblue_network network = {sizeof network, 1, NULL, 0, nodes, NULL, nodes};
  redblue_service service = REDBLUE_SERVICE_INIT;
  service.network = &network;
  service.lines = data;
  redblue_points corners = {2, 2, (const double *[]){(double[]){0, 50}, (double[]){80, 84}}, 6371};
  redblue_centers centers = {corners, (redblue_color[]){REDBLUE_RED, REDBLUE_BLUE}};
  redblue_picture picture;
  status = redblue_draw_with(context, &corners, &centers, &service, &picture);
  CHECK(status != REDBLUE_OK || service.streets.count > 0);
  redblue_picture_free(context, &picture);
  return status;
}

/* A scribble near the pole, with too many strokes to be drawn whole. */
TEST(snapping_and_drawing_lines_stop_cleanly) {
  enum { COUNT = 31000 };
  static double values[2][COUNT];
  for (size_t i = 0; i < COUNT; i++) {
    values[0][i] = (double)(i % 199) / 4;
    values[1][i] = 80 + (double)(i % 5);
  }
  redblue_part part;
  redblue_lines lines = one_line(COUNT, (const double *[]){values[0], values[1]}, &part);
  lines.vertices.globe_radius = 6371;
  check_call_stops_cleanly(center_and_draw, &lines, 1000);
  part.count = lines.vertices.count = 5000;
  check_call_stops_cleanly(snap_lines, &lines, 1000);
  check_call_stops_cleanly(trace_lines, &lines, 1000);
}
