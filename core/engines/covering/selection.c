#include "engines/covering/selection.h"

static const rb_slot slot_without_pick = {.id = RB_NONE, .site = RB_NONE};

/* Lists a slot once. It has no branch, since a move calls it for point after point. */
static inline void mark_stale(rb_selection *selection, uint32_t owner) {
  selection->stale[selection->stale_count] = owner;
  selection->stale_count += !selection->is_stale[owner];
  selection->is_stale[owner] = true;
}

static inline void set_owner(rb_selection *selection, rb_point_state *point, uint32_t owner) {
  selection->losses[point->owner] -= point->weight;
  selection->losses[owner] += point->weight;
  point->owner = owner;
}

static inline void list_as_uncovered(rb_selection *selection, uint32_t point) {
  selection->ranks[point] = (uint32_t)selection->uncovered_count;
  selection->uncovered[selection->uncovered_count++] = point;
  selection->missed += selection->covering->weights[point];
}

static inline void list_as_covered(rb_selection *selection, uint32_t point) {
  uint32_t last = selection->uncovered[--selection->uncovered_count];
  selection->ranks[last] = selection->ranks[point];
  selection->uncovered[selection->ranks[last]] = last;
  selection->missed -= selection->covering->weights[point];
}

static rb_list points_of_slot(const rb_selection *selection, uint32_t slot) {
  uint32_t site = selection->slots[slot].site;
  rb_list points =
      site == RB_NONE ? (rb_list){.count = 0} : rb_list_at(&selection->covering->points_of, site);
  rb_spend(selection->job, 20 + 6 * points.count);
  return points;
}

/* Adds a pick to the rivals of the sites near it, or with a change of -1 takes it out. */
static void change_rivals(const rb_selection *selection, uint32_t slot, int change) {
  rb_slot pick = selection->slots[slot];
  rb_rivals *rivals = selection->rivals[pick.color];
  if (rivals) {
    rb_list near = rb_conflicts_of(selection->covering->limits.conflicts, pick.id);
    for (size_t i = 0; i < near.count; i++) {
      rivals[near.items[i]].count += (uint32_t)change;
      rivals[near.items[i]].slots ^= slot;
    }
    selection->slot_at[pick.id] = change == 1 ? slot : RB_NONE;
  }
}

static bool is_legal_pick(const rb_selection *selection, rb_slot pick) {
  const rb_limits *limits = &selection->covering->limits;
  if (selection->empty_count == 0 || selection->picked[pick.color] >= limits->quota[pick.color]) {
    return false;
  }
  return !limits->conflicts || (rb_colors_include(limits->colors[pick.id], pick.color) &&
                                selection->rivals[!pick.color][pick.id].count == 0);
}

static uint32_t fill_slot(rb_selection *selection, rb_slot pick) {
  RB_ASSERT(is_legal_pick(selection, pick) || !rb_ok(selection->job));
  uint32_t slot = selection->empty_slots[--selection->empty_count];
  selection->slots[slot] = pick;
  selection->picked[pick.color]++;
  rb_list points = points_of_slot(selection, slot);
  for (size_t i = 0; i < points.count; i++) {
    rb_point_state *point = &selection->points[points.items[i]];
    uint32_t depth = selection->depths[points.items[i]]++;
    point->slots ^= slot;
    if (depth == 0) {
      list_as_covered(selection, points.items[i]);
      set_owner(selection, point, slot);
    } else if (depth == 1) {
      mark_stale(selection, point->owner);
      set_owner(selection, point, selection->several);
    }
  }
  mark_stale(selection, slot);
  change_rivals(selection, slot, 1);
  return slot;
}

uint32_t rb_select(rb_selection *selection, uint32_t site, uint32_t color) {
  uint32_t id = selection->covering->site_ids[site];
  return fill_slot(selection, (rb_slot){.id = id, .site = site, .color = color});
}

