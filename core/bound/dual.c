/* The primal-dual hybrid gradient method with diagonal step sizes (Pock and Chambolle, 2011). Each
 * disk has a *use*, its part in a fractional cover. A use rises while the disk holds more than 1,
 * and a price rises while the uses cover the point less than once. Every step is local, so the
 * count of steps need not grow with the count of centers. */
#include "bound/dual.h"

#include "base/vector.h"

/* The steps circle about the answer, so the last few are averaged. Ten times as many would add
 * about 1% to the bound. */
enum { DUAL_STEPS = 50, AVERAGED_STEPS = 10 };

typedef struct dual_search {
  rb_job *job;
  const rb_lists *disks;
  rb_lists disks_of;       /* per point */
  double *uses, *holdings; /* per disk */
  double *prices, *covers; /* per point */
  double *leading;         /* per point, its price after twice the last change */
} dual_search;

static void add_to_each(rb_job *job, rb_list list, double amount, double *sums) {
  for (size_t i = 0; i < list.count; i++) {
    sums[list.items[i]] += amount;
  }
  rb_spend(job, 10 + list.count / 2);
}

static void find_holdings(const dual_search *search, const double *prices) {
  rb_fill(search->job, search->holdings, NULL, search->disks->count * sizeof *search->holdings);
  for (size_t point = 0; point < search->disks_of.count && rb_spend(search->job, 2); point++) {
    if (prices[point] != 0) {
      add_to_each(search->job, rb_list_at(&search->disks_of, point), prices[point],
                  search->holdings);
    }
  }
}

static void step_uses_and_prices(const dual_search *search) {
  rb_job *job = search->job;
  size_t count = search->disks_of.count;
  find_holdings(search, search->leading);
  rb_fill(job, search->covers, NULL, count * sizeof *search->covers);
  for (size_t disk = 0; disk < search->disks->count && rb_spend(job, 3); disk++) {
    rb_list points = rb_list_at(search->disks, disk);
    double use = search->uses[disk] + (search->holdings[disk] - 1) / (double)points.count;
    search->uses[disk] = rb_max(use, 0);
    if (use > 0) {
      add_to_each(job, points, use, search->covers);
    }
  }
  for (size_t point = 0; point < count && rb_spend(job, 3); point++) {
    double disks = rb_max((double)rb_list_size(&search->disks_of, point), 1);
    double price = rb_clamp(search->prices[point] + (1 - search->covers[point]) / disks, 0, 1);
    search->leading[point] = 2 * price - search->prices[point];
    search->prices[point] = price;
  }
}

/* Changes each price in turn by the fullest of its disks. It shrinks in proportion if that is over
 * 1, and with `top_up` it takes whatever room that has left. */
static void fit_prices(const dual_search *search, double *prices, bool top_up) {
  for (size_t point = 0; point < search->disks_of.count && rb_ok(search->job); point++) {
    rb_list disks = rb_list_at(&search->disks_of, point);
    double fullest = prices[point];
    for (size_t i = 0; i < disks.count; i++) {
      fullest = rb_max(fullest, search->holdings[disks.items[i]]);
    }
    double price = top_up && prices[point] > 0 ? rb_max(prices[point] + 1 - fullest, 0)
                                               : prices[point] / rb_max(fullest, 1);
    add_to_each(search->job, disks, price - prices[point], search->holdings);
    prices[point] = price;
  }
}

bool rb_solve_dual(rb_job *job, const rb_lists *disks, size_t count, double *prices) {
  uint64_t mark = rb_mark(job);
  dual_search search = {.job = job, .disks = disks};
  rb_transpose(job, disks, count, &search.disks_of);
  search.uses = rb_alloc_zeros(job, disks->count, sizeof *search.uses);
  search.holdings = rb_alloc(job, disks->count, sizeof *search.holdings);
  search.prices = rb_alloc_zeros(job, count, sizeof *search.prices);
  search.covers = rb_alloc(job, count, sizeof *search.covers);
  search.leading = rb_alloc_zeros(job, count, sizeof *search.leading);
  rb_fill(job, prices, NULL, count * sizeof *prices);
  for (int left = DUAL_STEPS; left > 0 && rb_ok(job); left--) {
    step_uses_and_prices(&search);
    for (size_t point = 0; left <= AVERAGED_STEPS && point < count; point++) {
      prices[point] += search.prices[point] / AVERAGED_STEPS;
    }
  }
  if (!rb_ok(job)) {
    return false;
  }
  find_holdings(&search, prices);
  fit_prices(&search, prices, false);
  fit_prices(&search, prices, true);
  rb_free_since(job, mark);
  return rb_ok(job);
}
