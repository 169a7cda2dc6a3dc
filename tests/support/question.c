#include "question.h"

#include "test.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

void *cleared(size_t count, size_t size) {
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
  free(asked->sizes);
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

double question_reach(const question *asked) {
  return asked->function == COVER || asked->has_reach ? asked->max_reach : DBL_MAX;
}

double question_load(const question *asked, size_t origin) {
  if (!asked->has_loads) {
    return INFINITY;
  }
  return asked->max_load * (asked->sizes ? asked->sizes[origin] : 1);
}

static redblue_status call_median(const question *asked, redblue_context *context,
                                  const redblue_problem *problem, const redblue_options *options,
                                  const redblue_extras *extras, reply *got) {
  size_t sites = asked->sites.points.count;
  size_t origins = sites + asked->fixed.points.count;
  double *loads = cleared(origins, sizeof *loads);
  for (size_t origin = 0; origin < origins; origin++) {
    loads[origin] = question_load(asked, origin);
  }
  redblue_trips *trips = &got->trips;
  trips->served_by = cleared(asked->points.points.count, sizeof *trips->served_by);
  trips->max_reach = asked->has_reach ? asked->max_reach : -1;
  trips->max_load = asked->has_loads ? asked->max_load : -1;
  if (asked->has_loads && asked->sizes) {
    trips->site_loads = loads;
    trips->fixed_loads = loads + sites;
  }
  redblue_status status =
      redblue_median(context, problem, options, extras, trips, &got->plan, &got->coverage);
  free(loads);
  return status;
}

redblue_status question_call(const question *asked, redblue_context *context, reply *got) {
  redblue_problem problem = {asked->points.points, asked->p, asked->q, asked->alpha, REDBLUE_FAST};
  redblue_points sites = asked->sites.points;
  sites.count = question_offered_sites(asked);
  redblue_centers fixed = {asked->fixed.points, asked->colors};
  redblue_options options = {.effort = asked->effort,
                             .strict = true,
                             .sites = asked->is_anywhere ? NULL : &sites,
                             .fixed = fixed.places.count > 0 ? &fixed : NULL};
  redblue_network network = question_network(asked);
  redblue_extras extras = REDBLUE_EXTRAS_INIT;
  extras.weights = asked->weights;
  extras.leave_out = asked->leave_out;
  extras.both_colors = asked->both_colors;
  extras.network = asked->node_count > 0 ? &network : NULL;
  *got = (reply){.coverage = REDBLUE_COVERAGE_INIT, .trips = REDBLUE_TRIPS_INIT};
  got->coverage.served_weight =
      cleared((size_t)asked->p + (size_t)asked->q + fixed.places.count, sizeof(double));
  switch (asked->function) {
  case APPROX:
    return redblue_approx_with(context, &problem, &options, &extras, &got->plan, &got->coverage);
  case COVER:
    return redblue_cover(context, &problem, asked->max_reach, &options, &extras, &got->plan,
                         &got->coverage);
  case MEDIAN:
    return call_median(asked, context, &problem, &options, &extras, got);
  default:
    return redblue_line(context, &problem, NULL, &got->plan);
  }
}

void reply_free(const redblue_context *context, reply *got) {
  redblue_plan_free(context, &got->plan);
  free(got->coverage.served_weight);
  free(got->trips.served_by);
}
