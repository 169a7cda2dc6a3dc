/* redblue_snap on lines as people draw them, against the same lines noded by brute force. */
#include "noding_oracle.h"
#include "question.h"
#include "road_oracle.h"
#include "sabotage.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LATTICE = 5, BLOCK = 100, MOST_LINES = 9, LONGEST_LINE = 3, PLACES = 10, LAYERS = 1200 };

typedef struct region {
  double origin[2], meters[2]; /* in a unit of each coordinate */
  double globe_radius;
} region;

static const region regions[] = {
    {.origin = {0, 0}, .meters = {1, 1}},
    {.origin = {5e5, 6e6}, .meters = {1, 1}},
    {.origin = {6, 49}, .meters = {72950, 111195}, .globe_radius = REDBLUE_EARTH_RADIUS},
    {.origin = {179.998, -20}, .meters = {104490, 111195}, .globe_radius = REDBLUE_EARTH_RADIUS}};

typedef enum leveling { ALL_FLAT, ALL_BRIDGES, SOME_ABOVE, LEVELINGS } leveling;

typedef struct layer {
  region where;
  double values[2][MOST_LINES * LONGEST_LINE + PLACES];
  const double *axes[4];
  redblue_part parts[MOST_LINES];
  double costs[2 * MOST_LINES], gaps[MOST_LINES], levels[MOST_LINES], access[MOST_LINES];
  redblue_lines lines;
  redblue_points places;
} layer;

/* Vertices are in meters until the layer is finished. */
static void put_at_random(uint64_t *seed, layer *made, size_t vertex, bool on_lattice) {
  for (int a = 0; a < 2; a++) {
    made->values[a][vertex] =
        BLOCK * (on_lattice ? test_between(seed, 0, LATTICE - 1) : test_uniform(seed) * LATTICE);
  }
}

static bool is_at(const layer *made, size_t vertex, size_t other) {
  return made->values[0][vertex] == made->values[0][other] &&
         made->values[1][vertex] == made->values[1][other];
}

/* Moves an end onto the first segment of an earlier line, and then over or short of it. */
static void end_on_another(uint64_t *seed, layer *made, size_t end, size_t before) {
  static const double misses[] = {0, 0, 1e-12, 0.02, -0.02, 0.2, -0.2};
  size_t first = 0;
  for (int line = test_between(seed, 0, (int)made->lines.count - 1); line > 0; line--) {
    first += made->parts[line - 1].count;
  }
  double share = 0.05 + 0.9 * test_uniform(seed);
  double way[2];
  for (int a = 0; a < 2; a++) {
    double *axis = made->values[a];
    axis[end] = axis[first] + share * (axis[first + 1] - axis[first]);
    way[a] = axis[end] - axis[before];
  }
  double miss = misses[test_between(seed, 0, 6)];
  for (int a = 0; a < 2; a++) {
    made->values[a][end] += miss * way[a] / hypot(way[0], way[1]);
  }
}

/* On the lattice, lines overlap, pass through each other's vertices and cross in threes. */
static void add_line(uint64_t *seed, layer *made, leveling levels) {
  size_t line = made->lines.count;
  size_t first = made->lines.vertices.count;
  size_t count = (size_t)test_between(seed, 2, LONGEST_LINE);
  bool is_above = levels == SOME_ABOVE && test_between(seed, 0, 2) == 0;
  for (size_t i = first; i < first + count; i++) {
    do {
      put_at_random(seed, made, i, !is_above && levels != ALL_BRIDGES);
    } while (i > first && (is_at(made, i, i - 1) || is_at(made, i, first)));
  }
  size_t end = (size_t)test_between(seed, 0, 2); /* 2 for neither */
  if (line > 0 && end < 2) {
    end_on_another(seed, made, first + end * (count - 1), end ? first + count - 2 : first + 1);
  }
  made->levels[line] = levels == ALL_BRIDGES || (is_above && line % 2) ? NAN : (double)is_above;
  made->parts[made->lines.count++] = (redblue_part){count, false};
  made->lines.vertices.count += count;
}

/* In degrees, lines that overlap on the map are a hair apart as arcs, so either may be joined. They
 * then all have the same rules. */
