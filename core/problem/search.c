#include "problem/search.h"

bool rb_search_begin(rb_incumbent *incumbent, const rb_problem *problem, rb_search *search) {
  *search = (rb_search){incumbent, problem, .picks = rb_new_picks(problem), .pace.target = INFINITY,
                        .colorless = INFINITY};
  rb_picks_into(incumbent->problem, problem, &incumbent->best.picks, &search->picks);
  return rb_rows_begin(problem, -1, &search->rows);
}

/* A radius is kept clear of its ties. */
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

rb_goal rb_check_picks(rb_search *search, const rb_picks *picks, double beyond, bool legal) {
  const rb_problem *problem = search->problem;
  rb_findings findings = {.beyond = beyond};
  if (search->generates_rows) {
    findings.farthest = rb_alloc(problem->job, 2 * (picks->count + 1 + problem->fixed.count) + 1,
                                 sizeof *findings.farthest);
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
