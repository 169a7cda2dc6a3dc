#include "engines/covering/branch.h"

#include "base/vector.h"
#include "engines/covering/reduce.h"
#include "engines/covering/relaxation.h"

enum {
  DEEPEST_BRANCH = 32, /* bounds the stack; a tree this deep would not be finished anyway */
  ROOT_SUBGRADIENT_STEPS = 400,
  NODE_SUBGRADIENT_STEPS = 10, /* a node starts from its parent's multipliers */
};

typedef struct branching {
  rb_job *job;
  rb_limits limits; /* of the whole instance */
  uint64_t deadline;
  rb_warm_start warm;
  rb_picks path;  /* the picks made on the way to the node */
  uint8_t *marks; /* scratch per site id, all 0 between uses */
  bool branches;
  int depth;
  uint64_t steps_made; /* the first is made whatever the deadline, since the instance is paid for */
} branching;

/* A node's instance, with the points that have been covered since it was last restricted. */
typedef struct branch_node {
  rb_covering covering;
  bool *done;
  rb_lagrangian lagrangian;
  double *shares; /* per site, as the relaxation left them */
} branch_node;

static void set_conflict_marks(const branching *tree, uint32_t id, uint8_t mark) {
  rb_list near = rb_conflicts_of(tree->limits.conflicts, id);
  for (size_t i = 0; i < near.count; i++) {
    tree->marks[near.items[i]] = mark;
  }
}

/* Adds a pick to the path, and takes from the node what it covers and what it rules out. */
static void take_pick(branching *tree, branch_node *node, uint32_t site, uint32_t color) {
  rb_covering *covering = &node->covering;
  rb_limits *limits = &covering->limits;
  uint32_t id = covering->site_ids[site];
  tree->path.items[tree->path.count++] = (rb_pick){id, color};
  rb_list points = rb_list_at(&covering->points_of, site);
  for (size_t i = 0; i < points.count; i++) {
    node->done[points.items[i]] = true;
  }
  covering->colors[site] = 0;
  limits->most--;
  limits->quota[color]--;
  unsigned used_up =
      limits->most == 0 ? RB_EITHER_COLOR : (unsigned)(limits->quota[color] == 0) << color;
  if (!limits->conflicts && !used_up) {
    return;
  }
  if (limits->conflicts) {
    set_conflict_marks(tree, id, (uint8_t)(1U << !color));
  }
  for (size_t other = 0; other < rb_site_count(covering); other++) {
    unsigned opposed = limits->conflicts ? tree->marks[covering->site_ids[other]] : 0;
    covering->colors[other] &= (uint8_t) ~(used_up | opposed);
  }
  if (limits->conflicts) {
    set_conflict_marks(tree, id, 0);
  }
  rb_spend(tree->job, rb_site_count(covering));
}

/* Finds a site for a color that the path lacks, among all the sites. Further picks could only be in
 * the way, so if there is none the node is refuted. */
static bool seat_missing_color(branching *tree) {
  rb_picks *path = &tree->path;
  size_t blues = 0;
  for (size_t i = 0; i < path->count; i++) {
    blues += path->items[i].color;
  }
  if (!tree->limits.needs_each_color || path->count == 0 || (blues > 0 && blues < path->count)) {
    return true;
  }
  uint32_t color = blues == 0;
  for (size_t i = 0; i < path->count; i++) {
    set_conflict_marks(tree, path->items[i].site, 1);
  }
  size_t count = tree->limits.conflicts->site_count;
  uint32_t id = 0;
  while (id < count && (tree->marks[id] || !(tree->limits.colors[id] >> color & 1))) {
    id++;
  }
  rb_fill(tree->job, tree->marks, NULL, count);
  if (id < count) {
    path->items[path->count++] = (rb_pick){id, color};
  }
  return rb_spend(tree->job, count) && id < count;
}

