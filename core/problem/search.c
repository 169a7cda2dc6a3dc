#include "problem/search.h"

/* The work of the shortest round: a fixed amount, and enough for each entry of the rows that there
 * is time to make a few instances. */
enum { LEAST_ROUND = 200000, ROUND_PER_ENTRY = 100 };

bool rb_ask(const rb_search *search, const rb_problem *problem, rb_terms terms,
            rb_incumbent *found) {
  terms.depth = search->incumbent->terms.depth + 1;
  if (problem) {
    search->solve(problem, terms, found);
  }
  return rb_forgive(search->problem->job) && problem;
}

void rb_prepare_no_rows(rb_search *search) {
  const rb_incumbent *incumbent = search->incumbent;
  search->picks = rb_new_picks(search->problem);
  search->pace.target = INFINITY;
  search->colorless = INFINITY;
  rb_picks_into(incumbent->problem, search->problem, &incumbent->best.picks, &search->picks);
  rb_rows_begin(search->problem, -1, &search->rows);
}

bool rb_search_begin(rb_incumbent *incumbent, const rb_problem *problem, rb_search *search) {
  *search = (rb_search){.incumbent = incumbent, .problem = problem};
  rb_prepare_no_rows(search);
  return rb_ok(problem->job);
}

/* Rows reach a little past a radius, so that the blur hides no site that ties with it. */
static double limit_of_rows(const rb_search *search) {
  double blur = rb_is_cover(search->problem) ? 0 : rb_travel_blur(&search->problem->travel);
  return search->incumbent->reached.cost * (1 + 4 * blur);
}

bool rb_list_all_rows(rb_search *search) {
  return rb_rows_of_all(search->problem, limit_of_rows(search), &search->rows);
}

bool rb_list_no_rows(rb_search *search) {
  search->generates_rows = true;
  return rb_rows_begin(search->problem, limit_of_rows(search), &search->rows);
}

/* Annealing with many centers wants long runs, and gets no short rounds. */
void rb_ask_for_short_rounds(rb_search *search) {
  search->proof_may_finish = search->incumbent->reached.count <= RB_FEW_CENTERS_TO_PROVE;
  if ((search->generates_rows || search->proof_may_finish) && rb_ok(search->problem->job)) {
    search->shortest_round =
        LEAST_ROUND + ROUND_PER_ENTRY * (uint64_t)rb_item_count(&search->rows.sites);
  }
}

void rb_prepare_all_rows(rb_search *search) {
  rb_prepare_no_rows(search);
  rb_list_all_rows(search);
  rb_ask_for_short_rounds(search);
}

rb_goal rb_check_picks(rb_search *search, const rb_picks *picks, double beyond, bool legal) {
  const rb_problem *problem = search->problem;
  rb_findings findings = {.beyond = beyond};
  if (search->generates_rows) {
    size_t centers = picks->count + 1 + problem->fixed.count; /* a missing color may be seated */
    findings.farthest = rb_alloc(problem->job, 2 * centers + 1, sizeof *findings.farthest);
  }
  rb_outcome outcome = {.taken = false};
  if (legal) {
    outcome = rb_offer_picks(search->incumbent, problem, picks, &findings);
  } else {
    outcome.reached = rb_measure(problem, &(rb_solution){.picks = *picks}, &findings);
  }
  for (size_t i = 0; i < findings.farthest_count; i++) {
    rb_add_row(&search->rows, findings.farthest[i].index);
  }
  if (outcome.taken) {
    rb_narrow_rows(&search->rows, outcome.reached.cost);
  }
  rb_free(problem->job, findings.farthest);
  return outcome.reached;
}
