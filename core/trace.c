/* redblue_trace: from lines, points and centers to the way of each trip. */
#include "plan/check.h"
#include "travel/snapping/paths.h"

enum { TRACED_BLOCKS = 5 };

static void list_traced_blocks(const redblue_traced *traced, void **blocks) {
  void *all[TRACED_BLOCKS] = {traced->centers, traced->costs, traced->off_road, traced->last_steps,
                              traced->steps};
  memcpy((void *)blocks, (const void *)all, sizeof all);
}

static bool trace_places(rb_job *job, const redblue_lines *lines, const redblue_points *points,
                         const redblue_points *centers, const uint32_t *served_by, bool with_steps,
                         redblue_traced *traced) {
  double largest = 0;
  if (!rb_check_roads(job, lines, &largest) ||
      !rb_check_points(job, "points", points, &lines->vertices, &largest) ||
      !rb_check_points(job, "centers", centers, &lines->vertices, &largest) ||
      !rb_check_served_by(job, served_by, points->count, centers->count)) {
    return false;
  }
  rb_space space = rb_space_of(&lines->vertices, largest);
  rb_layer layer;
  return rb_layer_begin(job, &space, lines, &layer) &&
         rb_trace_on_layer(&layer, points, centers, served_by, with_steps, traced);
}

redblue_status redblue_trace(redblue_context *context, const redblue_lines *lines,
                             const redblue_points *points, const redblue_points *centers,
                             const uint32_t *served_by, bool with_steps, redblue_traced *traced) {
  rb_job job = rb_job_begin(context);
  redblue_lines known;
  if (!rb_read_lines(&job, lines, &known) ||
      !trace_places(&job, &known, points, centers, served_by, with_steps, traced)) {
    *traced = (redblue_traced){0};
  }
  void *blocks[TRACED_BLOCKS];
  list_traced_blocks(traced, blocks);
  for (size_t i = 0; i < TRACED_BLOCKS; i++) {
    rb_keep(&job, blocks[i]);
  }
  return rb_job_end(&job);
}

void redblue_traced_free(const redblue_context *context, redblue_traced *traced) {
  void *blocks[TRACED_BLOCKS];
  list_traced_blocks(traced, blocks);
  for (size_t i = 0; i < TRACED_BLOCKS; i++) {
    rb_free_kept(context, blocks[i]);
  }
  *traced = (redblue_traced){0};
}
