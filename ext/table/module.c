#include "module.h"

#include "lookup.h"

#include <string.h>

enum { MOST_NESTED_CALLS = 8 };

/* What the tables of one connection share. Each registered module is an owner. */
typedef struct connection_state {
  rbx_host host;
  int owners;
  int depth; /* of calls now running, each from the query of the one before */
  struct table_module {
    struct connection_state *connection;
    const rbx_table *table;
  } modules[];
} connection_state;

/* The answers of one call in one execution of a statement. */
typedef struct call_memory {
  rbx_cache *cache;
  rbx_answer *answer;       /* the latest, or NULL */
  const char *answer_roles; /* of the access that asked for it */
  rbx_argument_set nulls;   /* the arguments to which that access gave a NULL */
  rbx_text_trust trust;
} call_memory;

typedef struct table_cursor {
  sqlite3_vtab_cursor base;
  const rbx_table *table;
  call_memory memory;
  rbx_matches matches;
  size_t position; /* among the matches */
  bool in_branch;  /* of an OR, to judge by SQLite's asking for a rowid */
} table_cursor;

typedef struct table_instance {
  sqlite3_vtab base;
  rbx_host host;
  sqlite3 *db;
  const rbx_table *table;
  connection_state *connection;
  rbx_last_question last_question;
  int open_cursors;
  table_cursor *just_opened; /* while another was open, and not yet used */
} table_instance;

/* ---- Tables --------------------------------------------------------------------------------- */

static int declare_columns(sqlite3 *db, const rbx_table *table) {
  sqlite3_str *text = sqlite3_str_new(db);
  for (int i = 0; i < table->column_count; i++) {
    sqlite3_str_appendf(text, "%s%s %s", i == 0 ? "CREATE TABLE x(" : ", ", table->columns[i].name,
                        table->columns[i].type);
  }
  for (int i = 0; i < table->argument_count; i++) {
    sqlite3_str_appendf(text, ", %s HIDDEN", rbx_argument_name(table->arguments[i]));
  }
  sqlite3_str_appendall(text, ")");
  int code = sqlite3_str_errcode(text);
  char *sql = sqlite3_str_finish(text);
  code = code == SQLITE_OK ? sqlite3_declare_vtab(db, sql) : code;
  sqlite3_free(sql);
  return code;
}

static int new_instance(sqlite3 *db, const struct table_module *module, sqlite3_vtab **vtab) {
  int code = declare_columns(db, module->table);
  if (code != SQLITE_OK) {
    return code;
  }
  /* These run SQL text, so a database file from elsewhere must not call them from its schema. */
  sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
  table_instance *instance = sqlite3_malloc(sizeof *instance);
  if (!instance) {
    return SQLITE_NOMEM;
  }
  *instance = (table_instance){.host = module->connection->host,
                               .db = db,
                               .table = module->table,
                               .connection = module->connection};
  *vtab = &instance->base;
  return SQLITE_OK;
}

static int table_connect(sqlite3 *db, void *data, int argc, const char *const *argv,
                         sqlite3_vtab **vtab, char **error) {
  (void)argc;
  (void)argv;
  (void)error;
  const struct table_module *module = data;
  rbx_host outer = rbx_enter(module->connection->host);
  int code = new_instance(db, module, vtab);
  rbx_leave(outer);
  return code;
}

static int table_disconnect(sqlite3_vtab *vtab) {
  rbx_host outer = rbx_enter(((table_instance *)vtab)->host);
  sqlite3_free(vtab);
  rbx_leave(outer);
  return SQLITE_OK;
}

static int table_best_index(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  table_instance *instance = (table_instance *)vtab;
  rbx_host outer = rbx_enter(instance->host);
  int code = rbx_choose_access(instance->table, info, &instance->last_question, &vtab->zErrMsg);
  rbx_leave(outer);
  return code;
}

/* ---- Cursors -------------------------------------------------------------------------------- */

