/* `served_ids`: the points of each center, as a JSON array of their ids. */
#ifndef RBX_SERVED_H
#define RBX_SERVED_H

#include "places.h"

/* Fails if the points' ids repeat, or cannot be written in JSON. */
bool rbx_check_listable(rbx_call *call, const rbx_places *points);

/* A text for each center, in call->kept. NULL on failure. */
rbx_value *rbx_write_served(rbx_call *call, const rbx_places *points, const uint32_t *served_by,
                            size_t center_count);

/* Each point's center or REDBLUE_UNREACHED, in call->kept. NULL if no center has a list, or on
 * failure. */
uint32_t *rbx_read_served(rbx_call *call, const rbx_places *points, const rbx_places *centers);

#endif
