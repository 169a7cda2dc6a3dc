#include "travel/snapping/segments.h"

enum {
  /* The step of the costs is so many powers of two below the cost of a usual segment. Of a double's
   * 53 bits, that makes each cost right to 11 digits, and a sum of 2^15 such costs exact. */
  COST_STEP_BITS = 38,
  LEAST_COST_STEP_EXPONENT = -1000, /* keeps the step a normal double */
};

/* ---- Equal keys ----------------------------------------------------------------------------- */

#define GOLDEN_RATIO_HASH 0x9e3779b97f4a7c15U /* 2^64 over the golden ratio */

/* The slot of a hash table at which the search for a key starts. */
static size_t home_slot_of_key(const double *key, size_t dims, size_t slot_count) {
  uint64_t hash = 0;
  for (size_t a = 0; a < dims; a++) {
    uint64_t bits = (uint64_t)rb_bits_of(key[a] + 0.0); /* the sum turns -0 into 0 */
    hash = (hash ^ hash >> 29 ^ bits) * GOLDEN_RATIO_HASH;
    hash = (hash ^ hash >> 32) * GOLDEN_RATIO_HASH;
  }
  return (size_t)((hash >> 32) * slot_count >> 32); /* the top half, as a share of the slots */
}

/* Also false once the job has failed. */
static bool keys_differ(rb_job *job, const double *key, const double *other, size_t dims) {
  for (size_t a = 0; a < dims && rb_spend(job, 2); a++) {
    if (key[a] != other[a]) {
      return true;
    }
  }
  return false;
}

/* For each of some keys of `dims` numbers, the first that is equal to it. It uses a hash table with
 * linear probing. */
static uint32_t *find_first_equals(rb_job *job, const double *keys, size_t dims, size_t count) {
  size_t slot_count = 2 * count + 1;
  uint32_t *firsts = rb_alloc(job, count, sizeof *firsts);
  uint32_t *slots = rb_alloc_zeros(job, slot_count, sizeof *slots); /* a key's index plus 1, or 0 */
  for (uint32_t i = 0; i < count && rb_spend(job, 30); i++) {
    const double *key = keys + i * dims;
    size_t slot = home_slot_of_key(key, dims, slot_count);
    while (slots[slot] && keys_differ(job, key, keys + (slots[slot] - 1) * dims, dims)) {
      slot = (slot + 1) % slot_count;
    }
    if (!slots[slot]) {
      slots[slot] = i + 1;
    }
    firsts[i] = slots[slot] - 1;
  }
  rb_free(job, slots);
  return firsts;
}

/* ---- Segments and their costs --------------------------------------------------------------- */

static void list_segments(rb_segments *segments, const redblue_lines *lines) {
  rb_job *job = segments->job;
  size_t dims = segments->space.dims;
  uint32_t *vertices = find_first_equals(job, segments->positions, dims, lines->vertices.count);
  for (size_t line = 0, first = 0; line < lines->count && rb_spend(job, 1);
       first += lines->parts[line++].count) {
    size_t end = first + lines->parts[line].count;
    for (size_t i = first; i < end && rb_spend(job, 30); i++) {
      segments->ends_a_line[vertices[i]] |= i == first || i + 1 == end;
      if (i > first && vertices[i] != vertices[i - 1]) {
        rb_segment *segment = &segments->items[segments->count++];
        *segment = (rb_segment){.ends = {vertices[i - 1], vertices[i]}, .line = (uint32_t)line};
        segment->length =
            rb_distance_of(&segments->space, rb_gap2(rb_end_position(segments, segment, 0),
                                                     rb_end_position(segments, segment, 1), dims));
      }
    }
  }
  rb_free(job, vertices);
}

/* Gives the segments of one road, from `first` on, the costs from its start to their ends. `costs`
 * are the road's two, or NULL for 1 per unit of length. Returns where the next road's begin. */
static size_t add_up_road(const rb_segments *segments, const redblue_lines *lines, size_t first,
                          size_t end_line, const double *costs) {
  rb_segment *items = segments->items;
  size_t end = first;
  double whole = 0;
  for (; end < segments->count && items[end].line < end_line && rb_spend(segments->job, 2); end++) {
    whole += items[end].length;
  }
  double passed = 0;
  for (size_t i = first; i < end && rb_spend(segments->job, 4); i++) {
    passed += items[i].length;
    if (!costs) {
      items[i].rate = 1;
      items[i].costs[0] = items[i].costs[1] = passed;
      continue;
    }
    double amount = passed; /* of what the costs are for: units of length, or the whole road */
    items[i].rate = rb_min(costs[0], costs[1]);
    if (lines->costs_are_totals && whole > 0) {
      amount = passed / whole;
      items[i].rate /= whole;
    } else if (lines->costs_are_totals) {
      amount = 1;
    }
    for (size_t way = 0; way < 2; way++) {
      items[i].costs[way] = isinf(costs[way]) ? INFINITY : costs[way] * amount;
    }
  }
  return end;
}

