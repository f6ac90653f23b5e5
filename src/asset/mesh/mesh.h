/* Geometry as plain arrays. A mesh is a list of primitives, each with one material. */
#ifndef VTR_ASSET_MESH_H
#define VTR_ASSET_MESH_H
#include "base/array.h"
#include "base/maths.h"
#include "base/status.h"
#include <vitrine/content.h>

/* A run of indices that is culled as one. */
typedef struct {
    vtr_box bounds;
    vec3s cone_axis;
    float cone_cutoff; /* The sine of the normals' spread about the axis; 1: they face every way. */
    uint32_t first_index, index_count;
} vtr_meshlet;

typedef struct {
    uint32_t first_meshlet, meshlet_count;
    float error; /* How far it may lie from the full mesh, in the mesh's units. */
} vtr_lod;

/* Owns its arrays. Only `positions` and `indices` are never NULL. */
typedef struct {
    vitrine_topology topology;
    uint32_t material; /* VTR_NONE: the default. */
    uint32_t vertex_count;
    uint32_t index_count; /* Of the full mesh. */
    float *positions;     /* 3 a vertex. */
    float *normals;       /* 3 a vertex. Without them triangles are flat, and lines and points unlit. */
    float *tangents;      /* 4 a vertex, as in glTF. */
    float *uvs[2];        /* 2 a vertex. */
    float *colors;        /* 4 a vertex, linear. */
    uint32_t *indices;    /* The full mesh, then the coarser levels. */
    vtr_box bounds;
    VTR_ARRAY(vtr_meshlet) meshlets;
    VTR_ARRAY(vtr_lod) lods; /* Finest first. With none, the primitive is not drawn. */
} vtr_primitive;

typedef struct {
    char *name; /* Owned; may be NULL. */
    VTR_ARRAY(vtr_primitive) primitives;
} vtr_mesh;

static inline uint32_t vtr_topology_corners(vitrine_topology topology) {
    return topology == VITRINE_TRIANGLES ? 3 : topology == VITRINE_LINES ? 2 : 1;
}

/* The gate for all geometry: refuses indices out of range and positions that are not finite, gives a primitive without
 * indices its own, drops an incomplete last element, and sets the bounds. */
bool vtr_primitive_check(vtr_primitive *primitive, vtr_status *status);

typedef enum {
    VTR_MESHLETS_QUICK,    /* Runs of the indices as they are, and no coarser levels. */
    VTR_MESHLETS_WITH_LODS /* Compact meshlets that cull well, and a chain of levels. */
} vtr_meshlet_effort;

/* Reorders and extends the indices of a checked primitive. */
bool vtr_primitive_build_meshlets(vtr_primitive *primitive, vtr_meshlet_effort effort, vtr_status *status);

void vtr_primitive_free(vtr_primitive *primitive);
void vtr_mesh_free(vtr_mesh *mesh);

#endif
