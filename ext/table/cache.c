#include "cache.h"

#include <string.h>

/* Dropped answers are remembered one for each so many bytes of the budget, which keeps their slots
 * to a fraction of it. */
enum { CACHE_BUDGET = 16 << 20, BUDGET_PER_DROP = 256 };

/* A place in an open-addressing hash table. It is free if its hash is 0. */
typedef struct cache_slot {
  uint64_t hash;
  rbx_answer *answer; /* NULL once dropped */
} cache_slot;

struct rbx_cache {
  rbx_answer *oldest, *newest;
  size_t bytes, budget;
  cache_slot *slots;
  size_t capacity, used; /* of the slots; the capacity is 0 or a power of 2 */
  size_t dropped;        /* of those used */
  uint64_t forgotten;    /* a dropped answer may lose its slot if its hash has any of these bits */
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
  sqlite3_free(cache ? cache->slots : NULL);
  sqlite3_free(cache);
}

static uint64_t hash_arguments(const rbx_value *arguments) {
  uint64_t hash = 1;
  for (int i = 0; i < RBX_ARGUMENTS; i++) {
    hash = rbx_mix(hash, rbx_hash(arguments[i]));
  }
  return hash ? hash : 1;
}

static bool answers_to(const rbx_answer *answer, const rbx_value *arguments) {
  for (int i = 0; i < RBX_ARGUMENTS; i++) {
    if (!rbx_identical(answer->arguments[i], arguments[i])) {
      return false;
    }
  }
  return true;
}

/* The slot of a hash that holds `answer`, or else the free one where that belongs. */
static cache_slot *slot_for(const rbx_cache *cache, uint64_t hash, const rbx_answer *answer) {
  size_t at = (size_t)hash & (cache->capacity - 1);
  while (cache->slots[at].hash && (!answer || cache->slots[at].answer != answer)) {
    at = (at + 1) & (cache->capacity - 1);
  }
  return &cache->slots[at];
}

static void drop_oldest(rbx_cache *cache) {
  rbx_answer *answer = cache->oldest;
  slot_for(cache, answer->hash, answer)->answer = NULL;
  cache->dropped++;
  cache->oldest = answer->newer;
  cache->bytes -= answer->bytes;
  rbx_answer_free(answer);
}

rbx_answer *rbx_cache_find(rbx_cache *cache, const rbx_value *arguments) {
  uint64_t hash = hash_arguments(arguments);
  size_t mask = cache->capacity - 1;
  for (size_t at = (size_t)hash & mask; cache->slots && cache->slots[at].hash;
       at = (at + 1) & mask) {
    cache_slot slot = cache->slots[at];
    if (slot.hash == hash && !slot.answer) {
      cache->budget = SIZE_MAX;
    } else if (slot.hash == hash && answers_to(slot.answer, arguments)) {
      return slot.answer;
    }
  }
  while (cache->oldest && cache->bytes > cache->budget) {
    drop_oldest(cache);
  }
  return NULL;
}

static bool stays_in_cache(const rbx_cache *cache, cache_slot slot) {
  return slot.answer || (slot.hash && !(slot.hash & cache->forgotten));
}

static size_t count_staying(const rbx_cache *cache) {
  size_t staying = 0;
  for (size_t i = 0; i < cache->capacity; i++) {
    staying += stays_in_cache(cache, cache->slots[i]);
  }
  return staying;
}

/* Moves to a table that is at most a third full. Of too many dropped answers it keeps a sample,
 * half as dense each time, so a cycle of any length is still noticed early in its second round. */
static bool rebuild_slots(rbx_cache *cache) {
  size_t answers = cache->used - cache->dropped;
  if (count_staying(cache) - answers > cache->budget / BUDGET_PER_DROP) {
    cache->forgotten = cache->forgotten >> 1 | (uint64_t)1 << 63;
  }
  size_t staying = count_staying(cache);
  rbx_cache old = *cache;
  size_t capacity = 8;
  while (capacity < 3 * staying) {
    capacity *= 2;
  }
  cache_slot *slots = sqlite3_malloc64((uint64_t)capacity * sizeof *slots);
  if (!slots) {
    return false;
  }
  cache->slots = memset(slots, 0, capacity * sizeof *slots);
  cache->capacity = capacity;
  cache->dropped = staying - answers;
  cache->used = staying;
  for (size_t i = 0; i < old.capacity; i++) {
    if (stays_in_cache(cache, old.slots[i])) {
      *slot_for(cache, old.slots[i].hash, NULL) = old.slots[i];
    }
  }
  sqlite3_free(old.slots);
  return true;
}

bool rbx_cache_add(rbx_cache *cache, rbx_answer *answer) {
  if (cache->used >= cache->capacity / 4 * 3 && !rebuild_slots(cache)) {
    return false;
  }
  answer->hash = hash_arguments(answer->arguments);
  answer->bytes = sizeof *answer + rbx_pool_bytes(&answer->memory);
  cache->bytes += answer->bytes;
  *slot_for(cache, answer->hash, NULL) = (cache_slot){answer->hash, answer};
  cache->used++;
  *(cache->oldest ? &cache->newest->newer : &cache->oldest) = answer;
  cache->newest = answer;
  return true;
}
