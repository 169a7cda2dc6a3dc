#include "exhaustive.h"

#include "test.h"

#include <math.h>

enum { SMALL_ORIGINS = SMALL_SITES + SMALL_FIXED };

/* The best over the plans so far, by each question's measure. */
typedef struct optimum {
  double radius;
  double missed;
  double sum;    /* the least of a median's weighted costs, among the plans that miss so much */
  size_t fewest; /* centers that serve enough */
} optimum;

typedef struct enumeration {
  const question *asked;
  double reach;   /* within which a point is surely served */
  size_t origins; /* the sites, and then the fixed centers */
  double costs[SMALL_ORIGINS][SMALL_POINTS];
  bool too_close[SMALL_SITES][SMALL_ORIGINS];
  unsigned colors[SMALL_ORIGINS]; /* a bit for each color that stands there */
  double rooms[SMALL_ORIGINS];
  int used[2], quota[2];
  optimum best;
} enumeration;

/* Each point's cost from the nearest center of each color. */
typedef struct nearest_costs {
  double by_color[2][SMALL_POINTS];
} nearest_costs;

/* ---- One plan ------------------------------------------------------------------------------- */

static bool beats_best_median(const enumeration *all, double missed, double sum) {
  return missed < all->best.missed || (missed == all->best.missed && sum < all->best.sum);
}

static void share_out_from(enumeration *all, size_t point, double missed, double sum) {
  const question *asked = all->asked;
  if (!beats_best_median(all, missed, sum)) {
    return;
  }
  if (point == asked->points.points.count) {
    all->best.missed = missed;
    all->best.sum = sum;
    return;
  }
  double weight = question_weight(asked, point);
  for (size_t origin = 0; weight > 0 && origin < all->origins; origin++) {
    double cost = all->costs[origin][point];
    if (all->colors[origin] && cost <= all->reach && all->rooms[origin] >= weight) {
      all->rooms[origin] -= weight;
      share_out_from(all, point + 1, missed, sum + weight * cost);
      all->rooms[origin] += weight;
    }
  }
  share_out_from(all, point + 1, missed + weight, sum);
}

static void score_median(enumeration *all, const double *costs) {
  const question *asked = all->asked;
  double missed = question_missed(asked, costs, all->reach);
  double sum = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    sum += costs[i] <= all->reach ? question_weight(asked, i) * costs[i] : 0;
  }
  if (asked->has_loads) {
    share_out_from(all, 0, 0, 0);
  } else if (beats_best_median(all, missed, sum)) {
    all->best.missed = missed;
    all->best.sum = sum;
  }
}

static void score_cover(enumeration *all, const double *costs) {
  double missed = question_missed(all->asked, costs, all->reach);
  size_t count = (size_t)all->used[0] + (size_t)all->used[1];
  all->best.missed = fmin(all->best.missed, missed);
  if (count < all->best.fewest && question_allows(all->asked, missed)) {
    all->best.fewest = count;
  }
}

/* Spare centers stand on others of their color, unless loads give each a site of its own. */
static bool places_every_center(const enumeration *all) {
  bool does = true;
  for (size_t color = 0; color < 2; color++) {
    does &=
        all->used[color] == all->quota[color] || (!all->asked->has_loads && all->used[color] > 0);
  }
  return does;
}

static void score_plan(enumeration *all, const nearest_costs *nearest) {
  const question *asked = all->asked;
  double costs[SMALL_POINTS] = {0};
  for (size_t i = 0; i < asked->points.points.count; i++) {
    double red = nearest->by_color[REDBLUE_RED][i];
    double blue = nearest->by_color[REDBLUE_BLUE][i];
    costs[i] = (red < blue) == asked->both_colors ? blue : red;
  }
  if (asked->function == COVER) {
    score_cover(all, costs);
  } else if (places_every_center(all) && asked->function == MEDIAN) {
    score_median(all, costs);
  } else if (places_every_center(all) &&
             question_allows(asked,
                             question_missed(asked, costs, nextafter(all->best.radius, -1)))) {
    all->best.radius = question_radius(asked, costs);
  }
}

/* ---- Every plan ----------------------------------------------------------------------------- */

static void serve_from(const enumeration *all, size_t origin, size_t color,
                       nearest_costs *nearest) {
  for (size_t i = 0; i < all->asked->points.points.count; i++) {
    if (all->costs[origin][i] < nearest->by_color[color][i]) {
      nearest->by_color[color][i] = all->costs[origin][i];
    }
  }
}

static bool may_take(const enumeration *all, size_t site, size_t color) {
  bool is_legal = all->used[color] < all->quota[color];
  for (size_t other = 0; is_legal && other < all->origins; other++) {
    is_legal = !(all->colors[other] >> !color & 1 && all->too_close[site][other]);
  }
  return is_legal;
}

