#include "radius/layers.h"

rb_problem *rb_color_alone(const rb_problem *problem, redblue_color color) {
  rb_problem *alone = rb_in_one_color(problem, color, NULL, NULL);
  rb_solution none = {0};
  const uint32_t *nodes = NULL;
  const redblue_centers *own = rb_as_fixed(problem, &none, 1U << color, &nodes);
  if (alone) {
    alone->needs_both = false;
    rb_set_fixed(alone, own, nodes);
  }
  return rb_ok(problem->job) ? alone : NULL;
}

/* Some locations or origins, each with a layer. */
typedef struct layered_places {
  size_t count;
  double *positions; /* NULL if they have none */
  uint32_t *nodes, *ids;
} layered_places;

static layered_places new_layered(const rb_problem *made, size_t room, bool is_located) {
  rb_job *job = made->job;
  layered_places places = {.count = 0};
  if (is_located) {
    places.positions = rb_alloc(job, room, made->travel.space.dims * sizeof *places.positions);
  }
  if (made->travel.roads) {
    places.nodes = rb_alloc(job, room, sizeof *places.nodes);
  }
  places.ids = rb_alloc(job, room, sizeof *places.ids);
  return places;
}

/* Adds one place to a color's layer. Its position gets only the last axis: this returns where the
 * caller is to write the others, or NULL if there are no positions. */
static double *add_to_layer(const rb_problem *made, uint32_t id, const uint32_t *nodes,
                            size_t color, layered_places *places) {
  size_t dims = made->travel.space.dims;
  size_t at = places->count++;
  places->ids[at] = id;
  if (places->nodes) {
    places->nodes[at] = nodes[id] + (uint32_t)(color * made->travel.roads->node_count / 2);
  }
  if (!places->positions) {
    return NULL;
  }
  double *position = places->positions + at * dims;
  position[dims - 1] = color == REDBLUE_BLUE ? made->layer_height : -made->layer_height;
  return position;
}

/* `colors` are those that each location may have, or NULL for both. */
static rb_locations locations_in_layers(const rb_problem *made, const rb_locations *all,
                                        const uint8_t *colors) {
  rb_job *job = made->job;
  layered_places places = new_layered(made, 2 * all->count, all->tree.count > 0);
  for (size_t color = 0; color < 2; color++) {
    for (uint32_t i = 0; i < all->count && rb_spend(job, 4 + all->tree.space.dims); i++) {
      if (!colors || colors[i] >> color & 1) {
        rb_tree_position(&all->tree, i, add_to_layer(made, i, all->nodes, color, &places));
      }
    }
  }
  rb_locations both = {.count = places.count};
  if (places.positions) {
    rb_locations_at(job, made->travel.space.dims, places.positions, places.count, &both);
  } else {
    both.ids = rb_sequence(job, places.count);
  }
  rb_index_nodes(job, places.nodes, made->travel.roads ? made->travel.roads->node_count : 0, &both);
  for (size_t i = 0; i < both.count && rb_spend(job, 2); i++) {
    both.ids[i] = places.ids[both.ids[i]];
  }
  rb_free(job, places.positions);
  return both;
}

/* Two copies of the network, with no arc between them. The blue nodes come after the red. */
static rb_roads *roads_in_layers(const rb_problem *problem) {
  rb_job *job = problem->job;
  redblue_network network = problem->request->network;
  redblue_arc *arcs = rb_alloc(job, network.arc_count, 2 * sizeof *arcs);
  rb_roads *roads = rb_alloc(job, 1, sizeof *roads);
  for (size_t i = 0; i < network.arc_count && rb_spend(job, 2); i++) {
    redblue_arc arc = network.arcs[i];
    arcs[i] = arc;
    arc.from += (uint32_t)network.node_count;
    arc.to += (uint32_t)network.node_count;
    arcs[network.arc_count + i] = arc;
  }
  redblue_network doubled = {.size = sizeof doubled,
                             .node_count = 2 * network.node_count,
                             .arcs = arcs,
                             .arc_count = 2 * network.arc_count};
  bool done = rb_ok(job) && rb_roads_begin(job, &doubled, true, roads);
  rb_free(job, arcs);
  return done ? roads : NULL;
}

/* The layers stand this far above and below 0, so that any gap between them is longer than all the
 * gaps within one. Those are at most 2 on the globe, and elsewhere at most twice the largest
 * coordinate for each axis. */
static double height_of_layers(const rb_problem *problem) {
  const rb_space *space = &problem->travel.space;
  return rb_on_globe(space) ? 4
                            : 4 * (double)space->dims * problem->request->largest * space->scale;
}

static rb_origins fixed_in_layers(const rb_problem *made, const rb_problem *problem) {
  size_t dims = problem->travel.space.dims;
  layered_places fixed = new_layered(made, problem->fixed.count, true);
  for (uint32_t c = 0; c < problem->fixed.count && rb_spend(problem->job, 4 + dims); c++) {
    double *position =
        add_to_layer(made, c, problem->fixed.nodes, problem->fixed_centers->colors[c], &fixed);
    rb_copy(position, problem->fixed.positions + c * dims, dims);
  }
  return (rb_origins){.count = fixed.count, .positions = fixed.positions, .nodes = fixed.nodes};
}

rb_problem *rb_in_layers(const rb_problem *problem) {
  rb_job *job = problem->job;
  const rb_travel *travel = &problem->travel;
  rb_problem made = *problem;
  made.needs_both = false;
  made.limits.is_layered = true;
  made.layer_height = height_of_layers(problem);
  made.travel.space.dims++;
  if (travel->roads) {
    made.travel.roads = roads_in_layers(problem);
  }
  made.fixed = fixed_in_layers(&made, problem);
  made.travel.ends[RB_POINTS] = locations_in_layers(&made, &travel->ends[RB_POINTS], NULL);
  made.travel.ends[RB_SITES] =
      locations_in_layers(&made, &travel->ends[RB_SITES], problem->limits.colors);
  made.weights = NULL;
  made.total = (double)rb_points_in(&made);
  made.weight_step = 1;
  made.fixed_costs = NULL;
  if (made.fixed.count > 0) {
    made.fixed_costs = rb_alloc(job, rb_points_in(&made), sizeof *made.fixed_costs);
  }
  if (!rb_travel_begin(&made.travel) ||
      (made.fixed.count > 0 &&
       !rb_nearest_origins(&made.travel, &made.fixed, NULL, made.fixed_costs))) {
    return NULL;
  }
  return rb_as_sibling_of(problem, RB_SITES, rb_with_sites(&made, made.travel.ends[RB_SITES]));
}
