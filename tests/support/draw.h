/* Random questions, with every argument drawn at once. A seed's remainder by TRAVEL_KINDS is its
 * kind of travel. */
#ifndef DRAW_H
#define DRAW_H

#include "question.h"

typedef enum travel_kind {
  IN_THE_PLANE,
  ON_THE_GLOBE,
  BY_ROAD,
  BY_TABLE,
  TRAVEL_KINDS
} travel_kind;

/* One that exhaustive.h can solve. Ties, weights and costs of 0, one-way arcs, points that nothing
 * reaches, more centers than points and an alpha that cannot be kept are all common. */
question small_question(uint64_t seed);

/* One with so many points, in towns of very different sizes. The first p + q sites are the middles
 * of the largest towns, which is a planted plan. */
question town_question(uint64_t seed, size_t points);

#endif
