#include "places.h"

#include "../arguments.h"
#include "rows.h"

const char *rbx_show_place(rbx_call *call, const rbx_places *places, size_t index) {
  rbx_shown id = rbx_show(rbx_id_at(&places->ids, index));
  const char *query = rbx_argument_name(places->argument);
  if (places->in_row_order && !places->numbered) {
    return rbx_phrase(call, "%s row %lld (id %s)", query, (long long)index + 1, id.text);
  }
  return rbx_phrase(call, "%s %s %s", query, places->numbered ? "row" : "id", id.text);
}

const char *rbx_unit_of_places(rbx_call *call, const rbx_places *places) {
  return places->points.globe_radius > 0 ? rbx_unit_argument(call).name
                                         : rbx_name_of_unit(places->meters);
}
