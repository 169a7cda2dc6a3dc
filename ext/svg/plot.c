#include "plot.h"

#include "pen.h"

#include <stdlib.h>

enum {
  MOST_LABELS = 40,      /* more ids than this would hide the points */
  MOST_FULL_SIZE = 80,   /* symbols, before they shrink */
  MOST_DETAILED = 300,   /* centers that each get a tinted reach and a tooltip */
  LABEL_ROOM = 200,      /* within which two labels would overlap */
  COARSE_GRAIN = 16,     /* of dots that are thinned because they fill an area */
  SHORT_PAIR = 900,      /* a pair this close would be hidden by a label on its line */
  FAR_OFF_PAGE = 1000000 /* past anything that is drawn */
};

static redblue_color color_of_mark(const rbx_svg *svg, const redblue_mark *mark) {
  return svg->centers->colors[mark->center];
}

static void write_path(const rbx_svg *svg, redblue_path path, bool closed) {
  const redblue_spot *spots = svg->picture->spots;
  for (size_t i = path.first, end = i + path.count; i < end; i++) {
    bool ends = closed && (i + 1 == end || spots[i + 1].starts);
    sqlite3_str_appendf(svg->out, "%c%d %d%s", spots[i].starts ? 'M' : ' ', spots[i].x, spots[i].y,
                        ends ? "z" : "");
  }
}

static void write_reaches(const rbx_svg *svg, redblue_color color) {
  const redblue_picture *picture = svg->picture;
  /* Above two dimensions the reaches all overlap in the picture, and tints would add up. So do two
   * colors that each cover the ground: they are bare and bolder, and blue is dashed. */
  bool is_detailed =
      picture->mark_count <= (svg->points->dims > 2 ? MOST_LABELS / 4 : MOST_DETAILED);
  bool is_layer = svg->service->both_colors;
  sqlite3_str_appendf(svg->out,
                      "<g fill=\"%s\" fill-opacity=\".07\" fill-rule=\"evenodd\" stroke=\"%s\""
                      " stroke-opacity=\"%s\" stroke-width=\"%d\"%s>\n",
                      is_detailed && !is_layer ? rbx_svg_paint(svg, color) : "none",
                      rbx_svg_paint(svg, color), is_layer ? ".8" : ".55",
                      (is_detailed ? 11 : 5) +
                          (is_layer && picture->mark_count <= MOST_LABELS ? 7 : 0),
                      is_layer && color == REDBLUE_BLUE ? " stroke-dasharray=\"90 50\"" : "");
  for (size_t m = 0; m < picture->mark_count; m++) {
    const redblue_mark *mark = &picture->marks[m];
    if (color_of_mark(svg, mark) == color && mark->circle_radius > 0) {
      sqlite3_str_appendf(svg->out, "<circle cx=\"%d\" cy=\"%d\" r=\"%d\"/>\n",
                          mark->circle_middle.x, mark->circle_middle.y, mark->circle_radius);
    } else if (color_of_mark(svg, mark) == color && mark->outline.count > 0) {
      sqlite3_str_appendall(svg->out, "<path d=\"");
      write_path(svg, mark->outline, true);
      rbx_svg_close(svg);
    }
  }
  sqlite3_str_appendall(svg->out, "</g>\n");
}

/* A size that shrinks by a fifth each time the count doubles past `roomy`. */
static int size_for_crowd(int size, size_t count, size_t roomy, int least) {
  for (; count > roomy; count /= 2) {
    size = size * 4 / 5;
  }
  return size > least ? size : least;
}

/* Thinned dots grow to fill the room of those they stand for. */
static int size_of_dots(const rbx_svg *svg) {
  int filling = svg->picture->grain * 5 / 4;
  return size_for_crowd(64, svg->points->count, 500, filling > 20 ? filling : 20);
}

