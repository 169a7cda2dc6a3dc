#include "cache.h"

#include <string.h>

enum { CACHE_BUCKETS = 1024, DROPS_REMEMBERED = 512, CACHE_BUDGET = 16 << 20 };

struct rbx_cache {
  rbx_answer *oldest, *newest;
  size_t bytes, budget;
  uint32_t dropped;
  rbx_answer *buckets[CACHE_BUCKETS];
  uint64_t dropped_hashes[DROPS_REMEMBERED]; /* a ring of the latest */
};

rbx_answer *rbx_answer_new(rbx_call *call) {
  rbx_answer *answer = sqlite3_malloc(sizeof *answer);
  if (!answer) {
    rbx_fail_memory(call);
    return NULL;
  }
  *answer = (rbx_answer){0};
  rbx_pool_init(&answer->memory);
  call->kept = &answer->memory;
  for (int i = 0; i < RBX_ARGUMENTS; i++) {
    rbx_value value = call->arguments[i];
    if (rbx_has_bytes(value)) {
      char *copy = rbx_keep(call, (size_t)value.size, 1);
      if (!copy) {
        rbx_answer_free(answer);
        return NULL;
      }
      value.bytes = memcpy(copy, value.bytes, (size_t)value.size);
    }
    answer->arguments[i] = value;
  }
  return answer;
}

void rbx_answer_free(rbx_answer *answer) {
  if (answer) {
    rbx_pool_clear(&answer->memory);
    sqlite3_free(answer);
  }
}

rbx_cache *rbx_cache_new(void) {
  rbx_cache *cache = sqlite3_malloc(sizeof *cache);
  if (cache) {
    memset(cache, 0, sizeof *cache);
    sqlite3_int64 share = sqlite3_soft_heap_limit64(-1) / 4; /* a hard limit lowers this one too */
    cache->budget = share > 0 && share < CACHE_BUDGET ? (size_t)share : CACHE_BUDGET;
  }
  return cache;
}

void rbx_cache_free(rbx_cache *cache) {
  while (cache && cache->oldest) {
    rbx_answer *answer = cache->oldest;
    cache->oldest = answer->newer;
    rbx_answer_free(answer);
  }
  sqlite3_free(cache);
}

static uint64_t hash_arguments(const rbx_value *arguments) {
  uint64_t hash = 1;
  for (int i = 0; i < RBX_ARGUMENTS; i++) {
    hash = rbx_mix(hash, rbx_hash(arguments[i]));
  }
  return hash;
}

static bool answers_to(const rbx_answer *answer, const rbx_value *arguments) {
  for (int i = 0; i < RBX_ARGUMENTS; i++) {
    if (!rbx_identical(answer->arguments[i], arguments[i])) {
      return false;
    }
  }
  return true;
}

static void drop_oldest(rbx_cache *cache) {
  rbx_answer *answer = cache->oldest;
  rbx_answer **link = &cache->buckets[answer->hash % CACHE_BUCKETS];
  while (*link != answer) {
    link = &(*link)->next_in_bucket;
  }
  *link = answer->next_in_bucket;
  cache->oldest = answer->newer;
  cache->bytes -= answer->bytes;
  cache->dropped_hashes[cache->dropped++ % DROPS_REMEMBERED] = answer->hash;
  rbx_answer_free(answer);
}

rbx_answer *rbx_cache_find(rbx_cache *cache, const rbx_value *arguments) {
  uint64_t hash = hash_arguments(arguments);
  rbx_answer *answer = cache->buckets[hash % CACHE_BUCKETS];
  for (; answer; answer = answer->next_in_bucket) {
    if (answer->hash == hash && answers_to(answer, arguments)) {
      return answer;
    }
  }
  for (uint32_t i = 0; i < cache->dropped && i < DROPS_REMEMBERED; i++) {
    cache->budget = cache->dropped_hashes[i] == hash ? SIZE_MAX : cache->budget;
  }
  while (cache->bytes > cache->budget) {
    drop_oldest(cache);
  }
  return NULL;
}

void rbx_cache_add(rbx_cache *cache, rbx_answer *answer) {
  answer->hash = hash_arguments(answer->arguments);
  answer->bytes = sizeof *answer + rbx_pool_bytes(&answer->memory);
  cache->bytes += answer->bytes;

  rbx_answer **bucket = &cache->buckets[answer->hash % CACHE_BUCKETS];
  answer->next_in_bucket = *bucket;
  *bucket = answer;
  *(cache->oldest ? &cache->newest->newer : &cache->oldest) = answer;
  cache->newest = answer;
}
