#include "answer.h"

#include "base/assert.h"
#include "test.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

/* ---- Where the centers stand ---------------------------------------------------------------- */

static void check_stand(const question *asked, const redblue_plan *plan,
                        const redblue_center *center) {
  if (asked->function == LINE) {
    for (int a = 1; a < plan->dims; a++) {
      CHECK(center->coords[a] == 0);
    }
  } else if (center->fixed || !asked->is_anywhere) {
    const sample *set = center->fixed ? &asked->fixed : &asked->sites;
    REQUIRE(center->site < (center->fixed ? set->points.count : question_offered_sites(asked)));
    for (int a = 0; a < plan->dims; a++) {
      CHECK(center->coords[a] == set->axes[a][center->site]);
    }
  }
}

static void check_neighbors(const question *asked, const redblue_plan *plan,
                            const redblue_center *center) {
  bool needs_own_site = asked->has_loads && !asked->is_anywhere;
  for (const redblue_center *other = center + 1; other < plan->centers + plan->count; other++) {
    CHECK(other->color == center->color ||
          sample_distance(&asked->points.points, center->coords, other->coords) >=
              asked->alpha * (1 - 1e-12) - 4e-15 * asked->points.points.globe_radius);
    CHECK(!needs_own_site || other->fixed || other->site != center->site);
  }
}

/* Returns the count of new centers. */
static size_t check_centers_are_legal(const question *asked, const redblue_plan *plan) {
  size_t placed[2] = {0, 0};
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *center = &plan->centers[c];
    CHECK(center->fixed == (c + asked->fixed.points.count >= plan->count));
    check_stand(asked, plan, center);
    if (!center->fixed) {
      CHECK(center->color == REDBLUE_BLUE || placed[REDBLUE_BLUE] == 0);
      placed[center->color]++;
      check_neighbors(asked, plan, center);
    }
  }
  CHECK(placed[REDBLUE_RED] <= (size_t)asked->p && placed[REDBLUE_BLUE] <= (size_t)asked->q);
  CHECK(asked->function == COVER || placed[0] + placed[1] == (size_t)asked->p + (size_t)asked->q);
  return placed[0] + placed[1];
}

/* ---- Whom they serve ------------------------------------------------------------------------ */

/* How some centers of a plan serve each point. */
typedef struct service {
  double *nearest, *second; /* the two least costs */
  size_t *owners;           /* the center of the first */
  double *given;            /* the cost from the center that a median says serves it */
} service;

enum { RED_ONLY = 1, BLUE_ONLY = 2, ALL_COLORS = 3 };

static service service_of(const question *asked, const reply *got, unsigned colors) {
  size_t count = asked->points.points.count;
  service found = {.nearest = cleared(count, sizeof(double)),
                   .second = cleared(count, sizeof(double)),
                   .owners = cleared(count, sizeof(size_t)),
                   .given = cleared(count, sizeof(double))};
  double *costs = cleared(count, sizeof *costs);
  for (size_t i = 0; i < count; i++) {
    found.nearest[i] = found.second[i] = found.given[i] = INFINITY;
  }
  for (size_t c = 0; c < got->plan.count; c++) {
    if (!(colors >> got->plan.centers[c].color & 1)) {
      continue;
    }
    question_costs_from(asked, &got->plan.centers[c], costs);
    for (size_t i = 0; i < count; i++) {
      found.second[i] = fmin(found.second[i], fmax(found.nearest[i], costs[i]));
      found.owners[i] = costs[i] < found.nearest[i] ? c : found.owners[i];
      found.nearest[i] = fmin(found.nearest[i], costs[i]);
      if (got->trips.served_by && got->trips.served_by[i] == c) {
        found.given[i] = costs[i];
      }
    }
  }
  free(costs);
  return found;
}

static void service_free(service found) {
  free(found.nearest);
  free(found.second);
  free(found.owners);
  free(found.given);
}

/* How far two right computations of a cost may differ. On the globe, even the shortest distance has
 * the rounding of its ends. */
static double rounding_of(const question *asked, double cost) {
  return asked->node_count > 0 ? 0 : 1e-11 * cost + 4e-15 * asked->points.points.globe_radius;
}

