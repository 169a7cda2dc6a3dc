#include "radius/parking.h"

#include "problem/net.h"

/* The least radius if one color has only a site, and the other has every site that this leaves it.
 */
static double cost_of_parking(const rb_problem *problem, rb_pick parked) {
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_picks all = {1, rb_alloc(job, rb_sites_in(problem), sizeof(rb_pick))};
  rb_open_sites open;
  double cost = INFINITY;
  if (rb_open_sites_begin(problem, &(rb_picks){1, &parked}, &open)) {
    all.items[0] = parked;
    for (uint32_t site = 0; site < rb_sites_in(problem) && rb_spend(job, 1); site++) {
      if (open.colors[site] >> !parked.color & 1) {
        all.items[all.count++] = (rb_pick){site, !parked.color};
      }
    }
    cost = all.count > 1 ? rb_measure(problem, &(rb_solution){.picks = all}, NULL).cost : INFINITY;
  }
  rb_free_since(job, mark);
  return cost;
}

/* Tries the sites with the fewest conflicts first, for as long as the work lasts. Of very many, it
 * takes a net, which keeps the remote ones. */
uint32_t rb_find_parking(const rb_incumbent *incumbent, redblue_color color, uint64_t work) {
  enum { MOST_TRIED = 5000 };
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_net net = {rb_sequence(job, rb_sites_in(problem)), .count = rb_sites_in(problem)};
  if (net.count > MOST_TRIED) {
    rb_make_net(problem, RB_SITES, problem->travel.roads ? 0 : problem->separation.least2 / 16,
                MOST_TRIED, work, &net);
  }
  rb_ranked *order = rb_alloc(job, net.count, sizeof *order);
  for (size_t i = 0; i < net.count && rb_ok(job); i++) {
    order[i] = (rb_ranked){(double)rb_conflicts_of(problem->limits.conflicts, net.members[i]).count,
                           net.members[i]};
  }
  rb_sort_ranked(job, order, net.count);
  uint64_t deadline = rb_deadline_in(job, work);
  uint32_t best = RB_NONE;
  double least = incumbent->reached.cost;
  for (size_t i = 0; i < net.count && rb_has_time(job, deadline) && least > 0 && rb_ok(job); i++) {
    uint32_t site = order[i].index;
    double cost = problem->limits.colors[site] >> color & 1
                      ? cost_of_parking(problem, (rb_pick){site, color})
                      : INFINITY;
    best = cost < least ? site : best;
    least = rb_min(least, cost);
  }
  rb_free_since(job, mark);
  return best;
}
