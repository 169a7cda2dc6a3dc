#include "median/scoring.h"

#include "engines/assignment/knapsack.h"

#include <float.h>

/* A site vouches for none farther than this share of the mean multiplier. More makes every search
 * longer. With fewer sites to a center than this, hardly any is that near. */
#define VOUCHING_RANGE 0.15
enum { FEWEST_SITES_EACH_TO_VOUCH = 100 };

/* A neighbor counts as farther by this share of that range, for rounding. */
#define VOUCHING_ROUNDING 1e-8

/* Each time that the work is used up again, the scores that are vouched for may be higher by this
 * share of the cutoff. */
#define LENIENCE_PER_OVERRUN 0.01

typedef struct site_scorer {
  const rb_problem *problem;
  rb_origins origins;
  const double *weights;
  double *multipliers;
  double *raised; /* each point's multiplier and the range, which is its ceiling */
  double range;
  rb_ceilings ceilings;
  rb_knapsack knapsack;
  rb_all_scores scores;
} site_scorer;

static double load_of_origin(const rb_problem *problem, size_t origin) {
  size_t sites = rb_sites_in(problem);
  if (!problem->loads) {
    return INFINITY;
  }
  return origin < sites ? rb_load_of_site(problem->loads, origin)
                        : problem->loads->of_fixed[origin - sites];
}

/* A table of costs keeps no triangle inequality, and a neighbor may have other points in reach. */
static double vouching_range(const rb_problem *problem, const double *multipliers) {
  const rb_roads *roads = problem->travel.roads;
  double fewest_sites = rb_large_above(FEWEST_SITES_EACH_TO_VOUCH) * (double)problem->limits.most;
  if ((roads && !roads->has_paths) || problem->reach < DBL_MAX ||
      (double)rb_sites_in(problem) < fewest_sites) {
    return 0;
  }
  double mean = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 2); point++) {
    mean += multipliers[point] * (rb_weight_of(problem, point) / problem->total);
  }
  return VOUCHING_RANGE * mean;
}

static bool begin_scorer(const rb_problem *problem, double *multipliers, site_scorer *scorer) {
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  *scorer = (site_scorer){.problem = problem, .origins = rb_origins_of_all_sites(problem)};
  scorer->multipliers = multipliers;
  scorer->weights = rb_weights_of(problem);
  scorer->range = vouching_range(problem, multipliers);
  scorer->raised = rb_alloc(job, count, sizeof *scorer->raised);
  scorer->scores.found = rb_alloc_zeros(job, scorer->origins.count, sizeof(double));
  scorer->scores.most = rb_alloc(job, scorer->origins.count, sizeof(double));
  for (size_t point = 0; point < count && rb_spend(job, 1); point++) {
    scorer->raised[point] = multipliers[point] + scorer->range;
  }
  for (size_t origin = 0; origin < scorer->origins.count && rb_spend(job, 1); origin++) {
    scorer->scores.most[origin] = INFINITY;
  }
  rb_knapsack_begin(job, count, &scorer->knapsack);
  rb_ceilings_begin(&problem->travel, problem->reach, &scorer->ceilings);
  rb_set_ceilings(&scorer->ceilings, scorer->raised);
  return rb_ok(job);
}

/* Scores an origin, and lowers the multipliers if that is above the cutoff. Returns the most that a
 * site at the end of the range could score. */
static double score_origin(const site_scorer *scorer, size_t origin, double cutoff) {
  rb_job *job = scorer->problem->job;
  rb_distance_list points =
      rb_points_below_ceilings(&scorer->ceilings, &scorer->origins, origin, 0);
  double load = load_of_origin(scorer->problem, origin);
  rb_site_score site =
      rb_score_site(&scorer->knapsack, points, scorer->weights, scorer->multipliers, load);
  scorer->scores.found[origin] = site.score;
  if (site.score > cutoff) {
    rb_lower_multipliers(job, points, site, load, cutoff, scorer->multipliers);
    for (size_t i = 0; i < points.count && rb_spend(job, 1); i++) {
      scorer->raised[points.items[i]] = scorer->multipliers[points.items[i]] + scorer->range;
    }
    site = rb_score_site(&scorer->knapsack, points, scorer->weights, scorer->multipliers, load);
  }
  scorer->scores.most[origin] = site.score;
  if (scorer->range == 0) {
    return site.score;
  }
  return rb_score_site(&scorer->knapsack, points, scorer->weights, scorer->raised, load).score;
}

/* The most that a neighbor can score is convex in its distance. So it is below the line from the
 * site's own score to that at the end of the range. */
static void vouch_for_neighbors(const site_scorer *scorer, uint32_t site, double at_range,
                                double highest) {
  const rb_problem *problem = scorer->problem;
  const rb_travel *travel = &problem->travel;
  double own = scorer->scores.most[site];
  if (!(at_range > own && highest > own)) {
    return;
  }
  double within = scorer->range * rb_min((highest - own) / (at_range - own), 1 - VOUCHING_ROUNDING);
  size_t count = rb_near(travel, RB_SITES, site, RB_SITES, rb_cost_of_distance(travel, within));
  rb_to_distances(travel, travel->costs, count);
  for (size_t i = 0; i < count && rb_spend(problem->job, 4); i++) {
    double *most = &scorer->scores.most[travel->found[i]];
    double share = travel->costs[i] / scorer->range + VOUCHING_ROUNDING;
    if (load_of_origin(problem, travel->found[i]) <= load_of_origin(problem, site)) {
      *most = rb_min(*most, own + share * (at_range - own));
    }
  }
}

rb_all_scores rb_score_all_sites(const rb_problem *problem, double cutoff, uint64_t work,
                                 double *multipliers) {
  rb_job *job = problem->job;
  size_t site_count = rb_sites_in(problem);
  const uint32_t *order = rb_random_order(job, site_count);
  uint64_t start = rb_work_done(job);
  site_scorer scorer;
  begin_scorer(problem, multipliers, &scorer);
  for (size_t done = 0; done < site_count && rb_ok(job); done++) {
    double overruns = (double)(rb_work_done(job) - start) / (double)(work + 1);
    if (isinf(scorer.scores.most[order[done]])) {
      double at_range = score_origin(&scorer, order[done], cutoff);
      vouch_for_neighbors(&scorer, order[done], at_range,
                          cutoff * (1 + LENIENCE_PER_OVERRUN * floor(overruns)));
    }
  }
  for (size_t origin = site_count; origin < scorer.origins.count && rb_ok(job); origin++) {
    score_origin(&scorer, origin, INFINITY);
  }
  return scorer.scores;
}
