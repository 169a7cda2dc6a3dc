/* Tabu search with point weighting, for covering every point: after Zhang, Lü, Su and others,
 * "Vertex weighting-based tabu search for p-center problem" (IJCAI 2020).
 *
 * Each step takes a random uncovered point and makes the best move that covers it, even if that
 * uncovers more. Points that stay uncovered have their penalty raised, so the search cannot go on
 * giving up the same ones. */
#ifndef RB_TABU_H
#define RB_TABU_H

#include "engines/covering/covering.h"

/* Changes legal picks until they miss no more than the slack, or the job's work passes the
 * deadline. Returns whether they do. `penalties` are by point id: whole numbers from 1, which it
 * raises. */
bool rb_tabu_search(rb_job *job, const rb_covering *covering, uint64_t deadline, double *penalties,
                    rb_picks *picks);

#endif
