#include "engines/covering/recolor.h"

typedef struct recoloring {
  rb_job *job;
  const rb_limits *limits;
  uint8_t *allowed; /* per site id, the colors that it may still take, and a bit if it is waiting */
  uint32_t *order;  /* the ids of the picks, group by group */
  size_t ordered;
  size_t room[2]; /* what is left of each color's quota */
} recoloring;

/* The bit above the colors: the site is picked, and is in no group yet. */
enum { WAITING = 4 };

/* Appends the group of a pick to the order, breadth first. */
static void order_group(recoloring *state, uint32_t first) {
  size_t next = state->ordered;
  state->order[state->ordered++] = first;
  state->allowed[first] &= RB_EITHER_COLOR;
  for (; next < state->ordered; next++) {
    rb_list near = rb_conflicts_of(state->limits->conflicts, state->order[next]);
    for (size_t i = 0; i < near.count; i++) {
      if (state->allowed[near.items[i]] & WAITING) {
        state->allowed[near.items[i]] &= RB_EITHER_COLOR;
        state->order[state->ordered++] = near.items[i];
      }
    }
  }
}

/* Gives a color to each site of a group that may take it, for as long as there is room. That bars
 * the sites in conflict with it from the other color. */
static void paint_group(recoloring *state, rb_list group, uint32_t color, rb_picks *picks) {
  for (size_t i = 0; i < group.count; i++) {
    uint32_t id = group.items[i];
    if (rb_colors_include(state->allowed[id], color) && state->room[color] > 0) {
      state->room[color]--;
      picks->items[picks->count++] = (rb_pick){.site = id, .color = color};
      rb_list near = rb_conflicts_of(state->limits->conflicts, id);
      for (size_t j = 0; j < near.count; j++) {
        state->allowed[near.items[j]] &= rb_bit_of_color(color);
      }
    }
  }
}

/* One that the whole group can take, with the more room if both will do. Else either. */
static uint32_t color_for_group(const recoloring *state, rb_list group) {
  unsigned fits = 0;
  for (size_t color = 0; color < 2; color++) {
    if (state->room[color] >= group.count) {
      fits |= rb_bit_of_color(color);
    }
  }
  for (size_t i = 0; i < group.count; i++) {
    fits &= state->allowed[group.items[i]];
  }
  if (fits == 0) {
    return (uint32_t)rb_random_below(&state->job->random, 2);
  }
  if (fits == RB_EITHER_COLOR) {
    return state->room[REDBLUE_BLUE] > state->room[REDBLUE_RED] ? REDBLUE_BLUE : REDBLUE_RED;
  }
  return fits == RB_BLUE_BIT ? REDBLUE_BLUE : REDBLUE_RED;
}

bool rb_recolor(rb_job *job, const rb_limits *limits, rb_picks *picks) {
  uint64_t mark = rb_mark(job);
  size_t count = picks->count;
  size_t site_count = limits->conflicts->site_count;
  recoloring state = {.job = job, .limits = limits, .room = {limits->quota[0], limits->quota[1]}};
  state.allowed = rb_alloc(job, site_count, sizeof *state.allowed);
  state.order = rb_alloc(job, count, sizeof *state.order);
  uint32_t *starts = rb_alloc_zeros(job, count + 1, sizeof *starts);
  rb_ranked *groups = rb_alloc(job, count, sizeof *groups);
  if (!rb_ok(job) || !rb_fill(job, state.allowed, limits->colors, site_count)) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    state.allowed[picks->items[i].site] |= WAITING;
  }
  uint32_t group_count = 0;
  for (size_t i = 0, offset = rb_random_below(&job->random, count); i < count; i++) {
    uint32_t id = picks->items[(offset + i) % count].site;
    if (state.allowed[id] & WAITING) {
      order_group(&state, id);
      starts[group_count + 1] = (uint32_t)state.ordered;
      double size = (double)(state.ordered - starts[group_count]);
      groups[group_count] = (rb_ranked){.key = -size, .index = group_count};
      group_count++;
    }
  }
  rb_sort_ranked(job, groups, group_count); /* the largest first */
  rb_lists members = {.count = group_count, .starts = starts, .items = state.order};
  picks->count = 0;
  for (size_t rank = 0; rank < group_count && rb_ok(job); rank++) {
    rb_list group = rb_list_at(&members, groups[rank].index);
    uint32_t color = color_for_group(&state, group);
    paint_group(&state, group, color, picks);
    paint_group(&state, group, !color, picks);
  }
  rb_free_since(job, mark);
  bool has_both = state.room[0] < limits->quota[0] && state.room[1] < limits->quota[1];
  return rb_ok(job) && (has_both || !limits->needs_each_color);
}
