#include "engines/covering/anneal.h"

#include "base/heap.h"
#include "base/vector.h"
#include "engines/covering/exchange.h"
#include "engines/covering/greedy.h"
#include "engines/covering/recolor.h"

enum {
  SIMILAR_SITES = 12, /* listed per site: about two rings of neighbors in the plane */
  COOLING_STAGES = 64,
};

typedef struct annealer {
  rb_selection selection;
  rb_exchanger exchanger;
  rb_random *random;
  double temperature;
  uint32_t *similar; /* SIMILAR_SITES per site, listed on first use */
  bool *has_similar;
  uint32_t *shared; /* scratch per site */
  uint32_t *met;
} annealer;

/* Lists the sites that are most like one by the Jaccard index, judged on a sample of its points. */
static void list_similar(const annealer *state, uint32_t site) {
  enum { SAMPLED_POINTS = 48 };
  const rb_covering *covering = state->selection.covering;
  rb_list points = rb_list_at(&covering->points_of, site);
  size_t sampled = rb_min_size(points.count, SAMPLED_POINTS);
  size_t met = 0;
  for (uint64_t i = 0; i < sampled; i++) {
    rb_list others = rb_list_at(&covering->sites_of, points.items[i * points.count / sampled]);
    for (size_t j = 0; j < others.count; j++) {
      state->met[met] = others.items[j];
      met += state->shared[others.items[j]]++ == 0;
    }
    rb_spend(state->selection.job, 8 + others.count);
  }
  rb_ranked nearest[SIMILAR_SITES];
  rb_heap heap = {nearest, 0};
  for (size_t i = 0; i < met && rb_spend(state->selection.job, 6); i++) {
    uint32_t other = state->met[i];
    double both = state->shared[other] * (double)points.count / (double)sampled;
    double likeness = both / (double)(points.count + rb_list_size(&covering->points_of, other));
    if (other != site) {
      rb_heap_keep_largest(&heap, SIMILAR_SITES, (rb_ranked){likeness, other});
    }
    state->shared[other] = 0;
  }
  for (size_t i = 0; i < SIMILAR_SITES; i++) {
    state->similar[(size_t)site * SIMILAR_SITES + i] =
        heap.count ? nearest[i % heap.count].index : site;
  }
  state->has_similar[site] = true;
}

static double bearable_loss(const annealer *state) {
  return rb_random_exponential(state->random) * state->temperature;
}

/* Whether a pick could move to a site and take a color there, with all other picks in place. */
static bool may_move(const rb_selection *selection, uint32_t slot, uint32_t site, uint32_t color) {
  const rb_covering *covering = selection->covering;
  rb_rivals rivals = rb_rivals_of(selection, site, color);
  if (!(covering->colors[site] >> color & 1)) {
    return false;
  }
  if (color == selection->slots[slot].color) {
    return rivals.count == 0;
  }
  return selection->picked[color] < covering->limits.quota[color] &&
         rb_can_spare(selection, !color, 1) &&
         (rivals.count == 0 || (rivals.count == 1 && rivals.slots == slot));
}

/* One of the similar sites or, now and then, any that shares a point. */
static uint32_t nearby_site(const annealer *state, uint32_t site) {
  const rb_covering *covering = state->selection.covering;
  size_t choice = rb_random_below(state->random, SIMILAR_SITES + 2);
  if (choice >= SIMILAR_SITES) {
    rb_list points = rb_list_at(&covering->points_of, site);
    rb_list sites =
        rb_list_at(&covering->sites_of, points.items[rb_random_below(state->random, points.count)]);
    return sites.items[rb_random_below(state->random, sites.count)];
  }
  if (!state->has_similar[site]) {
    list_similar(state, site);
  }
  return state->similar[(size_t)site * SIMILAR_SITES + choice];
}

static void try_shift(annealer *state) {
  rb_selection *selection = &state->selection;
  uint32_t slot = (uint32_t)rb_random_below(state->random, selection->slot_count);
  rb_slot pick = selection->slots[slot];
  /* Many picks do not stay in the cache. */
  if (!rb_spend(selection->job, selection->slot_count > 1000 ? 90 : 30) || pick.site == RB_NONE) {
    return;
  }
  uint32_t site = nearby_site(state, pick.site);
  uint32_t color = may_move(selection, slot, site, pick.color) ? pick.color : !pick.color;
  bool taken =
      selection->slot_at && selection->slot_at[selection->covering->site_ids[site]] != RB_NONE;
  if (site != pick.site && !taken && may_move(selection, slot, site, color) &&
      selection->losses[slot] - rb_weight_won(selection, site, slot) <= bearable_loss(state)) {
    rb_deselect(selection, slot);
    rb_select(selection, site, color);
  }
}

static void try_exchange(annealer *state) {
  enum { TRIED_SITES = 8, DRAWN_POINTS = 2 };
  const rb_selection *selection = &state->selection;
  uint32_t point = RB_NONE; /* the heavier of those drawn */
  for (int draw = 0; draw < DRAWN_POINTS; draw++) {
    uint32_t drawn =
        selection->uncovered[rb_random_below(state->random, selection->uncovered_count)];
    bool heavier = draw == 0 || selection->points[drawn].weight > selection->points[point].weight;
    point = heavier ? drawn : point;
  }
  rb_exchange move = rb_best_exchange(&state->exchanger, point, TRIED_SITES);
  if (move.site != RB_NONE && -move.gain <= bearable_loss(state)) {
    rb_make_exchange(&state->exchanger, move);
  }
  state->exchanger.step++;
}

