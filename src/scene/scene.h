/* Entities in a hierarchy, with the meshes, materials and textures that they show. Items refer to each other by slot,
 * with VTR_NONE for nothing. "World" space is the user's, less `origin_m`, so that floats suffice. */
#ifndef VTR_SCENE_SCENE_H
#define VTR_SCENE_SCENE_H
#include "asset/mesh/deformation.h"
#include "asset/model.h"
#include "base/pool.h"
#include "scene/climate/climate.h"
#include "scene/file/source.h"
#include "scene/nature/nature.h"
#include "scene/playlist.h"
#include "scene/settings/settings.h"
#include <stdatomic.h>

enum { VTR_LARGEST_CLASS = 9999999 };
enum { VTR_PLAIN_ENTITY, VTR_MODEL_ROOT, VTR_FILE_ROOT };
/* It follows the bits of vitrine_joint_part, which are those of the first channel paths. */
enum { VTR_HOLDS_WEIGHTS = 1 << VTR_PATH_WEIGHTS };

typedef struct {
    char *name;         /* Owned; may be NULL. */
    vtr_tracks *tracks; /* Owned; NULL unless it is a model's root that has been told what to play. */
    uint32_t parent, first_child, next_sibling, previous_sibling;
    uint32_t mesh, material; /* A material here replaces the mesh's own. */
    uint32_t light;          /* An index into the scene's lights. */
    uint32_t deformer;       /* An index into the scene's deformers. */
    uint32_t class_id;       /* 0: its parent's. */
    uint8_t role;            /* Whether it is the root of a model or of a scene file. */
    uint8_t held;            /* What animations leave alone. */
    bool hidden, has_camera;
    bool is_instance; /* One of its parent's GPU instances, which takes its morph weights. */
    vtr_transform rest, posed;

    /* Derived by vtr_scene_update. */
    bool visible, dirty;
    bool mobile;          /* It has moved since the structure last changed. */
    double position_m[3]; /* In the user's space. */
    mat4s world_from_local;
} vtr_entity;

/* A revision is a reading of the scene's clock: whoever remembers one can tell that the thing has changed since. */
typedef struct {
    vtr_mesh data;
    uint64_t revision;
} vtr_scene_mesh;

typedef struct {
    vtr_material data; /* Its images are slots of the scene's textures. */
    uint64_t revision;
} vtr_scene_material;

typedef struct {
    vtr_bitmap bitmap;
    uint64_t revision;
} vtr_scene_texture;

typedef struct {
    uint32_t entity;
    vtr_light data;
} vtr_scene_light;

typedef struct {
    uint32_t entity;
    vtr_camera data;
} vtr_scene_camera;

/* Its mesh space is upright, at its first joint and of its joints' scale, whatever the skinned node's own place. */
typedef struct {
    vtr_skin data;         /* Its joints are entities' slots. */
    uint32_t *generations; /* Owned; of those entities. */
    mat4s *mesh_from_bind; /* Owned; for each joint. */
    mat4s world_from_mesh;
    uint64_t revision;
} vtr_scene_skin;

/* What an entity's mesh is deformed by. */
typedef struct {
    uint32_t entity, skin; /* The first is VTR_NONE once the entity has gone. */
    uint32_t weight_count;
    float *weights; /* Owned: as posed, and then as many at rest. */
    uint64_t revision, skin_revision;
} vtr_deformer;

/* Outlives its scene while a renderer holds it, so that a new scene at the same address is not taken for the old. */
typedef struct {
    atomic_uint holders;
} vtr_identity;

struct vitrine_scene {
    vtr_settings_store settings;
    VTR_POOL(vtr_entity) entities;
    VTR_POOL(vtr_scene_mesh) meshes;
    VTR_POOL(vtr_scene_material) materials;
    VTR_POOL(vtr_scene_texture) textures;
    VTR_ARRAY(vtr_scene_light) lights;
    VTR_ARRAY(vtr_scene_camera) cameras;
    VTR_ARRAY(vtr_animation) animations;
    VTR_ARRAY(vtr_scene_skin) skins;
    VTR_ARRAY(vtr_deformer) deformers;
    VTR_ARRAY(char *) variants; /* Their names, owned. */
    vtr_panorama given_environment;
    vtr_nature nature;
    vtr_climate climate;
    vtr_scene_source source;

