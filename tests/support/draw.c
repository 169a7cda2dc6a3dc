#include "draw.h"

#include "exhaustive.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>

/* Places lie in a cube with this side. */
enum { SPAN = 12 };

static bool one_in(uint64_t *seed, int count) {
  return test_between(seed, 1, count) == 1;
}

/* Each doubling is about as likely as any other: 2 to 4 as much as 12 to 24. */
static int count_up_to(uint64_t *seed, int low, int high) {
  int doublings = 0;
  while (low << (doublings + 1) < high) {
    doublings++;
  }
  int most = high >> test_between(seed, 0, doublings);
  return test_between(seed, most / 2 > low ? most / 2 : low, most);
}

/* Few enough bits that SQL text holds the number exactly. */
static double with_few_bits(double value) {
  return round(value * 1024) / 1024;
}

/* Moves a square of places onto the globe, astride the antimeridian. A unit becomes about so many
 * km. */
static void wrap_around_globe(sample *set, double km) {
  set->points.globe_radius = REDBLUE_EARTH_RADIUS / 1000;
  for (size_t i = 0; i < set->points.count; i++) {
    set->axes[0][i] = remainder(180 + round((set->axes[0][i] - SPAN / 2.0) * km * 32) / 4096, 360);
    set->axes[1][i] = 20 + round((set->axes[1][i] - SPAN / 2.0) * km * 32) / 4096;
  }
}

/* The places, alpha and the reach are drawn in the plane, and then become those of the globe. */
static void move_to_globe(question *asked, uint64_t *seed) {
  double km = one_in(seed, 3) ? 512 : 1;
  wrap_around_globe(&asked->points, km);
  wrap_around_globe(&asked->sites, km);
  wrap_around_globe(&asked->fixed, km);
  asked->alpha *= km;
  asked->max_reach *= km;
}

static function draw_function(uint64_t *seed, travel_kind kind) {
  static const function usual[] = {APPROX, APPROX, COVER, MEDIAN, MEDIAN};
  return kind == IN_THE_PLANE && one_in(seed, 12) ? LINE : usual[test_between(seed, 0, 4)];
}

static int draw_dims(uint64_t *seed, travel_kind kind) {
  static const int dims[] = {1, 2, 2, 2, 2, 3, 5};
  return kind == IN_THE_PLANE ? dims[test_between(seed, 0, 6)] : 2;
}

/* Draws the arguments that only some functions take, and drops those that the function lacks. */
static void suit_to_function(question *asked, uint64_t *seed, travel_kind kind) {
  bool has_center[2] = {asked->p > 0, asked->q > 0};
  for (size_t c = 0; c < asked->fixed.points.count; c++) {
    asked->colors[c] = (redblue_color)test_between(seed, 0, 1);
    has_center[asked->colors[c]] = true;
  }
  asked->is_anywhere = asked->function == LINE || (kind < BY_ROAD && one_in(seed, 4));
  asked->both_colors =
      asked->function == APPROX && has_center[0] && has_center[1] && one_in(seed, 3);
  asked->has_reach = asked->function == MEDIAN && one_in(seed, 3);
  asked->has_loads = asked->function == MEDIAN && one_in(seed, 3);
  if (asked->function == MEDIAN || asked->function == LINE || asked->both_colors) {
    asked->leave_out = 0;
  }
  if (asked->function == LINE) {
    free(asked->weights);
    asked->weights = NULL;
    asked->fixed.points.count = 0;
    asked->p += asked->p + asked->q == 0;
  }
}

static size_t places_in(const question *asked) {
  return asked->points.points.count + asked->sites.points.count + asked->fixed.points.count;
}

/* ---- Small questions ------------------------------------------------------------------------ */

/* Whole coordinates, where ties are common. In a ragged set the places huddle around a few of
 * those, so that some are all but the same. */
