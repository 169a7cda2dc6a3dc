/* One call into the library: its memory, its count of work, its chance and its first failure.
 *
 * A failure sticks. After one, rb_alloc returns NULL and rb_spend false, so code may make several
 * allocations and check once, and may return early without freeing: rb_job_end frees the rest. */
#ifndef RB_JOB_H
#define RB_JOB_H

#include "base/assert.h"
#include "base/random.h"
#include "redblue.h"

/* A fused multiply-add rounds differently, and answers must not depend on the CPU. */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__) && !defined(__STRICT_ANSI__)
#pragma GCC optimize("fp-contract=off")
#endif

#if defined(__GNUC__) && !defined(_WIN32)
#define RB_PRINTF(string, first) __attribute__((format(printf, string, first)))
#else
#define RB_PRINTF(string, first)
#endif

/* A call must fit in 64 KB of stack, the host's frames included. So arrays that grow with the input
 * or the dimensions come from rb_alloc, and a recursive function leaves even a buffer of fixed size
 * to a helper marked with this, which keeps the buffer out of every recursive frame. */
#if defined(__GNUC__)
#define RB_NOINLINE __attribute__((noinline))
#elif defined(_MSC_VER)
#define RB_NOINLINE __declspec(noinline)
#else
#define RB_NOINLINE
#endif

enum { RB_SIZE_CLASSES = 11 };

typedef struct rb_job {
  redblue_context *context;
  redblue_status status;
  uint64_t count_of_work; /* private: see "Work" below */
  uint64_t next_poll;
  rb_random random;
  uint64_t blocks_made;
  union rb_block *newest;
  union rb_block *freed[RB_SIZE_CLASSES]; /* small blocks, kept for reuse */
} rb_job;

rb_job rb_job_begin(redblue_context *context);

/* Frees all the job's memory and returns its status. */
redblue_status rb_job_end(rb_job *job);

static inline bool rb_ok(const rb_job *job) {
  return job->status == REDBLUE_OK;
}

/* Records a failure unless there is one already. Returns false, for `return rb_fail(...)`.
 * Messages hold no floating-point numbers, which the locale would rewrite. */
bool rb_fail(rb_job *job, redblue_status status, const char *format, ...) RB_PRINTF(3, 4);

/* For after a question that was asked on the way: takes back a failure that only says it has no
 * plan. Returns whether there was no failure at all. */
bool rb_forgive(rb_job *job);

/* ---- Work ----------------------------------------------------------------------------------- */

/* A count of work stands in for time. A unit is about a nanosecond: one distance in the plane.
 * Searches stop by the count, so it must be the same on every platform: count items, not bytes. A
 * *deadline* is a value of the count.
 *
 * Every look at the count costs work and may poll. So a loop that waits for a deadline reaches it,
 * and notices an interrupt, even if its body does nothing. Only this file and job.c may touch the
 * count itself, which tests/lint/layers.py checks. Look at most once in an expression, since C
 * leaves the order of its parts open. */
enum { RB_WORK_PER_LOOK = 8 };

bool rb_poll(rb_job *job);

/* Counts work and polls for cancellation when enough has passed. False once the job has failed. */
static inline bool rb_spend(rb_job *job, uint64_t work) {
  job->count_of_work += work;
  return job->count_of_work < job->next_poll || rb_poll(job);
}

/* Whether a deadline is still ahead, and the job has not failed. */
static inline bool rb_has_time(rb_job *job, uint64_t deadline) {
  return rb_spend(job, RB_WORK_PER_LOOK) && job->count_of_work < deadline;
}

/* The work from now to a deadline; 0 once that has passed, or the job has failed. */
static inline uint64_t rb_work_left(rb_job *job, uint64_t deadline) {
  return rb_has_time(job, deadline) ? deadline - job->count_of_work : 0;
}

/* The work of the job so far, for measuring what a step takes. */
static inline uint64_t rb_work_done(rb_job *job) {
  rb_spend(job, RB_WORK_PER_LOOK);
  return job->count_of_work;
}

#define RB_NO_DEADLINE UINT64_MAX

/* The deadline after so much more work. */
static inline uint64_t rb_deadline_in(const rb_job *job, uint64_t work) {
  return job->count_of_work + work;
}

/* The same, or another deadline if that comes first. */
static inline uint64_t rb_deadline_within(const rb_job *job, uint64_t work, uint64_t deadline) {
  return rb_deadline_in(job, work) < deadline ? rb_deadline_in(job, work) : deadline;
}

/* For a loop too hot to count its steps one by one: the end of the batch that starts at step `done`
 * of `count`, or `done` itself if none is left or the job has failed. */
static inline size_t rb_batch_end(rb_job *job, size_t done, size_t count) {
  enum { STEPS_PER_BATCH = 1 << 14 };
  size_t end = done + STEPS_PER_BATCH < count ? done + STEPS_PER_BATCH : count;
  return end > done && rb_spend(job, end - done) ? end : done;
}

/* ---- Memory --------------------------------------------------------------------------------- */

/* Copies bytes, or writes zeros if `from` is NULL, with polls in between. It counts no work, and
 * nor does any allocation, since the size of an item may depend on the platform. */
bool rb_fill(rb_job *job, void *to, const void *from, size_t size);

/* Room for count items, not cleared; count may be 0. NULL once the job has failed. */
void *rb_alloc(rb_job *job, size_t count, size_t size);
void *rb_alloc_zeros(rb_job *job, size_t count, size_t size);

/* Moves a block, or NULL, into one of count items. It keeps its age for rb_free_since. */
void *rb_resize(rb_job *job, void *memory, size_t count, size_t size);

/* For a list that grows: the same block, or a larger one if it has no room after `count` items. */
static inline void *rb_with_room(rb_job *job, void *memory, size_t count, size_t *room,
                                 size_t size) {
  if (count < *room) {
    return memory;
  }
  *room = count + count / 2 + 64;
  return rb_resize(job, memory, *room, size);
}

void rb_free(rb_job *job, void *memory);

/* Takes a block out of the job, to outlive it; rb_free_kept frees it later. Like rb_free, both
 * accept NULL. */
void rb_keep(rb_job *job, void *memory);
void rb_free_kept(const redblue_context *context, void *memory);

/* Scratch memory: rb_free_since frees every block made after the mark was taken. */
static inline uint64_t rb_mark(const rb_job *job) {
  return job->blocks_made;
}
void rb_free_since(rb_job *job, uint64_t mark);

#endif
