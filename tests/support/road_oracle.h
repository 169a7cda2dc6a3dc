/* Travel along lines that meet at shared vertices, by brute force, with libm. It shares no code
 * with the core. */
#ifndef ROAD_ORACLE_H
#define ROAD_ORACLE_H

#include "redblue.h"

enum { ORACLE_VERTICES = 128, ORACLE_SEGMENTS = 400 };

typedef struct oracle_segment {
  int ends[2];
  size_t line;
  double length, costs[2], rate;
  double access; /* the farthest that a place may be, or -1 */
  bool is_scrap;
} oracle_segment;

typedef struct road_oracle {
  double radius; /* of the globe, or 0 */
  int vertex_count, segment_count;
  double vertices[ORACLE_VERTICES][3];
  bool is_junction[ORACLE_VERTICES];
  oracle_segment segments[ORACLE_SEGMENTS];
  double trips[ORACLE_VERTICES][ORACLE_VERTICES];
  int islands;
  double scrap_share; /* of the length; NaN if there is none */
} road_oracle;

typedef struct oracle_joint {
  const oracle_segment *segment; /* NULL if it can join none */
  double share, cost;
} oracle_joint;

void oracle_read_roads(road_oracle *oracle, const redblue_lines *lines);
oracle_joint oracle_join(const road_oracle *oracle, const redblue_points *places, size_t index);
double oracle_trip(const road_oracle *oracle, oracle_joint from, oracle_joint to);

#endif
