/* redblue_line and the paper's methods give back all their memory, wherever they are stopped. */
#include "sabotage.h"
#include "sample.h"
#include "test.h"

/* Eight rows that need two centers each, which odd quotas cannot share out. */
static sample awkward_rows(size_t count) {
  uint64_t seed = 1;
  sample set = sample_uniform(&seed, count, 2);
  for (size_t i = 0; i < count; i++) {
    set.axes[0][i] = 45.0 * (double)(i % 8) + 10 * set.axes[0][i];
    set.axes[1][i] /= 4;
  }
  return set;
}

TEST(line_stops_cleanly_in_the_plane) {
  sample set = awkward_rows(4000);
  check_stops_cleanly((solver_call){{set.points, 7, 9, 30, REDBLUE_FAST}, NULL, NULL, NULL}, 100);
  sample_free(&set);
}

TEST(line_stops_cleanly_on_the_globe) {
  sample set = awkward_rows(1500);
  set.points.globe_radius = 57.3;
  for (size_t i = 0; i < set.points.count; i++) {
    set.axes[1][i] *= 4;
  }
  const double line[] = {5, 0, 90, 0};
  check_stops_cleanly((solver_call){{set.points, 7, 9, 30, REDBLUE_FAST}, NULL, line, NULL}, 100);
  sample_free(&set);
}

TEST(line_stops_cleanly_by_the_paper) {
  sample set = awkward_rows(24);
  check_stops_cleanly((solver_call){{set.points, 2, 2, 50, REDBLUE_PAPER}, NULL, NULL, NULL}, 100);
  sample_free(&set);
}
