/* Makes a small question out of the input, and holds its answer against every plan there is. */
#include "base/assert.h"
#include "exhaustive.h"
#include "fuzz.h"

#include <string.h>

/* The first bytes of the input. The rest overwrite the costs of arcs and the weights of points. */
typedef struct recipe {
  uint8_t seed[4], kind, is_cover, is_anywhere, scale;
} recipe;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const double scales[] = {1, 0.1, 1e-300, 1e147};
  recipe how;
  if (size < sizeof how) {
    return 0;
  }
  memcpy(&how, data, sizeof how);
  travel_kind kind = (travel_kind)(how.kind % TRAVEL_KINDS);
  uint32_t seed = 0;
  memcpy(&seed, how.seed, sizeof seed);
  question asked = small_question(seed, kind);
  asked.is_cover = how.is_cover % 2;
  asked.is_anywhere = kind < BY_ROAD && how.is_anywhere % 4 == 1;
  rb_dev->all_large = how.is_cover / 2 % 4 == 1;
  asked.effort = asked.is_anywhere || rb_dev->all_large ? 0 : asked.effort;
  for (size_t i = 0; sizeof how + i < size; i++) {
    uint8_t byte = data[sizeof how + i];
    if (i < asked.arc_count) {
      asked.arcs[i].cost = byte * scales[how.scale % 4];
    } else if (asked.weights && i - asked.arc_count + 1 < asked.points.points.count) {
      asked.weights[i - asked.arc_count + 1] = byte * byte * byte;
    }
  }
  check_against_every_plan(&asked);
  question_free(&asked);
  return 0;
}
