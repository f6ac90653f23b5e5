/* The scene's copy on the device. Only what has changed is uploaded. */
#ifndef VTR_RENDER_DEVICE_SCENE_H
#define VTR_RENDER_DEVICE_SCENE_H
#include "asset/image/mips.h"
#include "gpu/commands.h"
#include "render/device_scene/instance.h"
#include "render/device_scene/material.h"
#include "render/device_scene/splat_field.h"
#include "scene/scene.h"

/* Indices, vertices and meshlets of many primitives. */
typedef struct {
    vtr_gpu_buffer *buffer; /* NULL: a vacant entry. */
    vtr_ranges ranges;
} vtr_geometry_page;

typedef struct {
    uint32_t page;
    vtr_range range; /* Empty: the primitive is not drawn. */
    uint32_t streams;
    uint32_t first_index;   /* In the page. */
    uint32_t index_count;   /* Of a finer copy. */
    uint32_t most_meshlets; /* Of any one level. */
    bool is_borrowed;       /* A twin, whose range is its original's. */
    uint64_t positions, surface, extras, lods, influences,
        deltas; /* For splats, the second and third are shapes and harmonics. */
} vtr_device_primitive;

typedef struct {
    uint64_t revision;                          /* 0: nothing is uploaded. */
    VTR_ARRAY(vtr_device_primitive) primitives; /* The mesh's own; then, if any is refined, a finer one for each. */
} vtr_device_mesh;

typedef struct {
    vtr_mip_recipe recipe;
    vtr_gpu_image *image;
} vtr_texture_mips;

typedef struct {
    uint64_t revision;
    VTR_ARRAY(vtr_texture_mips) chains; /* Each is made when first wanted. */
    bool knows_alpha;
    uint8_t least_alpha;
} vtr_device_texture;

typedef struct {
    uint64_t revision;
    uint32_t instance_flags;    /* Its class, and whether it is two-sided. */
    uint32_t features;          /* MATERIAL_* */
    bool is_solid;              /* Though masked or blended, only vertex colours could make it less than opaque. */
    float displacement_m, sway; /* 0 if they move no vertex. */
    uint32_t textures, uv_sets; /* A bit for each slot. */
    vtr_gpu_image *images[VTR_SLOT_COUNT];
    vtr_sampling samplings[MATERIAL_SAMPLER_COUNT];
    uint32_t sampling_count;
    uint8_t slot_samplings[VTR_SLOT_COUNT]; /* Indices into `samplings`. */
} vtr_device_material;

/* What instances must share to be drawn by one call. */
typedef struct {
    uint32_t material; /* An index into the device's materials. */
    uint32_t page, streams, topology, mirrored;
} vtr_batch_key;

typedef struct {
    vtr_batch_key key;
    uint32_t first_instance, instance_count;
    uint32_t first_command, command_capacity;
} vtr_batch;

typedef struct {
    uint32_t generation;
    uint32_t first, count; /* In `entity_instances`. */
    bool mirrored;
    uint64_t written_sync;
    mat4s world_from_local; /* As last uploaded. */
} vtr_device_entity;

typedef struct {
    vtr_batch_key key;
    uint32_t entity, primitive;
} vtr_instance_source;

typedef struct {
    VTR_ARRAY(vec4s) rows; /* As in deform/deformation.h. */
    uint32_t joint_rows;
} vtr_device_pose;

typedef struct {
    uint64_t revision;
    uint64_t changed_sync; /* The sync in which the pose differed from that of the one before. */
    uint32_t entity;
    uint32_t side; /* Which pose is the newest. */
    bool is_drawn;
    vtr_device_pose poses[2];
} vtr_device_deformer;

typedef struct {
    vtr_gpu *gpu;
    vtr_identity *identity;
    uint64_t content_revision, structure_revision, moves_seen;
    uint64_t sync_count;
    uint64_t version; /* Changes whenever anything that is drawn does, the scene itself too. */

    VTR_ARRAY(vtr_geometry_page) pages;
    VTR_ARRAY(vtr_device_mesh) meshes;
    VTR_ARRAY(vtr_device_texture) textures;
    VTR_ARRAY(vtr_device_material) materials; /* The default, then the scene's by slot. */
    vtr_gpu_buffer *material_buffer;

    VTR_ARRAY(struct gpu_instance) instances; /* By batch. */
    VTR_ARRAY(vtr_instance_source) sources;   /* One for each instance. */
    VTR_ARRAY(vtr_batch) batches;
    VTR_ARRAY(vtr_device_entity) entities;
    VTR_ARRAY(uint32_t) entity_instances;
    VTR_ARRAY(uint32_t) moving, written; /* Entities whose last two places differ; those written by this sync. */
    vtr_gpu_buffer *instance_buffer, *batch_buffer;
    VTR_ARRAY(vtr_device_deformer) deformers; /* One for each of the scene's. */
    vtr_gpu_buffer *posed_buffer;
    uint64_t posed_layout_sync;
    VTR_ARRAY(struct gpu_splat_field) splat_fields;
    uint32_t splat_count;
    float point_size_px; /* 0: by their spacing. */
    bool needs_batching;
    bool bends;       /* Some instance's material moves its vertices. */
    bool refines;     /* Displaced meshes are cut up on the host, since the device cannot tessellate. */
    uint32_t classes; /* That some instance has. */
    uint32_t word_count, command_capacity;
    uint64_t triangle_count;
} vtr_device_scene;

