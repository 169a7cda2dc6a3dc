#include "anywhere/layout/layout.h"

#include "geometry/survey.h"

double *rb_layout_new(const rb_instance *instance, const double *from) {
  size_t dims = instance->dims;
  double *layout = rb_alloc_zeros(instance->job, instance->total, dims * sizeof *layout);
  for (size_t slot = 0; slot < instance->total && rb_spend(instance->job, dims); slot++) {
    if (from) {
      rb_copy(layout + slot * dims, from + slot * dims, dims);
    } else if (slot < instance->movable) {
      rb_dismiss(instance, layout, slot);
    } else {
      rb_copy(layout + slot * dims, instance->fixed_positions + (slot - instance->movable) * dims,
              dims);
    }
  }
  return rb_ok(instance->job) ? layout : NULL;
}

size_t rb_first_slot(const rb_instance *instance, const double *layout, size_t color,
                     bool present) {
  size_t slot = instance->first[color];
  while (slot < instance->first[color + 1] && rb_present(instance, layout, slot) != present) {
    slot++;
  }
  rb_spend(instance->job, (slot - instance->first[color]) / 2);
  return slot < instance->first[color + 1] ? slot : SIZE_MAX;
}

size_t rb_nearest_center(const rb_instance *instance, const double *layout, unsigned colors,
                         const double *position) {
  size_t dims = instance->dims;
  size_t nearest = SIZE_MAX;
  double least2 = INFINITY;
  for (size_t slot = 0, total = instance->total; slot < total; slot++) {
    double gap2 = rb_gap2(position, layout + slot * dims, dims);
    if (gap2 < least2 && colors >> rb_color_of(instance, slot) & 1) {
      least2 = gap2;
      nearest = slot;
    }
  }
  rb_spend(instance->job, instance->total * dims / 2);
  return nearest;
}

bool rb_index_centers(const rb_instance *instance, const double *layout, unsigned colors,
                      rb_tree *tree) {
  uint32_t *slots = rb_alloc(instance->job, instance->total, sizeof *slots);
  size_t count = 0;
  for (size_t slot = 0; slot < instance->total && rb_spend(instance->job, 2); slot++) {
    slots[count] = (uint32_t)slot;
    count += rb_present(instance, layout, slot) && (colors >> rb_color_of(instance, slot) & 1);
  }
  rb_tree_of_positions(instance->job, instance->dims, layout, slots, count, tree);
  rb_free(instance->job, slots);
  return rb_ok(instance->job);
}

double *rb_gaps_to_fixed(const rb_instance *instance, const rb_tree *tree, unsigned colors) {
  rb_job *job = instance->job;
  double *gap2 = rb_alloc(job, tree->count, sizeof *gap2);
  double *layout = rb_layout_new(instance, NULL);
  for (size_t slot = instance->movable; slot < instance->total && rb_spend(job, 1); slot++) {
    if (!(colors >> rb_color_of(instance, slot) & 1)) {
      rb_dismiss(instance, layout, slot);
    }
  }
  /* One absent center stands in for the new ones, so that the list is never empty. */
  size_t first = instance->movable - (instance->movable > 0);
  if (rb_ok(job)) {
    rb_survey_gaps(job, tree, layout + first * instance->dims, instance->total - first, gap2);
  }
  rb_free(job, layout);
  return rb_ok(job) ? gap2 : NULL;
}
