#include "discrete/effort.h"

/* Under a second's work. Leaving out or covering, no few points stand for all, and it takes more.
 */
#define WORK_TO_SERVE_ALL 6e8
#define WORK_TO_SERVE_MOST 1.2e9

/* Many picks need more. Annealing starts from a greedy plan, which is nearer its end. */
#define WORK_BEFORE_PICKS 2e8
#define TABU_WORK_PER_PICK 6.5e5
#define ANNEALING_WORK_PER_PICK 4e5

/* A network adds a few hundred searches of the whole of it, up to about half a minute. */
#define WORK_PER_NODE 3e4
#define MOST_WORK_FOR_NODES 3e10

/* A small problem has only so many plans to try. On sites, a proof ends the search instead. */
#define LEAST_WORK_ANYWHERE 2e6
#define WORK_PER_PAIR_ANYWHERE 3e4

uint64_t rb_base_work(const rb_siting *siting, bool is_partial) {
  const rb_roads *roads = siting->travel.roads;
  double picks = (double)siting->limits.most;
  double points = (double)rb_points_in(siting);
  double each = is_partial ? ANNEALING_WORK_PER_PICK : TABU_WORK_PER_PICK;
  double work =
      rb_max(is_partial ? WORK_TO_SERVE_MOST : WORK_TO_SERVE_ALL, WORK_BEFORE_PICKS + each * picks);
  if (rb_sites_in(siting) == 0) {
    double for_pairs = WORK_PER_PAIR_ANYWHERE * points * rb_min(points, picks * picks);
    work = rb_min(work, LEAST_WORK_ANYWHERE + for_pairs * rb_max(1, picks / 4));
  }
  double for_nodes = roads && roads->chains ? WORK_PER_NODE * (double)roads->node_count : 0;
  return (uint64_t)work + (uint64_t)rb_min(for_nodes, MOST_WORK_FOR_NODES);
}

int rb_opening_slices(uint64_t base, size_t entries) {
  enum { LEAST_SLICE = 200000, SLICE_PER_ENTRY = 100 };
  int count = 0;
  while (base >> (count + 1) > LEAST_SLICE + SLICE_PER_ENTRY * (uint64_t)entries) {
    count++;
  }
  return count;
}
