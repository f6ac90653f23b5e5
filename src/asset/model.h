/* What a file holds, as plain data. Items refer to each other by index, with VTR_NONE for nothing. */
#ifndef VTR_ASSET_MODEL_H
#define VTR_ASSET_MODEL_H
#include "asset/animation.h"
#include "asset/image/image.h"
#include "asset/light.h"
#include "asset/material.h"
#include "asset/mesh/mesh.h"
#include "asset/transform.h"

typedef struct {
    float vertical_fov_rad;
    float orthographic_height_m; /* 0: perspective. */
    float near_m;                /* 0 in perspective: follows the scene. */
    float far_m;                 /* 0: unlimited. */
} vtr_lens;

typedef struct {
    char *name; /* Owned; may be NULL. */
    vtr_lens lens;
} vtr_camera;

typedef struct {
    uint32_t joint_count;   /* 0: no node uses the skin. */
    uint32_t *joints;       /* Owned; nodes. */
    mat4s *joint_from_bind; /* Owned. */
} vtr_skin;

typedef struct {
    char *name;      /* Owned; may be NULL. */
    uint32_t parent; /* Comes earlier in the list. */
    uint32_t mesh, light, camera, skin;
    uint32_t weight_count;
    float *weights; /* Owned; those of the morph targets, twice over. */
    bool hidden;
    bool is_instance; /* One of the places of its parent's mesh. */
    vtr_transform transform;
} vtr_node;

#define VTR_NODE_EMPTY                                                                                                 \
    ((vtr_node){.parent = VTR_NONE,                                                                                    \
                .mesh = VTR_NONE,                                                                                      \
                .light = VTR_NONE,                                                                                     \
                .camera = VTR_NONE,                                                                                    \
                .skin = VTR_NONE,                                                                                      \
                .transform = VTR_TRANSFORM_IDENTITY})

typedef struct {
    char *name;        /* Owned; for messages. */
    vtr_bytes encoded; /* Owned, until it is decoded. */
    vtr_texture_content content;
    vtr_bitmap bitmap; /* Without pixels, slots that use the image count as empty. */
} vtr_model_image;

typedef struct {
    VTR_ARRAY(vtr_node) nodes;
    VTR_ARRAY(vtr_mesh) meshes;
    VTR_ARRAY(vtr_material) materials;
    VTR_ARRAY(vtr_model_image) images;
    VTR_ARRAY(vtr_light) lights;
    VTR_ARRAY(vtr_camera) cameras;
    VTR_ARRAY(vtr_animation) animations;
    VTR_ARRAY(vtr_skin) skins;
    VTR_ARRAY(char *) variants; /* Their names, owned. */
} vtr_model;

/* The primitive that holds this one's geometry, even before the model is prepared. */
static inline vtr_primitive *vtr_model_geometry(const vtr_model *model, vtr_primitive *p) {
    return p->is_twin ? &model->meshes.items[p->original_mesh].primitives.items[p->original_primitive] : p;
}

/* Copies the nodes, lights, cameras, skins and animations into a zeroed model; their indices of meshes and materials
 * stay. False when memory has run out. Free the copy either way. */
bool vtr_model_copy_layout(const vtr_model *model, vtr_model *copy);

void vtr_skin_free(vtr_skin *skin);
void vtr_model_free(vtr_model *model);
/* Call it before decoding: plain images compress a thousandfold, so a small file could take all memory. */
bool vtr_model_check_pixel_count(const vtr_model *model, uint64_t more_pixels, vtr_status *status);

#endif
