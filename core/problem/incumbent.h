/* The incumbent: the best solution of a problem so far, and the best bounds.
 *
 * Every question here is about one claim, a *goal*: that so many centers serve all but some weight
 * within some cost. Two of the three are given, and the third is the *objective*, to be made least.
 * Searches offer solutions, which bring its value down. Proofs refute goals, which raises its
 * bound. */
#ifndef RB_INCUMBENT_H
#define RB_INCUMBENT_H

#include "problem/centers.h"
#include "problem/terms.h"

typedef enum rb_objective {
  RB_RADIUS,
  RB_SUM,    /* of a median's weighted distances, which takes the place of the cost */
  RB_MISSED, /* a cover starts with this... */
  RB_CENTERS /* ...and turns to this once it misses no more than the slack */
} rb_objective;

typedef struct rb_incumbent {
  const rb_problem *problem;
  rb_solution best;
  rb_goal reached; /* by it */
  rb_goal bound;   /* for each objective on its own, a value that no solution beats */
  rb_terms terms;
  bool has_no_better; /* it is the only solution, or all others have been ruled out */
} rb_incumbent;

/* Starts with no centers. */
bool rb_incumbent_begin(const rb_problem *problem, rb_incumbent *incumbent);

/* ---- The objective -------------------------------------------------------------------------- */

rb_objective rb_objective_of(const rb_incumbent *incumbent);
double rb_value_of(const rb_incumbent *incumbent);
double rb_bound_of(const rb_incumbent *incumbent);

/* Whether no solution is better. For a sum, that is to within RB_OPTIMAL_WITHIN. */
bool rb_is_proven(const rb_incumbent *incumbent);

/* A value within this share of its bound is as good as optimal: what is left may be rounding. */
#define RB_OPTIMAL_WITHIN 1e-9

/* Whether there is nothing left to look for, on the incumbent's terms. */
bool rb_is_settled(const rb_incumbent *incumbent);

/* For a radius or a cover: whether alpha is so wide that the border between the colors matters
 * much. */
bool rb_alpha_binds_hard(const rb_incumbent *incumbent);

/* Fails the job if it has no solution. */
void rb_require_solution(const rb_incumbent *incumbent);

/* A value as the caller would read it: a radius, a mean distance, a weight or a count. */
double rb_in_callers_terms(const rb_incumbent *incumbent, double value);

/* The goal in which the objective has a value. A count is rounded down. */
rb_goal rb_goal_at(const rb_incumbent *incumbent, double value);

/* The next value that the objective can have, below or above another. */
double rb_just_below(const rb_incumbent *incumbent, double value);
double rb_just_above(const rb_incumbent *incumbent, double value);

/* The value that is as much harder or easier as a radius so many times as long. In the plane, a
 * count goes with the square of that. */
double rb_scaled(const rb_incumbent *incumbent, double value, double factor);

/* Records that no solution has a lower value. */
void rb_prove_at_least(rb_incumbent *incumbent, double bound);

/* The bound on a radius for centers placed anywhere may be a rounding too high. This is one that is
 * not, for problems that compare costs exactly. */
double rb_sure_bound(const rb_incumbent *incumbent);

/* rb_prove_at_least for a median, less what rounding may have added. The bound is on solutions that
 * serve every point. */
void rb_prove_sum(rb_incumbent *incumbent, double bound);

/* ---- Offers --------------------------------------------------------------------------------- */

/* What else the caller of a measurement wants to learn from it: one of these. */
typedef struct rb_findings {
  double *costs; /* room for each point's */

  /* Or, where every point must be served, some of the farthest whose cost is above `beyond`. That
   * is much faster. A cover that misses any point then counts as missing INFINITY. */
  rb_ranked *farthest; /* room for 2 (new + fixed centers) + 1 */
  size_t farthest_count;
  double beyond;
} rb_findings;

/* The goal that a solution reaches, whether or not it keeps alpha. `findings` may be NULL. */
rb_goal rb_measure(const rb_problem *problem, const rb_solution *solution, rb_findings *findings);

typedef struct rb_outcome {
  rb_goal reached; /* all INFINITY if it is no plan */
  bool taken;
} rb_outcome;

/* Seats a color that is required and missing, measures the solution, and takes it if it keeps alpha
 * and is better. A lower radius is better, and on a tie a lower one of the other color. Where
 * centers stand anywhere and serve everyone, a tie is taken too, since moving a center with slack
 * to the middle of its points leaves the radius as it was. For a median, more weight is better and
 * then a lower sum. So for a cover is more weight or, once all but the slack is served, fewer
 * centers. Picks on sites must keep alpha already. */
rb_outcome rb_offer(rb_incumbent *incumbent, const rb_solution *solution, rb_findings *findings);

/* The same for the new centers that are present, rounded to coordinates. */
rb_outcome rb_offer_centers(rb_incumbent *incumbent, const rb_centers *centers,
                            rb_findings *findings);

/* The same for picks of a problem that was made from the incumbent's, or of that itself. */
rb_outcome rb_offer_picks(rb_incumbent *incumbent, const rb_problem *made, const rb_picks *picks,
                          rb_findings *findings);

#endif
