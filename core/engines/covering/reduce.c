#include "engines/covering/reduce.h"

#include "base/vector.h"

/* Comparing lists can take quadratic time, so each rule stops after this much work per entry of the
 * instance. */
enum { REDUCTION_WORK_PER_ENTRY = 24 };

/* A Bloom filter of each list: a subset has no bit that its superset lacks. */
static uint64_t *signatures_of(rb_job *job, const rb_lists *lists, size_t item_bound) {
  uint64_t *signatures = rb_alloc(job, lists->count, sizeof *signatures);
  /* Neighboring items share a bit. They tend to come together, which keeps the filter sparse. */
  uint64_t scale = ((uint64_t)64 << 32) / (item_bound + 1);
  for (size_t index = 0; index < lists->count; index++) {
    rb_list list = rb_list_at(lists, index);
    if (!rb_spend(job, 4 + list.count / 2)) {
      return NULL;
    }
    uint64_t bits = 0;
    for (size_t i = 0; i < list.count; i++) {
      bits |= (uint64_t)1 << (list.items[i] * scale >> 32);
    }
    signatures[index] = bits;
  }
  return signatures;
}

/* Both lists are in rising order. */
static bool is_sublist(rb_job *job, rb_list part, rb_list whole) {
  size_t matched = 0;
  size_t passed = 0;
  while (matched < part.count && whole.count - passed >= part.count - matched &&
         whole.items[passed] <= part.items[matched]) {
    matched += whole.items[passed++] == part.items[matched];
  }
  rb_spend(job, 12 + 2 * passed);
  return matched == part.count;
}

/* The indexes of the lists from the longest to the shortest, by a counting sort. */
static uint32_t *longest_first(rb_job *job, const rb_lists *lists, size_t item_bound) {
  uint32_t *order = rb_alloc(job, lists->count, sizeof *order);
  uint32_t *next = rb_alloc_zeros(job, item_bound + 2, sizeof *next);
  for (size_t index = 0; index < lists->count && rb_spend(job, 2); index++) {
    next[item_bound - rb_list_size(lists, index) + 1]++;
  }
  for (size_t shortfall = 0; shortfall < item_bound && rb_spend(job, 1); shortfall++) {
    next[shortfall + 1] += next[shortfall];
  }
  for (uint32_t index = 0; index < lists->count && rb_spend(job, 2); index++) {
    order[next[item_bound - rb_list_size(lists, index)]++] = index;
  }
  return rb_ok(job) ? order : NULL;
}

/* The sites that have been found undominated so far, by the points that they cover. */
typedef struct undominated {
  const rb_covering *covering;
  const uint64_t *signatures;
  uint32_t *counts; /* per point */
  uint32_t *sites;  /* laid out as the items of sites_of */
} undominated;

static bool is_dominated(rb_job *job, const undominated *kept, uint32_t site) {
  const rb_covering *covering = kept->covering;
  rb_list points = rb_list_at(&covering->points_of, site);
  uint32_t rarest = points.items[0];
  for (size_t i = 1; i < points.count; i++) {
    rarest = kept->counts[points.items[i]] < kept->counts[rarest] ? points.items[i] : rarest;
  }
  const uint32_t *others = kept->sites + covering->sites_of.starts[rarest];
  rb_spend(job, 10 + points.count + kept->counts[rarest]);
  for (size_t i = kept->counts[rarest]; i-- > 0 && rb_ok(job);) {
    if (!(kept->signatures[site] & ~kept->signatures[others[i]]) &&
        is_sublist(job, points, rb_list_at(&covering->points_of, others[i]))) {
      return true;
    }
  }
  return false;
}

