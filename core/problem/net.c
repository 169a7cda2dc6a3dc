#include "problem/net.h"

/* Systematic sampling: lays the weights end to end, and takes the location at the middle of each of
 * `most` equal strides. The order of the locations keeps neighbors together, so each is owned by
 * the next member in that order, or else by the last. */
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
      next = (floor(passed / stride - 0.5) + 1.5) * stride; /* the first middle not yet passed */
    }
  }
  for (uint32_t i = 0, member = 0; i < count && rb_spend(problem->job, 1); i++) {
    if (member + 1 < net->count && i > net->members[member]) {
      member++;
    }
    net->owners[i] = net->members[member];
  }
}

static bool weigh_members(const rb_problem *problem, rb_end end, rb_net *net) {
  if (end != RB_POINTS) {
    return rb_ok(problem->job);
  }
  net->weights = rb_alloc_zeros(problem->job, rb_points_in(problem), sizeof *net->weights);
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

/* Makes a location a member, and the owner of all within the spacing that have none nearer. */
static void add_net_member(const rb_travel *travel, rb_end end, uint32_t member, double spacing,
                           double *costs, rb_net *net) {
  net->members[net->count++] = member;
  size_t found = rb_near(travel, end, member, end, spacing);
  for (size_t i = 0; i < found && rb_spend(travel->job, 2); i++) {
    uint32_t other = travel->found[i];
    if (travel->costs[i] < costs[other]) {
      net->owners[other] = member;
      costs[other] = travel->costs[i];
    }
  }
}

bool rb_make_net(const rb_problem *problem, rb_end end, double spacing, size_t most, uint64_t work,
                 rb_net *net) {
  rb_job *job = problem->job;
  const rb_travel *travel = &problem->travel;
  size_t count = travel->ends[end].count;
  most = rb_min_size(most, count);
  begin_net(problem, end, most, net);
  double *costs = rb_alloc(job, count, sizeof *costs);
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
    add_net_member(travel, end, next, spacing, costs, net);
  }
  if (next == count) {
    net->costs = costs;
    for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
      net->spread = rb_max(net->spread, costs[i]);
    }
  } else if (rb_ok(job)) {
    take_even_sample(problem, end, most, net);
  }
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

/* Chooses up to `each` of the sites near one. Their ranks by cost grow as a cube, so that moves of
 * every length are on offer: 4 of 68 are those of rank 0, 2, 10 and 30. */
static void choose_around(const rb_problem *problem, uint32_t site, double within, size_t each,
                          site_choice *choice) {
  const rb_travel *travel = &problem->travel;
  size_t count = rb_near(travel, RB_SITES, site, RB_SITES, within);
  rb_ranked *near = rb_alloc(problem->job, count, sizeof *near);
  for (size_t i = 0; i < count && rb_spend(problem->job, 1); i++) {
    near[i] = (rb_ranked){.key = travel->costs[i], .index = travel->found[i]};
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
  site_choice choice = {.count = 0};
  choice.sites = rb_alloc(job, rb_sites_in(problem), sizeof *choice.sites);
  choice.is_chosen = rb_alloc_zeros(job, rb_sites_in(problem), sizeof *choice.is_chosen);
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
  rb_problem *focused = NULL;
  if (rb_ok(job)) {
    focused = rb_among_sites(problem, choice.sites, choice.count);
  }
  rb_free(job, choice.sites);
  rb_free(job, choice.is_chosen);
  return focused;
}
