#include "scenes.h"

#include "test.h"

static void scatter_in_ball(uint64_t *seed, const sample *set, size_t index) {
  for (double length2 = 2; length2 > 1;) {
    length2 = 0;
    for (int a = 0; a < set->points.dims; a++) {
      set->axes[a][index] = 2 * test_uniform(seed) - 1;
      length2 += set->axes[a][index] * set->axes[a][index];
    }
  }
}

question disks_in_noise(uint64_t seed, int disks, size_t count, size_t noise, int dims) {
  question asked = {.p = (disks + 1) / 2, .q = disks / 2, .effort = 1, .alpha = 3, .max_reach = 1};
  size_t middles = (size_t)disks;
  asked.points = sample_new(count + noise, dims, NULL);
  asked.sites = sample_new(middles + count + noise, dims, NULL);
  asked.leave_out = (double)noise / (double)(count + noise);
  for (int disk = 0; disk < disks; disk++) {
    int row = disk / 4;
    asked.sites.axes[0][disk] = 7 * (disk % 4) + test_uniform(&seed);
    asked.sites.axes[1][disk] = 7 * row + test_uniform(&seed);
  }
  for (size_t i = 0; i < count + noise; i++) {
    scatter_in_ball(&seed, &asked.points, i);
    for (int a = 0; a < dims; a++) {
      double *value = &asked.points.axes[a][i];
      *value = i < count ? *value + asked.sites.axes[a][i % middles] : *value * 1e5;
      asked.sites.axes[a][middles + i] = *value;
    }
  }
  return asked;
}

question street_grid(size_t side, double block, int p, int q) {
  size_t count = side * side;
  question asked = {.p = p, .q = q, .effort = 1};
  asked.points = sample_new(count, 2, NULL);
  asked.sites = sample_new(count, 2, NULL);
  question_add_network(&asked, count, 4 * count);
  for (size_t node = 0; node < count; node++) {
    size_t row = node / side;
    asked.nodes[node] = asked.nodes[count + node] = (uint32_t)node;
    asked.points.axes[0][node] = asked.sites.axes[0][node] = (double)(node % side);
    asked.points.axes[1][node] = asked.sites.axes[1][node] = (double)row;
    const size_t neighbors[] = {node % side > 0 ? node - 1 : node, row > 0 ? node - side : node};
    for (size_t i = 0; i < 2; i++) {
      question_add_arc(&asked, node, neighbors[i], block);
      question_add_arc(&asked, neighbors[i], node, block);
    }
  }
  return asked;
}
