/* Travel on its own, against costs that are worked out pair by pair. */
#include "cover/model.h"
#include "draw.h"
#include "exhaustive.h"
#include "problem/net.h"
#include "test.h"

#include <float.h>

/* A question as the solvers see it. It must not be moved. */
typedef struct indexed {
  redblue_context context;
  rb_job job;
  redblue_problem given;
  rb_request request;
  rb_problem *problem;
} indexed;

static bool index_question(const question *asked, indexed *made) {
  *made = (indexed){.given = {asked->points.points, 1, 0, 0, REDBLUE_FAST}};
  made->job = rb_job_begin(&made->context);
  redblue_network network = question_network(asked);
  redblue_extras extras = REDBLUE_EXTRAS_INIT;
  extras.network = asked->node_count > 0 ? &network : NULL;
  redblue_options options = {1, true, &asked->sites.points, NULL};
  if (rb_request_begin(&made->job, RB_LEAST_RADIUS, &made->given, &options, &extras,
                       &made->request)) {
    made->problem = rb_problem_of(&made->request);
  }
  return made->problem;
}

/* The cost at which a search from one location finds another, or INFINITY. */
static double cost_found(const rb_travel *travel, rb_end from, uint32_t index, uint32_t other,
                         double limit) {
  size_t count = rb_near(travel, from, index, !from, rb_cost_of_distance(travel, limit));
  for (size_t i = 0; i < count; i++) {
    if (travel->found[i] == other) {
      return rb_distance_of_cost(travel, travel->costs[i]);
    }
  }
  return INFINITY;
}

static void check_pairs(const question *asked, const rb_travel *travel, double limit) {
  double costs[32];
  for (uint32_t site = 0; site < travel->ends[RB_SITES].count; site++) {
    question_costs(asked, travel->ends[RB_SITES].ids[site], costs);
    for (uint32_t point = 0; point < travel->ends[RB_POINTS].count; point++) {
      double cost = costs[travel->ends[RB_POINTS].ids[point]];
      const double found[] = {cost_found(travel, RB_SITES, site, point, limit),
                              cost_found(travel, RB_POINTS, point, site, limit)};
      for (size_t way = 0; way < 2; way++) {
        CHECK(cost <= limit ? fabs(found[way] - cost) <= 1e-9 * cost : isinf(found[way]));
      }
    }
  }
}

/* Sums of tenths often tie with the limit, and round differently from each end. */
TEST(a_search_from_either_end_finds_just_the_pairs_within_the_limit) {
  for (uint64_t seed = 0; seed < 400; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    question asked = small_question(seed);
    indexed made;
    REQUIRE(index_question(&asked, &made));
    check_pairs(&asked, &made.problem->travel, asked.max_reach);
    rb_job_end(&made.job);
    question_free(&asked);
  }
}

TEST(a_net_that_would_be_too_large_is_a_sample_with_an_endless_spread) {
  question asked = {sample_new(100, 1, NULL), sample_new(100, 1, NULL), .p = 1};
  question_add_network(&asked, 100, 100);
  for (uint32_t i = 0; i < 100; i++) {
    asked.nodes[i] = asked.nodes[100 + i] = i;
    question_add_arc(&asked, i, i < 99 ? i + 1 : i, 1);
  }
  indexed made;
  rb_net net;
  REQUIRE(index_question(&asked, &made));
  CHECK(rb_make_net(made.problem, RB_SITES, 9, 10, UINT32_MAX, &net) && net.spread == 9);
  CHECK(rb_make_net(made.problem, RB_SITES, 9, 9, UINT32_MAX, &net) && isinf(net.spread));
  rb_job_end(&made.job);
  question_free(&asked);
}

/* Or else a sample would pass for a net with a very large spread. */
TEST(no_cost_makes_an_endless_one_finite) {
  rb_roads roads = {0};
  const rb_travel travels[] = {{.roads = NULL}, {.roads = &roads}};
  for (size_t i = 0; i < 2; i++) {
    CHECK(isinf(rb_cost_plus(&travels[i], INFINITY, 1)));
    CHECK(isinf(rb_cost_plus(&travels[i], 1, INFINITY)));
    CHECK(rb_cost_plus(&travels[i], DBL_MAX, DBL_MAX) == DBL_MAX);
  }
}

/* One point in 30 is at the same spot, which makes 9 million pairs. */
TEST(a_small_crowd_with_too_many_pairs_is_not_overlooked) {
  enum { COUNT = 90000, CROWD = 3000 };
  for (size_t first = 2000; first < 4000; first += 1800) {
    question asked = {sample_new(COUNT, 1, NULL), sample_new(COUNT, 1, NULL), .p = 1};
    for (size_t i = 0; i < COUNT; i++) {
      size_t place = i >= first && i < first + CROWD ? first : i;
      asked.points.axes[0][i] = asked.sites.axes[0][i] = (double)place;
    }
    indexed made;
    REQUIRE(index_question(&asked, &made));
    CHECK(!rb_fits_whole(made.problem, rb_cost_of_distance(&made.problem->travel, 0.1)));
    rb_job_end(&made.job);
    question_free(&asked);
  }
}