/* An exchange costs many times more than a shift. */
static void try_any_move(annealer *state) {
  enum { MOVES_PER_EXCHANGE = 32 };
  if (rb_random_below(state->random, MOVES_PER_EXCHANGE) == 0) {
    try_exchange(state);
  } else {
    try_shift(state);
  }
}

static double mean_weight_per_pick(const rb_selection *selection) {
  double covered = selection->losses[selection->several];
  for (size_t slot = 0; slot < selection->slot_count; slot++) {
    covered += selection->losses[slot];
  }
  return covered / (double)rb_max_size(selection->slot_count - selection->empty_count, 1);
}

/* One run. */
typedef struct cooling {
  double heat;   /* the first temperature, as a share of the weight that a pick covers on average */
  uint64_t work; /* over which it cools */
  bool keeps_start; /* whether the picks that it starts from count among those that it meets */
} cooling;

/* Replaces legal picks by the best that it meets, and returns the weight that those miss. */
static double cool_down(rb_job *job, const rb_covering *covering, cooling how, rb_picks *picks) {
  uint64_t mark = rb_mark(job);
  size_t site_count = rb_site_count(covering);
  annealer state = {.random = &job->random};
  rb_selection *selection = &state.selection;
  state.similar = rb_alloc(job, site_count, SIMILAR_SITES * sizeof *state.similar);
  state.has_similar = rb_alloc_zeros(job, site_count, sizeof *state.has_similar);
  state.shared = rb_alloc_zeros(job, site_count, sizeof *state.shared);
  state.met = rb_alloc(job, site_count + 1, sizeof *state.met);
  if (!rb_selection_begin(job, covering, picks, NULL, selection) ||
      !rb_exchanger_begin(selection, &state.exchanger)) {
    return INFINITY;
  }
  double enough = covering->lost;
  rb_fill_greedily(selection, enough);
  rb_selection_picks(selection, picks);
  double least = selection->missed;
  double first_temperature = how.heat * mean_weight_per_pick(selection);
  uint64_t start = rb_work_done(job);
  for (uint64_t stage = 1; stage <= COOLING_STAGES && selection->slot_count > 0; stage++) {
    double left = 1 - (double)stage / COOLING_STAGES;
    state.temperature = first_temperature * left * left;
    uint64_t deadline = start + how.work * stage / COOLING_STAGES;
    if (!how.keeps_start && stage == COOLING_STAGES / 2) {
      least = selection->missed;
      rb_selection_picks(selection, picks);
    }
    while (least > enough && rb_has_time(job, deadline)) {
      try_any_move(&state);
      if (selection->missed < least) {
        least = selection->missed;
        rb_selection_picks(selection, picks);
      }
    }
  }
  rb_free_since(job, mark);
  return rb_ok(job) ? least : INFINITY;
}

/* ---- Runs ----------------------------------------------------------------------------------- */

/* At the full heat picks pass each other freely. At the low one they only shift in place. */
#define FULL_HEAT 0.04
#define LOW_HEAT 0.005

/* Past this, a longer run gains less than a new one. It grows faster than the count of picks,
 * since they have to come to terms with each other. */
static uint64_t useful_run(const rb_covering *covering) {
  double picks = (double)covering->limits.most;
  double points_each =
      (double)rb_item_count(&covering->points_of) / (double)(rb_site_count(covering) + 1);
  return (uint64_t)rb_min(300 * picks * picks * (40 + points_each), 1e15);
}

/* Finds good places as if there were no colors, and then colors them. */
static bool start_without_colors(rb_job *job, const rb_covering *covering, cooling how,
                                 rb_picks *picks) {
  rb_covering relaxed = *covering;
  relaxed.limits = rb_without_colors(covering->limits);
  relaxed.colors = rb_alloc(job, rb_site_count(covering), sizeof *relaxed.colors);
  if (!relaxed.colors) {
    return false;
  }
  memset(relaxed.colors, RB_RED_BIT, rb_site_count(covering));
  for (size_t i = 0; i < picks->count; i++) {
    picks->items[i].color = REDBLUE_RED;
  }
  how.keeps_start = false;
  cool_down(job, &relaxed, how, picks);
  rb_free(job, relaxed.colors);
  return rb_ok(job) && rb_recolor(job, &covering->limits, picks);
}

double rb_anneal(rb_job *job, const rb_covering *covering, rb_annealing how, rb_picks *picks) {
  rb_picks trial = {0, rb_alloc(job, covering->limits.most + 1, sizeof *trial.items)};
  double least = rb_add_greedily(job, covering, covering->lost, picks);
  uint64_t length = useful_run(covering) + 1000;
  length = length < how.longest_run ? length : how.longest_run;
  for (int runs = 0; rb_has_time(job, how.deadline) && least > covering->lost && rb_ok(job) &&
                     (runs == 0 || least > how.enough);
       runs++) {
    uint64_t left = rb_work_left(job, how.deadline);
    cooling run = {how.stays_near ? LOW_HEAT : FULL_HEAT, left < length * 3 / 2 ? left : length,
                   true};
    rb_copy_picks(&trial, picks);
    if (covering->limits.conflicts && !how.stays_near && rb_random_below(&job->random, 3) > 0) {
      cooling briefly = run;
      briefly.work /= 4;
      run.work -= briefly.work;
      if (!start_without_colors(job, covering, briefly, &trial)) {
        rb_copy_picks(&trial, picks);
      }
    }
    double missed = cool_down(job, covering, run, &trial);
    if (missed <= least && rb_ok(job)) {
      least = missed;
      rb_copy_picks(picks, &trial);
    }
  }
  rb_free(job, trial.items);
  return rb_ok(job) ? least : INFINITY;
}
