/* redblue_snap, redblue_trace and redblue_centroid, on lines full of ties and extremes. The network
 * must be sound, other sites must not change which places can be reached, a traced way must cost
 * what the network says, and a centroid must be near its shape. */
#include "fuzz.h"
#include "redblue.h"

#include <math.h>

enum { HEADER = 3, PLACES = 6, MOST_VERTICES = 80, VERTEX_BYTES = 4 };

static double coordinate(uint8_t byte, int axis, int kind) {
  static const double steps[] = {1, 1e-300, 1e148, 0.1, 22.5, 1e-7, 1, 1e-13};
  double value = (byte % 17 - 8) * steps[kind] + (byte > 200 ? steps[kind] * 1e-10 : 0);
  if (kind < 4) {
    return value;
  }
  return axis == 0 ? value + (kind > 4 ? 180 : 0) : fmin(value / 2 + (kind > 5 ? 87 : 0), 90);
}

static void check_centroid(const redblue_lines *rings) {
  const redblue_points *vertices = &rings->vertices;
  double centroid[2];
  EXPECT(redblue_centroid(&(redblue_context){0}, rings, centroid) == REDBLUE_OK);
  if (vertices->globe_radius > 0) {
    EXPECT(fabs(centroid[0]) <= 180 && fabs(centroid[1]) <= 90);
    return;
  }
  for (int a = 0; a < 2; a++) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < vertices->count; i++) {
      low = fmin(low, vertices->axes[a][i]);
      high = fmax(high, vertices->axes[a][i]);
    }
    double slack = (fabs(low) + fabs(high)) * 1e-12;
    EXPECT(centroid[a] >= low - slack && centroid[a] <= high + slack);
  }
}

/* From the first place to each. False if the lines are refused, or a trip is past the limit. */
static bool find_costs(const redblue_lines *lines, const redblue_points *places,
                       const redblue_points *sites, double *costs) {
  redblue_context context = {0};
  redblue_snapped snapped;
  redblue_status status = redblue_snap(&context, lines, places, sites, places, &snapped);
  EXPECT(status == REDBLUE_OK || status == REDBLUE_INVALID);
  if (status != REDBLUE_OK) {
    return false;
  }
  const redblue_network *network = snapped.network;
  EXPECT(sites || snapped.junctions.count > 0);
  for (size_t i = 0; i < network->arc_count; i++) {
    redblue_arc arc = network->arcs[i];
    EXPECT(arc.from < network->node_count && arc.to < network->node_count && arc.cost >= 0);
  }
  uint32_t nearest[PLACES];
  status = redblue_assign_by_network(&context, network, PLACES, 1, nearest, costs);
  redblue_snapped_free(&context, &snapped);
  return status == REDBLUE_OK;
}

static void check_trace(const redblue_lines *lines, const redblue_points *places,
                        const double *costs) {
  redblue_context context = {0};
  redblue_points first = *places;
  first.count = 1;
  redblue_traced traced;
  EXPECT(redblue_trace(&context, lines, places, &first, NULL, true, &traced) == REDBLUE_OK);
  for (size_t i = 0; i < PLACES; i++) {
    /* Sums are not exact past tens of thousands of usual segments, which here may be tiny. */
    EXPECT(traced.costs[i] == costs[i] || fabs(traced.costs[i] - costs[i]) < 1e-14 * costs[i]);
    EXPECT(traced.last_steps[i] < traced.step_count || traced.last_steps[i] == REDBLUE_NO_STEP);
  }
  for (size_t i = 0; i < traced.step_count; i++) {
    redblue_step step = traced.steps[i];
    EXPECT(step.center == 0 && (step.before < i || step.before == REDBLUE_NO_STEP));
    EXPECT(isfinite(step.coords[0]) && isfinite(step.coords[1]));
  }
  redblue_traced_free(&context, &traced);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const double multipliers[] = {1, INFINITY, 0, 2.5, 1e-300, 1e150, 1, INFINITY};
  static const double lengths[] = {NAN, 0, 1e-300, 1e-7, 1, 3, 1e6, 1e300};
  static const double levels[] = {0, 0, 1, NAN};
  size_t count = size > HEADER ? (size - HEADER) / VERTEX_BYTES : 0;
  if (count <= PLACES || count > MOST_VERTICES) {
    return 0;
  }
  int kind = data[0] % 8;
  double values[2][MOST_VERTICES];
  double costs[2 * MOST_VERTICES];
  double rules[3][MOST_VERTICES];
  redblue_part parts[MOST_VERTICES];
  redblue_lines lines = REDBLUE_LINES_INIT;
  for (size_t i = 0; i < count; i++) {
    const uint8_t *bytes = data + HEADER + VERTEX_BYTES * i;
    values[0][i] = coordinate(bytes[0], 0, kind);
    values[1][i] = coordinate(bytes[1], 1, kind);
    if (i == PLACES || (i > PLACES && bytes[2] & 1)) {
      costs[2 * lines.count] = multipliers[bytes[2] >> 2 & 7];
      costs[2 * lines.count + 1] = multipliers[bytes[2] >> 5];
      rules[0][lines.count] = lengths[bytes[3] & 7];
      rules[1][lines.count] = levels[bytes[3] >> 3 & 3];
      rules[2][lines.count] = lengths[bytes[3] >> 5];
      parts[lines.count++] = (redblue_part){0, bytes[2] & 2};
    }
    if (i >= PLACES) {
      parts[lines.count - 1].count++;
    }
  }
  redblue_points places = {PLACES, 2, (const double *[]){values[0], values[1]}, kind >= 4};
  lines.vertices = (redblue_points){
      count - PLACES, 2, (const double *[]){values[0] + PLACES, values[1] + PLACES}, kind >= 4};
  lines.parts = parts;
  lines.costs = data[1] & 1 ? costs : NULL;
  lines.costs_are_totals = data[1] & 2;
  lines.meters = data[1] & 0xfc;
  lines.max_gaps = data[2] & 1 ? rules[0] : NULL;
  lines.levels = data[2] & 2 ? rules[1] : NULL;
  lines.max_access = data[2] & 4 ? rules[2] : NULL;
  check_centroid(&lines);
  double trips[2][PLACES];
  if (find_costs(&lines, &places, NULL, trips[0]) &&
      find_costs(&lines, &places, &(redblue_points){0}, trips[1])) {
    for (size_t i = 0; i < PLACES; i++) {
      EXPECT(trips[0][i] >= 0 && isinf(trips[0][i]) == isinf(trips[1][i]));
    }
    check_trace(&lines, &places, trips[1]);
  }
  return 0;
}
