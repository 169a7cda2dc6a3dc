#include "exhaustive.h"

#include "base/assert.h"
#include "test.h"

#include <math.h>

enum { MOST_SITES = 10, MOST_POINTS = 24, MOST_ORIGINS = MOST_SITES + MOST_FIXED, SPAN = 12 };

static sample small_set(uint64_t *seed, int count, travel_kind kind) {
  return kind == ON_THE_GLOBE ? sample_globe(seed, (size_t)count, 179.98, 40, 0.05)
                              : sample_integers(seed, (size_t)count, 2, SPAN);
}

/* Sums of tenths round differently in each order. */
static double small_cost(uint64_t *seed, bool in_tenths) {
  return in_tenths ? test_between(seed, 0, 40) / 10.0 : test_between(seed, 0, 5);
}

static void add_small_network(question *asked, uint64_t *seed, travel_kind kind) {
  size_t points = asked->points.points.count;
  size_t places = points + asked->sites.points.count + asked->fixed.points.count;
  int nodes = kind == BY_TABLE ? (int)places : test_between(seed, 1, 20);
  bool in_tenths = test_between(seed, 0, 1);
  question_add_network(asked, (size_t)nodes, (size_t)MOST_ORIGINS * MOST_POINTS);
  for (size_t i = 0; i < places; i++) {
    asked->nodes[i] = (uint32_t)(kind == BY_TABLE ? (int)i : test_between(seed, 0, nodes - 1));
  }
  int listed = test_between(seed, 3, 10); /* of ten pairs */
  for (size_t pair = 0; kind == BY_TABLE && pair < (places - points) * points; pair++) {
    if (test_between(seed, 1, 10) <= listed) {
      question_add_arc(asked, points + pair / points, pair % points,
                       3 * small_cost(seed, in_tenths));
    }
  }
  for (int road = kind == BY_ROAD ? test_between(seed, nodes, 3 * nodes) : 0; road > 0; road--) {
    size_t from = (size_t)test_between(seed, 0, nodes - 1);
    size_t to = (size_t)test_between(seed, 0, nodes - 1);
    double cost = small_cost(seed, in_tenths);
    question_add_arc(asked, from, to, cost);
    if (test_between(seed, 0, 2) > 0) {
      question_add_arc(asked, to, from, cost);
    }
  }
}

question small_question(uint64_t seed, travel_kind kind) {
  question asked = {.effort = test_between(&seed, 0, 4) > 0};
  asked.points = small_set(&seed, test_between(&seed, 1, MOST_POINTS), kind);
  asked.sites = small_set(&seed, test_between(&seed, 1, MOST_SITES), kind);
  asked.fixed =
      small_set(&seed, test_between(&seed, 0, 1) * test_between(&seed, 0, MOST_FIXED), kind);
  for (size_t c = 0; c < MOST_FIXED; c++) {
    asked.colors[c] = (redblue_color)test_between(&seed, 0, 1);
  }
  asked.p = test_between(&seed, 0, 3);
  asked.q = test_between(&seed, asked.p == 0 && asked.fixed.points.count == 0, 3);
  asked.alpha = test_between(&seed, 0, 3) > 0 ? test_between(&seed, 1, 9) : 0;
  asked.max_reach = kind == BY_ROAD ? small_cost(&seed, true) * 2 : test_between(&seed, 0, 7);
  if (test_between(&seed, 0, 1)) {
    question_add_weights(&asked, &seed, test_between(&seed, 0, 1) ? 3 : 1000);
  }
  asked.leave_out = test_between(&seed, 0, 1) * test_between(&seed, 1, 50) / 100.0;
  if (kind >= BY_ROAD) {
    add_small_network(&asked, &seed, kind);
  }
  return asked;
}

typedef struct enumeration {
  const question *asked;
  double costs[MOST_ORIGINS][MOST_POINTS];
  bool too_close[MOST_SITES][MOST_ORIGINS];
  int colors[MOST_ORIGINS]; /* -1 for a site that is not used */
  int used[2];
  double radius, missed; /* the least so far */
  size_t fewest;
} enumeration;

static void score_plan(enumeration *all, const double *costs) {
  const question *asked = all->asked;
  if (asked->is_cover) {
    double missed = question_missed(asked, costs, asked->max_reach);
    size_t count = (size_t)all->used[0] + (size_t)all->used[1];
    all->missed = fmin(all->missed, missed);
    all->fewest = question_allows(asked, missed) && count < all->fewest ? count : all->fewest;
    return;
  }
  /* Every center stands somewhere. With an alpha of 0, both colors can share a site. */
  bool has_all = asked->alpha > 0
                     ? (all->used[0] > 0) == (asked->p > 0) && (all->used[1] > 0) == (asked->q > 0)
                     : all->used[0] + all->used[1] > 0 || asked->p + asked->q == 0;
  if (has_all) {
    all->radius = fmin(all->radius, question_radius(asked, costs));
  }
}

