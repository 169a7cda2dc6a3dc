/* What a picture looks at. Coordinates are projected onto a *map*, whose unit is the unit of
 * distance, and part of the map is scaled to the picture's *frame*. */
#ifndef RB_VIEW_H
#define RB_VIEW_H

#include "geometry/space.h"

typedef struct rb_xy {
  double x, y;
} rb_xy;

typedef enum rb_projection {
  RB_STRIP,  /* one dimension */
  RB_FLAT,   /* the first two axes */
  RB_REGION, /* stereographic: it keeps circles round, and has no seam and no trouble at a pole */
  RB_WORLD   /* Wagner VI, for what is too wide to see from one side of the globe */
} rb_projection;

/* A place on the globe and the two directions along the ground there, as unit vectors. */
typedef struct rb_compass {
  double up[3], east[3], north[3];
} rb_compass;

typedef struct rb_view {
  rb_space space;
  rb_projection projection;
  double meridian;    /* the longitude that runs straight up the map */
  rb_compass tangent; /* where a region's map touches the globe */
  rb_xy middle;       /* of the frame, on the map */
  double span;        /* the frame's width on the map */
  int32_t height;     /* the frame's height in the picture */
} rb_view;

/* Chooses a view of the points and of the centers that serve them, whose reach is measured. If
 * asked, it has room for the circles of those reaches. */
rb_view rb_view_of(rb_job *job, const rb_space *space, const redblue_points *points,
                   const redblue_plan *plan, bool with_circles);

rb_compass rb_compass_at(const double *coords);

rb_xy rb_view_map(const rb_view *view, const double *coords);
rb_xy rb_view_map_point(const rb_view *view, const redblue_points *points, size_t index);

/* On the world's map, so many degrees east of the meridian: past 180 is beyond the edge. */
rb_xy rb_view_map_world(const rb_view *view, double east, double lat);

/* The coordinates under a place in the frame of a region, with longitude from the meridian. */
rb_xy rb_view_unmap_region(const rb_view *view, double x, double y);

/* The circle on the map that a center reaches. On the world's map it is only an estimate. */
double rb_view_circle(const rb_view *view, const redblue_center *center, rb_xy *middle);

/* From the map to the picture. What is far outside the frame comes nearer, but stays outside. */
redblue_spot rb_view_spot(const rb_view *view, rb_xy place);
int32_t rb_view_length(const rb_view *view, double length);

/* The place itself if it is in the frame, else the last one in the frame on the way there. */
rb_xy rb_view_pin(const rb_view *view, rb_xy place);

static inline bool rb_view_holds(const rb_view *view, redblue_spot spot) {
  return spot.x >= 0 && spot.x <= REDBLUE_PICTURE_WIDTH && spot.y >= 0 && spot.y <= view->height;
}

#endif
