/* Writing depth without geometry. */
#ifndef VTR_RENDER_FILL_DEPTH_H
#define VTR_RENDER_FILL_DEPTH_H
#include "graph/graph.h"

/* Makes `pass` replace its depth target within `area` by what `fragment` gives or, if that is NULL, clear it there. */
void vtr_pass_fill_depth(vtr_pass *pass, const vtr_shader *fragment, VkRect2D area);

#endif
