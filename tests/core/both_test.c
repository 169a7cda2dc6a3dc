/* What the laws do not ask of both_colors. */
#include "draw.h"
#include "exhaustive.h"
#include "test.h"

#include <math.h>

/* The radius of one color, if its new centers stand on a set of sites. */
static double radius_of_color(const question *asked, redblue_color color, unsigned set) {
  size_t sites = asked->sites.points.count;
  double nearest[SMALL_POINTS];
  double costs[SMALL_POINTS];
  for (size_t i = 0; i < SMALL_POINTS; i++) {
    nearest[i] = costs[i] = INFINITY;
  }
  for (size_t origin = 0; origin < sites + asked->fixed.points.count; origin++) {
    if (origin < sites ? set >> origin & 1 : asked->colors[origin - sites] == color) {
      question_costs(asked, origin, costs);
      for (size_t i = 0; i < SMALL_POINTS; i++) {
        nearest[i] = fmin(nearest[i], costs[i]);
      }
    }
  }
  return question_radius(asked, nearest);
}

/* The sites of a color's new centers, and those that the other color leaves open to it. */
typedef struct color_sites {
  unsigned taken, open;
} color_sites;

static color_sites sites_of_color(const question *asked, const redblue_plan *plan,
                                  redblue_color color) {
  color_sites found = {.open = (1U << asked->sites.points.count) - 1};
  for (const redblue_center *center = plan->centers; center < plan->centers + plan->count;
       center++) {
    found.taken |= center->color == color && !center->fixed ? 1U << center->site : 0;
    for (size_t site = 0; site < asked->sites.points.count && center->color != color; site++) {
      if (question_distance(asked, site, question_origin_of(asked, center)) < asked->alpha) {
        found.open &= ~(1U << site);
      }
    }
  }
  return found;
}

static void check_color_is_best_beside_other(const question *asked, const redblue_plan *plan,
                                             redblue_color color) {
  color_sites sites = sites_of_color(asked, plan, color);
  double radius = radius_of_color(asked, color, sites.taken);
  for (unsigned set = sites.open; set > 0; set = (set - 1) & sites.open) {
    if (__builtin_popcount(set) <= (color == REDBLUE_RED ? asked->p : asked->q)) {
      CHECK(radius >= plan->radius * (1 - 1e-9) ||
            radius <= radius_of_color(asked, color, set) * (1 + 1e-9));
    }
  }
}

TEST(the_color_that_does_not_decide_the_radius_is_placed_best_too) {
  int planned = 0;
  for (uint64_t seed = 0; seed < 8000; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    question asked = small_question(seed);
    if (asked.both_colors && !asked.is_anywhere && asked.effort > 0) {
      redblue_context context = {0};
      reply got;
      if (question_call(&asked, &context, &got) == REDBLUE_OK) {
        check_color_is_best_beside_other(&asked, &got.plan, REDBLUE_RED);
        check_color_is_best_beside_other(&asked, &got.plan, REDBLUE_BLUE);
        planned++;
      }
      reply_free(&context, &got);
    }
    question_free(&asked);
  }
  CHECK(planned > 150);
}

/* One point needs a red and a blue on opposite sides. */
TEST(both_colors_stand_alpha_apart_around_what_they_serve) {
  for (int dims = 1; dims <= 4; dims++) {
    question asked = {
        sample_new(1, dims, NULL), .is_anywhere = true, .p = 2, .q = 1, .effort = 1, .alpha = 10,
        .both_colors = true};
    answer found = question_answer(&asked);
    CHECK(found.radius < 5.001 && found.lower_bound > 4.999 && found.lower_bound <= 5);
    question_free(&asked);
  }
}
