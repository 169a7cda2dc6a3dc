#include "engines/covering/branch.h"

#include "base/vector.h"
#include "engines/covering/reduce.h"
#include "engines/covering/relaxation.h"

/* ---- Tuning --------------------------------------------------------------------------------- */

enum {
  DEEPEST_BRANCH = 32, /* bounds the stack; a tree this deep would not be finished anyway */

  /* Steps of the relaxation. More give a node a better bound, and leave time for fewer nodes. */
  ROOT_RELAXATION_STEPS = 400,
  NODE_RELAXATION_STEPS = 10, /* a node starts from its parent's multipliers */

  /* Once reduced costs drop more than one site in so many, the reductions and the relaxation may
   * get further. So the node is narrowed again before it branches. */
  SITES_PER_DROP_TO_NARROW = 3,
};

/* The choice of the point to branch on; see branching_key. */
#define LEAST_BRANCHING_FLOOR 1e-9  /* keeps the keys finite when the cutoff is 0 */
#define OPTIONAL_POINT_HANDICAP 1e6 /* in choices: points that must be covered come first */
#define OPTIONAL_POINT_CHOICES 2    /* what the further branch that leaves it out counts for */
#define OPTIONAL_POINT_SCALE 4      /* its weight counts so much more than the floor */
#define LATER_LAYER_HANDICAP 100    /* a factor, so that one layer is as a rule finished first */

/* ---- Picks ---------------------------------------------------------------------------------- */

