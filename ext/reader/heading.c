#include "heading.h"

static rbx_role role_of(rbx_span name, bool centers) {
  static const struct {
    const char *name;
    rbx_role role;
    bool centers_only;
  } known[] = {{"lon", RBX_ROLE_LON, false},
               {"lng", RBX_ROLE_LON, false},
               {"long", RBX_ROLE_LON, false},
               {"longitude", RBX_ROLE_LON, false},
               {"lat", RBX_ROLE_LAT, false},
               {"latitude", RBX_ROLE_LAT, false},
               {"x", RBX_ROLE_X, false},
               {"y", RBX_ROLE_Y, false},
               {"z", RBX_ROLE_Z, false},
               {"id", RBX_ROLE_ID, false},
               {"rowid", RBX_ROLE_ROWID, false},
               {"fid", RBX_ROLE_FID, false},
               {"ogc_fid", RBX_ROLE_OGC_FID, false},
               {"objectid", RBX_ROLE_OBJECTID, false},
               {"gid", RBX_ROLE_GID, false},
               {"geoid", RBX_ROLE_GEOID, false},
               {"geonameid", RBX_ROLE_GEONAMEID, false},
               {"coords", RBX_ROLE_COORDS, true},
               {"color", RBX_ROLE_COLOR, true},
               {"center_id", RBX_ROLE_CENTER_ID, true}};
  for (int i = 0; i < RBX_COUNT(known); i++) {
    if ((centers || !known[i].centers_only) && rbx_spells(name, known[i].name)) {
      return known[i].role;
    }
  }
  if (rbx_size(name) >= 3 && rbx_spells((rbx_span){name.end - 3, name.end}, "_id")) {
    return RBX_ROLE_SUFFIXED_ID;
  }
  return rbx_last_word_is_id(name) ? RBX_ROLE_ENDS_IN_ID : RBX_ROLE_OTHER;
}

static void give_role(rbx_heading *heading, int column, rbx_role role) {
  heading->roles[column] = role;
  if (!rbx_has_role(heading, role)) {
    heading->first[role] = column;
  } else if (heading->second[role] == RBX_NO_COLUMN && heading->first[role] != column) {
    heading->second[role] = column;
  }
}

static bool is_named_by(const rbx_rows *rows, rbx_span name, rbx_argument argument) {
  rbx_value value = rows->call->arguments[argument];
  return value.type == RBX_TEXT && !rbx_at_end(name) &&
         rbx_same_name(name, rbx_trim(rbx_bytes_of(value)));
}

bool rbx_read_heading(const rbx_rows *rows, bool centers, rbx_heading *heading) {
  *heading = (rbx_heading){.rows = rows, .id_role = RBX_ROLE_ENDS_IN_ID};
  heading->roles = rbx_scratch(rows->call, (size_t)rows->columns, sizeof *heading->roles);
  for (int role = 0; role < RBX_ROLES; role++) {
    heading->first[role] = heading->second[role] = RBX_NO_COLUMN;
  }
  for (int column = 0; heading->roles && column < rows->columns; column++) {
    rbx_span name = rbx_column_name(rows, column);
    rbx_role role = role_of(name, centers);
    if (role < RBX_ROLE_COLOR &&
        (is_named_by(rows, name, RBX_WEIGHTED_BY) || is_named_by(rows, name, RBX_MAX_LOAD))) {
      role = RBX_ROLE_WEIGHT;
    }
    give_role(heading, column, role);
    heading->id_role = role > heading->id_role ? role : heading->id_role;
  }
  return heading->roles && rbx_ok(rows->call);
}

void rbx_refuse_rivals(const rbx_rows *rows, int one, int other, const char *meaning,
                       const char *cure) {
  rbx_fail(rows->call, "%s has both %s and %s, so %s is unclear: %s", rows->subject,
           rbx_show_name(rows, one), rbx_show_name(rows, other), meaning, cure);
}

int rbx_only_column(const rbx_heading *heading, rbx_role role, const char *meaning) {
  if (heading->second[role] != RBX_NO_COLUMN) {
    bool named_id = role == RBX_ROLE_SUFFIXED_ID || role == RBX_ROLE_ENDS_IN_ID;
    rbx_refuse_rivals(heading->rows, heading->first[role], heading->second[role], meaning,
                      named_id ? "select one of them AS id" : "drop one of them");
  }
  return heading->first[role];
}

/* ---- Pairs ---------------------------------------------------------------------------------- */

typedef struct column_pair {
  int first, second;
} column_pair;

