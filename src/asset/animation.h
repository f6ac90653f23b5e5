/* Keyframed values. */
#ifndef VTR_ASSET_ANIMATION_H
#define VTR_ASSET_ANIMATION_H
#include "base/array.h"

typedef enum { VTR_STEP, VTR_LINEAR, VTR_CUBIC } vtr_interpolation;
typedef enum {
    VTR_PATH_TRANSLATION,
    VTR_PATH_ROTATION,
    VTR_PATH_SCALE,
    VTR_PATH_WEIGHTS,
    VTR_PATH_VISIBLE,
    VTR_PATH_LIGHT, /* These three are up to four floats of a struct. */
    VTR_PATH_LENS,
    VTR_PATH_MATERIAL
} vtr_channel_path;

typedef struct {
    vtr_channel_path path;
    vtr_interpolation interpolation;
    uint32_t target;                /* A node or material of the model; once in a scene, its slot. */
    uint32_t target_generation;     /* Set by the scene. */
    uint32_t offset;                /* The first of the weights, or bytes into the struct. */
    float factor, minimum, maximum; /* For a struct's floats. */
    float rest[4];                  /* What they, or the visibility, were before the animation began to play. */
    uint32_t key_count;             /* At least 1. */
    uint32_t width;                 /* Floats in one value. */
    const float *times_s;           /* Finite and never falling. */
    const float *values;            /* A cubic key is three values: tangent in, value, tangent out. */
} vtr_channel;

typedef struct {
    char *name; /* Owned; may be NULL. */
    float duration_s;
    VTR_ARRAY(vtr_channel) channels;
    VTR_ARRAY(float *) arrays; /* Owned: the times and values, which channels share. */
    uint32_t *holders;         /* If not NULL, copies of the animation share the arrays, and this counts them. */

    /* Set by the scene. */
    uint32_t model_slot, model_generation; /* Of its model's root. */
    uint32_t index_in_model;
    bool is_models_choice;      /* It plays unless the settings choose another of that model's. */
    bool follows_tracks;        /* The model's own tracks are in force. */
    bool is_wanted, is_playing; /* At any time. */
    bool is_applied;            /* It has a part in the present pose. */
} vtr_animation;

/* Writes the first `count` floats of the value. Before the first key and after the last, the value holds. */
void vtr_channel_sample(const vtr_channel *channel, float time_s, uint32_t count, float *out);
/* Spherical interpolation of quaternions, the short way round. */
void vtr_slerp(const float from[4], const float to[4], float t, float out[4]);

/* The copy has channels of its own and shares the keys. Free it whatever the outcome. */
bool vtr_animation_copy(vtr_animation *original, vtr_animation *copy);
void vtr_animation_free(vtr_animation *animation);

#endif
