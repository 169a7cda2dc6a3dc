#include "discrete/effort.h"

uint64_t rb_base_work(const rb_siting *siting, bool is_partial) {
  const rb_roads *roads = siting->travel.roads;
  double picks = (double)siting->limits.most;
  double points = (double)rb_points_in(siting);
  /* About half a second. Leaving out or covering, no few points stand for all, and it takes more.
   */
  double usual = is_partial ? 1.2e9 : 6e8;
  double for_picks = 2e8 + (is_partial ? 4e5 : 6.5e5) * picks;
  /* A few hundred searches of the whole network. */
  double for_roads = roads && roads->chains ? 3e4 * (double)roads->node_count : 0;
  /* A small problem has only so many plans to try. On sites, a proof ends the search instead. */
  double for_small = rb_sites_in(siting) > 0 ? INFINITY
                                             : 2e6 + 3e4 * points * rb_min(points, picks * picks) *
                                                         rb_max(1, picks / 4);
  return (uint64_t)rb_min(rb_max(usual, for_picks), for_small) + (uint64_t)rb_min(for_roads, 3e10);
}

int rb_opening_slices(uint64_t base, size_t entries) {
  enum { LEAST_SLICE = 200000, SLICE_PER_ENTRY = 100 };
  int count = 0;
  while (base >> (count + 1) > LEAST_SLICE + SLICE_PER_ENTRY * (uint64_t)entries) {
    count++;
  }
  return count;
}
