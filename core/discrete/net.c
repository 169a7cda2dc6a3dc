#include "discrete/net.h"

/* Takes every so many by weight, in the order of the locations, which keeps neighbors together. */
static void take_even_sample(const rb_siting *siting, rb_end end, size_t most, rb_net *net) {
  size_t count = siting->travel.ends[end].count;
  double stride = (end == RB_POINTS ? siting->total : (double)count) / (double)most;
  double passed = 0;
  double credited = 0;
  double next = stride / 2;
  net->count = 0;
  net->spread = INFINITY;
  for (uint32_t i = 0; i < count && rb_spend(siting->job, 3); i++) {
    passed += end == RB_POINTS ? rb_weight_of(siting, i) : 1;
    bool taken = passed >= next && net->count < most;
    if (taken) {
      net->members[net->count++] = i;
      next = (floor(passed / stride - 0.5) + 1.5) * stride;
    }
    if (net->weights && net->count > 0 && (taken || i + 1 == count)) {
      net->weights[net->members[net->count - 1]] += passed - credited;
      credited = passed;
    }
  }
}

static bool begin_net(const rb_siting *siting, rb_end end, size_t most, rb_net *net) {
  *net = (rb_net){.members = rb_alloc(siting->job, most, sizeof *net->members)};
  if (end == RB_POINTS) {
    net->weights = rb_alloc_zeros(siting->job, rb_points_in(siting), sizeof *net->weights);
  }
  return rb_ok(siting->job);
}

bool rb_sample_evenly(const rb_siting *siting, rb_end end, size_t most, rb_net *net) {
  if (begin_net(siting, end, most, net)) {
    take_even_sample(siting, end, most, net);
  }
  return rb_ok(siting->job);
}

bool rb_make_net(const rb_siting *siting, rb_end end, double spacing, size_t most, uint64_t work,
                 rb_net *net) {
  rb_job *job = siting->job;
  const rb_travel *travel = &siting->travel;
  size_t count = travel->ends[end].count;
  most = rb_min_size(most, count);
  begin_net(siting, end, most, net);
  double *costs = rb_alloc(job, count, sizeof *costs);
  uint32_t *nearest = rb_alloc(job, count, sizeof *nearest);
  for (size_t i = 0; i < count && rb_spend(job, 1); i++) {
    costs[i] = INFINITY;
  }
  uint64_t deadline = job->work + work;
  uint32_t next = 0;
  for (; next < count && rb_spend(job, 1); next++) {
    if (costs[next] <= spacing) {
      continue;
    }
    if (net->count == most || job->work > deadline) {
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
    take_even_sample(siting, end, most, net);
  }
  for (size_t i = 0; next == count && i < count && rb_spend(job, 2); i++) {
    net->spread = rb_max(net->spread, costs[i]);
    if (net->weights) {
      net->weights[nearest[i]] += rb_weight_of(siting, i);
    }
  }
  rb_free(job, costs);
  rb_free(job, nearest);
  return rb_ok(job);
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
static void choose_around(const rb_siting *siting, uint32_t site, double within, size_t each,
                          site_choice *choice) {
  const rb_travel *travel = &siting->travel;
  size_t count = rb_near(travel, RB_SITES, site, RB_SITES, within);
  rb_ranked *near = rb_alloc(siting->job, count, sizeof *near);
  for (size_t i = 0; i < count && rb_spend(siting->job, 1); i++) {
    near[i] = (rb_ranked){travel->costs[i], travel->found[i]};
  }
  rb_sort_ranked(siting->job, near, count);
  for (size_t i = 0; i < rb_min_size(count, each) && rb_ok(siting->job); i++) {
    double share = (double)i / (double)each;
    double passed_over = count > each ? (double)(count - each) * share * share * share : 0;
    choose_site(choice, near[i + (size_t)passed_over].index);
  }
  rb_free(siting->job, near);
}

rb_siting *rb_focus_sites(const rb_siting *siting, const rb_net *net, const rb_picks *picks,
                          double within, size_t each, const rb_picks *others) {
  rb_job *job = siting->job;
  site_choice choice = {rb_alloc(job, rb_sites_in(siting), sizeof *choice.sites), 0,
                        rb_alloc_zeros(job, rb_sites_in(siting), sizeof *choice.is_chosen)};
  for (size_t i = 0; net && i < net->count && rb_spend(job, 2); i++) {
    choose_site(&choice, net->members[i]);
  }
  for (size_t i = 0; i < picks->count && rb_ok(job); i++) {
    choose_site(&choice, picks->items[i].site);
    if (each > 0) {
      choose_around(siting, picks->items[i].site, within, each, &choice);
    }
  }
  for (size_t i = 0; others && i < others->count && rb_spend(job, 2); i++) {
    choose_site(&choice, others->items[i].site);
  }
  rb_siting *focused = rb_ok(job) ? rb_among_sites(siting, choice.sites, choice.count) : NULL;
  rb_free(job, choice.sites);
  rb_free(job, choice.is_chosen);
  return focused;
}
