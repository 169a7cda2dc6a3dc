/* The sites that one round of the search for the least average distance chooses among. */
#ifndef RB_SHORTLIST_H
#define RB_SHORTLIST_H

#include "median/listing.h"

typedef struct rb_shortlisting {
  size_t sampled; /* sites at points that are drawn where the trips are long or heavy */
  size_t around;  /* sites near each center */
  rb_list kept;   /* further sites */
} rb_shortlisting;

typedef struct rb_shortlist {
  const rb_problem *whole;
  const rb_problem *problem;   /* the same with only those sites */
  rb_origins origins;          /* its sites, and then the fixed centers */
  rb_picks picks;              /* of the solution, among them */
  rb_median_instance instance; /* for the caller to list */
} rb_shortlist;

/* The sites that a shortlist may have for each center, if some work is to list them and make so
 * many passes over the lists. A list has as many sites as `centers_in_list` centers do. */
size_t rb_sites_each_for_work(const rb_problem *problem, uint64_t work, double passes,
                              double centers_in_list);

/* The solution's sites are always on it. For centers placed anywhere, the sites are at the centers
 * and at the points that are drawn. */
bool rb_make_shortlist(const rb_problem *problem, const rb_solution *solution,
                       const rb_served *served, rb_shortlisting how, rb_shortlist *shortlist);

/* The number that one of its sites has in the whole problem. */
static inline uint32_t rb_site_beyond_shortlist(const rb_shortlist *shortlist, uint32_t site) {
  return rb_have_same_sites(shortlist->whole, shortlist->problem)
             ? site
             : shortlist->problem->travel.ends[RB_SITES].ids[site];
}

#endif
