/* The definition of a coordinate system, in well-known text. It is a tree of nodes, each a keyword
 * and then in brackets a name, numbers and further nodes:
 *
 *   PROJCS["UTM 32N",GEOGCS[...],PROJECTION["Transverse_Mercator"],UNIT["metre",1]]
 *
 * One pass finds the first horizontal system, inside any that add heights or a datum shift, and
 * notes the few nodes of it that bear on distance. */
#include "../text/number.h"
#include "system.h"

#include <math.h>
#include <string.h>

enum { LONGEST_DEFINITION = 1 << 16 };

typedef struct wkt_node {
  rbx_span keyword, name;
  double number, next_number; /* the first two, or 0 */
  int depth;
} wkt_node;

/* After the opening quote. Two quotes in a row stand for one. */
static rbx_span take_quoted(rbx_span *text) {
  rbx_span inside = {text->at, text->at};
  while (!rbx_at_end(*text) && (*text->at != '"' || rbx_take(text, "\"\""))) {
    text->at += text->at == inside.end;
    inside.end = text->at;
  }
  rbx_take(text, "\"");
  return inside;
}

static rbx_span take_keyword(rbx_span *text) {
  const char *start = text->at;
  while (!rbx_at_end(*text) && !strchr("[](),\" \t\r\n", *text->at)) {
    text->at++;
  }
  return (rbx_span){start, text->at};
}

/* Steps to the next node, and past its name and number. False once `depth` falls to `floor`. */
static bool take_node(rbx_span *text, int *depth, int floor, wkt_node *node) {
  while (!rbx_at_end(*text) && *depth > floor) {
    rbx_skip_spaces(text);
    *node = (wkt_node){.keyword = take_keyword(text), .depth = *depth};
    if (rbx_take_mark(text, "[") || rbx_take_mark(text, "(")) {
      ++*depth;
      node->name = rbx_take(text, "\"") ? take_quoted(text) : take_keyword(text);
      if (rbx_take_mark(text, ",") && rbx_take_number(text, &node->number) &&
          rbx_take_mark(text, ",")) {
        rbx_take_number(text, &node->next_number);
      }
      return true;
    }
    if (rbx_take(text, "\"")) {
      take_quoted(text);
    } else if (rbx_at_end(node->keyword) && !rbx_at_end(*text)) {
      *depth -= *text->at == ']' || *text->at == ')';
      text->at++;
    }
  }
  return false;
}

static bool is_keyword(const wkt_node *node, const char *const *words) {
  while (*words && !rbx_spells(node->keyword, *words)) {
    words++;
  }
  return *words != NULL;
}

static bool name_holds(rbx_span name, const char *const *words) {
  for (; !rbx_at_end(name); name.at++) {
    if (rbx_take_any(&name, words)) {
      return true;
    }
  }
  return false;
}

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* ---- What the nodes say --------------------------------------------------------------------- */

typedef struct definition_facts {
  double unit;   /* of the axes, in meters or radians */
  double radius; /* of the planet, in whichever unit */
  rbx_span method;
  bool off_greenwich, derived, geocentric;
  bool on_sphere;
  bool is_shifted; /* some parameter of the projection is not at its default */
} definition_facts;

static uint64_t add_to_fingerprint(uint64_t hash, rbx_span name, double number) {
  const uint64_t prime = 0x100000001b3U; /* of FNV-1a */
  for (; !rbx_at_end(name); name.at++) {
    hash = (hash ^ (uint8_t)rbx_lower(*name.at)) * prime;
  }
  uint64_t bits = 0;
  memcpy(&bits, &number, sizeof bits);
  return ((hash ^ bits ^ bits >> 32) * prime) | 1;
}

static void note_parameter(const wkt_node *node, rbx_system *system) {
  if (name_holds(node->name, WORDS("false_northing", "false northing"))) {
    system->equator_y = node->number;
  } else if (name_holds(node->name, WORDS("scale"))) {
    system->scale_factor = node->number;
  } else if (name_holds(node->name, WORDS("parallel"))) {
    system->standard_parallel = node->number;
  }
}

/* `of_axes` is true for a child of the system or of one of its axes. */
static void note_node(const wkt_node *node, bool of_axes, definition_facts *facts,
                      rbx_system *system) {
  if (is_keyword(node, WORDS("unit", "lengthunit", "angleunit")) && of_axes) {
    facts->unit = facts->unit > 0 ? facts->unit : node->number;
  } else if (is_keyword(node, WORDS("spheroid", "ellipsoid"))) {
    facts->radius = node->number;
    facts->on_sphere = node->next_number == 0; /* the inverse flattening */
  } else if (is_keyword(node, WORDS("projection", "method"))) {
    facts->method = node->name;
  } else if (is_keyword(node, WORDS("primem", "primemeridian"))) {
    facts->off_greenwich = node->number != 0;
  } else if (is_keyword(node, WORDS("parameter"))) {
    note_parameter(node, system);
    facts->is_shifted |= node->number != (name_holds(node->name, WORDS("scale")) ? 1 : 0);
  } else {
    facts->derived |= is_keyword(node, WORDS("derivingconversion"));
    facts->geocentric |= is_keyword(node, WORDS("cs")) && rbx_spells(node->name, "cartesian");
    return;
  }
  system->fingerprint = add_to_fingerprint(system->fingerprint, node->name, node->number);
}

