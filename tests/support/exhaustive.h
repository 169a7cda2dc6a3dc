/* Small random questions, and their optima by trying every color on every site. */
#ifndef EXHAUSTIVE_H
#define EXHAUSTIVE_H

#include "question.h"

typedef enum travel_kind {
  IN_THE_PLANE,
  ON_THE_GLOBE,
  BY_ROAD,
  BY_TABLE,
  TRAVEL_KINDS
} travel_kind;

/* Has up to ten sites. Ties, costs of 0, one-way arcs, points that nothing reaches, fixed centers
 * and an alpha that binds are all common. */
question small_question(uint64_t seed, travel_kind kind);

/* Fails the running test unless the answer is as good as the best on the question's sites, and
 * claims no more than is true. At effort 0, or on the routes for large inputs, only the claims
 * are checked. Returns the answer. */
answer check_against_every_plan(const question *asked);

#endif
