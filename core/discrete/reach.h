/* The two questions at a fixed reach, asked of one problem that the covering engine can take whole:
 * the most weight that the limits can cover, and the fewest picks that cover enough. */
#ifndef RB_REACH_H
#define RB_REACH_H

#include "base/random.h"
#include "discrete/rows.h"

/* Shares of the weight. A greedy plan that misses less than the first may be improved to miss less
 * than the second, and one that does that may be the sign of a plan that misses nothing. */
#define RB_MOSTLY_ALL 0.1
#define RB_NEARLY_ALL 0.01

typedef struct rb_reach_search {
  const rb_siting *siting;
  rb_random *random;
  rb_rows rows;
  double slack;
  rb_picks picks; /* the best so far */
  double missed;  /* by them */
  rb_picks trial;
} rb_reach_search;

/* Starts from legal picks, and adds to them greedily until they miss no more than the slack. */
bool rb_reach_search_begin(const rb_siting *siting, double reach, const rb_picks *picks,
                           rb_random *random, rb_reach_search *search);

/* Looks for at most so many picks that miss less. `gently` it stays near those that it has. */
void rb_cover_more(rb_reach_search *search, size_t most, uint64_t deadline, bool gently);

/* Given picks that miss no more than the slack, looks for fewer that do, down to `least`. */
void rb_cover_with_fewer(rb_reach_search *search, size_t least, uint64_t deadline);

/* Adds picks greedily, for when the slack has been lowered. */
void rb_add_until_enough(rb_reach_search *search);

/* The proofs take any better picks that they come upon. Without `with_colors` they prove only what
 * holds whatever the colors. */

/* A weight that any picks within the limits miss. */
double rb_prove_missed(rb_reach_search *search, uint64_t deadline, bool with_colors);

/* A count of picks below which none miss as little as the slack, from one that is known. */
size_t rb_prove_count(rb_reach_search *search, size_t known, uint64_t deadline, bool with_colors);

#endif
