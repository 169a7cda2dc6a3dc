#include "discrete/radius.h"

#include "discrete/net.h"

#include <float.h>

/* The rows that a search starts with, to a center. More are added as they are needed, so where rows
 * are dear it starts with few. */
enum { FEWEST_SEEDS = 6, MOST_SEEDS = 24, SEED_ENTRIES = 50000, ENTRY_COST_BY_ROAD = 10 };

/* No more rows are added past this many entries, which take about 30 bytes each. */
enum { MOST_ROW_ENTRIES = 12000000 };

bool rb_add_row_if_room(rb_radius_search *search, uint32_t point) {
  return rb_ok(search->siting->job) && rb_item_count(&search->rows.sites) < MOST_ROW_ENTRIES &&
         rb_add_row(&search->rows, point);
}

/* The radius where every point must be served. */
static double farthest_cost(rb_radius_search *search, const rb_picks *picks, double beyond) {
  const rb_siting *siting = search->siting;
  uint64_t mark = rb_mark(siting->job);
  rb_origins origins = rb_origins_of(siting, picks);
  rb_ranked *farthest = rb_alloc(siting->job, 2 * origins.count + 1, sizeof *farthest);
  /* In a tree, finding only the points beyond a cost is much faster. */
  double floor = siting->travel.roads || isinf(beyond) ? -1 : 0.9 * beyond;
  if (!farthest) {
    return INFINITY;
  }
  size_t count = rb_farthest_points(&siting->travel, &origins, floor, farthest);
  if (count == 0 && floor >= 0 && rb_ok(siting->job)) {
    count = rb_farthest_points(&siting->travel, &origins, -1, farthest);
  }
  double radius = 0;
  for (size_t i = 0; i < count; i++) {
    radius = rb_max(radius, farthest[i].key);
    if (farthest[i].key > beyond) {
      rb_add_row_if_room(search, farthest[i].index);
    }
  }
  rb_free_since(siting->job, mark);
  return radius;
}

double rb_check_picks(rb_radius_search *search, const rb_picks *picks, double beyond, bool legal) {
  const rb_siting *siting = search->siting;
  double radius =
      siting->slack == 0 ? farthest_cost(search, picks, beyond) : rb_radius_of(siting, picks);
  if (!rb_ok(siting->job)) {
    return INFINITY;
  }
  search->colorless_radius = rb_min(search->colorless_radius, radius);
  if (legal && radius < search->radius) {
    rb_copy_picks(&search->best, picks);
    search->radius = radius;
    search->walker.stalled = 0;
    rb_narrow_rows(&search->rows, radius);
  }
  return radius;
}

rb_walker rb_new_walker(const rb_siting *siting, const rb_picks *picks) {
  rb_walker walker = {
      .picks = rb_new_picks(siting), .target = INFINITY, .stride = RB_LONGEST_STRIDE};
  if (walker.picks.items) {
    rb_copy_picks(&walker.picks, picks);
  }
  return walker;
}

bool rb_radius_search_begin(const rb_siting *siting, const rb_picks *picks, double most,
                            rb_random *random, rb_radius_search *search) {
  *search = (rb_radius_search){.siting = siting,
                               .random = random,
                               .limits = siting->limits,
                               .radius = INFINITY,
                               .colorless_radius = INFINITY};
  search->best = rb_new_picks(siting);
  search->walker = rb_new_walker(siting, picks);
  search->trial = rb_new_picks(siting);
  if (!rb_ok(siting->job)) {
    return false;
  }
  rb_copy_picks(&search->best, picks);
  search->radius = rb_min(rb_check_picks(search, picks, INFINITY, false), most);
  double limit = search->radius * (1 + 4 * rb_travel_blur(&siting->travel)); /* clear of its ties */
  return siting->slack == 0 ? rb_rows_begin(siting, limit, &search->rows)
                            : rb_rows_of_all(siting, limit, &search->rows);
}

void rb_seed_rows(rb_radius_search *search, double radius) {
  const rb_siting *siting = search->siting;
  rb_job *job = siting->job;
  uint64_t mark = rb_mark(job);
  size_t count = rb_points_in(siting);
  /* A row for each center has about an entry for each site. More centers come with more work. */
  double entries = (double)rb_sites_in(siting) * (siting->travel.roads ? ENTRY_COST_BY_ROAD : 1);
  double affordable = SEED_ENTRIES * (1 + (double)search->limits.most / 100) / entries;
  double each = rb_clamp(affordable, FEWEST_SEEDS, MOST_SEEDS);
  size_t most = count <= MOST_SEEDS * search->limits.most
                    ? count
                    : (size_t)each * (search->limits.most + siting->fixed.count);
  rb_net net = {rb_sequence(job, rb_min_size(count, most)), count, 0, NULL};
  if (count > most) {
    double spacing = rb_cost_times(&siting->travel, rb_min(radius, DBL_MAX), 1 / sqrt(each));
    rb_make_net(siting, RB_POINTS, spacing, most, 100 * (uint64_t)count, &net);
  }
  for (size_t i = 0; i < net.count && rb_ok(job); i++) {
    rb_add_row_if_room(search, net.members[i]);
  }
  rb_free_since(job, mark);
}
