#include "engines/covering/lagrangian.h"

#include "base/vector.h"

#include <float.h>

bool rb_lagrangian_begin(rb_job *job, const rb_covering *covering, rb_lagrangian *lagrangian) {
  *lagrangian = (rb_lagrangian){.missed = -INFINITY};
  lagrangian->multipliers =
      rb_alloc_zeros(job, rb_point_count(covering), sizeof *lagrangian->multipliers);
  lagrangian->scores = rb_alloc_zeros(job, rb_site_count(covering), sizeof *lagrangian->scores);
  return rb_ok(job);
}

void rb_score_sites(rb_job *job, const rb_covering *covering, rb_lagrangian *lagrangian) {
  double *restrict scores = lagrangian->scores;
  rb_fill(job, scores, NULL, rb_site_count(covering) * sizeof *scores);
  for (size_t point = 0; point < rb_point_count(covering); point++) {
    double multiplier = lagrangian->multipliers[point];
    rb_list sites = rb_list_at(&covering->sites_of, point);
    if (multiplier > 0 && rb_spend(job, 8 + sites.count * 5 / 8)) {
      const double *parts = rb_parts_of(covering, point);
      for (size_t i = 0; i < sites.count; i++) {
        scores[sites.items[i]] += parts ? multiplier * parts[i] : multiplier;
      }
    }
  }
}

/* The highest scores that picks within the limits can have. Sites that may take either color are
 * limited only by the total. The limits form a matroid, so it is enough that the best sites of each
 * single color, up to its quota, compete with those for the places. */
static rb_heap highest_scores(rb_job *job, const rb_covering *covering, const double *scores) {
  const rb_limits *limits = &covering->limits;
  size_t both = limits->quota[0] + limits->quota[1];
  size_t most = rb_min_size(limits->most, both);
  rb_heap highest = {.items = rb_alloc(job, most + both, sizeof *highest.items)};
  if (!highest.items) {
    return highest;
  }
  rb_heap of_color[2] = {{.items = highest.items + most},
                         {.items = highest.items + most + limits->quota[0]}};
  for (uint32_t site = 0; site < rb_site_count(covering) && rb_spend(job, 2); site++) {
    rb_ranked item = {.key = scores[site], .index = site};
    if (covering->colors[site] == RB_EITHER_COLOR || !limits->conflicts) {
      rb_heap_keep_largest(&highest, most, item);
    } else {
      size_t color = covering->colors[site] == RB_BLUE_BIT ? REDBLUE_BLUE : REDBLUE_RED;
      rb_heap_keep_largest(&of_color[color], limits->quota[color], item);
    }
  }
  for (size_t color = 0; color < 2; color++) {
    for (size_t i = 0; i < of_color[color].count; i++) {
      rb_heap_keep_largest(&highest, most, of_color[color].items[i]);
    }
  }
  rb_spend(job, 100 + 60 * highest.count);
  return highest;
}

void rb_evaluate_multipliers(rb_job *job, const rb_covering *covering, rb_lagrangian *lagrangian) {
  rb_heap highest = highest_scores(job, covering, lagrangian->scores);
  double total = 0;
  for (size_t point = 0; point < rb_point_count(covering) && rb_spend(job, 1); point++) {
    total += lagrangian->multipliers[point];
  }
  double collected = 0;
  for (size_t i = 0; i < highest.count; i++) {
    collected += highest.items[i].key;
  }
  /* Each sum has fewer terms than this, none of them negative. */
  double terms = (double)(rb_point_count(covering) + highest.count + 8);
  double rounding = 2 * DBL_EPSILON * terms * (total + collected + covering->lost);
  lagrangian->cutoff = highest.count > 0 ? highest.items[0].key : 0;
  lagrangian->missed = rb_ok(job) ? covering->lost + total - collected - rounding : -INFINITY;
  rb_free(job, highest.items);
}
