#include "names.h"

#include "number.h"

#include <string.h>

/* ---- Vocabulary ----------------------------------------------------------------------------- */

/* Each list is words in lower case, with a space after each. */
static const char *const axis_words[RBX_AXIS_WORDS] = {
    [RBX_LATITUDE] = "lat latitude latitud latitudine lattitude latt ylat nlat breite breitengrad "
                     "breedtegraad breddegrad leveysaste enlem lintang szerokość szerokosc "
                     "широта 纬度 緯度 위도 ",
    [RBX_LONGITUDE] = "lon lng long longitude longitud longitudine longtitude xlon xlong elon "
                      "elong wlon wlong länge laenge längengrad laengengrad lengtegraad lengdegrad "
                      "længdegrad pituusaste boylam bujur długość dlugosc долгота довгота "
                      "经度 経度 經度 경도 ",
    [RBX_EASTING] = "easting eastings rechtswert ostwert ",
    [RBX_NORTHING] = "northing northings hochwert nordwert "};

/* In these the two of a pair may differ: lat_n and lon_e. */
static const char optional_words[] = "n s e w north south east west x y deg degree degrees ";

/* These would pair with another ordinary word, as `latest` would with `longest`. */
static const char lookalike_words[] = "flat late later latest latency ";

/* With one of these, a latitude is not a position: lat_error, cos(lat). */
static const char derived_words[] = "err error accuracy precision uncertainty stdev stddev "
                                    "sigma delta diff offset sin cos tan radians utm ";

/* The same, but not as the first word: lat_sd, but sd_lat may be in South Dakota. */
static const char derived_suffixes[] = "sd std span ";

/* With one of these at its end, a latitude is not in degrees: lat_km. */
static const char unit_words[] = "m km mi ft meter meters metre metres miles feet rad radian ";

static const char height_words[] = "height elevation elev altitude altitud depth höhe hoehe ";

/* Heights only at the end of a name, or before a unit: not alt_name. */
static const char short_height_words[] = "z h ht alt ele rl ";

static const char geometry_words[] =
    "geom geometry geog geography wkt wkb ewkt ewkb geojson shape ";

/* Steps through the words of a list that the text starts with. Gives the length of the next, or 0
 * at the end. */
static size_t next_prefix(const char *text, const char *list, const char **at) {
  for (; *text && (*at = strchr(*at, *text)); ++*at) {
    const char *word = *at;
    size_t size = 1;
    while (word[size] != ' ' && word[size] == text[size]) {
      size++;
    }
    if (word[size] == ' ' && (word == list || word[-1] == ' ')) {
      *at += size;
      return size;
    }
  }
  return 0;
}

static bool is_listed(const char *text, const char *list) {
  const char *at = list;
  size_t size = 0;
  do {
    size = next_prefix(text, list, &at);
  } while (size > 0 && text[size] != '\0');
  return size > 0;
}

static bool holds_listed(const char *text, const char *list) {
  for (; text[0] && text[1] && text[2]; text++) { /* no axis has a word under three bytes */
    const char *at = list;
    if (next_prefix(text, list, &at) > 0) {
      return true;
    }
  }
  return false;
}

/* ---- Words ---------------------------------------------------------------------------------- */

typedef enum letter_kind { NO_LETTER, DIGIT_LETTER, SMALL_LETTER, CAPITAL_LETTER } letter_kind;

/* In UTF-8 this byte starts Latin-1's signs: the degree sign, the no-break space and so on. */
#define SIGN_LEAD '\xc2'

static letter_kind kind_at(const char *at, const char *end) {
  if (at == end || *at == SIGN_LEAD) {
    return NO_LETTER;
  }
  if (*at >= '0' && *at <= '9') {
    return DIGIT_LETTER;
  }
  if (*at >= 'A' && *at <= 'Z') {
    return CAPITAL_LETTER;
  }
  return (*at >= 'a' && *at <= 'z') || (unsigned char)*at >= 0x80 ? SMALL_LETTER : NO_LETTER;
}

