/* Spare centers go, one at a time, where one shortens the way from a foot to a center the most. */
#ifndef RB_LINE_SPARES_H
#define RB_LINE_SPARES_H

#include "line/feet.h"
#include "line/lineup.h"

/* Adds spares for as long as one can stand nearer to a foot than its present center. Returns
 * whether it added any. */
bool rb_add_spares(rb_job *job, const rb_feet *feet, rb_lineup *lineup);

#endif