/* The cost of a usual segment is taken as the geometric mean, by way of the mean exponent. */
static double step_for_costs(const rb_segments *segments, const bool *starts_a_road) {
  double exponents = 0;
  double count = 0;
  for (size_t i = 0; i < segments->count && rb_spend(segments->job, 10); i++) {
    const double *costs = segments->items[i].costs;
    size_t way = costs[1] < costs[0];
    double cost = costs[way] - (starts_a_road[i] ? 0 : segments->items[i - 1].costs[way]);
    int exponent = 0;
    if (cost > 0 && cost < INFINITY && frexp(cost, &exponent) > 0) {
      exponents += exponent;
      count++;
    }
  }
  double usual = exponents / rb_max(count, 1);
  return ldexp(1, (int)rb_max(usual - COST_STEP_BITS, LEAST_COST_STEP_EXPONENT));
}

/* A segment costs the difference of two rounded sums, so that a whole road costs what was given. */
static void set_costs(rb_segments *segments, const redblue_lines *lines) {
  rb_job *job = segments->job;
  bool *starts_a_road = rb_alloc_zeros(job, segments->count + 1, sizeof *starts_a_road);
  for (size_t line = 0, first = 0, road = 0; line < lines->count && rb_spend(job, 1); line++) {
    if (line + 1 == lines->count || !lines->parts[line + 1].belongs_to_last) {
      starts_a_road[first] = true;
      const double *costs = lines->costs ? lines->costs + 2 * road : NULL;
      first = add_up_road(segments, lines, first, line + 1, costs);
      road++;
    }
  }
  segments->cost_step = step_for_costs(segments, starts_a_road);
  for (size_t i = segments->count; i-- > 0 && rb_spend(job, 20);) {
    double *costs = segments->items[i].costs;
    for (size_t way = 0; way < 2; way++) {
      double before = starts_a_road[i] || isinf(costs[way]) ? 0 : segments->items[i - 1].costs[way];
      costs[way] = rb_rounded_cost(segments, costs[way]) - rb_rounded_cost(segments, before);
    }
  }
  rb_free(job, starts_a_road);
}

/* Merges the segments between the same two vertices into the first, at the least cost each way.
 * Also drops those that are closed both ways. */
static void merge_repeats(rb_segments *segments) {
  rb_job *job = segments->job;
  rb_segment *items = segments->items;
  double *pairs = rb_alloc(job, segments->count, 2 * sizeof *pairs);
  for (size_t i = 0; i < segments->count && rb_spend(job, 2); i++) {
    pairs[2 * i] = rb_min(items[i].ends[0], items[i].ends[1]);
    pairs[2 * i + 1] = rb_max(items[i].ends[0], items[i].ends[1]);
  }
  uint32_t *firsts = find_first_equals(job, pairs, 2, segments->count);
  for (size_t i = 0; i < segments->count && rb_spend(job, 4); i++) {
    rb_segment *first = &items[firsts[i]];
    first->rate = rb_min(first->rate, items[i].rate);
    bool is_reversed = first->ends[0] != items[i].ends[0];
    for (size_t way = 0; way < 2; way++) {
      first->costs[way] = rb_min(first->costs[way], items[i].costs[is_reversed ? !way : way]);
    }
  }
  size_t kept = 0;
  for (size_t i = 0; i < segments->count && rb_spend(job, 4); i++) {
    bool is_open = rb_min(items[i].costs[0], items[i].costs[1]) < INFINITY;
    if (firsts[i] == i && is_open) {
      items[kept++] = items[i];
    }
  }
  segments->count = kept;
  rb_free(job, pairs);
  rb_free(job, firsts);
}

bool rb_segments_begin(rb_job *job, const rb_space *space, const redblue_lines *lines,
                       rb_segments *segments) {
  size_t vertices = lines->vertices.count;
  *segments = (rb_segments){.job = job, .space = *space};
  segments->items = rb_alloc(job, vertices, sizeof *segments->items);
  segments->positions = rb_positions_of(job, space, &lines->vertices);
  segments->ends_a_line = rb_alloc_zeros(job, vertices, sizeof *segments->ends_a_line);
  list_segments(segments, lines);
  set_costs(segments, lines);
  merge_repeats(segments);
  rb_lists ends;
  rb_lists_begin(job, segments->count, 2 * segments->count, &ends);
  for (size_t i = 0; i < segments->count && rb_spend(job, 2); i++) {
    memcpy(ends.items + 2 * i, segments->items[i].ends, sizeof segments->items[i].ends);
    ends.starts[++ends.count] = 2 * (uint32_t)i + 2;
  }
  bool done = rb_ok(job) && rb_transpose(job, &ends, vertices, &segments->at_vertex);
  rb_lists_free(job, &ends);
  return done;
}
