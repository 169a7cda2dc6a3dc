/* Serving every point where the sites are far denser than the centers. Most sites are then near
 * copies that would only slow each step. So the tabu search works in *episodes*, each on a net of
 * the sites plus those around the present picks, and carries its rows' points to the next. */
#ifndef RB_EPISODES_H
#define RB_EPISODES_H

#include "problem/search.h"

/* Whether the sites are that dense. On a network they never are: sites along a road are twins,
 * which cost little. */
bool rb_has_dense_sites(const rb_incumbent *incumbent);

/* Whether a plan for centers placed anywhere is worth its time, as a start and as a bound. */
bool rb_starts_off_sites(const rb_problem *problem);

/* One round of episodes. The search's own rows list no sites. */
void rb_tighten_in_episodes(rb_search *search, rb_round round);

/* One episode on other sites, which must include those of the search's picks. */
void rb_run_episode(rb_search *search, const rb_problem *sites, rb_round round);

#endif
