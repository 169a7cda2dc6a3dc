#include "engines/assignment/seats.h"

bool rb_seats_begin(rb_job *job, const rb_median_instance *instance, const rb_picks *picks,
                    rb_seats *seats) {
  *seats = (rb_seats){.limits = &instance->limits};
  seats->center_at = rb_alloc(job, instance->origin_count, sizeof *seats->center_at);
  for (size_t color = 0; color < 2; color++) {
    seats->rivals[color] = rb_alloc_zeros(job, instance->site_count, sizeof **seats->rivals);
  }
  for (size_t origin = 0; origin < instance->origin_count && rb_spend(job, 1); origin++) {
    bool is_fixed = origin >= instance->site_count;
    seats->center_at[origin] =
        is_fixed ? (uint32_t)(origin - instance->site_count + picks->count) : RB_NONE;
  }
  for (uint32_t center = 0; center < picks->count && rb_spend(job, 2); center++) {
    rb_take_seat(seats, picks->items[center], center);
  }
  return rb_ok(job);
}

/* `change` is 1 or -1. */
static void count_rivals_of(const rb_seats *seats, rb_pick pick, int change) {
  if (seats->limits->conflicts) {
    rb_list near = rb_conflicts_of(seats->limits->conflicts, pick.site);
    for (size_t i = 0; i < near.count; i++) {
      seats->rivals[pick.color][near.items[i]] += (uint32_t)change;
    }
  }
}

void rb_take_seat(const rb_seats *seats, rb_pick pick, uint32_t center) {
  seats->center_at[pick.site] = center;
  count_rivals_of(seats, pick, 1);
}

void rb_leave_seat(const rb_seats *seats, rb_pick pick) {
  seats->center_at[pick.site] = RB_NONE;
  count_rivals_of(seats, pick, -1);
}
