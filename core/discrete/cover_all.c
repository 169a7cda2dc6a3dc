#include "discrete/cover_all.h"

#include "discrete/anywhere.h"
#include "discrete/effort.h"
#include "discrete/episodes.h"
#include "discrete/net.h"
#include "discrete/proof.h"
#include "discrete/walk.h"

/* The most centers that would be an improvement. */
static size_t most_of_use(const rb_draft *draft) {
  return rb_serves_enough(draft) ? draft->picks.count - 1 : draft->siting->limits.most;
}

/* A guess at the count that can be proven stays this far below the estimate, since only one is
 * tried. */
#define CAUTIOUS_SHARE 0.96

/* Returns `count` if one center fewer, with colors ignored, is proven to need a radius beyond the
 * reach. Else 0. */
static size_t refute_count_anywhere(const rb_draft *draft, size_t count) {
  rb_request request = *draft->request;
  redblue_problem problem = *request.problem;
  rb_siting siting = *draft->siting;
  problem.alpha = 0;
  request.problem = &problem;
  siting.limits = rb_without_colors(siting.limits);
  rb_free_plan plan =
      rb_plan_anywhere(&request, &siting, NULL, rb_points_in(&siting), count - 1, 1);
  return rb_bound_of_free_plan(&siting, &plan) > draft->best.radius ? count : 0;
}

size_t rb_cover_all_anywhere(rb_draft *draft, size_t guess, size_t known) {
  enum { ATTEMPTS = 3 };
  const rb_siting *siting = draft->siting;
  size_t too_few = 0;
  double provable = 0; /* a guess at the count that the search could refute */
  for (int attempt = 0; attempt < ATTEMPTS && too_few < most_of_use(draft) && rb_ok(siting->job);
       attempt++) {
    guess = rb_min_size(rb_max_size(guess, too_few + 1), most_of_use(draft));
    double cost = rb_offer_full_service(draft, NULL, rb_points_in(siting), guess, 1);
    too_few = cost > draft->best.radius ? guess : too_few;
    /* In the plane, the count that is needed goes with the cost, which is a square. */
    double factor = draft->best.radius > 0 ? rb_clamp(cost / draft->best.radius, 0.5, 2) : 1;
    double proven = rb_cost_of_distance(&siting->travel, draft->planned_bound);
    provable = draft->best.radius > 0
                   ? CAUTIOUS_SHARE * (double)guess * rb_min(proven / draft->best.radius, 1)
                   : 0;
    guess = (size_t)ceil((double)guess * factor);
  }
  bool may_gain = provable >= (double)known + 1 && provable >= 2 && rb_serves_enough(draft);
  return may_gain ? rb_max_size(known, refute_count_anywhere(draft, (size_t)provable)) : known;
}

/* A search that asks only whether the reach can be met. */
static bool begin_at_reach(rb_draft *draft, const rb_siting *pool, const rb_picks *start,
                           rb_radius_search *search) {
  rb_picks picks = rb_new_picks(draft->siting);
  if (!rb_ok(draft->siting->job)) {
    return false;
  }
  rb_picks_into(draft->siting, pool, start, &picks);
  if (!rb_radius_search_begin(pool, &picks, INFINITY, &draft->random, search)) {
    return false;
  }
  search->limits.most = rb_max_size(picks.count, 1);
  search->rows.limit = search->rows.least_limit = draft->best.radius;
  return rb_ok(draft->siting->job);
}

/* Forgets what was learned about another count. */
static void ask_about_count(rb_radius_search *search, size_t count) {
  search->limits.most = count;
  search->bound = 0;
  search->radius = nextafter(search->rows.limit, INFINITY);
  search->colorless_radius = INFINITY;
}

/* Lowers the count in long strides for as long as that is easy, and then one at a time. */
static void walk_to_fewer(rb_draft *draft, rb_radius_search *search, size_t known,
                          uint64_t deadline) {
  const rb_job *job = draft->siting->job;
  uint64_t patience = (deadline - job->work) / 5;
  size_t count = rb_min_size(search->limits.most, most_of_use(draft));
  size_t stride = count / 8 + 1;
  while (job->work < deadline && most_of_use(draft) >= rb_max_size(known, 1) && rb_ok(job)) {
    count = rb_min_size(rb_max_size(count, rb_max_size(known, 1)), most_of_use(draft));
    ask_about_count(search, count);
    uint64_t start = job->work;
    if (rb_serve_all_within(search, draft->best.radius, rb_work_end(job, patience, deadline))) {
      rb_offer_picks(draft, search->siting, &search->walker.picks);
      stride = job->work - start < patience / 2 ? stride : (stride + 1) / 2;
      count = search->walker.picks.count - rb_min_size(stride, search->walker.picks.count);
    } else if (search->bound > draft->best.radius) {
      return; /* some point has no site in the pool */
    } else {
      stride = (stride + 1) / 2;
      count += stride;
    }
  }
}

/* Bisection, by the prices alone at first. */
static size_t prove_fewest(rb_draft *draft, rb_radius_search *search, size_t known,
                           uint64_t deadline) {
  const rb_job *job = draft->siting->job;
  for (int turn = 0; turn < 2 && (turn == 0 || known <= RB_BRANCHED_PICKS); turn++) {
    for (size_t high = most_of_use(draft) + 1;
         known < high && job->work < deadline && rb_ok(job);) {
      size_t count = high - 1 - rb_min_size((high - known - 1) / 2, high / 5);
      uint64_t end =
          high - known == 1 && turn == 1 ? deadline : job->work + (deadline - job->work) / 2;
      ask_about_count(search, count);
      rb_verdict verdict =
          rb_settle_cost(search, draft->best.radius, (rb_proof_scope){end, true, turn == 1});
      if (verdict == RB_FOUND) {
        rb_offer_picks(draft, search->siting, &search->best);
      }
      known = verdict == RB_REFUTED ? count + 1 : known;
      high = rb_min_size(verdict == RB_REFUTED ? high : count, most_of_use(draft) + 1);
    }
  }
  return known;
}

size_t rb_cover_all_on_sites(rb_draft *draft, const rb_picks *start, size_t known, uint64_t work) {
  const rb_siting *siting = draft->siting;
  rb_job *job = siting->job;
  uint64_t mark = rb_mark(job);
  const rb_siting *pool = siting;
  rb_net net;
  if (rb_has_dense_sites(siting, start->count) &&
      rb_make_site_net(siting, draft->best.radius, start->count, &net)) {
    pool = rb_focus_sites(siting, &net, start, 0, 0, &draft->picks);
  }
  rb_radius_search search;
  if (!rb_ok(job) || !begin_at_reach(draft, pool, start, &search)) {
    return known;
  }
  rb_seed_rows(&search, draft->best.radius);
  uint64_t proof_work = start->count / 2 <= RB_FEW_PICKS ? work / 2 : work / 4;
  walk_to_fewer(draft, &search, known, job->work + work - proof_work);
  rb_list points = {search.rows.points, search.rows.sites.count};
  if (pool != siting && begin_at_reach(draft, siting, &draft->picks, &search)) {
    rb_add_rows_for_proof(&search, points, proof_work);
  }
  known = rb_ok(job) ? prove_fewest(draft, &search, known, job->work + proof_work) : known;
  rb_free_since(job, mark);
  return known;
}
