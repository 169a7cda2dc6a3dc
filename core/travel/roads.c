#include "travel/roads.h"

#include "base/vector.h"

#include <float.h>

static bool check_arcs(rb_job *job, const redblue_network *network, bool *whole) {
  if (network->node_count > REDBLUE_MAX_NODES || network->arc_count > REDBLUE_MAX_ARCS) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "a network may have at most %d nodes and %d arcs",
                   REDBLUE_MAX_NODES, REDBLUE_MAX_ARCS);
  }
  double total = 0;
  for (size_t i = 0; i < network->arc_count && rb_spend(job, 3); i++) {
    redblue_arc arc = network->arcs[i];
    if (arc.from >= network->node_count || arc.to >= network->node_count) {
      return rb_fail(job, REDBLUE_INVALID, "arc %lu has a node that is not in the network",
                     (unsigned long)i + 1);
    }
    if (!(arc.cost >= 0 && arc.cost <= REDBLUE_MAX_COST)) {
      return rb_fail(job, REDBLUE_INVALID, "arc %lu has a cost that is not from 0 to 1e150",
                     (unsigned long)i + 1);
    }
    total += arc.cost;
    *whole = *whole && total < 0x1p52 && arc.cost == (double)(int64_t)arc.cost;
  }
  return rb_ok(job);
}

bool rb_check_nodes(rb_job *job, const redblue_network *network, const char *name,
                    const uint32_t *nodes, size_t count) {
  if (count > REDBLUE_MAX_POINTS) {
    return rb_fail(job, REDBLUE_TOO_LARGE, "%s has more than %d rows", name, REDBLUE_MAX_POINTS);
  }
  for (size_t i = 0; i < count && rb_spend(job, 1); i++) {
    if (!nodes || nodes[i] >= network->node_count) {
      return rb_fail(job, REDBLUE_INVALID, "%s row %lu has no node in the network", name,
                     (unsigned long)i + 1);
    }
  }
  return rb_ok(job);
}

static bool index_arcs(rb_roads *roads, const redblue_network *network, rb_heading heading) {
  rb_job *job = roads->job;
  rb_lists *lists = &roads->arcs[heading];
  double *costs = roads->arc_costs[heading] = rb_alloc(job, network->arc_count, sizeof *costs);
  if (!rb_lists_begin(job, network->node_count, network->arc_count, lists)) {
    return false;
  }
  lists->count = network->node_count;
  uint32_t *cursors = lists->starts + 1;
  for (size_t i = 0; i < network->arc_count && rb_spend(job, 2); i++) {
    cursors[(heading == RB_FORWARD ? network->arcs[i].from : network->arcs[i].to) + 1]++;
  }
  for (size_t node = 1; node < network->node_count && rb_spend(job, 1); node++) {
    cursors[node + 1] += cursors[node];
  }
  for (size_t i = 0; i < network->arc_count && rb_spend(job, 12); i++) {
    redblue_arc arc = network->arcs[i];
    uint32_t at = cursors[heading == RB_FORWARD ? arc.from : arc.to]++;
    lists->items[at] = heading == RB_FORWARD ? arc.to : arc.from;
    costs[at] = arc.cost;
  }
  return rb_ok(job);
}

static bool has_paths(const rb_roads *roads) {
  for (size_t node = 0; node < roads->node_count && rb_spend(roads->job, 1); node++) {
    if (rb_list_size(&roads->arcs[RB_FORWARD], node) &&
        rb_list_size(&roads->arcs[RB_BACKWARD], node)) {
      return true;
    }
  }
  return false;
}

/* A bend has one arc in and one out, or one each way to each of two other nodes. */
static bool find_bends(rb_roads *roads, const redblue_network *network) {
  rb_job *job = roads->job;
  const rb_lists *arcs = &roads->arcs[RB_FORWARD];
  roads->is_bend = rb_alloc(job, roads->node_count, sizeof *roads->is_bend);
  uint32_t *arrivals = rb_alloc_zeros(job, roads->node_count, sizeof *arrivals);
  uint8_t *ways_back = rb_alloc_zeros(job, roads->node_count, sizeof *ways_back); /* as bits */
  for (size_t i = 0; i < network->arc_count && rb_spend(job, 8); i++) {
    redblue_arc arc = network->arcs[i];
    rb_list next = rb_list_at(arcs, arc.to);
    arrivals[arc.to]++;
    if (next.count == 2 && next.items[0] != next.items[1]) {
      ways_back[arc.to] |= next.items[0] == arc.from ? 1 : 0;
      ways_back[arc.to] |= next.items[1] == arc.from ? 2 : 0;
    }
  }
  for (size_t node = 0; node < roads->node_count && rb_spend(job, 2); node++) {
    size_t count = rb_list_size(arcs, node);
    roads->is_bend[node] = arrivals[node] == count && (count == 1 || ways_back[node] == 3);
  }
  rb_free(job, arrivals);
  rb_free(job, ways_back);
  return rb_ok(job);
}

