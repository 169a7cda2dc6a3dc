/* Harder questions, whose solutions are solutions of a problem too. The search for the problem
 * itself may not find them, since it makes other moves. They are asked as well, so that an easier
 * question never gets a worse answer. */
#ifndef RB_HARDER_H
#define RB_HARDER_H

#include "problem/incumbent.h"

typedef struct rb_harder {
  const rb_problem *problem; /* NULL if there is none, or if it is no use */
  uint32_t parked; /* the site of a center that the problem takes for a fixed one, or RB_NONE */
  redblue_color parked_color;
  double hope; /* the share of its first solution's value that a search may get down to */
} rb_harder;

/* Every point is served. */
rb_harder rb_with_everyone(const rb_incumbent *incumbent);

/* Only the color with more centers does the serving. If the other needs a site, it is *parked* on
 * the one where it is least in the way. */
rb_harder rb_with_one_color(const rb_incumbent *incumbent, uint64_t work);

rb_outcome rb_offer_harder(rb_incumbent *incumbent, rb_harder harder, const rb_solution *solution);

#endif
