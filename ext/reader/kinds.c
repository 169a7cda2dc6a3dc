#include "kinds.h"

#include "geometry_column.h"
#include "hints.h"

#include <math.h>

static const char *show_system_of(const rbx_positions *query) {
  return rbx_show_system(query->rows.call, query->srid, &query->system);
}

void rbx_refuse_unsettled(const rbx_positions *query) {
  const rbx_rows *rows = &query->rows;
  int column = query->layout.axes[0];
  bool named = query->system.kind == RBX_UNKNOWN_SYSTEM;
  rbx_fail(rows->call,
           "%s has geometries in %s with %s%s, and their values could be degrees or planar: for "
           "degrees %s%s; for planar select %s",
           rows->subject, rbx_show_name(rows, column), show_system_of(query),
           named ? ", which redblue does not know" : "",
           named ? "select " : "give a unit ('m', 'km' or 'mi')",
           named ? rbx_show_relabeled(rows, column, RBX_WGS84_SRID, query->blobs) : "",
           rbx_show_relabeled(rows, column, RBX_PLANAR_SRID, query->blobs));
}

static bool names_a_plane(const rbx_positions *query) {
  return !query->layout.geographic && (query->system.code || query->system.fingerprint);
}

bool rbx_check_like_points(const rbx_positions *query, const rbx_positions *points) {
  const rbx_layout *layout = &query->layout;
  const rbx_rows *rows = &query->rows;
  const char *theirs = points->rows.subject;
  bool same_kind = layout->geographic == points->layout.geographic;
  if (same_kind && layout->dims == points->layout.dims) {
    return true;
  }
  const rbx_positions *planar = layout->geographic ? points : query;
  if (!same_kind && names_a_plane(planar)) {
    return rbx_fail(
        rows->call, "%s is projected, with %s, but %s is in degrees: " RBX_TRANSFORM_CURE,
        planar->rows.subject, show_system_of(planar), planar == query ? theirs : rows->subject);
  }
  const char *found = "";
  if (layout->form == RBX_EVERY_AXIS) {
    found = rbx_header_hint(rows);
  } else if (layout->form == RBX_GEOMETRY) {
    found = rbx_phrase(rows->call, " (its position is the geometry in %s)",
                       rbx_show_name(rows, layout->axes[0]));
  } else if (!layout->geographic) {
    found = rbx_phrase(rows->call, " (%s)", rbx_show_columns(rows));
  }
  if (!same_kind) {
    return rbx_fail(rows->call, "%s has %s, but the %s are %s%s", rows->subject,
                    layout->geographic ? "lat and lon" : "no lat and lon", theirs,
                    layout->geographic ? "planar" : "geographic", found);
  }
  return rbx_fail(rows->call, "%s has %d dimension%s, but the %s have %d%s", rows->subject,
                  layout->dims, layout->dims == 1 ? "" : "s", theirs, points->layout.dims, found);
}

/* Whether `small` seems to hold degrees, since it has nothing else, while `large` is a projection
 * with nothing near its origin. The origin alone is a place that a user may well mean. */
static bool is_degrees_beside(const rbx_positions *small, const rbx_positions *large) {
  const double near_origin = 1000;
  rbx_call *call = small->rows.call;
  if (names_a_plane(small) || !(names_a_plane(large) || large->layout.form == RBX_GRID_AXES)) {
    return false;
  }
  bool off_origin = false;
  for (size_t i = 0; i < small->count && rbx_continue(call, i); i++) {
    if (!rbx_could_be_degrees(small->axes[0][i], small->axes[1][i])) {
      return false;
    }
    off_origin |= small->axes[0][i] != 0 || small->axes[1][i] != 0;
  }
  for (size_t i = 0; off_origin && i < large->count && rbx_continue(call, i); i++) {
    if (fmax(fabs(large->axes[0][i]), fabs(large->axes[1][i])) < near_origin) {
      return false;
    }
  }
  return off_origin;
}

static bool is_on_a_plane(const rbx_positions *query) {
  return query->count > query->unplaced && !query->layout.geographic && query->layout.dims >= 2;
}

bool rbx_check_same_plane(const rbx_positions *one, const rbx_positions *other) {
  rbx_call *call = one->rows.call;
  if (!is_on_a_plane(one) || !is_on_a_plane(other)) {
    return true;
  }
  if (rbx_systems_differ(&one->system, &other->system)) {
    return rbx_fail(call,
                    "%s has %s, but the %s have %s%s (mixed systems cannot be compared: transform "
                    "them to one, as with ogr2ogr -t_srs)",
                    one->rows.subject, show_system_of(one), other->rows.subject,
                    show_system_of(other),
                    one->srid == other->srid ? ", which their file defines in another way" : "");
  }
  const rbx_positions *small = is_degrees_beside(one, other) ? one : other;
  const rbx_positions *large = small == one ? other : one;
  if (small == one || is_degrees_beside(other, one)) {
    return rbx_fail(call,
                    "%s seems to be in degrees, but %s is projected, with %s: select degrees AS "
                    "lon and lat, and " RBX_TRANSFORM_CURE,
                    small->rows.subject, large->rows.subject,
                    names_a_plane(large) ? show_system_of(large) : "an easting and a northing");
  }
  return rbx_ok(call);
}
