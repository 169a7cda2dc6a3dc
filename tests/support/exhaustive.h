/* The optimum of a small question, by trying every color on every site and, where loads are
 * limited, every center for every point. */
#ifndef EXHAUSTIVE_H
#define EXHAUSTIVE_H

#include "answer.h"

/* The most of each that a small question has. With loads, few of the points have any weight. */
enum { SMALL_POINTS = 24, SMALL_SITES = 10, SMALL_FIXED = 3, SMALL_LOADED_POINTS = 6 };

/* Fails the running test unless an answer claims no more than is true of the best plan on the
 * question's sites. If it `must_be_best`, it must also be as good as that plan, and a radius or a
 * cover must be proven. */
void check_against_every_plan(const question *asked, const answer *found, bool must_be_best);

#endif
