#include "picture/tints.h"

#include "base/lists.h"
#include "base/vector.h"

#include <stdlib.h>

enum {
  CELL_SIDE = 30,      /* of the grid on which the ground is shared out */
  FARTHEST_CELLS = 75, /* from a dot, to which its ground goes */
  TINTING_PASSES = 30
};

/* What a cell of border costs, by how many tints apart its sides are. An equal tint costs some
 * cells more, however short the border is. */
static const double clash_costs[REDBLUE_TINTS] = {1e4, 8, 1};
#define CELLS_MORE_FOR_EQUAL_TINTS 3

/* The order in which tints are tried, from 0 for the darkest to 4 for the palest. The middle one
 * comes first, and the palest, which is the hardest to see, last. */
static const uint8_t tints_by_liking[REDBLUE_TINTS] = {2, 0, 3, 1, 4};

/* Each cell of border between two centers, once from each side. */
typedef struct border_list {
  rb_job *job;
  const redblue_color *colors;
  uint32_t *centers, *others;
  size_t count;
} border_list;

static void note_border(border_list *borders, uint32_t center, uint32_t other) {
  if (center == other || center == RB_NONE || other == RB_NONE ||
      borders->colors[center] != borders->colors[other]) {
    return;
  }
  for (int side = 0; side < 2; side++) {
    borders->centers[borders->count] = side ? other : center;
    borders->others[borders->count++] = side ? center : other;
  }
}

typedef struct ground_grid {
  size_t columns, count;
  uint32_t *owners;
  uint32_t *queue; /* the cells that have one, nearest to a dot first */
  size_t queued;
} ground_grid;

static void claim_cell(ground_grid *ground, size_t cell, uint32_t center) {
  if (ground->owners[cell] == RB_NONE) {
    ground->owners[cell] = center;
    ground->queue[ground->queued++] = (uint32_t)cell;
  }
}

/* A breadth-first search from the cells that are claimed. */
static void spread_ground(rb_job *job, ground_grid *ground) {
  size_t done = 0;
  for (int ring = 0; ring < FARTHEST_CELLS; ring++) {
    for (size_t end = ground->queued; done < end && rb_spend(job, 10); done++) {
      size_t cell = ground->queue[done];
      size_t column = cell % ground->columns;
      const size_t around[] = {
          column > 0 ? cell - 1 : cell, column + 1 < ground->columns ? cell + 1 : cell,
          cell >= ground->columns ? cell - ground->columns : cell,
          cell + ground->columns < ground->count ? cell + ground->columns : cell};
      for (size_t i = 0; i < 4; i++) {
        claim_cell(ground, around[i], ground->owners[cell]);
      }
    }
  }
}

static void find_borders(const rb_sketch *sketch, const rb_dots *dots, const uint32_t *centers,
                         border_list *borders) {
  rb_job *job = sketch->job;
  ground_grid ground = {.columns = REDBLUE_PICTURE_WIDTH / CELL_SIDE + 1};
  ground.count = ground.columns * (size_t)(sketch->view.height / CELL_SIDE + 1);
  ground.owners = rb_alloc(job, ground.count, sizeof *ground.owners);
  ground.queue = rb_alloc(job, ground.count, sizeof *ground.queue);
  size_t most = 2 * (2 * ground.count + dots->path.count);
  borders->centers = rb_alloc(job, most, sizeof *borders->centers);
  borders->others = rb_alloc(job, most, sizeof *borders->others);
  for (size_t cell = 0; cell < ground.count && rb_spend(job, 1); cell++) {
    ground.owners[cell] = RB_NONE;
  }
  for (size_t dot = 0; dot < dots->path.count && rb_spend(job, 10); dot++) {
    redblue_spot spot = sketch->picture->spots[dots->path.first + dot];
    if (rb_view_holds(&sketch->view, spot)) {
      size_t cell = (size_t)(spot.y / CELL_SIDE) * ground.columns + (size_t)(spot.x / CELL_SIDE);
      claim_cell(&ground, cell, centers[dots->points[dot]]);
      note_border(borders, ground.owners[cell], centers[dots->points[dot]]);
    }
  }
  spread_ground(job, &ground);
  for (size_t cell = 0; cell < ground.count && rb_spend(job, 4); cell++) {
    if ((cell + 1) % ground.columns != 0) {
      note_border(borders, ground.owners[cell], ground.owners[cell + 1]);
    }
    if (cell + ground.columns < ground.count) {
      note_border(borders, ground.owners[cell], ground.owners[cell + ground.columns]);
    }
  }
}

/* The tint that clashes least with those of the centers before `decided`. If even that equals a
 * neighbor's and `may_stray` is set, any tint, so that the neighbors must make way. */
static uint8_t best_tint(const border_list *borders, rb_list own, const uint8_t *tints,
                         size_t decided, bool may_stray) {
  double cells[REDBLUE_TINTS] = {0};
  for (size_t i = 0; i < own.count && rb_spend(borders->job, 2); i++) {
    uint32_t other = borders->others[own.items[i]];
    cells[tints[other]] += other < decided;
  }
  uint8_t best = 0;
  double least = INFINITY;
  for (size_t choice = 0; choice < REDBLUE_TINTS; choice++) {
    uint8_t tint = tints_by_liking[choice];
    double cost = cells[tint] > 0 ? CELLS_MORE_FOR_EQUAL_TINTS * clash_costs[0] : 0;
    for (int other = 0; other < REDBLUE_TINTS; other++) {
      cost += cells[other] * clash_costs[abs(other - tint)];
    }
    best = cost < least ? tint : best;
    least = rb_min(least, cost);
  }
  if (may_stray && cells[best] > 0) {
    return (uint8_t)rb_random_below(&borders->job->random, REDBLUE_TINTS);
  }
  return best;
}

/* A greedy coloring, and then passes of the min-conflicts search, the last few without chance. */
void rb_choose_tints(rb_sketch *sketch, const rb_dots *dots, const uint32_t *centers,
                     const redblue_centers *places, uint8_t *tints) {
  rb_job *job = sketch->job;
  size_t count = places->places.count;
  uint64_t mark = rb_mark(job);
  border_list borders = {.job = job, .colors = places->colors};
  find_borders(sketch, dots, centers, &borders);
  rb_lists of_center;
  rb_group_by(job, borders.centers, borders.count, count, &of_center);
  for (int pass = 0; pass < TINTING_PASSES; pass++) {
    for (size_t center = 0; center < count && rb_spend(job, 40); center++) {
      rb_list own = rb_list_at(&of_center, center);
      if (own.count > 0) {
        tints[center] = best_tint(&borders, own, tints, pass == 0 ? center : count,
                                  pass > 0 && pass < TINTING_PASSES * 9 / 10);
      }
    }
  }
  rb_free_since(job, mark);
}

uint8_t *rb_first_tints(rb_job *job, size_t count) {
  uint8_t *tints = rb_alloc(job, count, sizeof *tints);
  for (size_t center = 0; center < count && rb_spend(job, 1); center++) {
    tints[center] = tints_by_liking[0];
  }
  return tints;
}
