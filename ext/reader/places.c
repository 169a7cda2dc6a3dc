#include "places.h"

#include "rows.h"

const char *rbx_show_place(rbx_call *call, const rbx_places *places, size_t index) {
  rbx_shown id = rbx_show(rbx_id_at(&places->ids, index));
  const char *query = rbx_argument_name(places->argument);
  if (places->in_row_order && !places->numbered) {
    return rbx_phrase(call, "%s row %lld (id %s)", query, (long long)index + 1, id.text);
  }
  return rbx_phrase(call, "%s %s %s", query, places->numbered ? "row" : "id", id.text);
}
