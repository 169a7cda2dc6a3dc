#include "line/centering.h"

#include "line/middle.h"
#include "line/spares.h"

/* Moving a center may win it new points and so move its middle. On dense data that dies down only
 * slowly, so the rounds have a budget of work. */
enum { CENTERING_WORK = 8000000, CENTERING_WORK_PER_CENTER = 2000 };

enum { SPARE_ROUNDS = 4 }; /* settling may open room for more spares */

/* How many feet belong to center c or those before it. A tie goes as it does in the plan, where
 * reds come first. */
static size_t feet_through_center(const rb_feet *feet, const rb_lineup *lineup, size_t c) {
  if (c + 1 == lineup->count) {
    return feet->count;
  }
  const rb_stand *left = &lineup->stands[c];
  const rb_stand *right = left + 1;
  double border = (left->along + right->along) / 2;
  return rb_feet_before(feet, left->color > right->color ? border : nextafter(border, INFINITY));
}

/* Finds the middle of each center's feet, and takes back the centers that have none. On a circle
 * the last of a color stays, to hold its place. */
static void find_middles(rb_job *job, const rb_skyline *skyline, rb_lineup *lineup,
                         double *middles) {
  size_t first = 0;
  for (size_t c = 0; c < lineup->count && rb_spend(job, 64);) {
    rb_stand stand = lineup->stands[c];
    size_t end = rb_max_size(first, feet_through_center(skyline->feet, lineup, c));
    if (first == end && (lineup->rules.lap == 0 || lineup->used[stand.color] > 1)) {
      rb_spend(job, lineup->count - c);
      rb_lineup_remove(lineup, c);
    } else {
      middles[c++] =
          first < end ? rb_middle_of(job, skyline, first, end, stand.along) : stand.along;
    }
    first = end;
  }
}

/* Moves each center toward its middle. When `sharing`, it takes only half the room on its right,
 * which its neighbor may want too. Returns whether any moved. */
static bool move_to_middles(rb_lineup *lineup, const double *middles, bool sharing) {
  bool moved = false;
  for (size_t c = 0; c < lineup->count; c++) {
    double *along = &lineup->stands[c].along;
    rb_range room = rb_lineup_room(lineup, c, c + 1, lineup->stands[c].color);
    double low = rb_min(room.low, *along);
    double high = rb_max(sharing ? (*along + room.high) / 2 : room.high, *along);
    double place = rb_clamp(middles[c], low, high);
    moved |= place != *along;
    *along = place;
  }
  return moved;
}

static void center_on_feet(rb_job *job, const rb_skyline *skyline, rb_lineup *lineup,
                           double *middles) {
  uint64_t deadline =
      rb_deadline_in(job, CENTERING_WORK + (uint64_t)CENTERING_WORK_PER_CENTER * lineup->count);
  for (bool moved = true; moved && rb_has_time(job, deadline);) {
    find_middles(job, skyline, lineup, middles);
    if (!rb_spend(job, 16 * lineup->count)) {
      return;
    }
    moved = move_to_middles(lineup, middles, true);
    moved |= move_to_middles(lineup, middles, false);
  }
}

/* On a circle, opens the feet where the lineup opens. */
static bool share_seam(rb_job *job, rb_feet *feet, rb_lineup *lineup) {
  double lap = lineup->rules.lap;
  double seam = (lineup->stands[lineup->count - 1].along - lap + lineup->stands[0].along) / 2;
  if (seam > feet->along[feet->count - 1]) {
    seam -= lap;
    for (size_t c = 0; c < lineup->count; c++) {
      lineup->stands[c].along -= lap;
    }
  }
  return rb_feet_start_at(job, feet, lap, seam);
}

bool rb_center_lineup(rb_job *job, const rb_track *track, rb_feet *feet, rb_lineup *lineup) {
  if (track->lap > 0 && !share_seam(job, feet, lineup)) {
    return false;
  }
  uint64_t mark = rb_mark(job);
  double *middles = rb_alloc(job, rb_all_centers(&lineup->rules), sizeof *middles);
  rb_skyline skyline;
  if (rb_skyline_of(job, track, feet, rb_all_centers(&lineup->rules), &skyline)) {
    center_on_feet(job, &skyline, lineup, middles);
    for (int round = 0; round < SPARE_ROUNDS && rb_add_spares(job, feet, lineup); round++) {
      center_on_feet(job, &skyline, lineup, middles);
    }
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}
