#include "discrete/siting.h"

#include "base/quantile.h"
#include "geometry/lookup.h"
#include "geometry/survey.h"

static size_t find_conflicts(void *user, uint32_t site, uint32_t *found) {
  const rb_siting *siting = user;
  const rb_travel *travel = &siting->travel;
  const rb_tree *tree = &travel->ends[RB_SITES].tree;
  rb_tree_position(tree, site, travel->position);
  return rb_points_within(siting->job, tree, travel->position, nextafter(siting->apart2, 0), found);
}

/* Takes a color from the sites that are too near a fixed center of the other. */
static void keep_clear_of_fixed(const rb_siting *siting, const rb_locations *sites, size_t color,
                                uint8_t *colors) {
  rb_job *job = siting->job;
  size_t dims = siting->travel.space.dims;
  uint64_t mark = rb_mark(job);
  double *others = rb_alloc(job, siting->fixed.count, dims * sizeof *others);
  double *gap2 = rb_alloc(job, sites->count, sizeof *gap2);
  size_t count = 0;
  for (size_t c = 0; c < siting->fixed.count && rb_spend(job, dims); c++) {
    if (siting->fixed_colors[c] != color) {
      rb_copy(others + count++ * dims, siting->fixed.positions + c * dims, dims);
    }
  }
  if (count > 0 && rb_ok(job) && rb_survey_gaps(job, &sites->tree, others, count, gap2)) {
    for (size_t site = 0; site < sites->count && rb_spend(job, 1); site++) {
      colors[site] &= (uint8_t) ~((unsigned)(gap2[site] < siting->apart2) << color);
    }
  }
  rb_free_since(job, mark);
}

static uint8_t *colors_of_sites(const rb_siting *siting, const rb_locations *sites) {
  uint8_t *colors = rb_alloc(siting->job, sites->count, sizeof *colors);
  for (size_t site = 0; site < sites->count && rb_spend(siting->job, 1); site++) {
    colors[site] = (uint8_t)siting->colors;
  }
  for (size_t color = 0; color < 2 && siting->apart2 > 0 && sites->count > 0; color++) {
    if (siting->colors >> color & 1 && siting->fixed.count > 0) {
      keep_clear_of_fixed(siting, sites, color, colors);
    }
  }
  return rb_ok(siting->job) ? colors : NULL;
}

/* Returns the colors of the sites that stay. */
static uint8_t *drop_unusable_sites(const rb_siting *siting, rb_locations *sites) {
  rb_job *job = siting->job;
  uint8_t *colors = colors_of_sites(siting, sites);
  uint32_t *usable = rb_alloc(job, sites->count, sizeof *usable);
  size_t count = 0;
  for (uint32_t site = 0; colors && site < sites->count && rb_spend(job, 1); site++) {
    usable[count] = site;
    count += colors[site] != 0;
  }
  rb_locations fewer;
  if (count < sites->count && rb_ok(job) && rb_locations_among(job, sites, usable, count, &fewer)) {
    for (size_t site = 0; site < count && rb_spend(job, 1); site++) {
      fewer.ids[site] = sites->ids[fewer.ids[site]];
    }
    *sites = fewer;
    colors = colors_of_sites(siting, sites);
  }
  rb_free(job, usable);
  return colors;
}

/* A copy that may be given other ends. */
static rb_siting *copy_siting(const rb_siting *siting) {
  rb_siting *copy = rb_alloc(siting->job, 1, sizeof *copy);
  if (copy) {
    *copy = *siting;
  }
  return copy;
}

rb_siting *rb_with_sites(const rb_siting *siting, rb_locations sites) {
  rb_siting *made = copy_siting(siting);
  if (!made) {
    return NULL;
  }
  made->limits.colors = drop_unusable_sites(siting, &sites);
  made->travel.ends[RB_SITES] = sites;
  /* The scratch is shared where it is large enough. */
  if (sites.count > rb_max_size(rb_points_in(siting), rb_sites_in(siting))) {
    rb_travel_begin(&made->travel);
  }
  if (siting->colors == RB_EITHER_COLOR && siting->apart2 > 0) {
    made->limits.conflicts = &made->conflicts;
    rb_conflicts_begin(siting->job, sites.count, find_conflicts, made, &made->conflicts);
  }
  return rb_ok(siting->job) ? made : NULL;
}

rb_siting *rb_among_sites(const rb_siting *siting, const uint32_t *chosen, size_t count) {
  rb_locations sites;
  return rb_locations_among(siting->job, &siting->travel.ends[RB_SITES], chosen, count, &sites)
             ? rb_with_sites(siting, sites)
             : NULL;
}

