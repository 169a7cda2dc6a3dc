#include "pen.h"

#include <math.h>
#include <string.h>

/* For eyes and printers that cannot tell hues apart, red is round and blue is square, and each tint
 * is about 12 lighter than the last, in CIE L*. Centers with no color are free to take any hue but
 * those two. */
typedef struct svg_look {
  const char *strong, *cap;
  int percent; /* of a size, so that both shapes weigh the same */
  const char *tints[REDBLUE_TINTS];
} svg_look;

static const svg_look *look_of(const rbx_svg *svg, redblue_color color) {
  static const svg_look looks[] = {
      [REDBLUE_RED] = {.strong = "#c62817",
                       .cap = "round",
                       .percent = 100,
                       .tints = {"#780816", "#b41436", "#e8402a", "#f9758c", "#ffa685"}},
      [REDBLUE_BLUE] = {.strong = "#16549f",
                        .cap = "square",
                        .percent = 88,
                        .tints = {"#0f2f80", "#2a50c8", "#1f84cc", "#8098f7", "#66c8ec"}}};
  static const svg_look colorless = {
      .strong = "#39434f",
      .cap = "round",
      .percent = 100,
      .tints = {"#44226e", "#7a4a12", "#0f9470", "#d983c0", "#e8b923"}};
  return svg->centers->colorless ? &colorless : &looks[color];
}

const char *rbx_svg_tint(const rbx_svg *svg, redblue_color color, int tint) {
  return look_of(svg, color)->tints[tint];
}

const char *rbx_svg_paint(const rbx_svg *svg, redblue_color color) {
  return look_of(svg, color)->strong;
}

/* A dot is a line of almost no length, whose cap gives its shape: a dozen bytes. */
static void open_stamps(const rbx_svg *svg, redblue_color color, const char *paint, int size) {
  sqlite3_str_appendf(svg->out,
                      "<path stroke=\"%s\" stroke-width=\"%d\" stroke-linecap=\"%s\" d=\"", paint,
                      size * look_of(svg, color)->percent / 100, look_of(svg, color)->cap);
}

void rbx_svg_stamp(const rbx_svg *svg, redblue_spot at) {
  sqlite3_str_appendf(svg->out, "M%d %dh1", at.x, at.y);
}

void rbx_svg_open_dots(const rbx_svg *svg, redblue_color color, int tint, int size) {
  bool has_both = svg->service->both_colors; /* and so is of neither color */
  open_stamps(svg, has_both ? REDBLUE_RED : color,
              has_both ? "#9aa2ac" : rbx_svg_tint(svg, color, tint), size);
}

void rbx_svg_open_ways(const rbx_svg *svg, redblue_color color, int tint, int width) {
  bool is_under = svg->service->both_colors && color == REDBLUE_BLUE;
  sqlite3_str_appendf(
      svg->out,
      "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%d\" stroke-linecap=\"round\""
      " stroke-linejoin=\"round\"%s d=\"",
      rbx_svg_tint(svg, color, tint), width, is_under ? " stroke-opacity=\".4\"" : "");
}

void rbx_svg_open_off_road(const rbx_svg *svg) {
  sqlite3_str_appendall(svg->out, "<path fill=\"none\" stroke=\"" RBX_SVG_FAINT_INK
                                  "\" stroke-width=\"10\" stroke-dasharray=\"28 22\" d=\"");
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
                      svg->service->both_colors ? "#e08700" : gray, crosses ? size / 4 : size);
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
    open_stamps(svg, color, layer == 1 ? look_of(svg, color)->strong : "#fff",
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

void rbx_svg_format(double number, char text[RBX_SVG_NUMBER_ROOM]) {
  if (number >= 1000 && number < 1e12) {
    sqlite3_snprintf(RBX_SVG_NUMBER_ROOM, text, "%,lld", llround(number));
  } else {
    sqlite3_snprintf(RBX_SVG_NUMBER_ROOM, text, "%.4g", number);
  }
}

static void write_length(const rbx_svg *svg, double distance, const char *unit) {
  char text[RBX_SVG_NUMBER_ROOM];
  rbx_svg_format(distance, text);
  sqlite3_str_appendall(svg->out, text);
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
