/* Column names: any two are safe to compare, and a name pairs with itself only across an axis. */
#include "fuzz.h"
#include "text/names.h"

#include <string.h>

static rbx_name studied(const char *text, size_t size) {
  rbx_name name;
  rbx_study_name((rbx_span){text, text + size}, &name);
  EXPECT(strlen(name.key) <= size);
  (void)rbx_last_word_is_id((rbx_span){text, text + size});
  return name;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const char *text = (const char *)data;
  rbx_name first = studied(text, size / 2);
  rbx_name second = studied(text + size / 2, size - size / 2);
  if (rbx_names_pair(&first, &second, RBX_LATITUDE) ||
      rbx_names_pair(&first, &second, RBX_EASTING)) {
    EXPECT(strcmp(first.key, second.key) != 0);
  }
  EXPECT(!rbx_names_pair(&first, &first, RBX_LATITUDE));
  return 0;
}
