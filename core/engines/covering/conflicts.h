/* Two sites conflict when they are too close for a red center on one and a blue on the other. A
 * site conflicts with itself. The engine asks for a site's conflicts when it first needs them, and
 * remembers them, since they are the same at every radius. */
#ifndef RB_CONFLICTS_H
#define RB_CONFLICTS_H

#include "base/lists.h"

/* Writes the sites that conflict with one, and returns how many. `found` has room for all. */
typedef size_t rb_conflict_finder(void *user, uint32_t site, uint32_t *found);

typedef struct rb_conflicts {
  rb_job *job;
  size_t site_count;
  rb_conflict_finder *find;
  void *user;
  uint32_t *starts, *counts; /* per site, where its list is stored; a count of 0 if it is not */
  uint32_t *store;
  size_t used, room;
} rb_conflicts;

bool rb_conflicts_begin(rb_job *job, size_t site_count, rb_conflict_finder *find, void *user,
                        rb_conflicts *conflicts);

/* The list lasts until the next call. It is empty once the job has failed. */
rb_list rb_conflicts_of(rb_conflicts *conflicts, uint32_t site);

#endif