bool rb_roads_begin(rb_job *job, const redblue_network *network, bool backward, rb_roads *roads) {
  size_t count = network->node_count;
  bool whole = true;
  *roads = (rb_roads){.job = job, .node_count = count, .queue_room = 64};
  if (!check_arcs(job, network, &whole) || !index_arcs(roads, network, RB_FORWARD) ||
      !find_bends(roads, network) || (backward && !index_arcs(roads, network, RB_BACKWARD))) {
    return false;
  }
  roads->is_whole = whole;
  roads->has_paths = !backward || has_paths(roads);
  /* A path has fewer arcs than there are nodes, and each addition rounds once. */
  roads->blur = whole || !roads->has_paths ? 0 : 2 * DBL_EPSILON * (double)(count + 2);
  roads->reached = rb_alloc(job, count, sizeof *roads->reached);
  roads->costs = rb_alloc(job, count, sizeof *roads->costs);
  roads->owners = rb_alloc(job, count, sizeof *roads->owners);
  roads->queue.items = rb_alloc(job, roads->queue_room, sizeof *roads->queue.items);
  for (size_t node = 0; node < count && rb_spend(job, 1); node++) {
    roads->costs[node] = INFINITY;
  }
  return rb_ok(job);
}

/* The latest start from which an arc is passed by a time, as forward addition rounds; negative if
 * even 0 is too late. */
static double latest_start(double time, double cost) {
  if (cost > time) {
    return -1;
  }
  double start = (time - cost) + (nextafter(time, INFINITY) - time) / 2;
  while (start + cost > time) {
    start = nextafter(start, 0);
  }
  while (nextafter(start, INFINITY) + cost <= time) {
    start = nextafter(start, INFINITY);
  }
  return start;
}

/* One run of Dijkstra's algorithm. With `by_deadline` a label is minus the latest time at which to
 * leave the node, and otherwise it is a cost. */
typedef struct road_search {
  rb_heading heading;
  bool by_deadline;
  double limit;
  const double *ceilings; /* per node, on its label with the surcharge added; or NULL */
  double surcharge;
} road_search;

/* Returns whether the label is an improvement, and within the search's limits. */
static inline bool take_label(rb_roads *roads, const road_search *search, uint32_t node,
                              double label, uint32_t owner, uint32_t from) {
  double former = roads->costs[node];
  if (label > former || label > search->limit ||
      (label == former && owner >= roads->owners[node])) {
    return false;
  }
  if (search->ceilings && label + search->surcharge > search->ceilings[node]) {
    return false;
  }
  if (former == INFINITY) {
    roads->reached[roads->reached_count++] = node;
  }
  roads->costs[node] = label;
  roads->owners[node] = owner;
  if (roads->came_from) {
    roads->came_from[node] = from;
  }
  return true;
}

static inline void enqueue_node(rb_roads *roads, const road_search *search, uint32_t node) {
  if (rb_list_size(&roads->arcs[search->heading], node) > 0) {
    rb_heap_push(&roads->queue, (rb_ranked){.key = roads->costs[node], .index = node});
  }
}

static void label_source(rb_roads *roads, const road_search *search, uint32_t node, double label,
                         uint32_t owner) {
  if (take_label(roads, search, node, label, owner, RB_NONE)) {
    enqueue_node(roads, search, node);
  }
}

/* Takes an arc, and goes straight on through any bends to the next junction. Most nodes of a real
 * network are bends, and the queue is what takes the time. */
