/* The search stopped part-way, by its allocator or its poll, with each kind of move under way. */
#include "approx_check.h"
#include "sabotage.h"
#include "test.h"

TEST(approx_can_be_stopped_anywhere_without_a_leak) {
  for (uint64_t kind = 0; kind < 8; kind++) {
    uint64_t seed = kind;
    bool globe = kind & 1;
    sample set = globe ? sample_globe(&seed, 40, 0, 0, 0.005) : sample_uniform(&seed, 40, 2);
    redblue_centers fixed = {set.points, alternating_colors(REDBLUE_RED)};
    fixed.places.count = 1;
    redblue_problem problem = {set.points, 2, 2, 0.55, REDBLUE_FAST};
    redblue_options options = {1, false, kind & 2 ? &set.points : NULL, kind & 4 ? &fixed : NULL};
    check_stops_cleanly((solver_call){problem, &options, NULL, NULL}, 16);
    sample_free(&set);
  }
}
