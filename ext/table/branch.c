#include "branch.h"

static int highest_term(const sqlite3_index_info *info) {
  int highest = -1;
  for (int i = 0; i < info->nConstraint; i++) {
    int term = info->aConstraint[i].iTermOffset;
    highest = term > highest ? term : highest;
  }
  return highest;
}

/* Hashes the `count` constraints with the highest terms, counting from the end, in any order. */
static uint64_t shape_of_last(const sqlite3_index_info *info, int count) {
  int highest = highest_term(info);
  uint64_t shape = info->colUsed;
  for (int i = 0; i < info->nConstraint; i++) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
    int after = 0;
    for (int j = 0; j < info->nConstraint; j++) {
      after += info->aConstraint[j].iTermOffset > constraint->iTermOffset;
    }
    if (after < count) {
      uint64_t hash = rbx_mix(1, (uint64_t)(highest - constraint->iTermOffset));
      shape += rbx_mix(rbx_mix(hash, constraint->op), (uint64_t)constraint->iColumn);
    }
  }
  return shape;
}

bool rbx_is_branch(const sqlite3_index_info *info, rbx_last_question *last) {
  if (last->constraints > 0 && info->nConstraint > last->constraints &&
      shape_of_last(info, last->constraints) == last->shape) {
    return true;
  }
  *last = (rbx_last_question){info->nConstraint, shape_of_last(info, info->nConstraint)};
  return false;
}