typedef struct branching {
  rb_job *job;
  rb_limits limits; /* of the whole instance */
  uint64_t deadline;
  rb_warm_start warm;
  rb_picks path;  /* the picks made on the way to the node */
  uint8_t *marks; /* scratch per site id, all 0 between uses */
  bool branches;  /* if not, the root is only narrowed */
  int depth;
  uint64_t relaxations; /* so far. One is solved whatever the deadline: the instance is paid for. */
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

/* The colors that no site may take any more, after a pick of one color has been counted. */
static unsigned colors_used_up(const rb_limits *limits, uint32_t color) {
  if (limits->most == 0) {
    return RB_EITHER_COLOR;
  }
  return limits->quota[color] == 0 ? rb_bit_of_color(color) : 0;
}

/* Adds a pick to the path, and takes from the node what it covers and what it rules out. */
static void take_pick(branching *tree, branch_node *node, uint32_t site, uint32_t color) {
  rb_covering *covering = &node->covering;
  rb_limits *limits = &covering->limits;
  uint32_t id = covering->site_ids[site];
  tree->path.items[tree->path.count++] = (rb_pick){.site = id, .color = color};
  rb_list points = rb_list_at(&covering->points_of, site);
  for (size_t i = 0; i < points.count; i++) {
    node->done[points.items[i]] = true;
  }
  covering->colors[site] = 0;
  limits->most--;
  limits->quota[color]--;
  unsigned used_up = colors_used_up(limits, color);
  if (!limits->conflicts && !used_up) {
    return;
  }
  if (limits->conflicts) {
    set_conflict_marks(tree, id, rb_bit_of_color(!color));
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
    if (path->items[i].color == REDBLUE_BLUE) {
      blues++;
    }
  }
  bool has_both = blues > 0 && blues < path->count;
  if (!tree->limits.needs_each_color || path->count == 0 || has_both) {
    return true;
  }
  uint32_t color = blues == 0 ? REDBLUE_BLUE : REDBLUE_RED;
  for (size_t i = 0; i < path->count; i++) {
    set_conflict_marks(tree, path->items[i].site, 1);
  }
  size_t count = tree->limits.conflicts->site_count;
  uint32_t id = 0;
  while (id < count && (tree->marks[id] || !rb_colors_include(tree->limits.colors[id], color))) {
    id++;
  }
  rb_fill(tree->job, tree->marks, NULL, count);
  if (id < count) {
    path->items[path->count++] = (rb_pick){.site = id, .color = color};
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
    bool has_one_choice = sites.count == 1 && (colors == RB_RED_BIT || colors == RB_BLUE_BIT);
    if (has_one_choice && !node->done[point] && rb_must_cover(covering, point)) {
      take_pick(tree, node, sites.items[0], colors == RB_BLUE_BIT ? REDBLUE_BLUE : REDBLUE_RED);
    }
  }
  return tree->path.count > before;
}

/* ---- Reduced costs -------------------------------------------------------------------------- */

/* Among the sites that may take one of some colors, drops those whose pick would raise the bound
 * past the slack. Returns how many it drops. */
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

/* The same for a layered instance. There, what one color has to spare is of no use to the other. So
 * each color's sites are judged by the multipliers of that color's points alone. */
static size_t drop_by_each_color(rb_job *job, const branch_node *node) {
  size_t count = rb_point_count(&node->covering);
  rb_lagrangian own[2] = {node->lagrangian, node->lagrangian};
  for (size_t color = 0; color < 2; color++) {
    rb_covering layer = node->covering;
    layer.limits.quota[!color] = 0;
    own[color].multipliers = rb_alloc(job, count, sizeof(double));
    for (size_t point = 0; point < count && rb_spend(job, 2); point++) {
      uint32_t any_site = rb_list_at(&layer.sites_of, point).items[0];
      bool is_own = rb_colors_include(layer.colors[any_site], color);
      own[color].multipliers[point] = is_own ? node->lagrangian.multipliers[point] : 0;
    }
    rb_evaluate_multipliers(job, &layer, &own[color]);
    rb_free(job, own[color].multipliers);
  }
  return drop_sites_by_reduced_cost(&node->covering, &own[0], RB_RED_BIT) +
         drop_sites_by_reduced_cost(&node->covering, &own[1], RB_BLUE_BIT);
}

/* ---- Branching ------------------------------------------------------------------------------ */

/* The ways to cover a point: each of its sites, in each color that it may take. */
static double choices_of_point(const rb_covering *covering, uint32_t point) {
  rb_list sites = rb_list_at(&covering->sites_of, point);
  double choices = 0;
  for (size_t i = 0; i < sites.count; i++) {
    uint8_t colors = covering->colors[sites.items[i]];
    choices += rb_colors_include(colors, REDBLUE_RED) + rb_colors_include(colors, REDBLUE_BLUE);
  }
  return choices;
}

/* The layer with fewer picks left is finished first. That leaves the other few sites, and its
 * multipliers soon refute those. */
static bool is_in_later_layer(const rb_covering *covering, uint32_t point) {
  const rb_limits *limits = &covering->limits;
  uint32_t any_site = rb_list_at(&covering->sites_of, point).items[0];
  size_t color = covering->colors[any_site] == RB_BLUE_BIT ? REDBLUE_BLUE : REDBLUE_RED;
  return limits->is_layered && limits->quota[color] > limits->quota[!color];
}

/* How poor a point is to branch on. A good one has few choices, which keeps the tree narrow, and a
 * high multiplier, which says that it is hard to cover. A point that may be left out is judged by
 * its weight instead. The floor keeps a multiplier of 0 from hiding the count of choices. */
static double branching_key(const branch_node *node, uint32_t point) {
  const rb_covering *covering = &node->covering;
  double floor = node->lagrangian.cutoff / 2 + LEAST_BRANCHING_FLOOR;
  double choices = choices_of_point(covering, point);
  double key = 0;
  if (rb_must_cover(covering, point)) {
    key = choices / (floor + node->lagrangian.multipliers[point]);
  } else {
    key = OPTIONAL_POINT_SCALE * (choices + OPTIONAL_POINT_CHOICES) /
          (floor + OPTIONAL_POINT_SCALE * covering->weights[point]);
    key += OPTIONAL_POINT_HANDICAP / floor;
  }
  return is_in_later_layer(covering, point) ? key * LATER_LAYER_HANDICAP : key;
}

static uint32_t branching_point(const branch_node *node) {
  uint32_t best = 0;
  double least = INFINITY;
  for (uint32_t point = 0; point < rb_point_count(&node->covering); point++) {
    double key = branching_key(node, point);
    if (key < least) {
      best = point;
      least = key;
    }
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
  if (verdict != RB_FOUND) {
    tree->path.count = before;
  }
  rb_free_since(job, mark);
  return verdict;
}

/* Tries each way to cover a point, and rules out each that fails. The sites that the relaxation
 * favors come first, by their score and by their share. */
static rb_verdict explore_choices(branching *tree, branch_node *node, uint32_t point) {
  rb_covering *covering = &node->covering;
  rb_list sites = rb_list_at(&covering->sites_of, point);
  rb_ranked *order = rb_alloc(tree->job, sites.count, sizeof *order);
  for (size_t i = 0; order && i < sites.count; i++) {
    uint32_t site = sites.items[i];
    double promise = node->lagrangian.scores[site] + node->lagrangian.cutoff * node->shares[site];
    order[i] = (rb_ranked){.key = -promise, .index = site};
  }
  rb_verdict verdict = rb_sort_ranked(tree->job, order, sites.count) ? RB_REFUTED : RB_UNDECIDED;
  bool alike = colors_are_alike(tree, covering);
  for (size_t i = 0; order && i < sites.count && verdict == RB_REFUTED; i++) {
    uint32_t site = order[i].index;
    for (uint32_t color = 0; color < 2 && verdict == RB_REFUTED; color++) {
      if (rb_colors_include(covering->colors[site], color)) {
        verdict = explore_with_pick(tree, node, site, color);
        unsigned refuted = alike ? RB_EITHER_COLOR : rb_bit_of_color(color);
        covering->colors[site] &= (uint8_t)~refuted;
      }
    }
  }
  rb_free(tree->job, order);
  restore_warm_start(tree, node);
  return verdict;
}

/* ---- Nodes ---------------------------------------------------------------------------------- */

/* Whether all the points that are left may go uncovered. */
static bool needs_nothing_more(const rb_covering *covering) {
  double missed = covering->lost;
  for (size_t point = 0; point < rb_point_count(covering) && missed <= covering->slack; point++) {
    missed += covering->weights[point];
  }
  return missed <= covering->slack;
}

/* Finds a node's multipliers, and with them its bound. False on failure. */
static bool bound_node(branching *tree, branch_node *node) {
  const rb_covering *covering = &node->covering;
  rb_relaxing how = {.steps = NODE_RELAXATION_STEPS,
                     .deadline = tree->deadline,
                     .enough = covering->slack,
                     .may_give_up = true};
  if (tree->depth == 0) {
    how.steps = ROOT_RELAXATION_STEPS;
  } else if (covering->limits.most < 2) {
    how.steps = 0; /* with one pick left, each choice is decided at once */
  }
  tree->relaxations++;
  return rb_solve_relaxation(tree->job, covering, tree->warm, how, &node->lagrangian);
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
  bool is_late = !rb_has_time(job, tree->deadline) && tree->relaxations > 0;
  if (is_late || tree->depth > DEEPEST_BRANCH || !rb_reduce(job, covering, NULL, 1)) {
    return false;
  }
  node->done = rb_alloc_zeros(job, rb_point_count(covering), sizeof *node->done);
  if (!node->done || take_forced_picks(tree, node)) {
    return rb_ok(job);
  }
  if (!bound_node(tree, node)) {
    return false;
  }
  if (node->lagrangian.missed > covering->slack) {
    *verdict = RB_REFUTED;
    return false;
  }
  size_t dropped = 0;
  if (covering->limits.is_layered) {
    dropped = drop_by_each_color(job, node);
  } else {
    dropped = drop_sites_by_reduced_cost(covering, &node->lagrangian, RB_EITHER_COLOR);
  }
  if (dropped > rb_site_count(covering) / SITES_PER_DROP_TO_NARROW) {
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

/* Decides what is left of an instance without its `done` points. The caller frees the memory. */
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
  size_t id_count = sites > 0 ? covering->site_ids[sites - 1] + 1 : 0;
  tree.warm.multipliers = multipliers;
  tree.warm.shares = rb_alloc_zeros(job, id_count, sizeof *tree.warm.shares);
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
