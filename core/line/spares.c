/* Spare centers go, one at a time, wherever one brings a center the most nearer to a foot. */
#include "line/settle.h"

/* The share of a circle that a spare leaves free. With every gap exactly alpha, there would be no
 * room to make up for rounding. */
#define SPARE_SLACK 1e-12

/* The best place for a spare of each color in one gap of the lineup. Gap g is before center g. */
typedef struct spare_offer {
  double along[2];
  double gain[2];
} spare_offer;

typedef struct spare_market {
  rb_job *job;
  const rb_feet *feet;
  rb_lineup *lineup;
  spare_offer *offers;
} spare_market;

/* The feet on either side of the gap's middle are the worst served, and the easiest to help. */
static void price_gap(const spare_market *market, size_t gap) {
  const rb_feet *feet = market->feet;
  const rb_lineup *lineup = market->lineup;
  double left = gap > 0 ? lineup->stands[gap - 1].along : -INFINITY;
  double right = gap < lineup->count ? lineup->stands[gap].along : INFINITY;
  size_t border = rb_feet_before(feet, (left + right) / 2);
  spare_offer offer = {0};
  for (size_t foot = border - (border > 0); foot <= border && foot < feet->count; foot++) {
    double along = feet->along[foot];
    for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
      rb_range room = rb_lineup_room(lineup, gap, gap, color);
      double place = rb_clamp(along, room.low, room.high);
      double gain = rb_min(along - left, right - along) - fabs(along - place);
      if (room.high - room.low >= SPARE_SLACK * lineup->rules.lap && gain > offer.gain[color]) {
        offer.along[color] = place;
        offer.gain[color] = gain;
      }
    }
  }
  market->offers[gap] = offer;
}

/* Prices the gaps from `first` to `last`, and the two at the ends, which meet on a circle. */
static void price_gaps(const spare_market *market, size_t first, size_t last) {
  for (size_t gap = first; gap <= last && rb_spend(market->job, 100); gap++) {
    price_gap(market, gap);
  }
  price_gap(market, 0);
  price_gap(market, market->lineup->count);
}

static size_t best_gap(const spare_market *market, redblue_color color) {
  size_t best = 0;
  double most = 0;
  for (size_t gap = 0; gap <= market->lineup->count; gap++) {
    if (market->offers[gap].gain[color] > most) {
      most = market->offers[gap].gain[color];
      best = gap;
    }
  }
  return best;
}

static bool take_best_offer(const spare_market *market) {
  rb_lineup *lineup = market->lineup;
  size_t gap = 0;
  rb_stand stand = {0};
  double most = 0;
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
    size_t best = best_gap(market, color);
    const spare_offer *offer = &market->offers[best];
    if (rb_lineup_spare(lineup, color) > 0 && offer->gain[color] > most) {
      most = offer->gain[color];
      gap = best;
      stand = (rb_stand){offer->along[color], color};
    }
  }
  if (most == 0) {
    return false;
  }
  spare_offer *offer = market->offers + gap;
  memmove(offer + 1, offer, (lineup->count + 1 - gap) * sizeof *offer);
  rb_lineup_insert(lineup, gap, stand);
  price_gaps(market, gap, gap + 1);
  return true;
}

static void recolor_block(rb_lineup *lineup, size_t first, size_t end) {
  for (rb_stand *stand = lineup->stands + first; stand < lineup->stands + end; stand++) {
    lineup->used[stand->color]--;
    stand->color = rb_other_color(stand->color);
    lineup->used[stand->color]++;
  }
}

/* One past the last of the centers from `first` on that must share a color. */
static size_t end_of_huddle(const rb_lineup *lineup, size_t first) {
  const rb_stand *stands = lineup->stands;
  size_t end = first + 1;
  while (end < lineup->count && stands[end].color == stands[first].color &&
         stands[end].along - stands[end - 1].along < lineup->rules.alpha) {
    end++;
  }
  return end;
}

/* When the color that could help has run out, spares of the other may take over a huddle of its
 * centers. That frees them for the gap in need, or if the gap is the huddle's own, leaves it to a
 * further spare. */
static bool relieve_color(const spare_market *market, redblue_color color) {
  rb_lineup *lineup = market->lineup;
  size_t spares = rb_lineup_spare(lineup, rb_other_color(color));
  size_t gap = best_gap(market, color);
  if (market->offers[gap].gain[color] == 0) {
    return false;
  }
  for (size_t first = 0, end; first < lineup->count; first = end) {
    end = end_of_huddle(lineup, first);
    size_t needed = end - first + (first <= gap && gap <= end);
    if (lineup->stands[first].color == color && needed <= spares) {
      recolor_block(lineup, first, end);
      if (rb_lineup_closes(lineup)) {
        price_gaps(market, first, end);
        return true;
      }
      recolor_block(lineup, first, end);
    }
  }
  return false;
}

bool rb_add_spares(rb_job *job, const rb_feet *feet, rb_lineup *lineup) {
  size_t all = rb_all_centers(&lineup->rules);
  size_t before = lineup->count;
  spare_market market = {job, feet, lineup, rb_alloc(job, all + 1, sizeof(spare_offer))};
  if (!rb_ok(job)) {
    return false;
  }
  price_gaps(&market, 0, lineup->count);
  for (bool added = true; added && lineup->count < all && rb_spend(job, 4 * lineup->count);) {
    added = take_best_offer(&market) ||
            ((relieve_color(&market, REDBLUE_RED) || relieve_color(&market, REDBLUE_BLUE)) &&
             take_best_offer(&market));
  }
  rb_free(job, market.offers);
  return rb_ok(job) && lineup->count > before;
}
