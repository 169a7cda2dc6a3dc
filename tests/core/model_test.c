/* What the bounds on large inputs rest on: that a model allows for how far it has moved the points
 * and the sites, and that it fits in memory. The drivers take these routes only for large inputs,
 * so the tests call them directly. */
#include "discrete/cover_all.h"
#include "discrete/model.h"
#include "discrete/net.h"
#include "question.h"
#include "test.h"

#include <float.h>
#include <math.h>

/* A question as the drivers see it, with an empty draft. It must not be moved. */
typedef struct indexed {
  redblue_context context;
  rb_job job;
  redblue_problem problem;
  redblue_centers fixed;
  redblue_options options;
  redblue_network network;
  rb_request request;
  rb_draft draft;
} indexed;

/* The draft is for a radius, or a reach, of the question's max_reach. */
static bool index_question(const question *asked, indexed *made) {
  *made = (indexed){
      .problem = {asked->points.points, asked->p > 0 ? asked->p : 1, 0, asked->alpha, REDBLUE_FAST},
      .fixed = {asked->fixed.points, asked->colors},
      .options = {1, true, asked->is_anywhere ? NULL : &asked->sites.points, NULL},
      .network = question_network(asked)};
  made->options.fixed = made->fixed.places.count > 0 ? &made->fixed : NULL;
  made->job = rb_job_begin(&made->context);
  made->request = (rb_request){&made->job, &made->problem, &made->options, redblue_approx,
                               .is_cover = asked->is_cover};
  redblue_extras extras = REDBLUE_EXTRAS_INIT;
  extras.network = asked->node_count > 0 ? &made->network : NULL;
  return rb_request_begin(&made->request, &extras, NULL) && rb_index_request(&made->request) &&
         rb_draft_begin(&made->request, made->request.whole,
                        rb_cost_of_distance(&made->request.whole->travel, asked->max_reach),
                        &made->draft);
}

/* Checks both ways between a real cost and the least that the model must allow for it. */
static void check_allowance(const rb_model *model, double cost, double needed) {
  CHECK(rb_cost_in_model(model, cost) >= needed);
  CHECK(rb_bound_from_model(model, needed) <= cost);
}

/* A one-way street of so many nodes, numbered against the traffic or with it. */
static question one_way_street(size_t count, bool against) {
  question asked = {.max_reach = (double)count};
  asked.points = sample_new(count, 1, NULL);
  asked.sites = sample_new(count, 1, NULL);
  question_add_network(&asked, count, count);
  for (size_t i = 0; i < count; i++) {
    size_t node = against ? count - 1 - i : i;
    asked.nodes[i] = asked.nodes[count + i] = (uint32_t)node;
    question_add_arc(&asked, node, node + 1 < count ? node + 1 : node, 1);
  }
  return asked;
}

/* The longest way from a node on to the next of some locations, or from the last before it. */
static double longest_move(const rb_locations *kept, bool onward) {
  size_t count = kept->at_node.count;
  double move = INFINITY;
  double longest = 0;
  for (size_t i = 0; i < count; i++) {
    move = rb_list_size(&kept->at_node, onward ? count - 1 - i : i) > 0 ? 0 : move + 1;
    longest = fmax(longest, move);
  }
  return longest;
}

TEST(a_model_of_roads_moves_sites_back_and_points_on_by_no_more_than_its_spread) {
  for (int against = 0; against < 2; against++) {
    question asked = one_way_street(2600, against);
    indexed made;
    rb_model model;
    REQUIRE(index_question(&asked, &made) && rb_model_of(&made.draft, RB_TO_BOUND, 0, &model));
    const rb_locations *ends = model.siting->travel.ends;
    double moved = longest_move(&ends[RB_POINTS], true) + longest_move(&ends[RB_SITES], false);
    CHECK(moved > 0 && model.siting->total == 2600);
    CHECK(model.has_all_sites == (ends[RB_SITES].count == 2600));
    check_allowance(&model, 1000, 1000 + moved);
    rb_job_end(&made.job);
    question_free(&asked);
  }
}

