#include "scene/loading.h"

vtr_load_options vtr_load_options_from(const vtr_settings *settings, const vitrine_load_desc *desc) {
    return (vtr_load_options){.path = desc->path ? desc->path : "(memory)",
                              .purpose = desc->purpose,
                              .thread_limit = settings->threads,
                              .scene = settings->gltf_scene,
                              .warnings = {desc->on_warning, desc->user},
                              .on_progress = desc->on_progress};
}
