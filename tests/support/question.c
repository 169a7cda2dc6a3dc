#include "question.h"

#include "test.h"

#include <math.h>
#include <stdlib.h>

static void *cleared(size_t count, size_t size) {
  void *memory = calloc(count + 1, size);
  if (!memory) {
    abort();
  }
  return memory;
}

void question_add_network(question *asked, size_t node_count, size_t most_arcs) {
  size_t places =
      asked->points.points.count + asked->sites.points.count + asked->fixed.points.count;
  asked->node_count = node_count;
  asked->arcs = cleared(most_arcs, sizeof *asked->arcs);
  asked->nodes = cleared(places, sizeof *asked->nodes);
}

void question_add_arc(question *asked, size_t from, size_t to, double cost) {
  asked->arcs[asked->arc_count++] = (redblue_arc){(uint32_t)from, (uint32_t)to, cost};
}

void question_add_weights(question *asked, uint64_t *seed, int most) {
  asked->weights = cleared(asked->points.points.count, sizeof *asked->weights);
  for (size_t i = 0; i < asked->points.points.count; i++) {
    asked->weights[i] = test_between(seed, i == 0, most);
  }
}

void question_free(question *asked) {
  sample *sets[] = {&asked->points, &asked->sites, &asked->fixed};
  for (size_t i = 0; i < 3; i++) {
    if (sets[i]->axes) {
      sample_free(sets[i]);
    }
  }
  free(asked->weights);
  free(asked->arcs);
  free(asked->nodes);
}

redblue_network question_network(const question *asked) {
  redblue_network network = REDBLUE_NETWORK_INIT;
  if (asked->node_count > 0) {
    network.node_count = asked->node_count;
    network.arcs = asked->arcs;
    network.arc_count = asked->arc_count;
    network.point_nodes = asked->nodes;
    network.site_nodes = network.point_nodes + asked->points.points.count;
    network.center_nodes = network.site_nodes + asked->sites.points.count;
  }
  return network;
}

redblue_status question_call(const question *asked, redblue_context *context, redblue_plan *plan,
                             redblue_coverage *coverage) {
  redblue_problem problem = {asked->points.points, asked->p, asked->q, asked->alpha, REDBLUE_FAST};
  redblue_centers fixed = {asked->fixed.points, asked->colors};
  redblue_options options = {asked->effort, true, asked->is_anywhere ? NULL : &asked->sites.points,
                             fixed.places.count > 0 ? &fixed : NULL};
  redblue_network network = question_network(asked);
  redblue_extras extras = REDBLUE_EXTRAS_INIT;
  extras.weights = asked->weights;
  extras.leave_out = asked->leave_out;
  extras.both_colors = asked->both_colors;
  extras.network = asked->node_count > 0 ? &network : NULL;
  if (asked->trips) {
    return redblue_median(context, &problem, &options, &extras, asked->trips, plan, coverage);
  }
  return asked->is_cover
             ? redblue_cover(context, &problem, asked->max_reach, &options, &extras, plan, coverage)
             : redblue_approx_with(context, &problem, &options, &extras, plan, coverage);
}

/* Bellman and Ford's algorithm, sweeping the arcs up and down in turn. */
static void costs_from_node(const question *asked, size_t from, double *costs) {
  double *at = cleared(asked->node_count, sizeof *at);
  for (size_t node = 0; node < asked->node_count; node++) {
    at[node] = node == from ? 0 : INFINITY;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < 2 * asked->arc_count; i++) {
      redblue_arc arc = asked->arcs[i < asked->arc_count ? i : 2 * asked->arc_count - 1 - i];
      if (at[arc.from] + arc.cost < at[arc.to]) {
        at[arc.to] = at[arc.from] + arc.cost;
        changed = true;
      }
    }
  }
  for (size_t i = 0; i < asked->points.points.count; i++) {
    costs[i] = at[asked->nodes[i]];
  }
  free(at);
}

static void costs_from_place(const question *asked, const double *coords, double *costs) {
  for (size_t i = 0; i < asked->points.points.count; i++) {
    costs[i] = sample_distance_to(&asked->points.points, i, coords);
  }
}

void question_costs(const question *asked, size_t origin, double *costs) {
  if (asked->node_count > 0) {
    costs_from_node(asked, asked->nodes[asked->points.points.count + origin], costs);
    return;
  }
  size_t sites = asked->sites.points.count;
  const sample *set = origin < sites ? &asked->sites : &asked->fixed;
  double *coords = cleared((size_t)set->points.dims, sizeof *coords);
  for (int a = 0; a < set->points.dims; a++) {
    coords[a] = set->axes[a][origin < sites ? origin : origin - sites];
  }
  costs_from_place(asked, coords, costs);
  free(coords);
}

static double weight_at(const question *asked, size_t point) {
  return asked->weights ? asked->weights[point] : 1;
}

double question_missed(const question *asked, const double *costs, double limit) {
  double missed = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    missed += costs[i] <= limit ? 0 : weight_at(asked, i);
  }
  return missed;
}

bool question_allows(const question *asked, double missed) {
  double total = 0;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    total += weight_at(asked, i);
  }
  return missed <= asked->leave_out * total * (1 + 1e-12);
}

double question_radius(const question *asked, const double *costs) {
  double least = INFINITY;
  for (size_t i = 0; i < asked->points.points.count; i++) {
    if (costs[i] < least && question_allows(asked, question_missed(asked, costs, costs[i]))) {
      least = costs[i];
    }
  }
  return least;
}

/* Each point's two least costs from a plan's centers, and the center of the first. */
typedef struct service {
  double *nearest, *second;
  size_t *owners;
} service;

