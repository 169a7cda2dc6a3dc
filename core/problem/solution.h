/* A solution: new centers, each with a color and either a site or coordinates. */
#ifndef RB_SOLUTION_H
#define RB_SOLUTION_H

#include "problem/problem.h"

typedef struct rb_solution {
  rb_picks picks;   /* for centers placed anywhere, pick i has the site i, and stands at... */
  double *coords;   /* ...these, in the caller's terms. On sites this is NULL. */
  uint32_t *owners; /* where loads are limited, each point's origin or RB_NONE; else NULL, for the
                       nearest */
} rb_solution;

/* Each has room for as many centers as the limits allow, and none yet. */
rb_picks rb_new_picks(const rb_problem *problem);
rb_solution rb_new_solution(const rb_problem *problem);

void rb_copy_solution(const rb_problem *problem, rb_solution *to, const rb_solution *from);

/* Where colors do not matter, every pick is called red. This is its color in the plan. */
static inline redblue_color rb_true_color(const rb_problem *problem, const rb_picks *picks,
                                          size_t index) {
  return problem->limits.conflicts ? (redblue_color)picks->items[index].color
                                   : (redblue_color)(index >= problem->wanted[REDBLUE_RED]);
}

/* Renumbers picks from a problem's sites to those of one that was made from it, and drops any that
 * it lacks. */
void rb_picks_into(const rb_problem *problem, const rb_problem *made, const rb_picks *from,
                   rb_picks *to);

/* The other way: the solution that picks of `made` are. That may also be the problem itself. */
rb_solution rb_solution_of(const rb_problem *problem, const rb_problem *made,
                           const rb_picks *picks);

/* The same for a solution of a sibling. The problem must have its sites. */
rb_solution rb_solution_of_sibling(const rb_problem *problem, const rb_problem *sibling,
                                   const rb_solution *solution);

void rb_coords_of_center(const rb_problem *problem, const double *position, double *coords);

/* For centers placed anywhere. Only the colors of the picks count. */
rb_solution rb_solution_at(const rb_problem *problem, const double *positions,
                           const rb_picks *picks);

/* The new centers, and after them the fixed ones. They have positions if the sites do. */
rb_origins rb_origins_of(const rb_problem *problem, const rb_solution *solution);

/* The same if every site had a center. */
rb_origins rb_origins_of_all_sites(const rb_problem *problem);

redblue_color rb_color_of_origin(const rb_problem *problem, const rb_picks *picks, size_t index);

/* Those that have a color, by their places among them. */
rb_list rb_origins_of_color(const rb_problem *problem, const rb_picks *picks, redblue_color color);

/* Those of some colors as the caller would give them as fixed centers, and their nodes. NULL on
 * failure. */
const redblue_centers *rb_as_fixed(const rb_problem *problem, const rb_solution *solution,
                                   unsigned colors, const uint32_t **nodes);

/* Writes each point's cost from the nearest of those, and returns `costs`. */
double *rb_costs_of(const rb_problem *problem, const rb_solution *solution, double *costs);

/* The same if every site had a center, in the travel's scratch. */
const double *rb_costs_with_all_sites(const rb_problem *problem);

/* The problem of the points that only a new center can serve within the reach. Writes the weight of
 * those that nothing can serve. */
rb_problem *rb_points_to_cover(const rb_problem *whole, double *unreachable);

/* The colors that each site may still take, as picks are added. */
typedef struct rb_open_sites {
  const rb_problem *problem;
  uint8_t *colors;
  size_t picked[2];
} rb_open_sites;

bool rb_open_sites_begin(const rb_problem *problem, const rb_picks *picks, rb_open_sites *open);
void rb_take_site(rb_open_sites *open, rb_pick pick, rb_picks *picks);

#endif
