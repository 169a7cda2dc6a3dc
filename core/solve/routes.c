#include "solve/routes.h"

#include "coarsen/model.h"
#include "coarsen/net.h"
#include "improve/by_models.h"
#include "improve/descent.h"
#include "improve/episodes.h"
#include "improve/partial.h"
#include "improve/prune.h"
#include "improve/traversal.h"
#include "improve/unsited.h"
#include "problem/off_sites.h"
#include "prove/exact.h"
#include "prove/priced.h"

/* ---- The table ------------------------------------------------------------------------------ */

static bool may_miss_points(const rb_incumbent *incumbent) {
  return incumbent->problem->slack > 0 || rb_objective_of(incumbent) == RB_MISSED;
}

static bool is_partial_and_small(const rb_incumbent *incumbent) {
  return may_miss_points(incumbent) && rb_fits_whole(incumbent->problem, incumbent->reached.cost);
}

static bool is_radius_anywhere(const rb_incumbent *incumbent) {
  return incumbent->problem->is_anywhere && rb_objective_of(incumbent) == RB_RADIUS;
}

static bool is_anywhere(const rb_incumbent *incumbent) {
  return incumbent->problem->is_anywhere;
}

static bool list_seed_rows(rb_search *search) {
  if (rb_list_no_rows(search)) {
    rb_seed_rows(search, search->incumbent->reached.cost);
  }
  return rb_ok(search->problem->job);
}

/* With fewer rows than this to a center, a proof on sites gives less than the one off them has. */
static void prove_among_dense_sites(rb_search *search, rb_round round) {
  enum { FEWEST_ROWS_EACH = 16 };
  const rb_problem *problem = search->problem;
  uint64_t least_work = (uint64_t)RB_PROOF_WORK_PER_ENTRY * FEWEST_ROWS_EACH * rb_sites_in(problem);
  if (rb_is_cover(problem) && search->incumbent->reached.count > RB_FEW_CENTERS_TO_PROVE) {
    rb_prove_by_prices(search, round);
    return;
  }
  if (search->rows.sites.count == 0) {
    rb_seed_rows(search, search->incumbent->reached.cost);
  }
  if (!rb_starts_off_sites(problem) || rb_work_left(problem->job, round.deadline) > least_work ||
      problem->limits.conflicts) {
    rb_prove_on_some_rows(search, round);
  }
}

const rb_route *rb_route_for(const rb_incumbent *incumbent) {
  static const rb_route routes[] = {
      /* Some weight may go unserved, so no few points stand for all. */
      {"whole", is_partial_and_small, rb_list_all_rows, rb_anneal_down, rb_prove_on_rows},
      {"models", may_miss_points, NULL, rb_improve_by_models, rb_prove_by_prices},
      /* Every point must be served. */
      {"anywhere", is_radius_anywhere, NULL, rb_shrink_off_sites, NULL},
      {"candidates", is_anywhere, NULL, rb_thin_off_sites, rb_prove_by_prices},
      {"episodes", rb_has_dense_sites, NULL, rb_descend_in_episodes, prove_among_dense_sites},
      {"rows", NULL, list_seed_rows, rb_descend, rb_prove_on_rows}};
  const rb_route *route = routes;
  while (route->applies && !route->applies(incumbent)) {
    route++;
  }
  return route;
}

/* ---- The work ------------------------------------------------------------------------------- */

/* Under a second's work. Where points may be missed, it takes more. */
#define WORK_TO_SERVE_ALL 6e8
#define WORK_TO_SERVE_MOST 1.2e9

/* Many centers need more. Annealing starts from a greedy solution, which is nearer its end. */
#define WORK_BEFORE_MANY 2e8
#define TABU_WORK_PER_CENTER 6.5e5
#define ANNEALING_WORK_PER_CENTER 4e5

/* A network adds a few hundred searches of the whole of it, up to about half a minute. */
#define WORK_PER_NODE 3e4
#define MOST_WORK_FOR_NODES 3e10

/* A small problem has only so many solutions to try. On sites, a proof ends the search instead. */
#define LEAST_WORK_ANYWHERE 2e6
#define WORK_PER_PAIR_ANYWHERE 3e4

