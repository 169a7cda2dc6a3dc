/* The restricted master problem of column generation (column_generation.h): a small covering
 * instance whose points are cells of the real ones, and whose sites are the columns so far. */
#ifndef RB_MASTER_H
#define RB_MASTER_H

#include "cover/scores.h"
#include "engines/covering/relaxation.h"
#include "problem/incumbent.h"

typedef struct rb_master {
  const rb_problem *problem; /* the incumbent's, or one with fewer points */
  double spread;             /* the cost by which a point and a site may have moved, together */
  const rb_tree *sites;      /* where new columns may be, or NULL for anywhere; unused by road */
  bool doubles;              /* the points stand in for the sites, which may double any distance */

  size_t cell_count;
  uint32_t *cells; /* per point */
  double *weights; /* per cell, of the points that no fixed center serves */
  rb_origins columns;
  rb_warm_start warm;
} rb_master;

/* Makes cells and first columns to suit the incumbent's cost. Each of its nets may take about
 * `work`. False on failure, or if no proof would hold on them. */
bool rb_master_begin(const rb_incumbent *incumbent, const rb_problem *problem, uint64_t work,
                     rb_master *master);

/* A point's weight, or 0 if a fixed center serves it within a cost. */
static inline double rb_weight_to_cover(const rb_master *master, size_t point, double cost) {
  const rb_problem *problem = master->problem;
  bool is_served = problem->fixed_costs && problem->fixed_costs[point] <= cost;
  return is_served ? 0 : rb_weight_of(problem, point);
}

/* The instance for a goal, in which each column covers the points within `reach`. It brings the
 * cells' weights up to date. */
bool rb_master_instance(const rb_master *master, rb_goal goal, double reach, rb_covering *covering);

/* Drops the columns that the relaxation had no use for, and adds the peaks of a scoring. */
void rb_renew_columns(rb_master *master, const rb_lagrangian *lagrangian,
                      const rb_scoring *scoring);

#endif
