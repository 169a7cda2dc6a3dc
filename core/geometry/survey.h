/* Finds the nearest center of every point in a tree, the earliest on a tie. */
#ifndef RB_SURVEY_H
#define RB_SURVEY_H

#include "geometry/tree.h"

/* What one center serves. */
typedef struct rb_service {
  size_t served;
  size_t farthest; /* a sorted point, if it serves any */
  double reach2;   /* the squared gap to that point, else 0 */
} rb_service;

/* Fills a service for each of `count` positions. With `beyond2` of 0 or more, only points whose
 * squared gap exceeds it are counted, which is much faster when they are few; -1 counts all. */
bool rb_survey(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
               double beyond2, rb_service *services);

/* Writes each point's squared gap to its nearest center, in the tree's order. */
bool rb_survey_gaps(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                    double *gap2);

/* Writes each point's nearest center and squared gap, at its row if the tree keeps rows. */
bool rb_survey_each(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                    uint32_t *nearest, double *gap2);

#endif
