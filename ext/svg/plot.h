/* The inside of the frame, from the back to the front, with the frame's corner as the origin. */
#ifndef RBX_PLOT_H
#define RBX_PLOT_H

#include "svg.h"

void rbx_svg_plot(const rbx_svg *svg);

#endif
