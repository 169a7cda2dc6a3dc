/* redblue_snap: from lines and places to a network. */
#include "plan/check.h"
#include "travel/snapping/collapse.h"
#include "travel/snapping/layer.h"

/* The sets of places, in the order in which their joints and nodes are laid out. */
enum { SNAPPED_POINTS, SNAPPED_CENTERS, SNAPPED_SITES, SNAPPED_SETS };

/* Junctions that stand in for the sites join the lines as any place does. So a plan on them
 * measures the same when it comes back as centers. */
static bool snap_places(rb_job *job, const redblue_lines *lines, const redblue_points **sets,
                        redblue_snapped *snapped) {
  static const char *const names[] = {"points", "centers", "sites"};
  double largest = 0;
  rb_check_roads(job, lines, &largest);
  for (size_t i = 0; i < SNAPPED_SETS && rb_ok(job); i++) {
    if (sets[i]) {
      rb_check_points(job, names[i], sets[i], &lines->vertices, &largest);
    }
  }
  rb_space space = rb_space_of(&lines->vertices, largest);
  rb_layer layer;
  if (!rb_ok(job) || !rb_layer_begin(job, &space, lines, &layer)) {
    return false;
  }
  if (!sets[SNAPPED_SITES]) {
    snapped->junctions = rb_open_junctions(&layer);
    sets[SNAPPED_SITES] = &snapped->junctions;
    if (snapped->junctions.count == 0) {
      return rb_fail(
          job, REDBLUE_INVALID,
          "road_graph has no junction where a center may stand: give some of its lines a "
          "max_access_m above 0");
    }
  }
  size_t starts[SNAPPED_SETS + 1] = {0};
  for (size_t i = 0; i < SNAPPED_SETS; i++) {
    starts[i + 1] = starts[i] + (sets[i] ? sets[i]->count : 0);
  }
  size_t count = starts[SNAPPED_SETS];
  rb_joint *joints = rb_alloc(job, count, sizeof *joints);
  for (size_t i = 0; i < SNAPPED_SETS && rb_ok(job); i++) {
    if (sets[i]) {
      rb_find_joints(&layer.access, sets[i], joints + starts[i]);
    }
  }
  uint32_t *nodes = rb_alloc(job, count, sizeof *nodes);
  redblue_network *network = snapped->network = rb_alloc(job, 1, sizeof *network);
  if (!network) {
    return false;
  }
  *network = (redblue_network){.size = sizeof *network,
                               .point_nodes = nodes,
                               .site_nodes = nodes + starts[SNAPPED_SITES],
                               .center_nodes = nodes + starts[SNAPPED_CENTERS]};
  return rb_collapse(&layer.segments, joints, count, nodes, network, NULL);
}

enum { SNAPPED_BLOCKS = 5 };

/* The blocks of memory that a result owns, any of which may be NULL. */
static void list_blocks(const redblue_snapped *snapped, const void **blocks) {
  const redblue_network *network = snapped->network;
  const double *const *axes = snapped->junctions.axes;
  const void *all[SNAPPED_BLOCKS] = {network ? network->arcs : NULL,
                                     network ? network->point_nodes : NULL, network,
                                     axes ? axes[0] : NULL, axes};
  memcpy(blocks, all, sizeof all);
}

redblue_status redblue_snap(redblue_context *context, const redblue_lines *lines,
                            const redblue_points *points, const redblue_points *sites,
                            const redblue_points *centers, redblue_snapped *snapped) {
  rb_job job = rb_job_begin(context);
  redblue_lines known;
  *snapped = (redblue_snapped){0};
  const redblue_points *sets[SNAPPED_SETS] = {
      [SNAPPED_POINTS] = points, [SNAPPED_CENTERS] = centers, [SNAPPED_SITES] = sites};
  if (!rb_read_lines(&job, lines, &known) || !snap_places(&job, &known, sets, snapped)) {
    *snapped = (redblue_snapped){0};
  }
  const void *blocks[SNAPPED_BLOCKS];
  list_blocks(snapped, blocks);
  for (size_t i = 0; i < SNAPPED_BLOCKS; i++) {
    rb_keep(&job, (void *)blocks[i]);
  }
  return rb_job_end(&job);
}

void redblue_snapped_free(const redblue_context *context, redblue_snapped *snapped) {
  const void *blocks[SNAPPED_BLOCKS];
  list_blocks(snapped, blocks);
  for (size_t i = 0; i < SNAPPED_BLOCKS; i++) {
    rb_free_kept(context, (void *)blocks[i]);
  }
  *snapped = (redblue_snapped){0};
}
