#include "pen.h"

#include <math.h>
#include <string.h>

/* Red is round and blue is square, for eyes and printers that cannot tell the colors apart. */
typedef struct svg_look {
  const char *strong, *light, *cap;
  int percent; /* of a size, so that both shapes weigh the same */
} svg_look;

static svg_look look_of(const rbx_svg *svg, redblue_color color) {
  static const svg_look looks[] = {[REDBLUE_RED] = {"#c62817", "#ee7763", "round", 100},
                                   [REDBLUE_BLUE] = {"#16549f", "#5796d6", "square", 88}};
  static const svg_look gray = {"#39434f", "#8c96a2", "round", 100};
  return svg->centers->colorless ? gray : looks[color];
}

const char *rbx_svg_paint(const rbx_svg *svg, redblue_color color) {
  return look_of(svg, color).strong;
}

/* A dot is a line of almost no length, whose cap gives its shape: a dozen bytes. */
static void open_stamps(const rbx_svg *svg, redblue_color color, const char *paint, int size) {
  sqlite3_str_appendf(svg->out,
                      "<path stroke=\"%s\" stroke-width=\"%d\" stroke-linecap=\"%s\" d=\"", paint,
                      size * look_of(svg, color).percent / 100, look_of(svg, color).cap);
}

void rbx_svg_stamp(const rbx_svg *svg, redblue_spot at) {
  sqlite3_str_appendf(svg->out, "M%d %dh1", at.x, at.y);
}

void rbx_svg_open_dots(const rbx_svg *svg, redblue_color color, int size) {
  bool has_both = svg->service->both_colors; /* and so is of neither color */
  open_stamps(svg, has_both ? REDBLUE_RED : color, has_both ? "#9aa2ac" : look_of(svg, color).light,
              size);
}

/* A cross takes three times the bytes of a dot, and a crowd of them is a blot. */
bool rbx_svg_has_crosses(const rbx_svg *svg) {
  enum { MOST_CROSSES = 1500 };
  return svg->service->unserved_dots.count <= MOST_CROSSES;
}

void rbx_svg_unserved(const rbx_svg *svg, const redblue_spot *spots, size_t count, int size) {
  bool crosses = rbx_svg_has_crosses(svg);
  const char *gray = crosses ? "#4a5460" : "#9aa2ac";
  sqlite3_str_appendf(svg->out,
                      "<path stroke=\"%s\" stroke-width=\"%d\" stroke-linecap=\"round\" d=\"",
                      svg->centers->colorless || svg->service->both_colors ? "#e08700" : gray,
                      crosses ? size / 4 : size);
  for (size_t i = 0; i < count; i++) {
    if (crosses) {
      int side = size / 2 * 2;
      sqlite3_str_appendf(svg->out, "M%d %dl%d %dm0 %dl%d %d", spots[i].x - side / 2,
                          spots[i].y - side / 2, side, side, -side, -side, side);
    } else {
      rbx_svg_stamp(svg, spots[i]);
    }
  }
  rbx_svg_close(svg);
}

void rbx_svg_open_pair(const rbx_svg *svg) {
  sqlite3_str_appendall(svg->out, "<path fill=\"none\" stroke=\"" RBX_SVG_INK
                                  "\" stroke-width=\"18\" stroke-dasharray=\"60 35\" d=\"");
}

void rbx_svg_close(const rbx_svg *svg) {
  sqlite3_str_appendall(svg->out, "\"/>\n");
}

/* A spare center often shares a site with one that serves, and must not make that look idle. */
static bool looks_idle(const redblue_mark *marks, size_t count, const redblue_mark *mark) {
  enum { MOST_COMPARED = 1000 };
  bool idle = mark->served == 0;
  for (size_t m = 0; idle && count <= MOST_COMPARED && m < count; m++) {
    idle = marks[m].served == 0 || marks[m].at.x != mark->at.x || marks[m].at.y != mark->at.y;
  }
  return idle;
}

/* A symbol is three stamps, one on another: a white rim, the color, and a white core if idle. */
void rbx_svg_symbols(const rbx_svg *svg, redblue_color color, int size, const redblue_mark *marks,
                     size_t count, const redblue_color *colors) {
  const int percents[] = {130, 100, 55};
  for (int layer = size < RBX_SVG_SYMBOL_SIZE / 3 ? 1 : 0; layer < 3; layer++) {
    open_stamps(svg, color, layer == 1 ? look_of(svg, color).strong : "#fff",
                size * percents[layer] / 100);
    for (size_t m = 0; m < count; m++) {
      if (colors[marks[m].center] == color && (layer < 2 || looks_idle(marks, count, &marks[m]))) {
        rbx_svg_stamp(svg, marks[m].at);
      }
    }
    rbx_svg_close(svg);
  }
}

void rbx_svg_symbol(const rbx_svg *svg, redblue_color color, bool idle, int x, int y) {
  redblue_mark mark = {.served = !idle, .at = {.x = x, .y = y}};
  rbx_svg_symbols(svg, color, RBX_SVG_SYMBOL_SIZE, &mark, 1, &color);
}

static void write_length(const rbx_svg *svg, double distance, const char *unit) {
  if (distance >= 1000 && distance < 1e12) {
    sqlite3_str_appendf(svg->out, "%,lld", llround(distance));
  } else {
    sqlite3_str_appendf(svg->out, "%.4g", distance);
  }
  if (unit) {
    sqlite3_str_appendf(svg->out, " %s", unit);
  }
}

void rbx_svg_distance(const rbx_svg *svg, double distance) {
  write_length(svg, distance, svg->unit);
}

void rbx_svg_reach(const rbx_svg *svg, double reach) {
  write_length(svg, reach, svg->cost_unit);
}

void rbx_svg_id(const rbx_svg *svg, size_t center) {
  rbx_value id = rbx_id_at(&svg->centers->ids, center);
  size_t quote = rbx_has_bytes(id);
  id.type = quote ? RBX_TEXT : id.type;
  rbx_shown shown = rbx_show(id);
  for (size_t i = quote, end = strlen(shown.text) - quote; i < end; i++) {
    if (strchr("<>&\"'", shown.text[i])) {
      sqlite3_str_appendf(svg->out, "&#%d;", shown.text[i]);
    } else {
      sqlite3_str_appendchar(svg->out, 1, shown.text[i]);
    }
  }
}