static int cursor_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **base) {
  table_instance *instance = (table_instance *)vtab;
  rbx_host outer = rbx_enter(instance->host);
  table_cursor *cursor = sqlite3_malloc(sizeof *cursor);
  rbx_leave(outer);
  if (!cursor) {
    return SQLITE_NOMEM;
  }
  *cursor = (table_cursor){.table = instance->table};
  instance->last_question = (rbx_last_question){0}; /* its statement has been planned */
  bool counts_agree = instance->open_cursors > 0 && instance->open_cursors == vtab->nRef;
  instance->just_opened = counts_agree ? cursor : NULL;
  instance->open_cursors++;
  *base = &cursor->base;
  return SQLITE_OK;
}

/* SQLite tells a table nothing about statements, and most versions open a new cursor for each outer
 * row of a correlated subquery and for each branch of an OR. One instruction opens the new cursor,
 * closes the old, and only then counts the new one in nRef. So when that count is one short, the
 * two belong to one execution of one statement, and the old can hand its memory on. */
static int cursor_close(sqlite3_vtab_cursor *base) {
  table_cursor *cursor = (table_cursor *)base;
  table_instance *instance = (table_instance *)base->pVtab;
  rbx_host outer = rbx_enter(instance->host);
  table_cursor *heir = instance->just_opened;
  instance->just_opened = NULL;
  instance->open_cursors--;
  if (heir && heir != cursor && instance->base.nRef == instance->open_cursors - 1) {
    heir->memory = cursor->memory;
  } else {
    rbx_cache_free(cursor->memory.cache);
  }
  rbx_matches_free(&cursor->matches);
  sqlite3_free(cursor);
  rbx_leave(outer);
  return SQLITE_OK;
}

static rbx_answer *compute_answer(table_instance *instance, rbx_call *call, rbx_cache *cache) {
  const rbx_table *table = instance->table;
  if (instance->connection->depth == MOST_NESTED_CALLS) {
    rbx_fail(call, "calls are nested past the limit of %d deep (does a query refer to itself?)",
             MOST_NESTED_CALLS);
    return NULL;
  }
  rbx_answer *answer = rbx_answer_new(call);
  void *result = rbx_keep(call, 1, table->result_size);
  if (answer && result) {
    answer->result = memset(result, 0, table->result_size);
    instance->connection->depth++;
    answer->rows = table->run(call, result);
    instance->connection->depth--;
  }
  if (!rbx_ok(call) || !rbx_cache_add(cache, answer)) {
    rbx_fail_memory(call);
    rbx_answer_free(answer);
    return NULL;
  }
  return answer;
}

/* Literals are not even compared: they may be megabytes of VALUES, and a join asks on every row. */
static bool find_answer(table_instance *instance, call_memory *memory, rbx_call *call,
                        rbx_access access, rbx_value *arguments) {
  if (memory->answer && memory->answer_roles == access.roles && rbx_is_constant(access)) {
    return true;
  }
  memory->answer = NULL;
  memory->answer_roles = access.roles;
  memory->cache = memory->cache ? memory->cache : rbx_cache_new();
  if (!memory->cache) {
    return rbx_fail_memory(call);
  }
  if (rbx_gather_arguments(call, instance->table, access, arguments, &memory->nulls)) {
    rbx_answer *known = rbx_cache_find(memory->cache, arguments);
    memory->answer = known ? known : compute_answer(instance, call, memory->cache);
  }
  return memory->answer != NULL;
}

static int cursor_filter(sqlite3_vtab_cursor *base, int flags, const char *roles, int count,
                         sqlite3_value **values) {
  (void)count;
  table_cursor *cursor = (table_cursor *)base;
  table_instance *instance = (table_instance *)base->pVtab;
  rbx_access access = {flags, roles, values};
  rbx_value arguments[RBX_ARGUMENTS] = {0};
  rbx_host outer = rbx_enter(instance->host);
  rbx_call call;
  rbx_call_begin(&call, instance->db, cursor->table->name, arguments);
  instance->just_opened = NULL;
  cursor->in_branch = false;
  cursor->position = cursor->matches.count = 0;
  if (find_answer(instance, &cursor->memory, &call, access, arguments)) {
    rbx_look_up(&call, cursor->table, cursor->memory.answer, rbx_probe_of(access),
                &cursor->memory.trust, &cursor->matches);
  }
  int code = rbx_call_end(&call, &instance->base.zErrMsg);
  rbx_leave(outer);
  return code;
}

