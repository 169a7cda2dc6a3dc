#include "radius/chains.h"

#include "geometry/lookup.h"
#include "geometry/spanning.h"
#include "radius/bisect.h"

/* Any subset of the points will do. Past a few dimensions a spanning tree takes quadratic time. */
enum { MOST_LINKED_POINTS = 100000, MOST_LINKED_IN_MANY_DIMS = 1500 };

/* Lengths are shortened by this share, which is far more than rounding can have added. */
#define CHAIN_MARGIN 1e-9

/* Of the work that is left, for each goal. More decides harder goals, and leaves fewer tries. */
#define CHAIN_SHARE_PER_GOAL 0.3

typedef struct chain_proof {
  rb_search *search;
  double *positions;
  rb_tree tree;   /* of the linked points, which are its rows */
  rb_edge *links; /* a minimum spanning tree of them, which has a longest chain at any radius */
} chain_proof;

/* Spans an even sample of the points, less those that a fixed center may serve. */
static bool link_points(chain_proof *proof) {
  const rb_problem *problem = proof->search->problem;
  rb_job *job = problem->job;
  const rb_tree *all = &problem->travel.ends[RB_POINTS].tree;
  size_t dims = all->space.dims;
  size_t most = rb_min_size(all->count, dims <= 3 ? MOST_LINKED_POINTS : MOST_LINKED_IN_MANY_DIMS);
  uint32_t *points = rb_alloc(job, most, sizeof *points);
  proof->positions = rb_alloc(job, most, dims * sizeof *proof->positions);
  proof->links = rb_alloc(job, most, sizeof *proof->links);
  size_t count = 0;
  for (uint64_t i = 0; i < most && rb_spend(job, 4 + dims); i++) {
    size_t point = (size_t)(i * all->count / most);
    if (!problem->fixed_costs ||
        problem->fixed_costs[point] > proof->search->incumbent->reached.cost) {
      rb_tree_position(all, point, proof->positions + count * dims);
      points[count] = (uint32_t)count;
      count++;
    }
  }
  return count > 0 &&
         rb_tree_of_positions(job, dims, proof->positions, points, count, &proof->tree) &&
         rb_span_points(job, &proof->tree, proof->links);
}

/* Indexes the points of the chain that has the most, with links under a gap. */
static bool find_longest_chain(const chain_proof *proof, double link, rb_tree *chain) {
  rb_job *job = proof->search->problem->job;
  size_t count = proof->tree.count;
  uint32_t *parents = rb_sequence(job, count);
  uint32_t *sizes = rb_alloc_zeros(job, count, sizeof *sizes);
  uint32_t *members = rb_alloc(job, count, sizeof *members);
  for (size_t i = 0; i + 1 < count && rb_spend(job, 8); i++) {
    if (proof->links[i].gap2 < link * link) {
      uint32_t root = rb_root_of(parents, proof->links[i].ends[0]);
      parents[root] = rb_root_of(parents, proof->links[i].ends[1]);
    }
  }
  uint32_t longest = 0;
  for (uint32_t i = 0; i < count && rb_spend(job, 6); i++) {
    uint32_t root = rb_root_of(parents, i);
    sizes[root]++;
    if (sizes[root] > sizes[longest]) {
      longest = root;
    }
  }
  size_t size = 0;
  for (uint32_t i = 0; i < count && rb_spend(job, 4); i++) {
    if (rb_root_of(parents, i) == longest) {
      members[size++] = proof->tree.rows[i];
    }
  }
  return rb_ok(job) &&
         rb_tree_of_positions(job, proof->tree.space.dims, proof->positions, members, size, chain);
}

/* Whether a point or a site is less than a gap from a chain. */
static bool is_near_chain(const rb_problem *problem, const rb_tree *chain, rb_end end, size_t index,
                          double gap) {
  rb_neighbor near;
  rb_tree_position(&problem->travel.ends[end].tree, index, problem->travel.position);
  return rb_nearest_points(problem->job, chain, problem->travel.position, gap * gap, 1, &near) > 0;
}

