/* Leaving out and covering on inputs too large to try every plan, against the plan built into them.
 */
#include "scenes.h"
#include "test.h"

#include <math.h>
#include <string.h>

TEST(disks_are_found_in_noise) {
  const struct {
    size_t count;
    int dims;
    bool is_anywhere;
  } cases[] = {{300, 2, true}, {300, 2, false}, {6000, 2, true}, {6000, 2, false}, {600, 5, true}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    test_note("case %zu", i);
    question asked = disks_in_noise(i, 5, cases[i].count, cases[i].count / 20, cases[i].dims);
    asked.is_anywhere = cases[i].is_anywhere;
    answer found = question_answer(&asked);
    CHECK(found.status == REDBLUE_OK && found.radius <= 1.03);
    CHECK(found.lower_bound <= 1 && found.lower_bound >= 0.45 * found.radius);
    question_free(&asked);
  }
}

TEST(a_cover_needs_one_center_for_each_disk) {
  for (unsigned kind = 0; kind < 4; kind++) {
    test_note("kind %u", kind);
    question asked = disks_in_noise(kind, 5, 5000, kind & 1 ? 250 : 0, 2);
    asked.is_anywhere = kind & 2;
    asked.function = COVER;
    asked.p = asked.q = 20;
    asked.max_reach = 1.2;
    answer found = question_answer(&asked);
    CHECK(found.placed == 5 && found.coverage.centers_bound == 5);
    question_free(&asked);
  }
}

/* The disk has the area of 100 circles of that reach, and a hexagonal lattice needs 121 for it all.
 */
TEST(a_generous_limit_does_not_swell_a_cover) {
  uint64_t seed = 1;
  question asked = disks_in_noise(seed, 1, 20000, 0, 2);
  question_add_weights(&asked, &seed, 100);
  asked.is_anywhere = true;
  asked.function = COVER;
  asked.p = 3000;
  asked.effort = 0;
  asked.max_reach = 0.1;
  asked.leave_out = 0.1;
  answer found = question_answer(&asked);
  test_note("%zu centers", found.placed);
  CHECK(found.placed <= 130 && found.coverage.centers_bound <= found.placed);
  question_free(&asked);
}

TEST(too_few_centers_cover_the_heaviest_disks) {
  for (unsigned is_anywhere = 0; is_anywhere < 2; is_anywhere++) {
    uint64_t seed = 1;
    question asked = disks_in_noise(seed, 6, 600, 0, 2);
    question_add_weights(&asked, &seed, 1);
    for (size_t i = 0; i < 600; i++) {
      asked.weights[i] = (double)(1 + i % 6);
    }
    asked.is_anywhere = is_anywhere;
    asked.function = COVER;
    asked.p = asked.q = 1;
    answer found = question_answer(&asked);
    CHECK(found.coverage.covered == 1100 && found.coverage.covered_bound == 1100);
    question_free(&asked);
  }
}

TEST(a_share_left_out_is_counted_as_written) {
  question asked = {.p = 1, .effort = 1, .leave_out = 0.29, .is_anywhere = true};
  asked.points = sample_new(100, 1, NULL);
  for (int i = 0; i < 100; i++) {
    asked.points.axes[0][i] = i;
  }
  answer found = question_answer(&asked);
  CHECK(found.coverage.uncovered == 29 && found.radius == 35);
  question_free(&asked);
}

/* Within d blocks of a crossing there are at most 2 d (d + 1) + 1, so the corners of a grid decide.
 */
TEST(a_town_is_served_from_the_middles_of_its_quarters) {
  question asked = street_grid(30, 0.1, 2, 2);
  asked.alpha = 10;
  answer found = question_answer(&asked);
  CHECK(found.radius < 1.401 && found.lower_bound == found.radius);
  asked.function = COVER;
  asked.max_reach = found.radius;
  CHECK(question_answer(&asked).coverage.uncovered == 0);
  asked.max_reach = nextafter(found.radius, 0);
  found = question_answer(&asked);
  CHECK(found.coverage.uncovered > 0 && found.coverage.centers_bound == REDBLUE_NO_BOUND);
  question_free(&asked);
}

