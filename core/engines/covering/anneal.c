#include "engines/covering/anneal.h"

#include "base/heap.h"
#include "base/vector.h"
#include "engines/covering/exchange.h"
#include "engines/covering/greedy.h"
#include "engines/covering/recolor.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

/* A *shift* moves a pick to a site nearby. */
enum {
  SIMILAR_SITES = 12,         /* listed per site: about two rings of neighbors in the plane */
  SIMILARITY_SAMPLE = 48,     /* of a site's points: more judge likeness better, at more work */
  UNLISTED_SHIFT_CHOICES = 2, /* drawn beside the listed sites, so that no neighbor is barred */

  /* The work that a shift counts for. It is more with many picks, which leave the cache. */
  SHIFT_WORK = 30,
  UNCACHED_SHIFT_WORK = 90,
  MOST_CACHED_PICKS = 1000,
};

/* An *exchange* covers an uncovered point, wherever that is. */
enum {
  MOVES_PER_EXCHANGE = 32,   /* it costs many times more than a shift */
  EXCHANGE_DRAWN_POINTS = 2, /* it takes the heaviest, so more would favor weight more */
  EXCHANGE_TRIED_SITES = 8,  /* of that point: more find a better move, and leave time for fewer */
};

/* A run's first temperature, as a share of the weight that a pick covers on average. At the full
 * heat picks pass each other freely. At the low one they only shift in place. */
#define FULL_HEAT 0.04
#define LOW_HEAT 0.005

enum {
  COOLING_STAGES = 64, /* of equal work, each at one temperature; the last is at 0 */

  /* Where colors can conflict, a run may first anneal without them, which lets the colors be laid
   * out anew. The other runs refine the layout that they are given. */
  RUNS_PER_COLORED_START = 3,  /* one in so many keeps its colors */
  COLORLESS_START_DIVISOR = 4, /* the start without colors takes the run's work over this */
};

/* Past some length, a longer run gains less than a new one. That length is taken as so many moves
 * times the square of the count of picks, since those have to come to terms with each other. A move
 * is taken to cost a fixed amount, and 1 for each point of a site. */
#define RUN_MOVES_PER_PICK2 300
#define RUN_WORK_PER_MOVE 40
#define LEAST_ANNEALING_RUN 1000 /* is added, so that the smallest instance gets some moves */
#define MOST_ANNEALING_RUN 1e15  /* keeps the sums of a run's deadlines within 64 bits */

/* ---- Moves ---------------------------------------------------------------------------------- */

typedef struct annealer {
  rb_selection selection;
  rb_exchanger exchanger;
  rb_random *random;
  double temperature;
  uint32_t *similar; /* SIMILAR_SITES per site, listed on first use */
  bool *has_similar;
  uint32_t *shared; /* scratch per site: how many of the sampled points it covers */
  uint32_t *met;    /* scratch: the sites for which that is not 0 */
} annealer;

/* Lists the sites that are most like one by the Jaccard index, judged on a sample of its points. */
static void list_similar(const annealer *state, uint32_t site) {
  const rb_covering *covering = state->selection.covering;
  rb_list points = rb_list_at(&covering->points_of, site);
  size_t sampled = rb_min_size(points.count, SIMILARITY_SAMPLE);
  size_t met = 0;
  for (uint64_t i = 0; i < sampled; i++) {
    rb_list others = rb_list_at(&covering->sites_of, points.items[i * points.count / sampled]);
    /* Lists each site when it is first met, with no branch in this innermost loop. */
    for (size_t j = 0; j < others.count; j++) {
      state->met[met] = others.items[j];
      met += state->shared[others.items[j]]++ == 0;
    }
    rb_spend(state->selection.job, 8 + others.count);
  }
  rb_ranked nearest[SIMILAR_SITES];
  rb_heap heap = {.items = nearest};
  for (size_t i = 0; i < met && rb_spend(state->selection.job, 6); i++) {
    uint32_t other = state->met[i];
    double both = state->shared[other] * (double)points.count / (double)sampled;
    double likeness = both / (double)(points.count + rb_list_size(&covering->points_of, other));
    if (other != site) {
      rb_heap_keep_largest(&heap, SIMILAR_SITES, (rb_ranked){.key = likeness, .index = other});
    }
    state->shared[other] = 0;
  }
  /* If there are too few, they repeat. */
  for (size_t i = 0; i < SIMILAR_SITES; i++) {
    state->similar[(size_t)site * SIMILAR_SITES + i] =
        heap.count ? nearest[i % heap.count].index : site;
  }
  state->has_similar[site] = true;
}

