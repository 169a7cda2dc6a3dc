/* Makes a small question out of the input, and holds its answer against every plan there is. */
#include "base/assert.h"
#include "draw.h"
#include "exhaustive.h"
#include "fuzz.h"

#include <string.h>

/* The first bytes of the input. The rest overwrite the costs of arcs and the weights of points. */
typedef struct recipe {
  uint8_t seed[4], methods, scale;
} recipe;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const double scales[] = {1, 0.1, 1e-300, 1e147};
  recipe how;
  if (size < sizeof how) {
    return 0;
  }
  memcpy(&how, data, sizeof how);
  uint32_t seed = 0;
  memcpy(&seed, how.seed, sizeof seed);
  question asked = small_question(seed);
  asked.function = asked.function == LINE ? APPROX : asked.function;
  rb_dev->all_large = how.methods % 4 == 1;
  asked.effort = asked.is_anywhere || rb_dev->all_large ? 0 : asked.effort;
  for (size_t i = 0; sizeof how + i < size; i++) {
    uint8_t byte = data[sizeof how + i];
    if (i < asked.arc_count) {
      asked.arcs[i].cost = byte * scales[how.scale % 4];
    } else if (asked.weights && !asked.has_loads &&
               i - asked.arc_count + 1 < asked.points.points.count) {
      asked.weights[i - asked.arc_count + 1] = byte * byte * byte;
    }
  }
  answer found = question_answer(&asked);
  check_against_every_plan(&asked, &found, asked.effort > 0 && asked.function != MEDIAN);
  question_free(&asked);
  return 0;
}
