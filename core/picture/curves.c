#include "picture/curves.h"

#include "base/trig.h"
#include "base/vector.h"

enum {
  MOST_STEPS = 180,       /* in one curve */
  FEWEST_STEPS = 6,       /* in one outline */
  OUTLINE_SPOTS = 80000,  /* in all outlines; past that they would only blot the picture */
  SMALLEST_REACH = 10,    /* in the picture; the center's own mark hides a smaller one */
  BAND_HALF_HEIGHT = 300, /* of a reach in one dimension */
  BEYOND_POLE = 95        /* a latitude off the world's map */
};

/* A line on the globe. Each longitude is within 180 degrees of the one before, not wrapped. */
typedef struct globe_curve {
  rb_xy places[MOST_STEPS + 1];
  int count;
  double west, east; /* its extremes */
} globe_curve;

/* Adds the place so many degrees from the compass, in a direction given as east and north. */
static void curve_add(const rb_view *view, globe_curve *curve, const rb_compass *from,
                      rb_xy direction, double degrees) {
  double along = 0;
  double up = 0;
  rb_sincos_degrees(degrees, &along, &up);
  double position[3];
  for (int a = 0; a < 3; a++) {
    position[a] =
        up * from->up[a] + along * (direction.x * from->east[a] + direction.y * from->north[a]);
  }
  double coords[2];
  rb_coords_of(&view->space, position, coords);
  double last = curve->count > 0 ? curve->places[curve->count - 1].x : 0;
  double east = last + remainder(coords[0] - view->meridian - last, 360);
  curve->west = curve->count > 0 ? rb_min(curve->west, east) : east;
  curve->east = curve->count > 0 ? rb_max(curve->east, east) : east;
  curve->places[curve->count++] = (rb_xy){east, coords[1]};
}

static redblue_spot curve_spot(const rb_view *view, rb_xy place) {
  double coords[2] = {place.x + view->meridian, place.y};
  return rb_view_spot(view, view->projection == RB_WORLD ? rb_view_map_world(view, place.x, place.y)
                                                         : rb_view_map(view, coords));
}

static void trace_curve(rb_sketch *sketch, redblue_path *path, const globe_curve *curve,
                        double shift, bool starts) {
  for (int i = 0; i < curve->count; i++) {
    rb_xy place = {curve->places[i].x + shift, curve->places[i].y};
    rb_sketch_add(sketch, path, curve_spot(&sketch->view, place), starts && i == 0);
  }
}

/* What leaves the world's map on one side comes back on the other. */
static void trace_copies(rb_sketch *sketch, redblue_path *path, const globe_curve *curve) {
  for (int shift = -360; shift <= 360; shift += 360) {
    bool shows = curve->west + shift < 180 && curve->east + shift > -180;
    if (shift == 0 || (shows && sketch->view.projection == RB_WORLD)) {
      trace_curve(sketch, path, curve, shift, true);
    }
  }
}

/* Adds a line along a latitude off the map, well past both of its sides. */
static void trace_beyond_pole(rb_sketch *sketch, redblue_path *path, double from_east, double lat,
                              bool starts) {
  rb_sketch_add(sketch, path, curve_spot(&sketch->view, (rb_xy){from_east, lat}), starts);
  rb_sketch_add(sketch, path, curve_spot(&sketch->view, (rb_xy){-from_east, lat}), false);
}

static void outline_on_world(rb_sketch *sketch, const redblue_center *center, size_t most_steps,
                             redblue_path *outline) {
  const rb_view *view = &sketch->view;
  double degrees = center->reach / view->space.globe_radius * (180 / RB_PI);
  /* A rim through both poles would not say which side of them it passes, and one of 180 degrees
   * would be a point. */
  degrees = fabs(degrees - 90) < 0.01 ? 89.99 : rb_min(degrees, 179.99);
  int steps = (int)rb_min((double)most_steps, 16 + 6 * degrees);
  rb_compass compass = rb_compass_at(center->coords);
  globe_curve rim = {.count = 0};
  for (int i = 0; i <= steps; i++) {
    rb_xy direction = {0};
    rb_sincos_degrees(360.0 * i / steps, &direction.x, &direction.y);
    curve_add(view, &rim, &compass, direction, degrees);
  }
  rim.count--; /* the last place is the first, a whole number of turns on */
  double turn = rim.places[steps].x - rim.places[0].x;
  if (fabs(turn) > 180) { /* it holds one pole: the rim is a wave across the map */
    for (int copy = -1; copy <= 1; copy++) {
      trace_curve(sketch, outline, &rim, copy * turn, copy == -1);
    }
    trace_beyond_pole(sketch, outline, 1.5 * turn, copysign(BEYOND_POLE, center->coords[1]), false);
    return;
  }
  trace_copies(sketch, outline, &rim);
  if (degrees > 90) { /* it holds both poles: the rim is a hole in the whole map */
    trace_beyond_pole(sketch, outline, 540, BEYOND_POLE, true);
    trace_beyond_pole(sketch, outline, -540, -BEYOND_POLE, false);
  }
}

