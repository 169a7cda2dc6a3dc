/* One call of a table-valued function: its arguments, its memory and its first failure.
 *
 * A failure sticks. After one, allocations return NULL and checks false, so code may take several
 * steps and test once, and may return early without freeing. */
#ifndef RBX_CALL_H
#define RBX_CALL_H

#include "pool.h"
#include "redblue.h"
#include "value.h"

/* Every argument of every function. */
typedef enum rbx_argument {
  RBX_POINTS,
  RBX_CENTERS,
  RBX_P,
  RBX_Q,
  RBX_ALPHA, /* the last that is required wherever it is taken */
  RBX_LINE,
  RBX_UNIT,
  RBX_PARAMS,
  RBX_EFFORT,
  RBX_STRICT,
  RBX_SITES,
  RBX_FIXED,
  RBX_METHOD,
  RBX_MAX_REACH,
  RBX_LEAVE_OUT,
  RBX_WEIGHTED_BY,
  RBX_ROAD_GRAPH,
  RBX_COST_TABLE,
  RBX_BOTH_COLORS,
  RBX_MAX_LOAD,
  RBX_ARGUMENTS
} rbx_argument;

const char *rbx_argument_name(rbx_argument argument);

/* A bit for each argument. */
typedef uint32_t rbx_argument_set;

static inline rbx_argument_set rbx_set_of(rbx_argument argument) {
  return (rbx_argument_set)1 << argument;
}

static inline bool rbx_set_has(rbx_argument_set set, rbx_argument argument) {
  return set & rbx_set_of(argument);
}

typedef struct rbx_call {
  sqlite3 *db;
  const char *function;
  const rbx_value *arguments; /* by rbx_argument; NULL values for those not given */
  bool reads_costly;          /* the statement may read the table's costly_column */
  int code;                   /* SQLITE_OK until the first failure */
  char *message;
  rbx_pool scratch;        /* freed when the call ends */
  rbx_pool *kept;          /* freed when its rows are no longer needed */
  redblue_context context; /* for the core: it allocates from `kept` and polls with rbx_poll */
  sqlite3_stmt *heartbeat;
} rbx_call;

void rbx_call_begin(rbx_call *call, sqlite3 *db, const char *function, const rbx_value *arguments);

/* Frees the scratch memory and returns the code. A failure's message replaces *message. */
int rbx_call_end(rbx_call *call, char **message);

static inline bool rbx_ok(const rbx_call *call) {
  return call->code == SQLITE_OK;
}

/* A blank, as a web form sends, stands for the default just as NULL does. */
static inline bool rbx_given(const rbx_call *call, rbx_argument argument) {
  return !rbx_is_blank(call->arguments[argument]);
}

/* Each records a failure unless there is one already, and returns false. The format is that of
 * sqlite3_mprintf, and the function's name goes before it. */
bool rbx_fail(rbx_call *call, const char *format, ...);
bool rbx_fail_with(rbx_call *call, int code, const char *format, ...);
bool rbx_fail_memory(rbx_call *call);

/* Takes over the failure, if any, of a step of SQLite's that was for `subject`. True if none. */
bool rbx_check_sqlite(rbx_call *call, int code, const char *subject);

/* The same for a call of the core with call->context. */
bool rbx_check_core(rbx_call *call, redblue_status status);

/* Notices sqlite3_interrupt and advances the host's progress handler. False once the call has
 * failed. It takes about a microsecond. */
bool rbx_poll(rbx_call *call);

/* For the condition of a loop whose steps are short: polls on one step in a few thousand. */
static inline bool rbx_continue(rbx_call *call, size_t step) {
  return step % 4096 != 4095 || rbx_poll(call);
}

/* Room for count items, not cleared. With memory, resizes that block of the same pool. */
void *rbx_resize(rbx_call *call, rbx_pool *pool, void *memory, size_t count, size_t size);

static inline void *rbx_scratch(rbx_call *call, size_t count, size_t size) {
  return rbx_resize(call, &call->scratch, NULL, count, size);
}

static inline void *rbx_keep(rbx_call *call, size_t count, size_t size) {
  return rbx_resize(call, call->kept, NULL, count, size);
}

/* Moves a text into `kept`, and frees its builder. `subject` names it if it is too long. */
rbx_value rbx_keep_text(rbx_call *call, sqlite3_str *out, const char *subject);

#endif