/* Makes the picks that a point with a single choice forces. Returns whether there were any. */
static bool take_forced_picks(branching *tree, branch_node *node) {
  const rb_covering *covering = &node->covering;
  size_t before = tree->path.count;
  for (size_t point = 0; point < rb_point_count(covering) && rb_spend(tree->job, 2); point++) {
    rb_list sites = rb_list_at(&covering->sites_of, point);
    uint8_t colors = covering->colors[sites.items[0]];
    if (sites.count == 1 && !node->done[point] && rb_must_cover(covering, point) &&
        (colors == RB_RED_BIT || colors == RB_BLUE_BIT)) {
      take_pick(tree, node, sites.items[0], colors == RB_BLUE_BIT);
    }
  }
  return tree->path.count > before;
}

/* Takes some colors from the sites that the multipliers rule out. Returns how many there are. */
static size_t drop_sites_by_reduced_cost(const rb_covering *covering,
                                         const rb_lagrangian *lagrangian, unsigned colors) {
  size_t dropped = 0;
  for (size_t site = 0; site < rb_site_count(covering); site++) {
    if (covering->colors[site] & colors && rb_missed_with(lagrangian, site) > covering->slack) {
      covering->colors[site] = 0;
      dropped++;
    }
  }
  return dropped;
}

/* In layers, what one color has to spare is of no use to the other. So the multipliers of each must
 * do alone. */
static size_t drop_by_each_color(rb_job *job, const branch_node *node) {
  size_t count = rb_point_count(&node->covering);
  rb_lagrangian own[2] = {node->lagrangian, node->lagrangian};
  for (size_t color = 0; color < 2; color++) {
    rb_covering layer = node->covering;
    layer.limits.quota[!color] = 0;
    own[color].multipliers = rb_alloc(job, count, sizeof(double));
    for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
      bool is_own = layer.colors[rb_list_at(&layer.sites_of, point).items[0]] >> color & 1;
      own[color].multipliers[point] = is_own ? node->lagrangian.multipliers[point] : 0;
    }
    rb_evaluate_multipliers(job, &layer, &own[color]);
    rb_free(job, own[color].multipliers);
  }
  return drop_sites_by_reduced_cost(&node->covering, &own[0], RB_RED_BIT) +
         drop_sites_by_reduced_cost(&node->covering, &own[1], RB_BLUE_BIT);
}

/* The point with the fewest choices for its multiplier, and if possible one that must be covered.
 * Any other is judged by its weight, has leaving it out as a further choice, and comes last by a
 * large handicap. The floor keeps a multiplier of 0 from hiding the count of choices. */
static uint32_t branching_point(const branch_node *node) {
  const rb_covering *covering = &node->covering;
  uint32_t best = 0;
  double least = INFINITY;
  double floor = node->lagrangian.cutoff / 2 + 1e-9;
  for (uint32_t point = 0; point < rb_point_count(covering); point++) {
    rb_list sites = rb_list_at(&covering->sites_of, point);
    double choices = 0;
    for (size_t i = 0; i < sites.count; i++) {
      uint8_t colors = covering->colors[sites.items[i]];
      choices += (colors & 1) + (colors >> 1);
    }
    double key = rb_must_cover(covering, point)
                     ? choices / (floor + node->lagrangian.multipliers[point])
                     : 4 * (choices + 2) / (floor + 4 * covering->weights[point]) + 1e6 / floor;
    /* One layer is finished first. That leaves the other few sites, and its multipliers soon refute
     * those. */
    size_t color = covering->colors[sites.items[0]] == RB_BLUE_BIT;
    key *= covering->limits.is_layered &&
                   covering->limits.quota[color] > covering->limits.quota[!color]
               ? 100
               : 1;
    best = key < least ? point : best;
    least = rb_min(key, least);
  }
  return best;
}

/* Whether swapping all the colors turns any picks into equally good ones. */
static bool colors_are_alike(const branching *tree, const rb_covering *covering) {
  const rb_limits *limits = &tree->limits;
  bool alike = tree->path.count == 0 && limits->conflicts && limits->quota[0] == limits->quota[1];
  for (size_t id = 0; alike && id < limits->conflicts->site_count; id++) {
    alike = limits->colors[id] == RB_EITHER_COLOR || limits->colors[id] == 0;
  }
  for (size_t site = 0; alike && site < rb_site_count(covering); site++) {
    alike = covering->colors[site] == RB_EITHER_COLOR || covering->colors[site] == 0;
  }
  return alike;
}

