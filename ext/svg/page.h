/* The whole file: the plot, and around it the heading, ticks, legend, scale and notes. */
#ifndef RBX_PAGE_H
#define RBX_PAGE_H

#include "svg.h"

void rbx_svg_page(const rbx_svg *svg);

#endif
