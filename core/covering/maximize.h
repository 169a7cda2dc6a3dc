/* Maximal covering by runs of simulated annealing: one long run for many picks, and many short ones
 * for few, where the arrangement of the colors matters most. */
#ifndef RB_MAXIMIZE_H
#define RB_MAXIMIZE_H

#include "base/random.h"
#include "covering/covering.h"

typedef struct rb_maximizing {
  uint64_t deadline;
  uint64_t longest_run;
  double enough; /* no further run starts once no more weight than this is missed */
  bool gently;   /* the picks are good already, and are only warmed */
} rb_maximizing;

/* Replaces legal picks by the best that it finds, and returns the weight that those miss. */
double rb_maximize(rb_job *job, const rb_covering *covering, rb_random *random, rb_maximizing how,
                   rb_picks *picks);

#endif
