/* A picture as the text of an SVG file. Lengths are the picture's own, ten to a pixel, so they are
 * all integers. The text has no ids or style sheet: many can stand in one web page.
 *
 * page.c writes the file and calls plot.c for the inside of the frame, whose words are in labels.c.
 * All draw with pen.c. */
#ifndef RBX_SVG_H
#define RBX_SVG_H

#include "../reader/places.h"

/* What is drawn, and where its text goes. */
typedef struct rbx_svg {
  sqlite3_str *out;
  const redblue_picture *picture;
  const redblue_service *service;
  const redblue_points *points;
  const rbx_places *centers;
  const char *unit;      /* of distances; NULL if it is unknown */
  const char *travel;    /* "by road" or the like; NULL for straight lines */
  const char *cost_unit; /* of a reach; NULL if it is unknown */
  double mean;           /* the plan's mean_distance, or NaN */
  bool mean_has_unit;    /* that of a reach */
} rbx_svg;

#endif
