/* The definition of a coordinate system: any text is safe, and wrapping it changes nothing. */
#include "fuzz.h"
#include "geometry/system.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char wrapper[] = "COMPD_CS[\"GEOGCS[\",0,";
  rbx_system system =
      rbx_parse_definition((rbx_span){(const char *)data, (const char *)data + size});
  EXPECT((system.kind == RBX_UNFIT_SYSTEM) == (system.flaw != NULL));
  EXPECT(memchr(system.name, 0, sizeof system.name) && isfinite(system.meters));
  EXPECT(!system.cylinder || system.kind == RBX_PLANE);
  (void)rbx_is_true_to_scale(&system, (double)size * 1e5);
  if (system.kind != RBX_UNKNOWN_SYSTEM) {
    char *text = malloc(sizeof wrapper + size);
    EXPECT(text);
    memcpy(text, wrapper, sizeof wrapper);
    memcpy(text + strlen(wrapper), data, size);
    rbx_system wrapped = rbx_parse_definition((rbx_span){text, text + strlen(wrapper) + size});
    EXPECT(wrapped.kind == system.kind && !rbx_systems_differ(&system, &wrapped));
    free(text);
  }
  return 0;
}
