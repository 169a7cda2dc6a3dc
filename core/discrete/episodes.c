#include "discrete/episodes.h"

#include "discrete/effort.h"
#include "discrete/proof.h"
#include "discrete/traversal.h"
#include "discrete/walk.h"

enum {
  SITES_AROUND_WITH_NET = 12,
  SITES_AROUND_ALONE = 40,
  FEWEST_ROWS_EACH = 16, /* to a center: fewer prove less than the search anywhere has */
  /* To a center. Of fewer sites, a net and the picks' surroundings would keep nearly all. */
  DENSE_SITES_EACH = 60,
};

/* As shares of the radius. A pick's surroundings reach past the nearest members of the net. */
#define NET_SPACING 0.15
#define SURROUNDINGS 0.2

bool rb_has_dense_sites(const rb_siting *siting, size_t centers) {
  size_t most = rb_max_size(RB_FEW_SITES, DENSE_SITES_EACH * (centers + siting->fixed.count));
  return !siting->travel.roads && rb_sites_in(siting) > most;
}

/* With many centers, some are bound to be where the sites are sparse, unless they are very dense.
 */
bool rb_starts_anywhere(const rb_siting *siting) {
  enum { MANY_CENTERS = 200, VERY_DENSE_SITES_EACH = 400 };
  size_t centers = siting->limits.most;
  return centers <= MANY_CENTERS || rb_sites_in(siting) >= VERY_DENSE_SITES_EACH * centers;
}

void rb_episodes_begin(const rb_siting *siting, rb_picks *picks, double radius, double bound,
                       rb_episodes *episodes) {
  *episodes = (rb_episodes){.siting = siting, .picks = picks, .radius = radius, .bound = bound};
  episodes->walker = rb_new_walker(siting, picks);
  /* Made now, so that they outlast each episode's memory. */
  episodes->points = rb_alloc(siting->job, 0, sizeof *episodes->points);
  episodes->penalties = rb_alloc(siting->job, 0, sizeof *episodes->penalties);
}

void rb_start_episodes_from(rb_episodes *episodes, const rb_picks *picks, double radius,
                            double target) {
  rb_send_walker(&episodes->walker, picks, target);
  if (radius < episodes->radius && rb_ok(episodes->siting->job)) {
    rb_copy_picks(episodes->picks, picks);
    episodes->radius = radius;
  }
}

static bool begin_episode(rb_episodes *state, const rb_siting *sites, rb_radius_search *search) {
  rb_picks picks = rb_new_picks(state->siting);
  if (!rb_ok(state->siting->job)) {
    return false;
  }
  rb_picks_into(state->siting, sites, state->picks, &picks);
  if (!rb_radius_search_begin(sites, &picks, INFINITY, &state->random, search)) {
    return false;
  }
  picks = search->walker.picks;
  search->walker = state->walker;
  search->walker.picks = picks;
  rb_picks_into(state->siting, sites, &state->walker.picks, &search->walker.picks);
  search->bound = state->bound;
  for (size_t row = 0; row < state->row_count && rb_add_row_if_room(search, state->points[row]);
       row++) {
    search->rows.penalties[row] = state->penalties[row];
  }
  if (state->row_count == 0) {
    rb_seed_rows(search, rb_min(search->radius, search->walker.target));
  }
  return rb_ok(state->siting->job);
}

static void take_episode_plan(rb_episodes *state, const rb_radius_search *search) {
  if (search->radius < state->radius && rb_ok(state->siting->job)) {
    state->radius = search->radius;
    rb_picks_out_of(state->siting, search->siting, &search->best, state->picks);
  }
}

static void keep_episode_rows(rb_episodes *state, const rb_rows *rows) {
  rb_job *job = state->siting->job;
  state->row_count = rows->sites.count;
  state->points = rb_resize(job, state->points, state->row_count, sizeof *state->points);
  state->penalties = rb_resize(job, state->penalties, state->row_count, sizeof *state->penalties);
  for (size_t row = 0; row < state->row_count && rb_spend(job, 1); row++) {
    state->points[row] = rows->points[row];
    state->penalties[row] = rows->penalties[row];
  }
}

