/* redblue_line and the paper's methods give back all their memory, wherever they are stopped. */
#include "sample.h"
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

/* Stops the call at each point in turn at first, and then ever more sparsely, until it finishes. */
static void check_stops(const redblue_problem *problem, const double *line, redblue_status cause) {
  redblue_status status = cause;
  for (long countdown = 0; status == cause; countdown += 1 + countdown / 100) {
    test_note("stopped at %ld", countdown);
    saboteur state = {cause == REDBLUE_NOMEM ? countdown : -1,
                      cause == REDBLUE_CANCELLED ? countdown : -1, 0};
    redblue_context context = {failing_allocate, counting_release, failing_poll, &state, ""};
    redblue_plan plan;
    status = redblue_line(&context, problem, line, &plan);
    CHECK(status ==
          ((cause == REDBLUE_NOMEM ? state.allocations : state.polls) < 0 ? cause : REDBLUE_OK));
    CHECK(countdown > 0 || status == cause);
    redblue_plan_free(&context, &plan);
    CHECK(state.live == 0);
  }
}

static void check_both_stops(const redblue_problem *problem, const double *line) {
  check_stops(problem, line, REDBLUE_NOMEM);
  check_stops(problem, line, REDBLUE_CANCELLED);
}

/* Eight rows that need two centers each, which odd quotas cannot share out. */
static sample awkward_rows(size_t count) {
  uint64_t seed = 1;
  sample set = sample_uniform(&seed, count, 2);
  for (size_t i = 0; i < count; i++) {
    set.axes[0][i] = 45.0 * (double)(i % 8) + 10 * set.axes[0][i];
    set.axes[1][i] /= 4;
  }
  return set;
}

TEST(line_stops_cleanly_in_the_plane) {
  sample set = awkward_rows(4000);
  check_both_stops(&(redblue_problem){set.points, 7, 9, 30, REDBLUE_FAST}, NULL);
  sample_free(&set);
}

TEST(line_stops_cleanly_on_the_globe) {
  sample set = awkward_rows(1500);
  set.points.globe_radius = 57.3;
  for (size_t i = 0; i < set.points.count; i++) {
    set.axes[1][i] *= 4;
  }
  const double line[] = {5, 0, 90, 0};
  check_both_stops(&(redblue_problem){set.points, 7, 9, 30, REDBLUE_FAST}, line);
  sample_free(&set);
}

TEST(line_stops_cleanly_by_the_paper) {
  sample set = awkward_rows(24);
  check_both_stops(&(redblue_problem){set.points, 2, 2, 50, REDBLUE_PAPER}, NULL);
  sample_free(&set);
}