static bool save_warm_start(const branching *tree, branch_node *node) {
  const rb_covering *covering = &node->covering;
  node->shares = rb_alloc(tree->job, rb_site_count(covering), sizeof *node->shares);
  for (size_t site = 0; site < rb_site_count(covering) && rb_spend(tree->job, 1); site++) {
    node->shares[site] = tree->warm.shares[covering->site_ids[site]];
  }
  return rb_ok(tree->job);
}

/* Each child starts from its parent's solution, not from its sibling's. */
static void restore_warm_start(const branching *tree, const branch_node *node) {
  const rb_covering *covering = &node->covering;
  for (size_t point = 0; point < rb_point_count(covering) && rb_spend(tree->job, 1); point++) {
    tree->warm.multipliers[covering->point_ids[point]] = node->lagrangian.multipliers[point];
  }
  for (size_t site = 0; site < rb_site_count(covering) && rb_spend(tree->job, 1); site++) {
    tree->warm.shares[covering->site_ids[site]] = node->shares[site];
  }
}

static rb_verdict explore_node(branching *tree, const rb_covering *parent, const bool *done);

static rb_verdict explore_with_pick(branching *tree, const branch_node *node, uint32_t site,
                                    uint32_t color) {
  rb_job *job = tree->job;
  uint64_t mark = rb_mark(job);
  size_t sites = rb_site_count(&node->covering);
  size_t before = tree->path.count;
  branch_node *child = rb_alloc(job, 1, sizeof *child);
  uint8_t *colors = rb_alloc(job, sites, sizeof *colors);
  bool *done = rb_alloc_zeros(job, rb_point_count(&node->covering), sizeof *done);
  if (!rb_ok(job)) {
    return RB_UNDECIDED;
  }
  *child = (branch_node){.covering = node->covering, .done = done};
  child->covering.colors = memcpy(colors, node->covering.colors, sites);
  take_pick(tree, child, site, color);
  restore_warm_start(tree, node);
  tree->depth++;
  rb_verdict verdict = explore_node(tree, &child->covering, done);
  tree->depth--;
  tree->path.count = verdict == RB_FOUND ? tree->path.count : before;
  rb_free_since(job, mark);
  return verdict;
}

/* Tries each way to cover a point, the best-scoring site first, and rules out each that fails. */
static rb_verdict explore_choices(branching *tree, branch_node *node, uint32_t point) {
  rb_covering *covering = &node->covering;
  rb_list sites = rb_list_at(&covering->sites_of, point);
  rb_ranked *order = rb_alloc(tree->job, sites.count, sizeof *order);
  for (size_t i = 0; order && i < sites.count; i++) {
    order[i] = (rb_ranked){-node->lagrangian.scores[sites.items[i]] -
                               node->lagrangian.cutoff * node->shares[sites.items[i]],
                           sites.items[i]};
  }
  rb_verdict verdict = rb_sort_ranked(tree->job, order, sites.count) ? RB_REFUTED : RB_UNDECIDED;
  bool alike = colors_are_alike(tree, covering);
  for (size_t i = 0; order && i < 2 * sites.count && verdict == RB_REFUTED; i++) {
    uint32_t site = order[i / 2].index;
    uint32_t color = i % 2;
    if (covering->colors[site] >> color & 1) {
      verdict = explore_with_pick(tree, node, site, color);
      covering->colors[site] &= (uint8_t) ~(alike ? RB_EITHER_COLOR : 1U << color);
    }
  }
  rb_free(tree->job, order);
  restore_warm_start(tree, node);
  return verdict;
}

static bool needs_nothing_more(const rb_covering *covering) {
  double missed = covering->lost;
  for (size_t point = 0; point < rb_point_count(covering) && missed <= covering->slack; point++) {
    missed += covering->weights[point];
  }
  return missed <= covering->slack;
}

/* Narrows a node by one step. True if it should be restricted and looked at again, and otherwise
 * the verdict is final. */
