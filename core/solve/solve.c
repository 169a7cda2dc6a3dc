/* No round knows whether another will follow. So a higher effort repeats a lower one exactly and
 * then goes on, and can only be better. */
#include "solve/solve.h"

#include "coarsen/net.h"
#include "improve/prune.h"
#include "improve/traversal.h"
#include "prove/priced.h"
#include "solve/harder.h"
#include "solve/routes.h"

/* Parts of the base work. */
enum { FIRST_PROOF_PART = 50, TOUCH_UP_PART = 4, PARKING_PART = 20 };

typedef struct solver {
  rb_incumbent *incumbent;
  int depth; /* of questions that are asked on the way to others */
  bool asks_one_color, asks_everyone, asks_radius;
  rb_goal enough;
  uint64_t mark; /* the route's memory starts here */
  const rb_route *route;
  rb_objective objective; /* that the route was chosen for */
  rb_search search;
  uint64_t
      overrun; /* of the first proof: the work that any proof takes, however little it is given */
  uint64_t traced; /* the count of work at the last step */
} solver;

static void trace_step(solver *state, const char *step) {
  const rb_incumbent *incumbent = state->incumbent;
  const rb_problem *problem = incumbent->problem;
  if (rb_dev && rb_dev->trace) {
    double figures[] = {rb_value_of(incumbent), rb_bound_of(incumbent)};
    for (size_t i = 0; i < 2 && rb_objective_of(incumbent) != RB_CENTERS; i++) {
      figures[i] = rb_is_cover(problem) ? ldexp(figures[i], -problem->weight_exponent)
                                        : rb_distance_of_cost(&problem->travel, figures[i]);
    }
    rb_dev->trace(&(rb_trace_step){state->depth, state->route->name, step,
                                   rb_work_done(problem->job) - state->traced, figures[0],
                                   figures[1]});
  }
  state->traced = rb_work_done(problem->job);
}

/* Sets out on the route for the incumbent, and from its solution. */
static bool take_route(solver *state) {
  rb_incumbent *incumbent = state->incumbent;
  rb_free_since(incumbent->problem->job, state->mark);
  state->objective = rb_objective_of(incumbent);
  state->route = rb_route_for(incumbent);
  return rb_search_begin(incumbent, incumbent->problem, &state->search) &&
         (rb_is_proven(incumbent) || !state->route->list_rows ||
          state->route->list_rows(&state->search));
}

static bool is_open(solver *state) {
  return (state->objective == rb_objective_of(state->incumbent) || take_route(state)) &&
         !rb_is_proven(state->incumbent) && rb_ok(state->incumbent->problem->job);
}

/* What no search sees to: a cover has only centers of use, and a radius gains by any that are left
 * over. */
static void tidy_up(rb_incumbent *incumbent) {
  const rb_problem *problem = incumbent->problem;
  uint64_t mark = rb_mark(problem->job);
  rb_picks picks = rb_new_picks(problem);
  if (rb_is_cover(problem)) {
    rb_drop_needless_centers(incumbent);
  } else if (!problem->is_anywhere && incumbent->best.picks.count < problem->limits.most &&
             rb_ok(problem->job)) {
    rb_copy_picks(&picks, &incumbent->best.picks);
    rb_add_farthest_first(problem, &picks);
    rb_offer_picks(incumbent, problem, &picks, NULL);
  }
  rb_free_since(problem->job, mark);
}

static void improve(solver *state, uint64_t work, rb_round round) {
  rb_job *job = state->incumbent->problem->job;
  /* A cover that comes to serve enough has a new question to work on. */
  for (bool is_new = true; is_new && is_open(state);
       is_new = state->objective != rb_objective_of(state->incumbent)) {
    round.deadline = rb_deadline_in(job, work);
    state->route->improve(&state->search, round);
    if (round.finishes || state->objective != rb_objective_of(state->incumbent)) {
      tidy_up(state->incumbent);
    }
    trace_step(state, round.stays_near ? "touch up" : "improve");
  }
}

static void prove(solver *state, uint64_t work, rb_round round) {
  if (is_open(state) && state->route->prove) {
    round.deadline = rb_deadline_in(state->incumbent->problem->job, work);
    state->route->prove(&state->search, round);
    trace_step(state, "prove");
  }
}

/* ---- Harder questions ----------------------------------------------------------------------- */

/* As radii go. A harder question is given up once it is proven to gain no more than this. */
#define CLOSE_ENOUGH 1.004

static bool begin_solver(const rb_problem *problem, rb_incumbent *incumbent, solver *state);
static void run_efforts(solver *state, int effort);

