/* A SQL value as a plain struct. It does not own its bytes. */
#ifndef RBX_VALUE_H
#define RBX_VALUE_H

#include "host.h"
#include "text/span.h"

#include <stdint.h>

typedef enum rbx_type { RBX_NULL, RBX_INTEGER, RBX_REAL, RBX_TEXT, RBX_BLOB } rbx_type;

/* All zeros is NULL. */
typedef struct rbx_value {
  uint8_t type; /* an rbx_type */
  bool literal; /* the bytes are a C string literal, so SQLite need not copy them */
  int size;     /* of the bytes; text is UTF-8 and may have no terminator */
  union {
    int64_t integer;
    double real;
    const char *bytes;
  };
} rbx_value;

static inline rbx_value rbx_null(void) {
  return (rbx_value){.type = RBX_NULL};
}

static inline rbx_value rbx_integer(int64_t integer) {
  return (rbx_value){.type = RBX_INTEGER, .integer = integer};
}

static inline rbx_value rbx_real(double real) {
  return (rbx_value){.type = RBX_REAL, .real = real};
}

static inline rbx_value rbx_text(const char *text, size_t size) {
  return (rbx_value){.type = RBX_TEXT, .size = (int)size, .bytes = text};
}

static inline bool rbx_has_bytes(rbx_value value) {
  return value.type == RBX_TEXT || value.type == RBX_BLOB;
}

static inline bool rbx_is_number(rbx_value value) {
  return value.type == RBX_INTEGER || value.type == RBX_REAL;
}

/* For a value that has bytes. */
static inline rbx_span rbx_bytes_of(rbx_value value) {
  return (rbx_span){value.bytes, value.bytes + value.size};
}

/* Views one of SQLite's values, for as long as that stays unchanged. False if out of memory. */
static inline bool rbx_view(sqlite3_value *source, rbx_value *value) {
  int type = sqlite3_value_type(source);
  if (type == SQLITE_FLOAT) {
    *value = rbx_real(sqlite3_value_double(source));
  } else if (type == SQLITE_INTEGER) {
    *value = rbx_integer(sqlite3_value_int64(source));
  } else if (type == SQLITE_NULL) {
    *value = rbx_null();
  } else {
    bool text = type == SQLITE_TEXT;
    const void *bytes = text ? sqlite3_value_text(source) : sqlite3_value_blob(source);
    int size = sqlite3_value_bytes(source);
    *value = bytes ? rbx_text(bytes, (size_t)size) : rbx_text("", 0);
    value->type = text ? RBX_TEXT : RBX_BLOB;
    return bytes || (!text && size == 0);
  }
  return true;
}

/* Makes a value the result of a SQL function or column. */
void rbx_return(sqlite3_context *context, rbx_value value);

/* A number, or text that spells one. */
bool rbx_as_number(rbx_value value, double *number);

/* The same, and the text may set its thousands apart. */
bool rbx_as_amount(rbx_value value, double *number);

/* True for text that is the lower-case word, give or take letter case and surrounding spaces. */
bool rbx_is_word(rbx_value value, const char *word);

/* NULL, or text that holds nothing but spaces. */
bool rbx_is_blank(rbx_value value);

/* Orders values as SQL does, except that text which spells a number counts as that number. */
int rbx_compare(rbx_value a, rbx_value b);

/* The same type and the same bits. Identical values have the same hash. */
bool rbx_identical(rbx_value a, rbx_value b);
uint64_t rbx_hash(rbx_value value);

/* One step of a hash: every bit of the word reaches the high bits. */
static inline uint64_t rbx_mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
  return hash ^ (hash >> 32);
}

/* A value as an error message shows it: like a SQL literal, in valid UTF-8, cut short if long. */
typedef struct rbx_shown {
  char text[80];
} rbx_shown;

rbx_shown rbx_show(rbx_value value);

#endif
