#include "line/budgets.h"

#include <limits.h>
#include <string.h>

/* The red counts from first to last. */
typedef struct rb_budget_run {
  int16_t first, last, total;
} rb_budget_run;

typedef struct rb_budget_list {
  int count;
  int least_total;
  rb_budget_run runs[];
} rb_budget_list;

_Static_assert(REDBLUE_MAX_CENTERS < INT16_MAX, "counts of centers must fit in a run");

static int lesser_count(int a, int b) {
  return a < b ? a : b;
}

static int greater_count(int a, int b) {
  return a > b ? a : b;
}

rb_budget_pool rb_budget_pool_for(rb_job *job, const rb_rules *rules) {
  rb_budget_pool pool = {.job = job,
                         .most_reds = (int)rules->quota[REDBLUE_RED],
                         .most_blues = (int)rules->quota[REDBLUE_BLUE]};
  for (size_t i = 0; i < 3; i++) {
    pool.scratch[i] = rb_alloc(job, rules->quota[REDBLUE_RED] + 2, sizeof(rb_budget_run));
  }
  return pool;
}

/* The red set and the blue set at one place are often equal, so a repeat is not stored again. */
static rb_budgets store_runs(rb_budget_pool *pool, const rb_budget_run *runs, int count) {
  size_t size = (size_t)count * sizeof *runs;
  const rb_budget_list *newest = pool->newest;
  if (!newest || newest->count != count || memcmp(newest->runs, runs, size) != 0) {
    rb_budget_list *list = rb_alloc(pool->job, 1, sizeof *list + size);
    if (list) {
      *list = (rb_budget_list){.count = count, .least_total = INT_MAX};
      memcpy(list->runs, runs, size);
      for (int i = 0; i < count; i++) {
        list->least_total = lesser_count(list->least_total, runs[i].total);
      }
    }
    pool->newest = list;
  }
  return (rb_budgets){.list = pool->newest};
}

rb_budgets rb_budgets_start(rb_budget_pool *pool) {
  return store_runs(pool, &(rb_budget_run){0}, 1);
}

rb_budgets rb_budgets_spend(rb_budgets set, redblue_color color, int most_total) {
  if (color == REDBLUE_RED) {
    set.reds++;
  }
  set.total++;
  return set.list && set.list->least_total + set.total <= most_total ? set : (rb_budgets){0};
}

/* Writes out the budgets that are within the limits, and then a run beyond them all. */
static void unpack_runs(const rb_budget_pool *pool, rb_budgets set, int most_total,
                        rb_budget_run *out) {
  for (int i = 0; i < set.list->count; i++) {
    rb_budget_run run = set.list->runs[i];
    int total = run.total + set.total;
    int first = greater_count(run.first + set.reds, total - pool->most_blues);
    int last = lesser_count(run.last + set.reds, pool->most_reds);
    if (first <= last && total <= most_total) {
      *out++ =
          (rb_budget_run){.first = (int16_t)first, .last = (int16_t)last, .total = (int16_t)total};
    }
  }
  *out = (rb_budget_run){.first = INT16_MAX, .last = INT16_MAX, .total = INT16_MAX};
}

/* Writes the lower total of each red count, and notes which of the two was ever strictly lower. */
static int merge_runs(const rb_budget_run *a, const rb_budget_run *b, rb_budget_run *out,
                      bool *a_needed, bool *b_needed) {
  int count = 0;
  for (int first = lesser_count(a->first, b->first); first < INT16_MAX;) {
    bool in_a = a->first <= first;
    bool in_b = b->first <= first;
    int a_total = in_a ? a->total : INT_MAX;
    int b_total = in_b ? b->total : INT_MAX;
    int total = lesser_count(a_total, b_total);
    int last = lesser_count(in_a ? a->last : a->first - 1, in_b ? b->last : b->first - 1);
    *a_needed |= a_total < b_total;
    *b_needed |= b_total < a_total;
    if (count > 0 && out[count - 1].last == first - 1 && out[count - 1].total == total) {
      out[count - 1].last = (int16_t)last;
    } else {
      out[count++] =
          (rb_budget_run){.first = (int16_t)first, .last = (int16_t)last, .total = (int16_t)total};
    }
    /* Steps past each run that ends here, with no branch: every union runs this loop. */
    a += a->last == last;
    b += b->last == last;
    first = greater_count(last + 1, lesser_count(a->first, b->first));
  }
  return count;
}

rb_budgets rb_budgets_join(rb_budget_pool *pool, rb_budgets a, rb_budgets b, int most_total) {
  if (!a.list || !b.list) {
    return a.list ? a : b;
  }
  if (a.list == b.list && a.reds == b.reds) {
    return a.total <= b.total ? a : b;
  }
  if (!rb_spend(pool->job, 16 + 4 * (uint64_t)(a.list->count + b.list->count))) {
    return a;
  }
  unpack_runs(pool, a, most_total, pool->scratch[0]);
  unpack_runs(pool, b, most_total, pool->scratch[1]);
  bool a_needed = false;
  bool b_needed = false;
  int count =
      merge_runs(pool->scratch[0], pool->scratch[1], pool->scratch[2], &a_needed, &b_needed);
  if (count == 0) {
    return (rb_budgets){0};
  }
  if (!a_needed || !b_needed) {
    return b_needed ? b : a;
  }
  return store_runs(pool, pool->scratch[2], count);
}

bool rb_budgets_have(rb_budgets set, int reds, int total) {
  if (!set.list) {
    return false;
  }
  const rb_budget_run *run = set.list->runs;
  reds -= set.reds;
  for (int count = set.list->count; count > 1; count -= count / 2) {
    run += run[count / 2].first <= reds ? count / 2 : 0;
  }
  return run->first <= reds && reds <= run->last && run->total + set.total <= total;
}
