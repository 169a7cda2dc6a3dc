/* Section 4 of Eskandari, Khare and Kumar, "Red blue k-center clustering with distance constraints"
 * (arXiv 2107.12411). docs/paper.md maps its parts to functions. */
#ifndef RB_CONSTRAINED_H
#define RB_CONSTRAINED_H

#include "line/feet.h"
#include "line/lineup.h"

/* Finds the least reach that has a plan, and writes that plan to the lineup. The problem
 * must have passed rb_paper_line_fits, which refuses large input. */
bool rb_paper_line(rb_job *job, const rb_feet *feet, rb_lineup *lineup, double *reach2);
bool rb_paper_line_fits(rb_job *job, const redblue_problem *problem);

#endif
