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

static redblue_status call_solver(redblue_context *context, const void *data) {
  const solver_call *call = data;
  reply got = {.plan = {0}};
  redblue_status status = call->asked ? question_call(call->asked, context, &got)
                          : call->options
                              ? redblue_approx(context, &call->problem, call->options, &got.plan)
                              : redblue_line(context, &call->problem, call->line, &got.plan);
  reply_free(context, &got);
  return status;
}

/* A random question may have no plan, or be over before the first poll. */
static void check_stops(stoppable_call *call, const void *data, bool is_random, long density,
                        redblue_status cause) {
  redblue_status status = cause;
  for (long countdown = 0; status == cause; countdown += 1 + countdown / density) {
    test_note("stopped at %ld", countdown);
    saboteur state = {cause == REDBLUE_NOMEM ? countdown : -1,
                      cause == REDBLUE_CANCELLED ? countdown : -1, 0};
    redblue_context context = {failing_allocate, counting_release, failing_poll, &state, ""};
    status = call(&context, data);
    bool was_stopped = (cause == REDBLUE_NOMEM ? state.allocations : state.polls) < 0;
    CHECK(was_stopped ? status == cause
                      : status == REDBLUE_OK || (is_random && status >= REDBLUE_IMPOSSIBLE));
    CHECK(countdown > 0 || was_stopped || is_random);
    CHECK(state.live == 0);
  }
}

void check_stops_cleanly(solver_call call, long density) {
  check_stops(call_solver, &call, call.asked != NULL, density, REDBLUE_NOMEM);
  check_stops(call_solver, &call, call.asked != NULL, density, REDBLUE_CANCELLED);
}

void check_call_stops_cleanly(stoppable_call *call, const void *data, long density) {
  check_stops(call, data, false, density, REDBLUE_NOMEM);
  check_stops(call, data, false, density, REDBLUE_CANCELLED);
}
