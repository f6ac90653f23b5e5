/* Keyframed values. */
#ifndef VTR_ASSET_ANIMATION_H
#define VTR_ASSET_ANIMATION_H
#include "base/array.h"

typedef enum { VTR_STEP, VTR_LINEAR, VTR_CUBIC } vtr_interpolation;
typedef enum { VTR_PATH_TRANSLATION, VTR_PATH_ROTATION, VTR_PATH_SCALE } vtr_channel_path;

typedef struct {
    vtr_channel_path path;
    vtr_interpolation interpolation;
    uint32_t target;            /* A node of the model; once in a scene, an entity's slot. */
    uint32_t target_generation; /* Set by the scene. */
    uint32_t key_count;         /* At least 1. */
    uint32_t width;             /* Floats in one value. */
    float *times_s;             /* Owned; finite and never falling. */
    float *values;              /* Owned. A cubic key is three values: tangent in, value, tangent out. */
} vtr_channel;

typedef struct {
    char *name; /* Owned; may be NULL. */
    float duration_s;
    VTR_ARRAY(vtr_channel) channels;
} vtr_animation;

/* Writes `channel->width` floats. Before the first key and after the last, the value holds. */
void vtr_channel_sample(const vtr_channel *channel, float time_s, float *out);
void vtr_animation_free(vtr_animation *animation);

#endif