static bool leaves_no_site(const rb_problem *problem, const rb_tree *chain, double gap) {
  size_t site = 0;
  while (site < rb_sites_in(problem) && is_near_chain(problem, chain, RB_SITES, site, gap)) {
    site++;
  }
  return site == rb_sites_in(problem);
}

/* Whether a chain needs more centers than either color has. That is proven on the search's rows,
 * for a row's point that is within a link of the chain is on it too. */
static bool is_too_long(const rb_search *search, const rb_tree *chain, double link, rb_goal goal,
                        uint64_t deadline) {
  const rb_problem *problem = search->problem;
  const rb_rows *rows = &search->rows;
  rb_job *job = problem->job;
  rb_covering all;
  rb_covering on_chain;
  rb_picks unused = rb_new_picks(problem);
  goal.count =
      rb_min(goal.count, (double)rb_max_size(problem->limits.quota[0], problem->limits.quota[1]));
  if (!rb_make_covering(rows, goal, false, NULL, &all)) {
    return false;
  }
  bool *is_off = rb_alloc(job, rb_point_count(&all), sizeof *is_off);
  double *multipliers = rb_alloc_zeros(job, rows->sites.count, sizeof *multipliers);
  for (size_t point = 0; point < rb_point_count(&all) && rb_ok(job); point++) {
    is_off[point] =
        !is_near_chain(problem, chain, RB_POINTS, rows->points[all.point_ids[point]], link);
  }
  return rb_ok(job) && rb_restrict(job, &all, is_off, &on_chain) &&
         rb_branch_and_bound(job, &on_chain, false, deadline, multipliers, &unused) == RB_REFUTED;
}

/* The two arguments of chains.h, on the longest chain. */
static bool has_refuting_chain(const chain_proof *proof, rb_goal goal, uint64_t deadline) {
  const rb_problem *problem = proof->search->problem;
  double alpha = sqrt(problem->separation.least2) * (1 - CHAIN_MARGIN);
  double radius = sqrt(goal.cost) * (1 + CHAIN_MARGIN);
  double link = rb_max(alpha - 2 * radius, 0);
  rb_tree chain;
  if (alpha <= radius || !find_longest_chain(proof, link, &chain)) {
    return false;
  }
  if (problem->limits.needs_each_color && leaves_no_site(problem, &chain, alpha - radius)) {
    return true;
  }
  return link > 0 && is_too_long(proof->search, &chain, link, goal, deadline);
}

static rb_verdict decide_by_chains(void *state, rb_goal goal, uint64_t deadline) {
  const chain_proof *proof = state;
  rb_job *job = proof->search->problem->job;
  uint64_t mark = rb_mark(job);
  bool is_refuted = has_refuting_chain(proof, goal, deadline);
  rb_free_since(job, mark);
  return is_refuted && rb_ok(job) ? RB_REFUTED : RB_UNDECIDED;
}

/* Chains have links only where alpha is over two radii. They are tried if it is at the least cost
 * worth refuting: the reach, or else the bound but at least half the incumbent's cost. */
static bool may_have_chains(const rb_search *search) {
  const rb_problem *problem = search->problem;
  const rb_incumbent *incumbent = search->incumbent;
  double least = rb_is_cover(problem) ? problem->reach
                                      : rb_max(incumbent->bound.cost, incumbent->reached.cost / 2);
  return search->generates_rows && problem->limits.conflicts && rb_is_in_plain_space(problem) &&
         problem->separation.least2 > 4 * least;
}

void rb_prove_by_chains(rb_search *search, uint64_t deadline) {
  const rb_problem *problem = search->problem;
  uint64_t mark = rb_mark(problem->job);
  uint64_t work = rb_work_left(problem->job, deadline);
  chain_proof proof = {.search = search};
  if (may_have_chains(search) && link_points(&proof)) {
    rb_decider decider = {
        .decide = decide_by_chains, .state = &proof, .share = CHAIN_SHARE_PER_GOAL};
    rb_bisect(search->incumbent, decider, rb_deadline_in(problem->job, work));
  }
  rb_free_since(problem->job, mark);
}