bool rbx_study_names(rbx_heading *heading) {
  const rbx_rows *rows = heading->rows;
  if (!heading->names) {
    heading->names = rbx_scratch(rows->call, (size_t)rows->columns, sizeof *heading->names);
    for (int column = 0; heading->names && column < rows->columns; column++) {
      /* To spare the time, in a call that is small and is made for each row of another table. */
      rbx_role role = heading->roles[column];
      if (role == RBX_ROLE_X || role == RBX_ROLE_Y || !rbx_may_be_position(heading, column)) {
        heading->names[column] = (rbx_name){.height = false};
      } else {
        rbx_study_name(rbx_column_name(rows, column), &heading->names[column]);
      }
    }
  }
  return heading->names != NULL;
}

static bool mentions_axis(const rbx_heading *heading, int column, rbx_axis_word axis,
                          rbx_mention least) {
  return rbx_may_be_position(heading, column) && heading->names[column].mentions[axis] >= least;
}

/* Counts, up to 2, the pairs whose names mention their axes at least so plainly. A second pair that
 * shares no column with the first is preferred, as it makes the better message. */
static int list_pairs(const rbx_heading *heading, rbx_axis_word axis, rbx_mention least,
                      column_pair found[2]) {
  enum { PAIRS_BETWEEN_POLLS = 64 };
  const rbx_rows *rows = heading->rows;
  int count = 0;
  size_t tried = 0;
  for (int a = 0; a < rows->columns; a++) {
    for (int b = 0; mentions_axis(heading, a, axis, least) && b < rows->columns; b++) {
      if (a == b || !mentions_axis(heading, b, (rbx_axis_word)(axis + 1), least)) {
        continue;
      }
      if (++tried % PAIRS_BETWEEN_POLLS == 0 && !rbx_poll(rows->call)) {
        return 0;
      }
      if (rbx_names_pair(&heading->names[a], &heading->names[b], axis)) {
        found[count > 0] = (column_pair){a, b};
        count = count > 0 ? 2 : 1;
        if (a != found[0].first && b != found[0].second) {
          return count;
        }
      }
    }
  }
  return count;
}

/* The column that has the axis as a word, if just one has. */
static int sole_mention(const rbx_heading *heading, rbx_axis_word axis) {
  int found = RBX_NO_COLUMN;
  for (int column = 0; column < heading->rows->columns; column++) {
    if (mentions_axis(heading, column, axis, RBX_AS_A_WORD)) {
      if (found != RBX_NO_COLUMN) {
        return RBX_NO_COLUMN;
      }
      found = column;
    }
  }
  return found;
}

bool rbx_find_pair(rbx_heading *heading, rbx_axis_word axis) {
  const rbx_rows *rows = heading->rows;
  bool degrees = axis == RBX_LATITUDE;
  column_pair found[2];
  if (!rbx_study_names(heading)) {
    return false;
  }
  int count = list_pairs(heading, axis, RBX_AS_THE_NAME, found);
  if (count == 0 && list_pairs(heading, axis, RBX_WITHIN_A_WORD, found) > 0) {
    /* lat_m is no latitude alone, but beside lat_d it may be the minutes. */
    count = list_pairs(heading, axis, RBX_IN_ANOTHER_UNIT, found);
  }
  if (count == 0 && !degrees) {
    /* These words are rare enough to need no likeness: "Easting (m)" and "Northing". */
    found[0] =
        (column_pair){sole_mention(heading, RBX_EASTING), sole_mention(heading, RBX_NORTHING)};
    count = found[0].first != RBX_NO_COLUMN && found[0].second != RBX_NO_COLUMN &&
            found[0].first != found[0].second;
  }
  if (count == 2) {
    rbx_fail(rows->call,
             "%s has both %s, %s and %s, %s, so the position is unclear: select one pair AS %s",
             rows->subject, rbx_show_name(rows, found[0].first),
             rbx_show_name(rows, found[0].second), rbx_show_name(rows, found[1].first),
             rbx_show_name(rows, found[1].second), degrees ? "lat and lon" : "x and y");
  }
  if (count == 0) {
    return false;
  }
  for (int column = 0; !degrees && column < rows->columns; column++) {
    if (heading->names[column].height && rbx_may_be_position(heading, column) &&
        column != found[0].first && column != found[0].second) {
      give_role(heading, column, RBX_ROLE_HEIGHT);
    }
  }
  give_role(heading, found[0].first, degrees ? RBX_ROLE_LAT : RBX_ROLE_EASTING);
  give_role(heading, found[0].second, degrees ? RBX_ROLE_LON : RBX_ROLE_NORTHING);
  return true;
}