/* Solves it just as if the caller had asked it. Returns whether that improved the incumbent. */
static bool ask_harder(const solver *state, rb_harder harder, int effort) {
  rb_job *job = state->incumbent->problem->job;
  rb_incumbent other;
  solver asked = {.depth = state->depth + 1, .asks_one_color = true, .enough = {.cost = -1}};
  if (!harder.problem || !begin_solver(harder.problem, &other, &asked)) {
    rb_forgive(job);
    return false;
  }
  if (rb_objective_of(&other) == state->objective) {
    other.cutoff = state->objective == RB_MISSED
                       ? INFINITY
                       : rb_scaled(&other, rb_value_of(state->incumbent), 1 / CLOSE_ENOUGH);
  }
  if (rb_scaled(&other, rb_value_of(&other), harder.hope) < other.cutoff) {
    run_efforts(&asked, effort);
  }
  return rb_offer_harder(state->incumbent, harder, &other.best).taken;
}

static bool ask_harder_questions(solver *state, int effort) {
  rb_incumbent *incumbent = state->incumbent;
  rb_job *job = incumbent->problem->job;
  bool improved = false;
  is_open(state);
  for (int question = 0;
       question < 2 && rb_ok(job) &&
       rb_value_of(incumbent) > rb_scaled(incumbent, rb_bound_of(incumbent), CLOSE_ENOUGH);
       question++) {
    uint64_t mark = rb_mark(job);
    if (question == 0 && state->asks_everyone) {
      improved |= ask_harder(state, rb_with_everyone(incumbent), effort);
    } else if (question == 1 && state->asks_one_color) {
      improved |= ask_harder(
          state, rb_with_one_color(incumbent, rb_base_work(incumbent) / PARKING_PART), effort);
    }
    rb_free_since(job, mark);
  }
  state->traced = rb_work_done(job);
  if (improved) {
    tidy_up(incumbent);
  }
  return improved && take_route(state);
}

/* ---- Rounds --------------------------------------------------------------------------------- */

static bool begin_solver(const rb_problem *problem, rb_incumbent *incumbent, solver *state) {
  rb_job *job = problem->job;
  job->random = (rb_random){rb_seed()};
  state->incumbent = incumbent;
  state->traced = rb_work_done(job);
  if (!rb_incumbent_begin(problem, incumbent) || !rb_start(incumbent)) {
    return false;
  }
  incumbent->enough = state->enough;
  state->mark = rb_mark(job);
  if (take_route(state)) {
    trace_step(state, "start");
  }
  if (state->route->list_rows || (state->depth > 0 && state->objective == RB_CENTERS)) {
    uint64_t work = rb_base_work(incumbent) / FIRST_PROOF_PART;
    uint64_t deadline = rb_deadline_in(job, work);
    prove(state, work, (rb_round){0});
    uint64_t end = rb_work_done(job);
    state->overrun = end > deadline ? end - deadline : 0;
  }
  return rb_ok(job);
}

static bool has_few_centers(const solver *state) {
  const rb_incumbent *incumbent = state->incumbent;
  return state->route->list_rows && incumbent->reached.count <= RB_FEW_CENTERS_TO_PROVE;
}

/* With few centers the search soon has the optimum, and the proof needs the rest. */
static void improve_and_prove(solver *state, uint64_t work, rb_round round) {
  rb_incumbent *incumbent = state->incumbent;
  double before = rb_value_of(incumbent);
  uint64_t proof_work = has_few_centers(state) ? work / 3 : round.finishes ? work / 4 : work / 6;
  improve(state, has_few_centers(state) ? work / 3 : work - proof_work, round);
  if (round.finishes && ask_harder_questions(state, round.effort)) {
    round.stays_near = true;
    improve(state, work / TOUCH_UP_PART, round);
  }
  proof_work += has_few_centers(state) && rb_value_of(incumbent) == before ? work / 3 : 0;
  /* The bound of a harder question is of no use, unless its proof finds solutions too. */
  if (state->depth == 0 || state->route->prove != rb_prove_by_prices) {
    prove(state, proof_work, round);
  }
}

/* How many short rounds come before the last of effort 1, each with half the work of the next. The
 * first has time to make a few instances. Annealing with many centers wants long runs, and gets
 * none. */
static int count_short_rounds(const solver *state, uint64_t base) {
  enum { LEAST_ROUND = 200000, ROUND_PER_ENTRY = 100, ROUND_PER_OVERRUN = 6 };
  const rb_search *search = &state->search;
  int count = 0;
  while (state->route->list_rows && (search->generates_rows || has_few_centers(state)) &&
         base >> (count + 1) > LEAST_ROUND + ROUND_PER_OVERRUN * state->overrun +
                                   ROUND_PER_ENTRY * (uint64_t)rb_item_count(&search->rows.sites)) {
    count++;
  }
  return count;
}

static void run_effort(solver *state, int effort) {
  uint64_t base = rb_base_work(state->incumbent);
  int short_rounds = effort == 1 ? count_short_rounds(state, base) : 0;
  uint64_t work = effort == 1 ? base >> short_rounds : base << (effort - 2);
  for (int round = 0; round <= short_rounds && is_open(state); round++) {
    improve_and_prove(state, work, (rb_round){.effort = effort, .finishes = round == short_rounds});
    work *= round > 0 ? 2 : 1;
  }
}

