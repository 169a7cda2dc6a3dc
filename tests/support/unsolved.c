#include "unsolved.h"

#include "test.h"

bool unsolved_begin(redblue_problem given, const redblue_centers *fixed, unsolved *made) {
  *made = (unsolved){.given = given, .all = rb_no_members(&made->anywhere)};
  made->job = rb_job_begin(&made->context);
  made->job.random = (rb_random){rb_seed()};
  redblue_options options = {.strict = true, .fixed = fixed};
  rb_request_begin(&made->job, RB_LEAST_RADIUS, &made->given, &options, NULL, &made->request);
  const rb_problem *problem = rb_problem_of(&made->request);
  return CHECK(problem && rb_incumbent_begin(problem, &made->incumbent) &&
               rb_anywhere_begin(&made->incumbent, &made->anywhere) &&
               rb_working_sample(&made->all, given.points.count));
}

void unsolved_end(unsolved *made) {
  CHECK(rb_job_end(&made->job) == REDBLUE_OK);
}
