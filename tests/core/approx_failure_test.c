/* The search stopped part-way, by its allocator or its poll, with each kind of move under way. */
#include "approx_check.h"
#include "test.h"

#include <stdlib.h>

typedef struct saboteur {
  long calls_left; /* until the one that fails */
  bool by_poll;
  long blocks;
} saboteur;

static void *allocate_or_fail(void *user, size_t size) {
  saboteur *state = user;
  if (!state->by_poll && state->calls_left-- == 0) {
    return NULL;
  }
  state->blocks++;
  return malloc(size);
}

static void release_counted(void *user, void *memory) {
  ((saboteur *)user)->blocks--;
  free(memory);
}

static bool cancel_in_time(void *user) {
  saboteur *state = user;
  return state->by_poll && state->calls_left-- == 0;
}

/* Fails at ever later calls, a little further apart each time, until the solver gets through. */
static void fail_throughout(const redblue_problem *problem, const redblue_options *options,
                            bool by_poll) {
  for (long calls = 0;; calls += 1 + calls / 16) {
    saboteur state = {calls, by_poll, 0};
    redblue_context context = {allocate_or_fail, release_counted, cancel_in_time, &state, ""};
    redblue_plan plan;
    redblue_status status = redblue_approx(&context, problem, options, &plan);
    redblue_plan_free(&context, &plan);
    CHECK(state.blocks == 0);
    if (state.calls_left >= 0) {
      CHECK(status == REDBLUE_OK && calls > 0);
      return;
    }
    CHECK(status == (by_poll ? REDBLUE_CANCELLED : REDBLUE_NOMEM));
  }
}

TEST(approx_can_be_stopped_anywhere_without_a_leak) {
  for (uint64_t kind = 0; kind < 8; kind++) {
    uint64_t seed = kind;
    test_note("kind %d", (int)kind);
    bool globe = kind & 1;
    sample set = globe ? sample_globe(&seed, 40, 0, 0, 0.005) : sample_uniform(&seed, 40, 2);
    redblue_centers fixed = {set.points, alternating_colors(REDBLUE_RED)};
    fixed.places.count = 1;
    redblue_problem problem = {set.points, 2, 2, 0.55, REDBLUE_FAST};
    redblue_options options = {1, false, kind & 2 ? &set.points : NULL, kind & 4 ? &fixed : NULL};
    fail_throughout(&problem, &options, false);
    fail_throughout(&problem, &options, true);
    sample_free(&set);
  }
}