static void add_rules(uint64_t *seed, layer *made, size_t line, double access) {
  bool varies = made->where.globe_radius == 0;
  int ways = varies ? test_between(seed, 0, 9) : 9;
  double cost = varies ? 0.5 + test_uniform(seed) : 1;
  made->costs[2 * line] = ways == 0 ? INFINITY : cost;
  made->costs[2 * line + 1] = ways == 1 ? INFINITY : cost;
  made->access[line] = varies && test_between(seed, 0, 5) == 0 ? 0 : access;
}

static void make_layer(uint64_t seed, layer *made) {
  test_note("layer %d", (int)seed);
  *made = (layer){.where = regions[seed % 4], .lines = REDBLUE_LINES_INIT};
  leveling levels = (leveling)(seed / 4 % LEVELINGS);
  double gap = test_between(&seed, 0, 3) ? NAN : 0.3;
  double access = test_between(&seed, 0, 3) ? NAN : 40;
  for (int count = test_between(&seed, 2, MOST_LINES); count > 0; count--) {
    made->gaps[made->lines.count] = gap;
    add_rules(&seed, made, made->lines.count, access);
    add_line(&seed, made, levels);
  }
  size_t count = made->lines.vertices.count;
  for (size_t i = count; i < count + PLACES; i++) {
    put_at_random(&seed, made, i, false);
  }
  for (int a = 0; a < 2; a++) {
    for (size_t i = 0; i < count + PLACES; i++) {
      made->values[a][i] = made->where.origin[a] + made->values[a][i] / made->where.meters[a];
    }
    made->axes[a] = made->values[a];
    made->axes[2 + a] = made->values[a] + count;
  }
  made->lines.vertices = (redblue_points){count, 2, made->axes, made->where.globe_radius};
  made->places = (redblue_points){PLACES, 2, made->axes + 2, made->where.globe_radius};
  made->lines.parts = made->parts;
  made->lines.meters = 1;
  made->lines.costs = made->costs;
  made->lines.max_gaps = made->gaps;
  made->lines.levels = made->levels;
  made->lines.max_access = made->access;
}

static void find_costs(redblue_network network, const uint32_t *from, double *costs) {
  uint32_t nearest[PLACES];
  network.center_nodes = from;
  CHECK(redblue_assign_by_network(&(redblue_context){0}, &network, PLACES, 1, nearest, costs) ==
        REDBLUE_OK);
}

static void check_trips(const layer *made, const road_oracle *oracle,
                        const redblue_network *network) {
  double allowed = made->where.globe_radius > 0 ? 0.02 : 1e-5; /* the map is not quite flat */
  oracle_joint joints[PLACES];
  for (size_t i = 0; i < PLACES; i++) {
    joints[i] = oracle_join(oracle, &made->places, i);
  }
  for (size_t origin = 0; origin < PLACES; origin++) {
    double costs[PLACES] = {0};
    find_costs(*network, network->center_nodes + origin, costs);
    for (size_t i = 0; i < PLACES; i++) {
      double want = oracle_trip(oracle, joints[origin], joints[i]);
      CHECK_NEAR(costs[i], want, isinf(want) ? 0 : allowed / want);
    }
  }
}

TEST(costs_along_drawn_lines_are_those_of_the_noded_ones) {
  static layer made;
  static noded_lines noded;
  static road_oracle oracle;
  int touches = 0;
  int links = 0;
  int crossings = 0;
  for (uint64_t seed = 0; seed < LAYERS; seed++) {
    make_layer(seed, &made);
    oracle_node_lines(&made.lines, made.where.meters, &noded);
    oracle_read_roads(&oracle, &noded.lines);
    redblue_context context = {0};
    redblue_snapped snapped;
    redblue_status status = redblue_snap(&context, &made.lines, &made.places, &(redblue_points){0},
                                         &made.places, &snapped);
    CHECK(status == (oracle.scrap_share <= 0.5 ? REDBLUE_OK : REDBLUE_INVALID));
    if (status == REDBLUE_OK) {
      check_trips(&made, &oracle, snapped.network);
      touches += noded.touches;
      links += noded.links;
      crossings += noded.crossings;
    }
    redblue_snapped_free(&context, &snapped);
  }
  CHECK(touches > LAYERS && links > LAYERS / 2 && crossings > 4 * LAYERS);
}

