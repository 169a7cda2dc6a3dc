/* Numbers for the names of nodes: 0, 1, 2, ... in the order that they are first seen.
 *
 * This is the one rule by which ids and nodes match. .import stores every value as text, and other
 * tools pad it or write whole numbers as reals. So 17, 17.0, '17', ' 17' and '17.0' are one name.
 * '017' is another, since codes such as FIPS depend on that, but it is a *lookalike* of 17: the two
 * differ only as a spreadsheet or a CSV reader would make them differ. */
#ifndef RBX_NODES_H
#define RBX_NODES_H

#include "ids.h"

#define RBX_NO_NODE UINT32_MAX

/* It is in scratch memory. */
typedef struct rbx_nodes {
  rbx_call *call;
  rbx_ids names;   /* by number */
  uint32_t *slots; /* a hash table of numbers; NULL while the names are consecutive integers */
  size_t slot_count;
} rbx_nodes;

static inline rbx_nodes rbx_no_nodes(rbx_call *call) {
  return (rbx_nodes){.call = call, .names.in_scratch = true};
}

/* The number of a name, or RBX_NO_NODE. */
uint32_t rbx_find_node(const rbx_nodes *nodes, rbx_value name);

/* The same, but a new name gets the next number. RBX_NO_NODE if the call fails. */
uint32_t rbx_add_node(rbx_nodes *nodes, rbx_value name);

/* For each name, the first that it looks like, which may be itself. NULL if the call fails, or if
 * there are no lookalikes. */
uint32_t *rbx_group_lookalikes(const rbx_nodes *nodes);

#endif
