#include "access.h"

#include "crowding.h"

#include <assert.h>
#include <string.h>

/* Each value that xFilter gets has a role, which EXPLAIN prints: a letter for an argument, in lower
 * case if it is a literal, and last the key of a lookup. */
enum { KEY_ROLE = '=', VARIABLE_ROLE = 'A', LITERAL_ROLE = 'a' };
static_assert(RBX_ARGUMENTS <= 'z' - 'a' + 1, "each argument needs a letter");

/* The flags hold a few bits and then three small numbers. */
enum {
  PROBE_FOLDED = 1,
  PROBE_MATCHES_NULL = 2,
  PROBE_LIST = 4,
  UNGIVEN_IS_MENTIONED = 8,
  READS_COSTLY = 16,
  FIELD_BITS = 6,
  KEY_COLUMN_FIELD = 5,
  UNGIVEN_FIELD = KEY_COLUMN_FIELD + FIELD_BITS, /* 1 + the first argument that lacks a value */
  OMITTED_FIELD = UNGIVEN_FIELD + FIELD_BITS     /* SQLite itself tests values after so many */
};

static int flag_field(int flags, int field) {
  return flags >> field & ((1 << FIELD_BITS) - 1);
}

static bool takes_argument_role(char role) {
  return role >= VARIABLE_ROLE;
}

static rbx_argument argument_in_role(char role) {
  return (rbx_argument)(role - (role >= LITERAL_ROLE ? LITERAL_ROLE : VARIABLE_ROLE));
}

/* ---- Choosing: the arguments ---------------------------------------------------------------- */

/* What the constraints say of the arguments. */
typedef struct argument_terms {
  rbx_argument_set given;
  rbx_argument_set later; /* compared with a table further on in the join */
  bool fragile;           /* one may be NULL or a subquery */
} argument_terms;

static void ask_for_value(sqlite3_index_info *info, int constraint, int role) {
  size_t count = strlen(info->idxStr);
  info->idxStr[count] = (char)role;
  info->idxStr[count + 1] = '\0';
  info->aConstraintUsage[constraint].argvIndex = (int)count + 1;
}

static int ask_for_arguments(const rbx_table *table, sqlite3_index_info *info,
                             argument_terms *terms, char **message) {
  for (int i = 0; i < info->nConstraint; i++) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
    if (!rbx_is_on_argument(table, constraint)) {
      continue;
    }
    rbx_argument argument = table->arguments[constraint->iColumn - table->column_count];
    if (constraint->op != SQLITE_INDEX_CONSTRAINT_EQ) {
      sqlite3_free(*message);
      *message = sqlite3_mprintf("%s: %s is an argument, so only = or IN can be applied to it",
                                 table->name, rbx_argument_name(argument));
      return *message ? SQLITE_ERROR : SQLITE_NOMEM;
    }
    sqlite3_value *literal = NULL;
    if (sqlite3_vtab_rhs_value(info, i, &literal) == SQLITE_NOMEM) {
      return SQLITE_NOMEM;
    }
    terms->fragile |= !literal || sqlite3_value_type(literal) == SQLITE_NULL;
    *(constraint->usable ? &terms->given : &terms->later) |= rbx_set_of(argument);
    if (constraint->usable) {
      ask_for_value(info, i, (literal ? LITERAL_ROLE : VARIABLE_ROLE) + (int)argument);
      info->aConstraintUsage[i].omit = true;
      info->idxNum += (i < RBX_MOST_OMITTED) << OMITTED_FIELD;
    }
  }
  return SQLITE_OK;
}

/* A missing argument is no error yet: SQLite also asks about other join orders, and about each
 * branch of an OR on its own. A way that lacks one is only made a last resort, and fails in xFilter
 * with a better message than SQLite's "no query solution". */
static const double cost_of_bare_branch = 1e30; /* older versions add the other terms later */
static const double cost_of_ungiven = 1e40;
static const double cost_of_wrong_order = 1e100;

static void note_ungiven(const rbx_table *table, sqlite3_index_info *info,
                         const argument_terms *terms) {
  for (int i = 0; i < table->argument_count; i++) {
    rbx_argument argument = table->arguments[i];
    bool mentioned = info->colUsed >> (table->column_count + i) & 1;
    if (!rbx_set_has(terms->given, argument) && (mentioned || rbx_is_required(table, argument))) {
      info->idxNum |= (1 + (int)argument) << UNGIVEN_FIELD | (mentioned ? UNGIVEN_IS_MENTIONED : 0);
      info->estimatedCost = argument == RBX_POINTS ? cost_of_bare_branch : cost_of_ungiven;
      break;
    }
  }
  if (terms->later & ~terms->given) {
    info->estimatedCost = cost_of_wrong_order;
  }
}

/* ---- Choosing: the key ---------------------------------------------------------------------- */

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
    if (!constraint->usable || !rbx_is_on_result(table, constraint)) {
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
    info->idxNum |= probe_flags(info, best) | info->aConstraint[best].iColumn << KEY_COLUMN_FIELD;
    ask_for_value(info, best, KEY_ROLE);
    sqlite3_vtab_in(info, best, 1);
  }
}

