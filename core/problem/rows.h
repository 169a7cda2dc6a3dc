/* The rows of a covering instance: for some of the points, the sites within a cost and their costs.
 * They are found once, and give an instance at that cost or any lower.
 *
 * A cost that is found from the point's end may be off by a small share, the travel's *blur*. So a
 * site whose cost is that near to a limit is *in doubt*: a search leaves it out, and a proof finds
 * the row again at that limit. */
#ifndef RB_ROWS_H
#define RB_ROWS_H

#include "problem/incumbent.h"

typedef struct rb_rows {
  const rb_problem *problem;
  double limit;        /* every site within this cost is listed */
  bool is_blurred;     /* whether the costs may be off by the travel's blur */
  rb_lists sites;      /* per row */
  double *costs;       /* laid out as the items of those lists */
  uint32_t *points;    /* per row */
  double *penalties;   /* per row, for the tabu search */
  double *multipliers; /* per row, for the bound */
  uint8_t *has_row;    /* a bit per point */
  size_t row_room, entry_room;
} rb_rows;

/* Starts with no rows. With a limit below 0, they will list no sites. */
bool rb_rows_begin(const rb_problem *problem, double limit, rb_rows *rows);

/* Starts with a row for every point, in order. */
bool rb_rows_of_all(const rb_problem *problem, double limit, rb_rows *rows);

/* Adds a point's row. False if it has one, if the rows have no room for more, or on failure. */
bool rb_add_row(rb_rows *rows, uint32_t point);

/* Forgets the sites past a lower limit, once that saves enough to be worth it. */
void rb_narrow_rows(rb_rows *rows, double limit);

/* Keeps a share of what the tabu search has added to the penalties. */
void rb_fade_penalties(rb_rows *rows, double share);

/* The instance that asks whether a goal can be reached, with or without regard to color. Its point
 * ids are rows, and it leaves out those that a fixed center serves. If none may be missed, each
 * weighs 1.
 *
 * For a search, `start` has the picks that it starts from, which keep their sites. Since nothing is
 * proven, other sites may then be dropped even though their conflicts set them apart. */
bool rb_make_covering(const rb_rows *rows, rb_goal goal, bool has_colors, const rb_picks *start,
                      rb_covering *covering);

/* Adds the rows from `first` on to an unweighted instance for a search, which is much cheaper than
 * making it anew. False if that has to be done after all. */
bool rb_extend_covering(const rb_rows *rows, size_t first, double cost, rb_covering *covering);

/* A cost above `cost`, and no more than the least at which the instance changes. */
double rb_next_cost(const rb_rows *rows, double cost);

/* A bound on the radius, given that an instance for a search at some cost has lost more than the
 * slack. It allows for the sites that were left out because the blur had them in doubt. */
double rb_bound_from_lost(const rb_rows *rows, double cost);

/* The entries that rb_rows_of_all would make, and the work of finding them. */
typedef struct rb_rows_size {
  double entries, work;
} rb_rows_size;

/* Estimates those from a sample, with more care if it seems to be within `most`. */
rb_rows_size rb_estimate_rows(const rb_problem *problem, double limit, rb_rows_size most);

#endif
