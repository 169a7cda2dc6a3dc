#include "median/loads/sharing.h"

#include "problem/net.h"

#include <float.h>

/* The centers that a point lists at first. */
enum { FIRST_LIST_LENGTH = 8 };

/* No list grows once all together have so many entries, or twice their first number. They are made
 * at most so many times. */
#define MOST_SHARING_ENTRIES 8e6
enum { MOST_SHARING_LISTINGS = 40 };

/* Each sample has this part of the points of the one above it, down to a few for each center. */
enum { SAMPLING_PART = 4, FEWEST_SAMPLED_PER_CENTER = 2, FEWEST_SAMPLED_IN_ALL = 100 };

/* A sample is of use only if it has at most this share of the points. */
#define LARGEST_USEFUL_SAMPLE 0.7

/* The lists are good enough once the points could gain no more than this share of the sum by
 * leaving them. Where none is split, only rounding is let pass, since the plan is then optimal. */
#define ENOUGH_FOR_SPLIT_POINTS 1e-4
#define ENOUGH_FOR_WHOLE_POINTS 1e-11

static rb_origins origins_at_points(const rb_problem *problem, rb_list chosen) {
  const rb_locations *points = &problem->travel.ends[RB_POINTS];
  if (problem->travel.roads) {
    rb_origins all = {.count = points->count, .nodes = points->nodes};
    return rb_some_origins(&problem->travel, &all, chosen);
  }
  size_t dims = problem->travel.space.dims;
  double *positions = rb_alloc(problem->job, chosen.count, dims * sizeof *positions);
  for (size_t i = 0; i < chosen.count && rb_spend(problem->job, 2 * dims); i++) {
    rb_tree_position(&points->tree, chosen.items[i], positions + i * dims);
  }
  return (rb_origins){.count = chosen.count, .positions = positions};
}

/* Gives each point's weight to the nearest member, where one reaches it. The sample then has about
 * the right weight in every small area, which a center's load needs. */
static bool weigh_by_nearest(const rb_problem *problem, const rb_net *sample) {
  const rb_travel *travel = &problem->travel;
  rb_origins members =
      origins_at_points(problem, (rb_list){.items = sample->members, .count = sample->count});
  rb_nearest_origins(travel, &members, travel->found, travel->costs);
  for (uint32_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 4); point++) {
    if (travel->found[point] != RB_NONE && sample->owners[point] != point) {
      sample->weights[sample->owners[point]] -= rb_weight_of(problem, point);
      sample->weights[sample->members[travel->found[point]]] += rb_weight_of(problem, point);
    }
  }
  return rb_ok(problem->job);
}

const rb_problem *rb_sample_of(const rb_problem *problem, size_t count) {
  if ((double)count > LARGEST_USEFUL_SAMPLE * (double)rb_points_in(problem)) {
    return problem;
  }
  rb_net sample;
  if (!rb_sample_evenly(problem, RB_POINTS, count, &sample) ||
      !weigh_by_nearest(problem, &sample)) {
    return NULL;
  }
  return rb_as_sibling_of(problem, RB_POINTS,
                          rb_among_points(problem, sample.members, sample.count, sample.weights));
}

/* At the center in some place of the point's list. */
static double paid_at_rank(const rb_sharing *sharing, size_t point, size_t rank) {
  rb_distance_list centers = rb_distances_at(&sharing->instance.sites_of, point);
  return rank < centers.count
             ? centers.distances[rank] + sharing->transport.surcharges[centers.items[rank]]
             : INFINITY;
}

/* ---- One size of problem -------------------------------------------------------------------- */

typedef struct list_growth {
  uint32_t *lengths;
  double *elsewhere;
  double *paid; /* in the last transport */
  double entries, most_entries;
} list_growth;

static void lengthen_list(const rb_sharing *sharing, list_growth *growth, size_t point) {
  uint32_t length = growth->lengths[point];
  if (length < sharing->centers.count && growth->entries < growth->most_entries) {
    growth->lengths[point] = (uint32_t)rb_min_size(2 * (size_t)length, sharing->centers.count);
    growth->entries += growth->lengths[point] - length;
  }
}

/* Solves the problem on the present lists. Returns whether some point has run off the end of its
 * own. */
static bool transport_on_lists(rb_sharing *sharing, list_growth *growth) {
  const rb_median_instance *instance = &sharing->instance;
  rb_job *job = sharing->problem->job;
  size_t count = rb_count_points(instance);
  for (size_t point = 0; point < count && rb_spend(job, 1); point++) {
    growth->elsewhere[point] = rb_min(instance->beyond[point], sharing->unserved_cost);
  }
  rb_solve_transport(job, instance, &sharing->transport);
  bool has_run_off = false;
  for (size_t point = 0; point < count && rb_spend(job, 4); point++) {
    uint32_t owner = sharing->transport.owners[point];
    if (owner != RB_NONE) {
      growth->paid[point] = sharing->transport.surcharges[owner] +
                            rb_distance_in(job, rb_distances_at(&instance->sites_of, point), owner);
    } else {
      growth->paid[point] = growth->elsewhere[point];
    }
    if (owner == RB_NONE && growth->elsewhere[point] < sharing->unserved_cost) {
      lengthen_list(sharing, growth, point);
      has_run_off = true;
    }
  }
  return has_run_off;
}

/* What the points would gain by their new lists, as a share of the distances there. */
static double gain_by_new_lists(const rb_sharing *sharing, list_growth *growth) {
  const rb_median_instance *instance = &sharing->instance;
  double gain = 0;
  double sum = DBL_MIN;
  for (size_t point = 0; point < rb_count_points(instance) && rb_spend(sharing->problem->job, 6);
       point++) {
    double least = paid_at_rank(sharing, point, 0);
    /* The potentials of the flow have added up some roundings. */
    if (least < growth->paid[point] * (1 - 64 * DBL_EPSILON)) {
      gain += instance->weights[point] * (growth->paid[point] - least);
      lengthen_list(sharing, growth, point);
    }
    if (least < INFINITY) {
      sum += instance->weights[point] * rb_distances_at(&instance->sites_of, point).distances[0];
    }
  }
  return gain / sum;
}

