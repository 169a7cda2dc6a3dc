/* A problem: the points, their weights, the sites, the travel between them and the rules. It does
 * not change once it is made.
 *
 * A large or hard one is solved by way of others that are made from it, with fewer points or sites
 * or stricter rules. The *ids* of their points and sites are the numbers that those have in the
 * problem that they were made from. In the caller's problem they are the caller's rows. Its
 * *siblings* are the problems whose ids are those rows too. Only they are given to rb_solve. */
#ifndef RB_PROBLEM_H
#define RB_PROBLEM_H

#include "engines/covering/covering.h"
#include "problem/request.h"
#include "travel/travel.h"

/* The most weight that each center may serve: in the problem's weights, and multiples of their
 * step. */
typedef struct rb_loads {
  const double *of_sites; /* or NULL if centers may stand anywhere */
  const double *of_fixed;
  double anywhere;
} rb_loads;

static inline double rb_load_of_site(const rb_loads *loads, size_t site) {
  return loads->of_sites ? loads->of_sites[site] : loads->anywhere;
}

/* Alpha, in the three forms that are needed. All zeros means that no new center has a rival. */
typedef struct rb_separation {
  double alpha;  /* as a distance */
  double least2; /* the least squared gap that keeps it */
  double aim;    /* a gap that still keeps it after rounding: what moves aim for */
} rb_separation;

typedef struct rb_problem {
  rb_job *job;
  const rb_request *request;
  rb_question question;
  rb_travel travel;
  bool is_anywhere; /* it has no sites, and centers may stand at any position */

  /* Weights are whole numbers, and so are the sums here. They are the caller's times a power of
   * two. */
  double *weights; /* per point; NULL if each is 1 */
  double total;
  double slack;       /* the weight that may go unserved */
  double weight_step; /* every sum of weights is a multiple of this */
  int weight_exponent;
  double weight_error;      /* the most that rounding the weights has changed any sum */
  double weight_distortion; /* and any one of them, as a share */

  /* For a cover, and the reach for a median too. */
  double reach;    /* the cost within which a point is served */
  bool serves_all; /* only the count matters, and a plan that misses a point is of no use */

  const rb_loads *loads; /* of a median, or NULL */

  const redblue_centers *fixed_centers; /* as the caller would give them, or NULL */
  rb_origins fixed;
  double *fixed_costs; /* per point, from the nearest fixed center; NULL if there is none */

  bool needs_both;     /* a point is served only if a center of each color is near it */
  double layer_height; /* 0, unless it stands for such a problem: see layers.h */

  size_t wanted[2]; /* p and q */
  rb_separation separation;
  double noise;     /* how far rounding can move a position among the points */
  rb_limits limits; /* every site may take some color */
  rb_conflicts conflicts;
} rb_problem;

static inline size_t rb_points_in(const rb_problem *problem) {
  return problem->travel.ends[RB_POINTS].count;
}

static inline size_t rb_sites_in(const rb_problem *problem) {
  return problem->travel.ends[RB_SITES].count;
}

static inline double rb_weight_of(const rb_problem *problem, size_t point) {
  return problem->weights ? problem->weights[point] : 1;
}

static inline bool rb_have_same_sites(const rb_problem *problem, const rb_problem *other) {
  return problem->travel.ends[RB_SITES].ids == other->travel.ends[RB_SITES].ids;
}

static inline bool rb_is_cover(const rb_problem *problem) {
  return problem->question == RB_COVER;
}

/* The colors that have centers to place. */
static inline unsigned rb_colors_wanted(const rb_problem *problem) {
  return (problem->wanted[0] > 0) | (unsigned)(problem->wanted[1] > 0) << 1;
}

/* The one with more centers to place; red on a tie. */
static inline redblue_color rb_larger_color(const rb_problem *problem) {
  return problem->wanted[REDBLUE_BLUE] > problem->wanted[REDBLUE_RED] ? REDBLUE_BLUE : REDBLUE_RED;
}

/* Whether its gaps are those of the caller's points, which the solver in anywhere/ may be asked
 * about. */
static inline bool rb_is_in_plain_space(const rb_problem *problem) {
  return !problem->travel.roads && problem->layer_height == 0;
}

/* Writes the position from which a site's rivals keep alpha: its own, or that in the other layer.
 */
void rb_rival_position(const rb_problem *problem, uint32_t site, double *position);

rb_separation rb_separation_of(const rb_problem *problem, double alpha);

/* For a problem that is being made: replaces the fixed centers that serve. `fixed` may be NULL. */
bool rb_set_fixed(rb_problem *problem, const redblue_centers *fixed, const uint32_t *nodes);

/* Each of these returns NULL on failure. */

/* Checks a request and indexes it. NULL also if there are no points. Some may have a weight of 0.
 */
rb_problem *rb_problem_of(rb_request *request);

/* The problem that a call for some question would make of the same request, with no limit on the
 * reach. It shares nothing with any other, so its search is that call's, to the bit. */
rb_problem *rb_problem_for(const rb_request *request, rb_question question);

rb_problem *rb_copy_problem(const rb_problem *problem);

/* Gives the points or the sites of a problem that was just made from another the ids that they have
 * there. `made` may be NULL. */
rb_problem *rb_as_sibling_of(const rb_problem *problem, rb_end end, rb_problem *made);

/* With other sites, less those that the fixed centers leave no color. They keep their ids. */
rb_problem *rb_with_sites(const rb_problem *problem, rb_locations sites);

/* The same for centers that might have stood anywhere, with sites at positions. */
rb_problem *rb_with_sites_at(const rb_problem *problem, const double *positions, size_t count);

rb_problem *rb_among_sites(const rb_problem *problem, const uint32_t *chosen, size_t count);

/* `weights` are by the old numbers, or NULL for 1 each. */
rb_problem *rb_among_points(const rb_problem *problem, const uint32_t *chosen, size_t count,
                            const double *weights);

/* The points that have weight and are wanted; NULL wants them all. They keep their ids. A slack
 * that has room for no point becomes 0. */
rb_problem *rb_some_points(const rb_problem *problem, const bool *is_wanted, double slack);

/* A sibling with new centers of one color only, and if `fixed` is given, with those for the fixed
 * centers. */
rb_problem *rb_in_one_color(const rb_problem *problem, redblue_color color,
                            const redblue_centers *fixed, const uint32_t *fixed_nodes);

/* A sibling that asks for the least radius of so many centers anywhere, as if there were no sites
 * and no weights. It has the points chosen[0], chosen[1], ..., or all if that is NULL. The problem
 * must be in plain space. */
rb_problem *rb_without_sites(const rb_problem *problem, const uint32_t *chosen, size_t count,
                             size_t centers);

#endif