/* Steps over the next word, which is empty at the end. GPSLatitude2 is GPS, Latitude and 2. */
static rbx_span take_name_word(rbx_span *text) {
  while (!rbx_at_end(*text) && kind_at(text->at, text->end) == NO_LETTER) {
    text->at += *text->at == SIGN_LEAD && rbx_size(*text) > 1 ? 2 : 1;
  }
  const char *start = text->at;
  for (bool goes_on = !rbx_at_end(*text); goes_on;) {
    letter_kind last = kind_at(text->at++, text->end);
    letter_kind next = kind_at(text->at, text->end);
    if (last == CAPITAL_LETTER && next == CAPITAL_LETTER) {
      /* A letter beyond ASCII may be a capital too. */
      goes_on = rbx_size(*text) < 2 || text->at[1] < 'a' || text->at[1] > 'z';
    } else {
      goes_on = next == last || (last == CAPITAL_LETTER && next == SMALL_LETTER) ||
                (next == CAPITAL_LETTER && (unsigned char)text->at[-1] >= 0x80);
    }
  }
  return (rbx_span){start, text->at};
}

/* Copies a word in lower case, for ASCII, Latin-1 and Russian letters, and ends it with a NUL. */
static void fold_word(rbx_span word, char *folded) {
  unsigned char *out = (unsigned char *)folded;
  size_t size = rbx_size(word);
  for (size_t i = 0; i < size; i++) {
    out[i] = (unsigned char)rbx_lower(word.at[i]);
    int lead = i > 0 ? out[i - 1] : 0;
    if ((lead == 0xc3 && out[i] >= 0x80 && out[i] <= 0x9e) ||
        (lead == 0xd0 && out[i] >= 0x90 && out[i] <= 0x9f)) {
      out[i] += 0x20;
    } else if (lead == 0xd0 && out[i] >= 0xa0 && out[i] <= 0xaf) {
      out[i - 1] = 0xd1;
      out[i] -= 0x20;
    }
  }
  out[size] = 0;
}

/* ---- One name ------------------------------------------------------------------------------- */

/* True for lat * 111.2, which is in kilometers, but not for lat * 1.0 or round(lat * 10) / 10. */
static bool is_scaled_up(rbx_span text) {
  if (memchr(text.at, '/', rbx_size(text))) {
    return false;
  }
  for (const char *at = text.at; at < text.end; at++) {
    rbx_span rest = {at, text.end};
    double factor = 0;
    bool after_star = rbx_take_mark(&rest, "*");
    bool starts_number = after_star || at == text.at || at[-1] == '(';
    if (starts_number && rbx_take_number(&rest, &factor) && factor > 1 &&
        (after_star || rbx_take_mark(&rest, "*"))) {
      return true;
    }
  }
  return false;
}

/* A number that is no part of an identifier, such as the 3 in round(lat, 3). */
static bool is_literal(rbx_span word, rbx_span name) {
  return rbx_at_digit(word) && word.at > name.at && word.at[-1] != '_' &&
         kind_at(word.at - 1, word.at) == NO_LETTER;
}

static void note_word(const char *word, bool alone, rbx_name *name) {
  for (int axis = 0; axis < RBX_AXIS_WORDS; axis++) {
    if (is_listed(word, axis_words[axis])) {
      name->mentions[axis] = alone ? RBX_AS_THE_NAME : RBX_AS_A_WORD;
    }
  }
  name->height |= is_listed(word, height_words);
  name->geometry |= is_listed(word, geometry_words);
}

/* Adds the mentions inside words, and caps those of a latitude or longitude. */
static void finish_mentions(rbx_name *name, rbx_mention most_for_degrees) {
  for (int axis = 0; axis < RBX_AXIS_WORDS; axis++) {
    rbx_mention *mention = &name->mentions[axis];
    if (!*mention && holds_listed(name->key, axis_words[axis])) {
      *mention = RBX_WITHIN_A_WORD;
    }
    if (axis <= RBX_LONGITUDE && *mention > most_for_degrees) {
      *mention = most_for_degrees;
    }
  }
}

