/* The sites that one round of the search for the least average distance chooses among. */
#ifndef RB_SHORTLIST_H
#define RB_SHORTLIST_H

#include "median/listing.h"

typedef struct rb_shortlisting {
  size_t sampled; /* sites at points that are drawn where the trips are long or heavy; SIZE_MAX for
                     all */
  size_t around;  /* sites near each center */
  rb_list kept;   /* further sites */
} rb_shortlisting;

/* Returns a problem with those sites, among which are the solution's, and writes its picks there.
 * For centers placed anywhere, the sites are at the centers and at the points that are drawn. NULL
 * on failure. */
rb_problem *rb_shortlist(const rb_problem *problem, const rb_solution *solution,
                         const rb_served *served, rb_shortlisting how, rb_picks *picks);

#endif
