/* Where the unseen floor lies that catches a model's shadow. */
#ifndef VTR_SCENE_GROUND_H
#define VTR_SCENE_GROUND_H
#include "scene/scene.h"

typedef struct {
    vec3s middle;                        /* Of the model's underside. */
    float model_width_m, model_height_m; /* Of an upright cylinder round it. */
    float width_m;                       /* Of the disc within which the shadow fades away. */
    float strength;
} vtr_ground;

bool vtr_ground_is_wanted(const vitrine_scene *scene);
/* The floor stays where the camera's framing has it while an animation plays. NaN if the scene has not been framed; it
 * is then at the lowest vertex. */
float vtr_framed_floor_m(const vitrine_scene *scene);
vtr_ground vtr_ground_at(const vitrine_scene *scene, float floor_m);

/* How dark a full shadow is, so far from the middle. */
static inline float vtr_ground_fade(const vtr_ground *ground, float distance_m) {
    return ground->strength * (1 - glm_smoothstep(0.2f, 0.48f, distance_m / ground->width_m));
}

#endif
