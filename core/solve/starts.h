/* First solutions. Each fails the job, with the reason, if it finds none. */
#ifndef RB_STARTS_H
#define RB_STARTS_H

#include "problem/search.h"

/* For a radius on sites that serves everyone: the farthest-point traversal, and its bound. */
void rb_start_farthest_first(rb_search *search);

/* Serves an even sample of the weight, one point for each center. Unlike the farthest points, those
 * are seldom outliers. */
void rb_start_from_sample(rb_search *search);

/* For a cover, or a radius that may leave some weight out: greedy solutions on models. */
void rb_start_greedily(rb_search *search);

#endif