static inline void follow_road(rb_roads *roads, const road_search *search, uint32_t from,
                               size_t arc) {
  const rb_lists *arcs = &roads->arcs[search->heading];
  const double *costs = roads->arc_costs[search->heading];
  uint32_t owner = roads->owners[from];
  double label = roads->costs[from];
  for (;;) {
    uint32_t node = arcs->items[arc];
    label = search->by_deadline ? -latest_start(-label, costs[arc]) : label + costs[arc];
    if (!take_label(roads, search, node, label, owner, from)) {
      return;
    }
    if (!roads->is_bend[node]) {
      enqueue_node(roads, search, node);
      return;
    }
    arc = arcs->starts[node];
    arc += arcs->items[arc] == from && rb_list_size(arcs, node) == 2;
    from = node;
    if (!rb_spend(roads->job, search->by_deadline ? 80 : 16)) {
      return;
    }
  }
}

static bool reserve_queue(rb_roads *roads, size_t more) {
  if (roads->queue.count + more > roads->queue_room) {
    roads->queue_room = 2 * (roads->queue.count + more);
    roads->queue.items =
        rb_resize(roads->job, roads->queue.items, roads->queue_room, sizeof *roads->queue.items);
  }
  return rb_ok(roads->job);
}

static void forget_last_search(rb_roads *roads) {
  while (roads->reached_count > 0 && rb_spend(roads->job, 1)) {
    roads->costs[roads->reached[--roads->reached_count]] = INFINITY;
  }
  roads->queue.count = 0;
}

static void settle_nodes(rb_roads *roads, road_search search) {
  rb_job *job = roads->job;
  const rb_lists *arcs = &roads->arcs[search.heading];
  while (roads->queue.count > 0 && rb_ok(job)) {
    rb_ranked top = rb_heap_pop(&roads->queue);
    size_t count = rb_list_size(arcs, top.index);
    if (top.key > roads->costs[top.index] || !reserve_queue(roads, count) ||
        !rb_spend(job, (search.by_deadline ? 130 : 60) + 4 * count)) {
      continue;
    }
    for (size_t i = 0; i < count; i++) {
      follow_road(roads, &search, top.index, arcs->starts[top.index] + i);
    }
  }
}

static void run_dijkstra(rb_roads *roads, road_search search, const uint32_t *sources, size_t count,
                         double first_label) {
  forget_last_search(roads);
  for (uint32_t i = 0; i < count && reserve_queue(roads, 1) && rb_spend(roads->job, 20); i++) {
    label_source(roads, &search, sources[i], first_label, i);
  }
  settle_nodes(roads, search);
}

void rb_search_forward(rb_roads *roads, const uint32_t *sources, size_t count, double limit) {
  run_dijkstra(roads, (road_search){.heading = RB_FORWARD, .limit = limit}, sources, count, 0);
}

void rb_search_below(rb_roads *roads, uint32_t source, double limit, const double *ceilings,
                     double surcharge) {
  road_search search = {
      .heading = RB_FORWARD, .limit = limit, .ceilings = ceilings, .surcharge = surcharge};
  run_dijkstra(roads, search, &source, 1, 0);
}

/* One search backward from all the targets, in which a label is minus a ceiling. */
void rb_spread_ceilings(rb_roads *roads, rb_list targets, const double *of_targets, double margin,
                        double *of_nodes) {
  road_search search = {.heading = RB_BACKWARD, .limit = 0};
  double factor = 1 + margin + 2 * roads->blur;
  forget_last_search(roads);
  for (size_t i = 0; i < targets.count && reserve_queue(roads, 1) && rb_spend(roads->job, 60);
       i++) {
    label_source(roads, &search, targets.items[i], -of_targets[i] * factor, 0);
  }
  settle_nodes(roads, search);
  for (size_t node = 0; node < roads->node_count && rb_spend(roads->job, 1); node++) {
    of_nodes[node] = -roads->costs[node];
  }
}

double rb_longest_way(const rb_roads *roads) {
  const rb_lists *arcs = &roads->arcs[RB_FORWARD];
  double way = 0;
  for (size_t node = 0; node < roads->node_count && rb_spend(roads->job, 2); node++) {
    double longest = 0;
    for (size_t i = arcs->starts[node]; i < arcs->starts[node + 1] && rb_spend(roads->job, 1);
         i++) {
      longest = rb_max(longest, roads->arc_costs[RB_FORWARD][i]);
    }
    way = roads->has_paths ? way + longest : rb_max(way, longest);
  }
  return way;
}

/* For the targets of one source, whose `costs` are those from the nearest source so far. The search
 * goes a few times as far as that, and twice as far again for as long as it lacks any. */