/* The Metropolis rule: draws the largest loss of weight at which a move is still made. */
static double bearable_loss(const annealer *state) {
  return rb_random_exponential(state->random) * state->temperature;
}

/* Whether a pick could move to a site and take a color there, with all other picks in place. */
static bool may_move(const rb_selection *selection, uint32_t slot, uint32_t site, uint32_t color) {
  const rb_covering *covering = selection->covering;
  rb_rivals rivals = rb_rivals_of(selection, site, color);
  if (!rb_colors_include(covering->colors[site], color)) {
    return false;
  }
  if (color == selection->slots[slot].color) {
    return rivals.count == 0;
  }
  /* A pick that changes its color is no rival to itself. */
  bool has_no_other_rival = rivals.count == 0 || (rivals.count == 1 && rivals.slots == slot);
  return selection->picked[color] < covering->limits.quota[color] &&
         rb_can_spare(selection, !color, 1) && has_no_other_rival;
}

/* One of the similar sites or, now and then, any that shares a point. */
static uint32_t nearby_site(const annealer *state, uint32_t site) {
  const rb_covering *covering = state->selection.covering;
  size_t choice = rb_random_below(state->random, SIMILAR_SITES + UNLISTED_SHIFT_CHOICES);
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

/* Tries a random pick on a site nearby, in the other color if its own may not stand there. */
static void try_shift(annealer *state) {
  rb_selection *selection = &state->selection;
  uint32_t slot = (uint32_t)rb_random_below(state->random, selection->slot_count);
  rb_slot pick = selection->slots[slot];
  uint64_t work = selection->slot_count > MOST_CACHED_PICKS ? UNCACHED_SHIFT_WORK : SHIFT_WORK;
  if (!rb_spend(selection->job, work) || pick.site == RB_NONE) {
    return;
  }
  uint32_t site = nearby_site(state, pick.site);
  uint32_t color = may_move(selection, slot, site, pick.color) ? pick.color : !pick.color;
  bool taken =
      selection->slot_at && selection->slot_at[selection->covering->site_ids[site]] != RB_NONE;
  if (site == pick.site || taken || !may_move(selection, slot, site, color)) {
    return;
  }
  double loss = selection->losses[slot] - rb_weight_won(selection, site, slot);
  if (loss <= bearable_loss(state)) {
    rb_deselect(selection, slot);
    rb_select(selection, site, color);
  }
}

static void try_exchange(annealer *state) {
  const rb_selection *selection = &state->selection;
  uint32_t point = RB_NONE; /* the heaviest of those drawn */
  for (int draw = 0; draw < EXCHANGE_DRAWN_POINTS; draw++) {
    uint32_t drawn =
        selection->uncovered[rb_random_below(state->random, selection->uncovered_count)];
    if (draw == 0 || selection->points[drawn].weight > selection->points[point].weight) {
      point = drawn;
    }
  }
  rb_exchange move = rb_best_exchange(&state->exchanger, point, EXCHANGE_TRIED_SITES);
  if (move.site != RB_NONE && -move.gain <= bearable_loss(state)) {
    rb_make_exchange(&state->exchanger, move);
  }
  state->exchanger.step++;
}

static void try_any_move(annealer *state) {
  if (rb_random_below(state->random, MOVES_PER_EXCHANGE) == 0) {
    try_exchange(state);
  } else {
    try_shift(state);
  }
}

/* ---- One run -------------------------------------------------------------------------------- */

static double mean_weight_per_pick(const rb_selection *selection) {
  double covered = selection->losses[selection->several];
  for (size_t slot = 0; slot < selection->slot_count; slot++) {
    covered += selection->losses[slot];
  }
  return covered / (double)rb_max_size(selection->slot_count - selection->empty_count, 1);
}

typedef struct cooling {
  double heat;   /* the first temperature, as a share of the weight that a pick covers on average */
  uint64_t work; /* over which it cools */
  bool keeps_start; /* whether the picks that it starts from count among those that it meets */
} cooling;

static bool begin_annealer(rb_job *job, const rb_covering *covering, const rb_picks *picks,
                           annealer *state) {
  size_t site_count = rb_site_count(covering);
  *state = (annealer){.random = &job->random};
  state->similar = rb_alloc(job, site_count, SIMILAR_SITES * sizeof *state->similar);
  state->has_similar = rb_alloc_zeros(job, site_count, sizeof *state->has_similar);
  state->shared = rb_alloc_zeros(job, site_count, sizeof *state->shared);
  state->met = rb_alloc(job, site_count + 1, sizeof *state->met);
  return rb_selection_begin(job, covering, picks, NULL, &state->selection) &&
         rb_exchanger_begin(&state->selection, &state->exchanger);
}

/* Replaces legal picks by the best that it meets, and returns the weight that those miss. The
 * temperature falls as the square of the share of the run that is left. */
static double cool_down(rb_job *job, const rb_covering *covering, cooling how, rb_picks *picks) {
  uint64_t mark = rb_mark(job);
  annealer state;
  rb_selection *selection = &state.selection;
  if (!begin_annealer(job, covering, picks, &state)) {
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
      /* Forgets the best so far, which may still be the start. */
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

/* The work past which a longer run gains less than a new one. */
static uint64_t useful_run(const rb_covering *covering) {
  double picks = (double)covering->limits.most;
  double points_each =
      (double)rb_item_count(&covering->points_of) / (double)(rb_site_count(covering) + 1);
  double work = RUN_MOVES_PER_PICK2 * picks * picks * (RUN_WORK_PER_MOVE + points_each);
  return (uint64_t)rb_min(work, MOST_ANNEALING_RUN) + LEAST_ANNEALING_RUN;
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

/* Makes one run from the best picks so far. Writes its own best to `trial`, and returns the weight
 * that those miss. */
static double anneal_once(rb_job *job, const rb_covering *covering, bool stays_near, uint64_t work,
                          const rb_picks *best, rb_picks *trial) {
  cooling run = {.heat = stays_near ? LOW_HEAT : FULL_HEAT, .work = work, .keeps_start = true};
  rb_copy_picks(trial, best);
  bool may_recolor = covering->limits.conflicts && !stays_near;
  if (may_recolor && rb_random_below(&job->random, RUNS_PER_COLORED_START) > 0) {
    cooling briefly = run;
    briefly.work /= COLORLESS_START_DIVISOR;
    run.work -= briefly.work;
    if (!start_without_colors(job, covering, briefly, trial)) {
      rb_copy_picks(trial, best);
    }
  }
  return cool_down(job, covering, run, trial);
}

double rb_anneal(rb_job *job, const rb_covering *covering, rb_annealing how, rb_picks *picks) {
  rb_picks trial = {.items = rb_alloc(job, covering->limits.most + 1, sizeof *trial.items)};
  double least = rb_add_greedily(job, covering, covering->lost, picks);
  uint64_t length = useful_run(covering);
  length = length < how.longest_run ? length : how.longest_run;
  for (int runs = 0; rb_has_time(job, how.deadline); runs++) {
    bool covers_all_it_can = least <= covering->lost;
    if (covers_all_it_can || !rb_ok(job) || (runs > 0 && least <= how.enough)) {
      break;
    }
    /* Rather than leave less than half a run for the next, this one takes it all. */
    uint64_t left = rb_work_left(job, how.deadline);
    uint64_t work = left < length + length / 2 ? left : length;
    double missed = anneal_once(job, covering, how.stays_near, work, picks, &trial);
    if (missed <= least && rb_ok(job)) {
      least = missed;
      rb_copy_picks(picks, &trial);
    }
  }
  rb_free(job, trial.items);
  return rb_ok(job) ? least : INFINITY;
}
