/* The covering engine on its own, against every choice of picks of small random instances. */
#include "engines/covering/anneal.h"
#include "engines/covering/branch.h"
#include "engines/covering/greedy.h"
#include "engines/covering/reduce.h"
#include "engines/covering/relaxation.h"
#include "engines/covering/tabu.h"
#include "test.h"

enum { SITES = 8, POINTS = 14 };

/* It must not be moved. */
typedef struct small_instance {
  redblue_context context;
  rb_job job;
  unsigned covers[SITES], conflicts[SITES]; /* sets of points, and of sites */
  double weights[POINTS];
  uint8_t colors[SITES];
  rb_conflicts finder;
  rb_covering covering;
  rb_pick room[SITES];
} small_instance;

static size_t list_bits(unsigned set, uint32_t *items) {
  size_t count = 0;
  for (uint32_t i = 0; set >> i; i++) {
    if (set >> i & 1) {
      items[count++] = i;
    }
  }
  return count;
}

static size_t list_conflicts(void *user, uint32_t site, uint32_t *found) {
  return list_bits(((small_instance *)user)->conflicts[site], found);
}

static bool make_instance(uint64_t seed, double slack, small_instance *made) {
  *made = (small_instance){.context = {0}};
  made->job = rb_job_begin(&made->context);
  uint32_t starts[POINTS + 1] = {0};
  uint32_t items[POINTS * SITES];
  for (size_t point = 0; point < POINTS; point++) {
    unsigned sites = (unsigned)test_between(&seed, 0, 255);
    sites &= (unsigned)test_between(&seed, 0, 255);
    sites |= 1U << test_between(&seed, 0, SITES - 1);
    starts[point + 1] = starts[point] + (uint32_t)list_bits(sites, items + starts[point]);
    made->weights[point] = test_between(&seed, 1, 9);
    for (size_t site = 0; site < SITES; site++) {
      made->covers[site] |= (sites >> site & 1) << point;
    }
  }
  for (size_t site = 0; site < SITES; site++) {
    int other = test_between(&seed, 0, SITES - 1);
    made->conflicts[site] |= 1U << site | 1U << other;
    made->conflicts[other] |= 1U << site;
    made->colors[site] = (uint8_t)test_between(&seed, RB_RED_BIT, RB_EITHER_COLOR);
  }
  rb_limits limits = {4, {2, 2}, &made->finder, .colors = made->colors};
  return rb_conflicts_begin(&made->job, SITES, list_conflicts, made, &made->finder) &&
         rb_covering_begin(&made->job, &(rb_lists){POINTS, starts, items}, SITES, made->weights,
                           slack, limits, &made->covering);
}

/* INFINITY if the picks are not legal. */
static double missed_by(const small_instance *made, const unsigned *sites_by_color) {
  unsigned covered = 0;
  for (size_t color = 0; color < 2; color++) {
    uint32_t sites[SITES];
    size_t count = list_bits(sites_by_color[color], sites);
    for (size_t i = 0; i < count; i++) {
      if (count > 2 || !(made->colors[sites[i]] >> color & 1) ||
          made->conflicts[sites[i]] & sites_by_color[!color]) {
        return INFINITY;
      }
      covered |= made->covers[sites[i]];
    }
  }
  double missed = 0;
  for (size_t point = 0; point < POINTS; point++) {
    missed += covered >> point & 1 ? 0 : made->weights[point];
  }
  return missed;
}

static double missed_by_picks(const small_instance *made, rb_picks picks) {
  unsigned sets[2] = {0, 0};
  for (size_t i = 0; i < picks.count; i++) {
    sets[picks.items[i].color] |= 1U << picks.items[i].site;
  }
  return missed_by(made, sets);
}

static double least_missed(uint64_t seed) {
  small_instance made;
  double least = INFINITY;
  make_instance(seed, 0, &made);
  for (unsigned reds = 0; reds < 1U << SITES; reds++) {
    for (unsigned blues = 0; blues < 1U << SITES && __builtin_popcount(reds) <= 2; blues++) {
      least = fmin(least, missed_by(&made, (unsigned[]){reds, blues}));
    }
  }
  rb_job_end(&made.job);
  return least;
}

TEST(branch_and_bound_finds_the_least_missed_weight_and_refutes_any_less) {
  for (uint64_t seed = 0; seed < 400; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    double least = least_missed(seed / 2);
    double slack = least - (double)(seed % 2);
    small_instance made;
    if (slack >= 0 && make_instance(seed / 2, slack, &made)) {
      rb_picks picks = {0, made.room};
      double multipliers[POINTS] = {0};
      rb_verdict verdict =
          rb_branch_and_bound(&made.job, &made.covering, true, UINT32_MAX, multipliers, &picks);
      CHECK(seed % 2 ? verdict == RB_REFUTED
                     : verdict == RB_FOUND && missed_by_picks(&made, picks) == least);
      rb_job_end(&made.job);
    }
  }
}

TEST(multipliers_never_prove_more_than_is_missed) {
  int useful = 0;
  for (uint64_t seed = 0; seed < 200; seed++) {
    small_instance made;
    rb_lagrangian lagrangian;
    REQUIRE(make_instance(seed, INFINITY, &made) && rb_reduce(&made.job, &made.covering, NULL, 2));
    REQUIRE(rb_solve_relaxation(&made.job, &made.covering, (rb_warm_start){NULL, NULL},
                                (rb_relaxing){300, UINT32_MAX, INFINITY, false}, &lagrangian));
    CHECK(lagrangian.missed <= least_missed(seed));
    useful += lagrangian.missed > 0;
    rb_job_end(&made.job);
  }
  CHECK(useful > 20);
}

TEST(the_searches_keep_their_picks_legal_and_nearly_always_end_at_the_best) {
  int worse = 0;
  for (uint64_t seed = 0; seed < 200; seed++) {
    test_note("seed %llu", (unsigned long long)seed);
    double least = least_missed(seed);
    small_instance made;
    REQUIRE(make_instance(seed, least == 0 ? 0 : INFINITY, &made));
    rb_picks picks = {0, made.room};
    double missed = rb_add_greedily(&made.job, &made.covering, 0, &picks);
    CHECK(missed == missed_by_picks(&made, picks));
    if (least == 0) {
      double penalties[POINTS] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
      bool covered = rb_tabu_search(&made.job, &made.covering, 300000, penalties, &picks);
      CHECK(covered == (missed_by_picks(&made, picks) == 0));
    } else {
      missed =
          rb_anneal(&made.job, &made.covering, (rb_annealing){300000, 100000, 0, false}, &picks);
      CHECK(missed == missed_by_picks(&made, picks));
    }
    CHECK(missed_by_picks(&made, picks) < INFINITY);
    worse += missed_by_picks(&made, picks) > least;
    rb_job_end(&made.job);
  }
  test_note("%d ended worse", worse);
  CHECK(worse <= 10);
}