static double aim_of(const rb_episodes *state) {
  return rb_min(state->radius, state->walker.target);
}

bool rb_make_site_net(const rb_siting *siting, double cost, size_t centers, rb_net *net) {
  /* In the plane, a net at that spacing has fewer sites than this to a center. */
  size_t each = (size_t)(4 / (NET_SPACING * NET_SPACING));
  return rb_make_net(siting, RB_SITES, rb_cost_times(&siting->travel, cost, NET_SPACING),
                     rb_max_size(RB_FEW_SITES, each * centers), 400 * (uint64_t)rb_sites_in(siting),
                     net);
}

static void search_episode(rb_episodes *state, const rb_net *net, uint64_t deadline,
                           bool finishes) {
  const rb_siting *siting = state->siting;
  rb_job *job = siting->job;
  uint64_t mark = rb_mark(job);
  double within = rb_cost_times(&siting->travel, state->radius, SURROUNDINGS);
  const rb_siting *focused =
      rb_focus_sites(siting, net, &state->walker.picks, within,
                     net ? SITES_AROUND_WITH_NET : SITES_AROUND_ALONE, state->picks);
  rb_radius_search search;
  if (begin_episode(state, focused, &search)) {
    (finishes ? rb_walk_to_finish : rb_walk_down)(&search, deadline, !net);
    rb_picks picks = state->walker.picks;
    rb_picks_out_of(siting, focused, &search.walker.picks, &picks);
    state->walker = search.walker;
    state->walker.picks = picks;
    /* The next episode has other sites, and may get further. */
    state->walker.stride = rb_max(search.walker.stride, 2 * RB_SHORTEST_STRIDE);
    take_episode_plan(state, &search);
    keep_episode_rows(state, &search.rows);
  }
  rb_free_since(job, mark);
}

static void proof_episode(rb_episodes *state, uint64_t work) {
  rb_job *job = state->siting->job;
  uint64_t mark = rb_mark(job);
  uint64_t deadline = job->work + work;
  rb_radius_search search;
  if (rb_radius_search_begin(state->siting, state->picks, INFINITY, &state->random, &search)) {
    rb_add_rows_for_proof(&search, (rb_list){state->points, state->row_count}, work);
    search.bound = state->bound;
    rb_prove_radius(&search, deadline, true);
    take_episode_plan(state, &search);
    state->bound = search.bound;
  }
  rb_free_since(job, mark);
}

void rb_run_episodes(rb_episodes *episodes, uint64_t work) {
  /* When each ends, as a share of the work. The proof has the rest. */
  static const double ends[] = {0.35, 0.7, 0.82};
  const rb_siting *siting = episodes->siting;
  rb_job *job = siting->job;
  uint64_t start = job->work;
  uint64_t mark = rb_mark(job);
  uint64_t proof_work = work / RB_BOUND_PART;
  bool proves =
      !rb_starts_anywhere(siting) ||
      (double)proof_work > RB_PROOF_WORK_PER_ENTRY * FEWEST_ROWS_EACH * (double)rb_sites_in(siting);
  rb_net net;
  double net_cost = INFINITY;
  for (size_t episode = 0; episode < 3 && episodes->bound < episodes->radius && rb_ok(job);
       episode++) {
    /* The last has only the picks' surroundings, unless the walker is still far from its target. */
    bool has_net = episode < 2 ||
                   episodes->radius >
                       rb_cost_times(&siting->travel, aim_of(episodes), 1 + RB_LONGEST_STRIDE / 2);
    if (has_net && aim_of(episodes) < rb_cost_times(&siting->travel, net_cost, 0.75)) {
      net_cost = aim_of(episodes);
      rb_make_site_net(siting, net_cost, siting->limits.most, &net);
    }
    search_episode(episodes, has_net ? &net : NULL,
                   start + (uint64_t)((double)work * ends[episode] / (proves ? 1 : ends[2])),
                   episode > 0);
  }
  rb_free_since(job, mark);
  if (proves && episodes->bound < episodes->radius) {
    proof_episode(episodes, proof_work);
  }
  rb_add_farthest_first(siting, 0, episodes->picks);
}
