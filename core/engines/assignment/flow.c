#include "engines/assignment/flow.h"

/* The points of one center that could go to another, by what each would lose. The index of an item
 * is an entry of `sites_of`. Those that have left are dropped when they come to the top. */
typedef struct transfer {
  uint32_t to;
  rb_heap points;
  size_t room;
} transfer;

typedef struct flow_center {
  double room; /* below 0 if it is overloaded */
  double surcharge;
  transfer *transfers; /* by rising `to`, and made when it is first searched from */
  size_t transfer_count;
  bool has_transfers;

  /* Of the last search that reached it. */
  uint64_t search;
  double label;
  uint32_t from, entry;
  bool is_settled;
} flow_center;

typedef struct flow_state {
  rb_job *job;
  const rb_median_instance *instance;
  uint32_t sink;
  double to_sink;
  double *flows;    /* per entry */
  uint32_t *points; /* per entry */
  flow_center *centers;
  uint32_t *settled;
  rb_heap queue;
  size_t queue_room;
  uint64_t searches;
} flow_state;

static void push_with_room(rb_job *job, rb_heap *heap, size_t *room, rb_ranked item) {
  if (heap->count == *room) {
    *room = 2 * *room + 4;
    heap->items = rb_resize(job, heap->items, *room, sizeof *heap->items);
  }
  if (rb_spend(job, 15)) {
    rb_heap_push(heap, item);
  }
}

/* Makes it if there is none yet. NULL on failure. */
static transfer *transfer_to(rb_job *job, flow_center *center, uint32_t to) {
  size_t at = 0;
  size_t count = center->transfer_count;
  for (size_t end = count; at < end;) {
    size_t middle = (at + end) / 2;
    bool is_before = center->transfers[middle].to < to;
    at = is_before ? middle + 1 : at;
    end = is_before ? end : middle;
  }
  if (at < count && center->transfers[at].to == to) {
    return &center->transfers[at];
  }
  center->transfers = count % 16 ? center->transfers
                                 : rb_resize(job, center->transfers, count + 16, sizeof(transfer));
  if (!center->transfers) {
    center->transfer_count = 0;
    return NULL;
  }
  memmove(center->transfers + at + 1, center->transfers + at,
          (center->transfer_count++ - at) * sizeof(transfer));
  center->transfers[at] = (transfer){.to = to};
  return &center->transfers[at];
}

static void list_transfers(const flow_state *state, uint32_t entry) {
  const rb_distance_lists *all = &state->instance->sites_of;
  rb_distance_list others = rb_distances_at(all, state->points[entry]);
  uint32_t from = all->lists.items[entry];
  for (size_t i = 0; i <= others.count && rb_ok(state->job); i++) {
    rb_ranked item = {
        (i < others.count ? others.distances[i] : state->to_sink) - all->distances[entry], entry};
    uint32_t to = i < others.count ? others.items[i] : state->sink;
    transfer *way = to != from && rb_spend(state->job, 15)
                        ? transfer_to(state->job, &state->centers[from], to)
                        : NULL;
    if (way) {
      push_with_room(state->job, &way->points, &way->room, item);
    }
  }
}

/* RB_NONE for the sink. */
static uint32_t entry_of(const flow_state *state, uint32_t point, uint32_t center) {
  const rb_lists *lists = &state->instance->sites_of.lists;
  rb_spend(state->job, rb_list_size(lists, point));
  for (uint32_t entry = lists->starts[point]; entry < lists->starts[point + 1]; entry++) {
    if (lists->items[entry] == center) {
      return entry;
    }
  }
  return RB_NONE;
}

