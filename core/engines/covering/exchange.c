#include "engines/covering/exchange.h"

#include "base/vector.h"

/* Finding out which picks are the rivals of a site costs a pass over its conflicts if there are
 * several. Such a move is seldom the best, so a step looks into only this many. */
enum { MOST_CROWDED_SITES = 4 };

/* A site that is dropped at one step may be picked again so many steps later. The clock starts
 * here, so that a site which has never been dropped is not tabu. */
enum { STEPS_TO_RETURN = 2 };

/* One step's search for its move. */
typedef struct exchange_search {
  rb_exchanger *exchanger;
  uint32_t cheapest[2]; /* of each color */
  size_t touched_count; /* the owners of the points of the site that is being tried */
  int crowded_left;     /* of MOST_CROWDED_SITES */
  rb_exchange best;
} exchange_search;

bool rb_exchanger_begin(rb_selection *selection, rb_exchanger *exchanger) {
  rb_job *job = selection->job;
  size_t owners = selection->slot_count + 2;
  *exchanger = (rb_exchanger){.selection = selection, .step = STEPS_TO_RETURN};
  exchanger->left_at =
      rb_alloc_zeros(job, rb_site_count(selection->covering), sizeof *exchanger->left_at);
  exchanger->regained = rb_alloc_zeros(job, owners, sizeof *exchanger->regained);
  exchanger->touched = rb_alloc(job, owners + 1, sizeof *exchanger->touched);
  exchanger->rivals = rb_alloc(job, owners, sizeof *exchanger->rivals);
  return rb_ok(job);
}

/* Sums the weight of a site's points by their owner, lists those owners, and returns how many there
 * are. This is the innermost loop of the tabu search, so it has no branch. */
static size_t tally_owners(const rb_exchanger *exchanger, rb_list points) {
  const rb_point_state *states = exchanger->selection->points;
  double *restrict regained = exchanger->regained;
  uint32_t *restrict touched = exchanger->touched;
  size_t count = 0;
  for (size_t i = 0; i < points.count; i++) {
    rb_point_state point = states[points.items[i]];
    double before = regained[point.owner];
    regained[point.owner] = before + point.weight;
    touched[count] = point.owner;
    count += rb_bits_of(before) == 0;
  }
  return count;
}

/* What dropping a pick loses, given the site that has been tallied. */
static inline double net_loss(const rb_exchanger *exchanger, uint32_t slot) {
  return exchanger->selection->losses[slot] - exchanger->regained[slot];
}

/* The pick of some colors that is missed least. One that shares no point with the site can only be
 * that if it is the cheapest of its color. */
static uint32_t least_missed(const exchange_search *search, unsigned colors) {
  const rb_exchanger *exchanger = search->exchanger;
  const rb_selection *selection = exchanger->selection;
  uint32_t best = RB_NONE;
  double least = INFINITY;
  for (size_t i = 0; i < search->touched_count + 2; i++) {
    uint32_t slot = i < 2 ? search->cheapest[i] : exchanger->touched[i - 2];
    bool is_slot = slot < selection->slot_count; /* and not RB_NONE, `nobody` or `several` */
    if (!is_slot || !rb_colors_include(colors, selection->slots[slot].color)) {
      continue;
    }
    double loss = net_loss(exchanger, slot);
    uint64_t since = selection->resting_since[slot];
    if (since != RB_HELD_IN_PLACE &&
        (loss < least || (loss == least && since < selection->resting_since[best]))) {
      best = slot;
      least = loss;
    }
  }
  return best;
}

/* Charges a move for its rivals. False if it is then no use. */
static bool charge_for_rivals(exchange_search *search, rb_exchange *move) {
  const rb_exchanger *exchanger = search->exchanger;
  size_t count = rb_rivals_of(exchanger->selection, move->site, move->color).count;
  if (count > 1) {
    if (search->crowded_left == 0) {
      return false;
    }
    search->crowded_left--;
  }
  count = rb_list_rivals(exchanger->selection, move->site, move->color, exchanger->rivals);
  for (size_t i = 0; i < count; i++) {
    if (exchanger->selection->resting_since[exchanger->rivals[i]] == RB_HELD_IN_PLACE) {
      return false;
    }
    move->gain -= net_loss(exchanger, exchanger->rivals[i]);
  }
  return move->gain >= search->best.gain;
}

