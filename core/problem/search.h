/* What the steps of one route keep from round to round: the rows that they put to the covering
 * engine, and where the local search stands.
 *
 * If every point must be served, few of them decide the answer. So the search starts with rows for
 * a few, checks each solution against all, and adds rows for the worst served: *row generation*.
 * What is impossible for those points is impossible for all. With weight to leave out, it has all
 * the rows. */
#ifndef RB_SEARCH_H
#define RB_SEARCH_H

#include "problem/rows.h"

/* Up to this many centers, branch and bound often finishes. */
enum { RB_FEW_CENTERS_TO_PROVE = 16 };

/* How the search that serves every point aims below the incumbent's value. */
typedef struct rb_pace {
  double target;
  double stride;   /* the share by which it aims below; 0 at the start */
  bool has_failed; /* to reach a target */
  uint64_t spent;  /* on this target */
  size_t misses;   /* the rows that the last check added */
} rb_pace;

typedef struct rb_search {
  rb_incumbent *incumbent;
  const rb_problem *problem; /* the incumbent's, or one with the same points and other sites */
  rb_rows rows;
  bool generates_rows;
  double floor; /* a value below which these sites cannot serve every point */

  rb_picks picks; /* of the local search */
  rb_pace pace;
  double colorless; /* a value that can be reached if colors are ignored */
  double spacing;   /* of the last model, as a share of the radius */
} rb_search;

/* One call of a step that improves. */
typedef struct rb_round {
  uint64_t deadline;
  int effort;      /* that this round belongs to */
  bool finishes;   /* it is the last round of that effort, so what has no result by then is lost */
  bool stays_near; /* the incumbent is good, and only needs touching up */
} rb_round;

/* Starts from the incumbent's picks, with rows that list no sites. */
bool rb_search_begin(rb_incumbent *incumbent, const rb_problem *problem, rb_search *search);

/* Each gives the search rows for the incumbent's cost: for every point, or to start generating
 * them. */
bool rb_list_all_rows(rb_search *search);
bool rb_list_no_rows(rb_search *search);

/* Offers picks to the incumbent if they are `legal`, and returns the goal that they reach. If rows
 * are generated, adds some for the points beyond a cost. */
rb_goal rb_check_picks(rb_search *search, const rb_picks *picks, double beyond, bool legal);

/* So much of the work up to a deadline, as another. */
static inline uint64_t rb_part_of(rb_job *job, uint64_t deadline, double share) {
  return rb_deadline_in(job, 1 + (uint64_t)(share * (double)rb_work_left(job, deadline)));
}

#endif
