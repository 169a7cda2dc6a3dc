/* What a set of points proves.
 *
 * Suppose a plan of radius r. *Witnesses* more than 2r apart, and more than r from the fixed
 * centers, each need a new center of their own. Two points less than alpha - 2r apart are served by
 * one color, and so is any chain of such points. If the witnesses on those chains cannot be split
 * into p reds and q blues, as when there are more than p + q, then there is no such plan. */
#ifndef RB_WITNESS_H
#define RB_WITNESS_H

#include "anywhere/layout/working_set.h"

/* An edge of a spanning tree, between two members of the pool. */
typedef struct rb_link {
  uint32_t ends[2];
  double length;
} rb_link;

typedef struct rb_witnesses {
  rb_working_set *pool;
  uint32_t *members; /* the witnesses */
  size_t count;
  double *fixed_gap2; /* per member of the pool */
  rb_link *links;     /* the chains: a minimum spanning tree, made when it is first needed */
  size_t link_count;
  bool linked;               /* whether it has been made */
  uint32_t *components;      /* per member, as a union-find forest... */
  double joined_below;       /* ...of the links shorter than this */
  uint32_t *tallies, *sizes; /* scratch per member */
} rb_witnesses;

/* Starts with no witnesses. */
bool rb_witnesses_begin(rb_working_set *pool, rb_witnesses *witnesses);

/* Whether witnesses that are far enough apart for a radius rule it out. */
bool rb_witnesses_refute(rb_witnesses *witnesses, double radius);

/* Given witnesses that refute a radius, raises the incumbent's bound to the most they
 * prove. Returns that. */
double rb_witnesses_prove(rb_witnesses *witnesses, double radius);

/* The largest total of multipliers on one chain at a radius. `multipliers` has one for each member
 * of `points`, none of which a fixed center may serve. */
double rb_most_on_one_chain(rb_witnesses *witnesses, const rb_working_set *points,
                            const double *multipliers, double radius);

#endif
