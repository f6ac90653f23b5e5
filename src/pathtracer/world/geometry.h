/* The scene's triangles in a BVH, which is kept for as long as the same things are drawn. What stands still is baked
 * into one BVH in world space, the quickest to trace. What moves, or is placed often, is an instance. */
#ifndef VTR_PATHTRACER_GEOMETRY_H
#define VTR_PATHTRACER_GEOMETRY_H
#include "pathtracer/embree.h"
#include "pathtracer/world/shape.h"

typedef enum {
    VTR_BAKED,
    VTR_SHARED, /* An instance of its mesh's BVH. */
    VTR_OWN     /* An instance of a BVH of its own, which is refitted as it deforms. */
} vtr_placement_kind;

/* An entity that shows triangles. */
typedef struct {
    vtr_affine world_from_mesh; /* In the middle of the shutter's time. */
    vtr_placement_kind kind;
    bool is_mirrored, moves;
    uint32_t entity;
    uint32_t first_key; /* Its places while the shutter is open; VTR_NONE: it is not blurred. */
    uint32_t first_part, part_count;
    uint32_t group;
    uint64_t pose_revision; /* Of what its BVH holds. */
} vtr_placement;

/* One primitive of a placement. */
typedef struct {
    uint32_t placement, shape, material;
    uint32_t first_emitter; /* Set by the lights; VTR_NONE if they do not sample it. */
} vtr_part;

typedef struct {
    vtr_bvh *bvh;
    uint32_t first_shape;
} vtr_group;

typedef struct {
    vtr_embree *embree;
    vtr_bvh *root;      /* `instances`, or if there are none the first group's. */
    vtr_bvh *instances; /* May be NULL. */
    VTR_ARRAY(vtr_placement) placements;
    VTR_ARRAY(vtr_part) parts; /* The baked ones come first. */
    VTR_ARRAY(vtr_traced_mesh) shapes;
    VTR_ARRAY(vtr_group) groups;     /* The first holds what is baked. */
    VTR_ARRAY(uint32_t) first_parts; /* Of each instance. */
    VTR_ARRAY(vtr_affine) keys;
    uint64_t layout_hash; /* Of all that would need a new build; 0: nothing is built. */
    uint64_t revision;    /* Counts changes. */
    uint64_t triangle_count;
    uint32_t build_count; /* How often the meshes' BVHs have been built, rather than kept or refitted. */
} vtr_geometry;

/* Of a scene that is updated to `time_s`, and is so again afterwards. With `shutter_s` above 0, what moves in that time
 * round `time_s` is blurred. */
bool vtr_geometry_sync(vtr_geometry *geometry, vitrine_scene *scene, const vtr_materials *materials, double time_s,
                       float shutter_s, vtr_status *status);
/* Keeps `embree`. */
void vtr_geometry_clear(vtr_geometry *geometry);

/* Parts of that sync. The first lists the placements; the second makes their groups, shapes and parts. */
bool vtr_geometry_plan(vtr_geometry *plan, const vitrine_scene *scene, const vtr_materials *materials, bool blurs);
bool vtr_geometry_build(vtr_geometry *geometry, const vitrine_scene *scene, const vtr_materials *materials);

static inline bool vtr_primitive_is_traced(const vtr_primitive *primitive) {
    return primitive->topology == VITRINE_TRIANGLES && primitive->index_count > 0 && primitive->lods.count > 0;
}

static inline uint32_t vtr_material_of(const vtr_entity *entity, const vtr_primitive *primitive) {
    return vtr_material_index(entity->material != VTR_NONE ? entity->material : primitive->material);
}

/* The material itself if it displaces, and otherwise NULL. */
static inline const vtr_traced_material *vtr_if_displacing(const vtr_traced_material *material) {
    return material->source->displacement_m > 0 && material->maps[VTR_SLOT_HEIGHT].chain ? material : NULL;
}

static inline double vtr_shutter_key_time_s(double time_s, float shutter_s, uint32_t key) {
    return time_s + shutter_s * ((double)key / (VTR_SHUTTER_KEYS - 1) - 0.5);
}

/* The key before a ray's time, and how far it is from there to the next. */
static inline uint32_t vtr_shutter_key(float time, float *share) {
    const float place = time * (VTR_SHUTTER_KEYS - 1);
    const uint32_t key = VTR_MIN((uint32_t)place, (uint32_t)VTR_SHUTTER_KEYS - 2);
    *share = place - (float)key;
    return key;
}

static inline uint32_t vtr_part_of_hit(const vtr_geometry *geometry, const vtr_hit *hit) {
    return hit->instance == VTR_NONE ? hit->mesh : geometry->first_parts.items[hit->instance] + hit->mesh;
}

#endif
