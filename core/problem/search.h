/* What the steps of one method keep from round to round, and what they are told of each round.
 *
 * Most methods put their questions to the covering engine, so the rows for that are here. If every
 * point must be served, few of them decide the answer. So the search starts with rows for a few,
 * checks each solution against all, and adds rows for the worst served: *row generation*. What is
 * impossible for those points is impossible for all. A search that may leave out some weight has
 * all the rows from the start. */
#ifndef RB_SEARCH_H
#define RB_SEARCH_H

#include "problem/rows.h"

/* Up to this many centers, branch and bound often finishes. */
enum { RB_FEW_CENTERS_TO_PROVE = 16 };

/* The share of a round that goes to the bound, and so not to the plan, unless a method sets one. */
#define RB_USUAL_PROOF_SHARE 0.25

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
  /* The loop sets these, and a method's preparation may change the last four. */
  bool (*solve)(const rb_problem *problem, rb_terms terms, rb_incumbent *found); /* for rb_ask */
  uint64_t budget;         /* the work of effort 1 */
  uint64_t shortest_round; /* that is of any use; 0 if only the last proof is worth making */
  double proof_share;      /* of a round */
  bool proof_may_finish;   /* and so deserves more */

  void *state; /* of a method that needs more than what follows */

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
  bool begins;     /* it is the first round of that effort */
  bool finishes;   /* it may be the last, so what has no result by then is lost */
  bool stays_near; /* the incumbent is good, and only needs touching up */
} rb_round;

/* Solves another problem on the way. False if that problem is NULL or has no solution, neither of
 * which fails the job. */
bool rb_ask(const rb_search *search, const rb_problem *problem, rb_terms terms,
            rb_incumbent *found);

/* A search of its own, outside the loop. It starts from the incumbent's picks, with rows that list
 * no sites. */
bool rb_search_begin(rb_incumbent *incumbent, const rb_problem *problem, rb_search *search);

/* Each gives the search rows for the incumbent's cost. The first lists one for every point. The
 * second lists none yet, and turns on row generation. */
bool rb_list_all_rows(rb_search *search);
bool rb_list_no_rows(rb_search *search);

/* Preparations for the loop's search: with rows that list no sites, or with those of
 * rb_list_all_rows. */
void rb_prepare_no_rows(rb_search *search);
void rb_prepare_all_rows(rb_search *search);

/* Once rows list every site, a proof may find solutions and may finish. So this asks for short
 * rounds at first. */
void rb_ask_for_short_rounds(rb_search *search);

/* Offers picks to the incumbent if they are `legal`, and returns the goal that they reach. If rows
 * are generated, adds some for the points beyond a cost. */
rb_goal rb_check_picks(rb_search *search, const rb_picks *picks, double beyond, bool legal);

/* The deadline by which a share of the work from now to a later one is done. */
static inline uint64_t rb_part_of(rb_job *job, uint64_t deadline, double share) {
  return rb_deadline_in(job, 1 + (uint64_t)(share * (double)rb_work_left(job, deadline)));
}

#endif
