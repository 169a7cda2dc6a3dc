#include "discrete/tighten.h"

#include "covering/greedy.h"
#include "covering/maximize.h"
#include "covering/reduce.h"
#include "discrete/traversal.h"

#include <float.h>

/* Returns whether the greedy plan for a share of the radius has no more than that. */
static bool try_greedily(rb_radius_search *search, double share) {
  const rb_siting *siting = search->siting;
  double target = rb_cost_times(&siting->travel, rb_min(search->radius, DBL_MAX), share);
  rb_covering covering;
  if (search->radius == 0 ||
      !rb_instance_of(&search->rows,
                      (rb_question){target, siting->slack, true, search->limits, &search->best},
                      &covering)) {
    return false;
  }
  search->trial.count = 0;
  rb_add_greedily(siting->job, &covering, 0, &search->trial);
  rb_covering_free(siting->job, &covering);
  return rb_ok(siting->job) && search->trial.count > 0 && rb_seat_colors(siting, &search->trial) &&
         rb_check_picks(search, &search->trial, INFINITY, true) <= target;
}

void rb_bisect_greedily(rb_radius_search *search) {
  enum { MOST_BISECTIONS = 10 };
  double share = 0.7; /* of the radius, to try next */
  for (int step = 0; step < MOST_BISECTIONS && share < 0.97; step++) {
    share = try_greedily(search, share) ? share : (1 + share) / 2;
  }
  /* Disks too large for the clusters straddle them. Ones that are too small still find their
   * middles. */
  try_greedily(search, 0.5);
  try_greedily(search, 0.35);
}

void rb_tighten_radius(rb_radius_search *search, uint64_t deadline, bool gently) {
  const rb_siting *siting = search->siting;
  rb_job *job = siting->job;
  uint64_t whole = rb_work_left(job, deadline);
  bool is_stuck = false;
  /* The runs take an eighth of the work, a fifth, and then thirds. */
  for (uint64_t part = 8; job->work < deadline && !is_stuck && !rb_is_proven(search) && rb_ok(job);
       part = part > 3 ? part / 2 + 1 : part) {
    double below = nextafter(search->radius, 0);
    rb_covering covering;
    rb_copy_picks(&search->walker.picks, &search->best);
    /* An endless slack keeps the reductions from dropping points, whose weight guides the search.
     */
    if (rb_instance_of(&search->rows,
                       (rb_question){below, INFINITY, true, search->limits, &search->walker.picks},
                       &covering) &&
        rb_reduce(job, &covering, &search->walker.picks, 1)) {
      is_stuck = covering.lost > siting->slack;
      if (is_stuck) {
        search->bound =
            rb_clamp(rb_bound_from_lost(&search->rows, below), search->bound, search->radius);
      } else {
        rb_maximize(job, &covering, search->random,
                    (rb_maximizing){deadline, whole / part, siting->slack, gently},
                    &search->walker.picks);
        rb_check_picks(search, &search->walker.picks, INFINITY, true);
      }
    }
    rb_covering_free(job, &covering);
  }
}
