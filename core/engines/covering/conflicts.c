#include "engines/covering/conflicts.h"

/* When more than this many entries are stored, all are forgotten: 16 MB. */
enum { MOST_STORED_CONFLICTS = 1 << 22 };

bool rb_conflicts_begin(rb_job *job, size_t site_count, rb_conflict_finder *find, void *user,
                        rb_conflicts *conflicts) {
  *conflicts = (rb_conflicts){
      .job = job, .site_count = site_count, .find = find, .user = user, .room = site_count};
  conflicts->starts = rb_alloc(job, site_count, sizeof *conflicts->starts);
  conflicts->counts = rb_alloc_zeros(job, site_count, sizeof *conflicts->counts);
  conflicts->store = rb_alloc(job, conflicts->room, sizeof *conflicts->store);
  return rb_ok(job);
}

static void store_conflicts(rb_conflicts *conflicts, uint32_t site) {
  rb_job *job = conflicts->job;
  if (conflicts->used > MOST_STORED_CONFLICTS) {
    rb_fill(job, conflicts->counts, NULL, conflicts->site_count * sizeof *conflicts->counts);
    conflicts->used = 0;
  }
  if (conflicts->used + conflicts->site_count > conflicts->room) {
    conflicts->room = 2 * conflicts->used + conflicts->site_count;
    conflicts->store = rb_resize(job, conflicts->store, conflicts->room, sizeof *conflicts->store);
  }
  if (rb_ok(job)) {
    size_t count = conflicts->find(conflicts->user, site, conflicts->store + conflicts->used);
    conflicts->starts[site] = (uint32_t)conflicts->used;
    conflicts->counts[site] = (uint32_t)count;
    conflicts->used += count;
  }
}

rb_list rb_conflicts_of(rb_conflicts *conflicts, uint32_t site) {
  if (conflicts->counts[site] == 0) {
    store_conflicts(conflicts, site);
  }
  if (!rb_spend(conflicts->job, 8 + conflicts->counts[site])) {
    return (rb_list){.count = 0};
  }
  return (rb_list){.items = conflicts->store + conflicts->starts[site],
                   .count = conflicts->counts[site]};
}
