/* Both lattices are a grid of boxes with a node at each corner and one in each middle. So in units
 * of half a box, the nodes are the places whose coordinates are all even or all odd. */
#include "anywhere/search/lattice.h"

#include "anywhere/search/spiral.h"

/* A node is packed into 64 bits, with so many for each coordinate. Those are stored with a bias
 * added, and any too far out to store are drawn in. */
enum { MOST_LATTICE_DIMS = 3, CELL_BITS = 21 };
#define NODE_BIAS 0x1p20

/* Members are all around the globe if their mean is nearer than this to its middle. For half of the
 * globe it is 0.5 away. */
#define ALL_AROUND 0.15

/* Centers go to the fullest cells. One with this many members is as good as any, which lets a small
 * table of tallies rank them. */
enum { FULL_CELL = 256 };

/* The scale is sought down to a share of the widest allowed, and found to about a thousandth. */
#define FINEST_SHARE 0.75
enum { FITTINGS = 8 };

/* How many cells the edge of the points cuts depends on the lattice's offset, and on whether whole
 * rows fit. So many are tried, in the plane with some stretch. That matters less and costs more the
 * more centers there are, so the attempts are about a number over the root of their count. */
#define ATTEMPTS_FOR_ONE_CENTER 1000
enum { MOST_ATTEMPTS_PER_CENTER = 2 };
#define MOST_STRETCH 0.15

/* A chart is a flat map of the positions. On the globe it is Lambert's equal-area projection, which
 * bends the lattice by a few percent over a continent. */
typedef struct lattice_chart {
  const rb_anywhere *anywhere;
  size_t dims;
  double origin[3];
  double east[3], north[3]; /* on the globe */
} lattice_chart;

typedef struct lattice_cell {
  uint64_t node; /* CELL_BITS for each coordinate; 0 marks an empty place in the table */
  size_t members;
} lattice_cell;

typedef struct lattice_fit {
  lattice_chart chart;
  size_t count;
  double *places; /* of the members, on the chart */
  double offset[MOST_LATTICE_DIMS];
  double shape[MOST_LATTICE_DIMS]; /* half of a box's sides, for a covering gap of 1 */
  double half[MOST_LATTICE_DIMS];  /* the same at the present scale */
  lattice_cell *cells;             /* a hash table of those that hold members */
  size_t table_bits;
} lattice_fit;

/* Centers the chart on the members. False if the members are all around the globe. */
static bool begin_chart(const rb_working_set *working, lattice_chart *chart) {
  const rb_anywhere *anywhere = working->anywhere;
  *chart = (lattice_chart){.anywhere = anywhere, .dims = anywhere->space->coords};
  if (!rb_on_globe(anywhere->space)) {
    rb_copy(chart->origin, anywhere->points->boxes, chart->dims);
    return true;
  }
  for (size_t i = 0; i < working->count && rb_spend(anywhere->job, 2); i++) {
    for (size_t a = 0; a < 3; a++) {
      chart->origin[a] += rb_member(working, i)[a];
    }
  }
  bool has_middle =
      rb_dot(chart->origin, chart->origin, 3) > rb_square(ALL_AROUND * (double)working->count);
  rb_normalize(chart->origin, 3);
  rb_east_and_north(chart->origin, chart->east, chart->north);
  return has_middle;
}

static void place_on_chart(const lattice_chart *chart, const double *position, double *place) {
  if (rb_on_globe(chart->anywhere->space)) {
    double stretch = sqrt(2 / rb_max(1 + rb_dot(position, chart->origin, 3), 1e-9));
    place[0] = stretch * rb_dot(position, chart->east, 3);
    place[1] = stretch * rb_dot(position, chart->north, 3);
    return;
  }
  for (size_t a = 0; a < chart->dims; a++) {
    place[a] = position[a] - chart->origin[a];
  }
}

