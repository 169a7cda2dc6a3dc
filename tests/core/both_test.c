/* both_colors, against every pair of sets of sites. */
#include "base/assert.h"
#include "exhaustive.h"
#include "sabotage.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>

enum { SITES = 10, POINTS = 24 };

typedef struct pair_table {
  const question *asked;
  unsigned sets; /* of sites */
  double costs[SITES + MOST_FIXED][POINTS];
  unsigned too_close[SITES + MOST_FIXED]; /* the sites that are, to each origin */
  double radii[2][1 << SITES]; /* by color and set of sites; INFINITY if that is not legal */
} pair_table;

static double radius_of_set(const pair_table *table, redblue_color color, unsigned set) {
  const question *asked = table->asked;
  size_t sites = asked->sites.points.count;
  int wanted = color == REDBLUE_RED ? asked->p : asked->q;
  bool is_legal = __builtin_popcount(set) <= wanted && (set > 0) == (wanted > 0);
  for (size_t c = 0; c < asked->fixed.points.count && sites <= SITES; c++) {
    is_legal &= asked->colors[c] == color || !(table->too_close[sites + c] & set);
    set |= (unsigned)(asked->colors[c] == color) << (sites + c);
  }
  double radius = is_legal ? 0 : INFINITY;
  for (size_t i = 0; is_legal && i < asked->points.points.count; i++) {
    double least = asked->weights && asked->weights[i] == 0 ? 0 : INFINITY;
    for (size_t origin = 0; set >> origin; origin++) {
      least = set >> origin & 1 ? fmin(least, table->costs[origin][i]) : least;
    }
    radius = fmax(radius, least);
  }
  return radius;
}

static void fill_table(const question *asked, pair_table *table) {
  size_t sites = asked->sites.points.count;
  *table = (pair_table){.asked = asked, .sets = 1U << (sites < SITES ? sites : SITES)};
  CHECK(sites <= SITES);
  for (size_t origin = 0; origin < sites + asked->fixed.points.count; origin++) {
    const sample *set = origin < sites ? &asked->sites : &asked->fixed;
    size_t index = origin < sites ? origin : origin - sites;
    question_costs(asked, origin, table->costs[origin]);
    table->too_close[origin] = 0;
    for (size_t site = 0; site < sites; site++) {
      double gap = sample_distance_to(&asked->sites.points, site,
                                      (double[]){set->axes[0][index], set->axes[1][index]});
      table->too_close[origin] |= (unsigned)(gap < asked->alpha) << site;
    }
  }
  for (unsigned set = 0; set < 2 * table->sets; set++) {
    table->radii[set % 2][set / 2] = radius_of_set(table, (redblue_color)(set % 2), set / 2);
  }
}

/* The least radius of one color, given the sites of the other. */
static double best_beside(const pair_table *table, redblue_color color, unsigned others) {
  size_t sites = table->asked->sites.points.count;
  unsigned closed = 0;
  for (size_t site = 0; site < sites; site++) {
    closed |= others >> site & 1 ? table->too_close[site] : 0;
  }
  double least = INFINITY;
  for (unsigned set = 0; set < table->sets; set++) {
    least = set & closed ? least : fmin(least, table->radii[color][set]);
  }
  return least;
}

static double best_for_both(const pair_table *table) {
  double least = INFINITY;
  for (unsigned reds = 0; reds < table->sets; reds++) {
    if (table->radii[REDBLUE_RED][reds] < least) {
      least = fmin(least,
                   fmax(table->radii[REDBLUE_RED][reds], best_beside(table, REDBLUE_BLUE, reds)));
    }
  }
  return least;
}

/* Returns the radius of one color, and checks what its centers say that they serve. */
static double check_color(const pair_table *table, const redblue_plan *plan, redblue_color color) {
  const question *asked = table->asked;
  double radius = 0;
  size_t unclaimed = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    double least = INFINITY;
    for (const redblue_center *center = plan->centers; center < plan->centers + plan->count;
         center++) {
      double cost =
          asked->is_anywhere
              ? sample_distance_to(&asked->points.points, i, center->coords)
              : table->costs[center->site + (center->fixed ? asked->sites.points.count : 0)][i];
      least = center->color == color ? fmin(least, cost) : least;
    }
    radius = asked->weights && asked->weights[i] == 0 ? radius : fmax(radius, least);
    unclaimed += least <= plan->radius * (1 + 1e-12);
  }
  for (const redblue_center *center = plan->centers; center < plan->centers + plan->count;
       center++) {
    unclaimed -= center->color == color ? center->served : 0;
    for (size_t other = 0; other < plan->count && center->color == color && !center->fixed;
         other++) {
      CHECK(plan->centers[other].color == color ||
            sample_distance(&asked->points.points, center->coords, plan->centers[other].coords) >=
                asked->alpha * (1 - 1e-12));
    }
  }
  CHECK(unclaimed == 0 || asked->weights);
  return radius;
}