static void run_efforts(solver *state, int effort) {
  rb_incumbent *incumbent = state->incumbent;
  for (int level = 0; level <= effort && is_open(state); level++) {
    if (level > 0) {
      run_effort(state, level);
    } else {
      ask_harder_questions(state, 0);
    }
    /* A bound changes no plan, so only effort 0 itself needs one this early. */
    if (effort == 0 && !state->route->list_rows && state->depth == 0) {
      prove(state, rb_base_work(incumbent) / FIRST_PROOF_PART, (rb_round){0});
    }
    if (state->asks_radius && rb_offer_least_radius(incumbent, level)) {
      take_route(state);
    }
    tidy_up(incumbent);
  }
  tidy_up(incumbent);
}

/* ---- Simpler problems with the same solutions ----------------------------------------------- */

static const rb_problem *with_ids_of(const rb_problem *problem, const rb_problem *made) {
  uint32_t *ids = made ? made->travel.ends[RB_SITES].ids : NULL;
  for (size_t site = 0; made && site < rb_sites_in(made) && rb_spend(made->job, 1); site++) {
    ids[site] = problem->travel.ends[RB_SITES].ids[ids[site]];
  }
  return made;
}

/* Drops the sites that only repeat another's place, if they are most of them. */
static const rb_problem *without_repeated_sites(const rb_problem *problem) {
  enum { FEW_PLACES = 2000 };
  size_t count = rb_sites_in(problem);
  rb_net net;
  bool repeats = count > 2 * (size_t)FEW_PLACES && !problem->travel.roads &&
                 rb_make_net(problem, RB_SITES, 0, FEW_PLACES, 20 * (uint64_t)count, &net) &&
                 net.spread == 0;
  return repeats ? with_ids_of(problem, rb_among_sites(problem, net.members, net.count)) : problem;
}

/* If one color can serve enough and may stand on any site, the fewest centers need no other. */
static bool solve_in_one_color(const rb_problem *problem, rb_incumbent *incumbent, solver *state) {
  if (!rb_is_cover(problem) || !problem->limits.conflicts || problem->fixed.count > 0) {
    return false;
  }
  redblue_color color = problem->wanted[REDBLUE_BLUE] > problem->wanted[REDBLUE_RED];
  const rb_problem *alone = with_ids_of(problem, rb_in_one_color(problem, color, NULL, NULL));
  bool serves_enough =
      alone && begin_solver(alone, incumbent, state) && rb_objective_of(incumbent) == RB_CENTERS;
  incumbent->bound.missed = 0; /* with both colors, more centers may miss less */
  return serves_enough;
}

/* `cutoff` is as in the incumbent. */
static bool run_solver(const rb_problem *problem, solver state, double bound, double cutoff,
                       int effort, rb_incumbent *incumbent) {
  rb_job *job = problem->job;
  state.asks_one_color = state.asks_everyone = true;
  problem = without_repeated_sites(problem);
  if (!rb_ok(job) || problem->limits.most == 0) {
    return rb_ok(job) && rb_incumbent_begin(problem, incumbent);
  }
  uint64_t mark = rb_mark(job);
  if (!solve_in_one_color(problem, incumbent, &state)) {
    rb_free_since(job, mark);
    begin_solver(problem, incumbent, &state);
  }
  if (rb_ok(job)) {
    incumbent->cutoff = cutoff;
    rb_prove_at_least(incumbent, rb_min(bound, rb_value_of(incumbent)));
    run_efforts(&state, effort);
    rb_free_since(job, state.mark);
  }
  return rb_ok(job);
}

bool rb_solve_from(const rb_problem *problem, double bound, int effort, rb_incumbent *incumbent) {
  return run_solver(problem, (solver){.enough = {.cost = -1}}, bound, INFINITY, effort, incumbent);
}

bool rb_solve_until(const rb_problem *problem, rb_goal enough, int effort,
                    rb_incumbent *incumbent) {
  return run_solver(problem, (solver){.enough = enough}, 0, INFINITY, effort, incumbent);
}

bool rb_solve(const rb_problem *problem, int effort, rb_incumbent *incumbent) {
  solver state = {.asks_radius = rb_is_cover(problem), .enough = {.cost = -1}};
  return run_solver(problem, state, 0, INFINITY, effort, incumbent);
}

bool rb_offer_least_radius(rb_incumbent *incumbent, int effort) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  if (incumbent->reached.missed <= problem->slack || incumbent->bound.missed > problem->slack) {
    return false;
  }
  uint64_t mark = rb_mark(job);
  const rb_problem *radius = rb_problem_for(problem->request, RB_LEAST_RADIUS);
  solver state = {.depth = 0,
                  .enough = {.cost = problem->reach, .missed = INFINITY, .count = INFINITY}};
  rb_incumbent found;
  bool is_better = false;
  if (radius && run_solver(radius, state, 0, nextafter(problem->reach, INFINITY), effort, &found)) {
    rb_solution same = rb_solution_of_sibling(problem, found.problem, &found.best);
    is_better = rb_offer(incumbent, &same, NULL).taken;
  }
  rb_forgive(job);
  rb_free_since(job, mark);
  return is_better;
}
