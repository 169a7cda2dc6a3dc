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

/* A sample of the points that lie beyond a squared gap from every center, spread over all the
 * places where there are any. Each center's points are hashed by their cell of a grid, and each
 * entry of the table keeps the farthest that it is given. */
typedef struct rb_stragglers {
  double beyond2;
  double cell; /* the side of one */
  size_t size;
  rb_service *table;
} rb_stragglers;

/* Fills the table. It is much faster than a full survey when few points are that far. */
bool rb_survey_stragglers(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                          const rb_stragglers *stragglers);

/* Writes each point's squared gap to its nearest center, in the tree's order. */
bool rb_survey_gaps(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                    double *gap2);

/* Writes each point's nearest center and squared gap, at its row if the tree keeps rows. */
bool rb_survey_each(rb_job *job, const rb_tree *tree, const double *centers, size_t count,
                    uint32_t *nearest, double *gap2);

#endif