/* Four diamonds of 5 blocks, each with 61 crossings, fit easily. */
TEST(a_large_town_is_covered_by_way_of_a_smaller_one) {
  question asked = street_grid(110, 1, 2, 2);
  asked.function = COVER;
  asked.max_reach = 20;
  asked.alpha = 45;
  answer found = question_answer(&asked);
  CHECK(found.coverage.covered >= 0.99 * 4 * 841 && found.coverage.covered_bound >= 4 * 841);
  question_free(&asked);
}

/* Only a center in the very middle serves the ring, and at effort 0 none is put there. On the globe
 * the middle is the pole. A third of the points are far off. */
TEST(the_bounds_allow_for_a_center_that_the_search_does_not_find) {
  enum { RING = 2000, COUNT = 3000 };
  for (unsigned kind = 0; kind < 4; kind++) {
    test_note("kind %u", kind);
    uint64_t seed = kind;
    bool on_globe = kind & 2;
    question asked = {
        .p = 1, .is_anywhere = true, .function = kind & 1 ? COVER : APPROX, .leave_out = 1.0 / 3};
    asked.points = on_globe ? sample_globe(&seed, COUNT, 0, -50, 40) : sample_new(COUNT, 2, NULL);
    for (size_t i = 0; i < (on_globe ? RING : COUNT); i++) {
      double turn = test_uniform(&seed) * 6.283;
      double gap = i < RING ? 1 : (double)i;
      asked.points.axes[0][i] = on_globe ? turn * 57 - 180 : gap * cos(turn);
      asked.points.axes[1][i] = on_globe ? 50 : gap * sin(turn);
    }
    asked.max_reach = sample_distance_to(&asked.points.points, 0, (double[]){0, on_globe ? 90 : 0});
    asked.max_reach *= 1 + 1e-9;
    answer found = question_answer(&asked);
    CHECK(asked.function == COVER ? found.coverage.covered_bound >= RING
                                  : found.lower_bound <= asked.max_reach);
    question_free(&asked);
  }
}

/* So many copies of each place on a line, one place after the other. */
static sample crowds_at(const double *places, const size_t *copies, size_t count) {
  size_t total = 0;
  for (size_t i = 0; i < count; i++) {
    total += copies[i];
  }
  sample set = sample_new(total, 1, NULL);
  for (size_t i = 0, at = 0; i < count; i++) {
    for (size_t copy = 0; copy < copies[i]; copy++) {
      set.axes[0][at++] = places[i];
    }
  }
  return set;
}

/* Two rows of four towns. Greed takes the middle two of each together, and runs out of centers.
 * Four centers serve the towns, and only the farm needs a fifth. */
TEST(a_count_that_serves_all_is_no_bound_on_one_that_may_leave_out) {
  question asked = {.p = 5, .effort = 1, .leave_out = 0.001, .function = COVER, .max_reach = 1};
  asked.points = crowds_at((double[]){0, 2, 4, 6, 20, 22, 24, 26, 40},
                           (size_t[]){3000, 5000, 5000, 3000, 3000, 5000, 5000, 3000, 1}, 9);
  asked.sites =
      crowds_at((double[]){1, 3, 5, 21, 23, 25, 40}, (size_t[]){80, 80, 80, 80, 80, 80, 1}, 7);
  answer found = question_answer(&asked);
  CHECK(found.placed == 4 && found.coverage.centers_bound == 4);
  question_free(&asked);
}

/* Two sites reach a point by the same three costs in opposite orders. Added up from the point, the
 * worse one seems the nearer. */
TEST(a_road_that_is_shorter_by_a_rounding_is_not_proven_away) {
  question asked = {.p = 1, .effort = 1, .leave_out = 0.5};
  asked.points = sample_new(2, 1, NULL);
  asked.sites = sample_new(3, 1, NULL);
  question_add_network(&asked, 8, 6);
  memcpy(asked.nodes, (uint32_t[]){0, 7, 3, 6, 3}, 5 * sizeof *asked.nodes);
  const double tenths[] = {0.1, 0.2, 0.3};
  for (size_t i = 0; i < 3; i++) {
    question_add_arc(&asked, 3 - i, 2 - i, tenths[i]);
    question_add_arc(&asked, 6 - i, i < 2 ? 5 - i : 0, tenths[2 - i]);
  }
  answer found = question_answer(&asked);
  CHECK(found.radius == 0.6 && found.lower_bound == 0.6);
  question_free(&asked);
}

