#include "median/loads.h"

#include "engines/assignment/dual.h"
#include "engines/assignment/flow.h"
#include "engines/assignment/pack.h"
#include "engines/covering/recolor.h"
#include "geometry/lookup.h"
#include "median/shortlist.h"
#include "median/weiszfeld.h"

#define MOST_LISTED_TRIPS 3e6

typedef struct load_rounds {
  rb_incumbent *incumbent;
  const rb_loads *loads;
  const rb_solution *plain, *balanced;
  rb_solution guess; /* that the multipliers suggest */
  rb_solution none;
  bool is_exact;     /* the last flow was the least, and split no point */
  bool wants_larger; /* sites, if those of this round's start cannot hold all the weight */
} load_rounds;

/* ---- A place for every center --------------------------------------------------------------- */

/* Takes open sites from a random one on. */
static bool fill_with_open_sites(const rb_problem *problem, rb_picks *picks) {
  size_t sites = rb_sites_in(problem);
  rb_open_sites open;
  rb_open_sites_begin(problem, picks, &open);
  for (size_t tries = 0;
       tries < 2 * sites && picks->count < problem->limits.most && rb_spend(problem->job, 4);
       tries++) {
    uint32_t site =
        (uint32_t)(tries < sites ? rb_random_below(&problem->job->random, sites) : tries - sites);
    for (uint32_t turn = 0, color = open.picked[0] > open.picked[1]; turn < 2;
         turn++, color = !color) {
      if (open.colors[site] >> color & 1 && open.picked[color] < problem->limits.quota[color]) {
        rb_take_site(&open, (rb_pick){site, color}, picks);
      }
    }
  }
  rb_free(problem->job, open.colors);
  return picks->count == problem->limits.most;
}

/* One color huddles around a random site, which leaves the other the most room. */
static void huddle_one_color(const rb_problem *problem, rb_picks *picks) {
  rb_job *job = problem->job;
  uint32_t color = (uint32_t)rb_random_below(&job->random, 2);
  size_t most = rb_min_size(2 * problem->limits.quota[color] + 8, rb_sites_in(problem));
  rb_neighbor *near = rb_alloc(job, most, sizeof *near);
  const rb_tree *tree = &problem->travel.ends[RB_SITES].tree;
  rb_tree_position(tree, rb_random_below(&job->random, tree->count), problem->travel.position);
  size_t count = rb_nearest_points(job, tree, problem->travel.position, INFINITY, most, near);
  picks->count = 0;
  for (size_t i = 0; i < count && picks->count < problem->limits.quota[color]; i++) {
    picks->items[picks->count] = (rb_pick){near[i].point, color};
    picks->count +=
        problem->limits.colors[near[i].point] >> color & 1 && rb_random_below(&job->random, 8) > 0;
  }
  rb_free(job, near);
}

/* Anywhere, those that are lacking stand on others of their color. */
static bool place_every_center(const rb_problem *problem, rb_solution *solution) {
  enum { MOST_HUDDLES = 300, WORK_FOR_HUDDLES = 30000000 };
  rb_picks *picks = &solution->picks;
  size_t width = problem->travel.space.coords;
  size_t picked[2] = {0, 0};
  for (size_t i = 0; i < picks->count; i++) {
    picked[picks->items[i].color]++;
  }
  for (size_t i = 0; problem->is_anywhere && i < picks->count && rb_ok(problem->job); i++) {
    uint32_t color = picks->items[i].color;
    if (picked[color]++ < problem->limits.quota[color]) {
      rb_copy(solution->coords + picks->count * width, solution->coords + i * width, width);
      picks->items[picks->count] = (rb_pick){(uint32_t)picks->count, color};
      picks->count++;
    }
  }
  uint64_t deadline = rb_deadline_in(problem->job, WORK_FOR_HUDDLES);
  for (int tries = 0;
       !problem->is_anywhere && rb_ok(problem->job) && !fill_with_open_sites(problem, picks) &&
       problem->limits.conflicts && tries < MOST_HUDDLES && rb_has_time(problem->job, deadline);
       tries++) {
    huddle_one_color(problem, picks);
  }
  return picks->count == problem->limits.most && rb_ok(problem->job);
}

/* ---- One round ------------------------------------------------------------------------------ */

/* While the centers together lack room, the smallest moves to the largest site that is open to it.
 * The search moves a center only a short way, and may never come upon that site. */
