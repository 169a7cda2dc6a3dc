/* Finds the rows of an answer that may equal a key, through hash indexes built on first use.
 *
 * A table is not told the affinity of a comparison, so the rows are those that could be equal under
 * any, and perhaps a few more. SQLite tests each of them. */
#ifndef RBX_LOOKUP_H
#define RBX_LOOKUP_H

#include "access.h"
#include "cache.h"

/* What a cursor keeps for its lookups. All zeros at first. */
typedef struct rbx_matches {
  bool all;       /* every row of the answer */
  uint32_t *rows; /* else these, ascending */
  size_t count, capacity;
} rbx_matches;

/* What one execution of a statement has learned of the connection's collations. All zeros at
 * first. */
typedef struct rbx_text_trust {
  bool asked_standard, standard; /* rbx_collations_are_standard */
  bool asked_named, none_named;  /* rbx_no_other_collation_is_named */
  bool seen_list;
} rbx_text_trust;

bool rbx_look_up(rbx_call *call, const rbx_table *table, rbx_answer *answer, rbx_probe probe,
                 rbx_text_trust *trust, rbx_matches *matches);

static inline size_t rbx_match_at(const rbx_matches *matches, size_t position) {
  return matches->all ? position : matches->rows[position];
}

void rbx_matches_free(rbx_matches *matches);

#endif
