#include "radius/episodes.h"

#include "problem/net.h"
#include "radius/tighten.h"
#include "radius/traversal.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

enum {
  FEW_SITES = 4000, /* are never thinned */
  /* Of fewer sites to a center, or in reach of a point, a net would keep nearly all. */
  DENSE_SITES_EACH = 60,
  DENSE_SITES_IN_REACH = 200,
  /* The sites around each pick. Without the net, there is room for more. */
  SITES_AROUND_WITH_NET = 12,
  SITES_AROUND_ALONE = 40,
  NET_WORK_PER_SITE = 400 /* a net that takes more gives way to a sample */
};

/* As shares of the radius. A pick's surroundings reach past the nearest members of the net. */
#define NET_SPACING 0.15
#define SURROUNDINGS 0.2

/* The net's spacing goes with the radius, so it is made anew once that is under this share. */
#define STALE_NET_SHARE 0.75

/* Each episode's share of the work that is left. More episodes would follow the picks more closely,
 * and spend more on listing rows anew. */
enum { EPISODES = 3 };
static const double episode_shares[EPISODES] = {0.43, 0.75, 1};

/* A plan for centers anywhere is a poor start for many centers. Some are then bound to be where the
 * sites are sparse, unless those are very dense. */
enum { MANY_CENTERS_TO_MOVE = 200, VERY_DENSE_SITES_EACH = 400 };

/* After that start, whatever it took, the episodes still get so many thirds of the round. */
enum { THIRDS_AFTER_START = 2 };

/* The radius grows in the end by about this share of the mean move of the centers onto sites. */
#define GROWTH_PER_MOVE 0.7

/* ---- The start ------------------------------------------------------------------------------ */

bool rb_has_dense_sites(const rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  double sites = (double)rb_sites_in(problem);
  if (problem->travel.roads || sites <= rb_large_above(FEW_SITES)) {
    return false;
  }
  if (sites > DENSE_SITES_EACH * (incumbent->reached.count + (double)problem->fixed.count)) {
    return true;
  }
  rb_rows_size most = {.entries =
                           rb_large_above(DENSE_SITES_IN_REACH) * (double)rb_points_in(problem),
                       .work = INFINITY};
  return rb_estimate_rows(problem, incumbent->reached.cost, most).entries > most.entries;
}

bool rb_starts_off_sites(const rb_problem *problem) {
  size_t centers = problem->limits.most;
  return !rb_is_cover(problem) && rb_is_in_plain_space(problem) &&
         (centers <= MANY_CENTERS_TO_MOVE ||
          rb_sites_in(problem) >= VERY_DENSE_SITES_EACH * centers);
}

/* Solves the radius with the centers anywhere. Its bound holds on sites too, and the search goes on
 * from its centers, moved onto sites, if that promises to beat the incumbent. */
static void start_off_sites(rb_search *search) {
  const rb_problem *problem = search->problem;
  rb_incumbent *incumbent = search->incumbent;
  uint64_t mark = rb_mark(problem->job);
  rb_picks picks = rb_new_picks(problem);
  rb_incumbent found;
  if (!rb_ask(search, rb_without_sites(problem, NULL, 0, problem->limits.most), rb_terms_at(1),
              &found)) {
    rb_free_since(problem->job, mark);
    return;
  }
  rb_prove_at_least(incumbent, rb_sure_bound(&found));
  if (found.reached.cost < incumbent->reached.cost) {
    double moved = rb_move_to_sites(problem, &found.best, &picks);
    double target = rb_square(sqrt(found.reached.cost) + GROWTH_PER_MOVE * moved);
    bool is_promising = target < incumbent->reached.cost;
    if (rb_offer_picks(incumbent, problem, &picks, NULL).reached.cost < INFINITY && is_promising) {
      rb_tighten_from(search, &picks, target);
    }
  }
  rb_free_since(problem->job, mark);
}

/* ---- Episodes ------------------------------------------------------------------------------- */