TEST(a_junction_measures_the_same_when_it_comes_back_as_a_center) {
  static layer made;
  for (uint64_t seed = 0; seed < LAYERS / 4; seed++) {
    make_layer(seed, &made);
    redblue_context context = {0};
    redblue_snapped planned;
    redblue_snapped stored;
    if (redblue_snap(&context, &made.lines, &made.places, NULL, NULL, &planned) != REDBLUE_OK) {
      continue;
    }
    REQUIRE(redblue_snap(&context, &made.lines, &made.places, &(redblue_points){0},
                         &planned.junctions, &stored) == REDBLUE_OK);
    for (size_t junction = 0; junction < planned.junctions.count; junction++) {
      double costs[2][PLACES] = {0};
      find_costs(*planned.network, planned.network->site_nodes + junction, costs[0]);
      find_costs(*stored.network, stored.network->center_nodes + junction, costs[1]);
      for (size_t i = 0; i < PLACES; i++) {
        CHECK_NEAR(costs[0][i], costs[1][i], 0);
      }
    }
    redblue_snapped_free(&context, &planned);
    redblue_snapped_free(&context, &stored);
  }
}

/* ---- Many crossings ------------------------------------------------------------------------- */

typedef struct mesh {
  double *values;
  const double *axes[2];
  redblue_part *parts;
  redblue_lines lines;
} mesh;

/* So many straight lines each way, 10 apart, on level 0. Their ends fall 1 cm short of the outer
 * ones. */
static void make_mesh(size_t each_way, mesh *made) {
  size_t count = 4 * each_way;
  *made = (mesh){.values = cleared(3 * count, sizeof(double)), .lines = REDBLUE_LINES_INIT};
  made->parts = cleared(2 * each_way, sizeof *made->parts);
  for (size_t vertex = 0; vertex < count; vertex++) {
    size_t line = vertex / 2;
    size_t street = line / 2;
    made->values[line % 2 * count + vertex] = 10 * (double)street;
    made->values[(1 - line % 2) * count + vertex] =
        vertex % 2 ? 10 * (double)(each_way - 1) - 0.01 : 0.01;
    made->parts[line].count = 2;
  }
  made->axes[0] = made->values;
  made->axes[1] = made->values + count;
  made->lines.vertices = (redblue_points){count, 2, made->axes, 0};
  made->lines.parts = made->parts;
  made->lines.count = 2 * each_way;
  made->lines.meters = 1;
  made->lines.levels = made->values + 2 * count;
}

static void mesh_free(mesh *made) {
  free(made->values);
  free(made->parts);
}

static redblue_status snap_vertices(redblue_context *context, const void *data) {
  const redblue_lines *lines = data;
  redblue_snapped snapped;
  redblue_status status = redblue_snap(context, lines, &lines->vertices, NULL, NULL, &snapped);
  redblue_snapped_free(context, &snapped);
  return status;
}

TEST(crossings_that_are_counted_first_are_all_cut) {
  enum { EACH_WAY = 330, INNER = EACH_WAY - 2 };
  mesh made;
  make_mesh(EACH_WAY, &made);
  made.lines.max_gaps = made.lines.levels;
  redblue_context context = {0};
  redblue_snapped snapped;
  redblue_status status = redblue_snap(&context, &made.lines, NULL, NULL, NULL, &snapped);
  CHECK(status == REDBLUE_OK && snapped.junctions.count == INNER * INNER + 4 * INNER);
  redblue_snapped_free(&context, &snapped);
  mesh_free(&made);
}

static void *allocate_little(void *user, size_t size) {
  (void)user;
  return size < 30000000 ? malloc(size) : NULL;
}

static void release(void *user, void *memory) {
  (void)user;
  free(memory);
}

TEST(too_many_crossings_are_refused_before_they_take_memory) {
  mesh made;
  make_mesh(7100, &made);
  redblue_context context = {.allocate = allocate_little, .release = release};
  CHECK(snap_vertices(&context, &made.lines) == REDBLUE_TOO_LARGE);
  CHECK(strstr(context.message, "50 million vertices"));
  made.lines.levels = NULL;
  CHECK(snap_vertices(&context, &made.lines) == REDBLUE_INVALID);
  CHECK(strstr(context.message, "at over 100000 places"));
  mesh_free(&made);
}

TEST(noding_stops_cleanly) {
  mesh made;
  make_mesh(40, &made);
  check_call_stops_cleanly(snap_vertices, &made.lines, 300);
  mesh_free(&made);
}
