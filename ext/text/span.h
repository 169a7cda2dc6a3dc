/* A stretch of UTF-8 text, and the steps that the parsers in this folder take through one. The
 * parsers are pure: they know nothing of SQLite, allocate nothing and ignore the locale. */
#ifndef RBX_SPAN_H
#define RBX_SPAN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct rbx_span {
  const char *at, *end;
} rbx_span;

static inline size_t rbx_size(rbx_span text) {
  return (size_t)(text.end - text.at);
}

static inline bool rbx_at_end(rbx_span text) {
  return text.at == text.end;
}

static inline bool rbx_at_digit(rbx_span text) {
  return !rbx_at_end(text) && *text.at >= '0' && *text.at <= '9';
}

static inline int rbx_lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* For ASCII letters only. */
static inline bool rbx_at_letter(rbx_span text) {
  return !rbx_at_end(text) && rbx_lower(*text.at) >= 'a' && rbx_lower(*text.at) <= 'z';
}

/* Steps over the lower-case word if the text starts with it, in either case. */
static inline bool rbx_take(rbx_span *text, const char *word) {
  const char *at = text->at;
  for (; *word; word++, at++) {
    if (at == text->end || rbx_lower(*at) != *word) {
      return false;
    }
  }
  text->at = at;
  return true;
}

static inline bool rbx_spells(rbx_span text, const char *word) {
  return rbx_take(&text, word) && rbx_at_end(text);
}

/* The same as rbx_take for the first that fits from a list that ends with NULL. */
bool rbx_take_any(rbx_span *text, const char *const *words);

/* Steps over one ASCII, no-break or thin space, or a byte-order mark. */
bool rbx_take_space(rbx_span *text);

static inline void rbx_skip_spaces(rbx_span *text) {
  /* No printable ASCII character starts a space, which settles nearly every call. */
  while (!rbx_at_end(*text) && (signed char)*text->at <= ' ' && rbx_take_space(text)) {
  }
}

/* The same as rbx_take, and steps over the spaces on both sides. */
bool rbx_take_mark(rbx_span *text, const char *mark);

rbx_span rbx_trim(rbx_span text);

#endif
