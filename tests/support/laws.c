#include "laws.h"

#include "base/assert.h"
#include "draw.h"
#include "exhaustive.h"
#include "question_sql.h"
#include "test.h"

#include <math.h>

#define EASIER_WITHIN 1.01
#define ROUNDING 1e-9

/* A question with its answer. */
typedef struct trial {
  question asked;
  answer found;
} trial;

/* ---- Reports -------------------------------------------------------------------------------- */

static void print_trial(const trial *made) {
  const answer *found = &made->found;
  printf("-- status %d: %zu centers, radius %.9g >= %.9g, %.9g uncovered, mean %.9g >= %.9g, "
         "work %.3g\nSELECT * ",
         found->status, found->placed, found->radius, found->lower_bound, found->coverage.uncovered,
         found->mean_distance, found->mean_bound, found->work);
  write_call(stdout, &made->asked);
}

/* `other` may be NULL. The tables of a large question go to a file. */
static void report(const law_check *check, const char *law, const trial *made, const trial *other) {
  char path[sizeof BUILD_DIR + 32];
  (void)snprintf(path, sizeof path, BUILD_DIR "/law-%llu.sql", (unsigned long long)check->seed);
  test_check(false, __FILE__, __LINE__, law);
  printf("-- Seed %llu: %s.%s\n", (unsigned long long)check->seed, law,
         rb_dev && rb_dev->all_large ? " Load the build of `make dev`, with REDBLUE_LARGE=1." : "");
  FILE *file = check->is_small ? NULL : fopen(path, "w");
  write_tables(file ? file : stdout, check->asked);
  if (file) {
    (void)fclose(file);
    printf(".read %s\n", path);
  }
  print_trial(made);
  if (other) {
    print_trial(other);
  }
  (void)fflush(stdout);
}

/* ---- One call ------------------------------------------------------------------------------- */

/* The largest that the loop has given effort 1 of any question in the last call. */
static double budget_of_last_call;

static void note_budget(const rb_trace_step *step) {
  budget_of_last_call = fmax(budget_of_last_call, (double)step->budget);
}

/* Reading the places and the roads, a start and the report come on top of the budget. */
static double work_allowed(const question *asked, double budget) {
  enum { WORK_PER_ITEM = 2000, LEAST_WORK = 3000000 };
  size_t items = asked->points.points.count + asked->sites.points.count + asked->arc_count;
  return WORK_MULTIPLE *
         (ldexp(budget, asked->effort - 1) + LEAST_WORK + WORK_PER_ITEM * (double)items);
}

/* The methods for large inputs are not meant to be exact on small ones. */
static bool searches_in_earnest(const question *asked) {
  return asked->effort > 0 && !(rb_dev && rb_dev->all_large);
}

static answer answer_noting_budget(const question *asked) {
  const double above_any_budget = 5e10;
  budget_of_last_call = 0;
  if (rb_dev) {
    rb_dev->trace = note_budget;
  }
  answer found = question_answer_within(asked, work_allowed(asked, above_any_budget));
  if (rb_dev) {
    rb_dev->trace = NULL;
  }
  return found;
}

static trial ask(const law_check *check, question asked) {
  int failures = test_failures();
  trial made = {asked, answer_noting_budget(&asked)};
  double most_work = work_allowed(&asked, budget_of_last_call);
  if (check->is_small && asked.function != LINE) {
    check_against_every_plan(&asked, &made.found,
                             searches_in_earnest(&asked) && !asked.is_anywhere);
  }
  if (made.found.work > most_work) {
    report(check, "it goes far past its budget", &made, NULL);
  } else if (test_failures() > failures) {
    report(check, "a figure or a claim is false", &made, NULL);
  }
  if (check->observe) {
    check->observe(check->seed, &asked, &made.found);
  }
  return made;
}

/* ---- Two answers ---------------------------------------------------------------------------- */

static bool has_plan(const trial *made) {
  return made->found.status == REDBLUE_OK;
}

static bool is_above(const trial *made, double distance, double other) {
  return distance > other * (1 + ROUNDING) + ROUNDING * (1 + made->asked.alpha);
}

static bool serves_enough(const trial *made) {
  return has_plan(made) && question_allows(&made->asked, made->found.coverage.uncovered);
}

