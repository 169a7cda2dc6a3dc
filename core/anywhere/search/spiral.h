/* Centers spread evenly over the whole globe, which has no lattice. */
#ifndef RB_SPIRAL_H
#define RB_SPIRAL_H

#include "anywhere/layout/layout.h"

/* Puts the new centers on a golden spiral. If they are few, it then lets them repel each other
 * as charges do (Thomson's problem). That has far fewer local optima than covering has, and
 * finds the symmetric layouts, such as the icosahedral one of 32. Returns about the covering gap
 * of the globe. */
double rb_lay_spiral(rb_anywhere *anywhere, double *layout);

#endif
