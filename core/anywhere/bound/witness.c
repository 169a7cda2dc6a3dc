#include "anywhere/bound/witness.h"

#include "anywhere/layout/coloring.h"
#include "geometry/spanning.h"

/* Past a few dimensions a spanning tree takes quadratic time, so the chains use only so many
 * coordinates in all. */
enum { MOST_DIMS_FULLY_LINKED = 3, MOST_LINKED_COORDINATES = 6000, LEAST_LINKED_MEMBERS = 100 };

/* The bisection for the bound ends within this share of it. That is far less than
 * RB_OPTIMAL_WITHIN, so that it can prove a plan optimal. */
#define REFUTATION_PRECISION 1e-12

/* Makes the spanning tree from which the chains come. Members that a fixed center might serve are
 * left out: those need not keep alpha. */
static void link_members(rb_witnesses *witnesses) {
  const rb_working_set *pool = witnesses->pool;
  const rb_anywhere *anywhere = pool->anywhere;
  rb_job *job = anywhere->job;
  size_t most = pool->count;
  if (anywhere->dims > MOST_DIMS_FULLY_LINKED) {
    most = rb_min_size(most, MOST_LINKED_COORDINATES / anywhere->dims + LEAST_LINKED_MEMBERS);
  }
  uint64_t mark = rb_mark(job);
  uint32_t *members = rb_alloc(job, most, sizeof *members);
  rb_edge *edges = rb_alloc(job, most, sizeof *edges);
  size_t count = 0;
  for (uint64_t i = 0; i < most && rb_spend(job, 4); i++) {
    uint32_t member = (uint32_t)(i * pool->count / most);
    if (witnesses->fixed_gap2[member] > rb_best_gap2(anywhere)) {
      members[count++] = member;
    }
  }
  rb_tree tree;
  if (rb_tree_of_positions(job, anywhere->dims, pool->positions, members, count, &tree) &&
      rb_span_points(job, &tree, edges)) {
    for (size_t i = 0; i + 1 < count && rb_spend(job, 20); i++) {
      witnesses->links[witnesses->link_count++] =
          (rb_link){.ends = {tree.rows[edges[i].ends[0]], tree.rows[edges[i].ends[1]]},
                    .length = rb_distance_of(anywhere->space, edges[i].gap2)};
    }
  }
  witnesses->linked = true;
  rb_free_since(job, mark);
}

/* Finds the chains: the components of the links shorter than a length. */
static void join_links_below(rb_witnesses *witnesses, double length) {
  rb_job *job = witnesses->pool->anywhere->job;
  uint32_t *components = witnesses->components;
  if (!witnesses->linked) { /* made once, so it does not count toward the deadline */
    uint64_t start = rb_work_done(job);
    link_members(witnesses);
    witnesses->pool->anywhere->deadline += rb_work_done(job) - start;
  }
  for (uint32_t member = 0; member < witnesses->pool->count; member++) {
    components[member] = member;
  }
  for (size_t i = 0; i < witnesses->link_count && rb_spend(job, 6); i++) {
    const rb_link *link = &witnesses->links[i];
    if (link->length < length) {
      uint32_t root = rb_root_of(components, link->ends[0]);
      components[root] = rb_root_of(components, link->ends[1]);
    }
  }
  witnesses->joined_below = length;
}

bool rb_witnesses_begin(rb_working_set *pool, rb_witnesses *witnesses) {
  const rb_anywhere *anywhere = pool->anywhere;
  rb_job *job = anywhere->job;
  *witnesses = (rb_witnesses){.pool = pool};
  witnesses->members = rb_alloc(job, pool->count, sizeof *witnesses->members);
  witnesses->fixed_gap2 = rb_gaps_to_fixed(anywhere, &pool->tree, RB_EITHER_COLOR);
  witnesses->links = rb_alloc(job, pool->count, sizeof *witnesses->links);
  witnesses->components = rb_alloc(job, pool->count, sizeof *witnesses->components);
  witnesses->tallies = rb_alloc_zeros(job, pool->count, sizeof *witnesses->tallies);
  witnesses->sizes = rb_alloc(job, pool->count, sizeof *witnesses->sizes);
  return rb_ok(job);
}

