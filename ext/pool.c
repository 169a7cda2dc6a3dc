#include "pool.h"

#include "host.h"

#include <stdint.h>
#include <string.h>

typedef struct pool_block {
  rbx_pool ring;
  size_t size;   /* after this header */
  size_t offset; /* of this header in its allocation */
} pool_block;

bool rbx_heap_is_limited(void) {
  return sqlite3_soft_heap_limit64(-1) > 0; /* a hard limit sets the soft one too */
}

/* SQLite built with SQLITE_DEFAULT_MEMSTATUS=0, as for Node, takes a hard limit but counts nothing
 * against it. So the blocks of all pools are counted here as well. */
static _Atomic size_t bytes_in_pools;

static bool fits_hard_limit(size_t more) {
  sqlite3_int64 limit = sqlite3_hard_heap_limit64(-1);
  return limit <= 0 || (uint64_t)bytes_in_pools + more <= (uint64_t)limit;
}

/* ---- Huge pages ----------------------------------------------------------------------------- */

/* Touching fresh memory 4 kB at a time can cost more than reading the rows, above all in a virtual
 * machine. Linux has 2 MB pages, but often only on request, and only at multiples of 2 MB. */
enum { HUGE_PAGE = 2 << 20 };

#ifdef __linux__
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#ifndef MADV_HUGEPAGE /* strict C hides these */
#define MADV_HUGEPAGE 14
#define MADV_NOHUGEPAGE 15
int madvise(void *start, size_t size, int advice);
#endif

/* Advice outlasts free(), and can be reversed but not erased. Only where huge pages come on request
 * alone is the reverse the same as none, so only there is any given. */
static bool huge_pages_need_asking(void) {
  static _Atomic int known; /* 1 for no, 2 for yes */
  if (!known) {
    char modes[64] = "";
    FILE *file = fopen("/sys/kernel/mm/transparent_hugepage/enabled", "re");
    bool on_request = file && fgets(modes, sizeof modes, file) && strstr(modes, "[madvise]");
    if (file) {
      (void)fclose(file);
    }
    known = 1 + on_request;
  }
  return known == 2;
}

static void want_huge_pages(char *allocation, bool wanted) {
  size_t size = allocation ? (size_t)sqlite3_msize(allocation) : 0;
  if (size >= HUGE_PAGE && huge_pages_need_asking()) {
    size_t into_page = (uintptr_t)allocation % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise(allocation - into_page, size + into_page,
                  wanted ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
  }
}

/* Padding is not free under a heap limit, or on each of many middling blocks. And the unaligned
 * ends of a very large block hardly matter. */
static bool is_worth_aligning(const rbx_pool *pool, size_t size) {
  return size >= HUGE_PAGE / 2 && !rbx_heap_is_limited() &&
         (size / 2 < HUGE_PAGE ? rbx_pool_bytes(pool) : size) / 16 <= HUGE_PAGE;
}
#else
#define want_huge_pages(allocation, wanted) ((void)0)
#define is_worth_aligning(pool, size) false
#endif

/* ---- Blocks --------------------------------------------------------------------------------- */

static char *allocation_of(pool_block *block) {
  return block ? (char *)block - block->offset : NULL;
}

static pool_block *new_on_huge_pages(size_t size) {
  size_t total = ((sizeof(pool_block) + size) / HUGE_PAGE + 2) * HUGE_PAGE;
  char *allocation = sqlite3_malloc64(total);
  if (!allocation) {
    return NULL;
  }
  want_huge_pages(allocation, true);
  size_t offset = HUGE_PAGE - (uintptr_t)allocation % HUGE_PAGE;
  pool_block *block = (void *)(allocation + offset);
  block->offset = offset;
  return block;
}

static pool_block *reallocate_block(pool_block *old, size_t size) {
  size_t offset = old ? old->offset : 0;
  size_t total = offset + sizeof *old + size;
  want_huge_pages(allocation_of(old), false);
  char *allocation = sqlite3_realloc64(allocation_of(old), total);
  if (!allocation) {
    return NULL;
  }
  want_huge_pages(allocation, true);
  pool_block *block = (void *)(allocation + offset);
  block->offset = offset;
  return block;
}

void rbx_pool_init(rbx_pool *pool) {
  pool->previous = pool->next = pool;
}

void *rbx_pool_resize(rbx_pool *pool, void *memory, size_t count, size_t size) {
  if (count > SIZE_MAX / 2 / size) {
    return NULL;
  }
  size *= count;
  pool_block *old = memory ? (pool_block *)memory - 1 : NULL;
  size_t old_size = old ? old->size : 0;
  if (size > old_size && !fits_hard_limit(size - old_size)) {
    return NULL;
  }
  pool_block *block =
      !old && is_worth_aligning(pool, size) ? new_on_huge_pages(size) : reallocate_block(old, size);
  if (!block) {
    return NULL;
  }
  if (!memory) {
    block->ring = (rbx_pool){.previous = pool, .next = pool->next};
  }
  block->ring.previous->next = block->ring.next->previous = &block->ring;
  block->size = size;
  bytes_in_pools += size - old_size;
  return block + 1;
}

void *rbx_move(rbx_pool *pool, void *memory) {
  rbx_pool *ring = &((pool_block *)memory - 1)->ring;
  ring->previous->next = ring->next;
  ring->next->previous = ring->previous;
  *ring = (rbx_pool){.previous = pool, .next = pool->next};
  ring->previous->next = ring->next->previous = ring;
  return memory;
}

void rbx_free(void *memory) {
  if (memory) {
    pool_block *block = (pool_block *)memory - 1;
    block->ring.previous->next = block->ring.next;
    block->ring.next->previous = block->ring.previous;
    bytes_in_pools -= block->size;
    want_huge_pages(allocation_of(block), false);
    sqlite3_free(allocation_of(block));
  }
}

size_t rbx_pool_bytes(const rbx_pool *pool) {
  size_t bytes = 0;
  for (const rbx_pool *link = pool->next; link != pool; link = link->next) {
    bytes += sizeof(pool_block) + ((const pool_block *)link)->size;
  }
  return bytes;
}

void rbx_pool_clear(rbx_pool *pool) {
  while (pool->next != pool) {
    rbx_free((pool_block *)pool->next + 1);
  }
}
