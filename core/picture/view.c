#include "picture/view.h"

#include "base/trig.h"
#include "base/vector.h"

enum {
  STRIP_HEIGHT = 1200,
  LEAST_HEIGHT = 2400,
  MOST_HEIGHT = 7200,
  FRAME_INSET = 200,       /* the margin that keeps a center's mark whole */
  FARTHEST_SPOT = 90000,   /* from the middle of the frame */
  WIDEST_REGION = 70,      /* degrees from the tangent point, where the scale has grown by half */
  WIDEST_REACH = 150,      /* beyond which a region's circles grow without bound */
  NARROWEST_EMPTY_SEA = 60 /* degrees of longitude without data that are worth moving the seam to */
};

/* ---- Projections ---------------------------------------------------------------------------- */

rb_compass rb_compass_at(const double *coords) {
  rb_xy lon = {0};
  rb_xy lat = {0};
  rb_sincos_degrees(coords[0], &lon.y, &lon.x);
  rb_sincos_degrees(coords[1], &lat.y, &lat.x);
  return (rb_compass){.up = {lat.x * lon.x, lat.x * lon.y, lat.y},
                      .east = {-lon.y, lon.x, 0},
                      .north = {-lat.y * lon.x, -lat.y * lon.y, lat.x}};
}

rb_xy rb_view_map_world(const rb_view *view, double east, double lat) {
  double degree = view->space.globe_radius * (RB_PI / 180);
  return (rb_xy){degree * east * sqrt(1 - 3 * rb_square(lat / 180)), degree * lat};
}

/* An idle center may be anywhere, but sums of places on the map must stay finite. */
static double within_map(double coordinate) {
  return rb_max(-1e307, rb_min(coordinate, 1e307));
}

rb_xy rb_view_map(const rb_view *view, const double *coords) {
  if (view->projection == RB_WORLD) {
    return rb_view_map_world(view, remainder(coords[0] - view->meridian, 360), coords[1]);
  }
  if (view->projection != RB_REGION) {
    return (rb_xy){within_map(coords[0]), view->projection == RB_FLAT ? within_map(coords[1]) : 0};
  }
  double position[3];
  rb_position_of(&view->space, coords, position);
  double nearness = 1 + rb_dot(position, view->tangent.up, 3);
  if (nearness < 1e-12) {
    return (rb_xy){1e6 * view->space.globe_radius, 0}; /* the antipode is far in any direction */
  }
  double stretch = 2 * view->space.globe_radius / nearness;
  return (rb_xy){stretch * rb_dot(position, view->tangent.east, 3),
                 stretch * rb_dot(position, view->tangent.north, 3)};
}

rb_xy rb_view_map_point(const rb_view *view, const redblue_points *points, size_t index) {
  double coords[2] = {points->axes[0][index], points->dims > 1 ? points->axes[1][index] : 0};
  return rb_view_map(view, coords);
}

rb_xy rb_view_unmap_region(const rb_view *view, double x, double y) {
  double unit = view->span / REDBLUE_PICTURE_WIDTH;
  double diameter = 2 * view->space.globe_radius;
  double east = (view->middle.x + (x - REDBLUE_PICTURE_WIDTH / 2.0) * unit) / diameter;
  double north = (view->middle.y - (y - view->height / 2.0) * unit) / diameter;
  double position[3];
  for (int a = 0; a < 3; a++) {
    position[a] = (1 - east * east - north * north) * view->tangent.up[a] +
                  2 * (east * view->tangent.east[a] + north * view->tangent.north[a]);
  }
  double coords[2];
  rb_coords_of(&view->space, position, coords);
  return (rb_xy){remainder(coords[0] - view->meridian, 360), coords[1]};
}

double rb_view_circle(const rb_view *view, const redblue_center *center, rb_xy *middle) {
  *middle = rb_view_map(view, center->coords);
  if (view->projection != RB_REGION) {
    return center->reach;
  }
  /* An angle a from the tangent point maps to diameter * tan(a / 2). The circle's two ends are at
   * the center's angle plus and minus its reach; t and u are the tangents of their halves. */
  double diameter = 2 * view->space.globe_radius;
  rb_xy half = {0};
  rb_sincos_degrees(center->reach / diameter * (180 / RB_PI), &half.y, &half.x);
  double u = half.y / half.x;
  double t2 = rb_square(middle->x / diameter) + rb_square(middle->y / diameter);
  double divisor = 1 - t2 * u * u;
  middle->x *= (1 + u * u) / divisor;
  middle->y *= (1 + u * u) / divisor;
  return diameter * u * (1 + t2) / divisor;
}