static sample small_set(uint64_t *seed, int count, int dims, bool is_ragged) {
  sample set = sample_integers(seed, (size_t)count, dims, is_ragged ? SPAN / 3 - 1 : SPAN);
  for (int a = 0; is_ragged && a < dims; a++) {
    for (int i = 0; i < count; i++) {
      set.axes[a][i] = 3 * set.axes[a][i] + with_few_bits(test_uniform(seed));
    }
  }
  return set;
}

/* Sums of tenths round differently in each order. */
static double small_cost(uint64_t *seed, bool in_tenths) {
  return in_tenths ? test_between(seed, 0, 40) / 10.0 : test_between(seed, 0, 5);
}

static void begin_table(question *asked) {
  size_t points = asked->points.points.count;
  size_t places = places_in(asked);
  question_add_network(asked, places, (places - points) * points);
  asked->is_table = true;
  for (size_t place = 0; place < places; place++) {
    asked->nodes[place] = (uint32_t)place;
  }
}

static void add_small_table(question *asked, uint64_t *seed) {
  size_t points = asked->points.points.count;
  bool in_tenths = one_in(seed, 2);
  int listed = test_between(seed, 3, 10); /* of ten pairs */
  begin_table(asked);
  for (size_t place = points; place < places_in(asked); place++) {
    for (size_t point = 0; point < points; point++) {
      if (test_between(seed, 1, 10) <= listed) {
        question_add_arc(asked, place, point, 3 * small_cost(seed, in_tenths));
      }
    }
  }
}

static void add_small_roads(question *asked, uint64_t *seed) {
  int nodes = test_between(seed, 1, 20);
  bool in_tenths = one_in(seed, 2);
  question_add_network(asked, (size_t)nodes, 7 * (size_t)nodes);
  for (size_t place = 0; place < places_in(asked); place++) {
    asked->nodes[place] = (uint32_t)test_between(seed, 0, nodes - 1);
  }
  for (size_t node = 0; node < (size_t)nodes; node++) {
    question_add_arc(asked, node, node, 0); /* SQL knows a node only by its roads */
  }
  for (int road = test_between(seed, nodes, 3 * nodes); road > 0; road--) {
    size_t from = (size_t)test_between(seed, 0, nodes - 1);
    size_t to = (size_t)test_between(seed, 0, nodes - 1);
    double cost = small_cost(seed, in_tenths);
    question_add_arc(asked, from, to, cost);
    if (!one_in(seed, 3)) {
      question_add_arc(asked, to, from, cost);
    }
  }
}

static void add_small_loads(question *asked, uint64_t *seed) {
  size_t origins = asked->sites.points.count + asked->fixed.points.count;
  int heaviest = one_in(seed, 2) ? 1 : 9;
  free(asked->weights);
  asked->weights = cleared(asked->points.points.count, sizeof *asked->weights);
  for (size_t i = 0; i < asked->points.points.count && i < SMALL_LOADED_POINTS; i++) {
    asked->weights[i] = test_between(seed, 1, heaviest);
  }
  asked->max_load = test_between(seed, 1, 4) * heaviest / 2.0;
  if (!asked->is_anywhere && !one_in(seed, 3)) {
    asked->sizes = cleared(origins, sizeof *asked->sizes);
    for (size_t origin = 0; origin < origins; origin++) {
      asked->sizes[origin] = one_in(seed, 10) ? INFINITY : test_between(seed, 0, 6) / 2.0;
    }
  }
}

static double small_alpha(uint64_t *seed) {
  if (one_in(seed, 4)) {
    return 0;
  }
  return one_in(seed, 8) ? test_between(seed, SPAN, 4 * SPAN) : test_between(seed, 1, 9);
}

