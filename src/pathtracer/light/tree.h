/* A light tree (Conty Estevez and Kulla, HPG 2018): picks one of many emitters by the light that it can bring to a
 * point, in time that grows with the logarithm of their number. A node weighs its four children at once. */
#ifndef VTR_PATHTRACER_TREE_H
#define VTR_PATHTRACER_TREE_H
#include "base/array.h"
#include "base/vector.h"

/* Bounds on where some emitters are, and on where they shine. */
typedef struct {
    vtr_vector low, high;
    vtr_vector axis; /* Each one's own axis lies within `spread` of this, as the crow flies. */
    float spread;
    float cutoff; /* None shines where the cosine to its axis is below this, */
    float gain;   /* and none brightens faster than this from there. */
    float intensity_cd, range_m;
    bool is_met; /* Rays look for some of them in the tree. */
} vtr_light_bounds;

/* A lane for each child. */
typedef struct {
    vtr_vector x, y, z, radius_m;
    vtr_vector axis_x, axis_y, axis_z, bias, gain;
    vtr_vector intensity_cd, reach_m;
    uint32_t children[4]; /* A node, or with VTR_LEAF an emitter. */
    uint32_t parent;      /* Four times the node, and the lane. */
    uint32_t met_lanes;   /* A bit for each. */
} vtr_light_node;

#define VTR_LEAF 0x80000000u

typedef struct {
    VTR_ARRAY(vtr_light_node) nodes;
    VTR_ARRAY(uint32_t) parents; /* Of each emitter; VTR_NONE for one that gives no light. */
} vtr_light_tree;

/* False when memory has run out. */
bool vtr_light_tree_build(vtr_light_tree *tree, const vtr_light_bounds *emitters, uint32_t count);
void vtr_light_tree_free(vtr_light_tree *tree);

/* What is lit. */
typedef struct {
    vtr_vector position;
    vtr_vector normal; /* 0 if light from any side counts. */
    float time;        /* As a ray's. */
} vtr_receiver;

/* VTR_NONE if it finds none that reaches the receiver. */
uint32_t vtr_light_tree_pick(const vtr_light_tree *tree, const vtr_receiver *receiver, float random, float *chance);
float vtr_light_tree_chance(const vtr_light_tree *tree, const vtr_receiver *receiver, uint32_t emitter);

/* Visits those emitters with `is_met` whose bounds the ray touches. */
void vtr_light_tree_visit(const vtr_light_tree *tree, vtr_vector origin, vtr_vector direction, float far_m,
                          void (*visit)(void *user, uint32_t emitter), void *user);

#endif
