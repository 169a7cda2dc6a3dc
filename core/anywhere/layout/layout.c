#include "anywhere/layout/layout.h"

#include "geometry/survey.h"

double *rb_layout_new(const rb_anywhere *anywhere, const double *from) {
  size_t dims = anywhere->dims;
  double *layout = rb_alloc_zeros(anywhere->job, anywhere->total, dims * sizeof *layout);
  for (size_t slot = 0; slot < anywhere->total && rb_spend(anywhere->job, dims); slot++) {
    if (from) {
      rb_copy(layout + slot * dims, from + slot * dims, dims);
    } else if (slot < anywhere->movable) {
      rb_dismiss(anywhere, layout, slot);
    } else {
      rb_copy(layout + slot * dims,
              anywhere->problem->fixed.positions + (slot - anywhere->movable) * dims, dims);
    }
  }
  return rb_ok(anywhere->job) ? layout : NULL;
}

size_t rb_first_slot(const rb_anywhere *anywhere, const double *layout, size_t color,
                     bool present) {
  size_t slot = anywhere->first[color];
  while (slot < anywhere->first[color + 1] && rb_present(anywhere, layout, slot) != present) {
    slot++;
  }
  rb_spend(anywhere->job, (slot - anywhere->first[color]) / 2);
  return slot < anywhere->first[color + 1] ? slot : SIZE_MAX;
}

double *rb_layout_of_colors(const rb_anywhere *anywhere, const double *layout, unsigned colors) {
  double *copy = rb_layout_new(anywhere, layout);
  for (size_t slot = 0; copy && slot < anywhere->total; slot++) {
    if (!rb_slot_is_of(anywhere, slot, colors)) {
      rb_dismiss(anywhere, copy, slot);
    }
  }
  return copy;
}

void rb_lay_out(const rb_anywhere *anywhere, const rb_solution *solution, double *layout) {
  size_t next[2] = {anywhere->first[REDBLUE_RED], anywhere->first[REDBLUE_BLUE]};
  for (size_t slot = 0; slot < anywhere->movable && rb_spend(anywhere->job, 1); slot++) {
    rb_dismiss(anywhere, layout, slot);
  }
  for (size_t i = 0; i < solution->picks.count && rb_spend(anywhere->job, 16 * anywhere->dims);
       i++) {
    size_t slot = i; /* where colors do not matter, any slot will do */
    if (anywhere->problem->limits.conflicts) {
      slot = next[solution->picks.items[i].color]++;
    }
    rb_position_of(anywhere->space, solution->coords + i * anywhere->space->coords,
                   layout + slot * anywhere->dims);
  }
}

bool rb_lay_out_without_idle(const rb_anywhere *anywhere, double *layout) {
  rb_service *services = rb_alloc(anywhere->job, anywhere->total, sizeof *services);
  rb_lay_out(anywhere, &anywhere->incumbent->best, layout);
  bool has_absent = false;
  if (services &&
      rb_survey(anywhere->job, anywhere->points, layout, anywhere->total, -1, services)) {
    for (size_t slot = 0; slot < anywhere->movable; slot++) {
      if (services[slot].served == 0) {
        rb_dismiss(anywhere, layout, slot);
        has_absent = true;
      }
    }
  }
  rb_free(anywhere->job, services);
  return has_absent;
}

bool rb_offer_layout(const rb_anywhere *anywhere, const double *layout, double likely2) {
  rb_centers centers = rb_as_centers(anywhere, layout);
  return rb_offer_centers(anywhere->incumbent, &centers, &(rb_findings){.beyond = likely2}).taken;
}

double *rb_gaps_to_fixed(const rb_anywhere *anywhere, const rb_tree *tree, unsigned colors) {
  rb_job *job = anywhere->job;
  double *gap2 = rb_alloc(job, tree->count, sizeof *gap2);
  double *layout = rb_layout_of_colors(anywhere, NULL, colors);
  /* One absent center stands in for the new ones, so that the list is never empty. */
  size_t first = anywhere->movable - 1;
  if (rb_ok(job)) {
    rb_survey_gaps(job, tree, layout + first * anywhere->dims, anywhere->total - first, gap2);
  }
  rb_free(job, layout);
  return rb_ok(job) ? gap2 : NULL;
}
