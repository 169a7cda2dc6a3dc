/* redblue: red-blue k-center clustering.
 *
 * Place p red and q blue centers so that the farthest point is as near a center as possible, while
 * every red stays at least alpha from every blue.
 *
 * The library has no global state, starts no threads and reads no clock: the same input gives the
 * same output, and calls with different contexts may run at the same time. */
#ifndef REDBLUE_H
#define REDBLUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define REDBLUE_VERSION "0.4.0"

#define REDBLUE_MAX_POINTS 100000000
#define REDBLUE_MAX_DIMS 1000
#define REDBLUE_MAX_CENTERS 10000 /* p + q */
#define REDBLUE_MAX_COORDINATE 1e150
#define REDBLUE_MAX_EFFORT 9
#define REDBLUE_MAX_NODES 200000000
#define REDBLUE_MAX_ARCS 200000000
#define REDBLUE_MAX_VERTICES 50000000  /* of the lines of one call */
#define REDBLUE_MAX_COST 1e150         /* of an arc */
#define REDBLUE_MAX_WEIGHT 1e300       /* of all the points together */
#define REDBLUE_EARTH_RADIUS 6371008.8 /* meters */

/* ---- Calls ---------------------------------------------------------------------------------- */

typedef enum redblue_status {
  REDBLUE_OK,
  REDBLUE_NOMEM,      /* the allocator returned NULL */
  REDBLUE_CANCELLED,  /* the poll returned true */
  REDBLUE_INVALID,    /* an argument breaks a rule stated here */
  REDBLUE_TOO_LARGE,  /* the input is past a limit */
  REDBLUE_IMPOSSIBLE, /* proven: no plan keeps alpha */
  REDBLUE_NOT_FOUND   /* a plan may exist, but none was found */
} redblue_status;

/* What a call borrows from its caller. All zeros means malloc, free and no cancellation. */
typedef struct redblue_context {
  void *(*allocate)(void *user, size_t size);
  void (*release)(void *user, void *memory);
  bool (*cancelled)(void *user); /* polled about once a millisecond, or more often */
  void *user;
  char message[256]; /* after a failure, its cause */
} redblue_context;

/* ---- Input ---------------------------------------------------------------------------------- */

/* Points, an array per axis: coordinate a of point i is axes[a][i].
 *
 * With a globe_radius above 0 they are geographic: dims is 2, axes[0] holds longitudes (-180 to
 * 360), axes[1] latitudes (-90 to 90), and distances are great circles in the radius's unit. All
 * the point sets of one call have the same dims and globe_radius, unless they are empty. */
typedef struct redblue_points {
  size_t count;
  int dims;
  const double *const *axes;
  double globe_radius;
} redblue_points;

typedef enum redblue_color { REDBLUE_RED, REDBLUE_BLUE } redblue_color;

/* Centers that already stand somewhere. */
typedef struct redblue_centers {
  redblue_points places;
  const redblue_color *colors;
} redblue_centers;

typedef enum redblue_method {
  REDBLUE_FAST,
  REDBLUE_PAPER /* the algorithms of arXiv 2107.12411 as published: planar, small inputs */
} redblue_method;

typedef struct redblue_problem {
  redblue_points points;
  int p;        /* red centers to place */
  int q;        /* blue centers to place */
  double alpha; /* the least distance from a red to a blue */
  redblue_method method;
} redblue_problem;

typedef struct redblue_options {
  int effort;                   /* 0 is a quick first plan; each further step doubles the search */
  bool strict;                  /* keep the full alpha even if that costs the ratio */
  const redblue_points *sites;  /* the only places for new centers, or NULL for anywhere */
  const redblue_centers *fixed; /* centers that serve points but do not move, or NULL */
} redblue_options;

/* ---- Output --------------------------------------------------------------------------------- */

#define REDBLUE_NO_SITE SIZE_MAX

typedef struct redblue_center {
  double *coords; /* dims of them, in the form of the points */
  redblue_color color;
  bool fixed;
  size_t site;   /* its index in `fixed` if fixed, else in `sites`, else REDBLUE_NO_SITE */
  size_t served; /* points nearest to it; a tie goes to the earlier center */
  double reach;  /* distance to the farthest of them; 0 when idle */
} redblue_center;

/* p reds, then q blues, then the fixed centers in their order. No centers if there are no points.
 * served, reach, radius and separation are measured from the coordinates returned. */
