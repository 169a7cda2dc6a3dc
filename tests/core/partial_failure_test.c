/* Each route through the covering engine, stopped part-way by its allocator or its poll. */
#include "exhaustive.h"
#include "sabotage.h"
#include "scenes.h"
#include "test.h"

#include <stdlib.h>

/* STOP_DENSITY=n stops n times as often. */
static void check_question_stops(question asked, long density) {
  const char *factor = getenv("STOP_DENSITY");
  check_stops_cleanly((solver_call){.asked = &asked},
                      density * (factor ? strtol(factor, NULL, 10) : 1));
  question_free(&asked);
}

TEST(small_questions_can_be_stopped_anywhere_without_a_leak) {
  for (uint64_t seed = 0; seed < 96; seed++) {
    travel_kind kind = (travel_kind)(seed % TRAVEL_KINDS);
    question asked = small_question(seed, kind);
    asked.is_cover = seed & 4;
    asked.is_anywhere = kind < BY_ROAD && seed & 8;
    check_question_stops(asked, 40);
  }
}

TEST(large_questions_can_be_stopped_anywhere_without_a_leak) {
  for (unsigned kind = 0; kind < 8; kind++) {
    question asked = disks_in_noise(kind, 2, 4100, kind & 1 ? 50 : 0, 2);
    asked.is_cover = kind & 2;
    asked.is_anywhere = kind & 4;
    asked.max_reach = 1.2;
    asked.effort = kind == 0;
    check_question_stops(asked, 3);
  }
}
