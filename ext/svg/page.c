#include "page.h"

#include "labels.h"
#include "pen.h"
#include "plot.h"

#include <math.h>
#include <string.h>

enum {
  PAGE_MARGIN = 260,
  HEADING_HEIGHT = 860,
  HEADING_LINE = 200,
  ROW_HEIGHT = 270,
  NOTE_ROOM = 120,
  MOST_NOTES = 8
};

static const char *plural(size_t count) {
  return count == 1 ? "" : "s";
}

static size_t count_color(const rbx_svg *svg, redblue_color color) {
  size_t count = 0;
  for (size_t c = 0; c < svg->centers->points.count; c++) {
    count += svg->centers->colors[c] == color;
  }
  return count;
}

static void write_summary(const rbx_svg *svg) {
  size_t centers = svg->centers->points.count;
  size_t reds = count_color(svg, REDBLUE_RED);
  if (svg->centers->colorless || reds == 0 || reds == centers) {
    sqlite3_str_appendf(svg->out, "%,lld center%s", (long long)centers, plural(centers));
  } else {
    sqlite3_str_appendf(svg->out, "%,lld red and %,lld blue center%s", (long long)reds,
                        (long long)(centers - reds), plural(centers - reds));
  }
  sqlite3_str_appendf(svg->out, " for %,lld point%s", (long long)svg->points->count,
                      plural(svg->points->count));
}

static void write_unserved_count(const rbx_svg *svg) {
  const redblue_service *service = svg->service;
  size_t count = service->unserved;
  sqlite3_str_appendf(svg->out, "%,lld point%s unserved: ", (long long)count,
                      count == 1 ? " is" : "s are");
  if (count == service->unreached && service->served_by) {
    sqlite3_str_appendall(svg->out, "in no center's served_ids.");
    return;
  }
  if (count == service->unreached) {
    sqlite3_str_appendf(svg->out, "no center can reach %s.", count == 1 ? "it" : "them");
    return;
  }
  sqlite3_str_appendall(svg->out, "farther than ");
  rbx_svg_reach(svg, service->max_reach);
  sqlite3_str_appendall(svg->out, service->both_colors ? " from every center of a color."
                                  : service->served_by ? " from the center."
                                                       : " from every center.");
  if (service->unreached > 0) {
    sqlite3_str_appendf(svg->out,
                        service->served_by ? " %,lld of them are in no list."
                                           : " No center can reach %,lld of them at all.",
                        (long long)service->unreached);
  }
}

/* The heading has a third line, about the unserved, if there are any or max_reach asks. */
static int extra_heading(const rbx_svg *svg) {
  return svg->service->unserved > 0 || svg->service->max_reach >= 0 ? HEADING_LINE : 0;
}

static void write_service_line(const rbx_svg *svg) {
  sqlite3_str_appendall(svg->out, "<text y=\"-190\" font-size=\"130\">");
  if (svg->service->unserved > 0) {
    write_unserved_count(svg);
  } else {
    sqlite3_str_appendall(svg->out, "0 points are unserved: all are within ");
    rbx_svg_reach(svg, svg->service->max_reach);
    sqlite3_str_appendall(svg->out,
                          svg->service->both_colors ? " of both colors." : " of a center.");
  }
  sqlite3_str_appendall(svg->out, "</text>\n");
}

static void write_farthest(const rbx_svg *svg) {
  sqlite3_str_appendf(svg->out, "The farthest %spoint is ",
                      svg->service->unserved > 0 ? "served " : "");
  rbx_svg_reach(svg, svg->picture->radius);
  sqlite3_str_appendf(svg->out, " from %s%s%s. ",
                      svg->service->both_colors ? "the farther of its two centers" : "its center",
                      svg->travel ? " " : "", svg->travel ? svg->travel : "");
}

static void write_mean(const rbx_svg *svg) {
  if (!svg->mean_has_unit) {
    char mean[RBX_SVG_NUMBER_ROOM];
    rbx_svg_format(svg->mean, mean);
    sqlite3_str_appendf(svg->out, "The plan's average trip is %s, measured otherwise than here. ",
                        mean);
    return;
  }
  sqlite3_str_appendall(svg->out, "The average trip is ");
  rbx_svg_reach(svg, svg->mean);
  sqlite3_str_appendf(svg->out, "%s%s, and the longest ", svg->travel ? " " : "",
                      svg->travel ? svg->travel : "");
  rbx_svg_reach(svg, svg->picture->radius);
  sqlite3_str_appendall(svg->out, ". ");
}