static bool narrow_node(branching *tree, branch_node *node, rb_verdict *verdict) {
  rb_job *job = tree->job;
  rb_covering *covering = &node->covering;
  if (covering->lost > covering->slack || needs_nothing_more(covering)) {
    bool found = covering->lost <= covering->slack && seat_missing_color(tree);
    *verdict = found ? RB_FOUND : RB_REFUTED;
    return false;
  }
  *verdict = RB_UNDECIDED;
  if ((!rb_has_time(job, tree->deadline) && tree->steps_made > 0) || tree->depth > DEEPEST_BRANCH ||
      !rb_reduce(job, covering, NULL, 1)) {
    return false;
  }
  node->done = rb_alloc_zeros(job, rb_point_count(covering), sizeof *node->done);
  if (!node->done || take_forced_picks(tree, node)) {
    return rb_ok(job);
  }
  tree->steps_made++;
  int steps = tree->depth == 0            ? ROOT_SUBGRADIENT_STEPS
              : covering->limits.most < 2 ? 0
                                          : NODE_SUBGRADIENT_STEPS;
  if (!rb_solve_relaxation(job, covering, tree->warm,
                           (rb_relaxing){steps, tree->deadline, covering->slack, true},
                           &node->lagrangian)) {
    return false;
  }
  if (node->lagrangian.missed > covering->slack) {
    *verdict = RB_REFUTED;
    return false;
  }
  /* With many sites gone, the reductions and the multipliers may get further. */
  size_t dropped = covering->limits.is_layered
                       ? drop_by_each_color(job, node)
                       : drop_sites_by_reduced_cost(covering, &node->lagrangian, RB_EITHER_COLOR);
  if (dropped > rb_site_count(covering) / 3) {
    return true;
  }
  if (!tree->branches || !save_warm_start(tree, node) ||
      !rb_spend(job, rb_item_count(&covering->sites_of))) {
    return false;
  }
  *verdict = explore_choices(tree, node, branching_point(node));
  return *verdict == RB_REFUTED; /* what is left is to leave that point uncovered */
}

static void free_node(rb_job *job, branch_node *node) {
  rb_covering_free(job, &node->covering);
  rb_free(job, node->done);
  rb_free(job, node->shares);
  rb_free(job, node->lagrangian.multipliers);
  rb_free(job, node->lagrangian.scores);
}

static rb_verdict explore_node(branching *tree, const rb_covering *parent, const bool *done) {
  rb_job *job = tree->job;
  rb_verdict verdict = RB_UNDECIDED;
  branch_node *nodes = rb_alloc_zeros(job, 2, sizeof *nodes); /* this step's and the next's */
  if (!nodes || !rb_restrict(job, parent, done, &nodes[0].covering)) {
    return RB_UNDECIDED;
  }
  while (rb_spend(job, 1000) && narrow_node(tree, &nodes[0], &verdict) &&
         rb_restrict(job, &nodes[0].covering, nodes[0].done, &nodes[1].covering)) {
    free_node(job, &nodes[0]);
    nodes[0] = nodes[1];
  }
  return rb_ok(job) ? verdict : RB_UNDECIDED;
}

rb_verdict rb_branch_and_bound(rb_job *job, const rb_covering *covering, bool branches,
                               uint64_t deadline, double *multipliers, rb_picks *picks) {
  uint64_t mark = rb_mark(job);
  const rb_conflicts *conflicts = covering->limits.conflicts;
  branching tree = {
      .job = job, .limits = covering->limits, .deadline = deadline, .branches = branches};
  size_t sites = rb_site_count(covering);
  tree.warm.multipliers = multipliers;
  tree.warm.shares =
      rb_alloc_zeros(job, sites ? covering->site_ids[sites - 1] + 1 : 0, sizeof *tree.warm.shares);
  tree.path.items = rb_alloc(job, covering->limits.most + 1, sizeof *tree.path.items);
  tree.marks = rb_alloc_zeros(job, conflicts ? conflicts->site_count : 0, sizeof *tree.marks);
  const bool *none = rb_alloc_zeros(job, rb_point_count(covering), sizeof *none);
  rb_verdict verdict = rb_ok(job) ? explore_node(&tree, covering, none) : RB_UNDECIDED;
  if (verdict == RB_FOUND) {
    rb_copy_picks(picks, &tree.path);
  }
  rb_free_since(job, mark);
  return verdict;
}