/* Whether a plan is more than a factor worse than another, which keeps its limits too. */
static bool is_worse(const trial *made, const trial *other, double factor) {
  const answer *ours = &made->found;
  const answer *theirs = &other->found;
  if (!has_plan(made) || !has_plan(other)) {
    return has_plan(other);
  }
  if (made->asked.function == APPROX || made->asked.function == LINE) {
    return is_above(made, ours->radius, factor * theirs->radius);
  }
  if (made->asked.function == COVER && serves_enough(made)) {
    return question_allows(&made->asked, theirs->coverage.uncovered) &&
           (double)ours->placed > factor * (double)theirs->placed;
  }
  if (ours->coverage.covered != theirs->coverage.covered) {
    return factor * ours->coverage.covered < theirs->coverage.covered;
  }
  return made->asked.function == MEDIAN &&
         is_above(made, ours->mean_distance, factor * theirs->mean_distance);
}

/* Whether such a plan beats what has been proven. */
static bool is_refuted(const trial *made, const trial *other) {
  const answer *ours = &made->found;
  const answer *theirs = &other->found;
  if (!has_plan(made) || !has_plan(other)) {
    return has_plan(other) && ours->status == REDBLUE_IMPOSSIBLE;
  }
  if (made->asked.function == COVER) {
    return ours->coverage.covered_bound < theirs->coverage.covered ||
           (serves_enough(made) && question_allows(&made->asked, theirs->coverage.uncovered) &&
            ours->coverage.centers_bound > theirs->placed);
  }
  if (made->asked.function == MEDIAN) {
    return serves_enough(other) && is_above(made, ours->mean_bound, theirs->mean_distance);
  }
  return is_above(made, ours->lower_bound, theirs->radius);
}

/* ---- Effort --------------------------------------------------------------------------------- */

static void check_effort(const law_check *check, const trial *usual) {
  question other = usual->asked;
  other.effort += other.effort == 0 || check->seed / TRAVEL_KINDS % 2 ? 1 : -1;
  trial made = ask(check, other);
  const trial *more = made.asked.effort > usual->asked.effort ? &made : usual;
  const trial *less = more == usual ? &made : usual;
  if (is_refuted(more, less) || is_refuted(less, more)) {
    report(check, "a bound is false", more, less);
  } else if (is_worse(more, less, 1)) {
    report(check, "more effort is worse", more, less);
  }
}

/* ---- Easier questions ----------------------------------------------------------------------- */

/* Each changes one of two copies of a question, so that any plan for the harder is one for the
 * easier. It returns false if it does not apply. */
typedef bool variation(question *easier, question *harder);

/* A first center of a color would need a place, and with loads every center needs a site. */
static bool more_centers(question *easier, question *harder) {
  int *count = easier->q > 0 ? &easier->q : &easier->p;
  *count += 1 + *count / 16;
  return harder->p + harder->q > 0 && (!harder->has_loads || harder->is_anywhere);
}

/* The sites that stay are the planted plan. */
static bool more_sites(question *easier, question *harder) {
  size_t centers = (size_t)harder->p + (size_t)harder->q;
  size_t sites = harder->sites.points.count;
  harder->withheld_sites = sites > 2 * centers ? sites - centers : sites / 2;
  return !easier->is_anywhere && centers > 0 && harder->withheld_sites > 0;
}

static bool any_place(question *easier, question *harder) {
  easier->is_anywhere = true;
  harder->is_anywhere = false;
  return harder->node_count == 0 && harder->function != LINE && !harder->sizes;
}

static bool more_reach(question *easier, question *harder) {
  easier->max_reach *= 1.125;
  return harder->function == COVER || harder->has_reach;
}

static bool more_room(question *easier, question *harder) {
  easier->max_load *= 1.25;
  return harder->has_loads;
}

static bool less_alpha(question *easier, question *harder) {
  easier->alpha *= 0.75;
  return harder->alpha > 0;
}

static bool more_left_out(question *easier, question *harder) {
  easier->leave_out += 0.0625;
  return harder->function == COVER || (harder->function == APPROX && !harder->both_colors);
}