static void outline_on_strip(rb_sketch *sketch, redblue_mark *mark, int32_t radius) {
  for (int corner = 0; corner < 4; corner++) {
    redblue_spot spot = mark->at;
    spot.x += corner == 0 || corner == 3 ? -radius : radius;
    spot.y += corner < 2 ? -BAND_HALF_HEIGHT : BAND_HALF_HEIGHT;
    rb_sketch_add(sketch, &mark->outline, spot, corner == 0);
  }
}

void rb_sketch_reaches(rb_sketch *sketch, const redblue_plan *plan) {
  const rb_view *view = &sketch->view;
  redblue_picture *picture = sketch->picture;
  size_t first_spot = sketch->spot_count;
  /* An outline on the seam is traced twice, and one around a pole three times: leave room. */
  size_t share = OUTLINE_SPOTS * 3 / 4 / (picture->mark_count + 1);
  size_t steps = rb_max_size(FEWEST_STEPS, rb_min_size(share, MOST_STEPS));
  for (size_t m = 0; m < picture->mark_count && rb_spend(sketch->job, 200 * steps); m++) {
    redblue_mark *mark = &picture->marks[m];
    const redblue_center *center = &plan->centers[mark->center];
    rb_xy middle = {0};
    int32_t radius = rb_view_length(view, rb_view_circle(view, center, &middle));
    if (radius < SMALLEST_REACH) {
      continue;
    }
    if (view->projection == RB_WORLD) {
      outline_on_world(sketch, center, steps, &mark->outline);
    } else if (view->projection == RB_STRIP) {
      outline_on_strip(sketch, mark, radius);
    } else {
      mark->circle_middle = rb_view_spot(view, middle);
      mark->circle_radius = radius;
    }
  }
  if (sketch->spot_count - first_spot > OUTLINE_SPOTS) {
    sketch->spot_count = first_spot;
    for (size_t m = 0; m < picture->mark_count; m++) {
      picture->marks[m].outline = (redblue_path){0};
    }
  }
}

static void pair_on_globe(rb_sketch *sketch, const double *from, const double *to) {
  const rb_view *view = &sketch->view;
  rb_compass compass = rb_compass_at(from);
  rb_compass goal = rb_compass_at(to);
  double way[2] = {rb_dot(goal.up, compass.east, 3), rb_dot(goal.up, compass.north, 3)};
  rb_xy direction = rb_normalize(way, 2) ? (rb_xy){way[0], way[1]} : (rb_xy){1, 0};
  double degrees = rb_angle_of_chord(rb_gap2(compass.up, goal.up, 3)) * (180 / RB_PI);
  int half = 1 + (int)(degrees / 4);
  globe_curve arc = {.count = 0};
  for (int i = 0; i <= 2 * half; i++) {
    curve_add(view, &arc, &compass, direction, degrees * i / (2 * half));
  }
  trace_copies(sketch, &sketch->picture->pair, &arc);
  double middle[2] = {arc.places[half].x + view->meridian, arc.places[half].y};
  sketch->picture->pair_middle = rb_view_spot(view, rb_view_pin(view, rb_view_map(view, middle)));
}

void rb_sketch_pair(rb_sketch *sketch, const double *from, const double *to) {
  const rb_view *view = &sketch->view;
  rb_xy ends[2] = {rb_view_map(view, from), rb_view_map(view, to)};
  if (rb_on_globe(&view->space) && rb_view_holds(view, rb_view_spot(view, ends[0])) &&
      rb_view_holds(view, rb_view_spot(view, ends[1]))) {
    pair_on_globe(sketch, from, to);
    return;
  }
  for (int i = 0; i < 2; i++) {
    ends[i] = rb_view_pin(view, ends[i]);
    rb_sketch_add(sketch, &sketch->picture->pair, rb_view_spot(view, ends[i]), i == 0);
  }
  rb_xy middle = {(ends[0].x + ends[1].x) / 2, (ends[0].y + ends[1].y) / 2};
  sketch->picture->pair_middle = rb_view_spot(view, middle);
}