/* Whether rounding cannot have decided which center is a point's nearest. */
static bool has_plain_owners(const question *asked, const service *found) {
  bool has = true;
  for (size_t i = 0; asked->node_count == 0 && i < asked->points.points.count; i++) {
    has &= found->second[i] > found->nearest[i] + rounding_of(asked, found->nearest[i]) ||
           (found->second[i] == found->nearest[i] && !asked->is_anywhere &&
            asked->points.points.globe_radius == 0 && asked->points.points.dims <= 2);
  }
  return has;
}

/* What one center serves. */
typedef struct tally {
  size_t served;
  double weight, reach;
  double loss; /* the weight that has no other center within the question's reach */
} tally;

/* For the caller to free. Each point is at one of the `costs` from its owner. */
static tally *tally_centers(const question *asked, size_t centers, const double *costs,
                            const service *found, double limit) {
  tally *tallies = cleared(centers, sizeof *tallies);
  double reach = question_reach(asked) - rounding_of(asked, question_reach(asked));
  for (size_t i = 0; i < asked->points.points.count; i++) {
    if (costs[i] <= limit && costs[i] < INFINITY) {
      tally *own = &tallies[found->owners[i]];
      own->served++;
      own->weight += question_weight(asked, i);
      own->reach = fmax(own->reach, costs[i]);
      own->loss += found->second[i] <= reach ? 0 : question_weight(asked, i);
    }
  }
  return tallies;
}

static void check_tally(const question *asked, const reply *got, size_t c, tally own) {
  const redblue_center *center = &got->plan.centers[c];
  CHECK(center->served == own.served);
  CHECK(asked->function == LINE || got->coverage.served_weight[c] == own.weight);
  CHECK(fabs(center->reach - own.reach) <= rounding_of(asked, own.reach));
}

/* Where each point goes to its nearest center of some colors, if that is within a limit. Returns
 * the most weight that a limit just below can leave out. */
static double check_nearest_service(const question *asked, const reply *got, unsigned colors,
                                    double limit) {
  const redblue_plan *plan = &got->plan;
  service found = service_of(asked, got, colors);
  double rounding = rounding_of(asked, limit);
  double missed = question_missed(asked, found.nearest, limit + rounding);
  tally *tallies = tally_centers(asked, plan->count, found.nearest, &found, limit + rounding);
  size_t claimed = 0;
  size_t in_reach = 0;
  for (size_t c = 0; c < plan->count; c++) {
    claimed += colors >> plan->centers[c].color & 1 ? plan->centers[c].served : 0;
    in_reach += tallies[c].served;
    CHECK(asked->function != COVER || plan->centers[c].fixed ||
          (tallies[c].loss > 0 && !question_allows(asked, missed + tallies[c].loss)) ||
          got->coverage.uncovered > missed);
  }
  /* Rounding may put a point at the very limit on either side. */
  CHECK(claimed == in_reach || (claimed < in_reach && rounding > 0));
  bool is_plain = claimed == in_reach && has_plain_owners(asked, &found);
  for (size_t c = 0; is_plain && c < plan->count; c++) {
    if (colors >> plan->centers[c].color & 1) {
      check_tally(asked, got, c, tallies[c]);
    }
  }
  CHECK(got->coverage.uncovered >= missed);
  CHECK(got->coverage.uncovered <= question_missed(asked, found.nearest, limit - rounding));
  double missed_below = question_missed(asked, found.nearest, nextafter(limit - rounding, -1));
  free(tallies);
  service_free(found);
  return missed_below;
}

static void check_radius(const question *asked, const reply *got) {
  const redblue_plan *plan = &got->plan;
  double missed_below = 0;
  if (asked->both_colors) {
    missed_below += check_nearest_service(asked, got, RED_ONLY, plan->radius);
    missed_below += check_nearest_service(asked, got, BLUE_ONLY, plan->radius);
  } else {
    missed_below = check_nearest_service(asked, got, ALL_COLORS, plan->radius);
  }
  CHECK(question_allows(asked, got->coverage.uncovered) && !question_allows(asked, missed_below));
  CHECK(plan->lower_bound <= plan->radius);
}

