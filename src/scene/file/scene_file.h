/* Loading any input into a scene, and saving a scene as a scene file. */
#ifndef VTR_SCENE_FILE_H
#define VTR_SCENE_FILE_H
#include "scene/scene.h"

/* A model, a scene file or "builtin:NAME". Messages start with the path. On failure the scene is unchanged. */
bool vtr_scene_load(vitrine_scene *scene, const vitrine_load_desc *desc, uint32_t *root, vtr_status *status);
bool vtr_scene_save(vitrine_scene *scene, const char *path, vtr_status *status);

/* Part of vtr_scene_load. */
bool vtr_scene_file_read(vitrine_scene *scene, vtr_bytes bytes, const vitrine_load_desc *desc, uint32_t *root,
                         vtr_status *status);

/* Files inside the library. */
typedef struct {
    const char *name;
    const uint8_t *first, *end;
} vtr_builtin_file;

#define VTR_BUILTIN_PREFIX "builtin:"

static inline bool vtr_is_builtin(const char *path) {
    return strncmp(path, VTR_BUILTIN_PREFIX, strlen(VTR_BUILTIN_PREFIX)) == 0;
}

/* Reads a copy of one, by its name with or without the prefix. It has the form of vtr_load_options' `side_files`. */
bool vtr_builtin_read(void *unused, const char *name, vtr_bytes *out, vtr_status *status);

#endif
