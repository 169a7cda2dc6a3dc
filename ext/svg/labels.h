/* The words inside the frame: the centers' ids and loads, their tooltips, and the closest pair's
 * gap. */
#ifndef RBX_LABELS_H
#define RBX_LABELS_H

#include "svg.h"

enum {
  RBX_SVG_MOST_IDS = 40,      /* more ids than this would hide the points */
  RBX_SVG_MOST_DETAILED = 300 /* centers that each get a filled reach, a load and a tooltip */
};

/* Whether the labels have loads in them. */
bool rbx_svg_shows_loads(const rbx_svg *svg);

void rbx_svg_labels(const rbx_svg *svg);

#endif
