/* A picture as the text of an SVG file. Lengths are the picture's own, ten to a pixel, so they are
 * all integers. The text has no ids or style sheet: many can stand in one web page. */
#ifndef RBX_SVG_H
#define RBX_SVG_H

#include "../reader/reader.h"

typedef struct rbx_svg {
  sqlite3_str *out;
  const redblue_picture *picture;
  const redblue_points *points;
  const rbx_places *centers;
  const char *unit; /* of distances; NULL for planar points */
} rbx_svg;

/* The whole file. */
void rbx_svg_page(const rbx_svg *svg);

/* What is inside the frame, with the frame's corner as the origin. */
void rbx_svg_plot(const rbx_svg *svg);

/* The look of each thing in the plot, for the legend to repeat. Each opens an element and leaves
 * its path data open; rbx_svg_close ends both. */
void rbx_svg_open_dots(const rbx_svg *svg, redblue_color color, int size);
void rbx_svg_open_pair(const rbx_svg *svg);
void rbx_svg_close(const rbx_svg *svg);

/* One center's symbol. */
void rbx_svg_symbol(const rbx_svg *svg, redblue_color color, bool idle, int x, int y);

/* A distance to about four digits, with its unit. */
void rbx_svg_distance(const rbx_svg *svg, double distance);

/* A center's id, escaped. */
void rbx_svg_id(const rbx_svg *svg, size_t center);

#define RBX_SVG_INK "#1f2933"
#define RBX_SVG_FAINT_INK "#66707c"

#endif
