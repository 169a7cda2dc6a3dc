/* Improves a solution that need not serve every point, where the problem is too large for the
 * covering engine or has no sites. It searches a model, and then mends what that has misjudged: on
 * sites by finer models around the centers, and anywhere by gradient descent (smoothing.h). */
#ifndef RB_BY_MODELS_H
#define RB_BY_MODELS_H

#include "problem/search.h"

void rb_improve_by_models(rb_search *search, rb_round round);

/* For a radius: greedy solutions on ever finer models, until the radius is about right. */
void rb_shrink_by_models(rb_incumbent *incumbent, uint64_t work);

/* For a cover: adds centers greedily, until it serves enough or none that may be added helps. */
void rb_top_up(rb_incumbent *incumbent, uint64_t work);

#endif
