#include "pool.h"

#include "host.h"

#include <stdint.h>

void rbx_pool_init(rbx_pool *pool) {
  pool->previous = pool->next = pool;
}

void *rbx_pool_resize(rbx_pool *pool, void *memory, size_t count, size_t size) {
  if (count > (SIZE_MAX - sizeof *pool) / size) {
    return NULL;
  }
  rbx_pool *old = memory ? (rbx_pool *)memory - 1 : NULL;
  rbx_pool *block = sqlite3_realloc64(old, sizeof *block + count * size);
  if (!block) {
    return NULL;
  }
  if (!memory) {
    *block = (rbx_pool){.previous = pool, .next = pool->next};
  }
  block->previous->next = block->next->previous = block;
  return block + 1;
}

void rbx_free(void *memory) {
  if (memory) {
    rbx_pool *block = (rbx_pool *)memory - 1;
    block->previous->next = block->next;
    block->next->previous = block->previous;
    sqlite3_free(block);
  }
}

size_t rbx_pool_bytes(rbx_pool *pool) {
  size_t bytes = 0;
  for (rbx_pool *block = pool->next; block != pool; block = block->next) {
    bytes += (size_t)sqlite3_msize(block);
  }
  return bytes;
}

void rbx_pool_clear(rbx_pool *pool) {
  while (pool->next != pool) {
    rbx_free(pool->next + 1);
  }
}