static void check_plan_for_both(const pair_table *table, const redblue_plan *plan, double best) {
  const question *asked = table->asked;
  const double radii[] = {check_color(table, plan, REDBLUE_RED),
                          check_color(table, plan, REDBLUE_BLUE)};
  CHECK_NEAR(plan->radius, fmax(radii[0], radii[1]), 1e-9);
  CHECK(plan->lower_bound <= best * (1 + 1e-9) && plan->lower_bound <= plan->radius);
  if (asked->effort == 0 || asked->is_anywhere || (rb_dev && rb_dev->all_large)) {
    return;
  }
  CHECK(plan->radius <= best * (1 + 1e-9) && plan->lower_bound == plan->radius);
  redblue_color lesser = radii[1] < radii[0];
  unsigned others = 0;
  for (size_t c = 0; c < plan->count; c++) {
    others |= (unsigned)(plan->centers[c].color != lesser && !plan->centers[c].fixed)
              << plan->centers[c].site;
  }
  CHECK(radii[0] == radii[1] || radii[lesser] <= best_beside(table, lesser, others) * (1 + 1e-9));
}

/* Returns the radius over the best on the sites; 0 if there is no plan. */
static double check_both(uint64_t seed, travel_kind kind, bool is_anywhere) {
  pair_table table;
  test_note("seed %llu of kind %d", (unsigned long long)seed, kind);
  question asked = small_question(seed * TRAVEL_KINDS + kind, kind);
  asked.both_colors = true;
  asked.leave_out = 0;
  asked.is_anywhere = is_anywhere;
  asked.effort = rb_dev && rb_dev->all_large ? seed % 200 == 5 : asked.effort | is_anywhere;
  bool has_center[] = {asked.p > 0, asked.q > 0};
  for (size_t c = 0; c < asked.fixed.points.count; c++) {
    has_center[asked.colors[c]] = true;
  }
  fill_table(&asked, &table);
  double best = best_for_both(&table);
  redblue_context context = {0};
  redblue_plan plan;
  redblue_status status = question_call(&asked, &context, &plan, NULL);
  if (!has_center[0] || !has_center[1]) {
    CHECK(status == REDBLUE_INVALID);
  } else if (status == REDBLUE_OK) {
    check_plan_for_both(&table, &plan, best);
  } else {
    CHECK(status == REDBLUE_IMPOSSIBLE ? isinf(best) && !is_anywhere
                                       : status == REDBLUE_NOT_FOUND && asked.effort == 0);
  }
  double ratio = status == REDBLUE_OK ? (plan.radius + 1e-9) / (best + 1e-9) : 0;
  redblue_plan_free(&context, &plan);
  question_free(&asked);
  return ratio;
}

TEST(both_colors_on_sites_are_placed_best_and_proven) {
  const char *factor = getenv("PROOF_SEEDS");
  for (travel_kind kind = 0; kind < TRAVEL_KINDS; kind++) {
    int planned = 0;
    for (uint64_t seed = 0; seed < 1000 * (factor ? strtoull(factor, NULL, 10) : 1); seed++) {
      if (rb_dev) {
        rb_dev->all_large = seed % 10 == 5 && kind < BY_ROAD;
      }
      planned += check_both(seed, kind, false) > 0;
    }
    CHECK(planned > 150);
  }
}

TEST(both_colors_anywhere_are_no_worse_than_on_sites) {
  for (uint64_t seed = 0; seed < 120; seed++) {
    CHECK(check_both(seed, seed % 2 ? ON_THE_GLOBE : IN_THE_PLANE, true) <= 1.001);
  }
}

/* One point needs a red and a blue on opposite sides. */
TEST(both_colors_stand_alpha_apart_around_what_they_serve) {
  for (int dims = 1; dims <= 4; dims++) {
    question asked = {
        sample_new(1, dims, NULL), .is_anywhere = true, .p = 2, .q = 1, .effort = 1, .alpha = 10,
        .both_colors = true};
    redblue_context context = {0};
    redblue_plan plan;
    REQUIRE(question_call(&asked, &context, &plan, NULL) == REDBLUE_OK);
    CHECK(plan.separation >= 10 && plan.radius < 5.001 && plan.lower_bound > 4.999);
    redblue_plan_free(&context, &plan);
    question_free(&asked);
  }
}

TEST(both_colors_can_be_stopped_anywhere_without_a_leak) {
  for (uint64_t seed = 0; seed < 24; seed++) {
    question asked = small_question(seed, (travel_kind)(seed % TRAVEL_KINDS));
    asked.both_colors = true;
    asked.leave_out = 0;
    asked.p = asked.q = 2;
    asked.is_anywhere = seed % 12 < 2;
    if (rb_dev) {
      rb_dev->all_large = seed >= 12;
    }
    check_stops_cleanly((solver_call){.asked = &asked}, 20);
    question_free(&asked);
  }
  if (rb_dev) {
    rb_dev->all_large = false;
  }
}
