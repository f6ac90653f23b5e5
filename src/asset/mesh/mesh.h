/* Geometry as plain arrays. A mesh is a list of primitives, each with one material. */
#ifndef VTR_ASSET_MESH_H
#define VTR_ASSET_MESH_H
#include "asset/mesh/splats.h"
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

typedef enum { VTR_POSITION, VTR_NORMAL, VTR_TANGENT, VTR_UV0, VTR_UV1, VTR_COLOR, VTR_ATTRIBUTE_COUNT } vtr_attribute;

/* Morph targets: what each adds to the vertices at weight 1. */
typedef struct {
    uint32_t count;
    uint32_t attributes; /* A bit for each vtr_attribute that they change; positions always. */
    uint32_t width;      /* Floats for one vertex of one target: the attributes in order, with 3 for a tangent. */
    float *deltas;       /* By target, then by vertex. */
    vtr_box *bounds;     /* Round each target's changes of position. */
} vtr_morphs;

typedef struct {
    uint16_t joint, weight; /* A vertex's weights count relative to their sum, which is above 0. */
} vtr_influence;

typedef struct {
    uint32_t width;       /* Influences on each vertex; a multiple of 4, and 0 without a skin. */
    uint32_t joint_count; /* The highest joint that is named, plus 1. */
    vtr_influence *influences;
    vtr_box *bounds; /* Round the vertices that each joint moves. */
} vtr_skinning;

typedef struct {
    uint32_t variant, material;
} vtr_variant_choice;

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
    bool uses_every_vertex;
    float point_spacing; /* See spacing.h; set with the meshlets. */
    vtr_splats splats;   /* Empty unless the topology is VTR_SPLATS. */
    vtr_morphs morphs;
    vtr_skinning skinning;
    VTR_ARRAY(vtr_meshlet) meshlets;
    VTR_ARRAY(vtr_lod) lods; /* Finest first. With none, the primitive is not drawn. */

    VTR_ARRAY(vtr_variant_choice) variants; /* Empty, or the choices and last `material` itself, for VTR_NONE. */

    /* A twin has the geometry of an earlier primitive, and materials of its own. It is empty until the model is
     * prepared; then the two share their arrays, and `holders` counts who does. */
    bool is_twin;
    uint32_t original_mesh, original_primitive;
    uint32_t *holders;
} vtr_primitive;

typedef struct {
    char *name; /* Owned; may be NULL. */
    VTR_ARRAY(vtr_primitive) primitives;
    VTR_ARRAY(char *) morph_names; /* Owned; there may be fewer or more than morph targets. */
} vtr_mesh;

static inline uint32_t vtr_topology_corners(vitrine_topology topology) {
    return topology == VITRINE_TRIANGLES ? 3 : topology == VITRINE_LINES ? 2 : 1;
}

/* vtr_box_add in place, which compiles to much less in a loop over vertices. */
static inline void vtr_box_grow(vtr_box *box, vec3s point) {
    box->min = vtr_vec3(VTR_MIN(box->min.x, point.x), VTR_MIN(box->min.y, point.y), VTR_MIN(box->min.z, point.z));
    box->max = vtr_vec3(VTR_MAX(box->max.x, point.x), VTR_MAX(box->max.y, point.y), VTR_MAX(box->max.z, point.z));
}

static inline uint32_t vtr_attribute_width(vtr_attribute attribute) {
    return attribute <= VTR_NORMAL ? 3 : attribute == VTR_UV0 || attribute == VTR_UV1 ? 2 : 4;
}

static inline uint32_t vtr_morphed_width(vtr_attribute attribute) {
    return attribute == VTR_TANGENT ? 3 : vtr_attribute_width(attribute);
}

static inline float **vtr_primitive_attribute(vtr_primitive *p, vtr_attribute attribute) {
    return (float **[]){&p->positions, &p->normals, &p->tangents, &p->uvs[0], &p->uvs[1], &p->colors}[attribute];
}

/* The gate for all geometry: refuses indices out of range and positions that are not finite, gives a primitive without
 * indices its own, drops an incomplete last element, and sets the bounds. */
bool vtr_primitive_check(vtr_primitive *primitive, vtr_status *status);

/* Renumbers the indices so that they count only vertices in use, at a cost that does not depend on the others. Gives
 * each new vertex's old number in `*picks`, which the caller frees. False when memory has run out. */
bool vtr_indices_compact(uint32_t *indices, uint32_t index_count, uint32_t **picks, uint32_t *pick_count);

/* Appends copies of vertices. False when memory has run out. */
bool vtr_primitive_repeat_vertices(vtr_primitive *primitive, const uint32_t *picks, uint32_t count);

/* Gives checked triangles with normals and that UV set the tangents of MikkTSpace. Vertices on the seam of a mirrored
 * texture are split. */
bool vtr_primitive_make_tangents(vtr_primitive *primitive, uint32_t uv_set, vtr_status *status);

/* Fills a twin. False when memory has run out. */
bool vtr_primitive_share(vtr_primitive *original, vtr_primitive *twin);
/* Fills a zeroed mesh with twins of all that the mesh in `slot` has. Free it whatever the outcome. */
bool vtr_mesh_make_twin(vtr_mesh *original, uint32_t slot, vtr_mesh *twin);

static inline const char *vtr_mesh_morph_name(const vtr_mesh *mesh, uint32_t target) {
    return target < mesh->morph_names.count ? mesh->morph_names.items[target] : "";
}

typedef enum {
    VTR_MESHLETS_QUICK,    /* Runs of the indices as they are, and no coarser levels. */
    VTR_MESHLETS_WITH_LODS /* Compact meshlets that cull well, and a chain of levels. */
} vtr_meshlet_effort;

enum { VTR_PIECE_INDICES = 3 << 16 }; /* A primitive with more can keep several threads busy. */

typedef struct {
    uint32_t thread_limit;                    /* 0: one a core. */
    void (*on_work)(void *user, float share); /* May be NULL. Called on any thread; the shares sum to about 1. */
    void *user;
} vtr_crew;

/* Reorders and extends the indices of a checked primitive; the second on the caller's thread alone. */
bool vtr_primitive_build_meshlets_with(vtr_primitive *primitive, vtr_meshlet_effort effort, const vtr_crew *crew,
                                       vtr_status *status);
bool vtr_primitive_build_meshlets(vtr_primitive *primitive, vtr_meshlet_effort effort, vtr_status *status);

void vtr_primitive_free(vtr_primitive *primitive);
void vtr_mesh_free(vtr_mesh *mesh);

#endif
