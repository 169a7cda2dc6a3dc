#include "median/loads/placing.h"

#include "engines/assignment/ejection.h"
#include "engines/assignment/relocate.h"
#include "median/weiszfeld.h"

/* A point lists as many sites as there are for so many centers, and no fewer than this. */
#define CENTERS_IN_LOAD_LIST 8.0
#define FEWEST_SITES_IN_LIST 40

/* The lists are as long as leaves the work for so many passes over them, and memory allows. */
#define PASSES_FOR_SPLIT_POINTS 2000.0
#define PASSES_FOR_WHOLE_POINTS 1000.0
enum { FEWEST_SITES_PER_CENTER = 3, MOST_SITES_PER_CENTER = 60 };

/* How far a list must reach is judged by so many origins of a sample. */
enum { ORIGINS_TO_JUDGE_BY = 12 };

/* A center has little use for a load of more than so many times its even share. */
#define USEFUL_LOADS 2.0

/* The first temperature with whole points, as a share of a point's mean part of the sum. */
#define WHOLE_POINT_HEAT 0.3

/* Free centers get this part of the work to move to the medians of their points. They take turns
 * with the sharing, a few at least, until one gains less than a share. */
enum { PART_FOR_MEDIANS = 8, FEWEST_TURNS = 2 };

#define LEAST_GAIN_OF_TURN 1e-4

/* How far each point must look to see about so many origins, to judge by a few of them. */
static const double *reach_of_lists(const rb_shortlist *shortlist, double length) {
  const rb_problem *problem = shortlist->problem;
  rb_job *job = problem->job;
  size_t count = shortlist->origins.count;
  size_t stride = rb_max_size((size_t)(length / ORIGINS_TO_JUDGE_BY), 1);
  uint32_t *chosen = rb_alloc(job, count / stride, sizeof *chosen);
  for (size_t i = 0; i < count / stride && rb_spend(job, 1); i++) {
    chosen[i] = (uint32_t)(i * stride + rb_random_below(&job->random, stride));
  }
  rb_origins few = rb_some_origins(&problem->travel, &shortlist->origins,
                                   (rb_list){.items = chosen, .count = count / stride});
  rb_median_instance nearest;
  return rb_list_cheapest(problem, &few, NULL, rb_equal_lengths(problem, ORIGINS_TO_JUDGE_BY),
                          &nearest)
             ? nearest.beyond
             : NULL;
}

/* Sites that are drawn near the points are of any size, and the few large ones would be missed. So
 * these are some of the largest, if the loads differ. */
static rb_list largest_sites(const rb_problem *problem, size_t most) {
  rb_job *job = problem->job;
  size_t count = rb_sites_in(problem);
  double useful =
      USEFUL_LOADS * problem->total / (double)(problem->limits.most + problem->fixed.count);
  const uint32_t *order = rb_random_order(job, count);
  rb_heap largest = {.items = rb_alloc(job, most, sizeof *largest.items)};
  uint32_t *sites = rb_alloc(job, most, sizeof *sites);
  double least = useful;
  for (size_t i = 0; i < count && rb_spend(job, 10); i++) {
    double load = rb_min(rb_load_of_site(problem->loads, order[i]), useful);
    least = rb_min(least, load);
    rb_heap_keep_largest(&largest, most, (rb_ranked){.key = load, .index = order[i]});
  }
  rb_list list = {.items = sites};
  for (size_t i = 0; i < largest.count && rb_spend(job, 1); i++) {
    if (largest.items[i].key > least) {
      sites[list.count++] = largest.items[i].index;
    }
  }
  return list;
}

static bool list_for_placing(const rb_problem *problem, const rb_solution *solution, uint64_t work,
                             double passes, rb_shortlist *shortlist) {
  double centers = (double)(solution->picks.count + problem->fixed.count);
  size_t each =
      rb_sites_each_for_work(problem, work, passes, rb_min(CENTERS_IN_LOAD_LIST, centers));
  each = rb_min_size(rb_max_size(each, FEWEST_SITES_PER_CENTER), MOST_SITES_PER_CENTER);
  rb_shortlisting wanted = {.sampled = each * solution->picks.count, .around = each / 2};
  wanted.kept = largest_sites(problem, wanted.sampled / 2);
  rb_served served;
  if (!rb_find_served(problem, solution, &served) ||
      !rb_make_shortlist(problem, solution, &served, wanted, shortlist) ||
      shortlist->picks.count < solution->picks.count) {
    return false;
  }
  double length = CENTERS_IN_LOAD_LIST * (double)shortlist->origins.count / centers;
  const double *reaches = reach_of_lists(shortlist, rb_max(length, FEWEST_SITES_IN_LIST));
  rb_list_within(shortlist->problem, &shortlist->origins, reaches, 1, &shortlist->instance);
  shortlist->instance.loads = rb_loads_of_shortlist(shortlist);
  return rb_ok(problem->job);
}

/* ---- Split points --------------------------------------------------------------------------- */

/* Moves free centers to the medians of the points that a sharing gives them. False if the colors
 * cannot be kept apart. */
