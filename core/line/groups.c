#include "line/groups.h"

#include "line/sweep.h"

/* The cuts from `low` to `high` leave few enough spans on the left for one color, and on the right
 * for the other. */
typedef struct cut_window {
  size_t low, high;
} cut_window;

static cut_window window_of_cuts(rb_job *job, const rb_spans *spans, size_t on_left,
                                 size_t on_right) {
  return (cut_window){.low = spans->count - rb_spans_served(job, spans, on_right, true),
                      .high = rb_spans_served(job, spans, on_left, false)};
}

/* The cut in a window nearest to `ideal`, which is in it. Failing that, either end of the spans
 * will do, and leaves one color idle. Returns SIZE_MAX if there is neither. */
static size_t nearest_cut(rb_job *job, const rb_spans *spans, double alpha, cut_window window,
                          size_t ideal) {
  rb_spans up_to_high = *spans;
  up_to_high.count = rb_min_size(window.high + 1, spans->count);
  size_t after = rb_next_cut(job, &up_to_high, rb_max_size(ideal, 1), alpha);
  bool found_after = after < up_to_high.count;
  size_t lowest = rb_max_size(window.low, found_after && after < 2 * ideal ? 2 * ideal - after : 1);
  for (size_t before = ideal; before-- > lowest && rb_spend(job, 2);) {
    if (rb_is_cut(spans, before, alpha)) {
      return before;
    }
  }
  if (found_after) {
    return after;
  }
  if (window.high == spans->count) {
    return spans->count;
  }
  return window.low == 0 ? 0 : SIZE_MAX;
}

/* Gives the spans before a cut to one color and the rest to the other. Returns the number of
 * groups, or 0 if a quota is too small. */
static size_t two_blocks_at(rb_job *job, const rb_spans *spans, const rb_rules *rules,
                            redblue_color left, size_t cut, rb_group *groups) {
  size_t used[2] = {0, 0};
  size_t count = 0;
  for (size_t first = 0; first < spans->count;) {
    redblue_color color = first < cut ? left : rb_other_color(left);
    if (used[color]++ == rules->quota[color] || !rb_spend(job, RB_GROUP_WORK)) {
      return 0;
    }
    size_t end = rb_min_size(rb_group_end(spans, first), first < cut ? cut : spans->count);
    groups[count++] = (rb_group){.first = first, .last = end - 1, .color = color};
    first = end;
  }
  return count;
}

/* The same at the cut in a window that best shares the spans in proportion to the quotas. */
static size_t two_blocks(rb_job *job, const rb_spans *spans, const rb_rules *rules,
                         redblue_color left, cut_window window, rb_group *groups) {
  if (window.low > window.high) {
    return 0;
  }
  uint64_t share = (uint64_t)spans->count * rules->quota[left] / rb_all_centers(rules);
  size_t ideal = rb_min_size(rb_max_size((size_t)share, window.low), window.high);
  size_t cut = nearest_cut(job, spans, rules->alpha, window, ideal);
  return cut == SIZE_MAX ? 0 : two_blocks_at(job, spans, rules, left, cut, groups);
}

/* Most plans need just one block of each color, which is quick to try. */
static size_t choose_groups(rb_job *job, const rb_spans *spans, const rb_rules *rules,
                            rb_group *groups) {
  size_t p = rules->quota[REDBLUE_RED];
  size_t q = rules->quota[REDBLUE_BLUE];
  cut_window window = window_of_cuts(job, spans, p, q);
  if (window.low > window.high) {
    return 0; /* too few centers, whatever their colors */
  }
  size_t count = two_blocks(job, spans, rules, REDBLUE_RED, window, groups);
  if (count == 0 && p != q) {
    count = two_blocks(job, spans, rules, REDBLUE_BLUE, window_of_cuts(job, spans, q, p), groups);
  }
  if (count == 0) {
    count = rb_sweep_groups(job, spans, rules, NULL, groups);
  }
  return count;
}

/* Where a group's center leaves the other color the most room. */
static double roomiest_place(const rb_spans *spans, const rb_group *groups, size_t count, size_t g,
                             double alpha) {
  rb_group group = groups[g];
  double low = rb_span_left(spans, group.last);
  double high = rb_span_right(spans, group.first);
  bool follows_cut = g > 0 && groups[g - 1].color != group.color;
  bool precedes_cut = g + 1 < count && groups[g + 1].color != group.color;
  if (follows_cut && precedes_cut) {
    low = rb_max(low, rb_span_left(spans, group.first - 1) + alpha);
    high = rb_min(high, rb_span_right(spans, group.last + 1) - alpha);
    return (low + high) / 2;
  }
  return precedes_cut || (g + 1 == count && !follows_cut) ? low : high;
}

/* On a circle, draws the first and last centers inward if the seam needs the room. */
static void widen_seam(const rb_spans *spans, rb_lineup *lineup) {
  size_t count = lineup->count;
  rb_stand *first = &lineup->stands[0];
  rb_stand *last = &lineup->stands[count - 1];
  if (!rb_lineup_closes(lineup)) {
    double limit = rb_min(rb_span_right(spans, 0), rb_lineup_room(lineup, 0, 1, first->color).high);
    first->along = rb_max(first->along, limit);
    limit = rb_lineup_room(lineup, count - 1, count, last->color).low;
    last->along = rb_min(last->along, rb_max(rb_span_left(spans, spans->count - 1), limit));
  }
}

/* Writes the lineup for some groups. False if there are none. */
static bool stand_groups(rb_job *job, const rb_spans *spans, const rb_group *groups, size_t count,
                         rb_lineup *lineup) {
  if (count == 0 || !rb_spend(job, 16 * count)) {
    return false;
  }
  rb_lineup_clear(lineup);
  for (size_t g = 0; g < count; g++) {
    double along = roomiest_place(spans, groups, count, g, lineup->rules.alpha);
    rb_lineup_insert(lineup, g, (rb_stand){.along = along, .color = groups[g].color});
  }
  widen_seam(spans, lineup);
  return true;
}

bool rb_line_up(rb_job *job, const rb_spans *spans, rb_lineup *lineup) {
  const rb_rules *rules = &lineup->rules;
  rb_group *groups = rb_alloc(job, rb_all_centers(rules), sizeof *groups);
  bool found =
      groups && stand_groups(job, spans, groups, choose_groups(job, spans, rules, groups), lineup);
  rb_free(job, groups);
  return found;
}

/* A plan on a circle is one block, or one center of each color, or it has a cut that is followed by
 * a block of several. */
bool rb_line_up_closed(rb_job *job, const rb_spans *spans, rb_lineup *lineup) {
  const rb_rules *rules = &lineup->rules;
  rb_rules pair = {.quota = {1, 1}, .alpha = rules->alpha, .lap = rules->lap};
  rb_group *groups = rb_alloc(job, rb_all_centers(rules), sizeof *groups);
  bool found = false;
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE && groups && !found; color++) {
    size_t count = two_blocks_at(job, spans, rules, color, spans->count, groups);
    found = stand_groups(job, spans, groups, count, lineup) && rb_lineup_closes(lineup);
    if (!found && rules->alpha > 0) {
      count = two_blocks(job, spans, &pair, color, window_of_cuts(job, spans, 1, 1), groups);
      if (count == 0) {
        count = rb_sweep_groups(job, spans, rules, &color, groups);
      }
      found = stand_groups(job, spans, groups, count, lineup) && rb_lineup_closes(lineup);
    }
  }
  rb_free(job, groups);
  return found;
}
