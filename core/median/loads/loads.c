#include "median/loads/loads.h"

#include <float.h>

const rb_problem *rb_with_loads(const rb_problem *problem, const rb_loads *loads) {
  const size_t *wanted = problem->wanted;
  size_t all = wanted[REDBLUE_RED] + wanted[REDBLUE_BLUE];
  size_t sites = rb_sites_in(problem);
  if (!problem->is_anywhere && all > sites) {
    bool some_are_barred = sites < problem->request->options.sites->count;
    rb_fail(problem->job, REDBLUE_IMPOSSIBLE,
            "no plan is possible: with max_load a site takes one center at most, and p + q is %lu, "
            "but there %s only %lu site%s%s",
            (unsigned long)all, sites == 1 ? "is" : "are", (unsigned long)sites,
            sites == 1 ? "" : "s", some_are_barred ? " at alpha from the fixed centers" : "");
  }
  rb_problem *made = rb_copy_problem(problem);
  if (!made) {
    return NULL;
  }
  made->loads = loads;
  if (!problem->is_anywhere) { /* even a center that serves nothing is picked */
    made->limits.most = all;
    made->limits.quota[REDBLUE_RED] = problem->limits.conflicts ? wanted[REDBLUE_RED] : all;
    made->limits.quota[REDBLUE_BLUE] = all - made->limits.quota[REDBLUE_RED];
  }
  return made;
}

const double *rb_loads_of_centers(const rb_problem *problem, const rb_picks *picks) {
  double *loads = rb_alloc(problem->job, picks->count + problem->fixed.count, sizeof *loads);
  for (size_t c = 0; c < picks->count + problem->fixed.count && rb_spend(problem->job, 2); c++) {
    loads[c] = c < picks->count ? rb_load_of_site(problem->loads, picks->items[c].site)
                                : problem->loads->of_fixed[c - picks->count];
  }
  return loads;
}

const double *rb_loads_of_shortlist(const rb_shortlist *shortlist) {
  rb_job *job = shortlist->whole->job;
  rb_picks all = {.count = rb_sites_in(shortlist->problem)};
  all.items = rb_alloc(job, all.count, sizeof *all.items);
  for (uint32_t site = 0; site < all.count && rb_spend(job, 1); site++) {
    all.items[site].site = rb_site_beyond_shortlist(shortlist, site);
  }
  return rb_loads_of_centers(shortlist->whole, &all);
}

/* Raises a gap to the farthest that any of some positions is from a corner of the points' box. */
static double farthest_gap2(const rb_problem *problem, const double *positions, size_t count,
                            double gap2) {
  const rb_tree *points = &problem->travel.ends[RB_POINTS].tree;
  for (size_t i = 0; i < count && rb_spend(problem->job, 2 * points->space.dims); i++) {
    gap2 = rb_max(gap2, rb_tree_most_gap2(points, 0, positions + i * points->space.dims));
  }
  return gap2;
}

/* About as long as any trip can be, and no less than a third of that. */
static double longest_trip(const rb_problem *problem) {
  const rb_travel *travel = &problem->travel;
  if (travel->roads) {
    return rb_min(rb_longest_way(travel->roads), problem->reach);
  }
  double gap2 = farthest_gap2(problem, problem->fixed.positions, problem->fixed.count, 0);
  for (rb_end end = RB_POINTS; end <= RB_SITES; end++) {
    if (travel->ends[end].count > 0) {
      gap2 = farthest_gap2(problem, travel->ends[end].tree.boxes, 2, gap2);
    }
  }
  return rb_distance_of_cost(travel,
                             rb_min(rb_max(gap2, problem->separation.least2), problem->reach));
}

/* To serve one more point, each center may have to hand one of its own on to the next. The cost is
 * a few times what that could add, and above 0 even where every trip is 0. */
double rb_unserved_cost(const rb_problem *problem) {
  const double margin = 3;
  double longest = longest_trip(problem);
  double centers = (double)(problem->limits.most + problem->fixed.count);
  return margin * (centers + 1) * (longest > 0 ? longest : 1);
}
