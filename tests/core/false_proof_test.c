/* The steps that make a bound valid. A search that finds the optimum hides a bound that is a little
 * too strong, so each case here is built to leave it room. */
#include "base/assert.h"
#include "draw.h"
#include "median/scoring.h"
#include "radius/chains.h"
#include "radius/tighten.h"
#include "scenes.h"
#include "test.h"

static answer answer_as_if_large(const question *asked) {
  rb_dev->all_large = true;
  answer found = question_answer(asked);
  rb_dev->all_large = false;
  return found;
}

/* As if it were large, a median chooses among a few of its sites, and so misses the best. */
TEST(what_a_shortlist_proves_is_not_taken_for_all_the_sites) {
  if (!rb_dev) {
    test_skip("no way to lower the thresholds in this build");
    return;
  }
  for (uint64_t round = 0; round < 24; round++) {
    test_note("seed %llu", (unsigned long long)round);
    uint64_t seed = round;
    question asked = {.function = MEDIAN, .p = 2 + (int)round % 2, .has_loads = round >= 12};
    asked.points = sample_uniform(&seed, 12, 2);
    asked.sites = sample_uniform(&seed, 150, 2);
    asked.max_load = 12.0 / asked.p;
    asked.effort = asked.has_loads;
    answer on_shortlist = answer_as_if_large(&asked);
    asked.effort = 1;
    CHECK(on_shortlist.mean_bound <= question_answer(&asked).mean_distance * (1 + 1e-9));
    question_free(&asked);
  }
}

/* The first site stands for the second in the proof, but only the second reaches the heavy point.
 */
TEST(a_bound_on_a_net_of_sites_allows_for_its_spread) {
  if (!rb_dev) {
    test_skip("no way to lower the thresholds in this build");
    return;
  }
  enum { FIRST, SECOND, HEAVY, LIGHT, NODES };
  uint64_t seed = 0;
  question asked = {.function = COVER, .p = 1, .max_reach = 100};
  asked.points = sample_new(2, 1, NULL);
  asked.sites = sample_new(3, 1, NULL);
  question_add_weights(&asked, &seed, 1);
  asked.weights[0] = 5;
  asked.weights[1] = 1;
  question_add_network(&asked, NODES, 3);
  memcpy(asked.nodes, (uint32_t[]){HEAVY, LIGHT, FIRST, SECOND, LIGHT}, 5 * sizeof *asked.nodes);
  question_add_arc(&asked, FIRST, SECOND, 1);
  question_add_arc(&asked, SECOND, FIRST, 1);
  question_add_arc(&asked, SECOND, HEAVY, 100);
  CHECK(answer_as_if_large(&asked).coverage.covered_bound >= 5);
  question_free(&asked);
}

/* Points 1 apart on a line are their own sites. With alpha 201 the least radius is 100, and the
 * proof starts from a plan of 120. */
TEST(a_chain_proves_the_least_radius_and_no_more) {
  sample line = sample_new(400, 1, NULL);
  for (size_t i = 0; i < 400; i++) {
    line.axes[0][i] = (double)i;
  }
  redblue_context context = {0};
  rb_job job = rb_job_begin(&context);
  redblue_problem given = {.points = line.points, .p = 150, .q = 150, .alpha = 201};
  rb_request request;
  rb_request_begin(&job, RB_LEAST_RADIUS, &given, &(redblue_options){.sites = &line.points}, NULL,
                   &request);
  const rb_problem *problem = rb_problem_of(&request);
  rb_incumbent incumbent;
  REQUIRE(problem && rb_incumbent_begin(problem, &incumbent));
  rb_pick pair[2] = {{.color = REDBLUE_RED}, {.color = REDBLUE_BLUE}};
  for (uint32_t site = 0; site < 400; site++) {
    uint32_t row = problem->travel.ends[RB_SITES].ids[site];
    pair[0].site = row == 79 ? site : pair[0].site;
    pair[1].site = row == 319 ? site : pair[1].site;
  }
  rb_offer_picks(&incumbent, problem, &(rb_picks){.count = 2, .items = pair}, NULL);
  rb_search search;
  REQUIRE(rb_search_begin(&incumbent, problem, &search) && rb_list_no_rows(&search));
  rb_seed_rows(&search, incumbent.reached.cost);
  rb_prove_by_chains(&search, RB_NO_DEADLINE / 4);
  double bound = rb_distance_of_cost(&problem->travel, incumbent.bound.cost);
  CHECK(bound > 99 && bound <= 100);
  CHECK(rb_job_end(&job) == REDBLUE_OK);
  sample_free(&line);
}

/* What a site would save the points at their multipliers, which are in the problem's order. */
static double true_score(const question *asked, const rb_problem *problem, uint32_t site,
                         const double *multipliers) {
  const rb_locations *ends = problem->travel.ends;
  size_t row = ends[RB_SITES].ids[site];
  const double at[] = {asked->sites.axes[0][row], asked->sites.axes[1][row]};
  double score = 0;
  for (size_t point = 0; point < ends[RB_POINTS].count; point++) {
    double trip = sample_distance_to(&asked->points.points, ends[RB_POINTS].ids[point], at);
    score += fmax(multipliers[point] - trip, 0);
  }
  return score;
}

TEST(no_site_scores_more_than_its_neighbor_vouched_for) {
  enum { POINTS = 300, SITES = 3000 };
  uint64_t seed = 1;
  question asked = {.points = sample_uniform(&seed, POINTS, 2)};
  asked.sites = sample_uniform(&seed, SITES, 2);
  redblue_context context = {0};
  rb_job job = rb_job_begin(&context);
  redblue_problem given = {.points = asked.points.points, .p = 3};
  rb_request request;
  rb_request_begin(&job, RB_MEDIAN, &given, &(redblue_options){.sites = &asked.sites.points}, NULL,
                   &request);
  const rb_problem *problem = rb_problem_of(&request);
  REQUIRE(problem);
  double multipliers[POINTS];
  for (size_t point = 0; point < POINTS; point++) {
    multipliers[point] = 0.2 + 0.2 * test_uniform(&seed);
  }
  rb_all_scores scores = rb_score_all_sites(problem, 9, RB_NO_DEADLINE / 4, multipliers);
  size_t vouched_for = 0;
  for (uint32_t site = 0; site < SITES; site++) {
    vouched_for += scores.found[site] == 0;
    CHECK(true_score(&asked, problem, site, multipliers) <= scores.most[site] * (1 + 1e-9));
  }
  CHECK(vouched_for > SITES / 4);
  CHECK(rb_job_end(&job) == REDBLUE_OK);
  question_free(&asked);
}
