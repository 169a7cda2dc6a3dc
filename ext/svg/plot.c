#include "plot.h"

#include "labels.h"
#include "pen.h"

enum {
  MOST_FULL_SIZE = 80,   /* symbols, before they shrink */
  COARSE_GRAIN = 16,     /* of dots that are thinned because they fill an area */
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
      picture->mark_count <= (svg->points->dims > 2 ? RBX_SVG_MOST_IDS / 4 : RBX_SVG_MOST_DETAILED);
  bool is_layer = svg->service->both_colors;
  sqlite3_str_appendf(svg->out,
                      "<g fill=\"%s\" fill-opacity=\".07\" fill-rule=\"evenodd\" stroke=\"%s\""
                      " stroke-opacity=\"%s\" stroke-width=\"%d\"%s>\n",
                      is_detailed && !is_layer ? rbx_svg_paint(svg, color) : "none",
                      rbx_svg_paint(svg, color), is_layer ? ".8" : ".55",
                      (is_detailed ? 11 : 5) +
                          (is_layer && picture->mark_count <= RBX_SVG_MOST_IDS ? 7 : 0),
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
  int roomy = svg->service->streets.count > 0 ? 52 : 64; /* so as not to hide the roads */
  return size_for_crowd(roomy, svg->points->count, 500, filling > 20 ? filling : 20);
}

static void write_dots(const rbx_svg *svg, redblue_color color, int tint) {
  const redblue_picture *picture = svg->picture;
  const redblue_service *service = svg->service;
  redblue_path dots = picture->dots[color];
  size_t first_dot = color == REDBLUE_BLUE ? picture->dots[REDBLUE_RED].count : 0;
  bool is_open = false;
  for (size_t i = 0; i < dots.count; i++) {
    if (service->tints[service->dot_centers[first_dot + i]] != tint) {
      continue;
    }
    if (!is_open) {
      rbx_svg_open_dots(svg, color, tint, size_of_dots(svg));
      is_open = true;
    }
    rbx_svg_stamp(svg, picture->spots[dots.first + i]);
  }
  if (is_open) {
    rbx_svg_close(svg);
  }
}

/* The more there is to draw, the finer. Where both colors take the same roads, blue shows on each
 * side of red. */
static int width_of_ways(const rbx_svg *svg, redblue_color color) {
  const redblue_service *service = svg->service;
  size_t spots = 0;
  for (int pen = 0; pen < 2 * REDBLUE_TINTS; pen++) {
    spots += service->ways[pen / REDBLUE_TINTS][pen % REDBLUE_TINTS].count;
  }
  if (service->ways_are_straight) {
    return size_for_crowd(12, spots, 600, 5);
  }
  int width = size_for_crowd(26, spots, 2500, 12);
  if (service->both_colors) {
    return color == REDBLUE_BLUE ? width * 5 / 2 : width * 2 / 3;
  }
  return width;
}

static void write_ways(const rbx_svg *svg, redblue_color color, int tint) {
  redblue_path ways = svg->service->ways[color][tint];
  if (ways.count > 0) {
    rbx_svg_open_ways(svg, color, tint, width_of_ways(svg, color));
    write_path(svg, ways, false);
    rbx_svg_close(svg);
  }
}

/* Blue goes under red, and pale under dark. */
static void write_in_each_tint(const rbx_svg *svg, const char *opacity,
                               void (*write)(const rbx_svg *svg, redblue_color color, int tint)) {
  sqlite3_str_appendf(svg->out, "<g stroke-opacity=\"%s\">\n", opacity);
  for (int pen = 2 * REDBLUE_TINTS; pen-- > 0;) {
    write(svg, pen < REDBLUE_TINTS ? REDBLUE_RED : REDBLUE_BLUE, pen % REDBLUE_TINTS);
  }
  sqlite3_str_appendall(svg->out, "</g>\n");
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
  if (svg->service->off_road.count > 0) {
    rbx_svg_open_off_road(svg);
    write_path(svg, svg->service->off_road, false);
    rbx_svg_close(svg);
  }
  write_in_each_tint(svg, svg->service->ways_are_straight ? ".7" : "1", write_ways);
  /* Thinned dots cover the ground, and must be paler for the rest to show. */
  bool are_pale =
      picture->grain >= COARSE_GRAIN || (svg->service->both_colors && picture->grain > 0);
  write_in_each_tint(svg, are_pale ? ".6" : "1", write_dots);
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
  rbx_svg_labels(svg);
}
