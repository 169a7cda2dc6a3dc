/* Numbers for the names of nodes: 0, 1, 2, ... in the order that they are first seen.
 *
 * .import stores every value as text, so a number is the same name as its plain spelling: 17, 17.0
 * and '17' are one node. '017' and '17.0' are others, since codes such as FIPS depend on that. */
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

#endif
