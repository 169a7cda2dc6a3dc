/* A question for any of the solvers, in one struct that tests can draw, vary and print. */
#ifndef QUESTION_H
#define QUESTION_H

#include "sample.h"

enum { MOST_FIXED = 256 };

typedef enum function { APPROX, COVER, MEDIAN, LINE, FUNCTIONS } function;

/* A copy shares the arrays, so only the original is freed. */
typedef struct question {
  sample points, sites, fixed; /* any of them may be empty */
  redblue_color colors[MOST_FIXED];
  size_t withheld_sites; /* so many of the last ones are not passed on */
  function function;
  int p, q, effort;
  double alpha;
  double *weights; /* or NULL */
  double leave_out;
  double max_reach; /* of a cover, and of a median that `has_reach` */

  /* Of a median that `has_loads`. Each is `max_load` times the center's size. */
  double max_load;
  double *sizes; /* of the sites and then the fixed centers; NULL for 1 each */

  size_t node_count; /* 0 for straight lines */
  size_t arc_count;
  redblue_arc *arcs;
  uint32_t *nodes; /* of the points, then the sites, then the fixed centers */

  bool is_table;    /* each place has a node of its own, and no path has two arcs */
  bool is_anywhere; /* no sites are passed on */
  bool both_colors, has_reach, has_loads;
} question;

/* All that a call writes. */
typedef struct reply {
  redblue_plan plan;
  redblue_coverage coverage;
  redblue_trips trips;
} reply;

/* Zeros, or else the process ends. */
void *cleared(size_t count, size_t size);

/* Gives a question a network with room for so many arcs, and with every place at node 0. */
void question_add_network(question *asked, size_t node_count, size_t most_arcs);
void question_add_arc(question *asked, size_t from, size_t to, double cost);

/* Whole weights from 0 to `most`, at least one of them above 0. */
void question_add_weights(question *asked, uint64_t *seed, int most);

void question_free(question *asked);

/* Empty for straight lines. */
redblue_network question_network(const question *asked);

static inline size_t question_offered_sites(const question *asked) {
  return asked->sites.points.count - asked->withheld_sites;
}

static inline double question_weight(const question *asked, size_t point) {
  return asked->weights ? asked->weights[point] : 1;
}

/* The greatest cost at which a point is served, where that is given; else the largest double. */
double question_reach(const question *asked);

/* The limit of a site, or of a fixed center, which are numbered after them. */
double question_load(const question *asked, size_t origin);

/* Makes the call, and nothing else. The reply is to be freed whatever the status. */
redblue_status question_call(const question *asked, redblue_context *context, reply *got);
void reply_free(const redblue_context *context, reply *got);

#endif