static void write_dots(const rbx_svg *svg, redblue_color color) {
  const redblue_picture *picture = svg->picture;
  redblue_path dots = picture->dots[color];
  if (dots.count > 0) {
    rbx_svg_open_dots(svg, color, size_of_dots(svg));
    for (size_t i = 0; i < dots.count; i++) {
      rbx_svg_stamp(svg, picture->spots[dots.first + i]);
    }
    rbx_svg_close(svg);
  }
}

/* The fewer they are, the larger, since a handful of outliers is what the eye should find. */
static void write_unserved(const rbx_svg *svg) {
  redblue_path dots = svg->service->unserved_dots;
  if (dots.count > 0) {
    rbx_svg_unserved(svg, svg->picture->spots + dots.first, dots.count,
                     rbx_svg_has_crosses(svg) ? size_for_crowd(68, dots.count, 80, 32)
                                              : size_of_dots(svg));
  }
}

static void write_tooltip(const rbx_svg *svg, const redblue_mark *mark) {
  sqlite3_str_appendf(svg->out, "<circle cx=\"%d\" cy=\"%d\" r=\"%d\" opacity=\"0\"><title>",
                      mark->at.x, mark->at.y, RBX_SVG_SYMBOL_SIZE * 2 / 3);
  rbx_svg_id(svg, mark->center);
  sqlite3_str_appendall(svg->out, ": ");
  if (!svg->centers->colorless) {
    sqlite3_str_appendf(svg->out, "%s, ", rbx_color_value(color_of_mark(svg, mark)).bytes);
  }
  sqlite3_str_appendf(svg->out, "serves %,lld, reach ", (long long)mark->served);
  rbx_svg_reach(svg, mark->reach);
  sqlite3_str_appendall(svg->out, "</title></circle>\n");
}

static void write_label(const rbx_svg *svg, const redblue_mark *mark) {
  for (const redblue_mark *other = svg->picture->marks; other < mark; other++) {
    if (abs(other->at.x - mark->at.x) + abs(other->at.y - mark->at.y) < LABEL_ROOM) {
      return;
    }
  }
  bool left = mark->at.x > REDBLUE_PICTURE_WIDTH * 7 / 8;
  sqlite3_str_appendf(svg->out, "<text x=\"%d\" y=\"%d\" fill=\"%s\"%s>",
                      mark->at.x + (left ? -95 : 95), mark->at.y + 160,
                      rbx_svg_paint(svg, color_of_mark(svg, mark)),
                      left ? " text-anchor=\"end\"" : "");
  rbx_svg_id(svg, mark->center);
  sqlite3_str_appendall(svg->out, "</text>\n");
}

/* A pair so close that its symbols hide the line between them is ringed. */
static void write_pair_label(const rbx_svg *svg) {
  const redblue_picture *picture = svg->picture;
  redblue_spot from = picture->spots[picture->pair.first];
  redblue_spot at = picture->pair_middle;
  int across = abs(from.x - at.x);
  int down = abs(from.y - at.y);
  if (across + down < RBX_SVG_SYMBOL_SIZE) {
    sqlite3_str_appendf(svg->out,
                        "<circle cx=\"%d\" cy=\"%d\" r=\"%d\" fill=\"none\" stroke=\"" RBX_SVG_INK
                        "\" stroke-width=\"18\"/>\n",
                        at.x, at.y, across + down + 100);
    down += across;
  }
  /* Above a line that is level or short, else on it. */
  if (across + down < SHORT_PAIR / 2 || down < across / 4) {
    at.y += at.y < SHORT_PAIR ? down + 340 : -down - 200;
  }
  const char *anchor = at.x > REDBLUE_PICTURE_WIDTH - SHORT_PAIR ? "end" : "middle";
  sqlite3_str_appendf(svg->out,
                      "<text x=\"%d\" y=\"%d\" font-size=\"140\" text-anchor=\"%s\""
                      " fill=\"" RBX_SVG_INK "\">",
                      at.x, at.y + 50, at.x < SHORT_PAIR ? "start" : anchor);
  rbx_svg_distance(svg, picture->separation);
  sqlite3_str_appendall(svg->out, "</text>\n");
}