/* Works out the move that picks the tallied site in one color, and keeps it if it is the best. */
static void try_color(exchange_search *search, uint32_t site, uint32_t color) {
  const rb_exchanger *exchanger = search->exchanger;
  const rb_selection *selection = exchanger->selection;
  size_t rivals = rb_rivals_of(selection, site, color).count;
  rb_exchange move = {.site = site,
                      .color = color,
                      .dropped = RB_NONE,
                      .gain = exchanger->regained[selection->nobody]};
  bool color_is_full = selection->picked[color] >= selection->covering->limits.quota[color];
  if (!rb_can_spare(selection, !color, rivals)) {
    return;
  }
  bool has_free_slot = selection->empty_count > 0 || rivals > 0; /* once the rivals have left */
  if (color_is_full || !has_free_slot) {
    bool either = !color_is_full && rb_can_spare(selection, !color, 1);
    move.dropped = least_missed(search, either ? RB_EITHER_COLOR : rb_bit_of_color(color));
    if (move.dropped == RB_NONE) {
      return;
    }
    move.gain -= net_loss(exchanger, move.dropped);
  }
  if (move.gain < search->best.gain) {
    return;
  }
  if (rivals > 0 && !charge_for_rivals(search, &move)) {
    return;
  }
  /* A tie goes to the site that has been out the longest. */
  if (move.gain > search->best.gain ||
      exchanger->left_at[site] < exchanger->left_at[search->best.site]) {
    search->best = move;
  }
}

static void try_site(exchange_search *search, uint32_t site, uint32_t first_color) {
  const rb_exchanger *exchanger = search->exchanger;
  const rb_selection *selection = exchanger->selection;
  const rb_covering *covering = selection->covering;
  rb_list points = rb_list_at(&covering->points_of, site);
  search->touched_count = tally_owners(exchanger, points);
  /* No move gains more than the uncovered weight that its site covers. */
  if (exchanger->regained[selection->nobody] >= search->best.gain) {
    for (uint32_t turn = 0; turn < 2; turn++) {
      uint32_t color = turn == 0 ? first_color : !first_color;
      if (rb_colors_include(covering->colors[site], color)) {
        try_color(search, site, color);
      }
    }
  }
  for (size_t i = 0; i < search->touched_count; i++) {
    exchanger->regained[exchanger->touched[i]] = 0;
  }
  rb_spend(selection->job, (covering->limits.conflicts ? 60 : 40) + points.count * 3 / 2);
}

rb_exchange rb_best_exchange(rb_exchanger *exchanger, uint32_t point, size_t most) {
  rb_selection *selection = exchanger->selection;
  exchange_search search = {.exchanger = exchanger,
                            .crowded_left = MOST_CROWDED_SITES,
                            .best = {.site = RB_NONE, .dropped = RB_NONE, .gain = -INFINITY}};
  for (uint32_t color = 0; color < 2; color++) {
    search.cheapest[color] = rb_cheapest_pick(selection, color);
  }
  rb_list sites = rb_list_at(&selection->covering->sites_of, point);
  size_t start = rb_random_below(&selection->job->random, sites.count);
  uint32_t first_color = (uint32_t)rb_random_below(&selection->job->random, 2);
  for (size_t i = 0; i < rb_min_size(sites.count, most); i++) {
    /* All the sites in turn from a random one or, if there are too many, a sample. */
    size_t at = start + i;
    if (sites.count > most) {
      at = rb_random_below(&selection->job->random, sites.count);
    } else if (at >= sites.count) {
      at -= sites.count;
    }
    uint32_t site = sites.items[at];
    bool is_tabu = exchanger->step < exchanger->left_at[site] + STEPS_TO_RETURN;
    if (!is_tabu || sites.count == 1) {
      try_site(&search, site, first_color);
    }
  }
  return search.best;
}

static void drop_pick(rb_exchanger *exchanger, uint32_t slot) {
  uint32_t site = exchanger->selection->slots[slot].site;
  if (site != RB_NONE) {
    exchanger->left_at[site] = exchanger->step;
  }
  rb_deselect(exchanger->selection, slot);
}

uint32_t rb_make_exchange(rb_exchanger *exchanger, rb_exchange exchange) {
  rb_selection *selection = exchanger->selection;
  size_t count = rb_list_rivals(selection, exchange.site, exchange.color, exchanger->rivals);
  for (size_t i = 0; i < count; i++) {
    drop_pick(exchanger, exchanger->rivals[i]);
  }
  if (exchange.dropped != RB_NONE) {
    drop_pick(exchanger, exchange.dropped);
  }
  if (selection->empty_count == 0) {
    return 0; /* the job failed while the rivals were being listed */
  }
  uint32_t slot = rb_select(selection, exchange.site, exchange.color);
  rb_set_resting_since(selection, slot, exchanger->step);
  return slot;
}
