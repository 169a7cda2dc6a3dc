/* The table of methods: which steps each question takes. docs/architecture.md has it in words. */
#ifndef RB_METHODS_H
#define RB_METHODS_H

#include "problem/search.h"

typedef struct rb_method {
  const char *name;

  /* Whether it is the method for a problem, and a further test once there is a solution. NULL says
   * yes to any. */
  bool (*is_for)(const rb_problem *problem);
  bool (*suits)(const rb_incumbent *incumbent);

  /* The work of effort 1. */
  uint64_t (*budget)(const rb_incumbent *incumbent);

  /* Gives an empty incumbent its first solution, or fails the job with the reason why there is
   * none. NULL if the preparation does that. */
  void (*start)(rb_search *search);

  /* Sets up what the rounds keep, just before the first. It may be NULL, as may all below. */
  void (*prepare)(rb_search *search);
  void (*improve)(rb_search *search, rb_round round);
  void (*prove)(rb_search *search, rb_round round);

  /* Sees to what no search does, such as a center that is of no use. */
  void (*tidy_up)(rb_incumbent *incumbent);

  /* For a start that may find nothing: fails the job if the rounds have found nothing either. */
  void (*check)(const rb_incumbent *incumbent);

  /* The shares of the budget that effort 0 spends on improving, and on proving. */
  double first_search, first_proof;

  /* With so many centers effort 1 takes all its budget, and with fewer it may stop sooner
   * (stopping.h). 0 for a method that always takes it all. */
  double centers_for_budget;
} rb_method;

/* The first that is for a problem. Its start is the problem's. */
const rb_method *rb_first_method_for(const rb_problem *problem);

/* The first that also suits the incumbent. */
const rb_method *rb_method_for(const rb_incumbent *incumbent);

#endif
