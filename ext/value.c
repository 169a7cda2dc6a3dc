#include "value.h"

#include "text/number.h"

#include <math.h>
#include <string.h>

void rbx_return(sqlite3_context *context, rbx_value value) {
  if (value.type == RBX_INTEGER) {
    sqlite3_result_int64(context, value.integer);
  } else if (value.type == RBX_REAL) {
    sqlite3_result_double(context, value.real);
  } else if (value.literal) {
    sqlite3_result_text(context, value.bytes, -1, SQLITE_STATIC);
  } else if (rbx_has_bytes(value)) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): SQLite defines it as a cast of -1 */
    sqlite3_destructor_type copy = SQLITE_TRANSIENT;
    if (value.type == RBX_TEXT) {
      sqlite3_result_text(context, value.bytes, value.size, copy);
    } else {
      sqlite3_result_blob(context, value.bytes, value.size, copy);
    }
  }
}

bool rbx_as_number(rbx_value value, double *number) {
  if (rbx_is_number(value)) {
    *number = value.type == RBX_REAL ? value.real : (double)value.integer;
    return true;
  }
  return value.type == RBX_TEXT && rbx_parse_number(rbx_bytes_of(value), number) == RBX_PARSED;
}

bool rbx_as_amount(rbx_value value, double *number) {
  return value.type == RBX_TEXT ? rbx_parse_amount(rbx_bytes_of(value), number) == RBX_PARSED
                                : rbx_as_number(value, number);
}

bool rbx_is_word(rbx_value value, const char *word) {
  return value.type == RBX_TEXT && rbx_spells(rbx_trim(rbx_bytes_of(value)), word);
}

bool rbx_is_blank(rbx_value value) {
  if (value.type != RBX_TEXT) {
    return value.type == RBX_NULL;
  }
  rbx_span text = rbx_bytes_of(value);
  rbx_skip_spaces(&text);
  return rbx_at_end(text);
}

int rbx_compare(rbx_value a, rbx_value b) {
  if (a.type == RBX_INTEGER && b.type == RBX_INTEGER) {
    return (a.integer > b.integer) - (a.integer < b.integer);
  }
  double x = 0;
  double y = 0;
  int a_rank = rbx_as_number(a, &x) ? RBX_REAL : a.type;
  int b_rank = rbx_as_number(b, &y) ? RBX_REAL : b.type;
  if (a_rank != b_rank) {
    return a_rank - b_rank;
  }
  if (a_rank == RBX_REAL && x != y) {
    return x < y ? -1 : 1;
  }
  if (!rbx_has_bytes(a) || !rbx_has_bytes(b)) {
    return 0;
  }
  int order = memcmp(a.bytes, b.bytes, (size_t)(a.size < b.size ? a.size : b.size));
  return order ? order : a.size - b.size;
}

bool rbx_identical(rbx_value a, rbx_value b) {
  if (a.type != b.type || a.size != b.size) {
    return false;
  }
  return rbx_has_bytes(a) ? memcmp(a.bytes, b.bytes, (size_t)a.size) == 0 : a.integer == b.integer;
}

uint64_t rbx_hash(rbx_value value) {
  if (!rbx_has_bytes(value)) {
    return rbx_mix(rbx_mix(0, (uint64_t)value.integer), value.type);
  }
  uint64_t hash = (uint64_t)value.size;
  uint64_t word = 0;
  int at = 0;
  for (; at + 8 <= value.size; at += 8) {
    memcpy(&word, value.bytes + at, 8);
    hash = rbx_mix(hash, word);
  }
  for (word = 0; at < value.size; at++) {
    word = word << 8 | (unsigned char)value.bytes[at];
  }
  return rbx_mix(rbx_mix(hash, word), value.type);
}

/* The size of the printable UTF-8 character that the text starts with, or 0. */
static size_t printable_size(rbx_span text) {
  unsigned char lead = (unsigned char)*text.at;
  if (lead < 0xc2 || lead > 0xf4) {
    return lead >= ' ' && lead < 0x7f;
  }
  size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  unsigned code = lead & (0x7fU >> size);
  for (size_t i = 1; i < size; i++) {
    if (i == rbx_size(text) || (text.at[i] & 0xc0) != 0x80) {
      return 0;
    }
    code = code << 6 | ((unsigned char)text.at[i] & 0x3fU);
  }
  /* Not a control, an overlong form, a surrogate, or a code that is no character. */
  static const unsigned least[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
  bool surrogate = code >= 0xd800 && code < 0xe000;
  return code >= least[size] && !surrogate && (code & 0xfffe) != 0xfffe && code < 0x110000 ? size
                                                                                           : 0;
}

static void show_text(rbx_span text, rbx_shown *shown) {
  enum { MOST_BYTES = 60 };
  char *out = shown->text;
  *out++ = '\'';
  while (!rbx_at_end(text) && out < shown->text + MOST_BYTES) {
    size_t size = printable_size(text);
    if (size == 0) {
      out += strlen(sqlite3_snprintf(5, out, "\\x%02x", (unsigned char)*text.at++));
    }
    for (; size > 0; size--) {
      *out++ = *text.at++;
    }
  }
  sqlite3_snprintf(5, out, rbx_at_end(text) ? "'" : "...'");
}

rbx_shown rbx_show(rbx_value value) {
  rbx_shown shown = {"NULL"};
  if (value.type == RBX_INTEGER) {
    sqlite3_snprintf(sizeof shown.text, shown.text, "%lld", (long long)value.integer);
  } else if (value.type == RBX_REAL && isfinite(value.real)) {
    rbx_format_number(value.real, shown.text);
  } else if (value.type == RBX_REAL) {
    sqlite3_snprintf(sizeof shown.text, shown.text, value.real < 0 ? "-Inf" : "Inf");
  } else if (value.type == RBX_TEXT) {
    show_text(rbx_bytes_of(value), &shown);
  } else if (value.type == RBX_BLOB) {
    sqlite3_snprintf(sizeof shown.text, shown.text, "a blob");
  }
  return shown;
}
