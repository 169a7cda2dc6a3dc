/* The location-allocation step (Maranzana) among sites: each pick moves to the site from which the
 * farthest of its points is nearest. */
#ifndef RB_CENTERING_H
#define RB_CENTERING_H

#include "discrete/rows.h"

/* Legal picks stay legal. It sees only the points that have rows, and of those the farthest never
 * gets farther. It keeps to the sites of `among`, unless that is NULL. Picks that are among the
 * `settled` stay: those have been checked against all the points, and a move by the rows alone
 * might lose some. */
void rb_center_picks(const rb_rows *rows, const rb_covering *among, const rb_picks *settled,
                     rb_picks *picks);

#endif