    vtr_identity *identity;
    uint64_t clock;
    uint64_t content_revision;   /* A mesh, material or texture came, went or changed. */
    uint64_t structure_revision; /* What is drawn changed, other than by moving. */
    uint64_t updated_structure;  /* The structure that the derived data is of. */

    /* Entities in the order in which they moved. Old entries are dropped: the first is number `moves_dropped`. */
    VTR_ARRAY(uint32_t) moves;
    uint64_t moves_dropped;
    VTR_ARRAY(uint32_t) dirty;
    VTR_ARRAY(uint32_t) mobile;

    bool is_playing;           /* Any animation; */
    float playing_s;           /* how long it takes to show them all; */
    uint64_t playing_revision; /* and when one last started or stopped. */
    double posed_time_s;
    bool needs_posing; /* Even at that time. */
    uint32_t shown_variant;
    bool has_new_variants;

    double origin_m[3];
    vtr_box still_bounds, bounds; /* Round what is visible, loosely; the first leaves out mobile entities. */
    struct vtr_framing {
        vec3s center;
        float radius_m, half_height_m; /* Of an upright cylinder round the vertices. */
        bool has_strays;               /* Which it leaves out. */
        vec3s directions[4];
        float reach_m[4]; /* How far the vertices reach from the centre along each direction. */
        uint64_t structure_revision, playing_revision;
    } framing;
};

bool vtr_scene_create(vitrine_scene **out, vtr_status *status);
void vtr_scene_destroy(vitrine_scene *scene);
vtr_identity *vtr_identity_hold(vtr_identity *identity);
void vtr_identity_release(vtr_identity *identity); /* Accepts NULL. */

static inline void vtr_scene_touch_structure(vitrine_scene *scene) {
    scene->structure_revision = ++scene->clock;
}

/* What plays has changed, or what it may move. */
static inline void vtr_scene_touch_pose(vitrine_scene *scene) {
    scene->needs_posing = true;
    scene->clock++;
}

/* Returns the new revision, for the thing that changed. */
static inline uint64_t vtr_scene_touch_content(vitrine_scene *scene) {
    return scene->content_revision = ++scene->clock;
}

/* Each term only ever grows, so the sum changes whenever the scene or a setting does, once that is updated. */
static inline uint64_t vtr_scene_stamp(const vitrine_scene *scene) {
    return scene->clock + scene->settings.revision + scene->moves_dropped + scene->moves.count;
}

/* Adding needs room: VTR_POOL_RESERVE first, or vtr_scene_reserve_entities. Each takes over what its argument owns and
 * returns the slot. */
bool vtr_scene_reserve_entities(vitrine_scene *scene, uint32_t more);
uint32_t vtr_scene_add_entity(vitrine_scene *scene, uint32_t parent, char *name, const vtr_transform *transform);
uint32_t vtr_scene_add_mesh(vitrine_scene *scene, vtr_mesh mesh);
uint32_t vtr_scene_add_material(vitrine_scene *scene, const vtr_material *material);
uint32_t vtr_scene_add_texture(vitrine_scene *scene, vtr_bitmap bitmap);

/* Frees what it owns. */
void vtr_entity_free(vtr_entity *entity);

/* These also clear every reference to what they remove. */
void vtr_scene_remove_entity(vitrine_scene *scene, uint32_t slot);
void vtr_scene_remove_mesh(vitrine_scene *scene, uint32_t slot);
void vtr_scene_remove_material(vitrine_scene *scene, uint32_t slot);
void vtr_scene_remove_texture(vitrine_scene *scene, uint32_t slot);

/* NULL takes the component away. False when memory has run out. */
bool vtr_entity_set_light(vitrine_scene *scene, uint32_t slot, const vtr_light *light);
bool vtr_entity_set_camera(vitrine_scene *scene, uint32_t slot, const vtr_lens *lens);

