/* Section 3 of Eskandari, Khare and Kumar, "Red blue k-center clustering with distance constraints"
 * (arXiv 2107.12411). docs/paper.md maps its parts to functions. */
#ifndef RB_BICRITERIA_H
#define RB_BICRITERIA_H

#include "geometry/space.h"

/* Given a checked, non-empty planar problem and a plan from rb_plan_begin, writes the
 * centers' coordinates: radius <= 8 r* and separation >= 0.75 * alpha. Refuses large input. */
bool rb_paper_approx(rb_job *job, const redblue_problem *problem, const rb_space *space,
                     redblue_plan *plan);

#endif
