#include "geometry/cells.h"

#include "base/vector.h"
#include "geometry/columns.h"

void rb_box_of_run(rb_job *job, rb_run run, double *box) {
  for (size_t a = 0; a < run.dims; a++) {
    const double *values = run.axes[a] + run.first;
    box[a] = box[run.dims + a] = values[0];
    for (size_t i = 0, end; (end = rb_batch_end(job, i, run.count)) > i; i = end) {
      rb_widen_range(values + i, end - i, &box[a], &box[run.dims + a]);
    }
  }
}

/* Chooses the axis of each halving, and returns how many there are. */
static size_t choose_halvings(rb_run run, const double *box, size_t size, size_t *axis_of) {
  size_t bits = 0;
  while (run.count >> bits > size) {
    bits++;
  }
  bits = bits <= RB_CELL_BITS ? bits : rb_min_size((bits + 1) / 2, RB_CELL_BITS);
  for (size_t bit = 0; bit < bits; bit++) {
    double widest = 1e-290; /* narrower sides cannot be divided by */
    axis_of[bit] = run.dims;
    for (size_t a = 0; a < run.dims; a++) {
      double width = box[run.dims + a] - box[a];
      for (size_t earlier = 0; earlier < bit; earlier++) {
        width /= axis_of[earlier] == a ? 2 : 1;
      }
      if (width > widest && width < INFINITY) {
        widest = width;
        axis_of[bit] = a;
      }
    }
    if (axis_of[bit] == run.dims) {
      return bit;
    }
  }
  return bits;
}

/* Adds to each point's cell the bits that belong to one axis. */
static void add_axis_to_cells(rb_job *job, rb_run run, const double *box, size_t axis,
                              const size_t *axis_of, size_t bits, uint16_t *cell_of) {
  uint16_t bits_of_slice[(1 << RB_CELL_BITS) + 1];
  size_t slices = 1;
  bits_of_slice[0] = 0;
  for (size_t bit = bits; bit-- > 0;) {
    if (axis_of[bit] == axis) {
      for (size_t slice = 0; slice < slices; slice++) {
        bits_of_slice[slices + slice] = (uint16_t)(bits_of_slice[slice] | 1U << (bits - 1 - bit));
      }
      slices *= 2;
    }
  }
  if (slices == 1) {
    return;
  }
  bits_of_slice[slices] = bits_of_slice[slices - 1]; /* for points on the box's high side */
  const double *values = run.axes[axis] + run.first;
  double low = box[axis];
  double density = (double)slices / (box[run.dims + axis] - low);
  for (size_t i = 0, end; (end = rb_batch_end(job, i, run.count)) > i;) {
    for (; i < end; i++) {
      cell_of[i] |= bits_of_slice[(int)((values[i] - low) * density)];
    }
  }
}

void rb_find_cells(rb_job *job, rb_run run, const double *box, size_t size, uint16_t *cell_of,
                   rb_cells *cells) {
  size_t axis_of[RB_CELL_BITS];
  size_t bits = choose_halvings(run, box, size, axis_of);
  rb_fill(job, cell_of, NULL, run.count * sizeof *cell_of);
  for (size_t a = 0; a < run.dims; a++) {
    add_axis_to_cells(job, run, box, a, axis_of, bits, cell_of);
  }
  cells->count = (size_t)1 << bits;
  memset(cells->starts, 0, (cells->count + 1) * sizeof *cells->starts);
  for (size_t i = 0, end; (end = rb_batch_end(job, i, run.count)) > i;) {
    for (; i < end; i++) {
      cells->starts[cell_of[i] + 1]++;
    }
  }
  for (size_t cell = 0; cell < cells->count; cell++) {
    cells->starts[cell + 1] += cells->starts[cell];
  }
}

/* A sort writes to all parts of its output at once. If that is fresh memory, every page of it would
 * be faulted in between two polls, so it is first touched in order. */
static void touch_pages(rb_job *job, void *memory, size_t bytes) {
  enum { PAGE = 4096 };
  for (size_t at = 0; at < bytes && rb_spend(job, PAGE / 16); at += PAGE) {
    ((char *)memory)[at] = 0;
  }
}

void rb_sort_axis(rb_job *job, const rb_cells *cells, const uint16_t *cell_of, const double *from,
                  double *to) {
  uint32_t next[1 << RB_CELL_BITS];
  memcpy(next, cells->starts, cells->count * sizeof *next);
  touch_pages(job, to, cells->starts[cells->count] * sizeof *to);
  for (size_t i = 0, end; (end = rb_batch_end(job, i, cells->starts[cells->count])) > i;) {
    for (; i < end; i++) {
      to[next[cell_of[i]]++] = from[i];
    }
  }
}

void rb_sort_rows(rb_job *job, const rb_cells *cells, const uint16_t *cell_of, const uint32_t *from,
                  uint32_t *to) {
  uint32_t next[1 << RB_CELL_BITS];
  memcpy(next, cells->starts, cells->count * sizeof *next);
  touch_pages(job, to, cells->starts[cells->count] * sizeof *to);
  for (size_t i = 0, end; (end = rb_batch_end(job, i, cells->starts[cells->count])) > i;) {
    for (; i < end; i++) {
      to[next[cell_of[i]]++] = from ? from[i] : (uint32_t)i;
    }
  }
}