static void write_heading(const rbx_svg *svg) {
  size_t unserved = svg->service->unserved;
  sqlite3_str_appendf(
      svg->out, "<text y=\"%d\" font-size=\"200\" font-weight=\"bold\" fill=\"" RBX_SVG_INK "\">",
      -440 - extra_heading(svg));
  write_summary(svg);
  sqlite3_str_appendf(svg->out, "</text>\n<text y=\"%d\" font-size=\"130\">",
                      -190 - extra_heading(svg));
  if (svg->points->count > unserved) {
    if (isnan(svg->mean)) {
      write_farthest(svg);
    } else {
      write_mean(svg);
    }
  }
  if (svg->picture->pair.count > 0) {
    sqlite3_str_appendall(svg->out, "The closest red and blue are ");
    rbx_svg_distance(svg, svg->picture->separation);
    sqlite3_str_appendall(svg->out, svg->travel ? " apart in a straight line." : " apart.");
  }
  sqlite3_str_appendall(svg->out, "</text>\n");
  if (extra_heading(svg) > 0) {
    write_service_line(svg);
  }
}

typedef struct tick_label {
  char text[32];
} tick_label;

/* Fourteen digits hide the rounding in a multiple of the grid's step. */
static tick_label label_of_tick(const rbx_svg *svg, const redblue_tick *tick) {
  static const char *const sides[2][2] = {{"E", "W"}, {"N", "S"}};
  tick_label label;
  double size = fabs(tick->value);
  if (svg->points->globe_radius > 0) {
    const char *side = size == 0 || size == 180 ? "" : sides[tick->axis][tick->value < 0];
    sqlite3_snprintf(sizeof label.text, label.text, "%.11g\xc2\xb0%s", size, side);
  } else {
    sqlite3_snprintf(sizeof label.text, label.text, "%.14g", tick->value);
  }
  return label;
}

/* The room that the labels of ticks take to the left of the frame. */
static int left_margin(const rbx_svg *svg) {
  int margin = PAGE_MARGIN;
  for (size_t t = 0; t < svg->picture->tick_count; t++) {
    const redblue_tick *tick = &svg->picture->ticks[t];
    tick_label label = label_of_tick(svg, tick);
    int room = PAGE_MARGIN + RBX_SVG_LETTER_WIDTH * (int)strlen(label.text) - tick->at.x;
    margin = tick->axis == 1 && room > margin ? room : margin;
  }
  return margin / 10 * 10;
}

static void write_ticks(const rbx_svg *svg) {
  sqlite3_str_appendall(svg->out, "<g font-size=\"105\">\n");
  for (size_t t = 0; t < svg->picture->tick_count; t++) {
    const redblue_tick *tick = &svg->picture->ticks[t];
    tick_label label = label_of_tick(svg, tick);
    int overhang = RBX_SVG_LETTER_WIDTH * (int)strlen(label.text) / 2 - PAGE_MARGIN;
    bool below = tick->axis == 0;
    if (!below || (tick->at.x > overhang && tick->at.x < REDBLUE_PICTURE_WIDTH - overhang)) {
      sqlite3_str_appendf(svg->out, "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n",
                          tick->at.x - (below ? 0 : 60), tick->at.y + (below ? 160 : 38),
                          below ? "middle" : "end", label.text);
    }
  }
  sqlite3_str_appendall(svg->out, "</g>\n");
}

/* Names the sample drawn around x, and returns the place for the next. */
static int write_key(const rbx_svg *svg, int x, int y, const char *name) {
  sqlite3_str_appendf(svg->out, "<text x=\"%d\" y=\"%d\">%s</text>\n", x + 170, y + 42, name);
  return x + 520 + (RBX_SVG_LETTER_WIDTH - 8) * (int)strlen(name);
}

static size_t count_marks(const redblue_picture *picture, bool outside) {
  size_t count = 0;
  for (size_t m = 0; m < picture->mark_count; m++) {
    count += outside ? picture->marks[m].outside : picture->marks[m].served == 0;
  }
  return count;
}

