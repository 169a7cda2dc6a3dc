/* redblue_snap: from lines and places to a network. */
#include "plan/check.h"
#include "travel/snapping/collapse.h"
#include "travel/snapping/scraps.h"

/* Writes a joint for each *junction*, which is a fork or the end of a line, and gives them their
 * coordinates. They are the sites if none are given. */
static void list_junctions(const rb_segments *segments, const redblue_points *vertices,
                           rb_joint *joints, redblue_points *junctions) {
  rb_job *job = segments->job;
  size_t room = vertices->count;
  bool *is_listed = rb_alloc_zeros(job, room, sizeof *is_listed);
  size_t count = 0;
  for (uint32_t i = 0; i < 2 * segments->count && rb_spend(job, 4); i++) {
    uint32_t segment = i / 2;
    uint32_t end = i % 2;
    uint32_t vertex = segments->items[segment].ends[end];
    bool is_junction =
        segments->ends_a_line[vertex] || rb_list_size(&segments->at_vertex, vertex) != 2;
    if (is_junction && !segments->items[segment].is_scrap && !is_listed[vertex]) {
      is_listed[vertex] = true;
      joints[count++] = (rb_joint){.segment = segment, .share = end};
    }
  }
  const double **axes = rb_alloc(job, 2, sizeof *axes);
  double *values = rb_alloc(job, count, 2 * sizeof *values);
  for (size_t a = 0; a < 2 && rb_ok(job); a++) {
    axes[a] = values + a * count;
    for (size_t i = 0; i < count && rb_spend(job, 4); i++) {
      uint32_t vertex = segments->items[joints[i].segment].ends[joints[i].share == 1];
      values[a * count + i] = vertices->axes[a][vertex];
    }
  }
  *junctions = (redblue_points){
      .count = count, .dims = 2, .axes = axes, .globe_radius = vertices->globe_radius};
}

/* The sets of places, in the order in which their joints and nodes are laid out. The sites come
 * last, since the count of junctions that may stand in for them is known last. */
enum { SNAPPED_POINTS, SNAPPED_CENTERS, SNAPPED_SITES, SNAPPED_SETS };

static bool snap_places(rb_job *job, const redblue_lines *lines, const redblue_points *const *sets,
                        redblue_snapped *snapped) {
  static const char *const names[] = {"points", "centers", "sites"};
  double largest = 0;
  size_t starts[SNAPPED_SETS + 1] = {0};
  if (rb_check_lines(job, lines, &largest) && !(lines->meters >= 0 && lines->meters < INFINITY)) {
    return rb_fail(job, REDBLUE_INVALID,
                   "the meters in a unit of the lines must be a finite number, 0 or more");
  }
  for (size_t i = 0; i < SNAPPED_SETS; i++) {
    bool is_given = sets[i] && rb_ok(job) &&
                    rb_check_points(job, names[i], sets[i], &lines->vertices, &largest);
    starts[i + 1] = starts[i] + (is_given ? sets[i]->count : 0);
  }
  rb_space space = rb_space_of(&lines->vertices, largest);
  rb_segments segments;
  rb_segment_index index;
  if (!rb_ok(job) || !rb_segments_begin(job, &space, lines, &segments) ||
      !rb_mark_scraps(&segments, lines->meters) || !rb_index_segments(&segments, &index)) {
    return false;
  }
  rb_joint *joints =
      rb_alloc(job, starts[SNAPPED_SETS] + (sets[SNAPPED_SITES] ? 0 : lines->vertices.count),
               sizeof *joints);
  for (size_t i = 0; i < SNAPPED_SETS && rb_ok(job); i++) {
    if (sets[i]) {
      rb_find_joints(&index, sets[i], joints + starts[i]);
    } else if (i == SNAPPED_SITES) {
      list_junctions(&segments, &lines->vertices, joints + starts[i], &snapped->junctions);
    }
  }
  size_t count = starts[SNAPPED_SETS] + snapped->junctions.count;
  uint32_t *nodes = rb_alloc(job, count, sizeof *nodes);
  redblue_network *network = snapped->network = rb_alloc(job, 1, sizeof *network);
  if (!network) {
    return false;
  }
  *network = (redblue_network){.size = sizeof *network,
                               .point_nodes = nodes,
                               .site_nodes = nodes + starts[SNAPPED_SITES],
                               .center_nodes = nodes + starts[SNAPPED_CENTERS]};
  return rb_collapse(&segments, joints, count, nodes, network);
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