static void color_from(enumeration *all, size_t site, const double *costs) {
  const question *asked = all->asked;
  if (site == asked->sites.points.count) {
    score_plan(all, costs);
    return;
  }
  color_from(all, site + 1, costs);
  double lower[MOST_POINTS] = {0};
  for (size_t i = 0; i < asked->points.points.count; i++) {
    lower[i] = fmin(costs[i], all->costs[site][i]);
  }
  for (int color = 0; color < 2; color++) {
    bool is_legal = all->used[color] < (color ? asked->q : asked->p);
    for (size_t other = 0; other < MOST_ORIGINS; other++) {
      is_legal = is_legal && !(all->colors[other] == !color && all->too_close[site][other]);
    }
    if (is_legal) {
      all->colors[site] = color;
      all->used[color]++;
      color_from(all, site + 1, lower);
      all->used[color]--;
      all->colors[site] = -1;
    }
  }
}

static void try_every_plan(const question *asked, enumeration *all) {
  *all = (enumeration){.asked = asked, .radius = INFINITY, .missed = INFINITY, .fewest = SIZE_MAX};
  size_t sites = asked->sites.points.count;
  double from_fixed[MOST_POINTS];
  for (size_t i = 0; i < MOST_POINTS; i++) {
    from_fixed[i] = INFINITY;
  }
  for (size_t origin = 0; origin < MOST_ORIGINS; origin++) {
    all->colors[origin] = -1;
  }
  for (size_t origin = 0; origin < sites + asked->fixed.points.count; origin++) {
    const sample *set = origin < sites ? &asked->sites : &asked->fixed;
    size_t index = origin < sites ? origin : origin - sites;
    double coords[2] = {set->axes[0][index], set->axes[1][index]};
    question_costs(asked, origin, all->costs[origin]);
    for (size_t site = 0; site < sites; site++) {
      all->too_close[site][origin] =
          sample_distance_to(&asked->sites.points, site, coords) < asked->alpha;
    }
    for (size_t i = 0; i < asked->points.points.count && origin >= sites; i++) {
      all->colors[origin] = (int)asked->colors[index];
      from_fixed[i] = fmin(from_fixed[i], all->costs[origin][i]);
    }
  }
  color_from(all, 0, from_fixed);
}

static bool expects_the_best(const question *asked) {
  return asked->effort > 0 && !(rb_dev && rb_dev->all_large);
}

static void check_cover(const question *asked, const enumeration *best, const answer *found) {
  const redblue_coverage *coverage = &found->coverage;
  bool has_count = coverage->centers_bound != REDBLUE_NO_BOUND;
  REQUIRE(found->status == REDBLUE_OK);
  CHECK(coverage->covered_bound >= coverage->covered + coverage->uncovered - best->missed);
  CHECK(!has_count ||
        (coverage->centers_bound <= best->fewest && coverage->centers_bound <= found->placed));
  if (!expects_the_best(asked)) {
    return;
  }
  CHECK(best->fewest == SIZE_MAX ? coverage->uncovered <= best->missed
                                 : has_count && found->placed <= best->fewest);
  if (!asked->is_anywhere) {
    CHECK(has_count ? coverage->centers_bound == found->placed
                    : coverage->covered_bound == coverage->covered);
  }
}

static void check_radius(const question *asked, const enumeration *best, const answer *found) {
  double rounding = asked->node_count > 0 ? 1 : 1 + 1e-9;
  if (found->status != REDBLUE_OK) {
    CHECK(found->status == REDBLUE_IMPOSSIBLE
              ? isinf(best->radius)
              : found->status == REDBLUE_NOT_FOUND && !expects_the_best(asked));
    return;
  }
  CHECK(found->lower_bound <= best->radius * rounding);
  if (expects_the_best(asked)) {
    CHECK(found->radius <= best->radius * rounding);
    CHECK(asked->is_anywhere || found->lower_bound == found->radius);
  }
}

answer check_against_every_plan(const question *asked) {
  enumeration best;
  try_every_plan(asked, &best);
  answer found = question_answer(asked);
  (asked->is_cover ? check_cover : check_radius)(asked, &best, &found);
  return found;
}