typedef struct redblue_plan {
  size_t count;
  int dims;
  redblue_center *centers;
  double radius;      /* the largest reach */
  double separation;  /* the least from a red to a blue, fixed or not; INFINITY with no such pair */
  double lower_bound; /* proven: no plan that keeps the full alpha has a smaller radius */
} redblue_plan;

/* Frees a plan through the context that made it. A failed call leaves an empty plan. */
void redblue_plan_free(const redblue_context *context, redblue_plan *plan);

/* ---- Solvers -------------------------------------------------------------------------------- */

/* Places centers anywhere, or on sites. For planar points radius <= 6 * lower_bound, and the
 * separation is alpha whenever such a plan was found within that ratio, else at least 0.75 * alpha.
 * On the globe, or with strict, sites or fixed, new centers always keep the full alpha and no ratio
 * is promised. Two fixed centers may be closer than alpha, and the plan's separation then is too.
 * NULL options mean effort 1 and nothing else. */
redblue_status redblue_approx(redblue_context *context, const redblue_problem *problem,
                              const redblue_options *options, redblue_plan *plan);

/* Places centers on a line with the full alpha and the optimal radius: to a relative 1e-9, or to
 * the last digits of the coordinates if that is coarser. `line` holds two distinct points of it,
 * one after the other; NULL is the first axis. Geographic points need one, and it means the great
 * circle through the two. */
redblue_status redblue_line(redblue_context *context, const redblue_problem *problem,
                            const double *line, redblue_plan *plan);

/* Writes for each point the index of its nearest center, the earliest on a tie, and the distance
 * to it. Both arrays have points->count entries. A center that serves no point may lie past
 * REDBLUE_MAX_COORDINATE, as an idle one does when alpha is that large. */
redblue_status redblue_assign(redblue_context *context, const redblue_points *points,
                              const redblue_points *centers, uint32_t *nearest, double *distance);

/* ---- Roads, weights and covering ------------------------------------------------------------ */

/* The structs that start with `size` may gain fields in a later release. Start each from its
 * initializer, and then set the fields that you need:
 *
 *   redblue_extras extras = REDBLUE_EXTRAS_INIT;
 *   extras.leave_out = 0.05; */

/* One direction of a road. Loops, parallel arcs and costs of 0 are allowed. */
typedef struct redblue_arc {
  uint32_t from, to;
  double cost;
} redblue_arc;

/* Travel along arcs, from a center to a point, in place of the straight line. Nodes are numbered
 * from 0. A table of costs is a network too: give the sites and the points nodes of their own, and
 * each pair that can be served an arc.
 *
 * With a network the points' coordinates are not read. Those of sites and fixed centers serve only
 * for alpha, and where that cannot matter they may be left out: dims is then 0 and axes NULL. */
typedef struct redblue_network {
  size_t size;
  size_t node_count;
  const redblue_arc *arcs;
  size_t arc_count;
  const uint32_t *point_nodes;  /* where each point is */
  const uint32_t *site_nodes;   /* each of options->sites */
  const uint32_t *center_nodes; /* each of options->fixed, or of the centers to assign to */
} redblue_network;

#define REDBLUE_NETWORK_INIT                                                                       \
  { sizeof(redblue_network), 0, NULL, 0, NULL, NULL, NULL }

typedef struct redblue_extras {
  size_t size;
  const double *weights;          /* per point, 0 or more; NULL for 1 each */
  double leave_out;               /* the share of the weight that may go unserved, below 1 */
  const redblue_network *network; /* or NULL. It needs sites, unless p + q is 0. */

  /* For redblue_approx_with, and with no leave_out: every point needs a center of each color within
   * the radius. served and reach are then over the points for which a center is the nearest of its
   * color. */
  bool both_colors;
} redblue_extras;

#define REDBLUE_EXTRAS_INIT                                                                        \
  { sizeof(redblue_extras), NULL, 0, NULL, false }

#define REDBLUE_NO_BOUND SIZE_MAX