static void take_larger_sites(const load_rounds *state, rb_picks *picks) {
  enum { WORK_FOR_LARGER_SITES = 30000000 };
  const rb_problem *problem = state->incumbent->problem;
  const double *loads = state->loads->of_sites;
  rb_job *job = problem->job;
  size_t sites = rb_sites_in(problem);
  uint64_t deadline = rb_deadline_in(job, WORK_FOR_LARGER_SITES);
  for (bool gains = loads && picks->count > 0; gains && rb_has_time(job, deadline);) {
    double room = 0;
    size_t least = 0;
    for (size_t c = 0; c < picks->count + problem->fixed.count && rb_spend(job, 2); c++) {
      double load = rb_load_of(state->loads, picks, c);
      room += load;
      least = c < picks->count && load < loads[picks->items[least].site] ? c : least;
    }
    if (room >= problem->total) {
      return;
    }
    rb_pick moved = picks->items[least];
    picks->items[least] = picks->items[--picks->count];
    rb_open_sites open;
    rb_open_sites_begin(problem, picks, &open);
    gains = false;
    for (uint32_t site = 0; site < sites && rb_spend(job, 2); site++) {
      if (open.colors[site] >> moved.color & 1 && loads[site] > loads[moved.site]) {
        moved.site = site;
        gains = true;
      }
    }
    picks->items[picks->count++] = picks->items[least];
    picks->items[least] = moved;
    rb_free(job, open.colors);
  }
}

static void give_loads(const load_rounds *state, const rb_picks *picks,
                       rb_median_instance *instance) {
  rb_job *job = state->incumbent->problem->job;
  double *values = rb_alloc(job, rb_count_origins(instance), sizeof *values);
  for (size_t i = 0; i < rb_count_origins(instance) && rb_spend(job, 2); i++) {
    values[i] = rb_load_of(state->loads, picks, i);
  }
  instance->loads = values;
}

/* Gives a solution owners, and makes `served` say how far its points go. Where a point would do
 * better beyond the end of its list, the list is made longer and the flow is found again. */
static void share_points_out(load_rounds *state, rb_solution *solution, const rb_served *served) {
  enum { MOST_FLOWS = 24 };
  const rb_problem *problem = state->incumbent->problem;
  rb_job *job = problem->job;
  size_t count = rb_points_in(problem);
  rb_origins origins = rb_origins_of(problem, solution);
  bool lists_all = (double)count * (double)origins.count <= rb_large_above(MOST_LISTED_TRIPS / 4);
  double *paid = rb_alloc(job, count, sizeof *paid);
  double *wanted = rb_alloc(job, count, sizeof *wanted);
  double *surcharges = rb_alloc(job, origins.count, sizeof *surcharges);
  double *reaches = rb_alloc(job, count, sizeof *reaches);
  solution->owners = rb_alloc_zeros(job, count, sizeof *solution->owners);
  rb_fill(job, reaches, served->second, count * sizeof *reaches);
  bool is_least = false;
  for (int flows = 0; flows < MOST_FLOWS && !is_least && rb_ok(job); flows++) {
    uint64_t mark = rb_mark(job);
    rb_median_instance instance;
    if (!rb_list_assignments(problem, &origins, 0, lists_all ? NULL : reaches, 2, &instance)) {
      return;
    }
    give_loads(state, &solution->picks, &instance);
    state->is_exact =
        rb_ok(job) && rb_share_out(job, &instance, solution->owners, paid, surcharges);
    if (!lists_all) {
      rb_find_cheaper_origins(problem, &origins, surcharges, paid, wanted);
    }
    is_least = true;
    bool is_cut_off = false;
    double growth = 1.5 + flows * flows / 8.0; /* the room may be in a far-off cluster */
    for (size_t point = 0; !lists_all && point < count && rb_spend(job, 3); point++) {
      if (rb_list_size(&instance.sites_of.lists, point) == origins.count) {
        continue; /* no list is longer, even if the point is unserved */
      }
      is_least &= wanted[point] <= instance.beyond[point];
      is_cut_off |= isinf(paid[point]) && !isinf(instance.beyond[point]);
      reaches[point] = wanted[point] > instance.beyond[point] / 2
                           ? rb_min(wanted[point], growth * reaches[point] + instance.longest / 100)
                           : reaches[point];
    }
    state->is_exact &= is_least;
    /* Where centers are yet to move, it is enough that nobody lacks a place for a list that was too
     * short. */
    is_least |=
        problem->limits.most > 0 &&
        (!is_cut_off || (double)rb_item_count(&instance.sites_of.lists) > MOST_LISTED_TRIPS);
    rb_free_since(job, mark);
  }
  rb_costs_from_owners(&problem->travel, &origins, solution->owners, served->first);
  rb_to_distances(&problem->travel, served->first, count);
}

