/* Scores all the sites at some multipliers, which is what makes a bound from a shortlist valid.
 *
 * The sites around one that scores too high all do so too, and the bound would lose that excess for
 * each center. So the multipliers there are lowered until it scores no more than the cutoff, which
 * loses it once. That only lowers the scores that were found before.
 *
 * A site that scores low vouches for its neighbors. One that is t away from it is at most t nearer
 * to any point, and so needs no search of its own if even that would not score too high. */
#ifndef RB_SCORING_H
#define RB_SCORING_H

#include "median/listing.h"

/* Of all the sites, and then of the fixed centers. */
typedef struct rb_all_scores {
  double *found; /* when each was met, or 0 if it was vouched for */
  double *most;  /* that each can have at the lowered multipliers */
} rb_all_scores;

/* Once it has taken more than `work`, it lets sites vouch for higher scores than the
 * cutoff. */
rb_all_scores rb_score_all_sites(const rb_problem *problem, double cutoff, uint64_t work,
                                 double *multipliers);

#endif
