/* redblue_line. */
#include "anywhere/on_line.h"
#include "plan/plan.h"

redblue_status redblue_line(redblue_context *context, const redblue_problem *problem,
                            const double *line, redblue_plan *plan) {
  rb_job job = rb_job_begin(context);
  rb_solve_on_line(&job, problem, line, plan);
  return rb_plan_end(&job, plan);
}
