#include "radius/parking.h"

#include "problem/net.h"

/* Of more sites than this it tries only a net, which keeps the remote ones. Sites that are near
 * each other have nearly the same conflicts, so its spacing is a part of alpha. */
enum { MOST_PARKING_SITES = 5000, PARKING_SPACING_PART = 4 };

/* The least radius if one color has only one site, and the other has all that this leaves it. */
static double cost_of_parking(const rb_problem *problem, rb_pick parked) {
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_picks all = {.count = 1, .items = rb_alloc(job, rb_sites_in(problem), sizeof(rb_pick))};
  uint32_t serving = !parked.color;
  rb_open_sites open;
  double cost = INFINITY;
  if (rb_open_sites_begin(problem, &(rb_picks){.count = 1, .items = &parked}, &open)) {
    all.items[0] = parked;
    for (uint32_t site = 0; site < rb_sites_in(problem) && rb_spend(job, 1); site++) {
      if (open.colors[site] & (1U << serving)) {
        all.items[all.count++] = (rb_pick){.site = site, .color = serving};
      }
    }
    if (all.count > 1) {
      cost = rb_measure(problem, &(rb_solution){.picks = all}, NULL).cost;
    }
  }
  rb_free_since(job, mark);
  return cost;
}

/* Tries the sites with the fewest conflicts first, for as long as the work lasts. */
uint32_t rb_find_parking(const rb_incumbent *incumbent, redblue_color color, uint64_t work) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_net net = {.members = rb_sequence(job, rb_sites_in(problem)), .count = rb_sites_in(problem)};
  if (net.count > MOST_PARKING_SITES) {
    /* Alpha is a straight length, which says nothing of a cost by road. */
    double spacing =
        problem->travel.roads ? 0 : problem->separation.least2 / rb_square(PARKING_SPACING_PART);
    rb_make_net(problem, RB_SITES, spacing, MOST_PARKING_SITES, work, &net);
  }
  rb_ranked *order = rb_alloc(job, net.count, sizeof *order);
  for (size_t i = 0; i < net.count && rb_ok(job); i++) {
    rb_list conflicts = rb_conflicts_of(problem->limits.conflicts, net.members[i]);
    order[i] = (rb_ranked){.key = (double)conflicts.count, .index = net.members[i]};
  }
  rb_sort_ranked(job, order, net.count);
  uint64_t deadline = rb_deadline_in(job, work);
  uint32_t best = RB_NONE;
  double least = incumbent->reached.cost;
  for (size_t i = 0; i < net.count && rb_has_time(job, deadline) && least > 0 && rb_ok(job); i++) {
    uint32_t site = order[i].index;
    if (!(problem->limits.colors[site] & (1U << color))) {
      continue;
    }
    double cost = cost_of_parking(problem, (rb_pick){.site = site, .color = color});
    if (cost < least) {
      best = site;
      least = cost;
    }
  }
  rb_free_since(job, mark);
  return best;
}