question small_question(uint64_t seed) {
  travel_kind kind = (travel_kind)(seed % TRAVEL_KINDS);
  question asked = {.function = draw_function(&seed, kind)};
  int dims = draw_dims(&seed, kind);
  bool is_ragged = one_in(&seed, 3);
  int most_of_color = one_in(&seed, 8) ? 6 : 3;
  int points =
      one_in(&seed, 2) ? test_between(&seed, 1, SMALL_POINTS) : count_up_to(&seed, 1, SMALL_POINTS);
  int sites = test_between(&seed, 1, SMALL_SITES);
  int fixed = one_in(&seed, 2) ? 0 : test_between(&seed, 0, SMALL_FIXED);
  asked.effort = !one_in(&seed, 4);
  asked.points = small_set(&seed, points, dims, is_ragged);
  asked.sites = small_set(&seed, sites, dims, is_ragged);
  asked.fixed = small_set(&seed, fixed, dims, is_ragged);
  asked.p = test_between(&seed, 0, most_of_color);
  asked.q = test_between(&seed, asked.p == 0 && fixed == 0, most_of_color);
  asked.alpha = small_alpha(&seed);
  asked.max_reach = kind == BY_ROAD ? 2 * small_cost(&seed, true) : test_between(&seed, 0, 7);
  if (one_in(&seed, 2)) {
    question_add_weights(&asked, &seed, one_in(&seed, 2) ? 3 : 1000);
  }
  asked.leave_out = one_in(&seed, 2) ? 0 : test_between(&seed, 1, 50) / 100.0;
  suit_to_function(&asked, &seed, kind);
  /* A search anywhere cannot be asked to hit a tie. */
  asked.max_reach += asked.is_anywhere ? 0.3 : 0;
  if (asked.has_loads) {
    add_small_loads(&asked, &seed);
  }
  if (kind == ON_THE_GLOBE) {
    move_to_globe(&asked, &seed);
  } else if (kind == BY_ROAD) {
    add_small_roads(&asked, &seed);
  } else if (kind == BY_TABLE) {
    add_small_table(&asked, &seed);
  }
  return asked;
}

/* ---- Towns ---------------------------------------------------------------------------------- */

/* Town t has about 1 / t of the people of the first, and an area to match. A fifth of the places
 * are in the country between. */
static sample places_in_towns(uint64_t *seed, const sample *middles, size_t count) {
  sample set = sample_uniform(seed, count, middles->points.dims);
  for (size_t i = 0; i < count; i++) {
    int town = count_up_to(seed, 1, (int)middles->points.count);
    bool is_rural = one_in(seed, 5);
    for (int a = 0; a < set.points.dims; a++) {
      double stray = test_uniform(seed);
      stray += test_uniform(seed);
      stray += test_uniform(seed) - 1.5;
      double in_town = fabs(remainder(middles->axes[a][town - 1] + stray / 6 / sqrt(town), 2));
      set.axes[a][i] = with_few_bits(SPAN * (is_rural ? set.axes[a][i] : in_town));
    }
  }
  return set;
}

/* A grid of streets, some slow and some one-way. Each place is at its nearest crossing. */
static void add_street_grid(question *asked, uint64_t *seed) {
  size_t side = 2 + (size_t)sqrt((double)asked->points.points.count);
  double block = SPAN / (double)(side - 1);
  question_add_network(asked, side * side, 4 * side * side);
  for (size_t node = 0; node < side * side; node++) {
    const size_t steps[] = {node % side > 0 ? 1 : 0, node >= side ? side : 0};
    for (size_t i = 0; i < 2; i++) {
      double cost = with_few_bits(block * (0.6 + 0.6 * test_uniform(seed)));
      question_add_arc(asked, node, node - steps[i], cost);
      if (i == 0 || node % side == 0 || !one_in(seed, 10)) {
        question_add_arc(asked, node - steps[i], node, cost);
      }
    }
  }
  const sample *sets[] = {&asked->points, &asked->sites, &asked->fixed};
  uint32_t *node = asked->nodes;
  for (size_t role = 0; role < 3; role++) {
    for (size_t i = 0; i < sets[role]->points.count; i++) {
      *node++ = (uint32_t)(round(sets[role]->axes[1][i] / block) * (double)side +
                           round(sets[role]->axes[0][i] / block));
    }
  }
}

