/* The answers that one call in one execution of a statement has computed, by their arguments.
 *
 * A sweep never asks twice for the same arguments, and should run in bounded memory. A join asks
 * again and again, and should compute each answer once. So the oldest answers are dropped when they
 * pass a budget, until a dropped one is asked for again; from then on all are kept. */
#ifndef RBX_CACHE_H
#define RBX_CACHE_H

#include "../call.h"

typedef struct rbx_answer {
  rbx_pool memory; /* holds all that the answer points to */
  rbx_value arguments[RBX_ARGUMENTS];
  void *result;
  size_t rows;
  struct rbx_index *indexes;
  uint64_t hash; /* of the arguments */

  size_t bytes;
  struct rbx_answer *newer;
} rbx_answer;

typedef struct rbx_cache rbx_cache;

/* NULL if out of memory. */
rbx_cache *rbx_cache_new(void);
void rbx_cache_free(rbx_cache *cache);

/* The answer for these arguments. If there is none, makes room for one, which may drop any other,
 * and returns NULL. */
rbx_answer *rbx_cache_find(rbx_cache *cache, const rbx_value *arguments);

/* An empty answer with a copy of the call's arguments, whose memory becomes call->kept. NULL on
 * failure. */
rbx_answer *rbx_answer_new(rbx_call *call);
void rbx_answer_free(rbx_answer *answer);

/* Takes over an answer once it is complete. False if out of memory: it is still the caller's. */
bool rbx_cache_add(rbx_cache *cache, rbx_answer *answer);

#endif
