/* The rules that redblue.h states for input, checked before any solver relies on them. */
#ifndef RB_CHECK_H
#define RB_CHECK_H

#include "base/job.h"

/* Checks one set, called `name` in errors, and that it is of the same kind as `points`. Raises
 * *largest to the size of its largest coordinate. */
bool rb_check_points(rb_job *job, const char *name, const redblue_points *set,
                     const redblue_points *points, double *largest);

/* The same for the centers of a plan. They may be of any finite size: a huge alpha puts idle ones
 * past the limit on coordinates. */
bool rb_check_centers(rb_job *job, const redblue_points *centers, const redblue_points *points,
                      double *largest);

/* Checks the points, p, q, alpha and method. p + q may be 0 only `with_fixed` centers. Raises
 * *largest for the points and for centers that stand alpha from them. */
bool rb_check_problem(rb_job *job, const redblue_problem *problem, bool with_fixed,
                      double *largest);

/* Checks the effort and the colors of the fixed centers. */
bool rb_check_options(rb_job *job, const redblue_options *options);

/* Checks the coordinates of the sites and the fixed centers, and raises *largest for them. */
bool rb_check_places(rb_job *job, const redblue_problem *problem, const redblue_options *options,
                     double *largest);

/* Refuses a problem that has points but nothing to serve them from. */
bool rb_check_supply(rb_job *job, const redblue_problem *problem, const redblue_options *options);

/* Checks that each point's center is one of so many, or REDBLUE_UNREACHED. NULL is allowed. */
bool rb_check_served_by(rb_job *job, const uint32_t *served_by, size_t point_count,
                        size_t center_count);

/* Reads a struct that starts with its size, and may be from an older header, over `known`, which
 * has the defaults. `first_size` is where its fields ended in the release that brought it. NULL
 * leaves the defaults. */
bool rb_read_sized(rb_job *job, const char *name, const void *given, size_t first_size,
                   void *known);

/* Writes such a struct back, as far as the caller's goes. That may be NULL. */
void rb_write_sized(void *given, const void *known);

/* The size of a struct up to the end of one of its fields. */
/* NOLINTNEXTLINE(bugprone-sizeof-expression): the field may be a pointer. */
#define RB_END_OF(type, field) (offsetof(type, field) + sizeof((type){0}.field))

/* rb_read_sized for a network. Returns `known`, or NULL if none is given or on failure. */
const redblue_network *rb_read_network(rb_job *job, const redblue_network *given,
                                       redblue_network *known);

/* The same for lines, which must be given. */
bool rb_read_lines(rb_job *job, const redblue_lines *given, redblue_lines *known);

/* Checks the parts and vertices of lines, and raises *largest for the vertices. */
bool rb_check_lines(rb_job *job, const redblue_lines *lines, double *largest);

/* The same, and also what only matters when they are roads. */
bool rb_check_roads(rb_job *job, const redblue_lines *lines, double *largest);

#endif
