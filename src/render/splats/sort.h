/* A radix sort on the device, whose cost is linear in the number of keys. */
#ifndef VTR_RENDER_SPLATS_SORT_H
#define VTR_RENDER_SPLATS_SORT_H
#include "graph/graph.h"
#include "render/splats/radix.h"

/* Fills `order` with the places of the keys, lowest key first, and `draw` with a VkDrawIndirectCommand of a triangle
 * for each. Keys that are SORT_LEFT_OUT are dropped. */
void vtr_sort_add(vtr_graph *graph, vtr_buffer keys, uint32_t count, vtr_buffer order, vtr_buffer draw);

#endif
