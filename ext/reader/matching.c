#include "matching.h"

#include "rows.h"

#define SPELLING_CURE                                                                              \
  "write the two the same way, as with printf('%%05d', id) to restore leading zeros"

bool rbx_begin_listing(rbx_nodes *names, rbx_listing *listing) {
  rbx_call *call = names->call;
  *listing = (rbx_listing){.names = names, .of_places = names->names.count};
  listing->is_listed = rbx_scratch(call, listing->of_places, sizeof *listing->is_listed);
  for (size_t i = 0; listing->is_listed && i < listing->of_places && rbx_continue(call, i); i++) {
    listing->is_listed[i] = false;
  }
  return rbx_ok(call);
}

static bool is_in_a_row(const rbx_listing *listing, uint32_t node) {
  return node != RBX_NO_NODE && (node >= listing->of_places || listing->is_listed[node]);
}

static rbx_shown show_node(const rbx_nodes *nodes, uint32_t node) {
  return rbx_show(rbx_id_at(&nodes->names, node));
}

static const char *network_name(const rbx_call *call) {
  return rbx_argument_name(rbx_given(call, RBX_ROAD_GRAPH) ? RBX_ROAD_GRAPH : RBX_COST_TABLE);
}

/* ---- Places --------------------------------------------------------------------------------- */

/* Places with no id go by their row numbers, which is wrong if another column fits as well. It does
 * not if the row numbers account for every id in the table, and that column for fewer. */
static void refuse_better_key(const rbx_listing *listing, const rbx_places *places,
                              size_t matched) {
  rbx_call *call = listing->names->call;
  bool all_explained = listing->names->names.count == listing->of_places;
  for (int i = 0; i < places->key_count; i++) {
    const rbx_key_column *key = &places->keys[i];
    size_t values = key->values.names.count;
    size_t found = 0;
    for (size_t v = 0; key->differs && v < values && rbx_continue(call, v); v++) {
      found +=
          is_in_a_row(listing, rbx_find_node(listing->names, rbx_id_at(&key->values.names, v)));
    }
    bool fits = found > 0 && (uint64_t)found * places->points.count >= (uint64_t)matched * values;
    if (fits && (values > 1 || matched <= 1) && !(all_explained && found < matched)) {
      rbx_fail(call,
               "%s has no id column, so its rows go by their numbers, but %s has the ids that "
               "cost_table uses: select it AS id, or else rowid AS id",
               rbx_argument_name(places->argument), key->name);
    }
  }
}

static void refuse_lookalike(const rbx_listing *listing, const rbx_places *places) {
  const rbx_nodes *nodes = listing->names;
  rbx_call *call = nodes->call;
  uint32_t *groups = rbx_group_lookalikes(nodes);
  uint32_t *spellings = groups ? rbx_scratch(call, nodes->names.count, sizeof *spellings) : NULL;
  for (uint32_t node = 0; spellings && node < nodes->names.count && rbx_continue(call, node);
       node++) {
    spellings[node] = RBX_NO_NODE;
    spellings[groups[node]] = is_in_a_row(listing, node) ? node : spellings[groups[node]];
  }
  for (size_t i = 0; spellings && i < places->points.count && rbx_ok(call); i++) {
    uint32_t node = places->nodes[i];
    if (!is_in_a_row(listing, node) && spellings[groups[node]] != RBX_NO_NODE) {
      rbx_shown ours = show_node(nodes, node);
      rbx_shown theirs = show_node(nodes, spellings[groups[node]]);
      rbx_fail(call, "%s goes by %s, which is not in %s, though %s is: " SPELLING_CURE,
               rbx_show_place(call, places, i), ours.text, network_name(call), theirs.text);
    }
    rbx_continue(call, i);
  }
}

void rbx_match_places(const rbx_listing *listing, const rbx_places *places) {
  rbx_call *call = listing->names->call;
  if (!places || !rbx_ok(call)) {
    return;
  }
  size_t count = places->points.count;
  size_t unlisted = 0;
  size_t first = 0;
  for (size_t i = 0; i < count && rbx_continue(call, i); i++) {
    if (!listing->is_listed[places->nodes[i]] && unlisted++ == 0) {
      first = i;
    }
  }
  refuse_better_key(listing, places, count - unlisted);
  if (unlisted == 0) {
    return;
  }
  refuse_lookalike(listing, places);
  rbx_shown name = show_node(listing->names, places->nodes[first]);
  if (!*listing->example.text) {
    rbx_fail(call, "%s has no rows, so no point can be reached", network_name(call));
  } else if (rbx_given(call, RBX_ROAD_GRAPH)) {
    rbx_fail(call,
             "%s is at node %s, which is not in road_graph%s (its nodes are such as %s): give each "
             "place a node that is the source or target of a road, written the same way",
             rbx_show_place(call, places, first), name.text,
             unlisted > 1
                 ? rbx_phrase(call, ", and nor are those of %,lld more", (long long)unlisted - 1)
                 : "",
             listing->example.text);
  } else if (unlisted == count) {
    rbx_fail(call, "no id of %s, such as %s, matches a %s of cost_table, such as %s: %s",
             rbx_argument_name(places->argument), name.text,
             places->argument == RBX_POINTS ? "point_id" : "site_id", listing->example.text,
             places->numbered ? "it has no id column, so select one AS id"
                              : "select the same ids on both sides, written the same way");
  }
}

/* ---- Roads ---------------------------------------------------------------------------------- */

/* Union-find, with path halving. */
static uint32_t piece_of_node(uint32_t *parents, uint32_t node) {
  while (parents[node] != node) {
    node = parents[node] = parents[parents[node]];
  }
  return node;
}

void rbx_match_road_ends(const rbx_nodes *nodes, const redblue_arc *arcs, size_t arc_count) {
  rbx_call *call = nodes->call;
  size_t count = nodes->names.count;
  const uint32_t *groups = rbx_ok(call) ? rbx_group_lookalikes(nodes) : NULL;
  uint32_t *parents = groups ? rbx_scratch(call, count, sizeof *parents) : NULL;
  if (!parents) {
    return;
  }
  for (uint32_t node = 0; node < count && rbx_continue(call, node); node++) {
    parents[node] = node;
  }
  for (size_t i = 0; i < arc_count && rbx_ok(call) && rbx_continue(call, i); i++) {
    uint32_t piece = piece_of_node(parents, arcs[i].to);
    parents[piece_of_node(parents, arcs[i].from)] = piece;
  }
  for (uint32_t node = 0; node < count && rbx_ok(call) && rbx_continue(call, node); node++) {
    if (piece_of_node(parents, node) != piece_of_node(parents, groups[node])) {
      rbx_shown one = show_node(nodes, groups[node]);
      rbx_shown other = show_node(nodes, node);
      rbx_fail(call, "road_graph has the nodes %s and %s, and no road joins them: " SPELLING_CURE,
               one.text, other.text);
    }
  }
}
