/* The feet are sorted in place by counting sorts, each within a cell of the one before, and last by
 * insertion. The first sort has cells of equal length, which suits most data. Later ones split the
 * values' bits, so that no data takes more than a few. */
#include "line/feet.h"

enum {
  FEET_CELLS = 2048,  /* more than this thrash the cache */
  FEW_FEET = 24,      /* a cell that insertion sorts faster */
  SHORT_RUN = 1 << 15 /* a cell whose copy stays in the cache */
};

/* How one sort finds the cell of a foot. */
typedef struct feet_cells {
  size_t count;
  bool by_bits;
  double low, density;
  uint64_t low_bits;
  int shift;
} feet_cells;

/* A whole number that sorts as the value does. */
static uint64_t ordered_bits(double value) {
  uint64_t bits = (uint64_t)rb_bits_of(value);
  uint64_t sign = (uint64_t)1 << 63;
  return bits & sign ? 0 - bits : bits | sign;
}

static size_t cell_of_foot(const feet_cells *cells, double along) {
  return cells->by_bits ? (size_t)((ordered_bits(along) - cells->low_bits) >> cells->shift)
                        : (size_t)(int)((along - cells->low) * cells->density);
}

/* Spreads cells over the feet. Returns none if the feet are in order already. */
static feet_cells fit_cells(rb_job *job, rb_feet run, bool by_bits) {
  double low = run.along[0];
  double high = low;
  bool in_order = true;
  for (size_t i = 1, end; (end = rb_batch_end(job, i, run.count)) > i;) {
    for (; i < end; i++) {
      in_order &= run.along[i] >= high;
      low = rb_min(low, run.along[i]);
      high = rb_max(high, run.along[i]);
    }
  }
  if (in_order) {
    return (feet_cells){0};
  }
  size_t count = rb_min_size(run.count, FEET_CELLS);
  double density = (double)(count - 1) / rb_max(high - low, 1e-290);
  feet_cells cells = {.count = count,
                      .by_bits = by_bits,
                      .low = low,
                      .density = density,
                      .low_bits = ordered_bits(low),
                      .shift = 0};
  while ((ordered_bits(high) - cells.low_bits) >> cells.shift >= count) {
    cells.shift++;
  }
  return cells;
}

static void swap_values(double *values, size_t i, size_t j) {
  double value = values[i];
  values[i] = values[j];
  values[j] = value;
}

/* Each swap takes one foot to its cell. The one that comes back waits for the next round, so that
 * no swap waits for the memory of the one before. Cell c starts at foot starts[c]. */
RB_NOINLINE static void swap_into_cells(rb_job *job, rb_feet run, feet_cells cells,
                                        const uint32_t *starts) {
  uint32_t next[FEET_CELLS];
  uint16_t unfinished[FEET_CELLS] = {0};
  for (size_t cell = 0; cell < cells.count; cell++) {
    next[cell] = starts[cell];
    unfinished[cell] = (uint16_t)cell;
  }
  for (size_t left = cells.count; left > 0 && rb_ok(job);) {
    size_t kept = 0;
    for (size_t u = 0; u < left; u++) {
      uint16_t cell = unfinished[u];
      for (size_t i = next[cell], end; (end = rb_batch_end(job, i, starts[cell + 1])) > i;) {
        for (; i < end; i++) {
          size_t place = next[cell_of_foot(&cells, run.along[i])]++;
          swap_values(run.along, i, place);
          swap_values(run.height2, i, place);
        }
      }
      unfinished[kept] = cell;
      kept += next[cell] < starts[cell + 1];
    }
    left = kept;
  }
}

/* The same through a copy, which is faster for a short run. */
RB_NOINLINE static void copy_into_cells(rb_feet run, feet_cells cells, const uint32_t *starts,
                                        double *spare) {
  uint32_t next[FEET_CELLS];
  memcpy(next, starts, cells.count * sizeof *next);
  for (size_t i = 0; i < run.count; i++) {
    size_t place = next[cell_of_foot(&cells, run.along[i])]++;
    spare[place] = run.along[i];
    spare[run.count + place] = run.height2[i];
  }
  memcpy(run.along, spare, run.count * sizeof *spare);
  memcpy(run.height2, spare + run.count, run.count * sizeof *spare);
}

/* Leaves each foot within FEW_FEET of its place in order. */
static void sort_feet_roughly(rb_job *job, rb_feet run, bool by_bits, double *spare) {
  feet_cells cells = fit_cells(job, run, by_bits);
  uint32_t *starts = cells.count > 0 ? rb_alloc_zeros(job, cells.count + 1, sizeof *starts) : NULL;
  if (!starts) {
    return;
  }
  for (size_t i = 0, end; (end = rb_batch_end(job, i, run.count)) > i;) {
    for (; i < end; i++) {
      starts[cell_of_foot(&cells, run.along[i]) + 1]++;
    }
  }
  for (size_t cell = 0; cell < cells.count; cell++) {
    starts[cell + 1] += starts[cell];
  }
  if (run.count > SHORT_RUN) {
    swap_into_cells(job, run, cells, starts);
  } else if (rb_spend(job, 4 * run.count)) {
    copy_into_cells(run, cells, starts, spare);
  }
  for (size_t cell = 0; cell < cells.count && rb_ok(job); cell++) {
    size_t first = starts[cell];
    rb_feet part = {.count = starts[cell + 1] - first,
                    .along = run.along + first,
                    .height2 = run.height2 + first};
    if (part.count > FEW_FEET) {
      sort_feet_roughly(job, part, true, spare);
    }
  }
  rb_free(job, starts);
}

static void sort_feet_by_insertion(rb_job *job, rb_feet feet) {
  for (size_t i = 0, end; (end = rb_batch_end(job, i, feet.count)) > i;) {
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
  double *spare = rb_alloc(job, 2 * rb_min_size(count, SHORT_RUN), sizeof *spare);
  if (rb_ok(job)) {
    sort_feet_roughly(job, *feet, false, spare);
    sort_feet_by_insertion(job, *feet);
  }
  rb_free(job, spare);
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
  for (size_t i = 0, end; (end = rb_batch_end(job, i, count)) > i;) {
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
