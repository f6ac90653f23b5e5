/* Making scenes, loading files into them, and asking what they hold. */
#ifndef VITRINE_SCENE_H
#define VITRINE_SCENE_H
#include <vitrine/core.h>

VITRINE_API vitrine_result vitrine_scene_create(vitrine_scene **out, vitrine_error *error);
/* Accepts NULL. A scene and the renderers that drew it may be destroyed in any order. */
VITRINE_API void vitrine_scene_destroy(vitrine_scene *scene);

typedef enum vitrine_load_purpose {
    VITRINE_LOAD_FOR_FRAMES = 0, /* Prepare all that makes frames fast. */
    VITRINE_LOAD_FOR_STILL = 1,  /* Skip preparation that one picture would not repay. */
    VITRINE_LOAD_FOR_FACTS = 2   /* For vitrine_scene_describe: images are not decoded, and nothing will be drawn. */
} vitrine_load_purpose;

typedef struct vitrine_side_file vitrine_side_file; /* One that a load is waiting for. */

/* For a load's `read_side_file` to call, once. The bytes are copied. */
VITRINE_API vitrine_result vitrine_side_file_give(vitrine_side_file *file, const void *bytes, size_t byte_count,
                                                  vitrine_error *error);

typedef struct vitrine_load_desc {
    uint32_t struct_size;
    uint32_t purpose;  /* vitrine_load_purpose */
    const char *path;  /* A file or "builtin:NAME". With `bytes`, only their name and where side files are. */
    const void *bytes; /* NULL: read `path`. */
    size_t byte_count;
    vitrine_warning_fn on_warning;
    void (*on_progress)(void *user, float fraction); /* Called like on_warning, with 0 to 1. */
    void *user;
    /* Gets the real path of each file that the loaded one names. Several threads may call it at once. */
    void (*on_side_file)(void *user, const char *path);
    /* If not NULL, the side files come from this and never from the disk; one that it gives nothing for is missing.
     * `name` is as the loaded file has it, so it may be absolute or hold "..". Several threads may call it at once. */
    void (*read_side_file)(void *user, const char *name, vitrine_side_file *file);
} vitrine_load_desc;
#define VITRINE_LOAD_DESC(...) (&(vitrine_load_desc){.struct_size = sizeof(vitrine_load_desc), __VA_ARGS__})

/* Adds a file's content under a new entity, returned in `root` (may be NULL). The format is recognised by content.
 * On failure the scene is unchanged. */
VITRINE_API vitrine_result vitrine_scene_load(vitrine_scene *scene, const vitrine_load_desc *desc, vitrine_entity *root,
                                              vitrine_error *error);

/* Writes a scene file (docs/scene-files.md) with the entities, materials, climate and every setting that has been given
 * a value. Files that were loaded are named, not copied, with what has changed in them; meshes and textures made from
 * memory are written out. A scene that holds a model loaded from bytes cannot be saved. On failure a file already at
 * `path` is unchanged. */
VITRINE_API vitrine_result vitrine_scene_save(vitrine_scene *scene, const char *path, vitrine_error *error);

/* Destroys every mesh, material, texture and animation that no entity uses, your own included; later animations move
 * down the list. To unload a file, destroy its root and call this. */
VITRINE_API vitrine_result vitrine_scene_prune(vitrine_scene *scene, vitrine_error *error);

typedef struct vitrine_scene_info {
    uint32_t struct_size;
    uint32_t entities, meshes, materials, textures, lights, cameras, animations;
    uint64_t triangles, lines, points, vertices; /* Of what is visible, instances counted. */
    double bounds_min_m[3], bounds_max_m[3];     /* World space, as posed; all 0 for an empty scene. */
    uint32_t rectangle_lights, disc_lights;      /* Those of `lights` that have an area. */
} vitrine_scene_info;

/* The caller sets `info->struct_size`. */
VITRINE_API vitrine_result vitrine_scene_describe(vitrine_scene *scene, vitrine_scene_info *info, vitrine_error *error);

/* Cameras, animations and material variants, by the index that the settings `camera`, `animation` and `variant` take.
 * They fail past the last. A name may be "", holds whatever the file did, and lives until the scene next changes. Each
 * output may be NULL. Files that name the same variant share it. */
VITRINE_API vitrine_result vitrine_scene_camera(const vitrine_scene *scene, uint32_t index, const char **name,
                                                vitrine_entity *entity, vitrine_error *error);
VITRINE_API vitrine_result vitrine_scene_animation(const vitrine_scene *scene, uint32_t index, const char **name,
                                                   double *duration_s, vitrine_error *error);
VITRINE_API vitrine_result vitrine_scene_variant(const vitrine_scene *scene, uint32_t index, const char **name,
                                                 vitrine_error *error);

#endif
