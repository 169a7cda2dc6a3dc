#include "network.h"

#include "../arguments.h"
#include "hints.h"

/* SQLite allocates at most 2 GB at once. */
enum { MOST_ARCS_READ = 100000000 };

enum { FROM_COLUMN, TO_COLUMN, COST_COLUMN, REVERSE_COLUMN, NETWORK_COLUMNS };

typedef struct network_reader {
  rbx_rows rows;
  bool by_road;
  int columns[NETWORK_COLUMNS];
  sqlite3_value *cells[NETWORK_COLUMNS]; /* of those, in the current row */
  rbx_nodes *origins, *targets;          /* the same by road */
  uint32_t first_origin;                 /* the node of the origin that is numbered 0 */
  size_t place_nodes;                    /* how many nodes there were before the first row */
  bool *listed;                          /* for each of those, whether a row has named it */
  rbx_shown examples[2];                 /* the two ends of the first row */
  redblue_arc *arcs;
  size_t arc_count, arc_room;
} network_reader;

/* ---- Columns -------------------------------------------------------------------------------- */

static bool find_network_columns(network_reader *reader) {
  static const char *const names[2][NETWORK_COLUMNS] = {
      {"site_id", "point_id", "cost", NULL}, {"source", "target", "cost", "reverse_cost"}};
  const rbx_rows *rows = &reader->rows;
  for (int i = 0; i < NETWORK_COLUMNS && names[reader->by_road][i]; i++) {
    reader->columns[i] = rbx_find_named(rows, names[reader->by_road][i]);
    if (reader->columns[i] == RBX_NO_COLUMN && i == REVERSE_COLUMN) {
      rbx_fail(rows->call,
               "road_graph has no column reverse_cost: select cost AS reverse_cost if each row is "
               "a two-way road, or NULL AS reverse_cost if each runs only from source to target");
    } else if (reader->columns[i] == RBX_NO_COLUMN) {
      rbx_fail(rows->call, "%s has no column %s (%s): name its columns %s with AS", rows->subject,
               names[reader->by_road][i], rbx_show_columns(rows),
               reader->by_road ? "source, target, cost and reverse_cost"
                               : "site_id, point_id and cost");
    }
  }
  return rbx_ok(rows->call);
}

/* ---- Rows ----------------------------------------------------------------------------------- */

/* Room that is never written takes no memory, but it does count toward a heap limit. */
static bool make_room_for_arcs(network_reader *reader) {
  rbx_call *call = reader->rows.call;
  size_t now = reader->arc_room;
  if (now == MOST_ARCS_READ) {
    return rbx_fail(call, "%s has more open directions than the limit of 100 million",
                    reader->rows.subject);
  }
  size_t wanted = 64 + now + (rbx_heap_is_limited() ? now / 4 : now);
  wanted = wanted < MOST_ARCS_READ ? wanted : MOST_ARCS_READ;
  redblue_arc *arcs = rbx_resize(call, &call->scratch, reader->arcs, wanted, sizeof *arcs);
  if (arcs) {
    reader->arcs = arcs;
    reader->arc_room = wanted;
  }
  return arcs != NULL;
}

/* Adds an arc at the cost in a column, unless that closes it. */
static inline void read_arc(network_reader *reader, uint32_t from, uint32_t to, int which) {
  const rbx_rows *rows = &reader->rows;
  int column = reader->columns[which];
  rbx_value value = rbx_view_cell(rows, reader->cells[which]);
  double cost = value.type == RBX_REAL ? value.real : 0;
  if (value.type != RBX_REAL && !rbx_as_number(value, &cost)) {
    if (!rbx_is_blank(value)) {
      rbx_refuse_number(rows, column, " (select NULL where there is no way)");
    }
  } else if (cost > REDBLUE_MAX_COST) {
    rbx_refuse_cell(rows, column, "past the limit of 1e150",
                    " (select NULL where there is no way)");
  } else if (cost < 0) {
    if (!reader->by_road) {
      rbx_refuse_cell(rows, column, "but a cost must be 0 or more",
                      " (select NULL where there is no way)");
    }
  } else if (reader->arc_count < reader->arc_room || make_room_for_arcs(reader)) {
    reader->arcs[reader->arc_count++] = (redblue_arc){from, to, cost};
  }
}

static void read_road(network_reader *reader) {
  const rbx_rows *rows = &reader->rows;
  uint32_t ends[2];
  for (int end = FROM_COLUMN; end <= TO_COLUMN; end++) {
    rbx_value name = rbx_view_cell(rows, reader->cells[end]);
    if (rbx_is_blank(name)) {
      if (!rbx_row_is_blank(rows)) {
        rbx_refuse_cell(rows, reader->columns[end], "not a node",
                        " (give each road both its ends, or skip the row with WHERE)");
      }
      return;
    }
    ends[end] = rbx_add_node(reader->targets, name);
    if (ends[end] < reader->place_nodes) {
      reader->listed[ends[end]] = true;
    }
  }
  read_arc(reader, ends[0], ends[1], COST_COLUMN);
  read_arc(reader, ends[1], ends[0], REVERSE_COLUMN);
}

