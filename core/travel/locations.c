#include "travel/locations.h"

/* Takes the order from the tree, if there is one. */
static void number_locations(rb_job *job, rb_locations *locations) {
  locations->ids = locations->tree.rows ? locations->tree.rows : rb_sequence(job, locations->count);
  locations->tree.rows = NULL;
}

bool rb_index_nodes(rb_job *job, const uint32_t *nodes, size_t node_count,
                    rb_locations *locations) {
  size_t count = locations->count;
  if (!nodes) {
    return rb_ok(job);
  }
  locations->nodes = rb_alloc(job, count, sizeof *locations->nodes);
  rb_lists node_of = {count, rb_sequence(job, count + 1), locations->nodes};
  for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
    locations->nodes[i] = nodes[locations->ids[i]];
  }
  if (rb_ok(job)) {
    rb_transpose(job, &node_of, node_count, &locations->at_node);
  }
  rb_free(job, node_of.starts);
  return rb_ok(job);
}

bool rb_locations_begin(rb_job *job, const rb_space *space, size_t count,
                        const redblue_points *places, const uint32_t *nodes, size_t node_count,
                        rb_locations *locations) {
  *locations = (rb_locations){.count = count};
  if (places && count > 0) {
    rb_tree_build(job, space, places, true, &locations->tree);
  }
  number_locations(job, locations);
  return rb_index_nodes(job, nodes, node_count, locations);
}

bool rb_locations_at(rb_job *job, size_t dims, const double *positions, size_t count,
                     rb_locations *locations) {
  *locations = (rb_locations){.count = count};
  uint32_t *all = rb_sequence(job, count);
  if (all && count > 0) {
    rb_tree_of_positions(job, dims, positions, all, count, &locations->tree);
  }
  rb_free(job, all);
  number_locations(job, locations);
  return rb_ok(job);
}

bool rb_locations_among(rb_job *job, const rb_locations *all, const uint32_t *chosen, size_t count,
                        rb_locations *locations) {
  size_t dims = all->tree.space.dims;
  *locations = (rb_locations){.count = count};
  if (dims > 0) {
    double *positions = rb_alloc(job, count, dims * sizeof *positions);
    for (size_t i = 0; i < count && rb_spend(job, 2 * dims); i++) {
      rb_tree_position(&all->tree, chosen[i], positions + i * dims);
    }
    rb_locations_at(job, dims, positions, count, locations);
    rb_free(job, positions);
  } else {
    number_locations(job, locations);
  }
  for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
    locations->ids[i] = chosen[locations->ids[i]];
  }
  return rb_index_nodes(job, all->nodes, all->at_node.count, locations);
}