static void search_to_own_targets(rb_roads *roads, uint32_t source, rb_list targets, rb_list own,
                                  double *costs) {
  enum { SEARCHES_WITH_A_LIMIT = 4 };
  double limit = 0;
  for (size_t i = 0; i < own.count && rb_spend(roads->job, 1); i++) {
    limit = rb_max(limit, costs[own.items[i]]);
  }
  bool lacks_any = own.count > 0;
  for (int made = 0; made <= SEARCHES_WITH_A_LIMIT && lacks_any; made++) {
    limit = made < SEARCHES_WITH_A_LIMIT ? rb_min(2 * limit, DBL_MAX) : DBL_MAX;
    rb_search_forward(roads, &source, 1, limit);
    lacks_any = false;
    for (size_t i = 0; i < own.count && rb_spend(roads->job, 2); i++) {
      costs[own.items[i]] = roads->costs[targets.items[own.items[i]]];
      lacks_any |= isinf(costs[own.items[i]]);
    }
  }
}

static void report_found(const rb_roads *roads, const rb_owned_targets *targets, rb_list found) {
  if (targets->on_found && rb_ok(roads->job)) {
    targets->on_found(targets->context, found);
  }
}

/* One search from all the sources settles the targets that are owned by their nearest. */
bool rb_search_to_owned(rb_roads *roads, const uint32_t *sources, size_t count,
                        rb_owned_targets targets, double *costs) {
  rb_job *job = roads->job;
  uint64_t mark = rb_mark(job);
  const uint32_t *owners = targets.owners;
  uint32_t settled = (uint32_t)count; /* in place of a source */
  uint32_t *waits_for = rb_alloc(job, targets.nodes.count, sizeof *waits_for);
  rb_search_forward(roads, sources, count, DBL_MAX);
  for (size_t i = 0; i < targets.nodes.count && rb_spend(job, 3); i++) {
    uint32_t node = targets.nodes.items[i];
    costs[i] = owners && owners[i] == RB_NONE ? INFINITY : roads->costs[node];
    bool is_settled = !owners || isinf(costs[i]) || roads->owners[node] == owners[i];
    waits_for[i] = is_settled ? settled : owners[i];
  }
  rb_lists waiting;
  if (!rb_group_by(job, waits_for, targets.nodes.count, count + 1, &waiting)) {
    return false;
  }
  report_found(roads, &targets, rb_list_at(&waiting, settled));
  for (size_t source = 0; source < count && rb_ok(job); source++) {
    rb_list own = rb_list_at(&waiting, source);
    search_to_own_targets(roads, sources[source], targets.nodes, own, costs);
    report_found(roads, &targets, own);
  }
  rb_free_since(job, mark);
  return rb_ok(job);
}

static bool any_cost_above(const rb_roads *roads, double cost) {
  for (size_t i = 0; i < roads->reached_count && rb_spend(roads->job, 1); i++) {
    if (roads->costs[roads->reached[i]] > cost) {
      return true;
    }
  }
  return false;
}

/* Drops the reached nodes that are past a limit after all. Searching back from the limit for the
 * latest time at which each node may be left undoes the forward additions one by one, exactly. */
static void drop_nodes_past(rb_roads *roads, uint32_t target, double limit) {
  rb_job *job = roads->job;
  size_t count = roads->reached_count;
  rb_ranked *found = rb_alloc(job, count, sizeof *found);
  for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
    found[i] = (rb_ranked){.key = roads->costs[roads->reached[i]], .index = roads->reached[i]};
  }
  run_dijkstra(roads, (road_search){.heading = RB_BACKWARD, .by_deadline = true, .limit = 0},
               &target, 1, -limit);
  for (size_t i = 0; i < count && rb_spend(job, 2); i++) {
    double *cost = &roads->costs[found[i].index];
    *cost = *cost < INFINITY ? rb_min(found[i].key, limit) : INFINITY;
  }
  rb_free(job, found);
}

void rb_search_backward(rb_roads *roads, uint32_t target, double limit) {
  run_dijkstra(roads, (road_search){.heading = RB_BACKWARD, .limit = limit * (1 + roads->blur)},
               &target, 1, 0);
  if (roads->blur > 0 && any_cost_above(roads, limit * (1 - roads->blur))) {
    drop_nodes_past(roads, target, limit);
  }
}
