/* One primitive's triangles as rays meet them: posed, displaced, and if need be moved into the world. */
#ifndef VTR_PATHTRACER_SHAPE_H
#define VTR_PATHTRACER_SHAPE_H
#include "pathtracer/world/materials.h"

/* Motion blur blends between this many poses. A half turn in the shutter's time then cuts corners by 2%. */
enum { VTR_SHUTTER_KEYS = 9 };

typedef struct {
    const uint32_t *indices;
    const float *normals, *tangents, *uvs[2], *colors; /* In the mesh's space, as in vtr_primitive. */
    uint32_t key_count;
    float *positions[VTR_SHUTTER_KEYS]; /* The BVH's. */
    uint32_t triangle_count, vertex_count;
    const vtr_primitive *source; /* The scene's, or `finer`. */
    vtr_primitive *finer;        /* Owned; cut up for displacement. */
    float *posed;                /* Owned; the attributes that a pose changes. */
} vtr_traced_mesh;

/* Leaves `positions` to the caller. False when memory has run out; free the shape either way. */
bool vtr_traced_mesh_init(vtr_traced_mesh *shape, const vtr_primitive *primitive, bool is_displaced, bool is_posed);
void vtr_traced_mesh_free(vtr_traced_mesh *shape);

/* For a shape that `is_posed`: all but its positions. */
void vtr_traced_mesh_pose_attributes(vtr_traced_mesh *shape, vtr_pose pose);

typedef struct {
    vtr_pose pose;
    const vtr_traced_material *displacing; /* May be NULL. */
    const vtr_affine *world_from_mesh;     /* For displacing and baking. */
    bool is_baked;                         /* The positions are to be in world space. */
} vtr_traced_mesh_placing;

void vtr_traced_mesh_write_positions(vtr_traced_mesh *shape, uint32_t key, const vtr_traced_mesh_placing *placing);

#endif
