#include "base/job.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Tells AddressSanitizer which bytes of a reused block are off limits. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) (void)0
#define ASAN_UNPOISON_MEMORY_REGION(start, size) (void)0
#endif

/* A tenth of a millisecond or so: far below what a person notices, far above a poll's cost. */
enum { WORK_PER_POLL = 100000 };

/* The header before each allocation. Blocks form a list, newest first. */
typedef union rb_block {
  struct {
    union rb_block *older, *newer;
    uint64_t serial;
    size_t size;
  };
  double alignment;
} rb_block;

/* A search takes and returns the same scratch memory thousands of times. Small blocks come in
 * powers of two and are reused, which spares the host's allocator and its lock. */
static size_t class_room(size_t size_class) {
  return (size_t)64 << size_class;
}

/* RB_SIZE_CLASSES for a large block. */
static size_t class_of_size(size_t size) {
  size_t size_class = 0;
  while (size_class < RB_SIZE_CLASSES && class_room(size_class) < size) {
    size_class++;
  }
  return size_class;
}

rb_job rb_job_begin(redblue_context *context) {
  context->message[0] = '\0';
  return (rb_job){.context = context, .next_poll = WORK_PER_POLL};
}

redblue_status rb_job_end(rb_job *job) {
  if (rb_dev && rb_dev->job_ended) {
    rb_dev->job_ended(job->count_of_work);
  }
  rb_free_since(job, 0);
  for (size_t size_class = 0; size_class < RB_SIZE_CLASSES; size_class++) {
    while (job->freed[size_class]) {
      rb_block *block = job->freed[size_class];
      job->freed[size_class] = block->older;
      rb_free_kept(job->context, block + 1);
    }
  }
  return job->status;
}

bool rb_fail(rb_job *job, redblue_status status, const char *format, ...) {
  if (rb_ok(job)) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(job->context->message, sizeof job->context->message, format, arguments);
    va_end(arguments);
    job->status = status;
    job->next_poll = 0;
  }
  return false;
}

bool rb_forgive(rb_job *job) {
  bool succeeded = rb_ok(job);
  if (job->status == REDBLUE_IMPOSSIBLE || job->status == REDBLUE_NOT_FOUND) {
    job->status = REDBLUE_OK;
    job->context->message[0] = '\0';
  }
  return succeeded;
}

bool rb_poll(rb_job *job) {
  if (!rb_ok(job)) {
    return false;
  }
  job->next_poll = job->count_of_work + WORK_PER_POLL;
  const redblue_context *context = job->context;
  if (context->cancelled && context->cancelled(context->user)) {
    return rb_fail(job, REDBLUE_CANCELLED, "interrupted");
  }
  return true;
}

static rb_block *new_block(rb_job *job, size_t count, size_t size) {
  const redblue_context *context = job->context;
  if (!rb_ok(job) || (size > 0 && count > (SIZE_MAX - sizeof(rb_block)) / size)) {
    rb_fail(job, REDBLUE_NOMEM, "out of memory");
    return NULL;
  }
  size_t size_class = class_of_size(count * size);
  bool small = size_class < RB_SIZE_CLASSES;
  size_t bytes = sizeof(rb_block) + (small ? class_room(size_class) : count * size);
  rb_block *block = small ? job->freed[size_class] : NULL;
  if (block) {
    job->freed[size_class] = block->older;
  } else {
    block = context->allocate ? context->allocate(context->user, bytes) : malloc(bytes);
  }
  if (!block) {
    rb_fail(job, REDBLUE_NOMEM, "out of memory");
    return NULL;
  }
  ASAN_POISON_MEMORY_REGION(block + 1, bytes - sizeof *block);
  ASAN_UNPOISON_MEMORY_REGION(block + 1, count * size);
  block->size = count * size;
  return block;
}

/* Disposes of a block that is in no list. */
static void retire_block(rb_job *job, rb_block *block) {
  size_t size_class = class_of_size(block->size);
  if (size_class == RB_SIZE_CLASSES) {
    rb_free_kept(job->context, block + 1);
    return;
  }
  ASAN_POISON_MEMORY_REGION(block + 1, class_room(size_class));
  block->older = job->freed[size_class];
  job->freed[size_class] = block;
}

/* Makes the neighbors that a block names point back at it. */
static void link_block(rb_job *job, rb_block *block) {
  *(block->newer ? &block->newer->older : &job->newest) = block;
  if (block->older) {
    block->older->newer = block;
  }
}

void *rb_alloc(rb_job *job, size_t count, size_t size) {
  rb_block *block = new_block(job, count, size);
  if (!block) {
    return NULL;
  }
  block->older = job->newest;
  block->newer = NULL;
  block->serial = job->blocks_made++;
  link_block(job, block);
  return block + 1;
}

bool rb_fill(rb_job *job, void *to, const void *from, size_t size) {
  enum { FILL_BATCH = 1 << 20, BYTES_PER_WORK = 16 };
  for (size_t done = 0; done < size; done += FILL_BATCH) {
    size_t batch = size - done < FILL_BATCH ? size - done : FILL_BATCH;
    uint64_t sooner = batch / BYTES_PER_WORK;
    job->next_poll -= sooner < job->next_poll ? sooner : job->next_poll;
    if (!rb_spend(job, 0)) {
      return false;
    }
    if (from) {
      memcpy((char *)to + done, (const char *)from + done, batch);
    } else {
      memset((char *)to + done, 0, batch);
    }
  }
  return true;
}

void *rb_alloc_zeros(rb_job *job, size_t count, size_t size) {
  void *memory = rb_alloc(job, count, size);
  return memory && rb_fill(job, memory, NULL, count * size) ? memory : NULL;
}

void *rb_resize(rb_job *job, void *memory, size_t count, size_t size) {
  if (!memory) {
    return rb_alloc(job, count, size);
  }
  rb_block *old = (rb_block *)memory - 1;
  rb_block *block = new_block(job, count, size);
  if (!block) {
    return NULL;
  }
  rb_fill(job, block + 1, memory, old->size < block->size ? old->size : block->size);
  block->older = old->older;
  block->newer = old->newer;
  block->serial = old->serial;
  link_block(job, block);
  retire_block(job, old);
  return block + 1;
}

void rb_keep(rb_job *job, void *memory) {
  if (!memory) {
    return;
  }
  const rb_block *block = (rb_block *)memory - 1;
  *(block == job->newest ? &job->newest : &block->newer->older) = block->older;
  if (block->older) {
    block->older->newer = block->newer;
  }
}

void rb_free_kept(const redblue_context *context, void *memory) {
  if (!memory) {
    return;
  }
  rb_block *block = (rb_block *)memory - 1;
  if (context->release) {
    context->release(context->user, block);
  } else {
    free(block);
  }
}

void rb_free(rb_job *job, void *memory) {
  if (memory) {
    rb_keep(job, memory);
    retire_block(job, (rb_block *)memory - 1);
  }
}

void rb_free_since(rb_job *job, uint64_t mark) {
  while (job->newest && job->newest->serial >= mark) {
    rb_free(job, job->newest + 1);
  }
}
