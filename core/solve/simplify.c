#include "solve/simplify.h"

#include "problem/net.h"

/* It gives up once it has met more places than this, or has spent so much work for each site. */
enum { FEW_PLACES = 2000, WORK_PER_SITE = 20 };

const rb_problem *rb_without_repeated_sites(const rb_problem *problem) {
  size_t count = rb_sites_in(problem);
  rb_net net;
  /* With loads, two sites at one place hold more than one does. */
  bool repeats =
      count > 2 * (size_t)FEW_PLACES && !problem->travel.roads && !problem->loads &&
      rb_make_net(problem, RB_SITES, 0, FEW_PLACES, WORK_PER_SITE * (uint64_t)count, &net) &&
      net.spread == 0;
  if (repeats) {
    return rb_as_sibling_of(problem, RB_SITES, rb_among_sites(problem, net.members, net.count));
  }
  return rb_ok(problem->job) ? problem : NULL;
}

const rb_problem *rb_cover_in_one_color(const rb_problem *problem) {
  if (!rb_is_cover(problem) || !problem->limits.conflicts || problem->fixed.count > 0) {
    return NULL;
  }
  return rb_in_one_color(problem, rb_larger_color(problem), NULL, NULL);
}
