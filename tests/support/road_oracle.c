#include "road_oracle.h"

#include <math.h>
#include <string.h>

static double dot(const double *a, const double *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void cross(const double *a, const double *b, double *product) {
  for (int i = 0; i < 3; i++) {
    product[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
  }
}

static void locate(const redblue_points *set, size_t index, double *at) {
  double x = set->axes[0][index];
  double y = set->axes[1][index];
  double lon = (x < 0 ? x + 360 : x) * acos(-1) / 180;
  double lat = y * acos(-1) / 180;
  bool is_round = set->globe_radius > 0;
  at[0] = is_round ? cos(lat) * cos(lon) : x;
  at[1] = is_round ? cos(lat) * sin(lon) : y;
  at[2] = is_round ? sin(lat) : 0;
}

static double distance(const road_oracle *oracle, const double *a, const double *b) {
  double normal[3];
  cross(a, b, normal);
  return oracle->radius > 0 ? oracle->radius * atan2(sqrt(dot(normal, normal)), dot(a, b))
                            : hypot(a[0] - b[0], a[1] - b[1]);
}

static int vertex_at(road_oracle *oracle, const redblue_points *vertices, size_t index) {
  double *at = oracle->vertices[oracle->vertex_count];
  locate(vertices, index, at);
  int found = 0;
  while (oracle->vertices[found][0] != at[0] || oracle->vertices[found][1] != at[1] ||
         oracle->vertices[found][2] != at[2]) {
    found++;
  }
  oracle->vertex_count += found == oracle->vertex_count;
  return found;
}

static void list_segments(road_oracle *oracle, const redblue_lines *lines, size_t *roads) {
  for (size_t line = 0, at = 0, road = 0; line < lines->count; line++) {
    road += line > 0 && !lines->parts[line].belongs_to_last;
    for (size_t i = 0, count = lines->parts[line].count; i < count; i++, at++) {
      int to = vertex_at(oracle, &lines->vertices, at);
      int from = i > 0 ? vertex_at(oracle, &lines->vertices, at - 1) : to;
      oracle->is_junction[to] |= i == 0 || i + 1 == count;
      if (from != to) {
        roads[oracle->segment_count] = road;
        oracle->segments[oracle->segment_count++] = (oracle_segment){
            {from, to},
            line,
            .length = distance(oracle, oracle->vertices[from], oracle->vertices[to])};
      }
    }
  }
}

static void price_segments(road_oracle *oracle, const redblue_lines *lines, const size_t *roads) {
  for (int i = 0; i < oracle->segment_count; i++) {
    oracle_segment *segment = &oracle->segments[i];
    double whole = 0;
    for (int j = 0; j < oracle->segment_count; j++) {
      whole += roads[j] == roads[i] ? oracle->segments[j].length : 0;
    }
    double access = lines->max_access ? lines->max_access[roads[i]] : NAN;
    segment->access = isnan(access) ? INFINITY : access == 0 ? -1 : access / lines->meters;
    for (size_t way = 0; way < 2; way++) {
      segment->costs[way] = (lines->costs ? lines->costs[2 * roads[i] + way] : 1) *
                            segment->length / (lines->costs_are_totals ? whole : 1);
    }
  }
}

/* The first of the segments between two vertices stands for them all, if any is open. */
static void merge_segments(road_oracle *oracle) {
  int kept = 0;
  for (int i = 0; i < oracle->segment_count; i++) {
    oracle_segment segment = oracle->segments[i];
    for (int j = i + 1; j < oracle->segment_count; j++) {
      oracle_segment *other = &oracle->segments[j];
      int turn = other->ends[0] != segment.ends[0];
      if (other->ends[turn] == segment.ends[0] && other->ends[!turn] == segment.ends[1] &&
          other->access == segment.access) {
        segment.costs[0] = fmin(segment.costs[0], other->costs[turn]);
        segment.costs[1] = fmin(segment.costs[1], other->costs[!turn]);
        other->costs[0] = other->costs[1] = INFINITY;
      }
    }
    segment.rate = fmin(segment.costs[0], segment.costs[1]) / segment.length;
    if (isfinite(segment.rate)) {
      oracle->segments[kept++] = segment;
    }
  }
  oracle->segment_count = kept;
}

/* Floyd's algorithm. */
static void find_trips(road_oracle *oracle) {
  int count = oracle->vertex_count;
  for (int i = 0; i < count * count; i++) {
    oracle->trips[i / count][i % count] = i / count == i % count ? 0 : INFINITY;
  }
  for (int i = 0; i < 2 * oracle->segment_count; i++) {
    const oracle_segment *segment = &oracle->segments[i / 2];
    double *trip = &oracle->trips[segment->ends[i % 2]][segment->ends[!(i % 2)]];
    *trip = fmin(*trip, segment->costs[i % 2]);
  }
  for (int via = 0; via < count; via++) {
    for (int i = 0; i < count * count; i++) {
      double *from = oracle->trips[i / count];
      from[i % count] = fmin(from[i % count], from[via] + oracle->trips[via][i % count]);
    }
  }
}

/* How far along a segment the foot of a place is, as a share, and how far aside the place is. */
static double find_foot(const road_oracle *oracle, const oracle_segment *segment,
                        const double *place, double *aside) {
  const double *a = oracle->vertices[segment->ends[0]];
  const double *b = oracle->vertices[segment->ends[1]];
  if (oracle->radius == 0) {
    double step[3] = {b[0] - a[0], b[1] - a[1]};
    double reach[3] = {place[0] - a[0], place[1] - a[1]};
    *aside = fabs(step[0] * reach[1] - step[1] * reach[0]) / segment->length;
    return dot(step, reach) / dot(step, step);
  }
  double pole[3];
  double ahead[3];
  cross(a, b, pole);
  cross(pole, a, ahead);
  double size = sqrt(dot(pole, pole));
  *aside = oracle->radius * asin(fmin(fabs(dot(place, pole)) / size, 1));
  return oracle->radius * atan2(dot(place, ahead) / size, dot(place, a)) / segment->length;
}

/* ---- Scraps, as core/travel/snapping/scraps.h has them -------------------------------------- */

/* The length of the piece around a vertex. */
static double piece_length(const road_oracle *oracle, int vertex, bool *has_several_lines) {
  double length = 0;
  const oracle_segment *first = NULL;
  for (int i = 0; i < oracle->segment_count; i++) {
    const oracle_segment *segment = &oracle->segments[i];
    const int *ends = segment->ends;
    if (isfinite(oracle->trips[vertex][ends[0]] + oracle->trips[ends[0]][vertex] +
                 oracle->trips[vertex][ends[1]] + oracle->trips[ends[1]][vertex])) {
      first = first ? first : segment;
      *has_several_lines |= segment->line != first->line;
      length += segment->length;
    }
  }
  return length;
}

/* For two segments that do not cross. */
static double distance_between(const road_oracle *oracle, const oracle_segment *one,
                               const oracle_segment *other) {
  const oracle_segment *both[] = {one, other};
  double least = INFINITY;
  for (int i = 0; i < 4; i++) {
    const double *end = oracle->vertices[both[i / 2]->ends[i % 2]];
    double aside = 0;
    double share = find_foot(oracle, both[!(i / 2)], end, &aside);
    least = fmin(least, share > 0 && share < 1 ? aside : INFINITY);
    least = fmin(least, distance(oracle, oracle->vertices[one->ends[i / 2]],
                                 oracle->vertices[other->ends[i % 2]]));
  }
  return least;
}

/* Whether two segments cross, as the sides of each one's ends tell. */
static bool do_cross(const road_oracle *oracle, const oracle_segment *one,
                     const oracle_segment *other) {
  const oracle_segment *both[] = {one, other};
  double sides[2][2];
  for (int i = 0; i < 4; i++) {
    double at[3][3];
    const int corners[] = {both[i / 2]->ends[0], both[i / 2]->ends[1], both[!(i / 2)]->ends[i % 2]};
    for (int corner = 0; corner < 3; corner++) {
      memcpy(at[corner], oracle->vertices[corners[corner]], sizeof at[corner]);
      at[corner][2] = oracle->radius > 0 ? at[corner][2] : 1;
    }
    double pole[3];
    cross(at[0], at[1], pole);
    sides[i / 2][i % 2] = dot(pole, at[2]);
  }
  return sides[0][0] * sides[0][1] < 0 && sides[1][0] * sides[1][1] < 0;
}

/* Names each vertex's group for its first vertex. */
static void find_groups(const road_oracle *oracle, int *groups) {
  for (int i = 0; i < oracle->vertex_count; i++) {
    groups[i] = i;
  }
  for (int step = 0; step < oracle->vertex_count * oracle->segment_count; step++) {
    const int *ends = oracle->segments[step % oracle->segment_count].ends;
    groups[ends[0]] = groups[ends[1]] = (int)fmin(groups[ends[0]], groups[ends[1]]);
  }
}

/* Adds the longest piece of each island to the networks. */
static void add_islands(road_oracle *oracle, const double *pieces, double apart, bool *is_network) {
  int groups[ORACLE_VERTICES] = {0};
  double lengths[ORACLE_VERTICES] = {0};
  double longest[ORACLE_VERTICES] = {0};
  bool is_near_land[ORACLE_VERTICES] = {0};
  const oracle_segment *after_last = oracle->segments + oracle->segment_count;
  find_groups(oracle, groups);
  for (const oracle_segment *one = oracle->segments; one < after_last; one++) {
    int vertex = one->ends[0];
    lengths[groups[vertex]] += is_network[vertex] ? INFINITY : one->length;
    longest[groups[vertex]] = fmax(longest[groups[vertex]], pieces[vertex]);
  }
  for (const oracle_segment *one = oracle->segments; one < after_last; one++) {
    int own = groups[one->ends[0]];
    for (const oracle_segment *other = oracle->segments; other < after_last; other++) {
      if (!is_near_land[own] && lengths[groups[other->ends[0]]] > lengths[own]) {
        is_near_land[own] =
            do_cross(oracle, one, other) || distance_between(oracle, one, other) <= apart;
      }
    }
  }
  for (int i = 0; i < oracle->vertex_count; i++) {
    if (isfinite(lengths[groups[i]]) && !is_near_land[groups[i]] && pieces[i] > 0 &&
        pieces[i] == longest[groups[i]]) {
      is_network[i] = true;
      oracle->islands++;
    }
  }
}

static void find_networks(road_oracle *oracle, double total, double meters, bool *is_network) {
  double pieces[ORACLE_VERTICES] = {0};
  double enough = meters > 0 ? 2000 / meters : total / 100;
  for (int i = 0; i < oracle->vertex_count; i++) {
    bool has_several_lines = false;
    pieces[i] = piece_length(oracle, i, &has_several_lines);
    is_network[i] = pieces[i] > total / 10 || (has_several_lines && pieces[i] >= enough);
  }
  add_islands(oracle, pieces, enough, is_network);
}

static void mark_scraps(road_oracle *oracle, double meters) {
  double total = 0;
  for (int i = 0; i < oracle->segment_count; i++) {
    total += oracle->segments[i].length;
  }
  bool is_network[ORACLE_VERTICES] = {0};
  bool is_entered[ORACLE_VERTICES] = {0};
  bool is_left[ORACLE_VERTICES] = {0};
  find_networks(oracle, total, meters, is_network);
  for (int hub = 0; hub < oracle->vertex_count; hub++) {
    for (int i = 0; is_network[hub] && i < oracle->vertex_count; i++) {
      is_entered[i] |= isfinite(oracle->trips[hub][i]);
      is_left[i] |= isfinite(oracle->trips[i][hub]);
    }
  }
  double scrapped = 0;
  for (int i = 0; i < oracle->segment_count; i++) {
    oracle_segment *segment = &oracle->segments[i];
    int way = isinf(segment->costs[0]) != 0;
    segment->is_scrap = !is_entered[segment->ends[way]] || !is_left[segment->ends[!way]];
    scrapped += segment->is_scrap ? segment->length : 0;
  }
  oracle->scrap_share = total > 0 ? scrapped / total : NAN;
}

/* ---- Places --------------------------------------------------------------------------------- */

static void mark_junctions(road_oracle *oracle) {
  for (int vertex = 0; vertex < oracle->vertex_count; vertex++) {
    int ways = 0;
    bool can_be_joined = false;
    for (int i = 0; i < oracle->segment_count; i++) {
      const oracle_segment *segment = &oracle->segments[i];
      bool touches = segment->ends[0] == vertex || segment->ends[1] == vertex;
      ways += touches;
      can_be_joined |= touches && !segment->is_scrap && segment->access >= 0;
    }
    oracle->is_junction[vertex] = can_be_joined && (oracle->is_junction[vertex] || ways != 2);
  }
}

void oracle_read_roads(road_oracle *oracle, const redblue_lines *lines) {
  size_t roads[ORACLE_SEGMENTS] = {0};
  memset(oracle, 0, sizeof *oracle);
  oracle->radius = lines->vertices.globe_radius;
  list_segments(oracle, lines, roads);
  price_segments(oracle, lines, roads);
  merge_segments(oracle);
  find_trips(oracle);
  mark_scraps(oracle, lines->meters);
  mark_junctions(oracle);
}

oracle_joint oracle_join(const road_oracle *oracle, const redblue_points *places, size_t index) {
  double place[3];
  locate(places, index, place);
  oracle_joint best = {0};
  double least = INFINITY;
  for (int i = 0; i < oracle->segment_count; i++) {
    const oracle_segment *segment = &oracle->segments[i];
    double gaps[] = {distance(oracle, place, oracle->vertices[segment->ends[0]]),
                     distance(oracle, place, oracle->vertices[segment->ends[1]]), 0};
    double shares[] = {0, 1, find_foot(oracle, segment, place, &gaps[2])};
    int spots = shares[2] > 1e-9 && shares[2] < 1 - 1e-9 ? 3 : 2;
    for (int spot = 0; spot < spots && !segment->is_scrap; spot++) {
      if (gaps[spot] < least && gaps[spot] <= segment->access) {
        least = gaps[spot];
        best = (oracle_joint){segment, shares[spot], least * segment->rate};
      }
    }
  }
  return best;
}

static double stretch(const oracle_segment *segment, double from, double to) {
  return from == to ? 0 : segment->costs[to < from] * fabs(to - from);
}

double oracle_trip(const road_oracle *oracle, oracle_joint from, oracle_joint to) {
  if (!from.segment || !to.segment) {
    return INFINITY;
  }
  double least = from.segment == to.segment ? stretch(to.segment, from.share, to.share) : INFINITY;
  for (int out = 0; out < 2; out++) {
    for (int in = 0; in < 2; in++) {
      least = fmin(least, stretch(from.segment, from.share, out) +
                              oracle->trips[from.segment->ends[out]][to.segment->ends[in]] +
                              stretch(to.segment, in, to.share));
    }
  }
  return from.cost + least + to.cost;
}