static void search_from_center(flow_state *state, uint32_t index) {
  flow_center *center = &state->centers[index];
  rb_list points = rb_list_at(&state->instance->points_of.lists, index);
  for (size_t i = 0; !center->has_transfers && i < points.count && rb_ok(state->job); i++) {
    uint32_t entry = entry_of(state, points.items[i], index);
    if (state->flows[entry] > 0) {
      list_transfers(state, entry);
    }
  }
  center->has_transfers = true;
  /* The point that comes here goes on no farther: the direct step is as short, rounding aside, and
   * is not limited to the small part of it that is here already. */
  uint32_t arriving = center->entry == RB_NONE ? RB_NONE : state->points[center->entry];
  for (size_t i = 0; i < center->transfer_count && rb_spend(state->job, 8); i++) {
    rb_heap *movable = &center->transfers[i].points;
    flow_center *next = &state->centers[center->transfers[i].to];
    while (movable->count > 0 && state->flows[movable->items[0].index] == 0 &&
           rb_spend(state->job, 40)) {
      rb_heap_pop(movable);
    }
    double label =
        movable->count > 0 && state->points[movable->items[0].index] != arriving
            ? center->label + rb_max(movable->items[0].key + next->surcharge - center->surcharge, 0)
            : INFINITY;
    if (label < (next->search == state->searches ? next->label : INFINITY)) {
      next->search = state->searches;
      next->label = label;
      next->from = index;
      next->entry = movable->items[0].index;
      next->is_settled = false;
      push_with_room(state->job, &state->queue, &state->queue_room,
                     (rb_ranked){label, center->transfers[i].to});
    }
  }
}

/* Returns the nearest center with room, and raises the surcharges on the way so that they keep the
 * flow least. */
static uint32_t find_room(flow_state *state, uint32_t start) {
  flow_center *centers = state->centers;
  size_t count = 0;
  uint32_t at = start;
  state->queue.count = 0;
  centers[at].search = ++state->searches;
  centers[at].label = 0;
  centers[at].entry = RB_NONE;
  while (!(centers[at].room > 0) && rb_ok(state->job)) {
    centers[at].is_settled = true;
    state->settled[count++] = at;
    search_from_center(state, at);
    while (centers[at].is_settled && state->queue.count > 0 && rb_spend(state->job, 30)) {
      at = rb_heap_pop(&state->queue).index;
    }
  }
  for (size_t i = 0; i < count; i++) {
    centers[state->settled[i]].surcharge += centers[at].label - centers[state->settled[i]].label;
  }
  return at;
}

static void shed_weight(flow_state *state, uint32_t start) {
  flow_center *centers = state->centers;
  uint32_t end = find_room(state, start);
  double amount = rb_min(-centers[start].room, centers[end].room);
  for (uint32_t at = end; at != start && rb_ok(state->job); at = centers[at].from) {
    amount = rb_min(amount, state->flows[centers[at].entry]);
  }
  for (uint32_t at = end; at != start && rb_ok(state->job); at = centers[at].from) {
    uint32_t entry = entry_of(state, state->points[centers[at].entry], at);
    state->flows[centers[at].entry] -= amount;
    if (entry != RB_NONE && state->flows[entry] == 0 && centers[at].has_transfers) {
      list_transfers(state, entry);
    }
    if (entry != RB_NONE) {
      state->flows[entry] += amount;
    }
  }
  centers[start].room += amount;
  centers[end].room -= amount;
}

static void start_at_nearest(const flow_state *state) {
  const rb_median_instance *instance = state->instance;
  for (uint32_t center = 0; center <= state->sink && rb_spend(state->job, 4); center++) {
    state->centers[center].room = center < state->sink ? instance->loads[center] : INFINITY;
  }
  for (uint32_t point = 0; point < rb_count_points(instance) && rb_spend(state->job, 4); point++) {
    uint32_t nearest = instance->sites_of.lists.starts[point];
    uint32_t end = instance->sites_of.lists.starts[point + 1];
    for (uint32_t entry = nearest; entry < end && rb_spend(state->job, 2); entry++) {
      state->points[entry] = point;
      nearest = instance->sites_of.distances[entry] < instance->sites_of.distances[nearest]
                    ? entry
                    : nearest;
    }
    if (nearest < end) {
      state->flows[nearest] = instance->weights[point];
      state->centers[instance->sites_of.lists.items[nearest]].room -= instance->weights[point];
    }
  }
}

