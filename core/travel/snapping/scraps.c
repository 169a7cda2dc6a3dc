#include "travel/snapping/scraps.h"

#include "travel/snapping/islands.h"

/* What makes a piece a network of its own; see scraps.h. Lower sizes would let places join a stray
 * line that leads nowhere, and higher ones would scrap the roads of a small island. */
enum {
  LARGE_PIECE_DIVISOR = 10,    /* of all the length, for any piece */
  LEAST_NETWORK_METERS = 2000, /* for a piece of several lines, and around an island */
  SMALL_PIECE_DIVISOR = 100,   /* of all the length, in place of that where the unit is unknown */
};

/* Tarjan's algorithm for the pieces, without recursion. The arrays are per vertex. */
typedef struct piece_search {
  const rb_segments *segments;
  uint32_t *pieces; /* each is named for its first vertex; RB_NONE until it is complete */
  uint32_t *ranks;  /* in the order of the visits, from 1 */
  uint32_t *lows;   /* the least rank that it leads back to */
  uint32_t *tried;  /* of its segments */
  uint32_t *path;   /* a stack: from the root to the vertex that is being visited */
  uint32_t *open;   /* a stack: the visited vertices whose piece is not complete */
  size_t visits, open_count;
  uint32_t *done; /* the vertices, each after all those of the other pieces that it leads to */
  size_t done_count;
} piece_search;

/* Where one of a vertex's segments leads; to the vertex itself if that way is closed. */
static uint32_t vertex_beyond(const rb_segments *segments, uint32_t vertex, size_t index) {
  const rb_segment *segment =
      &segments->items[rb_list_at(&segments->at_vertex, vertex).items[index]];
  size_t way = segment->ends[0] != vertex;
  return isinf(segment->costs[way]) ? vertex : segment->ends[!way];
}

static void find_pieces_from(piece_search *search, uint32_t root) {
  const rb_segments *segments = search->segments;
  search->path[0] = root;
  for (size_t depth = 1; depth > 0 && rb_spend(segments->job, 10);) {
    uint32_t vertex = search->path[depth - 1];
    if (!search->ranks[vertex]) {
      search->ranks[vertex] = search->lows[vertex] = (uint32_t)++search->visits;
      search->pieces[vertex] = RB_NONE;
      search->open[search->open_count++] = vertex;
    }
    if (search->tried[vertex] < rb_list_size(&segments->at_vertex, vertex)) {
      uint32_t next = vertex_beyond(segments, vertex, search->tried[vertex]);
      if (!search->ranks[next]) {
        search->path[depth++] = next;
        continue;
      }
      if (search->pieces[next] == RB_NONE && search->lows[next] < search->lows[vertex]) {
        search->lows[vertex] = search->lows[next];
      }
      search->tried[vertex]++;
      continue;
    }
    depth--;
    /* A vertex that leads back to no earlier one completes a piece: all that is open down to it. */
    while (search->lows[vertex] == search->ranks[vertex] && search->pieces[vertex] == RB_NONE &&
           rb_spend(segments->job, 2)) {
      uint32_t member = search->done[search->done_count++] = search->open[--search->open_count];
      search->pieces[member] = vertex;
    }
  }
}

typedef struct road_piece {
  double length;
  uint32_t line; /* one of its lines, plus 1 */
  bool has_several_lines;
  bool is_entered, is_left; /* it can be reached from a network of its own; it can reach one */
} road_piece;

/* Returns the length of all the segments. */
static double measure_pieces(const piece_search *search, road_piece *pieces) {
  const rb_segments *segments = search->segments;
  double total = 0;
  for (size_t i = 0; i < segments->count && rb_spend(segments->job, 4); i++) {
    const rb_segment *segment = &segments->items[i];
    road_piece *piece = &pieces[search->pieces[segment->ends[0]]];
    total += segment->length;
    if (piece == &pieces[search->pieces[segment->ends[1]]]) {
      piece->length += segment->length;
      piece->has_several_lines |= piece->line && piece->line != segment->line + 1;
      piece->line = segment->line + 1;
    }
  }
  return total;
}

static void mark_as_network(road_piece *piece) {
  piece->is_entered = piece->is_left = true;
}

