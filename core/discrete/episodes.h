/* Serving every point where the sites are far denser than the centers. Most sites are then near
 * copies that would only slow each step. So the search works in *episodes*, each on a net of the
 * sites plus those around the present picks, and carries its rows' points from one to the next. */
#ifndef RB_EPISODES_H
#define RB_EPISODES_H

#include "discrete/net.h"
#include "discrete/radius.h"

enum { RB_FEW_SITES = 4000 }; /* are never thinned */

typedef struct rb_episodes {
  const rb_siting *siting;
  rb_random random;
  rb_picks *picks; /* the best so far */
  double radius, bound;
  rb_walker walker;
  uint32_t *points; /* of the rows */
  double *penalties;
  size_t row_count;
} rb_episodes;

/* On a network they never are: sites along a road are twins, which cost little. */
bool rb_has_dense_sites(const rb_siting *siting, size_t centers);

/* Whether a plan for centers placed anywhere is worth its time, as a start and as a bound. */
bool rb_starts_anywhere(const rb_siting *siting);

/* A net of the sites that is fine enough to search on at a cost. */
bool rb_make_site_net(const rb_siting *siting, double cost, size_t centers, rb_net *net);

/* Starts from legal picks of some radius, which it goes on to improve in place. */
void rb_episodes_begin(const rb_siting *siting, rb_picks *picks, double radius, double bound,
                       rb_episodes *episodes);

/* Starts the walker from other legal picks of some radius, which are likely to get near a target.
 */
void rb_start_episodes_from(rb_episodes *episodes, const rb_picks *picks, double radius,
                            double target);

/* Lowers the radius, and then raises the bound. */
void rb_run_episodes(rb_episodes *episodes, uint64_t work);

#endif