static void write_sample_of_dots(const rbx_svg *svg, redblue_color color, int x, int y) {
  const redblue_spot dots[] = {
      {.x = x, .y = y - 60}, {.x = x - 60, .y = y + 10}, {.x = x + 30, .y = y + 60}};
  for (int i = 0; i < RBX_COUNT(dots); i++) {
    rbx_svg_open_dots(svg, color, 2 * i, 45);
    rbx_svg_stamp(svg, dots[i]);
    rbx_svg_close(svg);
  }
}

/* The trips or the reaches. Returns the place for the next key. */
static int write_key_of_service(const rbx_svg *svg, int x, int y) {
  const redblue_service *service = svg->service;
  if (service->network || service->served_by) {
    bool has_reds = svg->centers->colorless || count_color(svg, REDBLUE_RED) > 0;
    rbx_svg_open_ways(svg, has_reds ? REDBLUE_RED : REDBLUE_BLUE, RBX_SVG_PLAIN_TINT, 22);
    sqlite3_str_appendf(svg->out,
                        service->ways_are_straight ? "M%d %dl200-80" : "M%d %dl80-80 120 40",
                        x - 100, y + 40);
    rbx_svg_close(svg);
    return write_key(svg, x, y, "trips");
  }
  if (service->hides_reaches) {
    return x;
  }
  sqlite3_str_appendf(svg->out,
                      "<circle cx=\"%d\" cy=\"%d\" r=\"95\" fill=\"#eef0f3\" stroke=\"#98a1ac\""
                      " stroke-width=\"11\"/>\n",
                      x, y);
  return write_key(svg, x, y, "reach");
}

static void write_legend(const rbx_svg *svg, int y) {
  static const char *const keys[] = {"red center, its points", "blue center, its points"};
  bool colorless = svg->centers->colorless;
  int x = 90;
  for (redblue_color color = REDBLUE_RED; color <= (colorless ? REDBLUE_RED : REDBLUE_BLUE);
       color++) {
    if (!colorless && count_color(svg, color) == 0) {
      continue;
    }
    write_sample_of_dots(svg, color, x, y);
    rbx_svg_symbol(svg, color, false, x + 170, y);
    x = write_key(svg, x + 130, y, colorless ? "center, its points" : keys[color]);
  }
  if (svg->service->unserved > 0) {
    rbx_svg_unserved(svg, &(redblue_spot){x + 40, y, true}, 1, 68);
    x = write_key(svg, x, y, "unserved");
  }
  x = write_key_of_service(svg, x, y);
  if (svg->picture->pair.count > 0) {
    rbx_svg_open_pair(svg);
    sqlite3_str_appendf(svg->out, "M%d %dh250", x - 130, y);
    rbx_svg_close(svg);
    x = write_key(svg, x, y, "closest red and blue");
  }
  if (count_marks(svg->picture, false) > 0) {
    if (!colorless) {
      rbx_svg_symbol(svg, REDBLUE_RED, true, x - 120, y);
    }
    rbx_svg_symbol(svg, REDBLUE_BLUE, true, x + 50, y);
    write_key(svg, x, y, "idle");
  }
}

static void write_scale(const rbx_svg *svg, int y) {
  int length = svg->picture->bar_length;
  sqlite3_str_appendf(svg->out,
                      "<path fill=\"none\" stroke=\"" RBX_SVG_INK "\" stroke-width=\"12\""
                      " d=\"M0 %dv70h%dv-70\"/>\n<text x=\"%d\" y=\"%d\">",
                      y - 35, length, length + 90, y + 42);
  rbx_svg_distance(svg, svg->picture->bar_distance);
  /* Up to a twentieth of the globe's radius, a map's scale is the same all over. */
  double radius = svg->points->globe_radius;
  bool varies = radius > 0 && svg->picture->bar_distance > radius / 20;
  sqlite3_str_appendf(svg->out, "%s</text>\n", varies ? " at the middle of the map" : "");
}

typedef struct page_notes {
  char lines[MOST_NOTES][NOTE_ROOM];
  int count;
} page_notes;

