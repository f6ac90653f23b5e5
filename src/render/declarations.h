/* For the headers of techniques, which frame.h includes. */
#ifndef VTR_RENDER_DECLARATIONS_H
#define VTR_RENDER_DECLARATIONS_H
#include "graph/graph.h"
#include "scene/view.h"

typedef struct vtr_frame vtr_frame;

#endif
