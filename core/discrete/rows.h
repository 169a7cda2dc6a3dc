/* The rows of a covering instance: for some of the points, the sites within a cost and their costs.
 * They are found once, and give an instance at that cost or any lower. */
#ifndef RB_ROWS_H
#define RB_ROWS_H

#include "discrete/siting.h"

typedef struct rb_rows {
  const rb_siting *siting;
  double limit;       /* every site within this cost is listed */
  double least_limit; /* below which it is never narrowed */
  bool is_blurred;    /* whether the costs may be off by the travel's blur */
  rb_lists sites;     /* per row */
  double *costs;      /* laid out as the items of those lists */
  uint32_t *points;   /* per row */
  double *penalties;  /* per row, for the tabu search */
  double *prices;     /* per row, for the bound */
  uint8_t *has_row;   /* a bit per point */
  size_t row_room, entry_room;
} rb_rows;

/* Starts with no rows. */
bool rb_rows_begin(const rb_siting *siting, double limit, rb_rows *rows);

/* Starts with a row for every point, in order. */
bool rb_rows_of_all(const rb_siting *siting, double limit, rb_rows *rows);

/* Adds a point's row. False if it has one, or on failure. */
bool rb_add_row(rb_rows *rows, uint32_t point);

/* Forgets the sites past a lower limit, once that saves enough to be worth it. */
void rb_narrow_rows(rb_rows *rows, double limit);

/* Keeps a share of what the tabu search has added to the penalties. */
void rb_fade_penalties(rb_rows *rows, double share);

/* What to ask the covering engine about the rows. */
typedef struct rb_question {
  double cost; /* within the rows' limit */
  double slack;
  bool is_weighted; /* or else each point weighs 1 */
  rb_limits limits;
  /* For a search, the picks that it starts from. They keep their sites. Since nothing is proven,
   * other sites may then be dropped even though their conflicts set them apart. */
  const rb_picks *start;
} rb_question;

/* The instance's point ids are rows. Points that a fixed center serves are left out. */
bool rb_instance_of(const rb_rows *rows, rb_question question, rb_covering *covering);

/* Adds the rows from `first` on to an unweighted instance for a search, which is much cheaper than
 * making it anew. False if that has to be done after all. */
bool rb_extend_instance(const rb_rows *rows, size_t first, double cost, rb_covering *covering);

/* A cost above `cost`, and no more than the least at which the instance changes. */
double rb_next_cost(const rb_rows *rows, double cost);

/* A bound on the radius, given that an instance for a search at some cost has lost more than the
 * slack. It allows for the sites that were left out because the blur had them in doubt. */
double rb_bound_from_lost(const rb_rows *rows, double cost);

/* The entries that rb_rows_of_all would make, and the work of finding them. */
typedef struct rb_rows_size {
  double entries, work;
} rb_rows_size;

/* Estimates that from a sample, with more care if it seems to be within `most`. */
rb_rows_size rb_estimate_rows(const rb_siting *siting, double limit, rb_rows_size most);

#endif
