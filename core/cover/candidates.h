/* Candidate sites for centers that may stand anywhere: the centers that there are, the middles of
 * clusters, and in up to three dimensions places from a quadtree. Where those cannot be had or the
 * points are few, the points themselves are candidates too. */
#ifndef RB_CANDIDATES_H
#define RB_CANDIDATES_H

#include "problem/solution.h"

/* Gives `cells` sites for a radius or reach. Its points stand for those of `problem`, or are the
 * same. The first sites have the ids of the centers of `kept`, and the places are about `spacing`
 * times the radius apart. NULL on failure. */
rb_problem *rb_with_candidates(const rb_problem *cells, const rb_problem *problem,
                               const rb_solution *kept, double cost, double spacing);

/* Moves each center that can serve its surroundings whole to their middle. Cells cannot tell that
 * place from others near it. */
rb_solution rb_centered_on_clusters(const rb_problem *problem, const rb_solution *solution,
                                    double cost);

#endif
