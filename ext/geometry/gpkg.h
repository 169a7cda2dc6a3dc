/* Writes geometries as a GeoPackage stores them: little-endian, and with no envelope. */
#ifndef RBX_GPKG_H
#define RBX_GPKG_H

#include <stdint.h>
#include <string.h>

enum {
  RBX_GPKG_HEAD = 13,      /* bytes, up to and with the type */
  RBX_GPKG_WITH_Z = 1000,  /* is added to a type */
  RBX_GPKG_PLANAR_SRS = -1 /* the srs_id of a plane that has no name */
};

/* Each returns the place after what it has written. */
static inline char *rbx_put_bits(char *at, uint64_t bits, int size) {
  for (int i = 0; i < size; i++) {
    at[i] = (char)(uint8_t)(bits >> 8 * i);
  }
  return at + size;
}

static inline char *rbx_put_double(char *at, double number) {
  uint64_t bits = 0;
  memcpy(&bits, &number, sizeof bits);
  return rbx_put_bits(at, bits, sizeof bits);
}

/* "GP", version 0, the flags and the srs_id, and then WKB's byte order and type. */
static inline char *rbx_put_gpkg_head(char *at, int32_t srs_id, uint32_t type) {
  static const char start[] = {'G', 'P', 0, 1};
  memcpy(at, start, sizeof start);
  at = rbx_put_bits(at + sizeof start, (uint32_t)srs_id, 4);
  return rbx_put_bits(rbx_put_bits(at, 1, 1), type, 4);
}

#endif
