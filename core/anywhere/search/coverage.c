#include "anywhere/search/coverage.h"

/* Lists in `found` the members that a center covers, and returns how many there are. */
static size_t list_covered(const rb_coverage *cover, size_t slot) {
  const rb_anywhere *anywhere = cover->working->anywhere;
  if (!rb_present(anywhere, cover->layout, slot)) {
    return 0;
  }
  size_t count =
      rb_points_within(anywhere->job, &cover->working->tree, cover->layout + slot * anywhere->dims,
                       cover->target2, cover->found);
  rb_spend(anywhere->job, 4 * count);
  return count;
}

static void open_center(rb_coverage *cover, uint32_t slot) {
  const double *weights = cover->working->weights;
  rb_mark_changed(cover, slot);
  for (size_t i = 0, count = list_covered(cover, slot); i < count; i++) {
    uint32_t member = cover->found[i];
    if (cover->counts[member] == 0) {
      uint32_t last = cover->uncovered[--cover->uncovered_count];
      cover->ranks[last] = cover->ranks[member];
      cover->uncovered[cover->ranks[last]] = last;
      cover->losses[slot] += weights[member];
    } else if (cover->counts[member] == 1) {
      cover->losses[cover->slot_xor[member]] -= weights[member];
      rb_mark_changed(cover, cover->slot_xor[member]);
    }
    cover->counts[member]++;
    cover->slot_xor[member] ^= slot;
  }
}

static void uncover_member(rb_coverage *cover, uint32_t member) {
  cover->ranks[member] = (uint32_t)cover->uncovered_count;
  cover->uncovered[cover->uncovered_count++] = member;
}

static void close_center(rb_coverage *cover, uint32_t slot) {
  for (size_t i = 0, count = list_covered(cover, slot); i < count; i++) {
    uint32_t member = cover->found[i];
    cover->counts[member]--;
    cover->slot_xor[member] ^= slot;
    if (cover->counts[member] == 0) {
      uncover_member(cover, member);
    } else if (cover->counts[member] == 1) {
      cover->losses[cover->slot_xor[member]] += cover->working->weights[member];
      rb_mark_changed(cover, cover->slot_xor[member]);
    }
  }
  cover->losses[slot] = 0;
  rb_mark_changed(cover, slot);
}

bool rb_coverage_begin(rb_working_set *working, double *layout, double target2,
                       rb_coverage *cover) {
  const rb_anywhere *anywhere = working->anywhere;
  rb_job *job = anywhere->job;
  *cover = (rb_coverage){.working = working, .target2 = target2};
  cover->layout = layout;
  cover->counts = rb_alloc_zeros(job, working->count, sizeof *cover->counts);
  cover->slot_xor = rb_alloc_zeros(job, working->count, sizeof *cover->slot_xor);
  cover->uncovered = rb_alloc(job, working->count, sizeof *cover->uncovered);
  cover->ranks = rb_alloc(job, working->count, sizeof *cover->ranks);
  cover->found = rb_alloc(job, working->count, sizeof *cover->found);
  cover->losses = rb_alloc_zeros(job, anywhere->total, sizeof *cover->losses);
  cover->changed = rb_alloc(job, anywhere->total + 1, sizeof *cover->changed);
  cover->is_changed = rb_alloc_zeros(job, anywhere->total, sizeof *cover->is_changed);
  for (uint32_t member = 0; member < working->count && rb_spend(job, 1); member++) {
    uncover_member(cover, member);
  }
  for (uint32_t slot = 0; slot < anywhere->total && rb_ok(job); slot++) {
    open_center(cover, slot);
  }
  return rb_ok(job);
}

void rb_coverage_move(rb_coverage *cover, size_t slot, const double *position) {
  const rb_anywhere *anywhere = cover->working->anywhere;
  close_center(cover, (uint32_t)slot);
  if (position) {
    rb_copy(cover->layout + slot * anywhere->dims, position, anywhere->dims);
    open_center(cover, (uint32_t)slot);
  } else {
    rb_dismiss(anywhere, cover->layout, slot);
  }
}