static service service_of(const question *asked, const redblue_plan *plan) {
  size_t count = asked->points.points.count;
  service found = {cleared(count, sizeof(double)), cleared(count, sizeof(double)),
                   cleared(count, sizeof(size_t))};
  double *costs = cleared(count, sizeof *costs);
  for (size_t i = 0; i < count; i++) {
    found.nearest[i] = found.second[i] = INFINITY;
  }
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *center = &plan->centers[c];
    if (asked->node_count > 0) {
      question_costs(asked, center->site + (center->fixed ? asked->sites.points.count : 0), costs);
    } else {
      costs_from_place(asked, center->coords, costs);
    }
    for (size_t i = 0; i < count; i++) {
      found.second[i] = fmin(found.second[i], fmax(found.nearest[i], costs[i]));
      found.owners[i] = costs[i] < found.nearest[i] ? c : found.owners[i];
      found.nearest[i] = fmin(found.nearest[i], costs[i]);
    }
  }
  free(costs);
  return found;
}

static size_t check_centers_are_legal(const question *asked, const redblue_plan *plan) {
  size_t placed[2] = {0, 0};
  for (size_t c = 0; c < plan->count; c++) {
    const redblue_center *center = &plan->centers[c];
    const sample *set = center->fixed ? &asked->fixed : &asked->sites;
    CHECK(center->fixed == (c + asked->fixed.points.count >= plan->count));
    CHECK(center->fixed || center->color == REDBLUE_BLUE || placed[REDBLUE_BLUE] == 0);
    placed[center->color] += !center->fixed;
    for (int a = 0; a < plan->dims && (center->fixed || !asked->is_anywhere); a++) {
      CHECK(center->site < set->points.count && center->coords[a] == set->axes[a][center->site]);
    }
    for (size_t other = 0; other < plan->count && !center->fixed; other++) {
      CHECK(plan->centers[other].color == center->color ||
            sample_distance(&asked->points.points, center->coords, plan->centers[other].coords) >=
                asked->alpha * (1 - 1e-12));
    }
  }
  CHECK(asked->is_cover ? placed[0] <= (size_t)asked->p : placed[0] == (size_t)asked->p);
  CHECK(asked->is_cover ? placed[1] <= (size_t)asked->q : placed[1] == (size_t)asked->q);
  return placed[0] + placed[1];
}

/* `limit` allows for rounding. So ties between centers are judged only where there is none. */
static void check_each_center(const question *asked, const redblue_plan *plan, service found,
                              double limit, const double *served_weight) {
  double missed = question_missed(asked, found.nearest, limit);
  for (size_t c = 0; c < plan->count; c++) {
    size_t served = 0;
    double reach = 0;
    double weight = 0;
    double loss = 0;
    for (size_t i = 0; i < asked->points.points.count; i++) {
      if (found.owners[i] == c && found.nearest[i] <= limit) {
        served++;
        reach = fmax(reach, found.nearest[i]);
        weight += weight_at(asked, i);
        loss += found.second[i] <= asked->max_reach ? 0 : weight_at(asked, i);
      }
    }
    if (!asked->is_anywhere && asked->node_count == 0) {
      CHECK(plan->centers[c].served == served && served_weight[c] == weight);
      CHECK_NEAR(plan->centers[c].reach, reach, 1e-9);
    }
    CHECK(!asked->is_cover || plan->centers[c].fixed ||
          (loss > 0 && !question_allows(asked, missed + loss)));
  }
}

static void check_measures(const question *asked, const redblue_plan *plan,
                           const redblue_coverage *coverage) {
  service found = service_of(asked, plan);
  double limit = asked->is_cover ? asked->max_reach : plan->radius;
  /* On the globe, even the shortest distance has the rounding of its ends. */
  double rounding =
      asked->node_count > 0 ? 0 : 1e-11 * limit + 4e-15 * asked->points.points.globe_radius;
  CHECK(coverage->uncovered >= question_missed(asked, found.nearest, limit + rounding));
  CHECK(coverage->uncovered <= question_missed(asked, found.nearest, limit - rounding));
  CHECK(coverage->covered + coverage->uncovered == question_missed(asked, found.nearest, -1));
  if (asked->is_cover) {
    CHECK(coverage->covered_bound >= coverage->covered);
    CHECK((coverage->centers_bound != REDBLUE_NO_BOUND) ==
          question_allows(asked, coverage->uncovered));
  } else {
    CHECK(question_allows(asked, coverage->uncovered) && plan->lower_bound <= plan->radius);
    CHECK(limit == 0 || !question_allows(asked, question_missed(asked, found.nearest,
                                                                nextafter(limit - rounding, 0))));
  }
  check_each_center(asked, plan, found, limit + rounding, coverage->served_weight);
  free(found.nearest);
  free(found.second);
  free(found.owners);
}

answer question_answer(const question *asked) {
  redblue_context context = {0};
  redblue_plan plan;
  answer found = {.coverage = REDBLUE_COVERAGE_INIT};
  double *served_weight =
      cleared((size_t)asked->p + (size_t)asked->q + MOST_FIXED, sizeof *served_weight);
  found.coverage.served_weight = served_weight;
  found.status = question_call(asked, &context, &plan, &found.coverage);
  if (found.status == REDBLUE_OK) {
    found.placed = check_centers_are_legal(asked, &plan);
    check_measures(asked, &plan, &found.coverage);
    found.radius = plan.radius;
    found.lower_bound = plan.lower_bound;
  } else {
    CHECK(plan.count == 0 && context.message[0] != '\0');
  }
  found.coverage.served_weight = NULL;
  free(served_weight);
  redblue_plan_free(&context, &plan);
  return found;
}