/* Call it after changing `posed`. */
void vtr_entity_mark_moved(vitrine_scene *scene, uint32_t slot);
/* False if its skin or morph weights, made for another mesh, would be read past their ends. */
bool vtr_entity_can_deform(const vitrine_scene *scene, uint32_t slot, uint32_t mesh);
/* `parent` may be VTR_NONE, and must not lie at or below the entity. */
void vtr_entity_set_parent(vitrine_scene *scene, uint32_t slot, uint32_t parent);

/* True if the entity is `root` or lies below it. */
bool vtr_entity_is_within(const vitrine_scene *scene, uint32_t slot, uint32_t root);
/* The entity after `slot` in a walk of the tree under `root`, parents first; VTR_NONE at the end. */
uint32_t vtr_entity_next(const vitrine_scene *scene, uint32_t root, uint32_t slot);

/* Moves a prepared model's content in, under a new entity. On failure the scene is unchanged. Free the model either
 * way. */
bool vtr_scene_add_model(vitrine_scene *scene, vtr_model *model, uint32_t *root, vtr_status *status);

typedef struct {
    uint32_t *meshes, *materials; /* The slot, or VTR_NONE, for each of the model's indices. */
    uint32_t *nodes;              /* Filled in likewise. */
} vtr_layout_slots;

/* The same for a model's layout, whose content is in the scene already. False when memory has run out. */
bool vtr_scene_add_layout(vitrine_scene *scene, vtr_model *layout, vtr_layout_slots slots, uint32_t *root);

/* Poses the scene as its settings say, but at `time_s`, and brings all derived data up to date. */
bool vtr_scene_update(vitrine_scene *scene, double time_s, vtr_status *status);

/* Stops every animation until the next update. */
void vtr_scene_rest(vitrine_scene *scene);

static inline uint32_t vtr_entity_morph_count(const vitrine_scene *scene, const vtr_entity *entity) {
    return entity->deformer == VTR_NONE ? 0 : scene->deformers.items[entity->deformer].weight_count;
}

/* Takes that many. */
void vtr_entity_set_rest_weights(vitrine_scene *scene, uint32_t slot, const float *weights);

/* Parts of that update. */
void vtr_scene_pose(vitrine_scene *scene, double time_s);
bool vtr_scene_apply_variant(vitrine_scene *scene, vtr_status *status);
void vtr_scene_update_skins(vitrine_scene *scene);
void vtr_scene_propagate(vitrine_scene *scene);

/* Of an updated scene: how an entity's mesh is deformed, and where the result is placed. */
static inline vtr_pose vtr_entity_pose(const vitrine_scene *scene, const vtr_entity *entity) {
    if (entity->deformer == VTR_NONE)
        return (vtr_pose){0};
    const vtr_deformer *d = &scene->deformers.items[entity->deformer];
    return (vtr_pose){d->weights, d->skin == VTR_NONE ? NULL : scene->skins.items[d->skin].mesh_from_bind};
}

static inline const mat4s *vtr_entity_mesh_frame(const vitrine_scene *scene, const vtr_entity *entity) {
    const uint32_t skin = entity->deformer == VTR_NONE ? VTR_NONE : scene->deformers.items[entity->deformer].skin;
    return skin == VTR_NONE ? &entity->world_from_local : &scene->skins.items[skin].world_from_mesh;
}

/* Of an updated scene. The first is loose and quick; the second visits every vertex. */
vtr_box vtr_entity_bounds(const vitrine_scene *scene, const vtr_entity *entity);
vtr_box vtr_scene_tight_bounds(const vitrine_scene *scene);
/* The same for an entity, even a hidden one, and what is not hidden below it. */
vtr_box vtr_tree_tight_bounds(const vitrine_scene *scene, uint32_t root, const mat4s *space_from_world);
/* Refreshes `framing` if it is out of date. It is of the whole animation, so the view holds still as that plays. */
void vtr_scene_update_framing(vitrine_scene *scene);
void vtr_scene_update_framing_along(vitrine_scene *scene, const vec3s directions[4]);

#endif
