#include "access.h"

#include <string.h>

/* A role is one of these plus the index of an argument or a column. EXPLAIN prints it. */
enum { KEY_ROLE = '0', VARIABLE_ROLE = 'A', LITERAL_ROLE = 'a' };

/* The flags describe the probe, and above that hold two sets of arguments. */
enum {
  PROBE_FOLDED = 1,
  PROBE_MATCHES_NULL = 2,
  PROBE_LIST = 4,
  UNGIVEN_SHIFT = 3,                              /* needed or mentioned, but given no value */
  RECHECKED_SHIFT = UNGIVEN_SHIFT + RBX_ARGUMENTS /* SQLite will itself test column = value */
};

/* SQLite leaves only this many of a table's constraints wholly to the table. */
enum { MOST_OMITTED = 16 };

static bool is_required(rbx_argument argument) {
  return argument <= RBX_ALPHA;
}

static bool takes_argument_role(char role) {
  return role >= VARIABLE_ROLE;
}

static rbx_argument argument_in_role(char role) {
  return (rbx_argument)(role - (role >= LITERAL_ROLE ? LITERAL_ROLE : VARIABLE_ROLE));
}

/* ---- Choosing ------------------------------------------------------------------------------- */

static bool is_condition(const struct sqlite3_index_constraint *constraint) {
  return constraint->op != SQLITE_INDEX_CONSTRAINT_LIMIT &&
         constraint->op != SQLITE_INDEX_CONSTRAINT_OFFSET && constraint->iColumn >= 0;
}

static void ask_for_value(sqlite3_index_info *info, int constraint, int role) {
  size_t count = strlen(info->idxStr);
  info->idxStr[count] = (char)role;
  info->idxStr[count + 1] = '\0';
  info->aConstraintUsage[constraint].argvIndex = (int)count + 1;
}

/* Asks for every value given to an argument. Sets a bit in `given` for each argument that gets
 * one, and in `later` for each that is compared with a table further on in the join. */
static int ask_for_arguments(const rbx_table *table, sqlite3_index_info *info, int *given,
                             int *later, char **message) {
  for (int i = 0; i < info->nConstraint; i++) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
    if (!is_condition(constraint) || constraint->iColumn < table->column_count) {
      continue;
    }
    rbx_argument argument = table->arguments[constraint->iColumn - table->column_count];
    if (constraint->op != SQLITE_INDEX_CONSTRAINT_EQ) {
      sqlite3_free(*message);
      *message = sqlite3_mprintf("%s: %s is an argument, so only = or IN can be applied to it",
                                 table->name, rbx_argument_name(argument));
      return *message ? SQLITE_ERROR : SQLITE_NOMEM;
    }
    *(constraint->usable ? given : later) |= 1 << argument;
    if (constraint->usable) {
      sqlite3_value *literal = NULL;
      if (sqlite3_vtab_rhs_value(info, i, &literal) == SQLITE_NOMEM) {
        return SQLITE_NOMEM;
      }
      ask_for_value(info, i, (literal ? LITERAL_ROLE : VARIABLE_ROLE) + (int)argument);
      info->aConstraintUsage[i].omit = true;
      info->idxNum |= (i >= MOST_OMITTED) << (RECHECKED_SHIFT + argument);
    }
  }
  return SQLITE_OK;
}

/* The flags for looking rows up by a constraint, or -1 if an index cannot serve it. */
static int probe_flags(sqlite3_index_info *info, int constraint) {
  int op = info->aConstraint[constraint].op;
  if (op != SQLITE_INDEX_CONSTRAINT_EQ && op != SQLITE_INDEX_CONSTRAINT_IS) {
    return -1;
  }
  const char *collation = sqlite3_vtab_collation(info, constraint);
  bool folded = !sqlite3_stricmp(collation, "NOCASE") || !sqlite3_stricmp(collation, "RTRIM");
  if (!folded && sqlite3_stricmp(collation, "BINARY") != 0) {
    return -1;
  }
  if (sqlite3_vtab_in(info, constraint, -1)) {
    return PROBE_LIST | PROBE_FOLDED; /* SQLite does not tell of a COLLATE inside the list */
  }
  return (folded ? PROBE_FOLDED : 0) | (op == SQLITE_INDEX_CONSTRAINT_IS ? PROBE_MATCHES_NULL : 0);
}

/* Asks for the key that should leave the fewest rows. SQLite still checks each row against it. */
static void ask_for_key(const rbx_table *table, sqlite3_index_info *info) {
  enum { TYPICAL_LIST = 10 };
  int best = -1;
  info->estimatedRows = table->typical_rows;
  for (int i = 0; i < info->nConstraint; i++) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
    if (!is_condition(constraint) || !constraint->usable ||
        constraint->iColumn >= table->column_count) {
      continue;
    }
    int flags = probe_flags(info, i);
    int rows = table->columns[constraint->iColumn].rows_per_key;
    rows *= flags & PROBE_LIST ? TYPICAL_LIST : 1;
    if (flags >= 0 && rows > 0 && rows < info->estimatedRows) {
      best = i;
      info->estimatedRows = rows;
    }
  }
  if (best >= 0) {
    info->idxNum |= probe_flags(info, best);
    ask_for_value(info, best, KEY_ROLE + info->aConstraint[best].iColumn);
    sqlite3_vtab_in(info, best, 1);
  }
}

