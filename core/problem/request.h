/* The arguments of a public call, with defaults for what is missing, and their checks. */
#ifndef RB_REQUEST_H
#define RB_REQUEST_H

#include "base/job.h"

typedef enum rb_question {
  RB_LEAST_RADIUS, /* redblue_approx */
  RB_MEDIAN,       /* redblue_median */
  RB_COVER         /* redblue_cover: colors may go unused, and no idle center is returned */
} rb_question;

/* Its parts point at each other, so it must not move. */
typedef struct rb_request {
  rb_job *job;
  rb_question question;
  const redblue_problem *given;
  redblue_options options;
  redblue_extras extras;
  redblue_network network; /* what extras.network points at, if anything */

  /* Set by rb_check_request. */
  const redblue_points *located; /* a set that has coordinates; on a network there may be none */
  double largest;                /* the largest coordinate, without its sign */
} rb_request;

/* `options` and `extras` may be NULL. */
bool rb_request_begin(rb_job *job, rb_question question, const redblue_problem *given,
                      const redblue_options *options, const redblue_extras *extras,
                      rb_request *request);

/* Checks all but the arcs and the weights, which rb_problem_of does. False if that fails, or if
 * there are no points. */
bool rb_check_request(rb_request *request);

/* Whether it asks for the least radius with no more than points, p, q, alpha and an effort. */
bool rb_is_plain(const rb_request *request);

/* Whether a new center has one of the other color to keep alpha from. */
bool rb_alpha_matters(const rb_request *request);

/* NULL if the set is missing, is empty or has no coordinates. */
static inline const redblue_points *rb_if_located(const redblue_points *set) {
  return set && set->count > 0 && set->dims != 0 ? set : NULL;
}

#endif
