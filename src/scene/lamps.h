/* The size that point and spot lights are given, for their shadows. A range of 0 is unlimited. */
#ifndef VTR_SCENE_LAMPS_H
#define VTR_SCENE_LAMPS_H
#include "scene/scene.h"

/* What is nearer to the lamp than this is taken for its bulb, and casts no shadow. */
float vtr_lamp_bulb_m(const vitrine_scene *scene, float range_m);
/* Softens its shadows; at most the bulb. */
float vtr_lamp_radius_m(const vitrine_scene *scene, float range_m);

#endif