static bool list_at_surcharges(rb_sharing *sharing, const list_growth *growth) {
  const double *loads = sharing->instance.loads;
  rb_list_cheapest(sharing->problem, &sharing->centers, sharing->transport.surcharges,
                   growth->lengths, &sharing->instance);
  sharing->instance.site_count = 0;
  sharing->instance.limits = (rb_limits){.most = 0};
  sharing->instance.loads = loads;
  return rb_ok(sharing->problem->job);
}

/* A sample only has to give a good guess, so its last lists are not checked. */
static void share_by_growing_lists(rb_sharing *sharing, bool is_sample) {
  const rb_problem *problem = sharing->problem;
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  size_t length =
      rb_min_size(rb_dev && rb_dev->all_large ? 2 : FIRST_LIST_LENGTH, sharing->centers.count);
  list_growth growth = {.lengths = rb_equal_lengths(problem, length),
                        .elsewhere = rb_alloc(job, count, sizeof(double)),
                        .paid = rb_alloc(job, count, sizeof(double)),
                        .entries = (double)count * (double)length};
  growth.most_entries = rb_max(MOST_SHARING_ENTRIES, 2 * growth.entries);
  sharing->transport.elsewhere = growth.elsewhere;
  sharing->transport.owners = rb_alloc(job, count, sizeof(uint32_t));
  uint64_t mark = rb_mark(job);
  list_at_surcharges(sharing, &growth);
  for (int listings = 1; listings < MOST_SHARING_LISTINGS && !sharing->is_optimal && rb_ok(job);
       listings++) {
    bool has_run_off = transport_on_lists(sharing, &growth);
    if (is_sample && !has_run_off) {
      return;
    }
    rb_free_since(job, mark);
    double enough = sharing->transport.is_whole ? ENOUGH_FOR_WHOLE_POINTS : ENOUGH_FOR_SPLIT_POINTS;
    sharing->is_optimal = list_at_surcharges(sharing, &growth) &&
                          gain_by_new_lists(sharing, &growth) <= enough && !has_run_off;
  }
}

/* ---- From samples up ------------------------------------------------------------------------ */

static void guess_from_samples(const rb_sharing *sharing) {
  const rb_problem *problem = sharing->problem;
  size_t count = rb_points_in(problem) / SAMPLING_PART;
  double fewest = rb_large_above(FEWEST_SAMPLED_IN_ALL);
  if ((double)count < fewest || count < FEWEST_SAMPLED_PER_CENTER * sharing->centers.count) {
    return;
  }
  uint64_t mark = rb_mark(problem->job);
  rb_sharing coarse = *sharing;
  coarse.problem = rb_sample_of(problem, count);
  if (coarse.problem) {
    guess_from_samples(&coarse);
    share_by_growing_lists(&coarse, true);
  }
  rb_free_since(problem->job, mark);
}

bool rb_share_points(const rb_problem *problem, const rb_solution *solution, const double *guess,
                     rb_sharing *sharing) {
  rb_job *job = problem->job;
  *sharing = (rb_sharing){.problem = problem,
                          .centers = rb_origins_of(problem, solution),
                          .instance.loads = rb_loads_of_centers(problem, &solution->picks),
                          .unserved_cost = rb_unserved_cost(problem)};
  size_t size = sharing->centers.count * sizeof *guess;
  sharing->transport.surcharges = rb_alloc(job, sharing->centers.count, sizeof *guess);
  if (rb_fill(job, sharing->transport.surcharges, guess, size) && !guess) {
    guess_from_samples(sharing);
  }
  share_by_growing_lists(sharing, false);
  return rb_ok(job);
}

/* ---- What it tells -------------------------------------------------------------------------- */

/* The sums go in blocks, which keeps their rounding far below that of a proof. */
double rb_bound_of_sharing(const rb_sharing *sharing) {
  enum { BLOCK = 1024 };
  const rb_median_instance *instance = &sharing->instance;
  rb_job *job = sharing->problem->job;
  size_t count = rb_count_points(instance);
  double paid = 0;
  for (size_t first = 0; first < count && rb_spend(job, 4 * (uint64_t)BLOCK); first += BLOCK) {
    double block = 0;
    for (size_t point = first; point < rb_min_size(first + BLOCK, count); point++) {
      block += instance->weights[point] * paid_at_rank(sharing, point, 0);
    }
    paid += block;
  }
  double refunded = 0;
  for (size_t center = 0; center < instance->origin_count && rb_spend(job, 1); center++) {
    refunded += sharing->transport.surcharges[center] * instance->loads[center];
  }
  double terms = BLOCK + (double)count / BLOCK + (double)instance->origin_count;
  return paid < INFINITY ? paid - refunded - DBL_EPSILON * terms * (paid + refunded) : 0;
}

bool rb_find_paid(const rb_sharing *sharing, rb_served *paid) {
  rb_job *job = sharing->problem->job;
  size_t count = rb_points_in(sharing->problem);
  paid->first = rb_alloc(job, count, sizeof *paid->first);
  paid->second = rb_alloc(job, count, sizeof *paid->second);
  for (size_t point = 0; point < count && rb_spend(job, 6); point++) {
    paid->first[point] = paid_at_rank(sharing, point, 0);
    paid->second[point] = paid_at_rank(sharing, point, 1);
  }
  return rb_ok(job);
}
