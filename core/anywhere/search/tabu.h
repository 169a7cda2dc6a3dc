/* Tabu search with point weighting, for the set cover problem at a target radius. Its move is the
 * swap: one center leaves its place for any other. */
#ifndef RB_SEARCH_TABU_H
#define RB_SEARCH_TABU_H

#include "anywhere/layout/working_set.h"

/* Changes a legal layout, keeping it legal, until it covers the working set at a squared gap or
 * `budget` of work is spent. Returns whether it covers. */
bool rb_cover_by_tabu_search(rb_working_set *working, double *layout, double target2,
                             uint64_t budget);

#endif
