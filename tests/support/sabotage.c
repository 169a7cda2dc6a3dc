#include "sabotage.h"

#include "test.h"

#include <stdlib.h>

/* Fails the allocation or the poll at which its countdown reaches 0. */
typedef struct saboteur {
  long allocations, polls;
  long live;
} saboteur;

static void *failing_allocate(void *user, size_t size) {
  saboteur *state = user;
  if (state->allocations-- == 0) {
    return NULL;
  }
  state->live++;
  return malloc(size);
}

static void counting_release(void *user, void *memory) {
  ((saboteur *)user)->live--;
  free(memory);
}

static bool failing_poll(void *user) {
  return ((saboteur *)user)->polls-- == 0;
}

static redblue_status make_call(solver_call call, redblue_context *context, redblue_plan *plan) {
  if (call.asked) {
    return question_call(call.asked, context, plan, NULL);
  }
  return call.options ? redblue_approx(context, &call.problem, call.options, plan)
                      : redblue_line(context, &call.problem, call.line, plan);
}

static void check_stops(solver_call call, long density, redblue_status cause) {
  redblue_status status = cause;
  for (long countdown = 0; status == cause; countdown += 1 + countdown / density) {
    test_note("stopped at %ld", countdown);
    saboteur state = {cause == REDBLUE_NOMEM ? countdown : -1,
                      cause == REDBLUE_CANCELLED ? countdown : -1, 0};
    redblue_context context = {failing_allocate, counting_release, failing_poll, &state, ""};
    redblue_plan plan;
    status = make_call(call, &context, &plan);
    bool was_stopped = (cause == REDBLUE_NOMEM ? state.allocations : state.polls) < 0;
    /* A random question may have no plan, or be over before the first poll. */
    CHECK(was_stopped ? status == cause
                      : status == REDBLUE_OK || (call.asked && status >= REDBLUE_IMPOSSIBLE));
    CHECK(countdown > 0 || was_stopped || call.asked);
    redblue_plan_free(&context, &plan);
    CHECK(state.live == 0);
  }
}

void check_stops_cleanly(solver_call call, long density) {
  check_stops(call, density, REDBLUE_NOMEM);
  check_stops(call, density, REDBLUE_CANCELLED);
}