void rb_deselect(rb_selection *selection, uint32_t slot) {
  rb_list points = points_of_slot(selection, slot);
  for (size_t i = 0; i < points.count; i++) {
    rb_point_state *point = &selection->points[points.items[i]];
    uint32_t depth = --selection->depths[points.items[i]];
    point->slots ^= slot;
    if (depth == 0) {
      list_as_uncovered(selection, points.items[i]);
      set_owner(selection, point, selection->nobody);
    } else if (depth == 1) {
      mark_stale(selection, point->slots);
      set_owner(selection, point, point->slots);
    }
  }
  mark_stale(selection, slot);
  change_rivals(selection, slot, -1);
  selection->picked[selection->slots[slot].color]--;
  selection->slots[slot] = slot_without_pick;
  selection->empty_slots[selection->empty_count++] = slot;
}

static bool allocate_selection(rb_selection *selection) {
  rb_job *job = selection->job;
  const rb_conflicts *conflicts = selection->covering->limits.conflicts;
  size_t slots = selection->slot_count;
  size_t points = rb_point_count(selection->covering);
  selection->slots = rb_alloc(job, slots, sizeof *selection->slots);
  selection->empty_slots = rb_alloc(job, slots, sizeof *selection->empty_slots);
  selection->points = rb_alloc(job, points, sizeof *selection->points);
  selection->depths = rb_alloc_zeros(job, points, sizeof *selection->depths);
  selection->losses = rb_alloc_zeros(job, slots + 2, sizeof *selection->losses);
  selection->uncovered = rb_alloc(job, points, sizeof *selection->uncovered);
  selection->ranks = rb_alloc(job, points, sizeof *selection->ranks);
  selection->resting_since = rb_alloc_zeros(job, slots, sizeof *selection->resting_since);
  selection->is_stale = rb_alloc_zeros(job, slots, sizeof *selection->is_stale);
  selection->stale = rb_alloc(job, slots + 1, sizeof *selection->stale);
  for (size_t color = 0; color < 2; color++) {
    selection->winners[color] = rb_alloc(job, 2 * slots, sizeof **selection->winners);
    for (size_t node = 0; node < 2 * slots && rb_ok(job); node++) {
      selection->winners[color][node] = RB_NONE;
    }
    if (conflicts) {
      selection->rivals[color] =
          rb_alloc_zeros(job, conflicts->site_count, sizeof **selection->rivals);
    }
  }
  if (conflicts) {
    selection->slot_at = rb_alloc(job, conflicts->site_count, sizeof *selection->slot_at);
    for (size_t id = 0; id < conflicts->site_count && rb_spend(job, 1); id++) {
      selection->slot_at[id] = RB_NONE;
    }
  }
  return rb_ok(job);
}

bool rb_selection_begin(rb_job *job, const rb_covering *covering, const rb_picks *picks,
                        const double *weights, rb_selection *selection) {
  uint32_t slots = (uint32_t)covering->limits.most;
  *selection = (rb_selection){
      .job = job, .covering = covering, .slot_count = slots, .nobody = slots, .several = slots + 1};
  if (!allocate_selection(selection)) {
    return false;
  }
  for (uint32_t slot = slots; slot-- > 0;) {
    selection->slots[slot] = slot_without_pick;
    selection->empty_slots[selection->empty_count++] = slot;
  }
  selection->missed = covering->lost;
  for (uint32_t point = 0; point < rb_point_count(covering) && rb_spend(job, 4); point++) {
    double weight = weights ? weights[covering->point_ids[point]] : covering->weights[point];
    selection->points[point] = (rb_point_state){.weight = weight, .owner = selection->nobody};
    list_as_uncovered(selection, point);
  }
  for (size_t i = 0; i < picks->count && rb_ok(job); i++) {
    rb_pick pick = picks->items[i];
    uint32_t site = rb_site_with_id(covering, pick.site);
    fill_slot(selection, (rb_slot){.id = pick.site, .site = site, .color = pick.color});
  }
  return rb_ok(job);
}