/* Choice 2s is whether site s takes a red center, and choice 2s + 1 a blue one. */
static void choose_from(enumeration *all, size_t choice, const nearest_costs *nearest) {
  size_t site = choice / 2;
  size_t color = choice % 2;
  if (site == question_offered_sites(all->asked)) {
    score_plan(all, nearest);
    return;
  }
  choose_from(all, choice + 1, nearest);
  if (may_take(all, site, color)) {
    nearest_costs nearer = *nearest;
    serve_from(all, site, color, &nearer);
    all->colors[site] ^= 1U << color;
    all->used[color]++;
    choose_from(all, choice + 1, &nearer);
    all->used[color]--;
    all->colors[site] ^= 1U << color;
  }
}

/* A distance that ties with the reach is exact only between round numbers on a line or in a plane.
 */
static double sure_reach(const question *asked) {
  const redblue_points *points = &asked->points.points;
  double reach = question_reach(asked);
  bool is_exact = asked->node_count > 0 ||
                  (points->globe_radius == 0 && points->dims <= 2 && fmod(reach, 0.125) == 0);
  return is_exact ? reach : reach * (1 - 1e-11) - 1e-14 * points->globe_radius;
}

static optimum try_every_plan(const question *asked) {
  size_t sites = asked->sites.points.count;
  enumeration all = {
      .asked = asked,
      .reach = sure_reach(asked),
      .origins = sites + asked->fixed.points.count,
      .quota = {asked->p, asked->q},
      .best = {.radius = INFINITY, .missed = INFINITY, .sum = INFINITY, .fewest = SIZE_MAX}};
  if (asked->alpha == 0 && !asked->both_colors) { /* then the colors are alike */
    all.quota[REDBLUE_RED] += asked->q;
    all.quota[REDBLUE_BLUE] = 0;
  }
  nearest_costs nearest;
  for (size_t i = 0; i < SMALL_POINTS; i++) {
    nearest.by_color[0][i] = nearest.by_color[1][i] = INFINITY;
  }
  for (size_t origin = 0; origin < all.origins; origin++) {
    question_costs(asked, origin, all.costs[origin]);
    all.rooms[origin] = question_load(asked, origin);
    for (size_t site = 0; site < sites; site++) {
      all.too_close[site][origin] = question_distance(asked, site, origin) < asked->alpha;
    }
    if (origin >= sites) {
      all.colors[origin] = 1U << asked->colors[origin - sites];
      serve_from(&all, origin, asked->colors[origin - sites], &nearest);
    }
  }
  choose_from(&all, 0, &nearest);
  return all.best;
}

/* ---- The answer against it ------------------------------------------------------------------ */

/* A radius by road is exact to the bit. */
static bool is_at_most(const question *asked, double value, double limit) {
  double share = asked->node_count > 0 && asked->function != MEDIAN ? 0 : 2e-9;
  return value <= limit * (1 + share) + 1e-14 * asked->points.points.globe_radius;
}

static void check_best_cover(optimum best, const answer *found, bool must_be_best) {
  const redblue_coverage *coverage = &found->coverage;
  bool has_count = coverage->centers_bound != REDBLUE_NO_BOUND;
  CHECK(coverage->covered_bound >= coverage->covered + coverage->uncovered - best.missed);
  CHECK(!has_count ||
        (coverage->centers_bound <= best.fewest && coverage->centers_bound <= found->placed));
  if (must_be_best) {
    CHECK(best.fewest == SIZE_MAX ? coverage->uncovered <= best.missed
                                  : has_count && found->placed <= best.fewest);
    CHECK(has_count ? coverage->centers_bound == found->placed
                    : coverage->covered_bound == coverage->covered);
  }
}

static void check_best_radius(const question *asked, optimum best, const answer *found,
                              bool must_be_best) {
  CHECK(is_at_most(asked, found->lower_bound, best.radius));
  if (must_be_best) {
    CHECK(is_at_most(asked, found->radius, best.radius) && found->lower_bound == found->radius);
  }
}

static void check_best_median(const question *asked, optimum best, const answer *found,
                              bool must_be_best) {
  const redblue_coverage *coverage = &found->coverage;
  double least_mean = best.sum / coverage->covered;
  CHECK(isnan(found->mean_bound) || best.missed > 0 ||
        is_at_most(asked, found->mean_bound, least_mean));
  if (must_be_best) {
    CHECK(coverage->uncovered <= best.missed);
    CHECK(coverage->uncovered != best.missed || coverage->covered == 0 ||
          is_at_most(asked, found->mean_distance, least_mean));
  }
}

void check_against_every_plan(const question *asked, const answer *found, bool must_be_best) {
  optimum best = try_every_plan(asked);
  bool has_plan = asked->function == COVER || isfinite(best.radius) || isfinite(best.sum);
  if (found->status != REDBLUE_OK) {
    CHECK(found->status == REDBLUE_IMPOSSIBLE || found->status == REDBLUE_NOT_FOUND);
    CHECK(!has_plan || (found->status == REDBLUE_NOT_FOUND && !must_be_best));
  } else if (asked->function == COVER) {
    check_best_cover(best, found, must_be_best);
  } else if (asked->function == MEDIAN) {
    check_best_median(asked, best, found, must_be_best);
  } else {
    check_best_radius(asked, best, found, must_be_best);
  }
}
