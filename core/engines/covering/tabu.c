#include "engines/covering/tabu.h"

#include "base/vector.h"
#include "engines/covering/exchange.h"

/* Where there are more sites or points than these, a sample keeps a step cheap. */
enum {
  /* The sites that a step tries. A few picks need good steps, and many picks need many steps. */
  TRIED_FOR_FEW = 160,
  TRIED_FOR_MANY = 64,
  MANY_PICKS = 150,

  MOST_RAISED_POINTS = 16, /* the uncovered points whose penalty a step raises */
};

static void raise_penalties(rb_selection *selection, size_t most) {
  size_t count = selection->uncovered_count;
  for (size_t i = 0; i < rb_min_size(count, most); i++) {
    size_t rank = i;
    if (count > most) {
      rank = rb_random_below(&selection->job->random, count);
    }
    selection->points[selection->uncovered[rank]].weight++;
  }
  rb_spend(selection->job, 60 + 3 * rb_min_size(count, most));
}

bool rb_tabu_search(rb_job *job, const rb_covering *covering, uint64_t deadline, double *penalties,
                    rb_picks *picks) {
  uint64_t mark = rb_mark(job);
  rb_selection selection;
  rb_exchanger exchanger;
  if (covering->lost > covering->slack ||
      !rb_selection_begin(job, covering, picks, penalties, &selection) ||
      !rb_exchanger_begin(&selection, &exchanger)) {
    return false;
  }
  size_t tried = covering->limits.most < MANY_PICKS ? TRIED_FOR_FEW : TRIED_FOR_MANY;
  uint32_t held = RB_NONE; /* the newest pick stays for a step, so that a move is not just undone */
  for (; selection.missed > covering->slack && rb_has_time(job, deadline); exchanger.step++) {
    uint32_t point = selection.uncovered[rb_random_below(&job->random, selection.uncovered_count)];
    rb_exchange move = rb_best_exchange(&exchanger, point, tried);
    if (held != RB_NONE) {
      rb_set_resting_since(&selection, held, exchanger.step);
    }
    held = RB_NONE;
    if (move.site != RB_NONE) {
      held = rb_make_exchange(&exchanger, move);
      rb_set_resting_since(&selection, held, RB_HELD_IN_PLACE);
    }
    raise_penalties(&selection, MOST_RAISED_POINTS);
  }
  for (size_t point = 0; point < rb_point_count(covering); point++) {
    penalties[covering->point_ids[point]] = selection.points[point].weight;
  }
  rb_selection_picks(&selection, picks);
  rb_free_since(job, mark);
  return selection.missed <= covering->slack && rb_ok(job);
}