void rb_selection_picks(const rb_selection *selection, rb_picks *picks) {
  picks->count = 0;
  for (size_t slot = 0; slot < selection->slot_count; slot++) {
    if (selection->slots[slot].id != RB_NONE) {
      picks->items[picks->count++] =
          (rb_pick){.site = selection->slots[slot].id, .color = selection->slots[slot].color};
    }
  }
  rb_spend(selection->job, selection->slot_count);
}

void rb_set_resting_since(rb_selection *selection, uint32_t slot, uint64_t step) {
  selection->resting_since[slot] = step;
  mark_stale(selection, slot);
}

static inline uint32_t cheaper_slot(const rb_selection *selection, uint32_t a, uint32_t b) {
  if (a == RB_NONE || b == RB_NONE) {
    return a == RB_NONE ? b : a;
  }
  if (selection->losses[a] != selection->losses[b]) {
    return selection->losses[a] < selection->losses[b] ? a : b;
  }
  return selection->resting_since[a] <= selection->resting_since[b] ? a : b;
}

/* Brings a color's tournament up to date with one slot. It replays the slot's matches, from its
 * leaf up to the first that it neither wins nor had won. Node 1 is the final, and node n is between
 * the winners of 2n and 2n + 1. */
static void replay_matches(const rb_selection *selection, uint32_t slot, uint32_t color) {
  uint32_t *winners = selection->winners[color];
  rb_slot pick = selection->slots[slot];
  bool enters = pick.id != RB_NONE && pick.color == color &&
                selection->resting_since[slot] != RB_HELD_IN_PLACE;
  size_t node = selection->slot_count + slot;
  bool involved = enters || winners[node] == slot;
  winners[node] = enters ? slot : RB_NONE;
  for (node /= 2; node > 0 && involved; node /= 2) {
    uint32_t former = winners[node];
    winners[node] = cheaper_slot(selection, winners[2 * node], winners[2 * node + 1]);
    involved = winners[node] != former || former == slot;
  }
}

uint32_t rb_cheapest_pick(rb_selection *selection, uint32_t color) {
  rb_spend(selection->job, 30 * selection->stale_count);
  while (selection->stale_count > 0) {
    uint32_t slot = selection->stale[--selection->stale_count];
    selection->is_stale[slot] = false;
    replay_matches(selection, slot, REDBLUE_RED);
    replay_matches(selection, slot, REDBLUE_BLUE);
  }
  return selection->winners[color][1];
}

size_t rb_list_rivals(const rb_selection *selection, uint32_t site, uint32_t color,
                      uint32_t *slots) {
  rb_rivals rivals = rb_rivals_of(selection, site, color);
  slots[0] = rivals.slots;
  if (rivals.count < 2) {
    return rivals.count;
  }
  const rb_covering *covering = selection->covering;
  rb_list near = rb_conflicts_of(covering->limits.conflicts, covering->site_ids[site]);
  size_t count = 0;
  for (size_t i = 0; i < near.count; i++) {
    uint32_t slot = selection->slot_at[near.items[i]];
    if (slot != RB_NONE && selection->slots[slot].color != color) {
      slots[count++] = slot;
    }
  }
  return count;
}

double rb_weight_won(const rb_selection *selection, uint32_t site, uint32_t slot) {
  rb_list points = rb_list_at(&selection->covering->points_of, site);
  uint32_t nobody = selection->nobody;
  /* Most shifts of the annealing run this loop, so it has no branch: weights are whole numbers,
   * and each is masked by all ones or by 0. */
  int64_t sum = 0;
  for (size_t i = 0; i < points.count; i++) {
    const rb_point_state *point = &selection->points[points.items[i]];
    int64_t is_won = (point->owner == nobody) | (point->owner == slot);
    sum += (int64_t)point->weight & -is_won;
  }
  rb_spend(selection->job, 10 + points.count);
  return (double)sum;
}
