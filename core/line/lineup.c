#include "line/lineup.h"

#include <float.h>
#include <math.h>
#include <string.h>

bool rb_lineup_begin(rb_job *job, rb_rules rules, rb_lineup *lineup) {
  *lineup = (rb_lineup){.rules = rules};
  lineup->stands = rb_alloc(job, rb_all_centers(&rules), sizeof *lineup->stands);
  return rb_ok(job);
}

void rb_lineup_copy(rb_lineup *to, const rb_lineup *from) {
  rb_stand *stands = memcpy(to->stands, from->stands, from->count * sizeof *stands);
  *to = *from;
  to->stands = stands;
}

void rb_lineup_clear(rb_lineup *lineup) {
  *lineup = (rb_lineup){.rules = lineup->rules, .stands = lineup->stands};
}

void rb_lineup_insert(rb_lineup *lineup, size_t index, rb_stand stand) {
  rb_stand *place = lineup->stands + index;
  memmove(place + 1, place, (lineup->count++ - index) * sizeof *place);
  *place = stand;
  lineup->used[stand.color]++;
}

void rb_lineup_remove(rb_lineup *lineup, size_t index) {
  rb_stand *place = lineup->stands + index;
  lineup->used[place->color]--;
  memmove(place, place + 1, (--lineup->count - index) * sizeof *place);
}

/* The least distance from a center of a color to its neighbor. */
static double least_spacing(const rb_lineup *lineup, redblue_color color, const rb_stand *neighbor,
                            bool across_seam) {
  if (neighbor->color != color) {
    return lineup->rules.alpha;
  }
  return across_seam && lineup->used[rb_other_color(color)] == 0 ? 2 * lineup->rules.alpha : 0;
}

rb_range rb_lineup_room(const rb_lineup *lineup, size_t before, size_t after, redblue_color color) {
  double lap = lineup->rules.lap;
  bool wraps = lap > 0 && (before > 0 || after < lineup->count);
  rb_range room = {.low = -INFINITY, .high = INFINITY};
  if (before > 0 || wraps) {
    bool seam = before == 0;
    const rb_stand *left = &lineup->stands[(seam ? lineup->count : before) - 1];
    room.low = left->along - (seam ? lap : 0) + least_spacing(lineup, color, left, seam);
  }
  if (after < lineup->count || wraps) {
    bool seam = after == lineup->count;
    const rb_stand *right = &lineup->stands[seam ? 0 : after];
    room.high = right->along + (seam ? lap : 0) - least_spacing(lineup, color, right, seam);
  }
  return room;
}

bool rb_lineup_closes(const rb_lineup *lineup) {
  const rb_stand *first = lineup->stands;
  double rounding = 4 * DBL_EPSILON * lineup->rules.lap;
  return first->along >= rb_lineup_room(lineup, 0, 1, first->color).low - rounding;
}