int32_t rb_view_length(const rb_view *view, double length) {
  double units = length / view->span * REDBLUE_PICTURE_WIDTH;
  return (int32_t)floor(rb_max(-FARTHEST_SPOT, rb_min(units, FARTHEST_SPOT)) + 0.5);
}

redblue_spot rb_view_spot(const rb_view *view, rb_xy place) {
  return (redblue_spot){.x = REDBLUE_PICTURE_WIDTH / 2 +
                             rb_view_length(view, place.x - view->middle.x),
                        .y = view->height / 2 - rb_view_length(view, place.y - view->middle.y)};
}

rb_xy rb_view_pin(const rb_view *view, rb_xy place) {
  if (rb_view_holds(view, rb_view_spot(view, place))) {
    return place;
  }
  rb_xy way = {place.x - view->middle.x, place.y - view->middle.y};
  double units = rb_max(fabs(way.x) / (REDBLUE_PICTURE_WIDTH / 2.0 - FRAME_INSET),
                        fabs(way.y) / (view->height / 2.0 - FRAME_INSET));
  double unit = view->span / REDBLUE_PICTURE_WIDTH;
  return (rb_xy){view->middle.x + way.x / units * unit, view->middle.y + way.y / units * unit};
}

/* ---- Choosing the projection ---------------------------------------------------------------- */

/* What must be in view: the points and the centers that serve them. Idle centers count only when
 * the rest is all in one place, and so sets no scale. */
typedef struct view_subject {
  const redblue_points *points;
  const redblue_plan *plan;
  bool with_circles;
  bool with_idle;
  size_t next;
} view_subject;

static view_subject subject_of(const redblue_points *points, const redblue_plan *plan,
                               bool with_circles) {
  size_t serving = 0;
  for (size_t c = 0; c < plan->count; c++) {
    serving += plan->centers[c].served > 0;
  }
  return (view_subject){points, plan, with_circles, .with_idle = serving <= 1 && plan->radius == 0};
}

/* Steps through the subject, giving the first two coordinates of each member. */
static bool next_in_subject(rb_job *job, view_subject *all, double *coords) {
  const redblue_points *points = all->points;
  while (all->next < points->count + all->plan->count && rb_spend(job, 32)) {
    size_t i = all->next++;
    const redblue_center *center =
        i < points->count ? NULL : &all->plan->centers[i - points->count];
    if (!center || center->served > 0 || all->with_idle) {
      for (int a = 0; a < 2 && a < all->plan->dims; a++) {
        coords[a] = center ? center->coords[a] : points->axes[a][i];
      }
      return true;
    }
  }
  return false;
}

/* Greenwich, unless the data leaves a wide run of longitudes empty: then opposite its middle. */
static double world_meridian(rb_job *job, view_subject all) {
  bool taken[360] = {false};
  for (double coords[2] = {0}; next_in_subject(job, &all, coords);) {
    taken[(int)(coords[0] + 360) % 360] = true;
  }
  int widest = NARROWEST_EMPTY_SEA;
  double meridian = 0;
  for (int lon = 0, run = 0; lon < 720; lon++) {
    run = taken[lon % 360] ? 0 : run + 1;
    if (run > widest) {
      widest = run;
      meridian = remainder(lon + 1 - run / 2.0 + 180, 360);
    }
  }
  return meridian;
}

static double degrees_from_tangent(const rb_view *view, const double *coords) {
  double position[3];
  rb_position_of(&view->space, coords, position);
  return rb_angle_of_chord(rb_gap2(position, view->tangent.up, 3)) * (180 / RB_PI);
}

static bool fits_region(rb_job *job, const rb_view *view, view_subject all) {
  for (double coords[2] = {0}; next_in_subject(job, &all, coords);) {
    if (degrees_from_tangent(view, coords) > WIDEST_REGION) {
      return false;
    }
  }
  return !all.with_circles ||
         WIDEST_REGION + all.plan->radius / view->space.globe_radius * (180 / RB_PI) < WIDEST_REACH;
}

/* A region's map touches the globe at the subject's mean, so most of it has north straight up. */
static void choose_map(rb_job *job, rb_view *view, view_subject all) {
  double sum[3] = {0};
  double coords[2] = {0};
  for (view_subject rest = all; next_in_subject(job, &rest, coords);) {
    double position[3];
    rb_position_of(&view->space, coords, position);
    for (int a = 0; a < 3; a++) {
      sum[a] += position[a];
    }
  }
  rb_coords_of(&view->space, sum, coords);
  view->tangent = rb_compass_at(coords);
  view->projection = fits_region(job, view, all) ? RB_REGION : RB_WORLD;
  view->meridian = view->projection == RB_REGION ? coords[0] : world_meridian(job, all);
}

