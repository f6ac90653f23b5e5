#include "scene/file/source.h"

void vtr_scene_source_free(vtr_scene_source *source) {
    free(source->path);
}
