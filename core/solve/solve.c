#include "solve/solve.h"

#include "solve/methods.h"
#include "solve/related.h"
#include "solve/simplify.h"
#include "solve/stopping.h"

#include <float.h>

/* After a restriction has given a better solution, that gets this share of a round to be touched
 * up. */
#define TOUCH_UP_SHARE 0.25

/* A proof that may well finish gets this share of a round, and twice that if the search has just
 * found nothing. The search then gets as much. */
#define SHARE_TO_FINISH_PROOF (1.0 / 3)

/* When the search has stopped, such a proof still gets so many times its usual work. */
#define WORK_TO_FINISH_PROOF 1.3

typedef struct loop {
  rb_job *job;
  rb_incumbent *incumbent;
  const rb_method *method;
  rb_objective objective; /* that the method was chosen for */
  uint64_t mark;          /* the method's memory starts here */
  bool is_prepared;
  rb_search search;
  uint64_t overrun; /* by which the first proof missed its deadline */
  uint64_t given;   /* to the rounds of the present effort */
  uint64_t saved;   /* of the budget, by stopping early */
  uint64_t traced;  /* the count of work at the end of the last step */
} loop;

static void trace_step(loop *state, const char *step) {
  const rb_incumbent *incumbent = state->incumbent;
  uint64_t work = rb_work_done(state->job);
  if (rb_dev && rb_dev->trace) {
    rb_dev->trace(
        &(rb_trace_step){.depth = incumbent->terms.depth,
                         .method = state->method->name,
                         .step = step,
                         .work = work - state->traced,
                         .budget = state->search.budget,
                         .value = rb_in_callers_terms(incumbent, rb_value_of(incumbent)),
                         .bound = rb_in_callers_terms(incumbent, rb_bound_of(incumbent))});
  }
  state->traced = work;
}

/* ---- The method ----------------------------------------------------------------------------- */

static void adopt_method(loop *state, const rb_method *method) {
  state->method = method;
  state->objective = rb_objective_of(state->incumbent);
  state->is_prepared = false;
  state->search = (rb_search){.incumbent = state->incumbent,
                              .problem = state->incumbent->problem,
                              .solve = rb_solve,
                              .budget = method->budget(state->incumbent),
                              .proof_share = method->prove ? RB_USUAL_PROOF_SHARE : 0};
}

/* Drops what the last method has kept, and sets out anew from the incumbent. */
static void choose_method(loop *state) {
  rb_free_since(state->job, state->mark);
  adopt_method(state, rb_method_for(state->incumbent));
}

/* Whether there is anything left to look for. A cover that has come to serve enough has a new
 * objective, and may need another method. */
static bool is_open(loop *state) {
  if (state->objective != rb_objective_of(state->incumbent) && rb_ok(state->job)) {
    choose_method(state);
  }
  return rb_ok(state->job) && !rb_is_settled(state->incumbent);
}

static bool is_ready(loop *state) {
  if (is_open(state) && !state->is_prepared) {
    state->is_prepared = true;
    if (state->method->prepare) {
      state->method->prepare(&state->search);
      trace_step(state, "prepare");
    }
  }
  return is_open(state);
}

/* ---- Steps ---------------------------------------------------------------------------------- */

static uint64_t share_of(uint64_t work, double share) {
  return (uint64_t)(share * (double)work);
}

static void tidy_up(const loop *state) {
  if (state->method->tidy_up && rb_ok(state->job)) {
    state->method->tidy_up(state->incumbent);
  }
}

static void improve(loop *state, uint64_t work, rb_round round) {
  bool is_new_objective = true;
  while (is_new_objective && is_ready(state)) {
    round.deadline = rb_deadline_in(state->job, work);
    state->method->improve(&state->search, round);
    is_new_objective = state->objective != rb_objective_of(state->incumbent);
    if (round.finishes || is_new_objective) {
      tidy_up(state);
    }
    trace_step(state, round.stays_near ? "touch up" : "improve");
  }
}

/* Returns by how much it missed its deadline. */
static uint64_t prove(loop *state, uint64_t work, rb_round round) {
  if (!is_ready(state) || !state->method->prove) {
    return 0;
  }
  round.deadline = rb_deadline_in(state->job, work);
  state->method->prove(&state->search, round);
  trace_step(state, "prove");
  return state->traced > round.deadline ? state->traced - round.deadline : 0;
}

/* ---- Rounds and efforts --------------------------------------------------------------------- */

/* Returns the work that it has given to the proof. */
static uint64_t run_round(loop *state, uint64_t work, rb_round round) {
  uint64_t proof_work = share_of(work, state->search.proof_share);
  if (state->search.proof_may_finish) {
    uint64_t part = share_of(work, SHARE_TO_FINISH_PROOF);
    double before = rb_value_of(state->incumbent);
    improve(state, part, round);
    proof_work = rb_value_of(state->incumbent) < before ? part : 2 * part;
  } else {
    improve(state, work - proof_work, round);
  }
  if (round.effort == 1 && state->search.shortest_round == 0) {
    return 0; /* a proof that cannot end the search early is made once, after it */
  }
  prove(state, proof_work, round);
  return proof_work;
}

