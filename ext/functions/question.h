/* The arguments of a solver, read into the structs that the core takes. */
#ifndef RBX_QUESTION_H
#define RBX_QUESTION_H

#include "../reader/reader.h"

/* Its parts point at each other, so it must not move. Places that are not given are all zeros. */
typedef struct rbx_question {
  rbx_places points, sites, fixed;
  redblue_problem problem;
  redblue_options options;
  redblue_extras extras;
  redblue_points site_positions; /* without coordinates, if any one lacks them */
  redblue_centers fixed_centers; /* the same */
} rbx_question;

/* p, q, alpha and method. The points are read last, because that may take long. */
redblue_problem rbx_read_problem(rbx_call *call);

/* That and the rest of redblue_approx or redblue_cover, but for max_reach. */
bool rbx_read_question(rbx_call *call, rbx_question *question);

#endif