static double gap_between(const rb_locations *set, size_t index, const double *position) {
  double sum = 0;
  for (size_t a = 0; a < set->tree.space.dims; a++) {
    sum += (set->tree.axes[a][index] - position[a]) * (set->tree.axes[a][index] - position[a]);
  }
  return sqrt(sum);
}

enum { MOST_DIMS = 4, MOST_POINTS = 1800 };

static size_t nearest_in(const rb_locations *set, const double *position) {
  size_t nearest = 0;
  double least = INFINITY;
  for (size_t i = 0; i < set->count; i++) {
    double gap = gap_between(set, i, position);
    nearest = gap < least ? i : nearest;
    least = fmin(least, gap);
  }
  return nearest;
}

/* The least gap within which one site of a model serves some of its cells. */
static double gap_to_serve(const rb_model *model, const size_t *cells, size_t count) {
  const rb_locations *ends = model->siting->travel.ends;
  double least = INFINITY;
  for (size_t site = 0; site < ends[RB_SITES].count; site++) {
    double position[MOST_DIMS] = {0};
    rb_tree_position(&ends[RB_SITES].tree, site, position);
    double most = 0;
    for (size_t i = 0; i < count && most < least; i++) {
      most = fmax(most, gap_between(&ends[RB_POINTS], cells[i], position));
    }
    least = fmin(least, most);
  }
  return least;
}

/* Whatever points a center on one of the question's sites serves, a site of the model serves their
 * cells. */
static void check_model_stands_in(const question *asked) {
  indexed made;
  rb_model model;
  REQUIRE(index_question(asked, &made) && rb_model_of(&made.draft, RB_TO_BOUND, 0, &model));
  CHECK(rb_can_bound_cover(&model, made.draft.best.radius));
  const rb_travel *real = &made.request.whole->travel;
  const rb_locations *points = &real->ends[RB_POINTS];
  size_t cell_of[MOST_POINTS];
  double position[MOST_DIMS] = {0};
  for (size_t i = 0; i < points->count; i++) {
    rb_tree_position(&points->tree, i, position);
    cell_of[i] = nearest_in(&model.siting->travel.ends[RB_POINTS], position);
  }
  for (size_t center = 0; center < 40; center++) {
    rb_coords_at(&asked->sites.points, center, position);
    rb_position_of(&real->space, position, position);
    double gap = sqrt(made.draft.best.radius) * (center % 2 ? 1 : (double)center / 40);
    size_t cells[MOST_POINTS];
    size_t count = 0;
    for (size_t i = 0; i < points->count; i++) {
      if (gap_between(points, i, position) <= gap) {
        cells[count++] = cell_of[i];
      }
    }
    double needed = gap_to_serve(&model, cells, count);
    check_allowance(&model, gap * gap, needed * needed);
  }
  rb_job_end(&made.job);
}

TEST(a_model_stands_in_for_centers_anywhere) {
  const struct {
    int dims;
    size_t count;
    double reach;
  } cases[] = {{1, 20, 0.15}, {1, 900, 0.15}, {2, 30, 0.2},
               {2, 700, 0.5}, {3, 12, 0.2},   {4, 60, 0.6}};
  for (size_t kind = 0; kind < 2 * (sizeof cases / sizeof *cases); kind++) {
    test_note("kind %zu", kind);
    uint64_t seed = kind;
    int dims = cases[kind / 2].dims;
    question asked = {
        .is_anywhere = true, .is_cover = kind & 1, .max_reach = cases[kind / 2].reach};
    asked.points = sample_uniform(&seed, cases[kind / 2].count, dims);
    asked.sites = sample_uniform(&seed, 40, dims);
    check_model_stands_in(&asked);
    question_free(&asked);
  }
}

/* Around a pole and across the antimeridian, and with a reach past a quarter turn. */
TEST(a_model_stands_in_for_centers_anywhere_on_the_globe) {
  for (int kind = 0; kind < 4; kind++) {
    test_note("kind %d", kind);
    uint64_t seed = (uint64_t)kind;
    double spread = kind & 2 ? 90 : 10;
    question asked = {
        .is_anywhere = true, .is_cover = kind & 1, .max_reach = kind & 2 ? 11e3 : 400};
    asked.points = sample_globe(&seed, 100, 180, 90 - spread, spread);
    asked.sites = sample_globe(&seed, 40, 180, 90 - spread, spread);
    check_model_stands_in(&asked);
    question_free(&asked);
  }
}

