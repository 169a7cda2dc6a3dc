/* The columns of a query, sorted by the role that each name suggests. */
#ifndef RBX_HEADING_H
#define RBX_HEADING_H

#include "../text/names.h"
#include "rows.h"

typedef enum rbx_role {
  RBX_ROLE_OTHER,
  RBX_ROLE_LAT,
  RBX_ROLE_LON,
  RBX_ROLE_X,
  RBX_ROLE_Y,
  RBX_ROLE_Z,
  RBX_ROLE_EASTING,
  RBX_ROLE_NORTHING,
  RBX_ROLE_HEIGHT, /* only beside an easting and a northing */
  RBX_ROLE_COORDS,
  RBX_ROLE_COLOR,      /* from here on, never a coordinate */
  RBX_ROLE_WEIGHT,     /* has the name in weighted_by or max_load, in whichever query of the call */
  RBX_ROLE_ENDS_IN_ID, /* the kinds of id, from the last choice to the first */
  RBX_ROLE_GEONAMEID,
  RBX_ROLE_GEOID,
  RBX_ROLE_GID,
  RBX_ROLE_OBJECTID,
  RBX_ROLE_OGC_FID,
  RBX_ROLE_FID,
  RBX_ROLE_SUFFIXED_ID,
  RBX_ROLE_ROWID,
  RBX_ROLE_ID,
  RBX_ROLE_CENTER_ID,
  RBX_ROLES
} rbx_role;

typedef struct rbx_heading {
  const rbx_rows *rows;
  rbx_role *roles;                         /* one for each column */
  rbx_name *names;                         /* the same, once rbx_study_names has run */
  int first[RBX_ROLES], second[RBX_ROLES]; /* the first two columns in each role */
  rbx_role id_role;                        /* the best kind of id that there is */
} rbx_heading;

/* Gives out the roles that a name has by itself. coords, color and center_id are for centers. */
bool rbx_read_heading(const rbx_rows *rows, bool centers, rbx_heading *heading);

bool rbx_study_names(rbx_heading *heading);

/* Looks for two names that are a pair (see names.h), and gives them their roles. The axis is
 * RBX_LATITUDE or RBX_EASTING. The plain names win; any other rivalry is an error. */
bool rbx_find_pair(rbx_heading *heading, rbx_axis_word axis);

static inline bool rbx_has_role(const rbx_heading *heading, rbx_role role) {
  return heading->first[role] != RBX_NO_COLUMN;
}

static inline bool rbx_may_be_position(const rbx_heading *heading, int column) {
  return heading->roles[column] < RBX_ROLE_COLOR;
}

/* The column in a role, if any. Two are an error, which says that `meaning` is unclear. */
int rbx_only_column(const rbx_heading *heading, rbx_role role, const char *meaning);

/* Fails because two columns could each be `meaning`. */
void rbx_refuse_rivals(const rbx_rows *rows, int one, int other, const char *meaning,
                       const char *cure);

#endif
