#include "anywhere/layout/buckets.h"

/* Looking at this many centers costs no more than finding their cells. */
enum { FEW_CENTERS = 32 };

/* Each axis that is cut doubles the cells that a question looks into. */
enum { MOST_CUT_AXES = 3 };

/* Cells are a little wider than twice the range, so that rounding hides no center. */
#define CELLS_PER_RANGE 0.499

/* Cells are numbered from the corner of the points' box. Those too far out to number are one. */
#define FARTHEST_CELL 0x1p30

/* The cell of a position along an axis, after a shift by a share of a cell. */
static size_t cell_along(const rb_buckets *buckets, const double *position, size_t axis,
                         double shift) {
  double cells = (position[axis] - buckets->anywhere->points->boxes[axis]) * buckets->density;
  return (size_t)(rb_clamp(cells, 1 - FARTHEST_CELL, FARTHEST_CELL) + FARTHEST_CELL + shift);
}

/* The bucket of a cell or of a neighbor. Bit a of `corner` steps to the next cell along axis a. */
static uint32_t *bucket_at(const rb_buckets *buckets, const size_t *cells, size_t corner) {
  size_t mask = ((size_t)1 << buckets->bits) - 1;
  size_t bucket = 0;
  for (size_t a = 0; a < buckets->axes; a++) {
    bucket = bucket << buckets->bits | ((cells[a] + (corner >> a & 1)) & mask);
  }
  return &buckets->heads[bucket];
}

static uint32_t *bucket_of_slot(const rb_buckets *buckets, size_t slot) {
  size_t cells[MOST_CUT_AXES] = {0};
  for (size_t a = 0; a < buckets->axes; a++) {
    cells[a] = cell_along(buckets, buckets->layout + slot * buckets->anywhere->dims, a, 0);
  }
  return bucket_at(buckets, cells, 0);
}

static size_t bucket_count(const rb_buckets *buckets) {
  return (size_t)1 << (buckets->bits * buckets->axes);
}

bool rb_buckets_begin(const rb_anywhere *anywhere, const double *layout, double range,
                      rb_buckets *buckets) {
  rb_job *job = anywhere->job;
  *buckets = (rb_buckets){.anywhere = anywhere,
                          .layout = layout,
                          .range2 = range * range,
                          .density = CELLS_PER_RANGE / range,
                          .bits = 1};
  if (anywhere->total > FEW_CENTERS) {
    buckets->axes = rb_min_size(anywhere->dims, MOST_CUT_AXES);
    while (2 * bucket_count(buckets) < anywhere->total) {
      buckets->bits++;
    }
  }
  size_t count = bucket_count(buckets);
  buckets->heads = rb_alloc(job, count, sizeof *buckets->heads);
  buckets->next = rb_alloc(job, anywhere->total, sizeof *buckets->next);
  for (size_t bucket = 0; bucket < count && rb_spend(job, 1); bucket++) {
    buckets->heads[bucket] = UINT32_MAX;
  }
  for (size_t slot = 0; slot < anywhere->total && rb_spend(job, 10); slot++) {
    rb_buckets_enter(buckets, slot);
  }
  return rb_ok(job);
}

void rb_buckets_enter(const rb_buckets *buckets, size_t slot) {
  if (buckets->layout && rb_present(buckets->anywhere, buckets->layout, slot)) {
    uint32_t *head = bucket_of_slot(buckets, slot);
    buckets->next[slot] = *head;
    *head = (uint32_t)slot;
  }
}

void rb_buckets_leave(const rb_buckets *buckets, size_t slot) {
  if (buckets->layout && rb_present(buckets->anywhere, buckets->layout, slot)) {
    uint32_t *link = bucket_of_slot(buckets, slot);
    while (*link != slot) {
      link = &buckets->next[*link];
    }
    *link = buckets->next[slot];
  }
}

size_t rb_centers_in_range(const rb_buckets *buckets, const double *position, uint32_t *found) {
  if (!buckets->layout) {
    return 0;
  }
  size_t dims = buckets->anywhere->dims;
  size_t cells[MOST_CUT_AXES] = {0};
  for (size_t a = 0; a < buckets->axes; a++) {
    cells[a] = cell_along(buckets, position, a, -0.5);
  }
  size_t count = 0;
  size_t seen = 0;
  size_t corners = (size_t)1 << buckets->axes;
  for (size_t corner = 0; corner < corners; corner++) {
    for (uint32_t slot = *bucket_at(buckets, cells, corner); slot != UINT32_MAX;
         slot = buckets->next[slot], seen++) {
      /* Kept or overwritten, with no branch: every step of the tabu search comes here. */
      found[count] = slot;
      count += rb_gap2(position, buckets->layout + slot * dims, dims) <= buckets->range2;
    }
  }
  rb_spend(buckets->anywhere->job, 8 * corners + seen * (dims + 1));
  return count;
}