/* Adds up each center's load. Returns whether no point was split. */
static bool round_flow(const flow_state *state, uint32_t *owners, double *paid, double *loads) {
  const rb_median_instance *instance = state->instance;
  bool is_whole = true;
  rb_fill(state->job, loads, NULL, state->sink * sizeof *loads);
  for (uint32_t point = 0; point < rb_count_points(instance) && rb_spend(state->job, 6); point++) {
    rb_distance_list sites = rb_distances_at(&instance->sites_of, point);
    const double *flows = state->flows + instance->sites_of.lists.starts[point];
    size_t most = 0;
    for (size_t i = 1; i < sites.count && rb_spend(state->job, 1); i++) {
      most = flows[i] > flows[most] ? i : most;
    }
    bool is_served = sites.count > 0 && flows[most] > 0;
    owners[point] = is_served ? sites.items[most] : RB_NONE;
    paid[point] =
        is_served ? sites.distances[most] + state->centers[sites.items[most]].surcharge : INFINITY;
    loads[is_served ? owners[point] : state->sink] += instance->weights[point];
    is_whole &= !is_served || flows[most] == instance->weights[point];
  }
  return is_whole;
}

static void report_surcharges(const flow_state *state, double *paid, double *surcharges) {
  bool is_full = true;
  for (uint32_t center = 0; center < state->sink && rb_spend(state->job, 1); center++) {
    surcharges[center] = state->centers[center].surcharge;
    is_full &= !(state->centers[center].room > 0);
  }
  for (size_t point = 0;
       is_full && point < rb_count_points(state->instance) && rb_spend(state->job, 1); point++) {
    paid[point] = isinf(paid[point]) ? state->to_sink : paid[point];
  }
}

/* Where there is room to spare, a center that rounding overloads is given that much less, and the
 * flow goes on. */
bool rb_share_out(rb_job *job, const rb_median_instance *instance, uint32_t *owners, double *paid,
                  double *surcharges) {
  enum { MOST_ROUNDINGS = 64 };
  uint64_t mark = rb_mark(job);
  size_t entries = rb_item_count(&instance->sites_of.lists);
  flow_state state = {job, instance, (uint32_t)rb_count_origins(instance),
                      .flows = rb_alloc_zeros(job, entries, sizeof(double))};
  state.to_sink = 2 * (double)(state.sink + 1) * (instance->longest > 0 ? instance->longest : 1);
  state.points = rb_alloc(job, entries, sizeof *state.points);
  state.centers = rb_alloc_zeros(job, state.sink + 1, sizeof *state.centers);
  state.settled = rb_alloc(job, state.sink, sizeof *state.settled);
  double *loads = rb_alloc_zeros(job, state.sink + 1, sizeof *loads);
  start_at_nearest(&state);
  double spare = 0;
  double heaviest = 0;
  for (size_t i = 0; i < rb_max_size(state.sink, rb_count_points(instance)) && rb_spend(job, 2);
       i++) {
    spare += i < state.sink ? state.centers[i].room : 0;
    heaviest = rb_max(heaviest, i < rb_count_points(instance) ? instance->weights[i] : 0);
  }
  bool is_whole = true;
  for (int rounding = 0, goes_on = 1; goes_on && rounding < MOST_ROUNDINGS && rb_ok(job);
       rounding++) {
    for (uint32_t center = 0; center < state.sink && rb_spend(job, 1); center++) {
      while (state.centers[center].room < 0 && rb_ok(job)) {
        shed_weight(&state, center);
      }
    }
    is_whole &= round_flow(&state, owners, paid, loads);
    goes_on = false;
    for (uint32_t center = 0;
         center < state.sink && spare > heaviest * state.sink && rb_spend(job, 2); center++) {
      double excess = rb_min((loads[center] - instance->loads[center]) * (1 + rounding), heaviest);
      /* It cannot shed more than it has. */
      excess = rb_min(excess, floor(instance->loads[center] / MOST_ROUNDINGS));
      state.centers[center].room -= rb_max(excess, 0);
      goes_on |= excess > 0;
    }
  }
  report_surcharges(&state, paid, surcharges);
  rb_free_since(job, mark);
  return is_whole && rb_ok(job);
}
