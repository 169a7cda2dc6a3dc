/* Decides whether any sequence of blocks fits the quotas, by dynamic programming over the spans.
 *
 * A block of several centers does best with its first as far right as it can go and its last as far
 * left, so it needs nothing of its neighbors but a cut on each side. A lone center between two cuts
 * also needs 2 alpha between its neighbors. Two lone centers need never be neighbors: R B R B can
 * be recolored R R B B. So a partial plan is described by the first span that it leaves unserved,
 * the next center's color and what came before that center. For each such state the sweep keeps
 * all the budgets that reach it. */
#include "line/sweep.h"

#include "line/budgets.h"

/* What came before the next center. */
typedef enum sweep_arrival {
  AFTER_SAME,  /* a center of its own color, or nothing */
  AFTER_BLOCK, /* a cut, which ended a block of several or the first block */
  AFTER_LONE,  /* a cut, which ended a lone center's block */
  ARRIVALS
} sweep_arrival;

/* A span where a group may start: a cut, or the end of a longest group from an earlier stop. */
typedef struct sweep_stop {
  uint32_t span;
  uint32_t next;     /* the stop where the longest group from here ends */
  uint32_t lone_end; /* a lone center that ends here must start at a stop before this one */
  int most_total;    /* more centers before here leave too few for the rest */
  bool cut;
  rb_budgets budgets[ARRIVALS][2];
} sweep_stop;

typedef struct sweep_state {
  size_t stop;
  sweep_arrival arrival;
  redblue_color color;
  int reds, total;
} sweep_state;

/* The union of one kind of budgets over a window of stops that only moves right. As in a queue made
 * of two stacks, each stop is joined twice in all. */
typedef struct sweep_window {
  sweep_arrival arrival;
  redblue_color color;
  size_t middle, end;
  rb_budgets *to_middle; /* from each stop before the middle up to it */
  rb_budgets from_middle;
} sweep_window;

typedef struct sweeper {
  rb_job *job;
  const redblue_color *opening;
  rb_budget_pool pool;
  sweep_stop *stops; /* the last is one past the last span */
  size_t count, room;
} sweeper;

/* ---- The stops ------------------------------------------------------------------------------ */

static bool add_stop(sweeper *sweep, size_t span, bool cut) {
  if (sweep->count == sweep->room) {
    sweep->room += sweep->room / 2 + 64;
    sweep->stops = rb_resize(sweep->job, sweep->stops, sweep->room, sizeof *sweep->stops);
  }
  if (!rb_spend(sweep->job, 64)) {
    return false;
  }
  sweep->stops[sweep->count++] = (sweep_stop){.span = (uint32_t)span, .cut = cut};
  return true;
}

/* Merges the cuts with the ends of the groups from earlier stops. Both come in order. */
static bool list_stops(sweeper *sweep, const rb_spans *spans, double alpha) {
  size_t cut = rb_next_cut(sweep->job, spans, 1, alpha);
  if (cut == spans->count || !add_stop(sweep, 0, false)) {
    return false;
  }
  for (size_t s = 0; sweep->stops[s].span < spans->count; s++) {
    size_t end = rb_group_end(spans, sweep->stops[s].span);
    while (sweep->stops[sweep->count - 1].span < end) {
      bool at_cut = cut <= end && cut < spans->count;
      if (!add_stop(sweep, at_cut ? cut : end, at_cut)) {
        return false;
      }
      cut = at_cut ? rb_next_cut(sweep->job, spans, cut + 1, alpha) : cut;
    }
    sweep->stops[s].next = (uint32_t)sweep->count - 1;
  }
  return true;
}