/* Beside the weight that no site reaches, the two others round to the same. */
TEST(a_cover_is_not_proven_best_by_weights_that_rounding_has_made_equal) {
  for (int heavier = 0; heavier < 2; heavier++) {
    uint64_t seed = 1;
    question asked = {.p = 1, .effort = 1, .function = COVER, .max_reach = 1};
    asked.points = sample_new(3, 1, (double[]){0, 10, 20});
    asked.sites = sample_new(2, 1, (double[]){0, 10});
    question_add_weights(&asked, &seed, 1);
    memcpy(asked.weights, (double[]){2 - heavier, 1 + heavier, 1e20}, 3 * sizeof *asked.weights);
    CHECK(question_answer(&asked).coverage.covered_bound >= 2);
    asked.weights[2] = 0.1;
    answer found = question_answer(&asked);
    CHECK(found.coverage.covered == 2 && found.coverage.covered_bound == 2);
    question_free(&asked);
  }
}

static void check_refusal(const question *asked, redblue_status status, const char *words) {
  redblue_context context = {0};
  reply got;
  test_note("%s", words);
  CHECK(question_call(asked, &context, &got) == status && strstr(context.message, words));
  reply_free(&context, &got);
}

TEST(bad_weights_shares_and_networks_are_refused) {
  uint64_t seed = 1;
  question asked = street_grid(2, 1, 1, 0);
  question_add_weights(&asked, &seed, 1);
  const double weights[] = {-1, NAN, INFINITY};
  for (size_t i = 0; i < 3; i++) {
    asked.weights[2] = weights[i];
    check_refusal(&asked, REDBLUE_INVALID, "row 3: the weight must be finite");
  }
  asked.weights[1] = asked.weights[2] = 1e308;
  check_refusal(&asked, REDBLUE_TOO_LARGE, "scale them down");
  memset(asked.weights, 0, 4 * sizeof *asked.weights);
  check_refusal(&asked, REDBLUE_INVALID, "every weight is 0");
  asked.weights[0] = 1;
  asked.leave_out = 1;
  check_refusal(&asked, REDBLUE_INVALID, "leave_out must be a share");
  asked.leave_out = 0;
  asked.arcs[1].cost = -1;
  check_refusal(&asked, REDBLUE_INVALID, "arc 2 has a cost");
  asked.arcs[1] = (redblue_arc){0, 4, 1};
  check_refusal(&asked, REDBLUE_INVALID, "arc 2 has a node");
  asked.nodes[5] = 4;
  check_refusal(&asked, REDBLUE_INVALID, "sites row 2 has no node");
  asked.is_anywhere = true;
  check_refusal(&asked, REDBLUE_INVALID, "needs sites");
  asked.function = COVER;
  asked.max_reach = NAN;
  check_refusal(&asked, REDBLUE_INVALID, "max_reach");
  question_free(&asked);
}

TEST(a_struct_from_an_older_header_is_read_as_far_as_it_goes) {
  sample points = sample_new(3, 1, (double[]){0, 1, 9});
  redblue_problem problem = {points.points, 1, 0, 0, REDBLUE_FAST};
  redblue_extras extras;
  memset(&extras, 0xff, sizeof extras);
  extras.size = offsetof(redblue_extras, network) + sizeof(void *);
  extras.weights = NULL;
  extras.leave_out = 0.4;
  extras.network = NULL;
  redblue_context context = {0};
  redblue_plan plan;
  CHECK(redblue_approx_with(&context, &problem, NULL, &extras, &plan, NULL) == REDBLUE_OK);
  CHECK(plan.radius == 0.5);
  redblue_plan_free(&context, &plan);
  const size_t unknown_sizes[] = {0, sizeof(size_t), sizeof extras + 8};
  for (size_t i = 0; i < 3; i++) {
    extras.size = unknown_sizes[i];
    CHECK(redblue_approx_with(&context, &problem, NULL, &extras, &plan, NULL) == REDBLUE_INVALID);
  }
  sample_free(&points);
}
