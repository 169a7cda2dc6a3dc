/* Which sites may still take a center of a color, as centers come and go. A site takes one at most.
 */
#ifndef RB_SEATS_H
#define RB_SEATS_H

#include "engines/assignment/instance.h"

typedef struct rb_seats {
  const rb_limits *limits;
  uint32_t *center_at; /* per origin, or RB_NONE */
  uint32_t *rivals[2]; /* per color and site, the picks of that color that conflict with it */
} rb_seats;

/* Seats the picks and the fixed centers. */
bool rb_seats_begin(rb_job *job, const rb_median_instance *instance, const rb_picks *picks,
                    rb_seats *seats);

static inline bool rb_is_seat_free(const rb_seats *seats, rb_pick pick) {
  const rb_limits *limits = seats->limits;
  return seats->center_at[pick.site] == RB_NONE &&
         (!limits->conflicts || (rb_colors_include(limits->colors[pick.site], pick.color) &&
                                 seats->rivals[!pick.color][pick.site] == 0));
}

void rb_take_seat(const rb_seats *seats, rb_pick pick, uint32_t center);
void rb_leave_seat(const rb_seats *seats, rb_pick pick);

#endif