/* What a plan serves, by weight. */
typedef struct redblue_coverage {
  size_t size;
  double *served_weight; /* NULL, or your room for p + q + fixed: receives one for each center */
  double covered, uncovered;

  /* Proven, by redblue_cover only. No plan within the same limits covers more than covered_bound.
   * None serves all but leave_out with fewer new centers than centers_bound, which is
   * REDBLUE_NO_BOUND if this plan does not get there either. */
  double covered_bound;
  size_t centers_bound;

  /* When redblue_approx_with fails for lack of a way to some points: how many, and the first. */
  size_t unreached, first_unreached;
} redblue_coverage;

#define REDBLUE_COVERAGE_INIT                                                                      \
  { sizeof(redblue_coverage), NULL, 0, 0, 0, REDBLUE_NO_BOUND, 0, 0 }

/* redblue_approx with weights, a share left out or a network. The radius is then the least within
 * which the plan serves all but leave_out, and served and reach count only the points within it.
 * The full alpha is kept, and no ratio is promised. A lower_bound equal to the radius proves the
 * plan optimal. If the sites have no
 * coordinates, the plan's dims is 0 and its separation INFINITY. `extras` and `coverage` may be
 * NULL. */
redblue_status redblue_approx_with(redblue_context *context, const redblue_problem *problem,
                                   const redblue_options *options, const redblue_extras *extras,
                                   redblue_plan *plan, redblue_coverage *coverage);

/* Looks for the plan that serves the most weight within max_reach, inclusive, with at most p reds
 * and q blues at the full alpha, and once all but leave_out is served, for the fewest centers. No
 * ratio is promised. The plan has only the
 * new centers that are needed, reds first, and then the fixed ones. served, reach and radius are
 * over the points within max_reach, and lower_bound is 0. `options`, `extras` and `coverage` may be
 * NULL. */
redblue_status redblue_cover(redblue_context *context, const redblue_problem *problem,
                             double max_reach, const redblue_options *options,
                             const redblue_extras *extras, redblue_plan *plan,
                             redblue_coverage *coverage);

#define REDBLUE_UNREACHED UINT32_MAX

/* redblue_assign over a network. A point that no center can reach gets REDBLUE_UNREACHED and a cost
 * of INFINITY. */
redblue_status redblue_assign_by_network(redblue_context *context, const redblue_network *network,
                                         size_t point_count, size_t center_count, uint32_t *nearest,
                                         double *cost);

/* ---- The least average distance ------------------------------------------------------------- */

/* The limits on a plan's trips, and what they come to. */
typedef struct redblue_trips {
  size_t size;
  double max_reach; /* inclusive; negative for no limit */

  /* The most weight that a center may serve; negative for no limit. Each array, if it is given, has
   * one in its place for each site or fixed center, or INFINITY. With any of the three, a point
   * goes whole to one center, which need not be its nearest, and a site takes one center at most.
   */
  double max_load;
  const double *site_loads, *fixed_loads;

  /* NULL, or your room for each point: receives its center, or REDBLUE_UNREACHED. */
  uint32_t *served_by;

  /* Written by the call. */
  double mean_distance; /* by weight, over the points that are served; NaN if there are none */
  /* Proven: no plan that serves everyone has a smaller mean. It equals the mean if that is within a
   * relative 1e-9 of the least, and is NaN if any weight is uncovered or new centers have no
   * sites. */
  double mean_bound;
} redblue_trips;

#define REDBLUE_TRIPS_INIT                                                                         \
  { sizeof(redblue_trips), -1, -1, NULL, NULL, NULL, 0, 0 }

/* Places p reds and q blues at the full alpha, to serve the most weight that the limits allow, and
 * that at the least average distance. No ratio is promised. served, reach and radius are over the
 * points that are served, and lower_bound is 0. It takes no leave_out. `options`, `extras`, `trips`
 * and `coverage` may be NULL. */
redblue_status redblue_median(redblue_context *context, const redblue_problem *problem,
                              const redblue_options *options, const redblue_extras *extras,
                              redblue_trips *trips, redblue_plan *plan, redblue_coverage *coverage);

/* Writes each point's distance from the center that it is given, or INFINITY if that is
 * REDBLUE_UNREACHED. With a network it is the cost, and of the points and the centers only the
 * counts are read. */
redblue_status redblue_measure_trips(redblue_context *context, const redblue_points *points,
                                     const redblue_points *centers, const redblue_network *network,
                                     const uint32_t *served_by, double *distance);

/* ---- Lines and areas ------------------------------------------------------------------------ */

