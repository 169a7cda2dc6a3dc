/* The walk carries down the tree a list of the centers that may be nearest to some point of the
 * node. The list soon shrinks to a few, and most points are assigned a whole node at a time. */
#include "geometry/survey.h"

#include "base/assert.h"
#include "geometry/screen.h"

/* From so many dimensions on, a leaf with a list of at least this length is screened. */
enum { LEAST_SCREENED_DIMS = 8, LEAST_SCREENED_LIST = 16 };

/* There boxes may rule out nothing, and trying costs as much as screening a few dozen points. So a
 * node of fewer points than this tries only if its parent dropped one center in so many. */
enum { LEAST_ALWAYS_NARROWED = 2048, FRUITFUL_NARROWING = 16 };

typedef struct survey_walk {
  rb_job *job;
  const rb_tree *tree;
  const double *centers;
  uint32_t *lists; /* the list of each node on the path, end to end, each in rising order */
  size_t list_room;
  double beyond2;
  const rb_stragglers *stragglers; /* if the services are their table */
  rb_service *services;            /* or NULL, and then: */
  uint32_t *nearest;
  double *gap2;
  const rb_screen *screen; /* in many dimensions */
} survey_walk;

/* Whether all of a box is nearer to `winner` than to `other`, by more than rounding could undo.
 * The difference of the squared gaps is linear, so the corner toward the other decides. */
static inline bool beats_throughout(const double *box, size_t dims, const double *winner,
                                    double winner_most2, const double *other) {
  double to_winner = 0;
  double to_other = 0;
  for (size_t a = 0; a < dims; a++) {
    double corner = box[other[a] > winner[a] ? dims + a : a];
    to_winner += rb_square(corner - winner[a]);
    to_other += rb_square(corner - other[a]);
  }
  return to_other > to_winner + 1e-11 * winner_most2;
}

/* Polls now and then in a loop over very many centers. */
static inline bool keeps_going(const survey_walk *walk, size_t done) {
  return done % 4096 < 4095 || rb_poll(walk->job);
}

/* Writes the node's list after its parent's, and returns its length: 0 if the node is skipped.
 * Inlined with the common dimensions as constants. */
static inline size_t narrow_list_in(const survey_walk *walk, size_t node, uint32_t *list,
                                    size_t length, size_t dims) {
  const double *box = rb_tree_box(walk->tree, node);
  size_t best = 0;
  double most2 = INFINITY;
  for (size_t i = 0; i < length && keeps_going(walk, i); i++) {
    double gap2 = rb_box_most_gap2(box, walk->centers + list[i] * dims, dims);
    best = gap2 < most2 ? i : best;
    most2 = rb_min(gap2, most2);
  }
  if (!rb_spend(walk->job, 20 + length * 2 * dims) || most2 <= walk->beyond2) {
    return 0;
  }
  const double *winner = walk->centers + list[best] * dims;
  size_t kept = 0;
  for (size_t i = 0; i < length && keeps_going(walk, i); i++) {
    const double *other = walk->centers + list[i] * dims;
    bool later_twin =
        other[0] == winner[0] && i > best && !memcmp(other, winner, dims * sizeof *other);
    list[length + kept] = list[i];
    kept += !later_twin && !beats_throughout(box, dims, winner, most2, other);
  }
  return kept;
}

RB_NOINLINE static size_t narrow_list(const survey_walk *walk, size_t node, uint32_t *list,
                                      size_t length) {
  size_t dims = walk->tree->space.dims;
  return dims == 2   ? narrow_list_in(walk, node, list, length, 2)
         : dims == 3 ? narrow_list_in(walk, node, list, length, 3)
                     : narrow_list_in(walk, node, list, length, dims);
}

static void extend_reach(rb_service *service, size_t point, double gap2) {
  if (gap2 > service->reach2) {
    service->reach2 = gap2;
    service->farthest = point;
  }
}