/* Every pair, with a detour of up to 30%. */
static void add_full_table(question *asked, uint64_t *seed) {
  size_t points = asked->points.points.count;
  double *costs = cleared(points, sizeof *costs);
  question straight = *asked;
  begin_table(asked);
  for (size_t place = points; place < places_in(asked); place++) {
    question_costs(&straight, place - points, costs);
    for (size_t point = 0; point < points; point++) {
      question_add_arc(asked, place, point,
                       with_few_bits(costs[point] * (1 + 0.3 * test_uniform(seed))));
    }
  }
  free(costs);
}

/* Together the centers are 75% to 98% full, if their sizes are middling. */
static void add_town_loads(question *asked, uint64_t *seed) {
  size_t origins = asked->sites.points.count + asked->fixed.points.count;
  double total = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    total += question_weight(asked, i);
  }
  double centers = asked->p + asked->q + (double)asked->fixed.points.count;
  asked->max_load = ceil(total / centers / (0.75 + 0.23 * test_uniform(seed)));
  if (!asked->is_anywhere && one_in(seed, 2)) {
    asked->sizes = cleared(origins, sizeof *asked->sizes);
    for (size_t origin = 0; origin < origins; origin++) {
      asked->sizes[origin] = test_between(seed, 2, 6) / 4.0;
    }
  }
}

static void add_town_places(question *asked, uint64_t *seed, travel_kind kind, size_t points) {
  enum { MOST_PAIRS_IN_TABLE = 2000000, FURTHER_TOWNS = 12 };
  int most_sites =
      (int)(kind == BY_TABLE ? fmin(MOST_PAIRS_IN_TABLE / (double)points, (double)points)
                             : (double)points);
  int centers = count_up_to(seed, 1, (int)fmin(200, fmin((double)points / 10, most_sites / 2.0)));
  int fixed = one_in(seed, 3) ? test_between(seed, 1, centers) : 0;
  centers = fixed > 0 && one_in(seed, 4) ? 0 : centers;
  int sites = count_up_to(seed, 2 * centers + 1, most_sites + 1);
  asked->q = one_in(seed, 3) ? 0 : test_between(seed, 0, centers / 2);
  asked->p = centers - asked->q;
  int dims = draw_dims(seed, kind);
  sample middles = sample_uniform(seed, (size_t)centers + FURTHER_TOWNS, dims);
  asked->points = places_in_towns(seed, &middles, points);
  asked->sites = places_in_towns(seed, &middles, (size_t)sites);
  asked->fixed = places_in_towns(seed, &middles, (size_t)fixed);
  for (int a = 0; a < dims; a++) {
    for (int c = 0; c < centers; c++) {
      asked->sites.axes[a][c] = with_few_bits(SPAN * middles.axes[a][c]);
    }
  }
  sample_free(&middles);
}

/* About what the centers need to serve the whole cube. */
static double likely_radius(const question *asked) {
  double dims = asked->points.points.dims;
  double centers = asked->p + asked->q + (double)asked->fixed.points.count;
  return with_few_bits(SPAN * sqrt(dims) / 2 / pow(centers, 1 / dims));
}

question town_question(uint64_t seed, size_t points) {
  travel_kind kind = (travel_kind)(seed % TRAVEL_KINDS);
  question asked = {.function = draw_function(&seed, kind), .effort = 1};
  add_town_places(&asked, &seed, kind, points);
  asked.alpha =
      one_in(&seed, 3) ? 0 : with_few_bits(2.5 * likely_radius(&asked) * test_uniform(&seed));
  asked.max_reach = with_few_bits(likely_radius(&asked) * (0.5 + test_uniform(&seed)));
  if (one_in(&seed, 2)) {
    question_add_weights(&asked, &seed, 100);
  }
  asked.leave_out = one_in(&seed, 3) ? test_between(&seed, 1, 10) / 100.0 : 0;
  suit_to_function(&asked, &seed, kind);
  if (asked.has_loads) {
    add_town_loads(&asked, &seed);
  }
  if (kind == ON_THE_GLOBE) {
    move_to_globe(&asked, &seed);
  } else if (kind == BY_ROAD) {
    add_street_grid(&asked, &seed);
  } else if (kind == BY_TABLE) {
    add_full_table(&asked, &seed);
  }
  return asked;
}