static int cursor_next(sqlite3_vtab_cursor *base) {
  ((table_cursor *)base)->position++;
  return SQLITE_OK;
}

static int cursor_eof(sqlite3_vtab_cursor *base) {
  const table_cursor *cursor = (table_cursor *)base;
  return cursor->position >= cursor->matches.count;
}

/* After the branches of an OR, SQLite tests `unit = NULL` itself, and would drop every row. The
 * planner is steered away from branches, but must take them when they hold arguments. */
static int return_argument(const table_cursor *cursor, sqlite3_context *context,
                           rbx_argument argument) {
  if (!cursor->in_branch || !rbx_set_has(cursor->memory.nulls, argument)) {
    rbx_return(context, cursor->memory.answer->arguments[argument]);
    return SQLITE_OK;
  }
  sqlite3_vtab *vtab = cursor->base.pVtab;
  sqlite3_free(vtab->zErrMsg);
  vtab->zErrMsg = sqlite3_mprintf("%s: %s is NULL, which SQLite cannot pass beside this OR: leave "
                                  "it out, or join a table of arguments instead of the OR",
                                  cursor->table->name, rbx_argument_name(argument));
  return vtab->zErrMsg ? SQLITE_ERROR : SQLITE_NOMEM;
}

static int cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  const table_cursor *cursor = (table_cursor *)base;
  const rbx_table *table = cursor->table;
  rbx_host outer = rbx_enter(((table_instance *)base->pVtab)->host);
  int code = SQLITE_OK;
  if (column < table->column_count) {
    size_t row = rbx_match_at(&cursor->matches, cursor->position);
    rbx_return(context, table->cell(cursor->memory.answer->result, row, column));
  } else {
    code = return_argument(cursor, context, table->arguments[column - table->column_count]);
  }
  rbx_leave(outer);
  return code;
}

/* The branches of an OR drop rows whose rowid was seen, so it depends on the arguments too. */
static int cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  enum { ROW_BITS = 27 };
  table_cursor *cursor = (table_cursor *)base;
  cursor->in_branch = true;
  size_t row = rbx_match_at(&cursor->matches, cursor->position);
  *rowid = (sqlite3_int64)(cursor->memory.answer->hash >> (ROW_BITS + 1) << ROW_BITS | row);
  return SQLITE_OK;
}

/* ---- Registering ---------------------------------------------------------------------------- */

/* With no xCreate, a table exists under the module's name and CREATE VIRTUAL TABLE is refused. */
static const sqlite3_module table_methods = {.xConnect = table_connect,
                                             .xBestIndex = table_best_index,
                                             .xDisconnect = table_disconnect,
                                             .xOpen = cursor_open,
                                             .xClose = cursor_close,
                                             .xFilter = cursor_filter,
                                             .xNext = cursor_next,
                                             .xEof = cursor_eof,
                                             .xColumn = cursor_column,
                                             .xRowid = cursor_rowid};

static void leave_connection(connection_state *connection) {
  if (--connection->owners == 0) {
    rbx_host outer = rbx_enter(connection->host);
    sqlite3_free(connection);
    rbx_leave(outer);
  }
}

static void module_destroy(void *module) {
  leave_connection(((struct table_module *)module)->connection);
}

int rbx_register_tables(sqlite3 *db, rbx_host host, const rbx_table *const *tables) {
  size_t count = 0;
  while (tables[count]) {
    count++;
  }
  connection_state *connection =
      sqlite3_malloc64(sizeof *connection + count * sizeof *connection->modules);
  if (!connection) {
    return SQLITE_NOMEM;
  }
  connection->host = host;
  connection->owners = 1;
  connection->depth = 0;
  int code = SQLITE_OK;
  size_t i = 0;
  for (; i < count && code == SQLITE_OK; i++) {
    connection->modules[i] = (struct table_module){connection, tables[i]};
    connection->owners++; /* SQLite calls module_destroy even if it fails */
    code = sqlite3_create_module_v2(db, tables[i]->name, &table_methods, &connection->modules[i],
                                    module_destroy);
  }
  while (code != SQLITE_OK && i > 0) {
    sqlite3_create_module(db, tables[--i]->name, NULL, NULL);
  }
  leave_connection(connection);
  return code;
}