static const struct {
  variation *vary;
  const char *broken;
} variations[] = {{more_centers, "more centers are worse"},
                  {more_sites, "more sites are worse"},
                  {any_place, "anywhere is worse than on sites"},
                  {more_reach, "more reach is worse"},
                  {more_room, "more room is worse"},
                  {less_alpha, "less alpha is worse"},
                  {more_left_out, "leaving more out is worse"}};

enum { VARIATIONS = sizeof variations / sizeof *variations };

static bool is_same_question(const question *one, const question *other) {
  return one->p == other->p && one->q == other->q && one->alpha == other->alpha &&
         one->withheld_sites == other->withheld_sites && one->is_anywhere == other->is_anywhere &&
         one->max_reach == other->max_reach && one->max_load == other->max_load &&
         one->leave_out == other->leave_out;
}

/* Returns whether the variation applies. */
static bool check_variation(const law_check *check, const trial *usual, size_t index) {
  question pair[] = {usual->asked, usual->asked};
  if (!variations[index].vary(&pair[0], &pair[1])) {
    return false;
  }
  trial easier = is_same_question(&pair[0], &usual->asked) ? *usual : ask(check, pair[0]);
  trial harder = is_same_question(&pair[1], &usual->asked) ? *usual : ask(check, pair[1]);
  if (is_refuted(&easier, &harder)) {
    report(check, "a bound is false", &easier, &harder);
  } else if (searches_in_earnest(&usual->asked) && is_worse(&easier, &harder, EASIER_WITHIN)) {
    report(check, variations[index].broken, &easier, &harder);
  }
  return true;
}

static void check_easier(const law_check *check, const trial *usual) {
  uint64_t seed = check->seed;
  size_t first = (size_t)test_between(&seed, 0, VARIATIONS - 1);
  for (size_t turn = 0; turn < VARIATIONS; turn++) {
    if (check_variation(check, usual, (first + turn) % VARIATIONS) && !check->asks_all) {
      return;
    }
  }
}

/* ---- Between the functions ------------------------------------------------------------------ */

static void check_serves_within_radius(const law_check *check, const trial *radius,
                                       function other) {
  question asked = radius->asked;
  asked.function = other;
  asked.has_reach = other == MEDIAN;
  asked.max_reach = radius->found.radius;
  trial made = ask(check, asked);
  if (!serves_enough(&made)) {
    report(check, "it serves fewer than redblue_approx does", &made, radius);
  } else if (other == MEDIAN && is_above(radius, radius->found.lower_bound, made.found.radius)) {
    report(check, "a bound is false", radius, &made);
  }
}

static void check_bound_without_limits(const law_check *check, const trial *limited) {
  question asked = limited->asked;
  asked.has_reach = asked.has_loads = false;
  trial made = ask(check, asked);
  if (is_refuted(&made, limited)) {
    report(check, "a bound is false", &made, limited);
  } else if (serves_enough(limited) &&
             is_above(limited, made.found.mean_bound, limited->found.mean_bound)) {
    report(check, "a limit lowers the bound", limited, &made);
  }
}

static void check_line_against_plane(const law_check *check, const trial *on_line) {
  question asked = on_line->asked;
  asked.function = APPROX;
  trial made = ask(check, asked);
  if (is_refuted(&made, on_line)) {
    report(check, "a bound is false", &made, on_line);
  } else if (searches_in_earnest(&asked) && is_worse(&made, on_line, EASIER_WITHIN)) {
    report(check, "anywhere is worse than on a line", &made, on_line);
  }
}

static void check_agreement(const law_check *check, const trial *usual) {
  const question *asked = &usual->asked;
  if (!has_plan(usual)) {
    return;
  }
  if (asked->function == APPROX && !asked->both_colors) {
    check_serves_within_radius(check, usual, COVER);
    if (asked->leave_out == 0) {
      check_serves_within_radius(check, usual, MEDIAN);
    }
  } else if (asked->has_reach || asked->has_loads) {
    check_bound_without_limits(check, usual);
  } else if (asked->function == LINE) {
    check_line_against_plane(check, usual);
  }
}

void check_laws(law_check check) {
  test_note("seed %llu", (unsigned long long)check.seed);
  trial usual = ask(&check, *check.asked);
  if (usual.asked.function != LINE) {
    check_effort(&check, &usual);
  }
  check_easier(&check, &usual);
  check_agreement(&check, &usual);
}
