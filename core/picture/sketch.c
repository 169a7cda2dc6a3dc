#include "picture/sketch.h"

void rb_sketch_add(rb_sketch *sketch, redblue_path *path, redblue_spot spot, bool starts) {
  redblue_picture *picture = sketch->picture;
  if (sketch->spot_count == sketch->spot_room) {
    sketch->spot_room = 2 * sketch->spot_room + 1024;
    picture->spots = rb_resize(sketch->job, picture->spots, sketch->spot_room, sizeof spot);
  }
  if (rb_spend(sketch->job, 16)) {
    spot.starts = starts;
    picture->spots[sketch->spot_count++] = spot;
    path->first = sketch->spot_count - ++path->count;
  }
}