uint64_t rb_base_work(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  const rb_roads *roads = problem->travel.roads;
  double centers = rb_objective_of(incumbent) == RB_CENTERS ? rb_value_of(incumbent)
                                                            : (double)problem->limits.most;
  double points = (double)rb_points_in(problem);
  bool anneals = may_miss_points(incumbent) || rb_is_cover(problem);
  double each = anneals ? ANNEALING_WORK_PER_CENTER : TABU_WORK_PER_CENTER;
  double work =
      rb_max(anneals ? WORK_TO_SERVE_MOST : WORK_TO_SERVE_ALL, WORK_BEFORE_MANY + each * centers);
  /* A count is lowered one center at a time, and each is a search of its own. */
  work += rb_objective_of(incumbent) == RB_CENTERS && centers > RB_FEW_CENTERS_TO_PROVE * 4
              ? WORK_TO_SERVE_MOST
              : 0;
  if (problem->is_anywhere) {
    double for_pairs = WORK_PER_PAIR_ANYWHERE * points * rb_min(points, centers * centers);
    work = rb_min(work, LEAST_WORK_ANYWHERE + for_pairs * rb_max(1, centers / 4));
  }
  double for_nodes = roads && roads->chains ? WORK_PER_NODE * (double)roads->node_count : 0;
  return (uint64_t)work + (uint64_t)rb_min(for_nodes, MOST_WORK_FOR_NODES);
}

/* ---- The first solution --------------------------------------------------------------------- */

/* Offers the traversal of some of the incumbent's points, and returns its bound on their radius. */
static double start_on_sites(rb_incumbent *incumbent, const rb_problem *problem) {
  rb_picks picks = rb_new_picks(problem);
  double bound = rb_add_farthest_first(problem, &picks);
  /* Greed may have left no room for one color. Then that is reserved first. */
  if (!rb_offer_picks(incumbent, problem, &picks, NULL).taken && rb_ok(problem->job) &&
      rb_seat_first_picks(problem, &picks)) {
    bound = rb_max(bound, rb_add_farthest_first(problem, &picks));
    rb_offer_picks(incumbent, problem, &picks, NULL);
  }
  return bound;
}

/* Serves an even sample of the weight, one point for each center. Unlike the farthest points, those
 * are seldom outliers. */
static void start_from_sample(rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  rb_net sample;
  if (rb_colors_wanted(problem) == 0) {
    rb_offer(incumbent, &incumbent->best, NULL);
    return;
  }
  if (!rb_sample_evenly(problem, RB_POINTS, problem->limits.most, &sample)) {
    return;
  }
  if (problem->is_anywhere) {
    rb_off_sites found =
        rb_plan_off_sites(problem, sample.members, sample.count, problem->limits.most, 0);
    rb_offer(incumbent, &found.solution, NULL);
  } else if (rb_ok(problem->job)) {
    const rb_problem *few = rb_among_points(problem, sample.members, sample.count, NULL);
    if (few) {
      start_on_sites(incumbent, few);
    }
  }
}

bool rb_start(rb_incumbent *incumbent) {
  enum { START_PART = 16 }; /* of the base work, for each model */
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t work = rb_base_work(incumbent) / START_PART;
  if (rb_is_cover(problem)) {
    rb_top_up(incumbent, work);
    rb_drop_needless_centers(incumbent);
  } else if (problem->request->question == RB_MEDIAN) {
    start_from_sample(incumbent);
  } else if (problem->slack > 0) {
    start_from_sample(incumbent);
    if (incumbent->best.picks.count > 0) {
      rb_shrink_by_models(incumbent, work);
    }
  } else if (problem->is_anywhere) {
    rb_offer_plan_off_sites(incumbent, 0);
  } else {
    rb_prove_at_least(incumbent, start_on_sites(incumbent, problem));
    /* In straight lines, the farthest points prove about half the radius. */
    if (rb_is_in_plain_space(problem) && rb_ok(job) &&
        incumbent->bound.cost < incumbent->reached.cost / 4) {
      rb_prove_at_least(
          incumbent,
          rb_plan_off_sites(problem, NULL, rb_points_in(problem), problem->limits.most, 0).bound);
    }
  }
  rb_free_since(job, mark);
  return rb_is_cover(problem) || incumbent->best.picks.count > 0 || rb_colors_wanted(problem) == 0
             ? rb_ok(job)
             : rb_fail(job, REDBLUE_NOT_FOUND, "no plan was found: alpha is too large to keep");
}
