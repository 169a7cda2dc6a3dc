/* The move of both local searches: pick one site, and drop whatever has to go for it. Those are the
 * picks of the other color that conflict with it, and if the limits then leave no room, the one
 * pick that is missed least. */
#ifndef RB_EXCHANGE_H
#define RB_EXCHANGE_H

#include "engines/covering/selection.h"

typedef struct rb_exchange {
  uint32_t site; /* RB_NONE if no move was found */
  uint32_t color;
  uint32_t dropped; /* the slot that makes room, or RB_NONE */
  double gain;      /* in covered weight, as the selection weighs it */
} rb_exchange;

typedef struct rb_exchanger {
  rb_selection *selection;
  uint64_t step;     /* the clock of the tabu rule, which the search advances */
  uint64_t *left_at; /* per site, the step at which it was last dropped */
  double *regained;  /* scratch per owner: the weight of its points that a site covers */
  uint32_t *touched; /* scratch: the owners for which that is not 0 */
  uint32_t *rivals;  /* scratch per slot */
} rb_exchanger;

bool rb_exchanger_begin(rb_selection *selection, rb_exchanger *exchanger);

/* The best move that covers an uncovered point, among up to `most` of its sites. A site that has
 * just been dropped is tabu, and so is a pick that is held in place. */
rb_exchange rb_best_exchange(rb_exchanger *exchanger, uint32_t point, size_t most);

/* Returns the slot of the new pick. */
uint32_t rb_make_exchange(rb_exchanger *exchanger, rb_exchange exchange);

#endif
