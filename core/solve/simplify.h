/* Simpler problems that have the same best solutions. Each is a sibling of the one given. */
#ifndef RB_SIMPLIFY_H
#define RB_SIMPLIFY_H

#include "problem/problem.h"

/* Drops the sites that only repeat another's place, if they are most of them. NULL on failure. */
const rb_problem *rb_without_repeated_sites(const rb_problem *problem);

/* A cover with only its larger color, if two colors could be in each other's way and no fixed
 * center bars a site. Else NULL. It is as good as the whole only if it can serve enough. */
const rb_problem *rb_cover_in_one_color(const rb_problem *problem);

#endif
