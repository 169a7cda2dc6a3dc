/* Puts a vertex wherever lines should meet, by trying every pair on a flat map. It shares no code
 * with the core. Vertices at one place become one, whatever the levels of their lines. */
#ifndef NODING_ORACLE_H
#define NODING_ORACLE_H

#include "redblue.h"

enum { NODED_LINES = 80, NODED_VERTICES = 400 };

/* Lines that meet only at shared vertices. The links across gaps come last. It must not be moved.
 */
typedef struct noded_lines {
  redblue_lines lines;
  double values[2][NODED_VERTICES];
  const double *axes[2];
  redblue_part parts[NODED_LINES];
  double costs[2 * NODED_LINES], max_access[NODED_LINES];
  int touches, links, crossings; /* that it has found */
} noded_lines;

/* Each line must be a road of its own, with all its rules given, and open some way. `meters` are in
 * a unit of each coordinate. */
void oracle_node_lines(const redblue_lines *lines, const double meters[2], noded_lines *noded);

#endif