/* Carries over which points have rows, and their penalties. */
static void copy_row_points(const rb_rows *from, rb_rows *to) {
  for (size_t row = 0; row < from->sites.count && rb_spend(from->problem->job, 2); row++) {
    if (row < to->sites.count || rb_add_row(to, from->points[row])) {
      to->penalties[rb_min_size(row, to->sites.count - 1)] = from->penalties[row];
    }
  }
}

/* The cost that the search aims at. */
static double cost_aimed_at(const rb_search *search) {
  double value = rb_min(rb_value_of(search->incumbent), search->pace.target);
  return rb_goal_at(search->incumbent, value).cost;
}

void rb_run_episode(rb_search *search, const rb_problem *sites, rb_round round) {
  rb_search episode;
  if (!sites || !rb_search_begin(search->incumbent, sites, &episode) ||
      !rb_list_no_rows(&episode)) {
    return;
  }
  if (!search->problem->is_anywhere) {
    rb_picks_into(search->problem, sites, &search->picks, &episode.picks);
  }
  episode.pace = search->pace;
  rb_quicken_pace(&episode.pace);
  copy_row_points(&search->rows, &episode.rows);
  if (search->pace.spent == 0 && !search->pace.has_failed) {
    rb_seed_rows(&episode, cost_aimed_at(search));
  }
  rb_tighten(&episode, round);
  rb_solution ended = rb_solution_of(search->problem, sites, &episode.picks);
  if (rb_ok(sites->job)) {
    rb_copy_picks(&search->picks, &ended.picks);
    copy_row_points(&episode.rows, &search->rows);
    search->pace = episode.pace;
  }
}

/* In the plane, a net at that spacing has fewer than `each` sites to a center. */
static void make_site_net(const rb_search *search, double cost, rb_net *net) {
  const rb_problem *problem = search->problem;
  size_t each = (size_t)(4 / (NET_SPACING * NET_SPACING));
  rb_make_net(problem, RB_SITES, rb_cost_times(&problem->travel, cost, NET_SPACING),
              rb_max_size(FEW_SITES, each * search->picks.count),
              NET_WORK_PER_SITE * (uint64_t)rb_sites_in(problem), net);
}

/* The problem with only the sites around the picks, the incumbent's, and those of a net if any. */
static rb_problem *sites_of_episode(const rb_search *search, const rb_net *net) {
  const rb_incumbent *incumbent = search->incumbent;
  double within = rb_cost_times(&search->problem->travel, incumbent->reached.cost, SURROUNDINGS);
  size_t each = net ? SITES_AROUND_WITH_NET : SITES_AROUND_ALONE;
  return rb_focus_sites(search->problem, net, &search->picks, within, each, &incumbent->best.picks);
}

void rb_tighten_in_episodes(rb_search *search, rb_round round) {
  const rb_problem *problem = search->problem;
  const rb_incumbent *incumbent = search->incumbent;
  rb_job *job = problem->job;
  if (round.effort == 1 && round.begins && rb_starts_off_sites(problem)) {
    uint64_t work = rb_work_left(job, round.deadline);
    start_off_sites(search);
    round.deadline = rb_deadline_in(job, work / 3 * THIRDS_AFTER_START);
  }
  uint64_t mark = rb_mark(job);
  rb_net net;
  double net_cost = INFINITY;
  for (size_t episode = 0; episode < EPISODES && !rb_is_settled(incumbent) && rb_ok(job);
       episode++) {
    rb_round part = {.deadline = rb_part_of(job, round.deadline, episode_shares[episode]),
                     .effort = round.effort,
                     .finishes = episode > 0};
    /* The last has only the picks' surroundings, unless there is still far to go. */
    bool has_net = episode + 1 < EPISODES || rb_is_far_from_target(search);
    if (has_net &&
        cost_aimed_at(search) < rb_cost_times(&problem->travel, net_cost, STALE_NET_SHARE)) {
      net_cost = cost_aimed_at(search);
      make_site_net(search, net_cost, &net);
    }
    uint64_t before_episode = rb_mark(job);
    rb_run_episode(search, sites_of_episode(search, has_net ? &net : NULL), part);
    rb_free_since(job, before_episode);
  }
  rb_free_since(job, mark);
}
