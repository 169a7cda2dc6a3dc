#include "anywhere/search/spiral.h"

#include "base/lbfgs.h"
#include "base/trig.h"

#define GOLDEN_TURN 0.3819660112501051 /* (3 - sqrt(5)) / 2 */

/* Repulsion takes quadratic time, and past this many centers the spiral is nearly as good. It runs
 * until it has all but converged, within limits on its steps and its work. */
enum { MOST_CHARGES = 200, MOST_REPULSION_STEPS = 3000, MOST_REPULSION_WORK = 20000000 };
#define REPULSION_TOLERANCE 1e-10

/* A good covering of the globe has a gap of about this over the root of the count of centers. */
#define GAP_OF_ONE_CENTER 2.3

/* The energy of unit charges at the new centers, with its gradient along the globe. */
static double coulomb_energy(void *user, double *layout, double *gradient) {
  const rb_anywhere *anywhere = user;
  size_t count = anywhere->movable;
  double energy = 0;
  memset(gradient, 0, 3 * count * sizeof *gradient);
  for (size_t i = 0; i < count; i++) {
    rb_normalize(layout + 3 * i, 3);
    for (size_t j = 0; j < i; j++) {
      double potential = 1 / sqrt(rb_gap2(layout + 3 * i, layout + 3 * j, 3));
      energy += potential;
      for (size_t a = 0; a < 3; a++) {
        double push = (layout[3 * i + a] - layout[3 * j + a]) * potential * potential * potential;
        gradient[3 * i + a] -= push;
        gradient[3 * j + a] += push;
      }
    }
    rb_spend(anywhere->job, 20 + 6 * i);
  }
  for (size_t i = 0; i < count; i++) {
    rb_flatten(anywhere->space, layout + 3 * i, gradient + 3 * i);
  }
  return energy;
}

double rb_lay_spiral(rb_anywhere *anywhere, double *layout) {
  double count = (double)anywhere->movable;
  for (size_t slot = 0; slot < anywhere->movable && rb_spend(anywhere->job, 40); slot++) {
    double *center = layout + 3 * slot;
    double turns = GOLDEN_TURN * (double)slot;
    rb_sincos_degrees(360 * (turns - floor(turns)), &center[1], &center[0]);
    /* Chance breaks the spiral's symmetry, which repulsion would keep. */
    center[2] = (2 * (double)slot + 0.5 + rb_random_share(&anywhere->job->random)) / count - 1;
    double across = sqrt(1 - rb_square(center[2]));
    center[0] *= across;
    center[1] *= across;
  }
  if (anywhere->movable <= MOST_CHARGES) {
    rb_lbfgs lbfgs = {.size = 3 * anywhere->movable,
                      .evaluate = coulomb_energy,
                      .user = anywhere,
                      .first_step = 1 / (count * sqrt(count)),
                      .most_steps = MOST_REPULSION_STEPS,
                      .tolerance = REPULSION_TOLERANCE,
                      .deadline = rb_deadline_in(anywhere->job, MOST_REPULSION_WORK)};
    rb_lbfgs_minimize(anywhere->job, &lbfgs, layout);
  }
  return GAP_OF_ONE_CENTER / sqrt(count);
}