/* Within a frame, once. The instances' previous places are those of the sync before. Failures are the device's. */
void vtr_device_scene_sync(vtr_device_scene *copy, const vitrine_scene *scene);
void vtr_device_scene_clear(vtr_device_scene *copy);

/* Binds a material's uniforms and textures. */
void vtr_device_material_bind(const vtr_device_scene *copy, vtr_cmd *cmd, uint32_t material, float anisotropy);
/* Tells a program, whose CONSTANT_TEXTURES is set, which sampler each of those textures has. */
void vtr_device_material_choose_samplers(const vtr_device_material *material, vtr_program *program);

/* Parts of syncing and clearing. With a NULL scene, the first three release everything. */
void vtr_sync_meshes(vtr_device_scene *copy, const vitrine_scene *scene);
void vtr_sync_textures(vtr_device_scene *copy, const vitrine_scene *scene);
void vtr_sync_materials(vtr_device_scene *copy, const vitrine_scene *scene);
void vtr_sync_instances(vtr_device_scene *copy, const vitrine_scene *scene);
void vtr_sync_splat_fields(vtr_device_scene *copy, const vitrine_scene *scene, bool has_new_structure);
bool vtr_build_batches(vtr_device_scene *copy, const vitrine_scene *scene);
void vtr_upload_primitive(vtr_device_scene *copy, const vtr_primitive *p, vtr_device_primitive *out);
/* Uploads a finer copy of a primitive, unless there is one or it would gain nothing. False when memory has run out. */
bool vtr_refine_primitive(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t mesh, uint32_t primitive);
/* The first follows the building of batches. The second is for a drawn entity with a deformer, and is true if its pose
 * differs from that of the sync before. */
bool vtr_lay_out_poses(vtr_device_scene *copy, const vitrine_scene *scene);
bool vtr_sync_pose(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot);
void vtr_release_poses(vtr_device_scene *copy);
/* NULL for a texture without pixels. */
vtr_gpu_image *vtr_device_texture_image(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot,
                                        vtr_mip_recipe recipe);
/* 1 for a texture without pixels. */
float vtr_device_texture_least_alpha(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot);
/* A cutoff that is animated would otherwise leave a mip chain for each of its values. */
void vtr_release_unused_cutouts(vtr_device_scene *copy, uint32_t slot);
/* Replaces `*buffer` if it is too small, and then returns true. */
bool vtr_device_scene_fit(vtr_device_scene *copy, vtr_gpu_buffer **buffer, const char *name, uint64_t size);

/* What is drawn for a primitive of a mesh, in one of the device's materials. */
const vtr_device_primitive *vtr_drawn_primitive(const vtr_device_scene *copy, const vitrine_scene *scene, uint32_t mesh,
                                                uint32_t primitive, uint32_t material);

/* A material's MATERIAL_* on vertices with these streams, without an alpha mode that could change nothing. */
static inline uint32_t vtr_features_in_effect(const vtr_device_material *material, uint32_t streams) {
    const bool is_opaque = material->is_solid && !(streams & STREAM_FADING);
    return material->features & ~(is_opaque ? MATERIAL_MASKED | MATERIAL_BLENDED : 0);
}

/* The STREAM_* that morph targets change. */
static inline uint32_t vtr_morphed_streams(const vtr_primitive *primitive) {
    _Static_assert(STREAM_NORMALS << 1 == 1 << VTR_NORMAL && STREAM_COLORS << 1 == 1 << VTR_COLOR, "one order");
    return primitive->morphs.attributes >> 1;
}

#define vtr_device_scene_fail_memory(copy) vtr_fail_memory(vtr_gpu_status((copy)->gpu))

#endif
