/* Branch and bound: finds picks that miss no more than the slack, or proves that there are none.
 *
 * It branches on a point with few choices: each of its sites in each color, and last, if the slack
 * allows, none of them. Each node is a smaller instance, reduced and then bounded in its turn. */
#ifndef RB_BRANCH_H
#define RB_BRANCH_H

#include "engines/covering/covering.h"

typedef enum rb_verdict {
  RB_FOUND,
  RB_REFUTED,
  RB_UNDECIDED /* the deadline passed, or the job failed */
} rb_verdict;

/* `multipliers` are by point id, and carry what one call has learned to the next; all zeros at
 * first. The picks are written if they are found. With `needs_each_color` they are none only if
 * nothing needs covering. Unless it `branches`, it gives up where it would have to. */
rb_verdict rb_branch_and_bound(rb_job *job, const rb_covering *covering, bool branches,
                               uint64_t deadline, double *multipliers, rb_picks *picks);

#endif