static void limit_stops(const sweeper *sweep, const rb_spans *spans, const rb_rules *rules) {
  sweep_stop *stops = sweep->stops;
  size_t last = sweep->count - 1;
  stops[last].cut = sweep->opening != NULL;
  stops[last].most_total = (int)rb_all_centers(rules);
  for (size_t s = last; s-- > 0 && rb_spend(sweep->job, 4);) {
    stops[s].most_total = stops[stops[s].next].most_total - 1;
  }
  uint32_t lone_end = 1;
  for (size_t s = 1; s <= last && rb_spend(sweep->job, 8); s++) {
    while (stops[s].cut && lone_end < s &&
           rb_spans_allow(spans, stops[lone_end].span - 1, stops[s].span, 2 * rules->alpha)) {
      lone_end++;
    }
    stops[s].lone_end = lone_end;
  }
}

/* ---- Forward: the budgets ------------------------------------------------------------------- */

/* The budgets on reaching stop s by one more center from the stops `begin` up to `end`. */
static rb_budgets through_window(sweeper *sweep, sweep_window *window, size_t begin, size_t end,
                                 size_t s) {
  if (begin >= end) {
    return (rb_budgets){0};
  }
  const sweep_stop *stops = sweep->stops;
  int most = stops[s].most_total;
  if (begin >= window->middle) {
    rb_budgets joined = {0};
    for (size_t i = end; i-- > begin && rb_spend(sweep->job, 4);) {
      rb_budgets own = stops[i].budgets[window->arrival][window->color];
      window->to_middle[i] = joined = rb_budgets_join(&sweep->pool, joined, own, most);
    }
    window->middle = window->end = end;
    window->from_middle = (rb_budgets){0};
  }
  for (; window->end < end && rb_spend(sweep->job, 4); window->end++) {
    rb_budgets own = stops[window->end].budgets[window->arrival][window->color];
    window->from_middle = rb_budgets_join(&sweep->pool, window->from_middle, own, most);
  }
  if (!rb_ok(sweep->job)) {
    return (rb_budgets){0};
  }
  return rb_budgets_spend(
      rb_budgets_join(&sweep->pool, window->to_middle[begin], window->from_middle, most),
      window->color, most);
}

/* Carries a stop's budgets over its longest group. */
static void extend_block(sweeper *sweep, const sweep_stop *from, redblue_color color) {
  sweep_stop *to = &sweep->stops[from->next];
  rb_budgets *budgets = &to->budgets[AFTER_SAME][color];
  for (size_t arrival = 0; arrival < ARRIVALS; arrival++) {
    rb_budgets spent = rb_budgets_spend(from->budgets[arrival][color], color, to->most_total);
    *budgets = rb_budgets_join(&sweep->pool, *budgets, spent, to->most_total);
  }
}

static void sweep_forward(sweeper *sweep) {
  sweep_stop *stops = sweep->stops;
  sweep_window block_ends[2];
  sweep_window lone_starts[2];
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
    block_ends[color] = (sweep_window){.arrival = AFTER_SAME, .color = color};
    lone_starts[color] = (sweep_window){.arrival = AFTER_BLOCK, .color = color};
    block_ends[color].to_middle = rb_alloc(sweep->job, sweep->count, sizeof(rb_budgets));
    lone_starts[color].to_middle = rb_alloc(sweep->job, sweep->count, sizeof(rb_budgets));
    if (!sweep->opening || *sweep->opening == color) {
      sweep_arrival arrival = sweep->opening ? AFTER_LONE : AFTER_SAME;
      stops[0].budgets[arrival][color] = rb_budgets_start(&sweep->pool);
    }
  }
  size_t begin = 0; /* the first stop whose group can reach stop s */
  for (size_t s = 0; s < sweep->count && rb_spend(sweep->job, 64); s++) {
    while (stops[begin].next < s) {
      begin++;
    }
    for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
      redblue_color other = rb_other_color(color);
      if (stops[s].cut) {
        stops[s].budgets[AFTER_BLOCK][color] =
            through_window(sweep, &block_ends[other], begin, s, s);
        stops[s].budgets[AFTER_LONE][color] =
            through_window(sweep, &lone_starts[other], begin, stops[s].lone_end, s);
      }
      if (s + 1 < sweep->count) {
        extend_block(sweep, &stops[s], color);
      }
    }
  }
}

