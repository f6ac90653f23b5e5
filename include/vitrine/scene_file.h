/* Saving a scene as a scene file, which vitrine_scene_load reads. docs/scene-files.md describes the format. */
#ifndef VITRINE_SCENE_FILE_H
#define VITRINE_SCENE_FILE_H
#include <vitrine/core.h>

/* Writes the entities, materials, climate and every setting that has been given a value. Files that were loaded are
 * named, not copied, with what has changed in them; meshes and textures made from memory are written out. A scene that
 * holds a model loaded from bytes cannot be saved. On failure a file already at `path` is unchanged. */
VITRINE_API vitrine_result vitrine_scene_save(vitrine_scene *scene, const char *path, vitrine_error *error);

#endif
