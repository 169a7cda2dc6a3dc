/* The algorithms of Eskandari, Khare and Kumar, "Red blue k-center clustering with distance
 * constraints" (arXiv 2107.12411). docs/paper.md maps its sections to these files. */
#ifndef RB_PAPER_H
#define RB_PAPER_H

#include "geometry/space.h"
#include "line/feet.h"
#include "line/lineup.h"

/* Section 3. Given a checked, non-empty planar problem and a plan from rb_plan_begin, writes the
 * centers' coordinates: radius <= 8 r* and separation >= 0.75 * alpha. Refuses large input. */
bool rb_paper_approx(rb_job *job, const redblue_problem *problem, const rb_space *space,
                     redblue_plan *plan);

/* Section 4. Finds the least reach that has a plan, and writes that plan to the lineup. The problem
 * must have passed rb_paper_line_fits, which refuses large input. */
bool rb_paper_line(rb_job *job, const rb_feet *feet, rb_lineup *lineup, double *reach2);
bool rb_paper_line_fits(rb_job *job, const redblue_problem *problem);

#endif
