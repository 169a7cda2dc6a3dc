#include "engines/covering/greedy.h"

#include <math.h>

/* A color that a site may take without any pick leaving; RB_NONE if there is none. Red is tried
 * first while it has the larger share of its quota left. */
static uint32_t free_color(const rb_selection *selection, uint32_t site) {
  const size_t *quota = selection->covering->limits.quota;
  bool red_is_fuller = selection->picked[0] * quota[1] > selection->picked[1] * quota[0];
  uint32_t first = red_is_fuller ? REDBLUE_BLUE : REDBLUE_RED;
  for (uint32_t turn = 0; turn < 2; turn++) {
    uint32_t color = turn == 0 ? first : !first;
    if (rb_colors_include(selection->covering->colors[site], color) &&
        selection->picked[color] < quota[color] &&
        rb_rivals_of(selection, site, color).count == 0) {
      return color;
    }
  }
  return RB_NONE;
}

/* Lazy greedy: gains only fall as picks are added, so a site's is computed again only when it is on
 * top. The heap has the least key on top, so the keys are the gains negated. */
void rb_fill_greedily(rb_selection *selection, double enough) {
  rb_job *job = selection->job;
  size_t site_count = rb_site_count(selection->covering);
  if (selection->empty_count == 0 || selection->missed <= enough) {
    return;
  }
  rb_heap heap = {.items = rb_alloc(job, site_count, sizeof *heap.items)};
  for (uint32_t site = 0; site < site_count && rb_ok(job); site++) {
    double gain = rb_weight_won(selection, site, RB_NONE);
    rb_heap_push(&heap, (rb_ranked){.key = -gain, .index = site});
  }
  while (heap.count > 0 && selection->empty_count > 0 && selection->missed > enough &&
         rb_spend(job, 100)) {
    rb_ranked top = rb_heap_pop(&heap);
    uint32_t color = free_color(selection, top.index);
    if (color == RB_NONE) {
      continue;
    }
    double gain = rb_weight_won(selection, top.index, RB_NONE);
    if (gain > 0 && gain == -top.key) {
      rb_select(selection, top.index, color);
    } else if (gain > 0) {
      rb_heap_push(&heap, (rb_ranked){.key = -gain, .index = top.index});
    }
  }
  rb_free(job, heap.items);
}

double rb_add_greedily(rb_job *job, const rb_covering *covering, double enough, rb_picks *picks) {
  uint64_t mark = rb_mark(job);
  rb_selection selection;
  if (!rb_selection_begin(job, covering, picks, NULL, &selection)) {
    return INFINITY;
  }
  rb_fill_greedily(&selection, enough);
  rb_selection_picks(&selection, picks);
  rb_free_since(job, mark);
  return selection.missed;
}

void rb_drop_cheapest(rb_job *job, const rb_covering *covering, rb_picks *picks) {
  size_t most = covering->limits.most;
  uint64_t mark = rb_mark(job);
  rb_covering with_room = *covering;
  with_room.limits.most = with_room.limits.quota[0] = with_room.limits.quota[1] = picks->count;
  rb_selection selection;
  if (picks->count <= most || !rb_selection_begin(job, &with_room, picks, NULL, &selection)) {
    return;
  }
  for (size_t count = picks->count; count > most && rb_ok(job); count--) {
    uint32_t red = rb_cheapest_pick(&selection, REDBLUE_RED);
    uint32_t blue = rb_cheapest_pick(&selection, REDBLUE_BLUE);
    bool drops_red =
        blue == RB_NONE || (red != RB_NONE && selection.losses[red] <= selection.losses[blue]);
    rb_deselect(&selection, drops_red ? red : blue);
  }
  rb_selection_picks(&selection, picks);
  rb_free_since(job, mark);
}
