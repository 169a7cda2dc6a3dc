/* What tells the reader where the picture is and how large: grid lines, their ticks and a scale. */
#include "picture/grid.h"

#include "base/trig.h"
#include "base/vector.h"

#include <stdlib.h>

enum {
  CURVED_LINE_STEPS = 90,
  BORDER_STEPS = 16,
  MOST_GRID_LINES = 20, /* on one axis */
  TICK_ROOM_X = 550,    /* the least space between ticks, for their labels */
  TICK_ROOM_Y = 200
};

/* The coordinates in view on one axis, and the step between grid lines. On the globe, longitudes
 * count from the view's meridian. */
typedef struct grid_axis {
  double low, high, step;
} grid_axis;

/* The largest of 1, 2 or 5 times a power of ten that is at most `most`. */
static double round_number(double most) {
  double power = 1;
  while (power * 10 <= most) {
    power *= 10;
  }
  while (power > most) {
    power /= 10;
  }
  int digit = 2 * power <= most ? 2 : 1;
  return power * (5 * power <= most ? 5 : digit);
}

static double round_degrees(double most) {
  return most >= 30 ? 30 : round_number(most);
}

static void axes_of_plane(const rb_view *view, grid_axis *axes) {
  double step = round_number(view->span / 4);
  double half_width = view->span / 2;
  double half_height = half_width / REDBLUE_PICTURE_WIDTH * view->height;
  axes[0] = (grid_axis){view->middle.x - half_width, view->middle.x + half_width, step};
  axes[1] = (grid_axis){view->middle.y - half_height, view->middle.y + half_height, step};
}

static void axis_add(grid_axis *axis, double value) {
  axis->low = rb_min(axis->low, value);
  axis->high = rb_max(axis->high, value);
}

/* Longitude and latitude have their extremes on the frame's border, or at a pole inside it. */
static void axes_of_region(const rb_view *view, grid_axis *axes) {
  axes[0] = axes[1] = (grid_axis){.low = 180, .high = -180};
  for (int row = 0; row <= BORDER_STEPS; row++) {
    for (int column = 0; column <= BORDER_STEPS; column++) {
      /* A little beyond the frame, so that the lines cross its border. */
      double x = REDBLUE_PICTURE_WIDTH * (1.1 * column / BORDER_STEPS - 0.05);
      double y = view->height * (1.1 * row / BORDER_STEPS - 0.05);
      rb_xy coords = rb_view_unmap_region(view, x, y);
      axis_add(&axes[0], coords.x);
      axis_add(&axes[1], coords.y);
    }
  }
  for (int lat = -90; lat <= 90; lat += 180) {
    if (rb_view_holds(view, rb_view_spot(view, rb_view_map(view, (double[]){0, lat})))) {
      axes[0] = (grid_axis){.low = -180, .high = 180};
      axis_add(&axes[1], lat);
    }
  }
  axes[0].step = round_degrees((axes[0].high - axes[0].low) / 5);
  axes[1].step = round_degrees(view->span / view->space.globe_radius * (180 / RB_PI) / 6);
}

static redblue_spot grid_spot(const rb_view *view, int axis, double value, double along) {
  rb_xy place = axis == 0 ? (rb_xy){value, along} : (rb_xy){along, value};
  if (view->projection == RB_WORLD) {
    place = rb_view_map_world(view, place.x, place.y);
  } else if (view->projection == RB_REGION) {
    place = rb_view_map(view, (double[]){place.x + view->meridian, place.y});
  }
  return rb_view_spot(view, place);
}

/* Where a step of a grid line crosses the bottom of the frame, or on axis 1 its left side. */
static bool crosses_border(const rb_view *view, int axis, redblue_spot from, redblue_spot to,
                           redblue_spot *at) {
  double before = axis == 0 ? view->height - from.y : from.x;
  double after = axis == 0 ? view->height - to.y : to.x;
  if ((before > 0) == (after > 0)) {
    return false;
  }
  double share = before / (before - after);
  *at = axis == 0 ? (redblue_spot){.x = from.x + (int32_t)(share * (to.x - from.x)), view->height}
                  : (redblue_spot){.y = from.y + (int32_t)(share * (to.y - from.y))};
  return rb_view_holds(view, *at);
}

