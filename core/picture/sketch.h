/* A picture in the making. */
#ifndef RB_SKETCH_H
#define RB_SKETCH_H

#include "picture/view.h"

typedef struct rb_sketch {
  rb_job *job;
  rb_view view;
  redblue_picture *picture;
  size_t spot_count, spot_room;
} rb_sketch;

/* Adds a spot to a path, which must be empty or the last one added to. */
void rb_sketch_add(rb_sketch *sketch, redblue_path *path, redblue_spot spot, bool starts);

#endif