void rbx_study_name(rbx_span text, rbx_name *name) {
  *name = (rbx_name){.height = false};
  if (rbx_size(text) >= RBX_NAME_ROOM) {
    return;
  }
  bool derived = is_scaled_up(text);
  bool says_degrees = false; /* degrees(lat_rad) */
  bool ends_in_unit = false;
  bool ends_in_height = false;
  char *end = name->key;
  rbx_span rest = text;
  rbx_span word = take_name_word(&rest);
  for (bool first = true; !rbx_at_end(word); first = false) {
    rbx_span next = take_name_word(&rest);
    fold_word(word, end);
    note_word(end, first && rbx_at_end(next), name);
    derived |= is_listed(end, derived_words) || (!first && is_listed(end, derived_suffixes));
    says_degrees |= first && strcmp(end, "degrees") == 0;
    ends_in_unit = is_listed(end, unit_words);
    ends_in_height = is_listed(end, short_height_words) || (ends_in_height && ends_in_unit);
    if (is_listed(end, lookalike_words)) {
      *strchr(end, 'l') = 'L'; /* it now matches only itself */
    }
    end += is_listed(end, optional_words) || is_literal(word, text) ? 0 : rbx_size(word);
    *end = '\0';
    word = next;
  }
  name->height = (name->height || ends_in_height) && !derived;
  rbx_mention as_degrees = ends_in_unit && !says_degrees ? RBX_IN_ANOTHER_UNIT : RBX_AS_THE_NAME;
  finish_mentions(name, derived ? RBX_UNMENTIONED : as_degrees);
}

/* ---- Two names ------------------------------------------------------------------------------ */

/* An expression may name its axis a few times. The limit keeps the backtracking short. */
enum { MOST_SWAPS = 4 };

/* True if the keys are the same once some words of the axis in `a` become words of the next. */
static bool keys_pair(const char *a, const char *b, rbx_axis_word axis, int swaps) {
  for (;; a++, b++) {
    const char *in_a = axis_words[axis];
    for (size_t size_a = 0;
         swaps < MOST_SWAPS && (size_a = next_prefix(a, axis_words[axis], &in_a));) {
      const char *in_b = axis_words[axis + 1];
      for (size_t size_b = 0; (size_b = next_prefix(b, axis_words[axis + 1], &in_b));) {
        if (keys_pair(a + size_a, b + size_b, axis, swaps + 1)) {
          return true;
        }
      }
    }
    if (*a != *b || *a == '\0') {
      return *a == *b && swaps > 0;
    }
  }
}

bool rbx_names_pair(const rbx_name *first, const rbx_name *second, rbx_axis_word axis) {
  return first->mentions[axis] && second->mentions[axis + 1] &&
         keys_pair(first->key, second->key, axis, 0);
}

bool rbx_last_word_is_id(rbx_span name) {
  while (!rbx_at_end(name) && strchr(".:# ", name.end[-1])) {
    name.end--;
  }
  if (rbx_size(name) < 2 || !rbx_spells((rbx_span){name.end - 2, name.end}, "id") ||
      rbx_at_digit(name) || *name.at == '-') {
    return false;
  }
  for (const char *at = name.at; at < name.end; at++) {
    if (strchr("+*/%|&<>=(~", *at) || (*at == '-' && at[1] == ' ')) {
      return false; /* an expression */
    }
  }
  rbx_span word = take_name_word(&name);
  while (!rbx_at_end(name)) {
    word = take_name_word(&name);
  }
  return rbx_size(word) == 2;
}

bool rbx_same_name(rbx_span a, rbx_span b) {
  while (!rbx_at_end(a) && !rbx_at_end(b) && rbx_lower(*a.at) == rbx_lower(*b.at)) {
    a.at++;
    b.at++;
  }
  return rbx_at_end(a) && rbx_at_end(b);
}

static void skip_marks(rbx_span *text) {
  while (!rbx_at_end(*text) && (unsigned char)*text->at < 0x80 && !rbx_at_letter(*text) &&
         !rbx_at_digit(*text)) {
    text->at++;
  }
}

bool rbx_same_but_for_marks(rbx_span a, rbx_span b) {
  for (;; a.at++, b.at++) {
    skip_marks(&a);
    skip_marks(&b);
    if (rbx_at_end(a) || rbx_at_end(b) || rbx_lower(*a.at) != rbx_lower(*b.at)) {
      return rbx_at_end(a) && rbx_at_end(b);
    }
  }
}
