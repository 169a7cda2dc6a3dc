/* The steps for the least average distance, where loads are limited. */
#ifndef RB_WITH_LOADS_H
#define RB_WITH_LOADS_H

#include "problem/search.h"

/* The same problem with loads, in which every center needs a site of its own. NULL on failure. */
const rb_problem *rb_with_loads(const rb_problem *problem, const rb_loads *loads);

void rb_start_with_loads(rb_search *search);
void rb_prepare_loads(rb_search *search);
void rb_improve_with_loads(rb_search *search, rb_round round);
void rb_require_sites_for_all(const rb_incumbent *incumbent);

#endif
