/* What a scene was made from, so that it can be saved, and what a scene file adds that changes with time or the
 * view. */
#ifndef VTR_SCENE_SOURCE_H
#define VTR_SCENE_SOURCE_H
#include "asset/load.h"
#include "asset/procedural/pattern.h"
#include "asset/procedural/shape.h"
#include "base/pool.h"
#include "scene/climate/climate.h"
#include <vitrine/film.h>

typedef enum { VTR_ENTITIES, VTR_MESHES, VTR_MATERIALS, VTR_TEXTURES, VTR_ITEM_KINDS } vtr_item_kind;

typedef struct {
    vtr_link link;
    uint64_t print; /* vtr_item_print as it was loaded. */
} vtr_model_part;

/* A model's nodes, skins and clips as they were loaded, from which it is placed again. */
typedef struct {
    vtr_model model;
    uint32_t holders;
} vtr_model_layout;

typedef struct {
    char *path;       /* Owned and absolute; NULL if it came from memory. */
    char *gltf_scene; /* Owned. */
    char *entry;      /* Owned. */
    vtr_up_axis up_axis;
    vtr_link root;
    vtr_link first_of_materials; /* The root of the first model that had these very materials; it may have gone. */
    vtr_model_layout *layout;
    VTR_ARRAY(vtr_model_part) parts[VTR_ITEM_KINDS]; /* In the file's order. */
} vtr_model_source;

typedef struct {
    vtr_link mesh;
    vtr_shape shape;
} vtr_shape_source;

typedef struct {
    vtr_link texture;
    char *name, *path; /* Owned. With a path it is an image, and otherwise the pattern. */
    vtr_pattern pattern;
} vtr_texture_source;

typedef struct {
    double time_s, position_m[3], target_m[3];
    float fov_rad;      /* 0: as at the key before. */
    uint32_t ease, leg; /* vitrine_ease and vitrine_leg */
} vtr_move_key;

/* A curve along which an entity travels: open if it has keys, and otherwise closed. */
typedef struct {
    vtr_link entity;
    VTR_ARRAY(vtr_move_key) keys; /* In the order of time. */
    float *points;                /* Owned; 3 a point. */
    uint32_t point_count;
    float lap_s;
    bool has_target; /* Without one, it looks ahead. */
    double target_m[3];
} vtr_path;

/* In force while that camera is the view. */
typedef struct {
    vtr_link camera;
    uint32_t row;
    char *value; /* Owned. */
} vtr_camera_setting;

typedef struct {
    VTR_ARRAY(vtr_model_source) models;
    VTR_ARRAY(vtr_shape_source) shapes;
    VTR_ARRAY(vtr_texture_source) textures;
    VTR_ARRAY(vtr_path) paths;
    VTR_ARRAY(vtr_camera_setting) camera_settings;
    vtr_link camera_in_force;
} vtr_scene_source;

const vtr_slots *vtr_item_slots(const vitrine_scene *scene, vtr_item_kind kind);
vtr_link vtr_item_link(const vitrine_scene *scene, vtr_item_kind kind, uint32_t slot);
bool vtr_item_is_live(const vitrine_scene *scene, vtr_item_kind kind, vtr_link link);
/* Differs once the item has been changed. */
uint64_t vtr_item_print(const vitrine_scene *scene, vtr_item_kind kind, uint32_t slot);

/* Loads a model into the scene, and notes where it came from: `path`, which may be NULL. */
bool vtr_source_add_model(vitrine_scene *scene, vtr_bytes bytes, const vtr_load_options *options, const char *path,
                          uint32_t *root, vtr_status *status);
/* Adds the model of that index once more. On failure the scene is unchanged. */
bool vtr_source_place_again(vitrine_scene *scene, uint32_t model, bool owns_materials, uint32_t *root,
                            vtr_status *status);
void vtr_model_source_free(vtr_model_source *model);
/* Drops the notes on what is no longer in the scene. */
void vtr_source_prune(vitrine_scene *scene);
void vtr_scene_source_free(vtr_scene_source *source);

/* Moves entities along their paths, and puts the chosen camera's settings in force. */
bool vtr_source_play(vitrine_scene *scene, double time_s, vtr_status *status);
void vtr_source_withdraw_camera_settings(vitrine_scene *scene);
/* The rotation that turns -Z from one point to the other, with +Y up. */
versors vtr_rotation_towards(const double from_m[3], const double to_m[3]);

#endif
