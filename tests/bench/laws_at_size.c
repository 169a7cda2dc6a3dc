/* The laws of laws.h at a planner's size, for the benchmark's section `cliffs`. It also lists each
 * call whose work has cost far more time than work usually does.
 *
 * LAWS_FROM=n starts at another seed, LAWS_SEEDS=n tries so many, LAWS_POINTS=n gives each so many
 * points, and LAWS_CALLS=1 prints every call. */
#include "draw.h"
#include "laws.h"
#include "test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { USUAL_SEEDS = 60, FEWEST_POINTS = 2000, MOST_POINTS = 100000, MOST_CALLS = 100000 };

/* A call is slow if a unit of its work takes so many times the median. Short calls are mostly
 * noise. */
#define SLOW_ABOVE 5
#define SHORTEST_TIMED 0.05

typedef struct timed_call {
  uint64_t seed;
  char text[120];
  double seconds, pace; /* the pace is in nanoseconds for a unit of work */
} timed_call;

static timed_call *calls;
static size_t call_count;

static void note_call(uint64_t seed, const question *asked, const answer *found) {
  static const char *const functions[FUNCTIONS] = {"approx", "cover", "median", "line"};
  static const char *const travels[TRAVEL_KINDS] = {"plane", "globe", "road", "table"};
  if (found->seconds < SHORTEST_TIMED || call_count == MOST_CALLS) {
    return;
  }
  timed_call *call = &calls[call_count++];
  *call = (timed_call){
      .seed = seed, .seconds = found->seconds, .pace = 1e9 * found->seconds / found->work};
  (void)snprintf(call->text, sizeof call->text,
                 "%s%s%s%s%s, %s, %zu points, %zu sites, %d + %d + %zu, effort %d",
                 functions[asked->function], asked->both_colors ? " with both_colors" : "",
                 asked->leave_out > 0 ? " with leave_out" : "",
                 asked->has_reach ? " with max_reach" : "",
                 asked->has_loads ? " with max_load" : "", travels[seed % TRAVEL_KINDS],
                 asked->points.points.count, asked->is_anywhere ? 0 : question_offered_sites(asked),
                 asked->p, asked->q, asked->fixed.points.count, asked->effort);
  if (test_setting("LAWS_CALLS", 0)) {
    printf("%llu: %s: %.2f s, %.2f ns\n", (unsigned long long)seed, call->text, call->seconds,
           call->pace);
    (void)fflush(stdout);
  }
}

static int by_pace(const void *one, const void *other) {
  double first = ((const timed_call *)one)->pace;
  double second = ((const timed_call *)other)->pace;
  return (first > second) - (first < second);
}

static void list_slow_calls(void) {
  qsort(calls, call_count, sizeof *calls, by_pace);
  double usual = call_count > 0 ? calls[call_count / 2].pace : 0;
  printf(
      "\nOf %zu timed calls, the median takes %.2f ns for a unit of work. Over %d times that:\n\n",
      call_count, usual, SLOW_ABOVE);
  printf("| Seed | Call | Seconds | Times the usual |\n| --- | --- | --- | --- |\n");
  for (size_t i = call_count; i-- > 0 && calls[i].pace > SLOW_ABOVE * usual;) {
    printf("| %llu | %s | %.2f | %.1f |\n", (unsigned long long)calls[i].seed, calls[i].text,
           calls[i].seconds, calls[i].pace / usual);
  }
  printf("\n");
}

TEST(large_questions_keep_the_laws) {
  uint64_t first = test_setting("LAWS_FROM", 0);
  uint64_t count = test_setting("LAWS_SEEDS", USUAL_SEEDS);
  calls = cleared(MOST_CALLS, sizeof *calls);
  for (uint64_t seed = first; seed < first + count; seed++) {
    uint64_t chance = ~seed;
    double share = test_uniform(&chance);
    double points = FEWEST_POINTS * pow((double)MOST_POINTS / FEWEST_POINTS, share * share);
    question asked = town_question(seed, (size_t)test_setting("LAWS_POINTS", (uint64_t)points));
    check_laws((law_check){.asked = &asked, .seed = seed, .observe = note_call});
    question_free(&asked);
  }
  list_slow_calls();
  free(calls);
}
