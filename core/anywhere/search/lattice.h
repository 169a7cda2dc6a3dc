/* Centers on the thinnest lattice covering: hexagonal in the plane and on the globe, body-centered
 * cubic in three dimensions. All around the globe a spiral stands in for it. Where the points are
 * dense and even over a wide area it beats any layout that local moves reach, since those leave
 * grains of lattice with flaws between them. */
#ifndef RB_LATTICE_H
#define RB_LATTICE_H

#include "anywhere/layout/working_set.h"

/* Lays a lattice over the members, as fine as the new centers allow. They go to the cells that hold
 * most members; up to the share `surplus` more cells may hold some. The layout ignores alpha and
 * the fixed centers.
 *
 * Returns the lattice's covering gap. Returns INFINITY, and the layout is of no use, if that would
 * be over `widest` or if the space has no such lattice. */
double rb_lay_lattice(rb_working_set *working, double widest, double surplus, double *layout);

#endif