static void position_from_chart(const lattice_chart *chart, const double *place, double *position) {
  if (rb_on_globe(chart->anywhere->space)) {
    double gap2 = rb_min(rb_dot(place, place, 2), 4);
    double shrink = sqrt(1 - gap2 / 4);
    for (size_t a = 0; a < 3; a++) {
      position[a] = (1 - gap2 / 2) * chart->origin[a] +
                    shrink * (place[0] * chart->east[a] + place[1] * chart->north[a]);
    }
    rb_normalize(position, 3);
    return;
  }
  for (size_t a = 0; a < chart->dims; a++) {
    position[a] = place[a] + chart->origin[a];
  }
}

/* The node whose cell holds a place, packed. On each axis the nearest even and odd coordinates are
 * 1 apart. So if the even one is d away, the odd one is farther in the square by 1 - 2d. */
static uint64_t nearest_node(const lattice_fit *fit, const double *place) {
  uint64_t nodes[2] = {0, 0}; /* the nearest even one, and the nearest odd one */
  double odd_is_farther = 0;
  for (size_t a = 0; a < fit->chart.dims; a++) {
    double at = rb_clamp(place[a] / fit->half[a] + fit->offset[a], 4 - NODE_BIAS, NODE_BIAS - 4) +
                NODE_BIAS;
    uint32_t below = (uint32_t)at;
    uint32_t even = (below + 1) & ~1U;
    uint32_t odd = below | 1;
    nodes[0] = nodes[0] << CELL_BITS | even;
    nodes[1] = nodes[1] << CELL_BITS | odd;
    odd_is_farther += (1 - 2 * fabs(at - even)) * rb_square(fit->half[a]);
  }
  return odd_is_farther < 0 ? nodes[1] : nodes[0];
}

/* A node's entry in the table, or the empty one where it belongs: Fibonacci hashing,
 * with linear probing. */
static lattice_cell *cell_of_node(const lattice_fit *fit, uint64_t node) {
  size_t size = (size_t)1 << fit->table_bits;
  size_t at = (size_t)(node * 0x9E3779B97F4A7C15U >> (64 - fit->table_bits));
  while (fit->cells[at].node != 0 && fit->cells[at].node != node) {
    at = (at + 1) & (size - 1);
  }
  return &fit->cells[at];
}

/* Scales the lattice to a covering gap, and counts the cells that hold members, up to half the
 * size of the table. */
static size_t fill_cells(lattice_fit *fit, double radius) {
  rb_job *job = fit->chart.anywhere->job;
  size_t dims = fit->chart.dims;
  for (size_t a = 0; a < dims; a++) {
    fit->half[a] = radius * fit->shape[a];
  }
  size_t size = (size_t)1 << fit->table_bits;
  size_t filled = 0;
  rb_fill(job, fit->cells, NULL, size * sizeof *fit->cells);
  for (size_t i = 0; i < fit->count && filled < size / 2 && rb_spend(job, 5 * dims); i++) {
    uint64_t node = nearest_node(fit, fit->places + i * dims);
    lattice_cell *cell = cell_of_node(fit, node);
    if (cell->members == 0) {
      cell->node = node;
      filled++;
    }
    cell->members++;
  }
  return filled;
}

/* Picks a random offset, and in the plane a random stretch and direction for the rows. A cubic
 * lattice with a covering gap of 1 has boxes of side 4 / sqrt(5). */
static void draw_lattice(rb_anywhere *anywhere, lattice_fit *fit) {
  for (size_t a = 0; a < fit->chart.dims; a++) {
    fit->offset[a] = 2 * rb_random_share(&anywhere->job->random);
    fit->shape[a] = 2 / sqrt(5);
  }
  if (fit->chart.dims == 2) {
    /* The triangles have a height and half a base, and fit in a circle of radius 1. */
    double height = 1.5 + MOST_STRETCH * rb_random_share(&anywhere->job->random);
    height -= MOST_STRETCH * rb_random_share(&anywhere->job->random);
    size_t across = rb_random_below(&anywhere->job->random, 2);
    fit->shape[across] = height;
    fit->shape[!across] = sqrt(height * (2 - height));
  }
}

/* Bisects for about the finest lattice that has members in at most so many cells, and returns its
 * covering gap. */
