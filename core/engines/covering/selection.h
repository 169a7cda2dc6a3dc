/* The state of a local search: the picks, which of them covers each point, and what each would lose
 * by leaving. A move updates only the points and the conflicts of the sites that it touches.
 *
 * A pick lives in a *slot*. There are as many slots as picks may be made, and one may be empty. */
#ifndef RB_SELECTION_H
#define RB_SELECTION_H

#include "engines/covering/covering.h"

/* As a slot's `resting_since`: its pick is tabu, and no move may drop it. */
#define RB_HELD_IN_PLACE UINT64_MAX

/* A set of slots is kept as a count and an exclusive-or. Whenever the count is 1, the exclusive-or
 * is that one slot, so no list is needed. */
typedef struct rb_point_state {
  double weight;  /* as the search sees it */
  uint32_t owner; /* the one slot that covers it, or else `nobody` or `several` */
  uint32_t slots; /* the exclusive-or of all the slots that cover it */
} rb_point_state;

typedef struct rb_slot {
  uint32_t id;   /* of its site; RB_NONE if it is empty */
  uint32_t site; /* RB_NONE also if the instance has dropped that site */
  uint32_t color;
} rb_slot;

/* The picks of one color that conflict with a site. */
typedef struct rb_rivals {
  uint32_t count;
  uint32_t slots; /* their exclusive-or */
} rb_rivals;

typedef struct rb_selection {
  rb_job *job;
  const rb_covering *covering;
  size_t slot_count;
  uint32_t nobody, several; /* owners that are not slots */
  rb_slot *slots;
  uint32_t *empty_slots; /* a stack */
  size_t empty_count;
  size_t picked[2]; /* by color */

  rb_point_state *points;
  uint32_t *depths;    /* per point, how many picks cover it */
  double *losses;      /* per owner, the weight of its points */
  uint32_t *uncovered; /* the points that no pick covers, in any order */
  uint32_t *ranks;     /* per uncovered point, its place in that list */
  size_t uncovered_count;
  double missed; /* the instance's own weights of the uncovered points, and its lost weight */

  rb_rivals *rivals[2]; /* by the picks' color and the site's id; NULL without conflicts */
  uint32_t *slot_at;    /* by the site's id; NULL without conflicts */

  /* A tournament tree per color, brought up to date when the cheapest pick is asked for. */
  uint32_t *winners[2];
  uint64_t *resting_since; /* per slot, a step; of equal losses, the earlier is the cheaper */
  bool *is_stale;          /* per slot, whether it has changed since the trees saw it */
  uint32_t *stale;         /* those slots */
  size_t stale_count;
} rb_selection;

/* Starts from legal picks. `weights` are by point id, or NULL for those of the instance. */
bool rb_selection_begin(rb_job *job, const rb_covering *covering, const rb_picks *picks,
                        const double *weights, rb_selection *selection);

void rb_selection_picks(const rb_selection *selection, rb_picks *picks);

/* Picks a site, into the slot that was emptied last, and returns that slot. */
uint32_t rb_select(rb_selection *selection, uint32_t site, uint32_t color);
void rb_deselect(rb_selection *selection, uint32_t slot);

/* The weight of a site's points that are uncovered, or that only the pick in a slot covers. */
double rb_weight_won(const rb_selection *selection, uint32_t site, uint32_t slot);

/* The pick of a color with the least loss that is not held in place; RB_NONE if there is none. */
uint32_t rb_cheapest_pick(rb_selection *selection, uint32_t color);

void rb_set_resting_since(rb_selection *selection, uint32_t slot, uint64_t step);

/* The picks that keep a site from taking a color. */
static inline rb_rivals rb_rivals_of(const rb_selection *selection, uint32_t site, uint32_t color) {
  const rb_rivals *of_other_color = selection->rivals[!color];
  return of_other_color ? of_other_color[selection->covering->site_ids[site]] : (rb_rivals){0, 0};
}

/* Writes their slots, and returns how many there are. */
size_t rb_list_rivals(const rb_selection *selection, uint32_t site, uint32_t color,
                      uint32_t *slots);

/* Whether so many picks of a color can go without breaking the rule of both colors. */
static inline bool rb_can_spare(const rb_selection *selection, uint32_t color, size_t count) {
  return !selection->covering->limits.needs_each_color || count == 0 ||
         count < selection->picked[color];
}

#endif
