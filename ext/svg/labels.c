#include "labels.h"

#include "pen.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  SHORT_PAIR = 900, /* a pair this close would be hidden by a label on its line */
  LABEL_SIZE = 120, /* of the letters, and among many centers the next */
  SMALL_LABEL_SIZE = 90
};

bool rbx_svg_shows_loads(const rbx_svg *svg) {
  return !isnan(svg->mean) && svg->picture->mark_count <= RBX_SVG_MOST_DETAILED;
}

static double load_of_mark(const rbx_svg *svg, const redblue_mark *mark) {
  const double *weights = svg->centers->weights;
  return weights && !isnan(weights[mark->center]) ? weights[mark->center] : (double)mark->served;
}

static void write_tooltip(const rbx_svg *svg, const redblue_mark *mark) {
  sqlite3_str_appendf(svg->out, "<circle cx=\"%d\" cy=\"%d\" r=\"%d\" opacity=\"0\"><title>",
                      mark->at.x, mark->at.y, RBX_SVG_SYMBOL_SIZE * 2 / 3);
  rbx_svg_id(svg, mark->center);
  sqlite3_str_appendall(svg->out, ": ");
  if (!svg->centers->colorless) {
    sqlite3_str_appendf(svg->out, "%s, ",
                        rbx_color_value(svg->centers->colors[mark->center]).bytes);
  }
  sqlite3_str_appendf(svg->out, "serves %,lld, reach ", (long long)mark->served);
  rbx_svg_reach(svg, mark->reach);
  if (!isnan(svg->mean) && svg->centers->weights) {
    char load[RBX_SVG_NUMBER_ROOM];
    rbx_svg_format(load_of_mark(svg, mark), load);
    sqlite3_str_appendf(svg->out, ", load %s", load);
  }
  sqlite3_str_appendall(svg->out, "</title></circle>\n");
}

/* ---- A label where there is room ------------------------------------------------------------ */

typedef struct label_box {
  int left, top, right, bottom;
} label_box;

typedef struct label_room {
  const rbx_svg *svg;
  int size;
  bool has_ids;
  label_box taken[RBX_SVG_MOST_DETAILED];
  size_t count;
} label_room;

static bool boxes_overlap(label_box a, label_box b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

static bool is_free(const label_room *room, label_box box) {
  const redblue_picture *picture = room->svg->picture;
  int half = room->size / 2; /* of a symbol, about */
  bool is_clear = box.left >= 0 && box.right <= REDBLUE_PICTURE_WIDTH && box.top >= 0 &&
                  box.bottom <= picture->height;
  for (size_t i = 0; is_clear && i < room->count; i++) {
    is_clear = !boxes_overlap(box, room->taken[i]);
  }
  for (size_t m = 0; is_clear && m < picture->mark_count; m++) {
    redblue_spot at = picture->marks[m].at;
    is_clear = !boxes_overlap(box, (label_box){.left = at.x - half,
                                               .top = at.y - half,
                                               .right = at.x + half,
                                               .bottom = at.y + half});
  }
  return is_clear;
}

/* Tries the corners around a center, from the lower right. False if none is free. */
static bool find_room(label_room *room, redblue_spot at, int letters, label_box *box,
                      bool *on_left) {
  int width = letters * RBX_SVG_LETTER_WIDTH * room->size / LABEL_SIZE;
  int gap = room->size * 2 / 3;
  for (int corner = 0; corner < 4; corner++) {
    *on_left = corner >= 2;
    box->left = *on_left ? at.x - gap - width : at.x + gap;
    box->top = corner % 2 ? at.y - gap / 2 - room->size : at.y + gap / 2;
    box->right = box->left + width;
    box->bottom = box->top + room->size;
    if (is_free(room, *box)) {
      room->taken[room->count++] = *box;
      return true;
    }
  }
  return false;
}

static void write_label(label_room *room, const redblue_mark *mark) {
  const rbx_svg *svg = room->svg;
  char load[RBX_SVG_NUMBER_ROOM] = "";
  if (rbx_svg_shows_loads(svg)) {
    rbx_svg_format(load_of_mark(svg, mark), load);
  }
  const char *between = room->has_ids && *load ? ": " : "";
  size_t letters = strlen(between) + strlen(load);
  if (room->has_ids) {
    rbx_shown id = rbx_show(rbx_id_at(&svg->centers->ids, mark->center));
    letters += strlen(id.text);
  }
  label_box box;
  bool on_left = false;
  if (!find_room(room, mark->at, (int)letters, &box, &on_left)) {
    return;
  }
  sqlite3_str_appendf(svg->out, "<text x=\"%d\" y=\"%d\" fill=\"%s\"%s>",
                      on_left ? box.right : box.left, box.bottom - room->size / 8,
                      rbx_svg_paint(svg, svg->centers->colors[mark->center]),
                      on_left ? " text-anchor=\"end\"" : "");
  if (room->has_ids) {
    rbx_svg_id(svg, mark->center);
  }
  sqlite3_str_appendf(svg->out, "%s%s</text>\n", between, load);
}

/* ---- All the words -------------------------------------------------------------------------- */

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

void rbx_svg_labels(const rbx_svg *svg) {
  const redblue_picture *picture = svg->picture;
  label_room room = {.svg = svg, .has_ids = picture->mark_count <= RBX_SVG_MOST_IDS};
  room.size = room.has_ids ? LABEL_SIZE : SMALL_LABEL_SIZE;
  sqlite3_str_appendf(svg->out,
                      "<g font-size=\"%d\" font-weight=\"bold\" stroke=\"#fff\" stroke-width=\"%d\""
                      " stroke-linejoin=\"round\" paint-order=\"stroke\">\n",
                      room.size, room.size / 3);
  for (size_t m = 0; (room.has_ids || rbx_svg_shows_loads(svg)) && m < picture->mark_count; m++) {
    write_label(&room, &picture->marks[m]);
  }
  if (picture->pair.count > 0) {
    write_pair_label(svg);
  }
  sqlite3_str_appendall(svg->out, "</g>\n");
  for (size_t m = 0; picture->mark_count <= RBX_SVG_MOST_DETAILED && m < picture->mark_count; m++) {
    write_tooltip(svg, &picture->marks[m]);
  }
}