static void bound_with_loads(load_rounds *state, const rb_problem *shortlist,
                             const rb_median_instance *instance, const rb_served *served,
                             const rb_picks *picks, uint64_t work) {
  rb_incumbent *incumbent = state->incumbent;
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  rb_dual dual;
  if (!rb_dual_begin(job, instance, picks, served->first, served->second, &dual)) {
    return;
  }
  rb_raise_dual(job, instance, incumbent->reached.cost, rb_deadline_in(job, work), &dual);
  if (rb_have_same_sites(problem, shortlist)) {
    rb_prove_sum(incumbent, dual.bound);
  }
  rb_picks guess = rb_likeliest_picks(job, instance, &dual, instance->limits.most);
  if (rb_ok(job) && (!instance->limits.conflicts || rb_recolor(job, &instance->limits, &guess))) {
    rb_solution found = rb_solution_of(problem, shortlist, &guess);
    rb_copy_solution(problem, &state->guess, &found);
  }
}

/* Owners are the origins of a solution outside the engine, and those of the shortlist inside it. */
static void renumber_owners(const rb_problem *problem, const rb_median_instance *instance,
                            const rb_picks *picks, bool inward, uint32_t *owners) {
  uint32_t *numbers = rb_alloc(problem->job, rb_count_origins(instance), sizeof *numbers);
  for (uint32_t c = 0; c < picks->count + problem->fixed.count && rb_spend(problem->job, 1); c++) {
    uint32_t origin = c < picks->count ? picks->items[c].site
                                       : (uint32_t)(c - picks->count + instance->site_count);
    numbers[inward ? c : origin] = inward ? origin : c;
  }
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 1); point++) {
    owners[point] = owners[point] == RB_NONE ? RB_NONE : numbers[owners[point]];
  }
}

static void pack_from(load_rounds *state, rb_solution start, const rb_served *served,
                      rb_packing_run how, uint64_t bound_work) {
  rb_incumbent *incumbent = state->incumbent;
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  double count = (double)rb_points_in(problem);
  size_t each =
      (size_t)rb_clamp(rb_min((double)how.work / 600, MOST_LISTED_TRIPS) / (5 * count),
                       count > rb_large_above(1e3) ? 2 : 100, rb_max(rb_large_above(100), 2));
  rb_picks picks = rb_new_picks(problem);
  rb_problem *shortlist = rb_shortlist(
      problem, &start, served, (rb_shortlisting){each * start.picks.count, each / 2, {0}}, &picks);
  if (!shortlist || picks.count < start.picks.count) {
    return;
  }
  rb_origins origins = rb_origins_of_all_sites(shortlist);
  bool is_small = count * (double)origins.count <= MOST_LISTED_TRIPS / 10;
  double *reaches = rb_alloc(job, rb_points_in(problem), sizeof *reaches);
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(job, 1); point++) {
    reaches[point] = rb_max(served->second[point],
                            isinf(served->first[point]) && !is_small ? 0 : served->first[point]);
  }
  rb_median_instance instance;
  if (!rb_list_assignments(shortlist, &origins, rb_sites_in(shortlist), reaches,
                           is_small ? 2.5 : 1.3, &instance)) {
    return;
  }
  rb_picks listed = {instance.site_count, rb_alloc(job, instance.site_count, sizeof(rb_pick))};
  for (uint32_t site = 0; site < listed.count && rb_spend(job, 1); site++) {
    listed.items[site].site =
        rb_have_same_sites(problem, shortlist) ? site : shortlist->travel.ends[RB_SITES].ids[site];
  }
  give_loads(state, &listed, &instance);
  if (bound_work > 0 && incumbent->reached.missed == 0 && isfinite(incumbent->reached.cost) &&
      rb_ok(job)) {
    bound_with_loads(state, shortlist, &instance, served, &picks, bound_work);
  }
  renumber_owners(problem, &instance, &picks, true, start.owners);
  rb_pack_points(job, &instance, how, &picks, start.owners);
  renumber_owners(problem, &instance, &picks, false, start.owners);
  rb_solution found = rb_solution_of(problem, shortlist, &picks);
  found.owners = start.owners;
  rb_offer(incumbent, &found, NULL);
  if (problem->is_anywhere) {
    rb_move_to_medians(incumbent, &found, rb_deadline_in(job, how.work / 4));
  }
}

