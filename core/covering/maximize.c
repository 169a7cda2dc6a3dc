#include "covering/maximize.h"

#include "base/vector.h"
#include "covering/anneal.h"
#include "covering/greedy.h"
#include "covering/recolor.h"

/* At the full heat picks pass each other freely. At the gentle one they only shift in place. */
#define FULL_HEAT 0.04
#define GENTLE_HEAT 0.005

/* Past this, a longer run gains less than a new one. It grows faster than the count of picks,
 * since they have to come to terms with each other. */
static uint64_t useful_run(const rb_covering *covering) {
  double picks = (double)covering->limits.most;
  double points_each =
      (double)rb_item_count(&covering->points_of) / (double)(rb_site_count(covering) + 1);
  return (uint64_t)rb_min(300 * picks * picks * (40 + points_each), 1e15);
}

/* Finds good places as if there were no colors, and then colors them. */
static bool start_without_colors(rb_job *job, const rb_covering *covering, rb_random *random,
                                 rb_annealing how, rb_picks *picks) {
  rb_covering relaxed = *covering;
  relaxed.limits = rb_without_colors(covering->limits);
  relaxed.colors = rb_alloc(job, rb_site_count(covering), sizeof *relaxed.colors);
  if (!relaxed.colors) {
    return false;
  }
  memset(relaxed.colors, RB_RED_BIT, rb_site_count(covering));
  for (size_t i = 0; i < picks->count; i++) {
    picks->items[i].color = REDBLUE_RED;
  }
  how.keeps_start = false;
  rb_anneal(job, &relaxed, random, how, picks);
  rb_free(job, relaxed.colors);
  return rb_ok(job) && rb_recolor(job, &covering->limits, random, picks);
}

double rb_maximize(rb_job *job, const rb_covering *covering, rb_random *random, rb_maximizing how,
                   rb_picks *picks) {
  rb_picks trial = {0, rb_alloc(job, covering->limits.most + 1, sizeof *trial.items)};
  double least = rb_add_greedily(job, covering, covering->lost, picks);
  uint64_t length = useful_run(covering) + 1000;
  length = length < how.longest_run ? length : how.longest_run;
  for (int run = 0; job->work < how.deadline && least > covering->lost && rb_ok(job) &&
                    (run == 0 || least > how.enough);
       run++) {
    uint64_t left = how.deadline - job->work;
    rb_annealing cooling = {how.gently ? GENTLE_HEAT : FULL_HEAT,
                            left < length * 3 / 2 ? left : length, covering->lost, true};
    rb_copy_picks(&trial, picks);
    if (covering->limits.conflicts && !how.gently && rb_random_below(random, 3) > 0) {
      rb_annealing briefly = cooling;
      briefly.work /= 4;
      cooling.work -= briefly.work;
      if (!start_without_colors(job, covering, random, briefly, &trial)) {
        rb_copy_picks(&trial, picks);
      }
    }
    double missed = rb_anneal(job, covering, random, cooling, &trial);
    if (missed <= least && rb_ok(job)) {
      least = missed;
      rb_copy_picks(picks, &trial);
    }
  }
  rb_free(job, trial.items);
  return rb_ok(job) ? least : INFINITY;
}
