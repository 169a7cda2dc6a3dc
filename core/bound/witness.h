/* What a set of points proves.
 *
 * Suppose a plan of radius r. *Witnesses* more than 2r apart, and more than r from the fixed
 * centers, each need a new center of their own. Two points less than alpha - 2r apart are served by
 * one color, and so is any chain of such points. If the witnesses on those chains cannot be split
 * into p reds and q blues, as when there are more than p + q, then there is no such plan. */
#ifndef RB_WITNESS_H
#define RB_WITNESS_H

#include "layout/working_set.h"

/* An edge of a spanning tree. Its parent is listed before it. */
typedef struct rb_link {
  uint32_t member, parent;
  double length;
} rb_link;

typedef struct rb_witnesses {
  rb_working_set *pool;
  uint32_t *members; /* the witnesses */
  size_t count;
  double *fixed_gap2; /* per member of the pool */
  rb_link *links;     /* the chains: a minimum spanning tree of part of the pool */
  size_t link_count;
  uint32_t *components, *tallies, *sizes; /* scratch per member */
} rb_witnesses;

/* Starts with no witnesses. */
bool rb_witnesses_begin(rb_working_set *pool, rb_witnesses *witnesses);

/* Whether witnesses that are far enough apart for a radius rule it out. */
bool rb_witnesses_refute(const rb_witnesses *witnesses, double radius);

/* Given witnesses that refute a radius, raises the plan's bound to the most they prove. Returns
 * that. */
double rb_witnesses_prove(const rb_witnesses *witnesses, double radius);

#endif