RB_NOINLINE static void extend_over_leaf(const rb_tree *tree, const rb_node *leaf,
                                         const double *position, rb_service *service) {
  double gap2[RB_LEAF];
  rb_tree_leaf_gaps(tree, leaf, position, gap2);
  for (size_t i = 0; i < leaf->count; i++) {
    extend_reach(service, leaf->first + i, gap2[i]);
  }
}

/* Looks for a new farthest point in a node that one center serves entirely. */
static void seek_reach(const survey_walk *walk, size_t node, uint32_t center) {
  const rb_tree *tree = walk->tree;
  const rb_node *run = &tree->nodes[node];
  const double *position = walk->centers + center * tree->space.dims;
  rb_service *service = &walk->services[center];
  if (rb_tree_most_gap2(tree, node, position) <= service->reach2) {
    return;
  }
  if (run->children) {
    size_t far_side = rb_tree_most_gap2(tree, run->children + 1, position) >
                      rb_tree_most_gap2(tree, run->children, position);
    seek_reach(walk, run->children + far_side, center);
    seek_reach(walk, run->children + 1 - far_side, center);
  } else if (rb_spend(walk->job, 40 + run->count * (tree->space.dims + 6) / 8)) {
    extend_over_leaf(tree, run, position, service);
  }
}

static rb_service *service_of(const survey_walk *walk, size_t center, size_t point) {
  enum { MOST_HASHED_AXES = 3 };
  if (!walk->stragglers) {
    return &walk->services[center];
  }
  size_t dims = walk->tree->space.dims;
  uint64_t hash = center;
  for (size_t a = 0; a < dims && a < MOST_HASHED_AXES; a++) {
    double cells =
        (walk->tree->axes[a][point] - walk->centers[center * dims + a]) / walk->stragglers->cell;
    hash = (hash ^ hash >> 29) * 0x9E3779B97F4A7C15U +
           (uint32_t)(rb_clamp(cells, -0x1p20, 0x1p20) + 0x1p20);
  }
  rb_spend(walk->job, 12);
  return &walk->services[(hash * 0x9E3779B97F4A7C15U >> 32) * walk->stragglers->size >> 32];
}

static void compare_exactly(const survey_walk *walk, const rb_node *leaf, const uint32_t *list,
                            size_t length, double *least2, double *owners) {
  const rb_tree *tree = walk->tree;
  size_t dims = tree->space.dims;
  size_t count = leaf->count;
  rb_tree_leaf_gaps(tree, leaf, walk->centers + list[0] * dims, least2);
  for (size_t i = 0; i < count; i++) {
    owners[i] = list[0];
  }
  for (size_t c = 1; c < length && rb_spend(walk->job, 10 + count * (dims + 2) / 8); c++) {
    double gap2[RB_LEAF];
    rb_tree_leaf_gaps(tree, leaf, walk->centers + list[c] * dims, gap2);
    RB_ASSERT(list[c] > list[c - 1]);
    rb_take_over(gap2, count, list[c], least2, owners);
  }
}

RB_NOINLINE static void survey_leaf(const survey_walk *walk, const rb_node *leaf,
                                    const uint32_t *list, size_t length) {
  const rb_tree *tree = walk->tree;
  size_t dims = tree->space.dims;
  size_t count = leaf->count;
  RB_ASSERT(count <= RB_LEAF);
  double least2[RB_LEAF];
  double owners[RB_LEAF]; /* as doubles, to fill vectors as the gaps do */
  if (!walk->screen || length < LEAST_SCREENED_LIST ||
      !rb_screen_leaf(walk->screen, leaf, list, length, least2, owners)) {
    compare_exactly(walk, leaf, list, length, least2, owners);
  }
  for (size_t i = 0; i < count; i++) {
    size_t point = leaf->first + i;
    uint32_t owner = (uint32_t)owners[i];
    if (!walk->services) {
      size_t row = tree->rows ? tree->rows[point] : point;
      walk->gap2[row] = least2[i];
      if (walk->nearest) {
        walk->nearest[row] = owner;
      }
    } else if (least2[i] > walk->beyond2) {
      rb_service *service = service_of(walk, owner, point);
      service->served++;
      extend_reach(service, point, least2[i]);
    }
  }
  rb_spend(walk->job, 20 + count * (dims + 6) / 8);
}