/* The share of the weight for which the nearest center has no room. */
static double share_without_room(const load_rounds *state, const rb_solution *solution,
                                 const rb_served *served) {
  const rb_problem *problem = state->incumbent->problem;
  double *weights =
      rb_alloc_zeros(problem->job, solution->picks.count + problem->fixed.count, sizeof *weights);
  double excess = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 4); point++) {
    uint32_t owner = served->owners[point];
    if (owner != RB_NONE) {
      weights[owner] += rb_weight_of(problem, point);
      excess += weights[owner] > rb_load_of(state->loads, &solution->picks, owner)
                    ? rb_weight_of(problem, point)
                    : 0;
    }
  }
  return excess / problem->total;
}

/* Returns whether the flow alone settles it. A start with over `most_excess` is passed over. */
static bool run_load_round(load_rounds *state, const rb_solution *from, bool is_plain,
                           double most_excess, rb_packing_run how, uint64_t bound_work) {
  const rb_problem *problem = state->incumbent->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_solution start = rb_new_solution(problem);
  rb_served served;
  bool is_settled = false;
  rb_copy_solution(problem, &start, from);
  bool is_placed = place_every_center(problem, &start);
  if (is_placed && state->wants_larger) {
    take_larger_sites(state, &start.picks);
  }
  is_placed = is_placed && rb_find_served(problem, &start, &served);
  double excess = is_placed ? share_without_room(state, &start, &served) : INFINITY;
  if (is_placed && excess <= most_excess && rb_ok(problem->job)) {
    share_points_out(state, &start, &served);
    is_settled = (state->is_exact && problem->limits.most == 0) || (is_plain && excess == 0);
    if (excess == 0) { /* on a tie, the flow may have split a point that need not be */
      rb_fill(problem->job, start.owners, served.owners,
              rb_points_in(problem) * sizeof *start.owners);
    }
    if (state->is_exact || excess == 0) {
      rb_offer(state->incumbent, &start, NULL);
    }
    if (is_settled && problem->limits.most == 0) {
      rb_prove_sum(state->incumbent, state->incumbent->reached.cost);
    } else if (!is_settled && rb_ok(problem->job)) {
      pack_from(state, start, &served, how, bound_work);
    }
  }
  rb_free_since(problem->job, mark);
  return is_settled;
}

/* The plain plan comes first, then the balanced one, and after those the incumbent. Where runs are
 * short enough for many, some start afresh. */
static const rb_solution *start_of_round(const load_rounds *state, int round, bool starts_afresh) {
  const rb_solution *best = &state->incumbent->best;
  const rb_solution *later[] = {state->incumbent->problem->is_anywhere ? state->balanced
                                                                       : &state->none,
                                best, best, &state->guess};
  if (round < 2) {
    return round == 0 ? state->plain : state->balanced;
  }
  const rb_solution *start = starts_afresh ? later[round % 4] : best;
  return start->picks.count > 0 || start == &state->none ? start : state->plain;
}

void rb_keep_loads(rb_incumbent *incumbent, const rb_loads *loads, const rb_solution *plain,
                   const rb_solution *balanced, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  uint64_t deadline = rb_deadline_in(job, work);
  load_rounds state = {incumbent,
                       loads,
                       plain,
                       balanced,
                       rb_new_solution(problem),
                       .none = rb_new_solution(problem)};
  double points = (double)rb_points_in(problem);
  double centers = (double)(problem->limits.most + problem->fixed.count);
  bool is_fine = points > RB_MANY_POINTS_EACH * centers;
  /* A run needs a few hundred moves for each pair of a point and a center. */
  double useful = 9000 * points * (is_fine ? 1 : 2 + centers);
  uint64_t usual = (uint64_t)rb_min((double)work / (is_fine ? 12 : 5), useful);
  bool goes_on = true;
  for (int round = 0; goes_on && !rb_is_settled(incumbent) && rb_ok(job); round++) {
    bool seeks_room = round > 0 && incumbent->reached.missed > 0 && !is_fine;
    rb_packing_run how = {seeks_room && round % 2 ? work / 4 : usual,
                          (0.3 + rb_random_share(&job->random)) * !is_fine, seeks_room};
    state.wants_larger = round % 2 == 1 && incumbent->reached.missed > 0;
    /* A flow for a plan that is far from balanced takes long, and leads nowhere. */
    double most_excess = round == 0 && points > 1e3 && problem->limits.most > 0 ? 0.05 : 1;
    const rb_solution *start = start_of_round(&state, round, !is_fine && useful < (double)work);
    goes_on = !run_load_round(&state, start, round == 0, most_excess, how,
                              work / 12 * (round == 2 || round == 10)) &&
              (round == 0 || (rb_has_time(job, deadline) && isfinite(incumbent->reached.cost)));
  }
  rb_free_since(job, mark);
}
