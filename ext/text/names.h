/* What the words in a column's name suggest.
 *
 * A name is split at punctuation, at digits and at the humps of camelCase. Two names are a pair if
 * they read the same but for the word that names the axis:
 *
 *   stop_lat          stop_lon           INTPTLAT       INTPTLONG
 *   Latitude (deg N)  Longitude (deg E)  round(lat, 3)  round(lng, 4)
 *
 * The axis may be run together with other words, since the likeness of the two is the evidence:
 * `plate` and `colony` are no pair. */
#ifndef RBX_NAMES_H
#define RBX_NAMES_H

#include "span.h"

/* Each even one pairs with the next. */
typedef enum rbx_axis_word {
  RBX_LATITUDE,
  RBX_LONGITUDE,
  RBX_EASTING,
  RBX_NORTHING,
  RBX_AXIS_WORDS
} rbx_axis_word;

/* How a name mentions an axis, from the weakest to the strongest. */
typedef enum rbx_mention {
  RBX_UNMENTIONED,
  RBX_IN_ANOTHER_UNIT, /* lat_km; lat_m, which may be meters or minutes */
  RBX_WITHIN_A_WORD,
  RBX_AS_A_WORD,
  RBX_AS_THE_NAME
} rbx_mention;

enum { RBX_NAME_ROOM = 160 }; /* a longer name suggests nothing */

typedef struct rbx_name {
  char key[RBX_NAME_ROOM]; /* its words run together, without those in which a pair may differ */
  rbx_mention mentions[RBX_AXIS_WORDS];
  bool height;   /* elevation, Z (m) */
  bool geometry; /* the_geom, WKT */
} rbx_name;

void rbx_study_name(rbx_span text, rbx_name *name);

/* True if `first` names the even axis, and `second` in the same way the one after it. */
bool rbx_names_pair(const rbx_name *first, const rbx_name *second, rbx_axis_word axis);

/* True for `Customer ID` and `gbifID`, and false for `grid` and `2 * id`. */
bool rbx_last_word_is_id(rbx_span name);

/* The same text, give or take the case of ASCII letters. */
bool rbx_same_name(rbx_span a, rbx_span b);

/* The same, and also give or take spaces and ASCII marks. */
bool rbx_same_but_for_marks(rbx_span a, rbx_span b);

#endif
