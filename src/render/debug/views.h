/* The choices of the setting debug_view, in its order, and what their passes read. */
#ifndef VTR_SHARED_DEBUG_VIEWS_H
#define VTR_SHARED_DEBUG_VIEWS_H

#define VIEW_NONE 0
#define VIEW_BASE_COLOR 1
#define VIEW_NORMAL 2
#define VIEW_GEOMETRIC_NORMAL 3
#define VIEW_ROUGHNESS 4
#define VIEW_METALLIC 5
#define VIEW_MATERIAL_OCCLUSION 6
#define VIEW_EMISSIVE 7
#define VIEW_DEPTH 8
#define VIEW_OCCLUSION 9
#define VIEW_REFLECTIONS 10
#define VIEW_MOTION 11
#define VIEW_CASCADES 12
#define VIEW_MESHLETS 13
#define VIEW_LOD 14
#define VIEW_CULLING_PHASE 15
#define VIEW_LIGHTS 16
#define VIEW_WIREFRAME 17

/* The draw of one meshlet has a label for its colour in the top bits of its instance. */
#define LABEL_SHIFT 25

#endif
