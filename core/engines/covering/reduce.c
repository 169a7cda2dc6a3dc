#include "engines/covering/reduce.h"

#include "base/vector.h"

enum {
  /* Comparing lists can take quadratic time, so each rule stops after this much work per entry of
   * the instance, and a little more that lets it finish on a small one. */
  REDUCTION_WORK_PER_ENTRY = 24,
  LEAST_REDUCTION_WORK = 10000,

  /* The points with the fewest sites come first and imply the most, so a poor start is not worth
   * going on from. That rule stops after its work over the first of these, unless it has dropped
   * the count of points over the second. */
  IMPLIED_TRIAL_DIVISOR = 8,
  IMPLIED_YIELD_DIVISOR = 24,
};

/* ---- Dominated sites and implied points ----------------------------------------------------- */

/* A quick test for subsets: a Bloom filter of each list, in which a subset has no bit that its
 * superset lacks. The range of the items is cut into 64 equal parts, with a bit for each. */
static uint64_t *signatures_of(rb_job *job, const rb_lists *lists, size_t item_bound) {
  uint64_t *signatures = rb_alloc(job, lists->count, sizeof *signatures);
  /* Neighboring items share a bit. They tend to come together, which keeps the filter sparse. */
  uint64_t scale = ((uint64_t)64 << 32) / (item_bound + 1); /* bits per item, times 2^32 */
  for (size_t index = 0; index < lists->count; index++) {
    rb_list list = rb_list_at(lists, index);
    if (!rb_spend(job, 4 + list.count / 2)) {
      return NULL;
    }
    uint64_t bits = 0;
    for (size_t i = 0; i < list.count; i++) {
      uint64_t bit = list.items[i] * scale >> 32;
      bits |= (uint64_t)1 << bit;
    }
    signatures[index] = bits;
  }
  return signatures;
}

/* False only if the list of one signature cannot be part of the other's. */
static inline bool may_be_sublist(uint64_t part, uint64_t whole) {
  return (part & ~whole) == 0;
}

/* Both lists are in rising order. The merge has no branch on a match, as it is hard to predict. */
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

/* A site that dominates this one covers all its points, so only the sites of one need be tried: the
 * point that has the fewest. */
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
    if (may_be_sublist(kept->signatures[site], kept->signatures[others[i]]) &&
        is_sublist(job, points, rb_list_at(&covering->points_of, others[i]))) {
      return true;
    }
  }
  return false;
}

/* Takes the colors from the dominated sites, and returns how many there are. */
static size_t mark_dominated_sites(rb_job *job, rb_covering *covering, uint64_t deadline) {
  size_t point_count = rb_point_count(covering);
  undominated kept = {.covering = covering};
  kept.signatures = signatures_of(job, &covering->points_of, point_count);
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

/* Marks the points that one point implies, and returns how many there are. Each of its sites covers
 * them all, so only the points of the smallest need be tried. */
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
    if (may_be_sublist(signatures[point], signatures[other]) && other != point && !done[other] &&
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
  uint64_t review = rb_deadline_in(job, rb_work_left(job, deadline) / IMPLIED_TRIAL_DIVISOR);
  for (size_t rank = rb_point_count(covering); rank-- > 0 && rb_has_time(job, deadline);) {
    if (!rb_has_time(job, review) && marked < rb_point_count(covering) / IMPLIED_YIELD_DIVISOR) {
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

typedef enum reduction_rule { DROP_DOMINATED_SITES, DROP_IMPLIED_POINTS } reduction_rule;

/* Returns whether it dropped anything. */
static bool apply_reduction(rb_job *job, rb_covering *covering, const rb_picks *spared,
                            reduction_rule rule) {
  bool *done = rb_alloc_zeros(job, rb_point_count(covering), sizeof *done);
  if (!done) {
    return false;
  }
  uint64_t mark = rb_mark(job);
  uint64_t entries = rb_item_count(&covering->sites_of) + rb_site_count(covering);
  uint64_t deadline =
      rb_deadline_in(job, REDUCTION_WORK_PER_ENTRY * entries + LEAST_REDUCTION_WORK);
  size_t dropped = 0;
  if (rule == DROP_DOMINATED_SITES) {
    dropped = mark_dominated_sites(job, covering, deadline);
    dropped -= restore_spared(job, covering, spared);
  } else {
    dropped = mark_implied_points(job, covering, deadline, done);
  }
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
    bool fewer_sites = false;
    if (!has_conflicts) {
      fewer_sites = apply_reduction(job, covering, spared, DROP_DOMINATED_SITES);
    }
    /* Each rule can find more only after the other has dropped something. */
    if (pass > 0 && !fewer_sites) {
      break;
    }
    if (!apply_reduction(job, covering, spared, DROP_IMPLIED_POINTS)) {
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
  size_t count = RB_EITHER_COLOR + 1; /* at first, a class for each set of colors */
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
        *former = (site_class){.point = point + 1, .heir = (uint32_t)count};
        classes[count++] = (site_class){0};
      }
      class_of[sites.items[i]] = former->heir;
    }
  }
  return count;
}

/* Takes the sites that do not stay out of the lists. The loop over every entry has no branch. */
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
  size_t class_count = refine_classes(job, sites_of, class_of);
  /* Of each class the first stays, counting round from a random site. */
  bool *is_met = rb_alloc_zeros(job, class_count, sizeof *is_met);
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
