/* Questions for redblue_approx_with and redblue_cover, and a check of their answers that shares no
 * code with the solvers. */
#ifndef QUESTION_H
#define QUESTION_H

#include "sample.h"

enum { MOST_FIXED = 3 };

typedef struct question {
  sample points, sites, fixed; /* any of them may be empty */
  redblue_color colors[MOST_FIXED];
  bool is_anywhere; /* the sites are not passed on */
  int p, q, effort;
  double alpha;
  double *weights; /* or NULL */
  double leave_out;
  bool is_cover, both_colors;
  redblue_trips *trips; /* given for redblue_median */
  double max_reach;

  size_t node_count; /* 0 for straight lines */
  size_t arc_count;
  redblue_arc *arcs;
  uint32_t *nodes; /* of the points, then the sites, then the fixed centers */
} question;

/* What is left of a plan once it has been checked and freed. */
typedef struct answer {
  redblue_status status;
  size_t placed; /* new centers */
  double radius, lower_bound;
  redblue_coverage coverage;
} answer;

/* Gives a question a network with room for so many arcs, and with every place at node 0. */
void question_add_network(question *asked, size_t node_count, size_t most_arcs);
void question_add_arc(question *asked, size_t from, size_t to, double cost);

/* Whole weights from 0 to `most`, at least one of them above 0. */
void question_add_weights(question *asked, uint64_t *seed, int most);

void question_free(question *asked);

/* Empty for straight lines. */
redblue_network question_network(const question *asked);

/* Makes the call, and nothing else. `coverage` may be NULL. */
redblue_status question_call(const question *asked, redblue_context *context, redblue_plan *plan,
                             redblue_coverage *coverage);

/* Makes the call, and fails the running test unless the plan is legal, is measured rightly and, if
 * it is a cover, needs all its centers. */
answer question_answer(const question *asked);

/* Writes the cost of each point from a site, or from a fixed center, which are numbered after them.
 */
void question_costs(const question *asked, size_t origin, double *costs);

/* The weight of the points whose costs are above a limit. */
double question_missed(const question *asked, const double *costs, double limit);

/* Whether so much weight may be left out. */
bool question_allows(const question *asked, double missed);

/* The least limit that leaves out no more than that; INFINITY if there is none. */
double question_radius(const question *asked, const double *costs);

#endif