/* ---- Framing -------------------------------------------------------------------------------- */

typedef struct map_extent {
  rb_xy low, high;
} map_extent;

static void extent_add(map_extent *extent, rb_xy place) {
  extent->low = (rb_xy){rb_min(extent->low.x, place.x), rb_min(extent->low.y, place.y)};
  extent->high = (rb_xy){rb_max(extent->high.x, place.x), rb_max(extent->high.y, place.y)};
}

static rb_xy extent_nearest(const map_extent *extent, rb_xy place) {
  return (rb_xy){rb_max(extent->low.x, rb_min(place.x, extent->high.x)),
                 rb_max(extent->low.y, rb_min(place.y, extent->high.y))};
}

/* How far the frame may grow past the subject, for the sake of reaches and idle centers. */
static map_extent widest_extent(const rb_view *view, const map_extent *least) {
  double room = 0.25 * rb_max(least->high.x - least->low.x, least->high.y - least->low.y);
  map_extent widest = {{least->low.x - room, least->low.y - room},
                       {least->high.x + room, least->high.y + room}};
  if (view->projection != RB_WORLD) {
    return widest;
  }
  rb_xy corner = {RB_PI * view->space.globe_radius, RB_PI / 2 * view->space.globe_radius};
  map_extent world = {{-corner.x, -corner.y}, corner};
  return (map_extent){extent_nearest(&world, widest.low), extent_nearest(&world, widest.high)};
}

static map_extent extent_to_show(rb_job *job, const rb_view *view, view_subject all) {
  double coords[2] = {0};
  rb_xy first = next_in_subject(job, &all, coords) ? rb_view_map(view, coords) : (rb_xy){0, 0};
  map_extent extent = {first, first};
  while (next_in_subject(job, &all, coords)) {
    extent_add(&extent, rb_view_map(view, coords));
  }
  map_extent widest = widest_extent(view, &extent);
  if (view->projection == RB_WORLD &&
      extent.high.x - extent.low.x > 4.5 * view->space.globe_radius) {
    return widest; /* most of the world looks better as all of it */
  }
  for (size_t c = 0; c < all.plan->count && rb_spend(job, 64); c++) {
    rb_xy middle = rb_view_map(view, all.plan->centers[c].coords);
    double radius = all.with_circles ? rb_view_circle(view, &all.plan->centers[c], &middle) : 0;
    rb_xy nearest = extent_nearest(&widest, middle);
    if (all.plan->centers[c].served > 0 || (nearest.x == middle.x && nearest.y == middle.y)) {
      extent_add(&extent, extent_nearest(&widest, (rb_xy){middle.x - radius, middle.y - radius}));
      extent_add(&extent, extent_nearest(&widest, (rb_xy){middle.x + radius, middle.y + radius}));
    }
  }
  return extent;
}

static void frame_extent(rb_view *view, map_extent extent) {
  rb_xy size = {extent.high.x - extent.low.x, extent.high.y - extent.low.y};
  view->middle = (rb_xy){extent.low.x + size.x / 2, extent.low.y + size.y / 2};
  size.y = view->projection == RB_STRIP ? 0 : size.y;
  view->span = REDBLUE_PICTURE_WIDTH * rb_max(size.x / (REDBLUE_PICTURE_WIDTH - 2 * FRAME_INSET),
                                              size.y / (MOST_HEIGHT - 2 * FRAME_INSET));
  /* A single place, to within rounding, has no size of its own. */
  if (rb_on_globe(&view->space) && view->span < 1e-12 * view->space.globe_radius) {
    view->span = 1e-3 * view->space.globe_radius;
  }
  if (view->span < 1e-300) {
    view->span = rb_max(1, rb_max(fabs(view->middle.x), fabs(view->middle.y)));
  }
  int32_t height = rb_view_length(view, size.y) + 2 * FRAME_INSET;
  int32_t least = view->projection == RB_STRIP ? STRIP_HEIGHT : LEAST_HEIGHT;
  view->height = height < least ? least : (height + 10) / 20 * 20;
}

rb_view rb_view_of(rb_job *job, const rb_space *space, const redblue_points *points,
                   const redblue_plan *plan, bool with_circles) {
  view_subject all = subject_of(points, plan, with_circles);
  rb_view view = {.space = *space, .projection = plan->dims == 1 ? RB_STRIP : RB_FLAT};
  if (rb_on_globe(space)) {
    choose_map(job, &view, all);
  }
  frame_extent(&view, extent_to_show(job, &view, all));
  return view;
}
