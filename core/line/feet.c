/* The feet are sorted by counting sorts, each within the cells of the one before, and last by
 * insertion. The first sort has cells of equal length, which suits most data. Later ones split the
 * values' bits, so that no data takes more than a few. */
#include "feet.h"

enum {
  FEET_CELLS = 2048, /* more than this thrash the cache */
  FEW_FEET = 24,     /* a cell that insertion sorts faster */
  FEET_PER_POLL = 1 << 14
};

typedef struct feet_sorter {
  rb_job *job;
  uint16_t *cells; /* the cell of each foot in the sort under way */
  double *spare;   /* room for one array */
} feet_sorter;

/* The end of the batch that starts at foot `done`; `done` itself at the end or on failure. */
static size_t feet_batch_end(rb_job *job, size_t done, size_t count) {
  size_t end = rb_min_size(done + FEET_PER_POLL, count);
  return rb_spend(job, end - done) ? end : done;
}

/* A whole number that sorts as the value does. */
static uint64_t ordered_bits(double value) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  uint64_t sign = (uint64_t)1 << 63;
  return bits & sign ? 0 - bits : bits | sign;
}

/* Gives each foot one of `cell_count` cells. False if the feet are in order already. */
static bool choose_cells(const feet_sorter *sorter, rb_feet run, size_t cell_count, bool by_bits) {
  double low = run.along[0];
  double high = low;
  bool in_order = true;
  for (size_t i = 1, end; (end = feet_batch_end(sorter->job, i, run.count)) > i;) {
    for (; i < end; i++) {
      in_order &= run.along[i] >= high;
      low = rb_min(low, run.along[i]);
      high = rb_max(high, run.along[i]);
    }
  }
  if (in_order) {
    return false;
  }
  double density = (double)(cell_count - 1) / rb_max(high - low, 1e-290);
  uint64_t low_bits = ordered_bits(low);
  int shift = 0;
  while ((ordered_bits(high) - low_bits) >> shift >= cell_count) {
    shift++;
  }
  for (size_t i = 0, end; (end = feet_batch_end(sorter->job, i, run.count)) > i;) {
    for (; i < end; i++) {
      sorter->cells[i] = by_bits ? (uint16_t)((ordered_bits(run.along[i]) - low_bits) >> shift)
                                 : (uint16_t)((run.along[i] - low) * density);
    }
  }
  return rb_ok(sorter->job);
}

static void move_to_cells(const feet_sorter *sorter, double *values, size_t count,
                          const uint32_t *starts, size_t cell_count) {
  uint32_t next[FEET_CELLS];
  memcpy(next, starts, cell_count * sizeof *next);
  for (size_t i = 0, end; (end = feet_batch_end(sorter->job, i, count)) > i;) {
    for (; i < end; i++) {
      sorter->spare[next[sorter->cells[i]]++] = values[i];
    }
  }
  for (size_t i = 0, end; (end = feet_batch_end(sorter->job, i, count)) > i; i = end) {
    memcpy(values + i, sorter->spare + i, (end - i) * sizeof *values);
  }
}

/* Leaves each foot within FEW_FEET of its place in order. */
static void sort_feet_roughly(const feet_sorter *sorter, rb_feet run, bool by_bits) {
  size_t cell_count = rb_min_size(4 * run.count, FEET_CELLS);
  if (run.count <= FEW_FEET || !choose_cells(sorter, run, cell_count, by_bits)) {
    return;
  }
  uint32_t starts[FEET_CELLS + 1];
  memset(starts, 0, (cell_count + 1) * sizeof *starts);
  for (size_t i = 0, end; (end = feet_batch_end(sorter->job, i, run.count)) > i;) {
    for (; i < end; i++) {
      starts[sorter->cells[i] + 1]++;
    }
  }
  uint32_t fullest = 0;
  for (size_t cell = 1, sum = 0; cell <= cell_count; cell++) {
    fullest = starts[cell] > fullest ? starts[cell] : fullest;
    sum += starts[cell];
    starts[cell] = (uint32_t)sum;
  }
  move_to_cells(sorter, run.along, run.count, starts, cell_count);
  move_to_cells(sorter, run.height2, run.count, starts, cell_count);
  for (size_t cell = 0; cell < cell_count && fullest > FEW_FEET && rb_ok(sorter->job); cell++) {
    size_t first = starts[cell];
    rb_feet part = {starts[cell + 1] - first, run.along + first, run.height2 + first};
    sort_feet_roughly(sorter, part, true);
  }
}

static void sort_feet_by_insertion(rb_job *job, rb_feet feet) {
  for (size_t i = 0, end; (end = feet_batch_end(job, i, feet.count)) > i;) {
    for (; i < end; i++) {
      double along = feet.along[i];
      double height2 = feet.height2[i];
      size_t place = i;
      for (; place > 0 && feet.along[place - 1] > along; place--) {
        feet.along[place] = feet.along[place - 1];
        feet.height2[place] = feet.height2[place - 1];
      }
      feet.along[place] = along;
      feet.height2[place] = height2;
    }
  }
}

bool rb_feet_of(rb_job *job, const rb_track *track, const redblue_points *points, rb_feet *feet) {
  size_t count = points->count;
  feet->count = count;
  feet->along = rb_alloc(job, count, sizeof *feet->along);
  feet->height2 = rb_alloc(job, count, sizeof *feet->height2);
  for (size_t i = 0; i < count && rb_spend(job, track->space.dims * 2 * RB_TRACK_BATCH);
       i += RB_TRACK_BATCH) {
    rb_track_project(track, points, i, rb_min_size(count - i, RB_TRACK_BATCH), feet->along + i,
                     feet->height2 + i);
  }
  feet_sorter sorter = {.job = job};
  sorter.cells = rb_alloc(job, count, sizeof *sorter.cells);
  sorter.spare = rb_alloc(job, count, sizeof *sorter.spare);
  if (rb_ok(job)) {
    sort_feet_roughly(&sorter, *feet, false);
    sort_feet_by_insertion(job, *feet);
  }
  rb_free(job, sorter.cells);
  rb_free(job, sorter.spare);
  return rb_ok(job);
}

size_t rb_feet_before(const rb_feet *feet, double place) {
  size_t low = 0;
  for (size_t high = feet->count; low < high;) {
    size_t middle = (low + high) / 2;
    if (feet->along[middle] < place) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* Moves the first `head` values to the end. Adds `to_head` to them and `to_tail` to the rest. */
static void rotate_values(rb_job *job, double **values, size_t count, size_t head, double to_head,
                          double to_tail) {
  double *rotated = rb_alloc(job, count, sizeof *rotated);
  const double *old = *values;
  for (size_t i = 0, end; (end = feet_batch_end(job, i, count)) > i;) {
    for (; i < end; i++) {
      rotated[i < head ? count - head + i : i - head] = old[i] + (i < head ? to_head : to_tail);
    }
  }
  rb_free(job, *values);
  *values = rotated;
}

bool rb_feet_start_at(rb_job *job, rb_feet *feet, double lap, double seam) {
  bool too_early = feet->along[0] < seam;
  if (too_early || feet->along[feet->count - 1] >= seam + lap) {
    size_t head = rb_feet_before(feet, too_early ? seam : seam + lap);
    rotate_values(job, &feet->along, feet->count, head, too_early ? lap : 0, too_early ? 0 : -lap);
    rotate_values(job, &feet->height2, feet->count, head, 0, 0);
  }
  return rb_ok(job);
}