static void add_tick(redblue_picture *picture, redblue_tick tick) {
  for (size_t t = 0; t < picture->tick_count; t++) {
    const redblue_tick *other = &picture->ticks[t];
    if (other->axis == tick.axis && abs(other->at.x - tick.at.x) < TICK_ROOM_X &&
        abs(other->at.y - tick.at.y) < TICK_ROOM_Y) {
      return;
    }
  }
  picture->ticks[picture->tick_count++] = tick;
}

/* Draws the line on which one axis has a value; `offset` is that value as the axis counts it. */
static void add_grid_line(rb_sketch *sketch, redblue_tick tick, double offset,
                          const grid_axis *across) {
  const rb_view *view = &sketch->view;
  int steps = rb_on_globe(&view->space) ? CURVED_LINE_STEPS : 1;
  redblue_spot last = grid_spot(view, tick.axis, offset, across->low);
  /* A line that starts inside the frame is labelled there, unless at the pole where they all do. */
  bool labelled = rb_view_holds(view, last) && (view->projection != RB_REGION || tick.axis == 1);
  tick.at = last;
  for (int i = 0; i <= steps; i++) {
    double along = across->low + (across->high - across->low) * i / steps;
    redblue_spot spot = grid_spot(view, tick.axis, offset, along);
    rb_sketch_add(sketch, &sketch->picture->grid, spot, i == 0);
    labelled = labelled || crosses_border(view, tick.axis, last, spot, &tick.at);
    last = spot;
  }
  if (labelled) {
    add_tick(sketch->picture, tick);
  }
}

static void add_grid_lines(rb_sketch *sketch, int axis, const grid_axis *axes) {
  const grid_axis *own = &axes[axis];
  bool globe = rb_on_globe(&sketch->view.space);
  double origin = axis == 0 ? sketch->view.meridian : 0;
  double first = ceil((own->low + origin) / own->step);
  if (fabs(first) > 1e13) {
    return; /* labels would have more digits than a double */
  }
  for (int i = 0; i < MOST_GRID_LINES && (first + i) * own->step - origin < own->high; i++) {
    double value = (first + i) * own->step;
    if (!globe || axis == 0 || fabs(value) < 90) {
      redblue_tick tick = {.axis = axis, .value = globe ? remainder(value, 360) : value};
      add_grid_line(sketch, tick, value - origin, &axes[1 - axis]);
    }
  }
}

static void add_world_edge(rb_sketch *sketch) {
  for (int side = -1; side <= 1; side += 2) {
    for (int lat = -90; lat <= 90; lat += 2) {
      redblue_spot spot = grid_spot(&sketch->view, 0, 180 * side, lat * side);
      rb_sketch_add(sketch, &sketch->picture->edge, spot, side < 0 && lat == -90);
    }
  }
}

static void add_scale(const rb_view *view, redblue_picture *picture) {
  double stretch = 1;
  if (view->projection == RB_REGION) {
    double diameter = 2 * view->space.globe_radius;
    stretch += rb_square(view->middle.x / diameter) + rb_square(view->middle.y / diameter);
  }
  picture->bar_distance = round_number(view->span / stretch / 5);
  picture->bar_length = rb_view_length(view, picture->bar_distance * stretch);
}

void rb_sketch_grid(rb_sketch *sketch) {
  const rb_view *view = &sketch->view;
  grid_axis axes[2] = {{-180, 180, 30}, {-90, 90, 30}};
  if (view->projection == RB_WORLD) {
    add_world_edge(sketch);
  } else if (view->projection == RB_REGION) {
    axes_of_region(view, axes);
  } else {
    axes_of_plane(view, axes);
  }
  for (int axis = 0; axis < (view->projection == RB_STRIP ? 1 : 2); axis++) {
    add_grid_lines(sketch, axis, axes);
  }
  add_scale(view, sketch->picture);
}