/* A map of the world leaves out a reach too small to see, and all of them if they would blot it. */
static bool lacks_outlines(const rbx_svg *svg) {
  const redblue_picture *picture = svg->picture;
  for (size_t m = 0; m < picture->mark_count; m++) {
    if (picture->marks[m].outline.count > 0) {
      return false;
    }
  }
  bool has_reaches =
      !svg->service->network && !svg->service->served_by && !svg->service->hides_reaches;
  return has_reaches && picture->edge.count > 0 && picture->radius > 0;
}

/* What the picture leaves out. */
static page_notes notes_of(const rbx_svg *svg) {
  const redblue_picture *picture = svg->picture;
  page_notes notes = {.count = 0};
  size_t outside = count_marks(picture, true);
  if (svg->points->dims > 2) {
    sqlite3_snprintf(NOTE_ROOM, notes.lines[notes.count++],
                     "Showing the first two of %d dimensions. Distances are measured in all %d.",
                     svg->points->dims, svg->points->dims);
  }
  if (picture->grain > 0 || picture->mark_count < svg->centers->points.count) {
    sqlite3_snprintf(
        NOTE_ROOM, notes.lines[notes.count++], "Where %s crowd together, one stands for the rest.",
        picture->mark_count < svg->centers->points.count ? "points or centers" : "points");
  }
  if (lacks_outlines(svg)) {
    sqlite3_snprintf(NOTE_ROOM, notes.lines[notes.count++],
                     "The reaches are not drawn: they are too many or too small for this map.");
  }
  if (svg->service->streets.count > 0 && !svg->service->lines) {
    sqlite3_snprintf(NOTE_ROOM, notes.lines[notes.count++],
                     "Roads are drawn straight from node to node.");
  }
  if (svg->service->off_road.count > 0) {
    sqlite3_snprintf(NOTE_ROOM, notes.lines[notes.count++],
                     "A gray dashed line is a long way off the road.");
  }
  if (rbx_svg_shows_loads(svg)) {
    sqlite3_snprintf(NOTE_ROOM, notes.lines[notes.count++],
                     "Beside each center, where there is room: its %s.",
                     picture->mark_count <= RBX_SVG_MOST_IDS ? "id and its load" : "load");
  }
  if (svg->service->both_colors) {
    sqlite3_snprintf(NOTE_ROOM, notes.lines[notes.count++],
                     "Each point has a center of each color.%s",
                     svg->service->network ? "" : " Red reaches are solid, and blue ones dashed.");
  }
  if (outside > 0) {
    sqlite3_snprintf(NOTE_ROOM, notes.lines[notes.count++],
                     "Outside the picture, and shown at its edge: %,lld idle center%s.",
                     (long long)outside, plural(outside));
  }
  return notes;
}

void rbx_svg_page(const rbx_svg *svg) {
  page_notes notes = notes_of(svg);
  int left = left_margin(svg);
  int top = HEADING_HEIGHT + extra_heading(svg);
  int legend = svg->picture->height + 450;
  int width = left + REDBLUE_PICTURE_WIDTH + PAGE_MARGIN;
  int height = top + legend + ROW_HEIGHT * (1 + notes.count) + PAGE_MARGIN;
  sqlite3_str_appendf(svg->out,
                      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\""
                      " viewBox=\"%d %d %d %d\" role=\"img\" font-size=\"120\""
                      " font-family=\"Helvetica, Arial, sans-serif\">\n<title>",
                      width / 10, height / 10, -left, -top, width, height);
  write_summary(svg);
  sqlite3_str_appendall(svg->out, "</title>\n");
  rbx_svg_plot(svg);
  sqlite3_str_appendall(svg->out, "<g fill=\"" RBX_SVG_FAINT_INK "\">\n");
  write_heading(svg);
  write_ticks(svg);
  write_legend(svg, legend);
  if (svg->picture->mark_count > 0) {
    write_scale(svg, legend + ROW_HEIGHT);
  }
  for (int i = 0; i < notes.count; i++) {
    sqlite3_str_appendf(svg->out, "<text y=\"%d\">%s</text>\n", legend + ROW_HEIGHT * (2 + i) + 42,
                        notes.lines[i]);
  }
  sqlite3_str_appendall(svg->out, "</g>\n</svg>\n");
}
