#include "discrete/centering.h"

/* With conflicts, a pick looks no further than its few best sites. */
enum { MOST_BLOCKED_SITES = 6 };

typedef struct site_tally {
  double farthest; /* of the rows that it is near enough to */
  uint32_t rows;
  uint32_t pick; /* that stands on it, plus 1 */
} site_tally;

typedef struct centering {
  const rb_rows *rows;
  const rb_covering *among;
  rb_picks *picks;
  site_tally *sites;
  uint32_t *owners; /* per row; the count of picks if none is its nearest center */
  double *reaches;  /* per pick */
} centering;

static void find_owners(const centering *state) {
  const rb_rows *rows = state->rows;
  const double *fixed_costs = rows->siting->fixed_costs;
  memset(state->reaches, 0, (state->picks->count + 1) * sizeof *state->reaches);
  for (size_t row = 0; row < rows->sites.count; row++) {
    double least = fixed_costs ? fixed_costs[rows->points[row]] : INFINITY;
    uint32_t owner = (uint32_t)state->picks->count;
    for (size_t i = rows->sites.starts[row]; i < rows->sites.starts[row + 1]; i++) {
      if (state->sites[rows->sites.items[i]].pick && rows->costs[i] < least) {
        least = rows->costs[i];
        owner = state->sites[rows->sites.items[i]].pick - 1;
      }
    }
    state->owners[row] = owner;
    state->reaches[owner] = rb_max(state->reaches[owner], least);
    if (!rb_spend(rows->siting->job, 20 + rb_list_size(&rows->sites, row) * 3 / 4)) {
      return;
    }
  }
}

static bool is_legal_site(const centering *state, uint32_t site, uint32_t color) {
  const rb_limits *limits = &state->rows->siting->limits;
  if (!limits->conflicts) {
    return true;
  }
  rb_list near = rb_conflicts_of(limits->conflicts, site);
  for (size_t i = 0; i < near.count; i++) {
    uint32_t pick = state->sites[near.items[i]].pick;
    if (pick && state->picks->items[pick - 1].color != color) {
      return false;
    }
  }
  return limits->colors[site] >> color & 1;
}

/* Counts for each site of the first row the rows so far that it is nearer to than `reach`. */
static void tally_sites(const centering *state, rb_list owned, double reach) {
  const rb_rows *rows = state->rows;
  for (size_t rank = 0; rank < owned.count; rank++) {
    size_t row = owned.items[rank];
    for (size_t i = rows->sites.starts[row]; i < rows->sites.starts[row + 1]; i++) {
      site_tally *site = &state->sites[rows->sites.items[i]];
      site->rows += (site->rows == rank) & (rows->costs[i] < reach);
      site->farthest = rb_max(rank > 0 ? site->farthest : 0, rows->costs[i]);
    }
    if (!rb_spend(rows->siting->job, 10 + rb_list_size(&rows->sites, row) * 3 / 2)) {
      return;
    }
  }
}

static void center_one_pick(const centering *state, uint32_t index, rb_list owned) {
  rb_pick *pick = &state->picks->items[index];
  rb_list candidates = rb_list_at(&state->rows->sites, owned.items[0]);
  tally_sites(state, owned, state->reaches[index]);
  uint32_t best = RB_NONE;
  for (int attempt = 0; attempt < MOST_BLOCKED_SITES && best == RB_NONE; attempt++) {
    for (size_t i = 0; i < candidates.count; i++) {
      const site_tally *site = &state->sites[candidates.items[i]];
      if (site->rows == owned.count && !site->pick &&
          (best == RB_NONE || site->farthest < state->sites[best].farthest) &&
          (!state->among || rb_site_with_id(state->among, candidates.items[i]) != RB_NONE)) {
        best = candidates.items[i];
      }
    }
    rb_spend(state->rows->siting->job, candidates.count);
    if (best == RB_NONE) {
      break;
    }
    state->sites[best].rows = 0;
    best = is_legal_site(state, best, pick->color) ? best : RB_NONE;
  }
  for (size_t i = 0; i < candidates.count; i++) {
    state->sites[candidates.items[i]].rows = 0;
  }
  if (best != RB_NONE) {
    state->sites[pick->site].pick = 0;
    state->sites[best].pick = index + 1;
    pick->site = best;
  }
}

void rb_center_picks(const rb_rows *rows, const rb_covering *among, const rb_picks *settled,
                     rb_picks *picks) {
  rb_job *job = rows->siting->job;
  uint64_t mark = rb_mark(job);
  size_t count = rows->sites.count;
  centering state = {rows,
                     among,
                     picks,
                     rb_alloc_zeros(job, rb_sites_in(rows->siting), sizeof(site_tally)),
                     rb_alloc(job, count, sizeof *state.owners),
                     rb_alloc(job, picks->count + 1, sizeof *state.reaches)};
  rb_lists owner_of = {count, rb_sequence(job, count + 1), state.owners};
  for (uint32_t i = 0; i < picks->count && rb_ok(job); i++) {
    state.sites[picks->items[i].site].pick = i + 1;
  }
  bool *stays = rb_alloc_zeros(job, picks->count + 1, sizeof *stays); /* by a pick's index plus 1 */
  for (size_t i = 0; i < settled->count && rb_ok(job); i++) {
    stays[state.sites[settled->items[i].site].pick] = true;
  }
  rb_lists owned;
  if (rb_ok(job)) {
    find_owners(&state);
  }
  if (rb_ok(job) && rb_transpose(job, &owner_of, picks->count + 1, &owned)) {
    for (uint32_t i = 0; i < picks->count && rb_ok(job); i++) {
      if (rb_list_size(&owned, i) > 0 && !stays[i + 1]) {
        center_one_pick(&state, i, rb_list_at(&owned, i));
      }
    }
  }
  rb_free_since(job, mark);
}