static bool move_to_shared_medians(const rb_sharing *sharing, uint64_t deadline,
                                   rb_solution *solution) {
  rb_incumbent moved;
  if (!rb_incumbent_begin(sharing->problem, &moved)) {
    return false;
  }
  rb_solution owned = *solution;
  owned.owners = sharing->transport.owners;
  rb_move_to_medians(&moved, &owned, deadline);
  if (moved.reached.cost < INFINITY) {
    rb_copy_solution(sharing->problem, solution, &moved.best);
  }
  return moved.reached.cost < INFINITY;
}

/* Returns the sum with split points, or INFINITY if it is no solution. Free centers first take
 * turns with the sharing, until that gains little. `surcharges` are read as a guess, and written.
 */
static double settle_and_measure(const rb_problem *problem, uint64_t work, rb_solution *solution,
                                 double *surcharges) {
  rb_job *job = problem->job;
  uint64_t deadline = rb_deadline_in(job, work);
  double sum = INFINITY;
  bool goes_on = true;
  for (int turns = 0; goes_on; turns++) {
    uint64_t mark = rb_mark(job);
    rb_sharing sharing;
    if (!rb_share_points(problem, solution, surcharges, &sharing)) {
      return INFINITY;
    }
    bool has_gained = sharing.transport.sum < sum * (1 - LEAST_GAIN_OF_TURN);
    sum = sharing.transport.sum;
    rb_copy(surcharges, sharing.transport.surcharges, sharing.centers.count);
    goes_on = problem->is_anywhere &&
              (turns < FEWEST_TURNS || (has_gained && rb_has_time(job, deadline)));
    if (goes_on &&
        !move_to_shared_medians(&sharing, rb_deadline_in(job, work / PART_FOR_MEDIANS), solution)) {
      return INFINITY;
    }
    rb_free_since(job, mark);
  }
  return sum;
}

static bool leaves_any_out(const rb_sharing *sharing) {
  for (size_t point = 0;
       point < rb_points_in(sharing->problem) && rb_spend(sharing->problem->job, 1); point++) {
    if (sharing->transport.owners[point] == RB_NONE) {
      return true;
    }
  }
  return false;
}

/* The engine knows only its lists, so what it finds is kept only if a true sharing bears it out. */
void rb_place_for_split_points(const rb_problem *sample, uint64_t work, rb_solution *solution,
                               double *surcharges) {
  rb_job *job = sample->job;
  uint64_t mark = rb_mark(job);
  rb_sharing before;
  rb_shortlist shortlist;
  if (rb_share_points(sample, solution, surcharges, &before) &&
      list_for_placing(sample, solution, work, PASSES_FOR_SPLIT_POINTS, &shortlist)) {
    double *guess = before.transport.surcharges;
    size_t size = before.centers.count * sizeof *guess;
    rb_fill(job, surcharges, guess, size);
    rb_relocating how = {.deadline = rb_deadline_in(job, work),
                         .unserved_cost = before.unserved_cost,
                         .surcharges = guess,
                         .is_strict = leaves_any_out(&before)};
    rb_relocate(job, &shortlist.instance, how, &shortlist.picks);
    rb_solution found = rb_solution_of(sample, shortlist.problem, &shortlist.picks);
    double sum = settle_and_measure(sample, work / PART_FOR_MEDIANS, &found, guess);
    if (sum < before.transport.sum) {
      rb_copy_solution(sample, solution, &found);
      rb_fill(job, surcharges, guess, size);
    }
  }
  rb_free_since(job, mark);
}

/* ---- Whole points --------------------------------------------------------------------------- */

static double mean_part_of_sum(const rb_problem *problem, const rb_assignment *assignment) {
  double sum = 0;
  for (size_t point = 0; point < rb_points_in(problem) && rb_spend(problem->job, 2); point++) {
    sum += rb_weight_of(problem, point) * assignment->distances[point];
  }
  return sum / (double)rb_points_in(problem);
}

void rb_place_for_whole_points(rb_incumbent *incumbent, const rb_solution *start,
                               const rb_assignment *assignment, uint64_t work, bool seeks_room) {
  const rb_problem *problem = incumbent->problem;
  rb_job *job = problem->job;
  uint64_t mark = rb_mark(job);
  rb_shortlist shortlist;
  if (list_for_placing(problem, start, work, PASSES_FOR_WHOLE_POINTS, &shortlist) &&
      rb_sort_by_distance(job, &shortlist.instance.sites_of) &&
      rb_sort_by_distance(job, &shortlist.instance.points_of)) {
    rb_ejecting how = {.work = work,
                       .heat = WHOLE_POINT_HEAT * mean_part_of_sum(problem, assignment),
                       .seeks_room = seeks_room};
    rb_anneal_ejections(job, &shortlist.instance, how, &shortlist.picks, assignment);
    rb_solution found = rb_solution_of(problem, shortlist.problem, &shortlist.picks);
    found.owners = assignment->owners;
    rb_offer(incumbent, &found, NULL);
    if (problem->is_anywhere) {
      rb_move_to_medians(incumbent, &found, rb_deadline_in(job, work / PART_FOR_MEDIANS));
    }
  }
  rb_free_since(job, mark);
}
