/* How a scene's settings bear on loading. */
#ifndef VTR_SCENE_LOADING_H
#define VTR_SCENE_LOADING_H
#include "asset/load.h"
#include "scene/settings/settings.h"

struct vitrine_side_file {
    vtr_bytes bytes; /* Owned, and followed by a NUL. */
    bool lacked_memory;
};

vtr_load_options vtr_load_options_from(const vtr_settings *settings, const vitrine_load_desc *desc);

#endif