/* A run of vertices: a line or a ring. */
typedef struct redblue_part {
  size_t count;
  bool belongs_to_last; /* it is a further line of the same road, or a hole in the same polygon */
} redblue_part;

typedef struct redblue_lines {
  size_t size;
  redblue_points vertices; /* in two dimensions, one part after the other */
  const redblue_part *parts;
  size_t count;

  /* Two for each road: the cost of a unit of its length as it is drawn, and against that. INFINITY
   * closes a direction. NULL is 1 for all. */
  const double *costs;
  double meters;         /* in a unit of distance, or 0 if that is unknown */
  bool costs_are_totals; /* each is for the whole road instead, and is spread by length */

  /* One for each road, or NULL. NaN is the default. Lengths are in meters, or if `meters` is 0 in
   * units of distance. */
  const double *max_gaps; /* across which its loose ends join other lines; 5 cm by default */
  const double *levels;   /* lines of one level meet wherever they cross; by default it has none */
  const double *max_access; /* from which a place may join it; 0 for none, and by default any */
} redblue_lines;

#define REDBLUE_LINES_INIT                                                                         \
  { sizeof(redblue_lines), {0, 2, NULL, 0}, NULL, 0, NULL, 0, false, NULL, NULL, NULL }

typedef struct redblue_snapped {
  redblue_network *network;
  redblue_points junctions; /* the sites, if none were given */
} redblue_snapped;

/* Makes a network of lines. They meet where they share a vertex, where a loose end touches another
 * line, and where two of one level cross. Lines of different levels meet only where one of them
 * ends. With no `levels` at all, it is an error if many ends touch while other lines cross, since
 * those may or may not be bridges.
 *
 * Each place joins the nearest spot on a line that allows it, and the straight way there costs as
 * much as that length of the line. One that can join none gets a node with no arcs. Nothing joins a
 * scrap: a small piece, near other roads, that cannot be both entered and left. If `sites` is NULL,
 * every vertex where lines end or fork is one, if it can be joined. `centers` are the fixed ones,
 * or those to assign to, and may be NULL. */
redblue_status redblue_snap(redblue_context *context, const redblue_lines *lines,
                            const redblue_points *points, const redblue_points *sites,
                            const redblue_points *centers, redblue_snapped *snapped);

void redblue_snapped_free(const redblue_context *context, redblue_snapped *snapped);

#define REDBLUE_NO_STEP UINT32_MAX

/* A vertex on the way from a center. Trips that begin alike share their steps. */
typedef struct redblue_step {
  double coords[2];
  uint32_t before; /* an earlier step, or REDBLUE_NO_STEP where the center joins the lines */
  uint32_t center;
} redblue_step;

typedef struct redblue_traced {
  /* One for each point. If it is not served: REDBLUE_UNREACHED, INFINITY and REDBLUE_NO_STEP. */
  uint32_t *centers;
  double *costs;
  uint32_t *last_steps; /* where it joins the lines */
  double *off_road;     /* the straight distance to there; NaN if it can join none */

  redblue_step *steps;
  size_t step_count;
} redblue_traced;

/* Finds each point's way along lines: from its nearest center, or from the one in `served_by` if
 * that is not NULL. The costs are those of redblue_snap's network. A whole trip runs
 * from the center, through its steps, to the point. Without steps, `last_steps` is NULL and the
 * call is quicker. */
redblue_status redblue_trace(redblue_context *context, const redblue_lines *lines,
                             const redblue_points *points, const redblue_points *centers,
                             const uint32_t *served_by, bool with_steps, redblue_traced *traced);

void redblue_traced_free(const redblue_context *context, redblue_traced *traced);

/* Writes the two coordinates of the centroid of polygons. Their rings may run either way round, and
 * need not repeat their first vertex. In degrees they may cross the antimeridian, or enclose a
 * pole. */
redblue_status redblue_centroid(redblue_context *context, const redblue_lines *rings,
                                double *centroid);

/* ---- Pictures ------------------------------------------------------------------------------- */

#define REDBLUE_PICTURE_WIDTH 9000
#define REDBLUE_MAX_TICKS 48
#define REDBLUE_TINTS 5

/* A place in a picture, from its top left corner. In a path, `starts` lifts the pen before it. */
typedef struct redblue_spot {
  int32_t x, y;
  bool starts;
} redblue_spot;

