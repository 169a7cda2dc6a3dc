/* Questions of middling size, with a good plan built in, that take each of the solvers' methods.
 */
#ifndef SCENES_H
#define SCENES_H

#include "answer.h"

/* `count` points in `disks` disks of radius 1 that are far apart, and `noise` more that are
 * scattered far and wide. The sites are the disks' middles and then the points. Half the centers
 * are red. */
question disks_in_noise(uint64_t seed, int disks, size_t count, size_t noise, int dims);

/* A town of `side` by `side` crossings, each a point and a site, with two-way blocks of one cost.
 */
question street_grid(size_t side, double block, int p, int q);

#endif