static void check_cover(const question *asked, const reply *got) {
  const redblue_coverage *coverage = &got->coverage;
  check_nearest_service(asked, got, ALL_COLORS, asked->max_reach);
  CHECK(coverage->covered_bound >= coverage->covered);
  CHECK((coverage->centers_bound != REDBLUE_NO_BOUND) ==
        question_allows(asked, coverage->uncovered));
}

/* Without loads, a point goes to its nearest center, or to none if that is out of reach. Makes the
 * centers that the reply names the owners, and returns the sum of the weighted costs. */
static double check_trips(const question *asked, const reply *got, const service *found) {
  double reach = question_reach(asked);
  double sum = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    double nearest = found->nearest[i];
    bool may_differ = asked->has_loads && question_weight(asked, i) > 0;
    if (got->trips.served_by[i] == REDBLUE_UNREACHED) {
      CHECK(may_differ || isinf(nearest) || nearest + rounding_of(asked, nearest) > reach);
    } else {
      CHECK(found->given[i] - rounding_of(asked, found->given[i]) <= reach);
      CHECK(may_differ || found->given[i] <= nearest + rounding_of(asked, nearest));
      found->owners[i] = got->trips.served_by[i];
      sum += question_weight(asked, i) * found->given[i];
    }
  }
  return sum;
}

static void check_median(const question *asked, const reply *got) {
  const redblue_plan *plan = &got->plan;
  const redblue_trips *trips = &got->trips;
  service found = service_of(asked, got, ALL_COLORS);
  double sum = check_trips(asked, got, &found);
  tally *tallies = tally_centers(asked, plan->count, found.given, &found, INFINITY);
  double covered = 0;
  for (size_t c = 0; c < plan->count; c++) {
    check_tally(asked, got, c, tallies[c]);
    CHECK(tallies[c].weight <= question_load(asked, question_origin_of(asked, &plan->centers[c])));
    covered += tallies[c].weight;
  }
  CHECK(got->coverage.covered == covered);
  double mean = sum / covered;
  CHECK(covered > 0 ? fabs(trips->mean_distance - mean) <= 1e-11 * mean + rounding_of(asked, mean)
                    : isnan(trips->mean_distance));
  CHECK(got->coverage.uncovered > 0 || (asked->is_anywhere && asked->p + asked->q > 0)
            ? isnan(trips->mean_bound)
            : trips->mean_bound <= trips->mean_distance);
  free(tallies);
  service_free(found);
}

static void check_figures(const question *asked, const reply *got) {
  double total = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    total += question_weight(asked, i);
  }
  CHECK(asked->function == LINE || got->coverage.covered + got->coverage.uncovered == total);
  if (asked->function == COVER) {
    check_cover(asked, got);
  } else if (asked->function == MEDIAN) {
    check_median(asked, got);
  } else {
    check_radius(asked, got);
  }
}

/* ---- The call ------------------------------------------------------------------------------- */

static uint64_t work_of_last_call;

static void note_work(uint64_t work) {
  work_of_last_call = work;
}

static bool has_no_polls_left(void *polls) {
  return (*(double *)polls)-- <= 0;
}

answer question_answer_within(const question *asked, double work) {
  double polls = work / 1e4; /* they come about a tenth as often */
  redblue_context context = {.cancelled = has_no_polls_left, .user = &polls};
  reply got;
  if (rb_dev) {
    rb_dev->job_ended = note_work;
  }
  clock_t start = clock();
  answer found = {.status = question_call(asked, &context, &got)};
  found.seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  found.work = (double)work_of_last_call;
  if (rb_dev) {
    rb_dev->job_ended = NULL;
  }
  if (found.status == REDBLUE_OK) {
    found.placed = check_centers_are_legal(asked, &got.plan);
    check_figures(asked, &got);
    found.radius = got.plan.radius;
    found.lower_bound = got.plan.lower_bound;
  } else {
    CHECK(got.plan.count == 0 && context.message[0] != '\0');
  }
  found.coverage = got.coverage;
  found.coverage.served_weight = NULL;
  found.mean_distance = got.trips.mean_distance;
  found.mean_bound = got.trips.mean_bound;
  reply_free(&context, &got);
  return found;
}

answer question_answer(const question *asked) {
  return question_answer_within(asked, INFINITY);
}