/* A run of the picture's spots. It may leave the frame, and is to be clipped. */
typedef struct redblue_path {
  size_t first, count;
} redblue_path;

/* A center. The area it reaches is a circle, or an outline to fill by the even-odd rule, or neither
 * if it is too small to see, or if the outlines of all the centers would be too many spots. */
typedef struct redblue_mark {
  size_t center; /* its index */
  size_t served;
  double reach;
  redblue_spot at;
  bool outside; /* idle and far away: `at` is the frame's edge in its direction */
  redblue_spot circle_middle;
  int32_t circle_radius;
  redblue_path outline;
} redblue_mark;

/* Where the grid line at one value of axis 0 ends at the bottom, or of axis 1 on the left. */
typedef struct redblue_tick {
  int axis;
  double value;
  redblue_spot at;
} redblue_tick;

/* A plan laid out with equal axes, from the first two coordinates. It has at most 130,000 spots
 * and 11,000 marks: of points or centers that crowd together, one stands for the rest. */
typedef struct redblue_picture {
  int32_t height;
  redblue_spot *spots;
  redblue_path dots[2]; /* the points, by the color of their nearest center */
  int32_t grain;        /* how far apart dots are after thinning; 0 if every point has one */
  redblue_mark *marks;
  size_t mark_count;
  redblue_path pair; /* the way from a red to the nearest blue, where that is shortest */
  redblue_spot pair_middle;
  redblue_path grid;
  redblue_path edge; /* of the world, if this is a map of it; nothing beyond is to be shown */
  redblue_tick ticks[REDBLUE_MAX_TICKS];
  size_t tick_count;
  int32_t bar_length; /* a scale, true at the middle of a map */
  double bar_distance;
  double radius, separation; /* as in a plan */
} redblue_picture;

/* Lays out points and centers. Both may be empty, but points need a center. */
redblue_status redblue_draw(redblue_context *context, const redblue_points *points,
                            const redblue_centers *centers, redblue_picture *picture);

/* Which points a picture counts as served, and how it shows the others. */
typedef struct redblue_service {
  size_t size;
  double max_reach;               /* inclusive; negative for no limit */
  const redblue_network *network; /* or NULL */

  /* Written by the call. */
  size_t unserved;            /* the points beyond max_reach, or out of reach */
  size_t unreached;           /* those of them that no center can reach at any cost */
  redblue_path unserved_dots; /* they are not among the picture's own */
  redblue_path streets; /* the lines; or the arcs, if they are few and nearly all join two points */

  const redblue_lines *lines; /* those that the network was made from, to be drawn; or NULL */
  const uint32_t *served_by;  /* each point's center or REDBLUE_UNREACHED; NULL for the nearest */
  bool both_colors; /* as in the extras. A dot then has the color of the farther of its two centers.
                     */
  bool hides_reaches; /* as for a plan of the least average: the frame is then fitted to the points
                       */

  /* Written by the call, and freed with the picture. Neighboring centers of one color have tints
   * that differ, and where they can, by more than 1. So make them ever lighter. */
  const uint8_t *tints;                /* per center, below REDBLUE_TINTS */
  const uint32_t *dot_centers;         /* per dot of the picture, the reds first */
  redblue_path ways[2][REDBLUE_TINTS]; /* from the centers to their points, by color and tint */
  redblue_path off_road;               /* the long stretches of those that are not along `lines` */
  bool ways_are_straight;
} redblue_service;

#define REDBLUE_SERVICE_INIT                                                                       \
  {                                                                                                \
    sizeof(redblue_service), -1, NULL, 0, 0, {0, 0}, {0, 0}, NULL, NULL, false, false, NULL, NULL, \
        {{{0, 0}}}, {0, 0}, false                                                                  \
  }

/* redblue_draw with a limit on the reach, or over a network. served, reach and radius count only
 * the points that are served. Over a network they are costs, and points and centers need
 * coordinates all the same. There, or with `served_by`, the picture has ways in place of reaches:
 * along the streets if those are drawn, and otherwise straight. `service` may be NULL. */
redblue_status redblue_draw_with(redblue_context *context, const redblue_points *points,
                                 const redblue_centers *centers, redblue_service *service,
                                 redblue_picture *picture);

void redblue_picture_free(const redblue_context *context, redblue_picture *picture);

#ifdef __cplusplus
}
#endif

#endif