static void write_text(const rbx_svg *svg) {
  const redblue_picture *picture = svg->picture;
  sqlite3_str_appendall(svg->out, "<g font-weight=\"bold\" stroke=\"#fff\" stroke-width=\"40\""
                                  " stroke-linejoin=\"round\" paint-order=\"stroke\">\n");
  for (size_t m = 0; picture->mark_count <= MOST_LABELS && m < picture->mark_count; m++) {
    write_label(svg, &picture->marks[m]);
  }
  if (picture->pair.count > 0) {
    write_pair_label(svg);
  }
  sqlite3_str_appendall(svg->out, "</g>\n");
  for (size_t m = 0; picture->mark_count <= MOST_DETAILED && m < picture->mark_count; m++) {
    write_tooltip(svg, &picture->marks[m]);
  }
}

/* Paints the page's white over all that is outside a shape, which the caller then adds. */
static void open_mask(const rbx_svg *svg) {
  sqlite3_str_appendf(svg->out, "<path fill=\"#fff\" fill-rule=\"evenodd\" d=\"M%d %dH%dV%dH%dz",
                      -FAR_OFF_PAGE, -FAR_OFF_PAGE, FAR_OFF_PAGE, FAR_OFF_PAGE, -FAR_OFF_PAGE);
}

static void write_ground(const rbx_svg *svg) {
  const redblue_picture *picture = svg->picture;
  sqlite3_str_appendf(svg->out,
                      "<rect width=\"%d\" height=\"%d\" fill=\"#f5f6f8\"/>\n"
                      "<path fill=\"none\" stroke=\"#dde1e6\" stroke-width=\"8\" d=\"",
                      REDBLUE_PICTURE_WIDTH, picture->height);
  write_path(svg, picture->grid, false);
  rbx_svg_close(svg);
  if (svg->service->streets.count > 0) {
    sqlite3_str_appendall(svg->out,
                          "<path fill=\"none\" stroke=\"#b4bbc4\" stroke-width=\"9\" d=\"");
    write_path(svg, svg->service->streets, false);
    rbx_svg_close(svg);
  }
}

static void write_masks(const rbx_svg *svg) {
  if (svg->picture->edge.count > 0) {
    open_mask(svg);
    write_path(svg, svg->picture->edge, true);
    rbx_svg_close(svg);
  }
  open_mask(svg);
  sqlite3_str_appendf(svg->out, "M0 0H%dV%dH0z", REDBLUE_PICTURE_WIDTH, svg->picture->height);
  rbx_svg_close(svg);
}

void rbx_svg_plot(const rbx_svg *svg) {
  const redblue_picture *picture = svg->picture;
  write_ground(svg);
  /* Thinned dots cover the ground, and must be pale for the rest to show. */
  sqlite3_str_appendf(
      svg->out, "<g stroke-opacity=\"%s\">\n",
      picture->grain >= COARSE_GRAIN || (svg->service->both_colors && picture->grain > 0) ? ".45"
                                                                                          : "1");
  write_dots(svg, REDBLUE_BLUE);
  write_dots(svg, REDBLUE_RED);
  sqlite3_str_appendall(svg->out, "</g>\n");
  write_reaches(svg, REDBLUE_BLUE);
  write_reaches(svg, REDBLUE_RED);
  write_unserved(svg);
  if (picture->pair.count > 0) {
    rbx_svg_open_pair(svg);
    write_path(svg, picture->pair, false);
    rbx_svg_close(svg);
  }
  write_masks(svg);
  /* Blue goes first: a square still shows behind a circle in the same place. */
  int size = size_for_crowd(RBX_SVG_SYMBOL_SIZE, picture->mark_count, MOST_FULL_SIZE, 24);
  rbx_svg_symbols(svg, REDBLUE_BLUE, size, picture->marks, picture->mark_count,
                  svg->centers->colors);
  rbx_svg_symbols(svg, REDBLUE_RED, size, picture->marks, picture->mark_count,
                  svg->centers->colors);
  write_text(svg);
}
