#include "line/spares.h"

/* The share of a circle that a spare leaves free. With all neighbors exactly alpha apart, there
 * would be no room to make up for rounding. */
#define SPARE_SLACK 1e-12

/* The best place for a spare of each color in one vacancy: the stretch between two neighbors in
 * the lineup. Vacancy v is before center v. */
typedef struct spare_choice {
  double along[2];
  double gain[2];
} spare_choice;

typedef struct spare_finder {
  rb_job *job;
  const rb_feet *feet;
  rb_lineup *lineup;
  spare_choice *choices;
} spare_finder;

/* The feet on either side of the vacancy's middle are the worst served, and the easiest to help. */
static void rate_vacancy(const spare_finder *finder, size_t vacancy) {
  const rb_feet *feet = finder->feet;
  const rb_lineup *lineup = finder->lineup;
  double left = vacancy > 0 ? lineup->stands[vacancy - 1].along : -INFINITY;
  double right = vacancy < lineup->count ? lineup->stands[vacancy].along : INFINITY;
  size_t border = rb_feet_before(feet, (left + right) / 2);
  spare_choice choice = {0};
  for (size_t foot = border - (border > 0); foot <= border && foot < feet->count; foot++) {
    double along = feet->along[foot];
    for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
      rb_range room = rb_lineup_room(lineup, vacancy, vacancy, color);
      double place = rb_clamp(along, room.low, room.high);
      double gain = rb_min(along - left, right - along) - fabs(along - place);
      if (room.high - room.low >= SPARE_SLACK * lineup->rules.lap && gain > choice.gain[color]) {
        choice.along[color] = place;
        choice.gain[color] = gain;
      }
    }
  }
  finder->choices[vacancy] = choice;
}

/* Rates the vacancies from `first` to `last`, and the two at the ends, which meet on a circle. */
static void rate_vacancies(const spare_finder *finder, size_t first, size_t last) {
  for (size_t vacancy = first; vacancy <= last && rb_spend(finder->job, 100); vacancy++) {
    rate_vacancy(finder, vacancy);
  }
  rate_vacancy(finder, 0);
  rate_vacancy(finder, finder->lineup->count);
}

static size_t best_vacancy(const spare_finder *finder, redblue_color color) {
  size_t best = 0;
  double most = 0;
  for (size_t vacancy = 0; vacancy <= finder->lineup->count; vacancy++) {
    if (finder->choices[vacancy].gain[color] > most) {
      most = finder->choices[vacancy].gain[color];
      best = vacancy;
    }
  }
  return best;
}

static bool take_best_choice(const spare_finder *finder) {
  rb_lineup *lineup = finder->lineup;
  size_t vacancy = 0;
  rb_stand stand = {0};
  double most = 0;
  for (redblue_color color = REDBLUE_RED; color <= REDBLUE_BLUE; color++) {
    size_t best = best_vacancy(finder, color);
    const spare_choice *choice = &finder->choices[best];
    if (rb_lineup_spare(lineup, color) > 0 && choice->gain[color] > most) {
      most = choice->gain[color];
      vacancy = best;
      stand = (rb_stand){.along = choice->along[color], .color = color};
    }
  }
  if (most == 0) {
    return false;
  }
  spare_choice *choice = finder->choices + vacancy;
  memmove(choice + 1, choice, (lineup->count + 1 - vacancy) * sizeof *choice);
  rb_lineup_insert(lineup, vacancy, stand);
  rate_vacancies(finder, vacancy, vacancy + 1);
  return true;
}

static void recolor_block(rb_lineup *lineup, size_t first, size_t end) {
  for (rb_stand *stand = lineup->stands + first; stand < lineup->stands + end; stand++) {
    lineup->used[stand->color]--;
    stand->color = rb_other_color(stand->color);
    lineup->used[stand->color]++;
  }
}

/* One past the last of the centers from `first` on that must share a color. */
static size_t end_of_huddle(const rb_lineup *lineup, size_t first) {
  const rb_stand *stands = lineup->stands;
  size_t end = first + 1;
  while (end < lineup->count && stands[end].color == stands[first].color &&
         stands[end].along - stands[end - 1].along < lineup->rules.alpha) {
    end++;
  }
  return end;
}

/* When the color that could help has run out, spares of the other may take over a huddle of its
 * centers. That frees them for the vacancy in need, or if the vacancy is the huddle's own, leaves
 * it to a further spare. */
static bool relieve_color(const spare_finder *finder, redblue_color color) {
  rb_lineup *lineup = finder->lineup;
  size_t spares = rb_lineup_spare(lineup, rb_other_color(color));
  size_t vacancy = best_vacancy(finder, color);
  if (finder->choices[vacancy].gain[color] == 0) {
    return false;
  }
  for (size_t first = 0, end; first < lineup->count; first = end) {
    end = end_of_huddle(lineup, first);
    size_t needed = end - first + (first <= vacancy && vacancy <= end);
    if (lineup->stands[first].color == color && needed <= spares) {
      recolor_block(lineup, first, end);
      if (rb_lineup_closes(lineup)) {
        rate_vacancies(finder, first, end);
        return true;
      }
      recolor_block(lineup, first, end);
    }
  }
  return false;
}

bool rb_add_spares(rb_job *job, const rb_feet *feet, rb_lineup *lineup) {
  size_t all = rb_all_centers(&lineup->rules);
  size_t before = lineup->count;
  spare_finder finder = {.job = job,
                         .feet = feet,
                         .lineup = lineup,
                         .choices = rb_alloc(job, all + 1, sizeof(spare_choice))};
  if (!rb_ok(job)) {
    return false;
  }
  rate_vacancies(&finder, 0, lineup->count);
  for (bool added = true; added && lineup->count < all && rb_spend(job, 4 * lineup->count);) {
    added = take_best_choice(&finder) ||
            ((relieve_color(&finder, REDBLUE_RED) || relieve_color(&finder, REDBLUE_BLUE)) &&
             take_best_choice(&finder));
  }
  rb_free(job, finder.choices);
  return rb_ok(job) && lineup->count > before;
}
