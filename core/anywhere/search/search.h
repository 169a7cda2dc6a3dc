/* The search of efforts 1 to 9. */
#ifndef RB_SEARCH_ANYWHERE_H
#define RB_SEARCH_ANYWHERE_H

#include "anywhere/layout/construct.h"

/* A traversal long enough to give the search its first points as well. */
bool rb_traverse_for_search(const rb_instance *instance, rb_traversal *traversal);

/* Improves the solver's best plan and its bound. */
bool rb_search_anywhere(rb_solver *solver, const rb_traversal *traversal);

#endif
