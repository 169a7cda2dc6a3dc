#include "engines/covering/covering.h"

#include <math.h>
#include <string.h>

void rb_copy_picks(rb_picks *to, const rb_picks *from) {
  to->count = from->count;
  memmove(to->items, from->items, from->count * sizeof *to->items);
}

uint32_t rb_site_with_id(const rb_covering *covering, uint32_t id) {
  size_t low = 0;
  for (size_t high = rb_site_count(covering); low < high;) {
    size_t middle = low + (high - low) / 2;
    if (covering->site_ids[middle] < id) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < rb_site_count(covering) && covering->site_ids[low] == id ? (uint32_t)low : RB_NONE;
}

/* The colors that a site may take before anything is picked. */
static uint8_t colors_at_start(const rb_limits *limits, size_t site) {
  if (limits->most == 0) {
    return 0;
  }
  return limits->conflicts ? limits->colors[site] : RB_RED_BIT;
}

bool rb_covering_begin(rb_job *job, const rb_lists *sites_of, size_t site_count,
                       const double *weights, double slack, rb_limits limits,
                       rb_covering *covering) {
  size_t point_count = sites_of->count;
  rb_covering all = {.sites_of = *sites_of, .slack = slack, .limits = limits};
  rb_transpose(job, sites_of, site_count, &all.points_of);
  all.point_ids = rb_sequence(job, point_count);
  all.site_ids = rb_sequence(job, site_count);
  all.weights = rb_alloc(job, point_count, sizeof *all.weights);
  all.colors = rb_alloc(job, site_count, sizeof *all.colors);
  bool *weightless = rb_alloc(job, point_count, sizeof *weightless);
  for (size_t point = 0; point < point_count && rb_spend(job, 1); point++) {
    all.weights[point] = weights ? weights[point] : 1;
    RB_ASSERT(all.weights[point] >= 0 && all.weights[point] == floor(all.weights[point]));
    weightless[point] = all.weights[point] == 0;
  }
  for (size_t site = 0; site < site_count && rb_spend(job, 1); site++) {
    all.colors[site] = colors_at_start(&limits, site);
  }
  *covering = (rb_covering){0};
  if (rb_ok(job)) {
    rb_restrict(job, &all, weightless, covering);
  }
  all.sites_of = (rb_lists){0}; /* those are the caller's to free */
  rb_covering_free(job, &all);
  rb_free(job, weightless);
  return rb_ok(job);
}

static bool has_usable_site(const rb_covering *covering, size_t point) {
  rb_list sites = rb_list_at(&covering->sites_of, point);
  size_t i = 0;
  while (i < sites.count && !covering->colors[sites.items[i]]) {
    i++;
  }
  return i < sites.count;
}

/* Writes the new number of each point, or RB_NONE, and returns how many stay. */
static size_t restrict_points(rb_job *job, const rb_covering *from, const bool *done,
                              uint32_t *numbers, rb_covering *to) {
  uint32_t count = 0;
  for (size_t point = 0; point < rb_point_count(from) && rb_spend(job, 6); point++) {
    numbers[point] = RB_NONE;
    if (!done[point] && has_usable_site(from, point)) {
      to->point_ids[count] = from->point_ids[point];
      to->weights[count] = from->weights[point];
      numbers[point] = count++;
    } else if (!done[point]) {
      to->lost += from->weights[point];
    }
  }
  return count;
}

/* Copies the sites that have a color and still cover a point, with their points' new `numbers`. */
static void restrict_sites(rb_job *job, const rb_covering *from, const uint32_t *numbers,
                           rb_covering *to) {
  rb_lists *lists = &to->points_of;
  uint32_t end = 0;
  for (size_t site = 0; site < rb_site_count(from); site++) {
    rb_list points = rb_list_at(&from->points_of, site);
    points.count = from->colors[site] ? points.count : 0;
    if (!rb_spend(job, 6 + points.count * 3 / 4)) {
      return;
    }
    /* No branch: this runs over every entry at every node of branch and bound. */
    for (size_t i = 0; i < points.count; i++) {
      lists->items[end] = numbers[points.items[i]];
      end += lists->items[end] != RB_NONE;
    }
    if (end > lists->starts[lists->count]) {
      RB_ASSERT(lists->count == 0 || to->site_ids[lists->count - 1] < from->site_ids[site]);
      to->site_ids[lists->count] = from->site_ids[site];
      to->colors[lists->count] = from->colors[site];
      lists->starts[++lists->count] = end;
    }
  }
}

bool rb_restrict(rb_job *job, const rb_covering *from, const bool *done, rb_covering *to) {
  RB_ASSERT(!from->parts);
  size_t points = rb_point_count(from);
  size_t sites = rb_site_count(from);
  *to = (rb_covering){.lost = from->lost, .slack = from->slack, .limits = from->limits};
  to->point_ids = rb_alloc(job, points, sizeof *to->point_ids);
  to->weights = rb_alloc(job, points, sizeof *to->weights);
  to->site_ids = rb_alloc(job, sites, sizeof *to->site_ids);
  to->colors = rb_alloc(job, sites, sizeof *to->colors);
  uint32_t *numbers = rb_alloc(job, points, sizeof *numbers);
  if (rb_ok(job) && rb_lists_begin(job, sites, rb_item_count(&from->points_of), &to->points_of)) {
    size_t kept = restrict_points(job, from, done, numbers, to);
    restrict_sites(job, from, numbers, to);
    rb_transpose(job, &to->points_of, kept, &to->sites_of);
  }
  rb_free(job, numbers);
  return rb_ok(job);
}

bool rb_add_points(rb_job *job, rb_covering *covering, const rb_lists *site_ids_of,
                   uint32_t first_id) {
  rb_lists *lists = &covering->sites_of;
  size_t count = lists->count + site_ids_of->count;
  uint32_t end = (uint32_t)rb_item_count(lists);
  size_t room = end + rb_item_count(site_ids_of) + 1;
  lists->starts = rb_resize(job, lists->starts, count + 1, sizeof *lists->starts);
  lists->items = rb_resize(job, lists->items, room, sizeof *lists->items);
  covering->point_ids = rb_resize(job, covering->point_ids, count, sizeof *covering->point_ids);
  covering->weights = rb_resize(job, covering->weights, count, sizeof *covering->weights);
  for (uint32_t added = 0; added < site_ids_of->count; added++) {
    rb_list ids = rb_list_at(site_ids_of, added);
    for (size_t i = 0; i < ids.count && rb_spend(job, 20); i++) {
      uint32_t site = rb_site_with_id(covering, ids.items[i]);
      if (site != RB_NONE) {
        lists->items[end++] = site;
      }
    }
    if (!rb_ok(job) || end == rb_item_count(lists)) {
      return false;
    }
    RB_ASSERT(lists->count == 0 || covering->point_ids[lists->count - 1] < first_id + added);
    covering->point_ids[lists->count] = first_id + added;
    covering->weights[lists->count] = 1;
    lists->starts[++lists->count] = end;
  }
  size_t site_count = rb_site_count(covering);
  rb_lists_free(job, &covering->points_of);
  return rb_transpose(job, lists, site_count, &covering->points_of);
}

void rb_covering_free(rb_job *job, rb_covering *covering) {
  rb_lists_free(job, &covering->sites_of);
  rb_lists_free(job, &covering->points_of);
  rb_free(job, covering->point_ids);
  rb_free(job, covering->site_ids);
  rb_free(job, covering->weights);
  rb_free(job, covering->colors);
  *covering = (rb_covering){0};
}
