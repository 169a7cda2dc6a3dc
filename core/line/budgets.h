/* Sets of budgets: the pairs of a red and a blue count with which some partial plan can be built.
 *
 * For each red count a set holds the least total. Subset sums fill whole ranges, so it is stored as
 * runs of red counts with one total. Sets never change, and share their runs where they can. */
#ifndef RB_BUDGETS_H
#define RB_BUDGETS_H

#include "line/lineup.h"

/* All zeros is the empty set. */
typedef struct rb_budgets {
  const struct rb_budget_list *list;
  int reds, total; /* added to every count in the list */
} rb_budgets;

/* Where sets are made. They last until the job frees them. */
typedef struct rb_budget_pool {
  rb_job *job;
  int most_reds, most_blues;
  struct rb_budget_run *scratch[3]; /* the two sides of a union, and the result */
  const struct rb_budget_list *newest;
} rb_budget_pool;

rb_budget_pool rb_budget_pool_for(rb_job *job, const rb_rules *rules);

/* The set with just the budget of no centers. */
rb_budgets rb_budgets_start(rb_budget_pool *pool);

/* Adds one center to every budget. Returns the empty set if all the totals then pass the most. */
rb_budgets rb_budgets_spend(rb_budgets set, redblue_color color, int most_total);

/* The union. Budgets past a quota or the most total may be left out. */
rb_budgets rb_budgets_join(rb_budget_pool *pool, rb_budgets a, rb_budgets b, int most_total);

/* Whether the set has a budget of just these reds and at most this total. */
bool rb_budgets_have(rb_budgets set, int reds, int total);

#endif
