/* Partition refinement: each point in turn splits every class of sites into those that cover it and
 * the rest. */
#include "covering/twins.h"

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
                   const rb_picks *spared, size_t first_site) {
  uint64_t mark = rb_mark(job);
  uint32_t *class_of = rb_alloc(job, site_count, sizeof *class_of);
  bool *stays = rb_alloc(job, site_count, sizeof *stays);
  for (size_t site = 0; site < site_count && rb_spend(job, 1); site++) {
    class_of[site] = colors ? colors[site] : 0;
  }
  bool *is_met = rb_alloc_zeros(job, refine_classes(job, sites_of, class_of), sizeof *is_met);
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
