/* Bounds for a problem that the covering engine cannot take whole, by column generation.
 *
 * Any multipliers prove something (engines/covering/lagrangian.h). So they are found on a small
 * instance (master.h), and the proof is made on the real points and sites:
 *
 * 1. The points are grouped into cells. A *column* is a place for a center, and covers the part of
 *    each cell's weight that it really reaches. The relaxation gives each cell a multiplier.
 * 2. A cell's multiplier is shared among its points by weight. Each point's is then lowered until
 *    no place at all scores above the *rate*, the least score of the best columns (scores.h). What
 *    is left after each center takes that rate is missed.
 * 3. The places that scored too high become columns, for the next round.
 *
 * By road, the columns are a net of the sites, each reaching farther by the net's spread. They
 * stand for all the sites, so step 1 is the proof. Colors are ignored. */
#ifndef RB_COLUMN_GENERATION_H
#define RB_COLUMN_GENERATION_H

#include "problem/search.h"

void rb_prove_by_column_generation(rb_search *search, rb_round round);

#endif