/* Takes the colors from the dominated sites, and returns how many there are. */
static size_t mark_dominated_sites(rb_job *job, rb_covering *covering, uint64_t deadline) {
  size_t point_count = rb_point_count(covering);
  undominated kept = {covering, signatures_of(job, &covering->points_of, point_count), NULL, NULL};
  kept.counts = rb_alloc_zeros(job, point_count, sizeof *kept.counts);
  kept.sites = rb_alloc(job, rb_item_count(&covering->sites_of), sizeof *kept.sites);
  const uint32_t *order = longest_first(job, &covering->points_of, point_count);
  size_t marked = 0;
  for (size_t rank = 0;
       kept.signatures && rank < rb_site_count(covering) && rb_has_time(job, deadline); rank++) {
    uint32_t site = order[rank];
    if (is_dominated(job, &kept, site)) {
      covering->colors[site] = 0;
      marked++;
      continue;
    }
    rb_list points = rb_list_at(&covering->points_of, site);
    for (size_t i = 0; i < points.count; i++) {
      uint32_t point = points.items[i];
      kept.sites[covering->sites_of.starts[point] + kept.counts[point]++] = site;
    }
    rb_spend(job, 2 * points.count);
  }
  return marked;
}

/* Marks the points that one point implies, and returns how many there are. */
static size_t mark_implied_by(rb_job *job, const rb_covering *covering, const uint64_t *signatures,
                              uint32_t point, bool *done) {
  rb_list sites = rb_list_at(&covering->sites_of, point);
  rb_list others = rb_list_at(&covering->points_of, sites.items[0]);
  for (size_t i = 1; i < sites.count; i++) {
    rb_list points = rb_list_at(&covering->points_of, sites.items[i]);
    others = points.count < others.count ? points : others;
  }
  rb_spend(job, 10 + sites.count + 2 * others.count);
  size_t marked = 0;
  for (size_t i = 0; i < others.count && rb_ok(job); i++) {
    uint32_t other = others.items[i];
    if (!(signatures[point] & ~signatures[other]) && other != point && !done[other] &&
        is_sublist(job, sites, rb_list_at(&covering->sites_of, other))) {
      done[other] = true;
      marked++;
    }
  }
  return marked;
}

static size_t mark_implied_points(rb_job *job, const rb_covering *covering, uint64_t deadline,
                                  bool *done) {
  const uint64_t *signatures = signatures_of(job, &covering->sites_of, rb_site_count(covering));
  const uint32_t *order = longest_first(job, &covering->sites_of, rb_site_count(covering));
  size_t marked = 0;
  /* The points with the fewest sites imply the most, so a poor start is not worth going on from. */
  uint64_t review = rb_deadline_in(job, rb_work_left(job, deadline) / 8);
  for (size_t rank = rb_point_count(covering); rank-- > 0 && rb_has_time(job, deadline);) {
    if (!rb_has_time(job, review) && marked < rb_point_count(covering) / 24) {
      break;
    }
    if (!done[order[rank]] && rb_must_cover(covering, order[rank])) {
      marked += mark_implied_by(job, covering, signatures, order[rank], done);
    }
  }
  return marked;
}

/* Gives spared sites their color back. Returns how many had lost it. */
static size_t restore_spared(rb_job *job, rb_covering *covering, const rb_picks *spared) {
  size_t restored = 0;
  for (size_t i = 0; spared && i < spared->count && rb_spend(job, 40); i++) {
    uint32_t site = rb_site_with_id(covering, spared->items[i].site);
    if (site != RB_NONE && !covering->colors[site]) {
      covering->colors[site] = RB_RED_BIT;
      restored++;
    }
  }
  return restored;
}

/* Applies one of the rules. Returns whether it dropped anything. */
static bool apply_reduction(rb_job *job, rb_covering *covering, const rb_picks *spared,
                            bool to_sites) {
  bool *done = rb_alloc_zeros(job, rb_point_count(covering), sizeof *done);
  if (!done) {
    return false;
  }
  uint64_t mark = rb_mark(job);
  uint64_t entries = rb_item_count(&covering->sites_of) + rb_site_count(covering);
  uint64_t deadline = rb_deadline_in(job, REDUCTION_WORK_PER_ENTRY * entries + 10000);
  size_t dropped = to_sites ? mark_dominated_sites(job, covering, deadline)
                            : mark_implied_points(job, covering, deadline, done);
  dropped -= to_sites ? restore_spared(job, covering, spared) : 0;
  rb_free_since(job, mark);
  rb_covering smaller;
  if (dropped > 0 && rb_restrict(job, covering, done, &smaller)) {
    rb_covering_free(job, covering);
    *covering = smaller;
  }
  rb_free(job, done);
  return dropped > 0 && rb_ok(job);
}

