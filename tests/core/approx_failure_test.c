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

/* Enough centers for dives, buckets and screening; enough points for a lattice and a spiral. */
TEST(approx_with_many_centers_can_be_stopped_without_a_leak) {
  uint64_t seed = 1;
  sample sets[] = {sample_uniform(&seed, 70, 2), sample_uniform(&seed, 60, 9),
                   sample_uniform(&seed, 100, 2), sample_globe(&seed, 100, 0, 0, 180)};
  const double alphas[] = {0.15, 0.7, 0.3, 2000};
  const int quotas[] = {21, 21, 3, 3};
  for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) {
    redblue_problem problem = {sets[i].points, quotas[i], quotas[i], alphas[i], REDBLUE_FAST};
    check_stops_cleanly((solver_call){problem, .options = &(redblue_options){.effort = 1}}, 3);
    sample_free(&sets[i]);
  }
}
