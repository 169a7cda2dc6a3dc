#include "network.h"

#include "../arguments.h"
#include "hints.h"
#include "matching.h"
#include "roads.h"

#include <math.h>

/* SQLite allocates at most 2 GB at once. */
enum { MOST_ARCS_READ = 100000000 };

enum { FROM_COLUMN, TO_COLUMN, COST_COLUMN, REVERSE_COLUMN, NETWORK_COLUMNS };

typedef struct network_reader {
  rbx_rows rows;
  bool by_road;
  int columns[NETWORK_COLUMNS];
  sqlite3_value *cells[NETWORK_COLUMNS]; /* of those, in the current row */
  rbx_listing ends[2];                   /* the same names by road */
  redblue_arc *arcs;
  size_t arc_count, arc_room;

  /* For roads: NA is a missing node if all the others are numbers, and otherwise a name. */
  const char *first_missing; /* the complaint about it, or NULL */
  bool has_named_nodes;

  /* For a table of costs whose points or sites repeat an id. */
  bool *repeats[2]; /* by end and node, or NULL */
  rbx_nodes pairs;  /* that have such an id */
  rbx_ids pair_costs;
} network_reader;

/* ---- Columns -------------------------------------------------------------------------------- */

static bool find_network_columns(network_reader *reader) {
  static const char *const names[2][NETWORK_COLUMNS] = {
      {"site_id", "point_id", "cost", NULL}, {"source", "target", "cost", "reverse_cost"}};
  const rbx_rows *rows = &reader->rows;
  for (int i = 0; i < NETWORK_COLUMNS && names[reader->by_road][i]; i++) {
    const char *cure = reader->by_road
                           ? "name its columns source, target, cost and reverse_cost with AS"
                           : "name its columns site_id, point_id and cost with AS";
    if (i == REVERSE_COLUMN && rbx_find_loosely(rows, "oneway") != RBX_NO_COLUMN) {
      cure = "select iif(<oneway is true>, NULL, cost) AS reverse_cost";
    } else if (i == REVERSE_COLUMN) {
      cure = "select cost AS reverse_cost if each row is a two-way road, or NULL AS reverse_cost "
             "if each runs only from source to target";
    }
    reader->columns[i] = rbx_find_named(rows, names[reader->by_road][i]);
    if (reader->columns[i] == RBX_NO_COLUMN) {
      rbx_refuse_missing_column(rows, names[reader->by_road][i], cure);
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

/* As R, pandas, spreadsheets and databases write a missing or infinite number. */
static bool is_missing_number(rbx_value value) {
  static const char *const words[] = {"na",   "n/a",  "#n/a", "<na>", "nan",  "-nan",
                                      "null", "none", "\\n",  "inf",  "+inf", "infinity"};
  for (int i = 0; i < RBX_COUNT(words); i++) {
    if (rbx_is_word(value, words[i])) {
      return true;
    }
  }
  return rbx_is_blank(value);
}

double rbx_read_cost(const rbx_rows *rows, int column, rbx_value value, bool by_road) {
  const char *cure = " (select NULL where there is no way)";
  double cost = value.type == RBX_REAL ? value.real : 0;
  if (value.type != RBX_REAL && !rbx_as_amount(value, &cost)) {
    if (!is_missing_number(value)) {
      rbx_refuse_number(rows, column, cure);
    }
    return INFINITY;
  }
  if (cost > REDBLUE_MAX_COST && cost < INFINITY) {
    rbx_refuse_cell(rows, column, "past the limit of 1e150", cure);
  } else if (cost < 0 && !by_road) {
    rbx_refuse_cell(rows, column, "but a cost must be 0 or more", cure);
  }
  return cost < 0 ? INFINITY : cost;
}

static inline double read_cost(const network_reader *reader, int which) {
  return rbx_read_cost(&reader->rows, reader->columns[which],
                       rbx_view_cell(&reader->rows, reader->cells[which]), reader->by_road);
}

static inline void add_arc(network_reader *reader, uint32_t from, uint32_t to, double cost) {
  if (cost < INFINITY && (reader->arc_count < reader->arc_room || make_room_for_arcs(reader))) {
    reader->arcs[reader->arc_count++] = (redblue_arc){from, to, cost};
  }
}

#define MISSING_NODE_CURE " (give each road both its ends, or skip the row with WHERE)"

/* A missing node that was taken for a name would join roads far apart. Returns false for one that
 * surely is missing. */
static bool note_node_name(network_reader *reader, rbx_value name, int end) {
  if (name.type != RBX_TEXT || rbx_at_digit(rbx_bytes_of(name))) {
    return name.type != RBX_NULL;
  }
  if (rbx_is_blank(name)) {
    return false;
  }
  double number = 0;
  bool is_spreadsheet_error = *name.bytes == '#' && name.bytes[name.size - 1] == '!';
  if (!is_missing_number(name) && !is_spreadsheet_error) {
    reader->has_named_nodes = reader->has_named_nodes || !rbx_as_number(name, &number);
  } else if (!reader->first_missing) {
    reader->first_missing =
        rbx_show_cell(&reader->rows, reader->columns[end], "not a node", MISSING_NODE_CURE);
  }
  return true;
}

static void read_road(network_reader *reader) {
  const rbx_rows *rows = &reader->rows;
  uint32_t ends[2];
  for (int end = FROM_COLUMN; end <= TO_COLUMN; end++) {
    rbx_value name = rbx_view_cell(rows, reader->cells[end]);
    if (!note_node_name(reader, name, end)) {
      if (!rbx_row_is_blank(rows)) {
        rbx_refuse_cell(rows, reader->columns[end], "not a node", MISSING_NODE_CURE);
      }
      return;
    }
    ends[end] = rbx_list_name(reader->ends, name);
  }
  add_arc(reader, ends[0], ends[1], read_cost(reader, COST_COLUMN));
  add_arc(reader, ends[1], ends[0], read_cost(reader, REVERSE_COLUMN));
}

/* Two places that share an id share its costs. If a pair has two, each may belong to one place. */
static void check_one_cost(network_reader *reader, const uint32_t ends[2], int end, double cost) {
  const rbx_rows *rows = &reader->rows;
  uint32_t pair = rbx_add_node(&reader->pairs, rbx_integer((int64_t)ends[0] << 32 | ends[1]));
  if (pair == reader->pair_costs.count) {
    rbx_add_id(rows->call, &reader->pair_costs, rbx_real(cost));
  } else if (rbx_ok(rows->call) && rbx_id_at(&reader->pair_costs, pair).real != cost) {
    rbx_refuse_cell(rows, reader->columns[end],
                    rbx_phrase(rows->call,
                               "which is the id of several %s, and this pair has two costs",
                               end == TO_COLUMN ? "points" : "sites"),
                    " (give each its own id: a spreadsheet may have rounded long ones)");
  }
}

/* The sites are numbered after the points. */
static void read_pair(network_reader *reader) {
  uint32_t ends[2];
  bool wanted = true;
  for (int end = FROM_COLUMN; end <= TO_COLUMN; end++) {
    ends[end] = rbx_list_name(&reader->ends[end], rbx_view_cell(&reader->rows, reader->cells[end]));
    wanted &= ends[end] < reader->ends[end].of_places;
  }
  if (!wanted) {
    return;
  }
  double cost = read_cost(reader, COST_COLUMN);
  add_arc(reader, (uint32_t)reader->ends[TO_COLUMN].of_places + ends[0], ends[1], cost);
  for (int end = TO_COLUMN; end >= FROM_COLUMN; end--) {
    if (reader->repeats[end] && reader->repeats[end][ends[end]]) {
      check_one_cost(reader, ends, end, cost);
    }
  }
}

static void read_network_rows(network_reader *reader) {
  rbx_rows *rows = &reader->rows;
  if (!rbx_check_import(rows) || !find_network_columns(reader) || !rows->on_row) {
    return;
  }
  for (int end = FROM_COLUMN; end <= TO_COLUMN; end++) {
    reader->ends[end].example = rbx_show(rbx_cell(rows, reader->columns[end]));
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
  if (reader->first_missing && !reader->has_named_nodes) {
    rbx_fail(rows->call, "%s", reader->first_missing);
  }
}

/* ---- The whole ------------------------------------------------------------------------------ */

/* For places that were the first to be numbered, so that a new name always has the next number. */
static bool *find_repeats(const rbx_listing *listing, const rbx_places *places) {
  rbx_call *call = listing->names->call;
  bool *repeats = NULL;
  for (size_t i = 0, next = 0; places && i < places->points.count && rbx_continue(call, i); i++) {
    uint32_t node = places->nodes[i];
    if (node != next && !repeats &&
        (repeats = rbx_scratch(call, listing->of_places, sizeof *repeats))) {
      memset(repeats, 0, listing->of_places * sizeof *repeats);
    }
    if (repeats) {
      repeats[node] = node != next;
    }
    next += node == next;
  }
  return repeats;
}

static const uint32_t *nodes_after(rbx_call *call, const rbx_places *places, size_t offset) {
  for (size_t i = 0; places && offset > 0 && i < places->points.count && rbx_continue(call, i);
       i++) {
    places->nodes[i] += (uint32_t)offset;
  }
  return places ? places->nodes : NULL;
}

static const redblue_network *snap_to_lines(rbx_call *call, const rbx_places *points,
                                            const rbx_places *sites, const rbx_places *centers,
                                            redblue_points *junctions) {
  static const redblue_points no_sites = {0};
  const redblue_lines *lines = &points->roads->lines;
  if (lines->count == 0 && points->points.count > 0) {
    rbx_fail(call, "road_graph has no rows, so no point can be reached");
  }
  if (lines->count == 0) {
    return NULL;
  }
  /* The network is of no use to the rows, and so is scratch. */
  rbx_pool *kept = call->kept;
  redblue_snapped snapped;
  call->kept = &call->scratch;
  rbx_check_core(call, redblue_snap(&call->context, lines, &points->points,
                                    sites       ? &sites->points
                                    : junctions ? NULL
                                                : &no_sites,
                                    centers ? &centers->points : NULL, &snapped));
  call->kept = kept;
  if (junctions && !sites) {
    *junctions = snapped.junctions;
  }
  return snapped.network;
}

const redblue_network *rbx_read_network(rbx_call *call, const rbx_places *points,
                                        const rbx_places *sites, const rbx_places *centers,
                                        redblue_points *junctions) {
  if (rbx_ok(call) && points->roads) {
    return snap_to_lines(call, points, sites, centers, junctions);
  }
  const rbx_places *origins = sites ? sites : centers;
  if (!rbx_ok(call) || !rbx_has_network(call) || !origins) {
    return NULL;
  }
  network_reader reader = {.by_road = rbx_given(call, RBX_ROAD_GRAPH),
                           .pairs = rbx_no_nodes(call),
                           .pair_costs.in_scratch = true};
  rbx_listing *from = &reader.ends[FROM_COLUMN];
  rbx_listing *to = reader.by_road ? from : &reader.ends[TO_COLUMN];
  if (rbx_begin_listing(origins->numbering, from) && !reader.by_road &&
      rbx_begin_listing(points->numbering, to)) {
    reader.repeats[FROM_COLUMN] = find_repeats(from, sites);
    reader.repeats[TO_COLUMN] = find_repeats(to, points);
  }
  if (rbx_open_rows(call, reader.by_road ? RBX_ROAD_GRAPH : RBX_COST_TABLE, &reader.rows)) {
    read_network_rows(&reader);
  }
  rbx_close_rows(&reader.rows);
  /* With no points there are no rows to return, and so nothing to match. */
  if (rbx_ok(call) && points->points.count > 0) {
    rbx_match_places(to, points);
    rbx_match_places(from, sites);
    rbx_match_places(from, centers);
    if (reader.by_road) {
      rbx_match_road_ends(from->names, reader.arcs, reader.arc_count);
    }
  }
  redblue_network *network = rbx_scratch(call, 1, sizeof *network);
  if (!network) {
    return NULL;
  }
  size_t offset = reader.by_road ? 0 : to->of_places;
  *network = (redblue_network)REDBLUE_NETWORK_INIT;
  network->node_count = reader.by_road ? from->names->names.count : offset + from->of_places;
  network->arcs =
      rbx_resize(call, &call->scratch, reader.arcs, reader.arc_count, sizeof *reader.arcs);
  network->arc_count = reader.arc_count;
  network->point_nodes = points->nodes;
  network->site_nodes = nodes_after(call, sites, offset);
  network->center_nodes = nodes_after(call, centers, offset);
  return rbx_ok(call) ? network : NULL;
}
