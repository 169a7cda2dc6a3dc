/* Which steps a problem takes, and why. docs/covering.md has the same table in words. */
#ifndef RB_ROUTES_H
#define RB_ROUTES_H

#include "problem/search.h"

typedef struct rb_route {
  const char *name;
  bool (*applies)(const rb_incumbent *incumbent);

  /* Gives the search rows that list every site, or is NULL. With those, a proof may find solutions
   * and may finish, so the work is dealt out in short rounds at first. */
  bool (*list_rows)(rb_search *search);
  void (*improve)(rb_search *search, rb_round round);
  void (*prove)(rb_search *search, rb_round round); /* or NULL */
} rb_route;

/* The first that applies. It can change only when the objective does. */
const rb_route *rb_route_for(const rb_incumbent *incumbent);

/* Gives an empty incumbent its first solution, or fails the job with the reason why there is none.
 */
bool rb_start(rb_incumbent *incumbent);

/* The work of effort 1. Each further effort repeats the one before, and adds as much again. */
uint64_t rb_base_work(const rb_incumbent *incumbent);

#endif
