#include "problem/net.h"

/* Takes every so many by weight, in the order of the locations, which keeps neighbors together. */
static void take_even_sample(const rb_problem *problem, rb_end end, size_t most, rb_net *net) {
  size_t count = problem->travel.ends[end].count;
  double stride = (end == RB_POINTS ? problem->total : (double)count) / (double)most;
  double passed = 0;
  double next = stride / 2;
  net->count = 0;
  net->spread = INFINITY;
  for (uint32_t i = 0; i < count && rb_spend(problem->job, 3); i++) {
    passed += end == RB_POINTS ? rb_weight_of(problem, i) : 1;
    if (passed >= next && net->count < most) {
      net->members[net->count++] = i;
      next = (floor(passed / stride - 0.5) + 1.5) * stride;
    }
  }
  for (uint32_t i = 0, member = 0; i < count && rb_spend(problem->job, 1); i++) {
    member += member + 1 < net->count && i > net->members[member];
    net->owners[i] = net->members[member];
  }
}

static bool weigh_members(const rb_problem *problem, rb_end end, rb_net *net) {
  net->weights = end == RB_POINTS
                     ? rb_alloc_zeros(problem->job, rb_points_in(problem), sizeof *net->weights)
                     : NULL;
  for (size_t i = 0; net->weights && i < rb_points_in(problem) && rb_spend(problem->job, 2); i++) {
    net->weights[net->owners[i]] += rb_weight_of(problem, i);
  }
  return rb_ok(problem->job);
}

static bool begin_net(const rb_problem *problem, rb_end end, size_t most, rb_net *net) {
  *net = (rb_net){.members = rb_alloc(problem->job, most, sizeof *net->members)};
  net->owners = rb_alloc(problem->job, problem->travel.ends[end].count, sizeof *net->owners);
  return rb_ok(problem->job);
}

bool rb_sample_evenly(const rb_problem *problem, rb_end end, size_t most, rb_net *net) {
  if (begin_net(problem, end, most, net)) {
    take_even_sample(problem, end, most, net);
  }
  return weigh_members(problem, end, net);
}

bool rb_make_net(const rb_problem *problem, rb_end end, double spacing, size_t most, uint64_t work,
                 rb_net *net) {
  rb_job *job = problem->job;
  const rb_travel *travel = &problem->travel;
  size_t count = travel->ends[end].count;
  most = rb_min_size(most, count);
  begin_net(problem, end, most, net);
  double *costs = rb_alloc(job, count, sizeof *costs);
  uint32_t *nearest = net->owners;
  for (size_t i = 0; i < count && rb_spend(job, 1); i++) {
    costs[i] = INFINITY;
  }
  uint64_t deadline = rb_deadline_in(job, work);
  uint32_t next = 0;
  for (; next < count && rb_spend(job, 1); next++) {
    if (costs[next] <= spacing) {
      continue;
    }
    if (net->count == most || !rb_has_time(job, deadline)) {
      break;
    }
    net->members[net->count++] = next;
    size_t found = rb_near(travel, end, next, end, spacing);
    for (size_t i = 0; i < found && rb_spend(job, 2); i++) {
      uint32_t other = travel->found[i];
      nearest[other] = travel->costs[i] < costs[other] ? next : nearest[other];
      costs[other] = rb_min(costs[other], travel->costs[i]);
    }
  }
  if (next < count && rb_ok(job)) {
    take_even_sample(problem, end, most, net);
  }
  for (size_t i = 0; next == count && i < count && rb_spend(job, 2); i++) {
    net->spread = rb_max(net->spread, costs[i]);
  }
  net->costs = next == count ? costs : NULL;
  return weigh_members(problem, end, net);
}

typedef struct site_choice {
  uint32_t *sites;
  size_t count;
  bool *is_chosen;
} site_choice;

static void choose_site(site_choice *choice, uint32_t site) {
  if (!choice->is_chosen[site]) {
    choice->is_chosen[site] = true;
    choice->sites[choice->count++] = site;
  }
}

/* Takes ranks that grow as a cube, so that moves of every length are on offer. */
static void choose_around(const rb_problem *problem, uint32_t site, double within, size_t each,
                          site_choice *choice) {
  const rb_travel *travel = &problem->travel;
  size_t count = rb_near(travel, RB_SITES, site, RB_SITES, within);
  rb_ranked *near = rb_alloc(problem->job, count, sizeof *near);
  for (size_t i = 0; i < count && rb_spend(problem->job, 1); i++) {
    near[i] = (rb_ranked){travel->costs[i], travel->found[i]};
  }
  rb_sort_ranked(problem->job, near, count);
  for (size_t i = 0; i < rb_min_size(count, each) && rb_ok(problem->job); i++) {
    double share = (double)i / (double)each;
    double passed_over = count > each ? (double)(count - each) * share * share * share : 0;
    choose_site(choice, near[i + (size_t)passed_over].index);
  }
  rb_free(problem->job, near);
}

rb_problem *rb_focus_sites(const rb_problem *problem, const rb_net *net, const rb_picks *picks,
                           double within, size_t each, const rb_picks *others) {
  rb_job *job = problem->job;
  site_choice choice = {rb_alloc(job, rb_sites_in(problem), sizeof *choice.sites), 0,
                        rb_alloc_zeros(job, rb_sites_in(problem), sizeof *choice.is_chosen)};
  for (size_t i = 0; net && i < net->count && rb_spend(job, 2); i++) {
    choose_site(&choice, net->members[i]);
  }
  for (size_t i = 0; i < picks->count && rb_ok(job); i++) {
    choose_site(&choice, picks->items[i].site);
    if (each > 0) {
      choose_around(problem, picks->items[i].site, within, each, &choice);
    }
  }
  for (size_t i = 0; others && i < others->count && rb_spend(job, 2); i++) {
    choose_site(&choice, others->items[i].site);
  }
  rb_problem *focused = rb_ok(job) ? rb_among_sites(problem, choice.sites, choice.count) : NULL;
  rb_free(job, choice.sites);
  rb_free(job, choice.is_chosen);
  return focused;
}
