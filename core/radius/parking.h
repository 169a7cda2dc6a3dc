/* Where alpha is so wide that one color had best do all the serving, the other still needs a site.
 * It is *parked* on the one where it is least in the way. */
#ifndef RB_PARKING_H
#define RB_PARKING_H

#include "problem/incumbent.h"

/* RB_NONE if it finds no site that would let the other color beat the incumbent. */
uint32_t rb_find_parking(const rb_incumbent *incumbent, redblue_color color, uint64_t work);

#endif
