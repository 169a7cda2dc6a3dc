/* The table-valued functions. */
#ifndef RBX_TABLES_H
#define RBX_TABLES_H

#include "table/table.h"

extern const rbx_table rbx_approx_table;
extern const rbx_table rbx_cover_table;
extern const rbx_table rbx_median_table;
extern const rbx_table rbx_line_table;
extern const rbx_table rbx_assign_table;
extern const rbx_table rbx_paths_table;
extern const rbx_table rbx_svg_table;

#endif
