/* Centers in their order along the track. Reds and blues are all alpha apart if neighbors are. */
#ifndef RB_LINEUP_H
#define RB_LINEUP_H

#include "base/job.h"

/* What a lineup must keep to. */
typedef struct rb_rules {
  size_t quota[2]; /* the most centers of each color */
  double alpha;    /* as a length along the track; 0 if either quota is 0 */
  double lap;      /* of the track */
} rb_rules;

typedef struct rb_stand {
  double along;
  redblue_color color;
} rb_stand;

typedef struct rb_lineup {
  rb_rules rules;
  size_t count;
  size_t used[2];
  rb_stand *stands; /* with room for both quotas */
} rb_lineup;

typedef struct rb_range {
  double low, high;
} rb_range;

static inline redblue_color rb_other_color(redblue_color color) {
  return color == REDBLUE_RED ? REDBLUE_BLUE : REDBLUE_RED;
}

static inline size_t rb_all_centers(const rb_rules *rules) {
  return rules->quota[REDBLUE_RED] + rules->quota[REDBLUE_BLUE];
}

static inline size_t rb_lineup_spare(const rb_lineup *lineup, redblue_color color) {
  return lineup->rules.quota[color] - lineup->used[color];
}

/* Makes an empty lineup. */
bool rb_lineup_begin(rb_job *job, rb_rules rules, rb_lineup *lineup);

void rb_lineup_copy(rb_lineup *to, const rb_lineup *from);
void rb_lineup_clear(rb_lineup *lineup);
void rb_lineup_insert(rb_lineup *lineup, size_t index, rb_stand stand);
void rb_lineup_remove(rb_lineup *lineup, size_t index);

/* Where a center of a color may stand if the centers before `before` are on its left and those from
 * `after` on are on its right. The range is empty, low above high, if there is no such place.
 *
 * On a circle the last center and the first are neighbors across the seam, and a color that has no
 * center in the lineup needs room there. */
rb_range rb_lineup_room(const rb_lineup *lineup, size_t before, size_t after, redblue_color color);

/* Whether the seam of a circle is as wide as it must be. True on a straight track. */
bool rb_lineup_closes(const rb_lineup *lineup);

#endif
