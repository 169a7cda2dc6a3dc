#include "bound/witness.h"

#include "layout/coloring.h"
#include "layout/incumbent.h"

/* Prim's algorithm is quadratic, so the chains use about this many members, or fewer in many
 * dimensions. */
enum { MOST_LINKS = 2500 };

/* Members that a fixed center might serve are left out: those need not keep alpha. */
static void build_spanning_tree(rb_witnesses *witnesses) {
  const rb_working_set *pool = witnesses->pool;
  const rb_solver *solver = pool->solver;
  const rb_instance *instance = solver->instance;
  rb_link *links = witnesses->links;
  size_t most = rb_min_size(pool->count, MOST_LINKS / (instance->dims / 4 + 1) + 100);
  size_t count = 0;
  for (uint64_t i = 0; i < most; i++) {
    uint32_t member = (uint32_t)(i * pool->count / most);
    links[count] = (rb_link){member, member, INFINITY};
    count += witnesses->fixed_gap2[member] > solver->best.gap2;
  }
  for (size_t done = 0; done < count && rb_spend(instance->job, (count - done) * instance->dims);
       done++) {
    uint32_t newest = links[done].member;
    size_t next = done + 1;
    for (size_t i = done + 1; i < count; i++) {
      double gap2 =
          rb_gap2(rb_member(pool, newest), rb_member(pool, links[i].member), instance->dims);
      if (gap2 < links[i].length) {
        links[i] = (rb_link){links[i].member, newest, gap2};
      }
      next = links[i].length < links[next].length ? i : next;
    }
    if (next < count) {
      rb_link nearest = links[next];
      links[next] = links[done + 1];
      links[done + 1] = nearest;
    }
    links[done].length = rb_distance_of(&instance->space, links[done].length);
  }
  witnesses->link_count = count;
}

bool rb_witnesses_begin(rb_working_set *pool, rb_witnesses *witnesses) {
  const rb_solver *solver = pool->solver;
  rb_job *job = solver->instance->job;
  *witnesses = (rb_witnesses){.pool = pool};
  witnesses->members = rb_alloc(job, pool->count, sizeof *witnesses->members);
  witnesses->fixed_gap2 = rb_gaps_to_fixed(solver->instance, &pool->tree, RB_BOTH_COLORS);
  witnesses->links = rb_alloc(job, pool->count, sizeof *witnesses->links);
  witnesses->components = rb_alloc(job, pool->count, sizeof *witnesses->components);
  witnesses->tallies = rb_alloc_zeros(job, pool->count, sizeof *witnesses->tallies);
  witnesses->sizes = rb_alloc(job, pool->count, sizeof *witnesses->sizes);
  if (rb_ok(job) && solver->separation.alpha > 2 * solver->best.plan->lower_bound) {
    build_spanning_tree(witnesses);
  }
  return rb_ok(job);
}

bool rb_witnesses_refute(const rb_witnesses *witnesses, double radius) {
  const rb_solver *solver = witnesses->pool->solver;
  const rb_instance *instance = solver->instance;
  double one_color = solver->separation.alpha - 2 * radius;
  if (witnesses->count > instance->movable || one_color <= 0) {
    return witnesses->count > instance->movable;
  }
  /* A component is named by one of its members. */
  uint32_t *components = witnesses->components;
  for (size_t i = 0; i < witnesses->count; i++) {
    components[witnesses->members[i]] = witnesses->members[i];
  }
  for (size_t i = 0; i < witnesses->link_count; i++) {
    rb_link link = witnesses->links[i];
    components[link.member] =
        i > 0 && link.length < one_color ? components[link.parent] : link.member;
  }
  for (size_t i = 0; i < witnesses->count; i++) {
    witnesses->tallies[components[witnesses->members[i]]]++;
  }
  for (size_t i = 0; i < witnesses->count; i++) {
    uint32_t *tally = &witnesses->tallies[components[witnesses->members[i]]];
    witnesses->sizes[i] = *tally;
    *tally = 0;
  }
  return !rb_split_components(instance, witnesses->sizes, witnesses->count, NULL) &&
         rb_spend(instance->job, 2 * witnesses->link_count + 6 * witnesses->count);
}

/* The least squared gap within which a position has two witnesses, if below `least2`. */
static double second_gap2(rb_job *job, const rb_tree *witnesses, const double *position,
                          double least2) {
  rb_neighbor near[2];
  return rb_nearest_points(job, witnesses, position, least2, 2, near) == 2 ? near[1].gap2 : least2;
}

/* The most that the witnesses refute, from a radius that they do up to `high`. */
static double highest_refuted(const rb_witnesses *witnesses, double low, double high) {
  if (rb_witnesses_refute(witnesses, high)) {
    return high;
  }
  while (high - low > 1e-12 * high && rb_ok(witnesses->pool->solver->instance->job)) {
    double middle = low + (high - low) / 2;
    *(rb_witnesses_refute(witnesses, middle) ? &low : &high) = middle;
  }
  return low;
}

double rb_witnesses_prove(const rb_witnesses *witnesses, double radius) {
  rb_solver *solver = witnesses->pool->solver;
  const rb_instance *instance = solver->instance;
  rb_job *job = instance->job;
  uint64_t mark = rb_mark(job);
  rb_tree tree;
  rb_tree_of_positions(job, instance->dims, witnesses->pool->positions, witnesses->members,
                       witnesses->count, &tree);
  double spacing2 = INFINITY;
  double fixed2 =
      solver->best.gap2; /* chains are sure to avoid the fixed centers only up to here */
  for (size_t i = 0; i < witnesses->count; i++) {
    uint32_t member = witnesses->members[i];
    spacing2 = second_gap2(job, &tree, rb_member(witnesses->pool, member), spacing2);
    fixed2 = rb_min(fixed2, witnesses->fixed_gap2[member]);
  }
  double apart = rb_distance_of(&instance->space, spacing2) / 2;
  double high = rb_min(apart, rb_distance_of(&instance->space, fixed2));
  double bound = highest_refuted(witnesses, rb_min(radius, high), high);
  rb_raise_bound(solver, bound);
  rb_free_since(job, mark);
  return bound;
}
