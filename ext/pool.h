/* Blocks from SQLite's allocator that are freed together. */
#ifndef RBX_POOL_H
#define RBX_POOL_H

#include <stdbool.h>
#include <stddef.h>

/* A pool and the headers of its blocks form a ring, so a pool must not move once it is in use. */
typedef struct rbx_pool {
  struct rbx_pool *previous, *next;
} rbx_pool;

void rbx_pool_init(rbx_pool *pool);

/* Resizes a block of the pool, or makes one from NULL. If that fails the old block stays. */
void *rbx_pool_resize(rbx_pool *pool, void *memory, size_t count, size_t size);

/* Hands a block to another pool, and returns it. */
void *rbx_move(rbx_pool *pool, void *memory);

/* Frees one block early, whatever its pool. NULL is allowed. */
void rbx_free(void *memory);

size_t rbx_pool_bytes(const rbx_pool *pool);

/* Frees every block. */
void rbx_pool_clear(rbx_pool *pool);

/* Whether the host has capped SQLite's memory, so that room left unused has a price. */
bool rbx_heap_is_limited(void);

#endif
