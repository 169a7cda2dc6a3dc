#include "places.h"

#include "rows.h"

const char *rbx_show_place(rbx_call *call, const rbx_places *places, size_t index) {
  rbx_shown id = rbx_show(rbx_id_at(&places->ids, index));
  return rbx_phrase(call, "%s %s %s", rbx_argument_name(places->argument),
                    places->numbered ? "row" : "id", id.text);
}
