/* One pass of the tree's build: a counting sort of a run of points into the cells of a grid. The
 * grid halves the run's box up to ten times, always across its widest side, and a cell's number
 * spells out its halves. So the cells are the leaves of a binary tree, in order. */
#ifndef RB_CELLS_H
#define RB_CELLS_H

#include "base/job.h"

enum { RB_CELL_BITS = 10 }; /* more cells than this thrash the cache */

typedef struct rb_cells {
  size_t count;                             /* a power of two */
  uint32_t starts[(1 << RB_CELL_BITS) + 1]; /* of each cell in the sorted run, and the run's end */
} rb_cells;

/* The points from `first` on in an array per axis. */
typedef struct rb_run {
  const double *const *axes;
  size_t dims, first, count;
} rb_run;

/* Writes the low corner of a run's bounding box and then the high one. */
void rb_box_of_run(rb_job *job, rb_run run, double *box);

/* Writes the cell of each point of a run to cell_of[0], cell_of[1], ..., aiming at cells of up to
 * `size` points. A box too small to halve is one cell. */
void rb_find_cells(rb_job *job, rb_run run, const double *box, size_t size, uint16_t *cell_of,
                   rb_cells *cells);

/* Copies a run's values of one axis, or its rows, in the order of their cells. Both pointers are to
 * the start of the run. With NULL for `from` the rows are 0, 1, ... */
void rb_sort_axis(rb_job *job, const rb_cells *cells, const uint16_t *cell_of, const double *from,
                  double *to);
void rb_sort_rows(rb_job *job, const rb_cells *cells, const uint16_t *cell_of, const uint32_t *from,
                  uint32_t *to);

#endif