/* Marks the pieces that are networks of their own as both entered and left. */
static void find_networks(const piece_search *search, const rb_segment_index *index, double total,
                          road_piece *pieces) {
  rb_job *job = search->segments->job;
  size_t count = search->done_count;
  double meters = search->segments->lines->meters;
  double enough = meters > 0 ? LEAST_NETWORK_METERS / meters : total / SMALL_PIECE_DIVISOR;
  bool *in_network = rb_alloc(job, count, sizeof *in_network);
  for (size_t vertex = 0; vertex < count && rb_spend(job, 4); vertex++) {
    road_piece *piece = &pieces[search->pieces[vertex]];
    in_network[vertex] = piece->length > total / LARGE_PIECE_DIVISOR ||
                         (piece->has_several_lines && piece->length >= enough);
    if (in_network[vertex]) {
      mark_as_network(piece);
    }
  }
  const uint32_t *islands = rb_find_islands(index, in_network, enough);
  double *longest = rb_alloc_zeros(job, count, sizeof *longest); /* piece of each island */
  for (size_t piece = 0; piece < count && rb_spend(job, 2); piece++) {
    if (islands[piece] != RB_NONE) {
      longest[islands[piece]] = rb_max(longest[islands[piece]], pieces[piece].length);
    }
  }
  for (size_t piece = 0; piece < count && rb_spend(job, 2); piece++) {
    if (islands[piece] != RB_NONE && pieces[piece].length > 0 &&
        pieces[piece].length == longest[islands[piece]]) {
      mark_as_network(&pieces[piece]);
    }
  }
}

/* Spreads those marks along the one-ways between pieces. A pass in the order of `done` carries
 * `is_left` against the traffic, and a pass in the reverse order carries `is_entered` with it. */
static void follow_one_ways(const piece_search *search, road_piece *pieces) {
  const rb_segments *segments = search->segments;
  size_t count = search->done_count;
  for (size_t step = 0; step < 2 * count && rb_spend(segments->job, 2); step++) {
    uint32_t vertex = search->done[step < count ? step : 2 * count - 1 - step];
    road_piece *from = &pieces[search->pieces[vertex]];
    for (size_t i = 0; i < rb_list_size(&segments->at_vertex, vertex) && rb_spend(segments->job, 6);
         i++) {
      road_piece *to = &pieces[search->pieces[vertex_beyond(segments, vertex, i)]];
      from->is_left |= to->is_left;
      to->is_entered |= from->is_entered;
    }
  }
}

bool rb_mark_scraps(rb_segments *segments, const rb_segment_index *index) {
  rb_job *job = segments->job;
  uint64_t mark = rb_mark(job);
  size_t count = segments->at_vertex.count;
  piece_search search = {.segments = segments};
  uint32_t **arrays[] = {&search.pieces, &search.ranks, &search.lows, &search.tried,
                         &search.path,   &search.open,  &search.done};
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
    *arrays[i] = rb_alloc_zeros(job, count, sizeof(uint32_t));
  }
  road_piece *pieces = rb_alloc_zeros(job, count, sizeof *pieces);
  for (uint32_t vertex = 0; vertex < count && rb_spend(job, 1); vertex++) {
    if (!search.ranks[vertex]) {
      find_pieces_from(&search, vertex);
    }
  }
  double total = measure_pieces(&search, pieces);
  find_networks(&search, index, total, pieces);
  follow_one_ways(&search, pieces);
  double scrapped = 0;
  for (size_t i = 0; i < segments->count && rb_spend(job, 4); i++) {
    rb_segment *segment = &segments->items[i];
    for (size_t end = 0; end < 2; end++) {
      const road_piece *piece = &pieces[search.pieces[segment->ends[end]]];
      segment->is_scrap |= !piece->is_entered || !piece->is_left;
    }
    scrapped += segment->is_scrap ? segment->length : 0;
  }
  rb_free_since(job, mark);
  if (scrapped <= total / 2) {
    return rb_ok(job);
  }
  return rb_fail(
      job, REDBLUE_INVALID,
      "the lines of road_graph do not meet: %d%% of their length is in scraps that cannot "
      "be both entered and left. Select 0 AS road_level if they cross with no vertex, or "
      "a max_gap_m if their ends fall short, and check any one-ways",
      (int)(100 * scrapped / total));
}
