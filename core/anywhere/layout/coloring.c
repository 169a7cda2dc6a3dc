#include "anywhere/layout/coloring.h"

#include "geometry/spanning.h"

enum { WORD_BITS = 64, UNREACHED = -1 };

/* Finds which counts of reds, up to p, some of the components add up to. For each it writes the
 * component that first made it possible, or UNREACHED; total 0 needs no component.
 *
 * Bit t of `totals` says that t is possible, so a component of size s adds the same bits shifted by
 * s. Sizes 2 and 3 take {0} to {0, 2}, and then to {0, 2, 3, 5}. */
static bool run_subset_sum(const rb_anywhere *anywhere, const uint32_t *sizes, size_t count,
                           int32_t *made_by) {
  size_t p = rb_quota(anywhere, REDBLUE_RED);
  size_t words = p / WORD_BITS + 1;
  uint64_t totals[REDBLUE_MAX_CENTERS / WORD_BITS + 1];
  memset(totals, 0, words * sizeof *totals);
  totals[0] = 1;
  for (size_t total = 0; total <= p; total++) {
    made_by[total] = total == 0 ? 0 : UNREACHED;
  }
  for (size_t component = 0; component < count && rb_spend(anywhere->job, 2 + 2 * words);
       component++) {
    size_t skip = sizes[component] / WORD_BITS;
    size_t shift = sizes[component] % WORD_BITS;
    for (size_t word = words; word-- > skip;) {
      uint64_t carried = shift && word > skip ? totals[word - skip - 1] >> (WORD_BITS - shift) : 0;
      uint64_t fresh = (totals[word - skip] << shift | carried) & ~totals[word];
      totals[word] |= fresh;
      for (size_t total = word * WORD_BITS; fresh && total <= p; total++, fresh >>= 1) {
        if (fresh & 1) {
          made_by[total] = (int32_t)component;
        }
      }
    }
  }
  return rb_ok(anywhere->job);
}

bool rb_split_components(const rb_anywhere *anywhere, const uint32_t *sizes, size_t count,
                         uint8_t *colors) {
  size_t p = rb_quota(anywhere, REDBLUE_RED);
  size_t q = rb_quota(anywhere, REDBLUE_BLUE);
  size_t sum = 0;
  for (size_t component = 0; component < count; component++) {
    sum += sizes[component];
  }
  int32_t *made_by = rb_alloc(anywhere->job, p + 1, sizeof *made_by);
  size_t reds = SIZE_MAX;
  if (sum <= p + q && rb_ok(anywhere->job) && run_subset_sum(anywhere, sizes, count, made_by)) {
    /* Of the totals that fit, the one nearest to red's share leaves spares of both colors. */
    double share = (double)sum * (double)p / (double)(p + q);
    for (size_t total = sum > q ? sum - q : 0; total <= p; total++) {
      if (made_by[total] != UNREACHED &&
          fabs((double)total - share) <= fabs((double)reds - share)) {
        reds = total;
      }
    }
  }
  if (colors && reds != SIZE_MAX) {
    memset(colors, REDBLUE_BLUE, count);
    for (size_t total = reds; total > 0; total -= sizes[made_by[total]]) {
      colors[made_by[total]] = REDBLUE_RED;
    }
  }
  rb_free(anywhere->job, made_by);
  return reds != SIZE_MAX;
}

/* The components of every prefix at once. When position i touches a component, the component's
 * newest member gets i as its successor. Within any prefix, successors then lead to one member per
 * component. The shortcuts are the same links as a union-find forest, with path halving. */
static void link_successors(const rb_anywhere *anywhere, double least2, const double *positions,
                            size_t count, uint32_t *successors, uint32_t *shortcuts) {
  size_t dims = anywhere->dims;
  for (uint32_t i = 0; i < count; i++) {
    successors[i] = UINT32_MAX;
    shortcuts[i] = i;
    for (uint32_t j = 0; least2 > 0 && j < i && rb_spend(anywhere->job, dims / 2 + 1); j++) {
      if (rb_gap2(positions + i * dims, positions + j * dims, dims) < least2) {
        uint32_t newest = rb_root_of(shortcuts, j);
        if (newest != i) {
          successors[newest] = shortcuts[newest] = i;
        }
      }
    }
  }
}

/* Colors the first `count` positions, if they can be. */
static bool color_positions(const rb_anywhere *anywhere, const uint32_t *successors, size_t count,
                            uint32_t *sizes, uint8_t *colors) {
  memset(sizes, 0, count * sizeof *sizes);
  for (size_t i = 0; i < count; i++) {
    sizes[i]++;
    if (successors[i] < count) {
      sizes[successors[i]] += sizes[i];
      sizes[i] = 0;
    }
  }
  if (!rb_split_components(anywhere, sizes, count, colors)) {
    return false;
  }
  for (size_t i = count; i-- > 0;) {
    if (successors[i] < count) {
      colors[i] = colors[successors[i]];
    }
  }
  return true;
}

size_t rb_color_prefix(const rb_anywhere *anywhere, double least2, const double *positions,
                       size_t count, double *layout) {
  rb_job *job = anywhere->job;
  uint64_t mark = rb_mark(job);
  uint32_t *successors = rb_alloc(job, count, sizeof *successors);
  uint32_t *scratch = rb_alloc(job, count, sizeof *scratch);
  uint8_t *colors = rb_alloc(job, count, sizeof *colors);
  if (!rb_ok(job)) {
    return 0;
  }
  link_successors(anywhere, least2, positions, count, successors, scratch);
  /* Part of a colorable set is colorable, so bisect. The last success leaves its colors. */
  size_t length = 0;
  for (size_t high = count, trial = count; length < high; trial = (length + high + 1) / 2) {
    if (color_positions(anywhere, successors, trial, scratch, colors)) {
      length = trial;
    } else {
      high = trial - 1;
    }
  }
  for (size_t slot = 0; slot < anywhere->movable; slot++) {
    rb_dismiss(anywhere, layout, slot);
  }
  size_t next[2] = {anywhere->first[REDBLUE_RED], anywhere->first[REDBLUE_BLUE]};
  for (size_t i = 0; i < length; i++) {
    rb_copy(layout + next[colors[i]]++ * anywhere->dims, positions + i * anywhere->dims,
            anywhere->dims);
  }
  rb_free_since(job, mark);
  return length;
}
