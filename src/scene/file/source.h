/* What a scene was made from, so that it can be saved. */
#ifndef VTR_SCENE_SOURCE_H
#define VTR_SCENE_SOURCE_H
#include "base/status.h"

typedef struct {
    char *path;
} vtr_scene_source;

void vtr_scene_source_free(vtr_scene_source *source);

#endif