/* Effort 0 adds little to the start, and for some methods nothing. */
static void run_effort_0(loop *state) {
  const rb_method *method = state->method;
  rb_round round = {.effort = 0, .begins = true, .finishes = true};
  if (method->first_search > 0) {
    state->given = share_of(state->search.budget, method->first_search);
    improve(state, state->given, round);
  }
  if (method->first_proof > 0) {
    round.finishes = false;
    state->overrun = prove(state, share_of(state->search.budget, method->first_proof), round);
  }
}

static void run_effort_1(loop *state) {
  rb_schedule schedule =
      rb_schedule_for(&state->search, state->method->centers_for_budget, state->overrun);
  uint64_t proof_work = 0;
  while (schedule.next > 0 && is_open(state)) {
    uint64_t start = rb_work_done(state->job);
    rb_round round = {.effort = 1,
                      .begins = schedule.given == 0,
                      .finishes = rb_next_round_may_be_last(&schedule)};
    proof_work += run_round(state, schedule.next, round);
    rb_end_round(&schedule, rb_work_done(state->job) - start);
  }
  state->given = schedule.given;
  state->saved = schedule.budget - schedule.given;

  /* The proof makes up what it has missed, unless that is less than half of what it has had. */
  double share =
      state->search.proof_may_finish ? WORK_TO_FINISH_PROOF : rb_share_for_proof(&schedule);
  uint64_t due = share_of(schedule.budget, share * state->search.proof_share);
  if (due > proof_work + proof_work / 2) {
    prove(state, due - proof_work, (rb_round){.effort = 1, .finishes = true});
  }
}

/* From effort 2 on, each adds as much work as all those before were allowed. */
static void run_higher_effort(loop *state, int effort) {
  state->given = (state->search.budget << (effort - 2)) + state->saved;
  state->saved = 0;
  run_round(state, state->given, (rb_round){.effort = effort, .begins = true, .finishes = true});
}

static void search_at_effort(loop *state, int effort) {
  if (effort == 0) {
    run_effort_0(state);
  } else if (effort == 1 && is_ready(state)) {
    run_effort_1(state);
  } else if (is_ready(state)) {
    run_higher_effort(state, effort);
  }
}

static void run_effort(loop *state, int effort) {
  state->given = 0;
  bool is_answered = rb_ask_relaxations(&state->search, effort);
  state->traced = rb_work_done(state->job);
  if (!is_answered) {
    search_at_effort(state, effort);
  }
  bool has_new_start = is_open(state) && rb_ask_restrictions(&state->search, effort);
  state->traced = rb_work_done(state->job);
  if (has_new_start && rb_ok(state->job)) {
    tidy_up(state);
    choose_method(state);
  }
  if (has_new_start && state->given > 0) {
    improve(state, share_of(state->given, TOUCH_UP_SHARE),
            (rb_round){.effort = effort, .finishes = true, .stays_near = true});
  }
  tidy_up(state);
}

static bool start(const rb_problem *problem, rb_terms terms, loop *state) {
  state->job->random = (rb_random){rb_seed()};
  state->traced = rb_work_done(state->job);
  if (!problem || !rb_incumbent_begin(problem, state->incumbent)) {
    return false;
  }
  state->incumbent->terms = terms;
  adopt_method(state, rb_first_method_for(problem));
  if (state->method->start) {
    state->method->start(&state->search);
  }
  rb_prove_at_least(state->incumbent, rb_min(terms.known_bound, rb_value_of(state->incumbent)));
  state->mark = rb_mark(state->job);
  if (rb_ok(state->job)) {
    choose_method(state);
    trace_step(state, "start");
  }
  return rb_ok(state->job);
}

/* The fewest centers need only one color, if that alone serves enough and may stand on any site. */
static bool start_in_one_color(const rb_problem *problem, rb_terms terms, loop *state) {
  uint64_t mark = rb_mark(state->job);
  const rb_problem *alone = rb_cover_in_one_color(problem);
  if (alone && start(alone, terms, state) && state->objective == RB_CENTERS) {
    state->incumbent->bound.missed = 0; /* with both colors, more centers may miss less */
    return true;
  }
  rb_free_since(state->job, mark);
  return false;
}

static bool has_hope(const rb_incumbent *incumbent) {
  return isinf(incumbent->terms.cutoff) ||
         rb_scaled(incumbent, rb_min(rb_value_of(incumbent), DBL_MAX), incumbent->terms.hope) <
             incumbent->terms.cutoff;
}

bool rb_solve(const rb_problem *problem, rb_terms terms, rb_incumbent *incumbent) {
  loop state = {.job = problem->job, .incumbent = incumbent};
  rb_random askers_random = state.job->random;
  problem = rb_without_repeated_sites(problem);
  if (problem && (start_in_one_color(problem, terms, &state) || start(problem, terms, &state))) {
    bool searches = has_hope(incumbent);
    for (int effort = 0; searches && effort <= terms.effort && is_open(&state); effort++) {
      run_effort(&state, effort);
    }
    rb_free_since(state.job, state.mark);
    if (state.method->check) {
      state.method->check(incumbent);
    }
  }
  state.job->random = askers_random;
  return rb_ok(state.job);
}

bool rb_solve_as_asked(const rb_problem *problem, rb_incumbent *incumbent) {
  rb_terms terms = rb_terms_at(problem->request->options.effort);
  terms.asks_siblings = true;
  return rb_solve(problem, terms, incumbent);
}