bool rb_reduce(rb_job *job, rb_covering *covering, const rb_picks *spared, int passes) {
  bool has_conflicts = covering->limits.conflicts != NULL;
  for (int pass = 0; pass < passes; pass++) {
    bool fewer_sites = !has_conflicts && apply_reduction(job, covering, spared, true);
    /* Each rule can find more only after the other has dropped something. */
    if ((pass > 0 && !fewer_sites) || !apply_reduction(job, covering, spared, false)) {
      break;
    }
  }
  return rb_ok(job);
}

/* ---- Twins ---------------------------------------------------------------------------------- */

/* Partition refinement: each point in turn splits every class of sites into those that cover it and
 * the rest. */
typedef struct site_class {
  uint32_t point; /* the last that split it, plus 1 */
  uint32_t heir;  /* the class that its sites which cover that point went to */
} site_class;

/* Rewrites each site's class, and returns how many classes have been made. */
static size_t refine_classes(rb_job *job, const rb_lists *sites_of, uint32_t *class_of) {
  size_t count = RB_EITHER_COLOR + 1;
  size_t room = 0;
  site_class *classes = rb_alloc_zeros(job, count, sizeof *classes);
  for (uint32_t point = 0; point < sites_of->count; point++) {
    rb_list sites = rb_list_at(sites_of, point);
    if (count + sites.count > room) {
      room = 2 * count + sites.count;
      classes = rb_resize(job, classes, room, sizeof *classes);
    }
    if (!rb_spend(job, 8 + sites.count * 3 / 2)) {
      return 0;
    }
    for (size_t i = 0; i < sites.count; i++) {
      site_class *former = &classes[class_of[sites.items[i]]];
      if (former->point != point + 1) {
        *former = (site_class){point + 1, (uint32_t)count};
        classes[count++] = (site_class){0, 0};
      }
      class_of[sites.items[i]] = former->heir;
    }
  }
  return count;
}

static void keep_only(rb_job *job, rb_lists *sites_of, const bool *stays) {
  uint32_t kept = 0;
  for (size_t point = 0, i = 0; point < sites_of->count; point++) {
    size_t end = sites_of->starts[point + 1];
    if (!rb_spend(job, 4 + (end - i) * 3 / 4)) {
      return;
    }
    for (; i < end; i++) {
      uint32_t site = sites_of->items[i];
      sites_of->items[kept] = site;
      kept += stays[site];
    }
    sites_of->starts[point + 1] = kept;
  }
}

bool rb_drop_twins(rb_job *job, rb_lists *sites_of, size_t site_count, const uint8_t *colors,
                   const rb_picks *spared) {
  uint64_t mark = rb_mark(job);
  uint32_t *class_of = rb_alloc(job, site_count, sizeof *class_of);
  bool *stays = rb_alloc(job, site_count, sizeof *stays);
  for (size_t site = 0; site < site_count && rb_spend(job, 1); site++) {
    class_of[site] = colors ? colors[site] : 0;
  }
  bool *is_met = rb_alloc_zeros(job, refine_classes(job, sites_of, class_of), sizeof *is_met);
  size_t first_site = rb_random_below(&job->random, site_count);
  for (size_t i = first_site; i < first_site + site_count && rb_spend(job, 2); i++) {
    size_t site = i < site_count ? i : i - site_count;
    stays[site] = !is_met[class_of[site]];
    is_met[class_of[site]] = true;
  }
  for (size_t i = 0; spared && i < spared->count && rb_spend(job, 1); i++) {
    stays[spared->items[i].site] = true;
  }
  keep_only(job, sites_of, stays);
  rb_free_since(job, mark);
  return rb_ok(job);
}