bool rb_witnesses_refute(rb_witnesses *witnesses, double radius) {
  const rb_anywhere *anywhere = witnesses->pool->anywhere;
  double longest_link = anywhere->problem->separation.alpha - 2 * radius;
  if (witnesses->count > anywhere->movable) {
    return true;
  }
  if (longest_link <= 0) {
    return false;
  }
  if (longest_link != witnesses->joined_below) {
    join_links_below(witnesses, longest_link);
  }
  for (size_t i = 0; i < witnesses->count; i++) {
    witnesses->tallies[rb_root_of(witnesses->components, witnesses->members[i])]++;
  }
  size_t count = 0;
  for (size_t i = 0; i < witnesses->count; i++) {
    uint32_t *tally = &witnesses->tallies[rb_root_of(witnesses->components, witnesses->members[i])];
    if (*tally > 0) {
      witnesses->sizes[count++] = *tally;
    }
    *tally = 0;
  }
  return !rb_split_components(anywhere, witnesses->sizes, count, NULL) &&
         rb_spend(anywhere->job, 8 * witnesses->count);
}

double rb_most_on_one_chain(rb_witnesses *witnesses, const rb_working_set *points,
                            const double *multipliers, double radius) {
  const rb_working_set *pool = witnesses->pool;
  const rb_anywhere *anywhere = pool->anywhere;
  rb_job *job = anywhere->job;
  double longest_link = anywhere->problem->separation.alpha - 2 * radius;
  if (!(longest_link > 0)) {
    return 0;
  }
  double *totals = rb_alloc_zeros(job, pool->count, sizeof *totals);
  if (!totals) {
    return 0;
  }
  join_links_below(witnesses, longest_link);
  double link2 = rb_least_gap2(anywhere->space, longest_link);
  double most = 0;
  for (size_t i = 0; i < points->count && rb_ok(job); i++) {
    rb_neighbor near;
    if (rb_nearest_points(job, &pool->tree, rb_member(points, i), link2, 1, &near) &&
        witnesses->fixed_gap2[near.point] > rb_best_gap2(anywhere)) {
      double *total = &totals[rb_root_of(witnesses->components, near.point)];
      *total += multipliers[i];
      most = rb_max(most, *total);
    }
  }
  rb_free(job, totals);
  return most;
}

/* The least squared gap within which a position has two witnesses, if below `least2`. */
static double second_gap2(rb_job *job, const rb_tree *witnesses, const double *position,
                          double least2) {
  rb_neighbor near[2];
  return rb_nearest_points(job, witnesses, position, least2, 2, near) == 2 ? near[1].gap2 : least2;
}

/* The largest radius up to `high` that the witnesses refute, given that they refute `low`. */
static double highest_refuted(rb_witnesses *witnesses, double low, double high) {
  if (rb_witnesses_refute(witnesses, high)) {
    return high;
  }
  while (high - low > REFUTATION_PRECISION * high && rb_ok(witnesses->pool->anywhere->job)) {
    double middle = low + (high - low) / 2;
    if (rb_witnesses_refute(witnesses, middle)) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

double rb_witnesses_prove(rb_witnesses *witnesses, double radius) {
  rb_anywhere *anywhere = witnesses->pool->anywhere;
  rb_job *job = anywhere->job;
  uint64_t mark = rb_mark(job);
  rb_tree tree;
  rb_tree_of_positions(job, anywhere->dims, witnesses->pool->positions, witnesses->members,
                       witnesses->count, &tree);
  double spacing2 = INFINITY;
  /* Chains are sure to avoid the fixed centers only up to the incumbent's radius. */
  double fixed2 = rb_best_gap2(anywhere);
  for (size_t i = 0; i < witnesses->count; i++) {
    uint32_t member = witnesses->members[i];
    spacing2 = second_gap2(job, &tree, rb_member(witnesses->pool, member), spacing2);
    fixed2 = rb_min(fixed2, witnesses->fixed_gap2[member]);
  }
  double apart = rb_distance_of(anywhere->space, spacing2) / 2;
  double high = rb_min(apart, rb_distance_of(anywhere->space, fixed2));
  double bound = highest_refuted(witnesses, rb_min(radius, high), high);
  rb_prove_radius(anywhere, bound);
  rb_free_since(job, mark);
  return bound;
}
