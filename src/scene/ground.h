/* Where the unseen floor lies that catches a model's shadow. */
#ifndef VTR_SCENE_GROUND_H
#define VTR_SCENE_GROUND_H
#include "scene/scene.h"

typedef struct {
    vec3s middle;                        /* Of the model's underside. */
    float model_width_m, model_height_m; /* Of an upright cylinder round it. */
    float width_m;                       /* Of the disc within which the shadow fades away. */
    float size_m;                        /* What the reach of its shadows is measured in. */
    float strength;
    uint32_t is_on_page; /* Not 0: see below. */
} vtr_ground;

bool vtr_ground_is_wanted(const vitrine_scene *scene);
/* True before a plain colour or none, where the picture is to sit on a page without showing its edges. */
bool vtr_ground_is_on_page(const vtr_settings *settings);
/* The floor stays where the camera's framing has it while an animation plays. NaN if the scene has not been framed; it
 * is then at the lowest vertex. */
float vtr_framed_floor_m(const vitrine_scene *scene);
vtr_ground vtr_ground_at(const vitrine_scene *scene, float floor_m);

/* What is left of the soft shadow, so far from the middle. */
static inline float vtr_ground_fade(const vtr_ground *ground, float distance_m) {
    return 1 - glm_smoothstep(0.2f, 0.48f, distance_m / ground->width_m);
}

#endif
