/* Rounding to single precision and adding up d products moves a score by less than
 * e * (|c|^2 + |x|^2), where e is the error below. Each center's constant is lowered by its share
 * of that, so a computed score less e * |x|^2 is never above the true one. If that holds the second
 * lowest above the exact score of the lowest, the point is settled. */
#include "geometry/screen.h"

#include <float.h>

static double score_error(size_t dims) {
  return (double)(dims + 8) * FLT_EPSILON;
}

/* What underflow can lose of a score, and more. */
#define LEAST_SCORE_ERROR 1e-34

/* The score given to a center that is absent or too far out to square: it is below the true one. */
#define FAR_SCORE 1e30

/* One exact scan of the centers for a single point costs as much as for this many in a run. */
enum { POINTS_PER_LONE_SCAN = 8 };

bool rb_screen_begin(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                     rb_screen *screen) {
  size_t dims = tree->space.dims;
  *screen = (rb_screen){.job = job, .tree = tree, .centers = centers};
  screen->origin = rb_alloc(job, dims, sizeof *screen->origin);
  screen->position = rb_alloc(job, dims, sizeof *screen->position);
  screen->rows = rb_alloc(job, count, (dims + 1) * sizeof *screen->rows);
  screen->block = rb_alloc_zeros(job, RB_SCORE_LANES, dims * sizeof *screen->block);
  if (!rb_ok(job)) {
    return false;
  }
  rb_tree_position(tree, tree->count / 2, screen->origin);
  double widest = 1e-100; /* which keeps the square of the scale finite */
  for (size_t a = 0; a < dims; a++) {
    widest = rb_max(widest, tree->boxes[dims + a] - tree->boxes[a]);
  }
  screen->scale = 1 / widest;
  for (size_t c = 0; c < count && rb_spend(job, 3 * dims); c++) {
    const double *center = centers + c * dims;
    float *row = screen->rows + c * (dims + 1);
    double length2 = 0;
    for (size_t a = 0; a < dims; a++) {
      length2 += rb_square((center[a] - screen->origin[a]) * screen->scale);
    }
    bool far = !(length2 < 4 * FAR_SCORE);
    for (size_t a = 0; a < dims; a++) {
      row[a] = far ? 0 : (float)((center[a] - screen->origin[a]) * screen->scale);
    }
    row[dims] = (float)(far ? FAR_SCORE : length2 * (0.5 - score_error(dims)));
  }
  return rb_ok(job);
}

/* Loads the block with `count` points from `first` on, and writes their squared lengths. */
static void load_block(const rb_screen *screen, size_t first, size_t count, double *length2) {
  memset(length2, 0, count * sizeof *length2);
  for (size_t a = 0; a < screen->tree->space.dims; a++) {
    const double *values = screen->tree->axes[a] + first;
    double origin = screen->origin[a];
    for (size_t i = 0; i < count; i++) {
      double offset = (values[i] - origin) * screen->scale;
      screen->block[a * RB_SCORE_LANES + i] = (float)offset;
      length2[i] += offset * offset;
    }
  }
}

/* Screens up to RB_SCORE_LANES points. One that is not settled gets a negative owner. Returns how
 * many those are. */
static size_t screen_block(const rb_screen *screen, size_t first, size_t count,
                           const uint32_t *list, size_t length, double *least2, double *owners) {
  enum { CENTERS_PER_POLL = 64 };
  const rb_tree *tree = screen->tree;
  size_t dims = tree->space.dims;
  double length2[RB_SCORE_LANES];
  rb_scores scores;
  load_block(screen, first, count, length2);
  for (size_t i = 0; i < RB_SCORE_LANES; i++) {
    scores.lowest[i] = scores.second[i] = INFINITY;
    scores.owners[i] = list[0];
  }
  for (size_t done = 0, step = 0; done < length && rb_spend(screen->job, step * (dims + 4));
       done += step) {
    step = rb_min_size(CENTERS_PER_POLL, length - done);
    rb_lower_scores(screen->block, dims, screen->rows, list + done, step, &scores);
  }
  memset(least2, 0, count * sizeof *least2);
  for (size_t a = 0; a < dims; a++) {
    for (size_t i = 0; i < count; i++) {
      least2[i] +=
          rb_square(tree->axes[a][first + i] - screen->centers[scores.owners[i] * dims + a]);
    }
  }
  size_t unsettled = 0;
  for (size_t i = 0; i < count; i++) {
    double exact = (least2[i] * screen->scale * screen->scale - length2[i]) / 2;
    bool settled = scores.second[i] - score_error(dims) * length2[i] - LEAST_SCORE_ERROR > exact;
    owners[i] = settled ? (double)scores.owners[i] : -1;
    unsettled += !settled;
  }
  rb_spend(screen->job, 2 * count * dims);
  return unsettled;
}

static void scan_for_point(const rb_screen *screen, size_t point, const uint32_t *list,
                           size_t length, double *least2, double *owner) {
  size_t dims = screen->tree->space.dims;
  rb_tree_position(screen->tree, point, screen->position);
  *least2 = INFINITY;
  *owner = list[0];
  for (size_t c = 0; c < length && rb_spend(screen->job, dims); c++) {
    double gap2 = rb_gap2(screen->position, screen->centers + list[c] * dims, dims);
    *owner = gap2 < *least2 ? list[c] : *owner;
    *least2 = rb_min(gap2, *least2);
  }
}

bool rb_screen_leaf(const rb_screen *screen, const rb_node *leaf, const uint32_t *list,
                    size_t length, double *least2, double *owners) {
  size_t unsettled = 0;
  for (size_t done = 0; done < leaf->count; done += RB_SCORE_LANES) {
    unsettled +=
        screen_block(screen, leaf->first + done, rb_min_size(RB_SCORE_LANES, leaf->count - done),
                     list, length, least2 + done, owners + done);
    if (unsettled * POINTS_PER_LONE_SCAN > leaf->count) {
      return false;
    }
  }
  for (size_t i = 0; i < leaf->count; i++) {
    if (owners[i] < 0) {
      scan_for_point(screen, leaf->first + i, list, length, &least2[i], &owners[i]);
    }
  }
  return true;
}