static void read_pair(network_reader *reader) {
  const rbx_rows *rows = &reader->rows;
  uint32_t site = rbx_find_node(reader->origins, rbx_view_cell(rows, reader->cells[FROM_COLUMN]));
  uint32_t point = rbx_find_node(reader->targets, rbx_view_cell(rows, reader->cells[TO_COLUMN]));
  if (site != RBX_NO_NODE) {
    reader->listed[reader->first_origin + site] = true;
  }
  if (point != RBX_NO_NODE) {
    reader->listed[point] = true;
  }
  if (site != RBX_NO_NODE && point != RBX_NO_NODE) {
    read_arc(reader, reader->first_origin + site, point, COST_COLUMN);
  }
}

static void read_network_rows(network_reader *reader) {
  rbx_rows *rows = &reader->rows;
  if (!rbx_check_import(rows) || !find_network_columns(reader) || !rows->on_row) {
    return;
  }
  for (int end = FROM_COLUMN; end <= TO_COLUMN; end++) {
    reader->examples[end] = rbx_show(rbx_cell(rows, reader->columns[end]));
  }
  do {
    rbx_locate_cells(rows, reader->columns, reader->by_road ? NETWORK_COLUMNS : REVERSE_COLUMN,
                     reader->cells);
    if (reader->by_road) {
      read_road(reader);
    } else {
      read_pair(reader);
    }
  } while (rbx_next_row(rows));
}

/* ---- Matching the places -------------------------------------------------------------------- */

static void refuse_unlisted(const network_reader *reader, const rbx_places *places, size_t index,
                            size_t count) {
  rbx_call *call = reader->rows.call;
  bool points = places->argument == RBX_POINTS;
  rbx_shown name = rbx_show(rbx_id_at(&places->numbering->names, places->nodes[index]));
  if (!*reader->examples[FROM_COLUMN].text) {
    rbx_fail(call, "%s has no rows, so no point can be reached", reader->rows.subject);
  } else if (reader->by_road) {
    rbx_fail(call,
             "%s is at node %s, which is not in road_graph%s (its nodes are such as %s): give each "
             "place a node that is the source or target of a road, written the same way",
             rbx_show_place(call, places, index), name.text,
             count > 1 ? rbx_phrase(call, ", and nor are those of %,lld more", (long long)count - 1)
                       : "",
             reader->examples[FROM_COLUMN].text);
  } else {
    rbx_fail(call, "no id of %s, such as %s, matches a %s of cost_table, such as %s: %s",
             rbx_argument_name(places->argument), name.text, points ? "point_id" : "site_id",
             reader->examples[points ? TO_COLUMN : FROM_COLUMN].text,
             places->numbered ? "it has no id column, so select one AS id"
                              : "select the same ids on both sides, written the same way");
  }
}

/* Every place must be on the roads, but a table of costs need only know one of them. */
static void match_places(const network_reader *reader, const rbx_places *places) {
  rbx_call *call = reader->rows.call;
  if (!places || !rbx_ok(call)) {
    return;
  }
  uint32_t offset = places->argument == RBX_POINTS ? 0 : reader->first_origin;
  size_t count = places->points.count;
  size_t unlisted = 0;
  size_t first = 0;
  for (size_t i = 0; i < count && rbx_continue(call, i); i++) {
    if (!reader->listed[offset + places->nodes[i]] && unlisted++ == 0) {
      first = i;
    }
  }
  if (unlisted > 0 && (reader->by_road || unlisted == count)) {
    refuse_unlisted(reader, places, first, unlisted);
  }
  for (size_t i = 0; offset > 0 && i < count && rbx_continue(call, i); i++) {
    places->nodes[i] += offset;
  }
}

static size_t count_nodes(const network_reader *reader) {
  return reader->first_origin + reader->origins->names.count;
}

const redblue_network *rbx_read_network(rbx_call *call, const rbx_places *points,
                                        const rbx_places *sites, const rbx_places *centers) {
  const rbx_places *origins = sites ? sites : centers;
  if (!rbx_ok(call) || !rbx_has_network(call) || !origins) {
    return NULL;
  }
  network_reader reader = {.by_road = rbx_given(call, RBX_ROAD_GRAPH),
                           .origins = origins->numbering,
                           .targets = points->numbering};
  reader.first_origin = reader.by_road ? 0 : (uint32_t)reader.targets->names.count;
  reader.place_nodes = count_nodes(&reader);
  reader.listed = rbx_scratch(call, reader.place_nodes, sizeof *reader.listed);
  redblue_network *network = rbx_scratch(call, 1, sizeof *network);
  if (!reader.listed || !network) {
    return NULL;
  }
  /* With no points there are no rows to return, and so nothing to match. */
  for (size_t node = 0; node < reader.place_nodes && rbx_continue(call, node); node++) {
    reader.listed[node] = points->points.count == 0;
  }
  if (rbx_open_rows(call, reader.by_road ? RBX_ROAD_GRAPH : RBX_COST_TABLE, &reader.rows)) {
    read_network_rows(&reader);
  }
  rbx_close_rows(&reader.rows);
  match_places(&reader, points);
  match_places(&reader, sites);
  match_places(&reader, centers);
  *network = (redblue_network)REDBLUE_NETWORK_INIT;
  network->node_count = count_nodes(&reader);
  network->arcs =
      rbx_resize(call, &call->scratch, reader.arcs, reader.arc_count, sizeof *reader.arcs);
  network->arc_count = reader.arc_count;
  network->point_nodes = points->nodes;
  network->site_nodes = sites ? sites->nodes : NULL;
  network->center_nodes = centers ? centers->nodes : NULL;
  return rbx_ok(call) ? network : NULL;
}