/* The points are all too near the fixed center, and so are the places among them. */
TEST(a_model_stands_in_for_centers_that_keep_alpha_by_standing_aside) {
  uint64_t seed = 1;
  question asked = {.is_anywhere = true, .alpha = 6, .max_reach = 0.5, .colors = {REDBLUE_BLUE}};
  asked.points = sample_uniform(&seed, 20, 1);
  asked.fixed = sample_new(1, 1, (double[]){-5});
  asked.sites = sample_uniform(&seed, 40, 1);
  for (size_t i = 0; i < 40; i++) {
    asked.sites.axes[0][i] = 1 + asked.sites.axes[0][i] / 4;
  }
  check_model_stands_in(&asked);
  question_free(&asked);
}

TEST(a_model_stands_in_for_dense_sites) {
  uint64_t seed = 1;
  question asked = {.max_reach = 0.4};
  asked.points = sample_uniform(&seed, MOST_POINTS, 1);
  asked.sites = sample_uniform(&seed, 4000, 1);
  check_model_stands_in(&asked);
  question_free(&asked);
}

TEST(a_net_that_would_be_too_large_is_a_sample_with_an_endless_spread) {
  question asked = one_way_street(100, false);
  indexed made;
  rb_net net;
  REQUIRE(index_question(&asked, &made));
  CHECK(rb_make_net(made.request.whole, RB_SITES, 9, 10, UINT32_MAX, &net) && net.spread == 9);
  CHECK(rb_make_net(made.request.whole, RB_SITES, 9, 9, UINT32_MAX, &net) && isinf(net.spread));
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
    question asked = {.max_reach = 0.1};
    asked.points = sample_new(COUNT, 1, NULL);
    asked.sites = sample_new(COUNT, 1, NULL);
    for (size_t i = 0; i < COUNT; i++) {
      size_t place = i >= first && i < first + CROWD ? first : i;
      asked.points.axes[0][i] = asked.sites.axes[0][i] = (double)place;
    }
    indexed made;
    CHECK(index_question(&asked, &made) && !rb_is_own_model(&made.draft));
    rb_job_end(&made.job);
    question_free(&asked);
  }
}

TEST(a_model_gives_no_bound_where_twice_the_reach_has_too_many_pairs) {
  uint64_t seed = 1;
  question asked = {.is_anywhere = true, .is_cover = true, .max_reach = 0.4};
  asked.points = sample_uniform(&seed, 5000, 5);
  indexed made;
  rb_model model;
  REQUIRE(index_question(&asked, &made) &&
          rb_model_of(&made.draft, RB_TO_BOUND, 1000000000, &model));
  CHECK(model.doubles && !isinf(model.spread));
  CHECK(!rb_can_bound_cover(&model, made.draft.best.radius));
  rb_job_end(&made.job);
  question_free(&asked);
}

/* Points 1 apart on a line, of which a center serves three. */
TEST(the_count_that_serves_every_point_is_bounded_without_a_model) {
  for (size_t kind = 0; kind < 24; kind++) {
    test_note("kind %zu", kind);
    size_t count = 13 + kind / 2 * 2;
    question asked = {.p = 20, .is_anywhere = kind & 1, .is_cover = true, .max_reach = 1.1};
    asked.points = sample_new(count, 1, NULL);
    asked.sites = sample_new(count, 1, NULL);
    for (size_t i = 0; i < count; i++) {
      asked.points.axes[0][i] = asked.sites.axes[0][i] = (double)i;
    }
    indexed made;
    REQUIRE(index_question(&asked, &made));
    rb_draft *draft = &made.draft;
    size_t fewest = (count + 2) / 3;
    size_t bound = asked.is_anywhere ? rb_cover_all_anywhere(draft, fewest, 1)
                                     : rb_cover_all_on_sites(draft, &draft->picks, 1, 2000000);
    CHECK(rb_serves_enough(draft) && draft->picks.count == fewest);
    CHECK(asked.is_anywhere ? bound > 1 && bound <= fewest : bound == fewest);
    rb_job_end(&made.job);
    question_free(&asked);
  }
}