/* The parent's list is the `length` entries from `start`. `fruitful` says whether the parent
 * dropped many centers. */
static void survey_node(survey_walk *walk, size_t node, size_t start, size_t length,
                        bool fruitful) {
  const rb_node *run = &walk->tree->nodes[node];
  if (fruitful || !walk->screen || run->count >= LEAST_ALWAYS_NARROWED ||
      length < LEAST_SCREENED_LIST) {
    size_t end = start + length;
    if (end + length > walk->list_room) {
      walk->list_room = 2 * (end + length);
      walk->lists = rb_resize(walk->job, walk->lists, walk->list_room, sizeof *walk->lists);
    }
    size_t kept = rb_ok(walk->job) ? narrow_list(walk, node, walk->lists + start, length) : 0;
    fruitful = (length - kept) * FRUITFUL_NARROWING >= length;
    start = end;
    length = kept;
  }
  if (length == 0 || !rb_ok(walk->job)) {
    return;
  }
  if (length == 1 && walk->services && walk->beyond2 < 0 && !walk->stragglers) {
    walk->services[walk->lists[start]].served += run->count;
    seek_reach(walk, node, walk->lists[start]);
  } else if (run->children) {
    survey_node(walk, run->children, start, length, fruitful);
    survey_node(walk, run->children + 1, start, length, fruitful);
  } else {
    survey_leaf(walk, run, walk->lists + start, length);
  }
}

static bool survey_tree(survey_walk walk, size_t count) {
  uint64_t mark = rb_mark(walk.job);
  rb_screen screen;
  if (walk.tree->space.dims >= LEAST_SCREENED_DIMS && count >= LEAST_SCREENED_LIST &&
      rb_screen_begin(walk.job, walk.tree, walk.centers, count, &screen)) {
    walk.screen = &screen;
  }
  walk.list_room = 4 * count;
  walk.lists = rb_alloc(walk.job, walk.list_room, sizeof *walk.lists);
  for (size_t c = 0; c < count && rb_spend(walk.job, 1); c++) {
    walk.lists[c] = (uint32_t)c;
  }
  survey_node(&walk, 0, 0, count, true);
  rb_free_since(walk.job, mark);
  return rb_ok(walk.job);
}

static bool fill_services(survey_walk *walk, size_t centers, size_t services) {
  for (size_t s = 0; s < services && rb_spend(walk->job, 1); s++) {
    walk->services[s] = (rb_service){.reach2 = -1};
  }
  survey_tree(*walk, centers);
  for (size_t s = 0; s < services && rb_spend(walk->job, 1); s++) {
    walk->services[s].reach2 = rb_max(walk->services[s].reach2, 0);
  }
  return rb_ok(walk->job);
}

bool rb_survey(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
               double beyond2, rb_service *services) {
  survey_walk walk = {
      .job = job, .tree = tree, .centers = centers, .beyond2 = beyond2, .services = services};
  return fill_services(&walk, count, count);
}

bool rb_survey_stragglers(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                          const rb_stragglers *stragglers) {
  survey_walk walk = {.job = job,
                      .tree = tree,
                      .centers = centers,
                      .beyond2 = stragglers->beyond2,
                      .stragglers = stragglers,
                      .services = stragglers->table};
  return fill_services(&walk, count, stragglers->size);
}

bool rb_survey_each(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                    uint32_t *nearest, double *gap2) {
  survey_walk walk = {.job = job, .tree = tree, .centers = centers, .beyond2 = -1};
  walk.nearest = nearest;
  walk.gap2 = gap2;
  return survey_tree(walk, count);
}

bool rb_survey_gaps(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                    double *gap2) {
  rb_tree without_rows = *tree;
  without_rows.rows = NULL;
  return rb_survey_each(job, &without_rows, centers, count, NULL, gap2);
}