static const char *flaw_of_degrees(const definition_facts *facts) {
  const double degree = 0.017453292519943295;
  const double earth = 6371000;
  const double foot = 0.3048; /* a few old ellipsoids are measured in feet */
  if (facts->geocentric) {
    return "measured from the center of the earth";
  }
  if (facts->derived) {
    return "degrees around a pole of its own";
  }
  if (!(fabs(facts->unit / degree - 1) < 1e-9)) {
    return "angles in another unit than degrees";
  }
  if (facts->off_greenwich) {
    return "degrees from another meridian than Greenwich";
  }
  bool on_earth =
      fabs(facts->radius / earth - 1) < 0.01 || fabs(facts->radius * foot / earth - 1) < 0.01;
  return on_earth ? NULL : "degrees on another globe than the earth";
}

/* The projections that surveyors use are true to scale in the region that they are made for. */
static const char *flaw_of_projection(const definition_facts *facts, rbx_system *system) {
  if (name_holds(facts->method, WORDS("transverse", "gauss", "oblique", "hotine", "skew", "conic",
                                      "albers", "azimuthal", "stereographic", "krovak", "cassini",
                                      "bonne", "zealand", "tunisia", "colombia", "guam", "local",
                                      "orthographic", "two_point", "two point")) &&
      !name_holds(facts->method, WORDS("gall"))) {
    return NULL;
  }
  if (name_holds(facts->method, WORDS("mercator"))) {
    system->cylinder = RBX_MERCATOR;
  } else if (name_holds(facts->method, WORDS("equirectangular", "equidistant", "plate"))) {
    system->cylinder = RBX_EQUIRECTANGULAR;
  }
  return system->cylinder ? NULL : RBX_WORLD_MAP;
}

/* Its sphere may be named as such, in the method or the name, or only in a PROJ string at the end.
 */
static bool is_web_mercator(const definition_facts *facts, const rbx_system *system, rbx_span name,
                            rbx_span definition) {
  bool on_sphere = facts->on_sphere || name_holds(facts->method, WORDS("pseudo", "auxiliary")) ||
                   name_holds(name, WORDS("pseudo")) ||
                   name_holds(definition, WORDS("+a=6378137 +b=6378137"));
  return system->cylinder == RBX_MERCATOR && on_sphere && facts->radius == RBX_EQUATOR_RADIUS &&
         facts->unit == 1 && !facts->is_shifted && !facts->off_greenwich;
}

/* ---- The whole ------------------------------------------------------------------------------ */

/* `text` and `depth` are what follows the root's name. False if it is cut short. */
static bool note_descendants(rbx_span text, int depth, const wkt_node *root,
                             definition_facts *facts, rbx_system *system) {
  bool in_axis = false;
  for (wkt_node node; take_node(&text, &depth, root->depth, &node);) {
    bool child = node.depth == root->depth + 1;
    in_axis = child ? rbx_spells(node.keyword, "axis") : in_axis;
    note_node(&node, child || (in_axis && node.depth == root->depth + 2), facts, system);
  }
  return depth <= root->depth;
}

rbx_system rbx_parse_definition(rbx_span text) {
  const rbx_system unknown = {.kind = RBX_UNKNOWN_SYSTEM, .scale_factor = 1};
  const rbx_span whole = text;
  wkt_node root;
  int depth = 0;
  bool projected = false;
  bool local = false;
  do {
    if (rbx_size(text) > LONGEST_DEFINITION || !take_node(&text, &depth, -1, &root)) {
      return unknown;
    }
    projected = is_keyword(&root, WORDS("projcs", "projcrs", "projectedcrs"));
    local = is_keyword(&root, WORDS("local_cs", "engcrs", "engineeringcrs"));
  } while (!projected && !local &&
           !is_keyword(&root, WORDS("geogcs", "geoccs", "geogcrs", "geodcrs", "geographiccrs",
                                    "geodeticcrs")));

  rbx_system system = unknown;
  definition_facts facts = {.geocentric = rbx_spells(root.keyword, "geoccs")};
  if (!note_descendants(text, depth, &root, &facts, &system)) {
    return unknown;
  }
  /* GDAL writes these for a layer that has no system. */
  if (name_holds(root.name, WORDS("undefined"))) {
    return rbx_system_of_code(name_holds(root.name, WORDS("cartesian")) ? RBX_PLANAR_SRID
                                                                        : RBX_NO_SRID);
  }
  size_t size = rbx_size(root.name);
  memcpy(system.name, root.name.at, size < sizeof system.name ? size : sizeof system.name - 1);
  if (local) {
    system.fingerprint = add_to_fingerprint(system.fingerprint, root.name, 0);
  } else {
    system.flaw = projected ? flaw_of_projection(&facts, &system) : flaw_of_degrees(&facts);
  }
  system.meters = (projected || local) && isfinite(facts.unit) ? fmax(facts.unit, 0) : 0;
  system.kind = system.flaw ? RBX_UNFIT_SYSTEM : projected || local ? RBX_PLANE : RBX_DEGREES;
  if (is_web_mercator(&facts, &system, root.name, whole)) {
    system.kind = RBX_WEB_MERCATOR;
  }
  return system;
}
