/* How each thing looks, so that the plot and its legend agree. */
#ifndef RBX_PEN_H
#define RBX_PEN_H

#include "svg.h"

#define RBX_SVG_INK "#1f2933"
#define RBX_SVG_FAINT_INK "#66707c"

enum {
  RBX_SVG_SYMBOL_SIZE = 130, /* across a center's symbol, where there is room */
  RBX_SVG_LETTER_WIDTH = 70, /* a generous one, as the reader's font is unknown */
  RBX_SVG_PLAIN_TINT = 2
};

const char *rbx_svg_paint(const rbx_svg *svg, redblue_color color);

const char *rbx_svg_tint(const rbx_svg *svg, redblue_color color, int tint);

/* Each opens an element and leaves its path data open; rbx_svg_close ends both. */
void rbx_svg_open_dots(const rbx_svg *svg, redblue_color color, int tint, int size);
void rbx_svg_open_ways(const rbx_svg *svg, redblue_color color, int tint, int width);
void rbx_svg_open_off_road(const rbx_svg *svg);
void rbx_svg_open_pair(const rbx_svg *svg);
void rbx_svg_close(const rbx_svg *svg);

/* The points that no center serves are crosses, or if there are too many for that, dots. */
bool rbx_svg_has_crosses(const rbx_svg *svg);
void rbx_svg_unserved(const rbx_svg *svg, const redblue_spot *spots, size_t count, int size);

/* One of the dots that are open. */
void rbx_svg_stamp(const rbx_svg *svg, redblue_spot at);

/* The symbols of those marks whose center has this color. `colors` has one for each center. */
void rbx_svg_symbols(const rbx_svg *svg, redblue_color color, int size, const redblue_mark *marks,
                     size_t count, const redblue_color *colors);

/* One symbol at full size. */
void rbx_svg_symbol(const rbx_svg *svg, redblue_color color, bool idle, int x, int y);

/* A number to about four digits. */
enum { RBX_SVG_NUMBER_ROOM = 24 };
void rbx_svg_format(double number, char text[RBX_SVG_NUMBER_ROOM]);

/* A distance to about four digits, with its unit. */
void rbx_svg_distance(const rbx_svg *svg, double distance);

/* The same from a center to a point. On a network that is a cost. */
void rbx_svg_reach(const rbx_svg *svg, double reach);

/* A center's id, escaped. */
void rbx_svg_id(const rbx_svg *svg, size_t center);

#endif
