#include "picture/marks.h"

/* With the outlines' own limit, these keep a picture under 2 MB at twelve bytes a spot. */
enum { MOST_DOTS = 40000, MOST_MARKS = 11000, FINEST_GRAIN = 6 };

/* Some members of a point set, to stand for all of them. */
typedef struct thinning {
  uint32_t *kept;
  size_t count;
  int32_t grain;
} thinning;

/* Keeps one spot in each square of the grain's size: the first that is not served, or else the
 * first. `nearest` is NULL if all are served. False if more than `most` remain. */
static bool thin_to_grain(rb_sketch *sketch, const redblue_spot *spots, const uint32_t *nearest,
                          size_t count, size_t most, thinning *thin) {
  size_t columns = (size_t)(REDBLUE_PICTURE_WIDTH / thin->grain) + 1;
  size_t rows = (size_t)(sketch->view.height / thin->grain) + 1;
  bool *taken = rb_alloc_zeros(sketch->job, rows, columns);
  thin->count = 0;
  for (int served_too = nearest ? 0 : 1; served_too <= 1; served_too++) {
    for (size_t i = 0; i < count && thin->count <= most && rb_spend(sketch->job, 8); i++) {
      if (served_too || nearest[i] == REDBLUE_UNREACHED) {
        size_t square =
            (size_t)(spots[i].y / thin->grain) * columns + (size_t)(spots[i].x / thin->grain);
        thin->kept[thin->count] = (uint32_t)i;
        thin->count += !taken[square];
        taken[square] = true;
      }
    }
  }
  rb_free(sketch->job, taken);
  return thin->count <= most;
}

/* Keeps all of a set if that is at most `most`, else thins at the finest grain that will do.
 * Unlike a sample, this loses no outlier, and outliers are what set the radius. */
static thinning thin_out(rb_sketch *sketch, const redblue_points *set, const uint32_t *nearest,
                         size_t most) {
  const rb_view *view = &sketch->view;
  rb_job *job = sketch->job;
  thinning thin = {.kept = rb_alloc(job, most + 1, sizeof *thin.kept)};
  if (set->count <= most) {
    for (; thin.count < set->count && rb_ok(job); thin.count++) {
      thin.kept[thin.count] = (uint32_t)thin.count;
    }
    return thin;
  }
  redblue_spot *spots = rb_alloc(job, set->count, sizeof *spots);
  for (size_t i = 0; i < set->count && rb_spend(job, 48); i++) {
    spots[i] = rb_view_spot(view, rb_view_pin(view, rb_view_map_point(view, set, i)));
  }
  thin.grain = FINEST_GRAIN;
  while (!thin_to_grain(sketch, spots, nearest, set->count, most, &thin)) {
    thin.grain += 1 + thin.grain / 8;
  }
  rb_free(job, spots);
  return thin;
}

rb_dots rb_sketch_dots(rb_sketch *sketch, const redblue_points *points, const uint32_t *nearest,
                       const redblue_color *colors, redblue_service *service) {
  enum { UNSERVED = REDBLUE_BLUE + 1 };
  const rb_view *view = &sketch->view;
  redblue_picture *picture = sketch->picture;
  thinning thin = thin_out(sketch, points, service->unserved > 0 ? nearest : NULL, MOST_DOTS);
  rb_dots dots = {{sketch->spot_count, 0}, rb_alloc(sketch->job, thin.count, sizeof *dots.points)};
  picture->grain = thin.grain;
  for (unsigned kind = REDBLUE_RED; kind <= UNSERVED; kind++) {
    redblue_path *path = kind == UNSERVED ? &service->unserved_dots : &picture->dots[kind];
    for (size_t k = 0; k < thin.count && rb_spend(sketch->job, 32); k++) {
      uint32_t center = nearest[thin.kept[k]];
      if (kind == (center == REDBLUE_UNREACHED ? UNSERVED : (unsigned)colors[center])) {
        redblue_spot spot = rb_view_spot(view, rb_view_map_point(view, points, thin.kept[k]));
        rb_sketch_add(sketch, path, spot, true);
        dots.points[dots.path.count] = thin.kept[k];
        dots.path.count += kind != UNSERVED;
      }
    }
  }
  return dots;
}

void rb_sketch_marks(rb_sketch *sketch, const redblue_points *places, const redblue_plan *plan) {
  const rb_view *view = &sketch->view;
  redblue_picture *picture = sketch->picture;
  thinning thin = thin_out(sketch, places, NULL, MOST_MARKS);
  picture->marks = rb_alloc(sketch->job, thin.count, sizeof *picture->marks);
  for (size_t k = 0; k < thin.count && rb_spend(sketch->job, 64); k++) {
    const redblue_center *center = &plan->centers[thin.kept[k]];
    rb_xy place = rb_view_map(view, center->coords);
    picture->marks[picture->mark_count++] =
        (redblue_mark){.center = thin.kept[k],
                       .served = center->served,
                       .reach = center->reach,
                       .at = rb_view_spot(view, rb_view_pin(view, place)),
                       .outside = !rb_view_holds(view, rb_view_spot(view, place))};
  }
}