rb_siting *rb_among_points(const rb_siting *siting, const uint32_t *chosen, size_t count,
                           const double *weights) {
  rb_job *job = siting->job;
  rb_siting *made = copy_siting(siting);
  if (!made || !rb_locations_among(job, &siting->travel.ends[RB_POINTS], chosen, count,
                                   &made->travel.ends[RB_POINTS])) {
    return NULL;
  }
  made->weights = weights ? rb_alloc(job, count, sizeof *made->weights) : NULL;
  made->fixed_costs = siting->fixed_costs ? rb_alloc(job, count, sizeof *made->fixed_costs) : NULL;
  made->total = 0;
  for (size_t point = 0; point < count && rb_spend(job, 4); point++) {
    uint32_t id = made->travel.ends[RB_POINTS].ids[point];
    if (weights) {
      made->weights[point] = weights[id];
    }
    if (siting->fixed_costs) {
      made->fixed_costs[point] = siting->fixed_costs[id];
    }
    made->total += rb_weight_of(made, point);
  }
  return rb_ok(job) ? made : NULL;
}

rb_picks rb_new_picks(const rb_siting *siting) {
  return (rb_picks){0, rb_alloc(siting->job, siting->limits.most + 1, sizeof(rb_pick))};
}

static bool have_same_sites(const rb_siting *siting, const rb_siting *other) {
  return siting->travel.ends[RB_SITES].ids == other->travel.ends[RB_SITES].ids;
}

void rb_picks_into(const rb_siting *siting, const rb_siting *smaller, const rb_picks *from,
                   rb_picks *to) {
  if (have_same_sites(siting, smaller)) {
    rb_copy_picks(to, from);
    return;
  }
  rb_job *job = smaller->job;
  const rb_locations *sites = &smaller->travel.ends[RB_SITES];
  size_t bound = 0;
  for (size_t i = 0; i < from->count; i++) {
    bound = rb_max_size(bound, from->items[i].site + 1);
  }
  uint32_t *numbers = rb_alloc_zeros(job, bound, sizeof *numbers); /* each plus 1 */
  for (uint32_t site = 0; site < sites->count && rb_spend(job, 1); site++) {
    if (sites->ids[site] < bound) {
      numbers[sites->ids[site]] = site + 1;
    }
  }
  size_t count = 0;
  for (size_t i = 0; i < from->count && rb_ok(job); i++) {
    rb_pick pick = {numbers[from->items[i].site] - 1, from->items[i].color};
    to->items[count] = pick;
    count += pick.site != RB_NONE;
  }
  to->count = count;
  rb_free(job, numbers);
}

void rb_picks_out_of(const rb_siting *siting, const rb_siting *smaller, const rb_picks *from,
                     rb_picks *to) {
  rb_copy_picks(to, from);
  for (size_t i = 0; i < to->count && !have_same_sites(siting, smaller); i++) {
    to->items[i].site = smaller->travel.ends[RB_SITES].ids[to->items[i].site];
  }
}

rb_origins rb_origins_of(const rb_siting *siting, const rb_picks *picks) {
  rb_job *job = siting->job;
  const rb_locations *sites = &siting->travel.ends[RB_SITES];
  const rb_origins *fixed = &siting->fixed;
  size_t dims = siting->travel.space.dims;
  rb_origins origins = {picks->count + fixed->count, NULL, NULL};
  if (siting->travel.roads) {
    origins.nodes = rb_alloc(job, origins.count, sizeof *origins.nodes);
  } else {
    origins.positions = rb_alloc(job, origins.count, dims * sizeof *origins.positions);
  }
  for (size_t c = 0; c < origins.count && rb_spend(job, 4 + dims); c++) {
    bool is_new = c < picks->count;
    if (siting->travel.roads) {
      origins.nodes[c] =
          is_new ? sites->nodes[picks->items[c].site] : fixed->nodes[c - picks->count];
    } else if (is_new) {
      rb_tree_position(&sites->tree, picks->items[c].site, origins.positions + c * dims);
    } else {
      rb_copy(origins.positions + c * dims, fixed->positions + (c - picks->count) * dims, dims);
    }
  }
  origins.count = rb_ok(job) ? origins.count : 0;
  return origins;
}

const double *rb_costs_of(const rb_siting *siting, const rb_picks *picks) {
  uint64_t mark = rb_mark(siting->job);
  rb_origins origins = rb_origins_of(siting, picks);
  rb_nearest_origins(&siting->travel, &origins, NULL, siting->travel.costs);
  rb_free_since(siting->job, mark);
  return siting->travel.costs;
}

double rb_radius_of(const rb_siting *siting, const rb_picks *picks) {
  return rb_quantile(siting->job, rb_costs_of(siting, picks), siting->weights, rb_points_in(siting),
                     siting->slack);
}
