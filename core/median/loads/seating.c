#include "median/loads/seating.h"

#include "geometry/lookup.h"

/* It gives up after so many new starts, or so much work. */
enum { MOST_HUDDLES = 300, WORK_FOR_HUDDLES = 30000000 };

/* A huddle passes over one site in so many, so that each differs from the last. */
enum { SITES_PER_ONE_PASSED_OVER = 8 };

/* Tries as many random sites as there are, and then each in turn. The color that is behind has the
 * first claim. */
static bool fill_with_open_sites(const rb_problem *problem, rb_picks *picks) {
  const rb_limits *limits = &problem->limits;
  size_t sites = rb_sites_in(problem);
  rb_open_sites open;
  rb_open_sites_begin(problem, picks, &open);
  for (size_t tries = 0;
       tries < 2 * sites && picks->count < limits->most && rb_spend(problem->job, 4); tries++) {
    uint32_t site =
        (uint32_t)(tries < sites ? rb_random_below(&problem->job->random, sites) : tries - sites);
    uint32_t behind = open.picked[REDBLUE_RED] > open.picked[REDBLUE_BLUE];
    for (uint32_t turn = 0; turn < 2; turn++) {
      uint32_t color = behind ^ turn;
      if (rb_colors_include(open.colors[site], color) &&
          open.picked[color] < limits->quota[color]) {
        rb_take_site(&open, (rb_pick){.site = site, .color = color}, picks);
      }
    }
  }
  rb_free(problem->job, open.colors);
  return picks->count == limits->most;
}

/* One color huddles around a random site, which leaves the other the most room. */
static void huddle_one_color(const rb_problem *problem, rb_picks *picks) {
  rb_job *job = problem->job;
  const rb_tree *tree = &problem->travel.ends[RB_SITES].tree;
  uint32_t color = (uint32_t)rb_random_below(&job->random, 2);
  size_t quota = problem->limits.quota[color];
  size_t most = rb_min_size(2 * quota + SITES_PER_ONE_PASSED_OVER, tree->count);
  rb_neighbor *near = rb_alloc(job, most, sizeof *near);
  rb_tree_position(tree, rb_random_below(&job->random, tree->count), problem->travel.position);
  size_t count = rb_nearest_points(job, tree, problem->travel.position, INFINITY, most, near);
  picks->count = 0;
  for (size_t i = 0; i < count && picks->count < quota; i++) {
    if (rb_colors_include(problem->limits.colors[near[i].point], color) &&
        rb_random_below(&job->random, SITES_PER_ONE_PASSED_OVER) > 0) {
      picks->items[picks->count++] = (rb_pick){.site = near[i].point, .color = color};
    }
  }
  rb_free(job, near);
}

static void seat_on_sites(const rb_problem *problem, rb_picks *picks) {
  uint64_t deadline = rb_deadline_in(problem->job, WORK_FOR_HUDDLES);
  for (int huddles = 0; !fill_with_open_sites(problem, picks) && problem->limits.conflicts &&
                        huddles < MOST_HUDDLES && rb_has_time(problem->job, deadline);
       huddles++) {
    huddle_one_color(problem, picks);
  }
}

/* Those that are lacking stand on others of their color, which keeps alpha. */
static void seat_on_others(const rb_problem *problem, rb_solution *solution) {
  rb_picks *picks = &solution->picks;
  size_t width = problem->travel.space.coords;
  size_t picked[2] = {0, 0};
  for (size_t i = 0; i < picks->count; i++) {
    picked[picks->items[i].color]++;
  }
  for (size_t i = 0; i < picks->count && rb_spend(problem->job, 2 * width); i++) {
    uint32_t color = picks->items[i].color;
    if (picked[color] < problem->limits.quota[color]) {
      picked[color]++;
      rb_copy(solution->coords + picks->count * width, solution->coords + i * width, width);
      picks->items[picks->count] = (rb_pick){.site = (uint32_t)picks->count, .color = color};
      picks->count++;
    }
  }
}

bool rb_seat_every_center(const rb_problem *problem, rb_solution *solution) {
  if (problem->is_anywhere) {
    seat_on_others(problem, solution);
  } else {
    seat_on_sites(problem, &solution->picks);
  }
  return solution->picks.count == problem->limits.most && rb_ok(problem->job);
}
