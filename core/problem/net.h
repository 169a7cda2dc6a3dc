/* Thinning points or sites to a *net*: a subset with one member within a small cost of each. By the
 * triangle inequality, a plan of radius r has a counterpart on the net whose radius is larger by at
 * most that cost. So the net can stand in for the whole in a search. */
#ifndef RB_NET_H
#define RB_NET_H

#include "problem/problem.h"

typedef struct rb_net {
  uint32_t *members;
  size_t count;
  double spread;    /* the largest cost between a location and its nearest member */
  uint32_t *owners; /* by location, the member that stands for it */
  double *costs;    /* by location, to that member; NULL in a sample */
  double *weights;  /* of a net of points: by point, the weight of those that a member stands for */
} rb_net;

/* Makes a net greedily, with members more than a cost apart. If that takes more than `most` members
 * or `work`, it takes an even sample of `most` instead, whose spread is INFINITY. */
bool rb_make_net(const rb_problem *problem, rb_end end, double spacing, size_t most, uint64_t work,
                 rb_net *net);

/* An even sample of up to `most`, by weight if they are points. */
bool rb_sample_evenly(const rb_problem *problem, rb_end end, size_t most, rb_net *net);

/* The same problem with fewer sites: the members of a net, which may be NULL, the picks, and up to
 * `each` of the sites within a cost of each pick, the nearer ones the more densely. The sites of
 * `others`, which may be NULL, stay too. */
rb_problem *rb_focus_sites(const rb_problem *problem, const rb_net *net, const rb_picks *picks,
                           double within, size_t each, const rb_picks *others);

#endif