static double fit_scale(lattice_fit *fit, double widest, size_t most) {
  if (fill_cells(fit, widest) > most) {
    return INFINITY;
  }
  double low = widest * FINEST_SHARE;
  double high = widest;
  for (int fitting = 0; fitting < FITTINGS; fitting++) {
    double middle = (low + high) / 2;
    if (fill_cells(fit, middle) <= most) {
      high = middle;
    } else {
      low = middle;
    }
  }
  fill_cells(fit, high);
  return high;
}

static void position_of_node(const lattice_fit *fit, uint64_t node, double *position) {
  double place[MOST_LATTICE_DIMS] = {0};
  for (size_t a = fit->chart.dims; a-- > 0; node >>= CELL_BITS) {
    place[a] = ((double)(node % (1U << CELL_BITS)) - NODE_BIAS - fit->offset[a]) * fit->half[a];
  }
  position_from_chart(&fit->chart, place, position);
}

/* Puts the new centers on the nodes of the fullest cells. */
static void occupy_cells(const lattice_fit *fit, double *layout) {
  const rb_anywhere *anywhere = fit->chart.anywhere;
  size_t size = (size_t)1 << fit->table_bits;
  uint32_t tallies[FULL_CELL + 1] = {0};
  for (size_t at = 0; at < size; at++) {
    tallies[rb_min_size(fit->cells[at].members, FULL_CELL)]++;
  }
  size_t least = FULL_CELL;
  size_t left = anywhere->movable; /* for the cells with just `least` members */
  for (; least > 1 && tallies[least] < left; least--) {
    left -= tallies[least];
  }
  size_t slot = 0;
  for (size_t at = 0; at < size && rb_spend(anywhere->job, 8); at++) {
    size_t members = rb_min_size(fit->cells[at].members, FULL_CELL);
    if (members > least || (members == least && left > 0)) {
      if (members == least) {
        left--;
      }
      position_of_node(fit, fit->cells[at].node, layout + slot * anywhere->dims);
      slot++;
    }
  }
  while (slot < anywhere->movable) {
    rb_dismiss(anywhere, layout, slot++);
  }
}

double rb_lay_lattice(rb_working_set *working, double widest, double surplus, double *layout) {
  rb_anywhere *anywhere = working->anywhere;
  rb_job *job = anywhere->job;
  size_t dims = anywhere->space->coords;
  lattice_fit fit = {.count = working->count, .table_bits = 4};
  if (dims < 2 || dims > MOST_LATTICE_DIMS || !(widest > anywhere->problem->noise)) {
    return INFINITY;
  }
  if (!begin_chart(working, &fit.chart)) {
    double radius = rb_lay_spiral(anywhere, layout);
    radius = rb_min(radius, sqrt(rb_working_measure(working, layout)));
    return radius < widest && rb_ok(job) ? radius : INFINITY;
  }
  size_t most = (size_t)((double)anywhere->movable * (1 + surplus));
  while ((size_t)1 << fit.table_bits <= 2 * most + 2) {
    fit.table_bits++;
  }
  uint64_t mark = rb_mark(job);
  fit.cells = rb_alloc(job, (size_t)1 << fit.table_bits, sizeof *fit.cells);
  fit.places = rb_alloc(job, fit.count, dims * sizeof *fit.places);
  for (size_t i = 0; i < fit.count && rb_spend(job, 4 * dims); i++) {
    place_on_chart(&fit.chart, rb_member(working, i), fit.places + i * dims);
  }
  double radius = INFINITY;
  size_t attempts = rb_min_size((size_t)(ATTEMPTS_FOR_ONE_CENTER / sqrt((double)anywhere->movable)),
                                MOST_ATTEMPTS_PER_CENTER * anywhere->movable);
  for (; attempts > 0 && rb_ok(job); attempts--) {
    draw_lattice(anywhere, &fit);
    double fitted = fit_scale(&fit, rb_min(radius, widest), most);
    if (fitted < radius) {
      radius = fitted;
      occupy_cells(&fit, layout);
    }
  }
  rb_free_since(job, mark);
  return rb_ok(job) ? radius : INFINITY;
}