/* ---- Backward: the groups ------------------------------------------------------------------- */

static bool is_reached(const sweeper *sweep, sweep_state state) {
  return rb_budgets_have(sweep->stops[state.stop].budgets[state.arrival][state.color], state.reds,
                         state.total);
}

/* Whether one center leads from a stop, arrived at in some way, to a state. */
static bool leads_to(const sweeper *sweep, sweep_state from, sweep_state to) {
  if (to.arrival == AFTER_SAME) {
    return sweep->stops[from.stop].next == to.stop;
  }
  if (to.arrival == AFTER_BLOCK) {
    return from.arrival == AFTER_SAME;
  }
  return from.arrival == AFTER_BLOCK && from.stop < sweep->stops[to.stop].lone_end;
}

/* Traces a plan back by one step, to the state before one that was reached. The nearest stop with
 * the budget is one that leads there. */
static sweep_state state_before(const sweeper *sweep, sweep_state to) {
  redblue_color color = to.arrival == AFTER_SAME ? to.color : rb_other_color(to.color);
  sweep_state from = {.stop = to.stop,
                      .arrival = AFTER_SAME,
                      .color = color,
                      .reds = to.reds - (color == REDBLUE_RED),
                      .total = to.total - 1};
  while (from.stop > 0 && rb_spend(sweep->job, 32)) {
    from.stop--;
    for (from.arrival = AFTER_SAME; from.arrival < ARRIVALS; from.arrival++) {
      if (leads_to(sweep, from, to) && is_reached(sweep, from)) {
        return from;
      }
    }
  }
  return (sweep_state){0};
}

/* Finds a state at the last stop that is within the quotas. On a circle it must be ready, after a
 * cut, for the opening color. */
static bool find_final_state(const sweeper *sweep, const rb_rules *rules, sweep_state *state) {
  for (int reds = 0; reds <= (int)rules->quota[REDBLUE_RED] && rb_spend(sweep->job, 64); reds++) {
    int total = reds + (int)rules->quota[REDBLUE_BLUE];
    for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
      for (sweep_arrival arrival = AFTER_SAME; arrival < ARRIVALS; arrival++) {
        *state = (sweep_state){.stop = sweep->count - 1,
                               .arrival = arrival,
                               .color = color,
                               .reds = reds,
                               .total = total};
        bool ends = !sweep->opening || (arrival != AFTER_SAME && color == *sweep->opening);
        if (ends && is_reached(sweep, *state)) {
          return true;
        }
      }
    }
  }
  return false;
}

static size_t trace_groups(const sweeper *sweep, const rb_rules *rules, rb_group *groups) {
  sweep_state state;
  if (!find_final_state(sweep, rules, &state)) {
    return 0;
  }
  size_t room = rb_all_centers(rules);
  size_t count = 0;
  while (state.stop > 0) {
    size_t end = sweep->stops[state.stop].span;
    state = state_before(sweep, state);
    groups[room - ++count] =
        (rb_group){.first = sweep->stops[state.stop].span, .last = end - 1, .color = state.color};
  }
  memmove(groups, groups + room - count, count * sizeof *groups);
  return count;
}

size_t rb_sweep_groups(rb_job *job, const rb_spans *spans, const rb_rules *rules,
                       const redblue_color *opening, rb_group *groups) {
  uint64_t mark = rb_mark(job);
  sweeper sweep = {.job = job, .opening = opening, .pool = rb_budget_pool_for(job, rules)};
  size_t count = 0;
  if (list_stops(&sweep, spans, rules->alpha)) {
    limit_stops(&sweep, spans, rules);
    sweep_forward(&sweep);
    count = trace_groups(&sweep, rules, groups);
  }
  rb_free_since(job, mark);
  return count;
}