int rbx_choose_access(const rbx_table *table, sqlite3_index_info *info, rbx_last_question *last,
                      char **message) {
  enum { LATER_PENALTY = 100 }; /* rows that a later table would have filtered first */
  char *roles = sqlite3_malloc(info->nConstraint + 1);
  if (!roles) {
    return SQLITE_NOMEM;
  }
  roles[0] = '\0';
  info->idxStr = roles;
  rbx_bring_arguments_forward(table, info);
  argument_terms terms = {0};
  int code = ask_for_arguments(table, info, &terms, message);
  if (code != SQLITE_OK) {
    info->idxStr = NULL;
    sqlite3_free(roles);
    return code;
  }
  info->needToFreeIdxStr = true;
  ask_for_key(table, info);
  if (rbx_is_branch(info, last) && terms.fragile) {
    info->estimatedRows =
        table->typical_rows - table->typical_rows / 4; /* two cost more than a scan */
  }
  info->estimatedCost = (double)info->estimatedRows * (terms.later ? LATER_PENALTY : 1);
  note_ungiven(table, info, &terms);
  if (table->costly_column > 0 && info->colUsed >> table->costly_column & 1) {
    info->idxNum |= READS_COSTLY;
  }
  return SQLITE_OK;
}

/* ---- Following ------------------------------------------------------------------------------ */

/* SQLite hides some conditions from a table and tests them on the column instead: those in an
 * expression, say, or in the WHERE of an outer join. Were the column to read as the default, they
 * would drop every row in silence, so it has no value unless it was given one. */
static bool refuse_ungiven(rbx_call *call, rbx_argument argument, bool mentioned) {
  const char *name = rbx_argument_name(argument);
  if (mentioned) {
    return rbx_fail(
        call,
        "%s is used but not given: SQLite passes on an argument only by position or with = or IN. "
        "Check the join order (a table that it comes from must be left of the call in a CROSS or "
        "LEFT JOIN), write a column of an outer table as t.%s, and use the ON clause of a LEFT "
        "JOIN. SQLite also loses a subquery beside an OR of arguments (join a table of them "
        "instead), and all on the right of a RIGHT or FULL JOIN (use WITH ... AS MATERIALIZED)",
        name, name);
  }
  if (argument == RBX_POINTS) {
    return rbx_fail(call, "points is missing: give the text of a query as the first argument");
  }
  return rbx_fail(call, "%s is missing: give it by position or as WHERE %s = ...", name, name);
}

static bool check_required(rbx_call *call, const rbx_table *table) {
  for (int i = 0; i < table->argument_count; i++) {
    rbx_argument argument = table->arguments[i];
    if (!rbx_given(call, argument) && rbx_is_required(table, argument)) {
      return rbx_fail(call, "%s is %s, but it is required", rbx_argument_name(argument),
                      rbx_show(call->arguments[argument]).text);
    }
  }
  return true;
}

/* An argument may be given twice. NULL or a blank gives way. Two different literals are a mistake,
 * while a value that varies is being filtered by the other. */
bool rbx_gather_arguments(rbx_call *call, const rbx_table *table, rbx_access access,
                          rbx_value *arguments, rbx_argument_set *nulls) {
  call->reads_costly = access.flags & READS_COSTLY;
  int ungiven = flag_field(access.flags, UNGIVEN_FIELD);
  if (ungiven) {
    return refuse_ungiven(call, (rbx_argument)(ungiven - 1), access.flags & UNGIVEN_IS_MENTIONED);
  }
  bool literal[RBX_ARGUMENTS] = {false};
  bool agreed = true;
  *nulls = 0;
  for (int i = 0; takes_argument_role(access.roles[i]); i++) {
    rbx_argument argument = argument_in_role(access.roles[i]);
    rbx_value value;
    if (!rbx_view(access.values[i], &value)) {
      return rbx_fail_memory(call);
    }
    if (value.type == RBX_NULL) {
      *nulls |= rbx_set_of(argument);
      if (i >= flag_field(access.flags, OMITTED_FIELD) && !rbx_is_required(table, argument)) {
        return rbx_fail(call,
                        "%s is NULL, which SQLite cannot pass among over %d arguments and "
                        "conditions: leave it out, or hide a condition with a plus, as in +x >= 0",
                        rbx_argument_name(argument), RBX_MOST_OMITTED);
      }
    } else if (!rbx_given(call, argument)) {
      arguments[argument] = value;
      literal[argument] = access.roles[i] >= LITERAL_ROLE;
    } else if (!rbx_is_blank(value) && rbx_compare(value, arguments[argument]) != 0) {
      agreed = false;
      if (literal[argument] && access.roles[i] >= LITERAL_ROLE) {
        rbx_shown one = rbx_show(value);
        rbx_shown other = rbx_show(arguments[argument]);
        return rbx_fail(call, "%s is given twice, as %s and as %s", rbx_argument_name(argument),
                        one.text, other.text);
      }
    }
  }
  return check_required(call, table) && agreed;
}

rbx_probe rbx_probe_of(rbx_access access) {
  int i = 0;
  while (takes_argument_role(access.roles[i])) {
    i++;
  }
  if (access.roles[i] == '\0') {
    return (rbx_probe){0};
  }
  return (rbx_probe){.column = flag_field(access.flags, KEY_COLUMN_FIELD),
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