/* The arguments that the function needs or the statement mentions, a bit for each. */
static int wanted_arguments(const rbx_table *table, const sqlite3_index_info *info) {
  int wanted = 0;
  for (int i = 0; i < table->argument_count; i++) {
    if (is_required(table->arguments[i]) || (info->colUsed >> (table->column_count + i) & 1)) {
      wanted |= 1 << table->arguments[i];
    }
  }
  return wanted;
}

int rbx_choose_access(const rbx_table *table, sqlite3_index_info *info, char **message) {
  char *roles = sqlite3_malloc(info->nConstraint + 1);
  if (!roles) {
    return SQLITE_NOMEM;
  }
  roles[0] = '\0';
  info->idxStr = roles;
  int given = 0;
  int later = 0;
  int code = ask_for_arguments(table, info, &given, &later, message);
  if (code != SQLITE_OK || (later & ~given)) {
    info->idxStr = NULL;
    sqlite3_free(roles);
    return code != SQLITE_OK ? code : SQLITE_CONSTRAINT;
  }
  info->needToFreeIdxStr = true;
  ask_for_key(table, info);
  info->estimatedCost = (double)info->estimatedRows * (later ? 100 : 1);

  /* A missing argument is no error yet: SQLite also asks about each branch of an OR on its own.
   * Such a branch lacks even the points, but gets the statement's other terms once it is chosen,
   * so it is a better hope than a way that has those terms and still lacks something. */
  int ungiven = wanted_arguments(table, info) & ~given;
  if (ungiven) {
    info->idxNum |= ungiven << UNGIVEN_SHIFT;
    info->estimatedCost = ungiven & 1 << RBX_POINTS ? 1e30 : 1e40;
  }
  return SQLITE_OK;
}

/* ---- Following ------------------------------------------------------------------------------ */

/* SQLite hides some conditions from a table and tests them on the column instead: those in an
 * expression, say, or in the WHERE of an outer join. Were the column to read as the default, they
 * would drop every row in silence, so it has no value unless it was given one. */
static bool refuse_ungiven(rbx_call *call, rbx_argument argument) {
  const char *name = rbx_argument_name(argument);
  if (argument == RBX_POINTS) {
    return rbx_fail(call,
                    "points is missing: give the text of a query as the first argument (on the "
                    "right of a RIGHT or FULL JOIN, SQLite loses "
                    "the arguments: move the call into WITH ... AS MATERIALIZED)");
  }
  if (is_required(argument)) {
    return rbx_fail(call,
                    "%s is missing: give it by position or as WHERE %s = ... (a column of an "
                    "outer table needs its prefix: t.%s)",
                    name, name, name);
  }
  return rbx_fail(call,
                  "%s is used but not given: give it by position or with = or IN (in the ON clause "
                  "of a LEFT JOIN), and write a column of an outer table as t.%s",
                  name, name);
}

static bool check_presence(rbx_call *call, const rbx_table *table, int flags) {
  for (int i = 0; i < table->argument_count; i++) {
    rbx_argument argument = table->arguments[i];
    if (flags >> (UNGIVEN_SHIFT + argument) & 1) {
      return refuse_ungiven(call, argument);
    }
    const char *name = rbx_argument_name(argument);
    if (!rbx_given(call, argument) && is_required(argument)) {
      return rbx_fail(call, "%s is NULL, but it is required", name);
    }
    if (!rbx_given(call, argument) && flags >> (RECHECKED_SHIFT + argument) & 1) {
      return rbx_fail(call,
                      "%s is NULL, which SQLite cannot pass among over %d arguments and "
                      "conditions: leave it out",
                      name, MOST_OMITTED);
    }
  }
  return true;
}

/* An argument may be given twice. NULL gives way. Two different literals are a mistake, while a
 * value that varies is being filtered by the other. */
bool rbx_gather_arguments(rbx_call *call, const rbx_table *table, rbx_access access,
                          rbx_value *arguments) {
  bool literal[RBX_ARGUMENTS] = {false};
  bool agreed = true;
  for (int i = 0; takes_argument_role(access.roles[i]); i++) {
    rbx_argument argument = argument_in_role(access.roles[i]);
    rbx_value value;
    if (!rbx_view(access.values[i], &value)) {
      return rbx_fail_memory(call);
    }
    if (!rbx_given(call, argument)) {
      arguments[argument] = value;
      literal[argument] = access.roles[i] >= LITERAL_ROLE;
    } else if (value.type != RBX_NULL && rbx_compare(value, arguments[argument]) != 0) {
      agreed = false;
      if (literal[argument] && access.roles[i] >= LITERAL_ROLE) {
        rbx_shown one = rbx_show(value);
        rbx_shown other = rbx_show(arguments[argument]);
        return rbx_fail(call, "%s is given twice, as %s and as %s", rbx_argument_name(argument),
                        one.text, other.text);
      }
    }
  }
  return check_presence(call, table, access.flags) && agreed;
}

rbx_probe rbx_probe_of(rbx_access access) {
  int i = 0;
  while (takes_argument_role(access.roles[i])) {
    i++;
  }
  if (access.roles[i] == '\0') {
    return (rbx_probe){0};
  }
  return (rbx_probe){.column = access.roles[i] - KEY_ROLE,
                     .folded = access.flags & PROBE_FOLDED,
                     .matches_null = access.flags & PROBE_MATCHES_NULL,
                     .list = access.flags & PROBE_LIST,
                     .key = access.values[i]};
}

bool rbx_is_constant(rbx_access access) {
  const char *role = access.roles;
  while (*role >= LITERAL_ROLE) {
    role++;
  }
  return !takes_argument_role(*role);
}
