#include "api/api.h"

#define TEXT_OF(major, minor, patch) #major "." #minor "." #patch
#define VERSION_TEXT(major, minor, patch) TEXT_OF(major, minor, patch)
#define VTR_VERSION VERSION_TEXT(VITRINE_VERSION_MAJOR, VITRINE_VERSION_MINOR, VITRINE_VERSION_PATCH)

const char *vitrine_version(void) {
    return VTR_VERSION;
}

static bool stated_size(const void *given, size_t first_size, uint32_t *size, vtr_status *status) {
    if (!given)
        return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "a struct that is needed is NULL");
    memcpy(size, given, sizeof *size);
    return VTR_REQUIRE(*size >= first_size && *size <= 4096, "struct_size is %u; set it to the struct's size", *size);
}

bool vtr_read_desc(const void *given, size_t first_size, void *own, size_t own_size, vtr_status *status) {
    uint32_t size;
    memset(own, 0, own_size);
    if (!stated_size(given, first_size, &size, status))
        return false;
    for (size_t i = own_size; i < size; i++)
        if (((const uint8_t *)given)[i] != 0)
            return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "a descriptor uses fields that Vitrine %s does not have",
                            VTR_VERSION);
    memcpy(own, given, VTR_MIN(size, own_size));
    return true;
}

bool vtr_write_sized(void *given, size_t first_size, const void *own, size_t own_size, vtr_status *status) {
    uint32_t size;
    if (!stated_size(given, first_size, &size, status))
        return false;
    memset(given, 0, size);
    memcpy(given, own, VTR_MIN(size, own_size));
    memcpy(given, &size, sizeof size);
    return true;
}

bool vtr_resolve(const vtr_slots *slots, const char *what, uint32_t slot, uint32_t generation, bool optional,
                 uint32_t *out, vtr_status *status) {
    const bool none = optional && slot == 0 && generation == 0;
    *out = none ? VTR_NONE : slot;
    return none || vtr_slots_match(slots, slot, generation) ||
           vtr_fail(status, VITRINE_ERROR_STALE_HANDLE, "the handle {%u, %u} is none of the scene's %s", slot,
                    generation, what);
}

bool vtr_update_now(vitrine_scene *scene, vtr_status *status) {
    return VTR_GIVEN(scene) && vtr_scene_update(scene, scene->settings.in_force.time_s[0], status);
}

const vtr_model_source *vtr_model_of(const vitrine_scene *scene, vtr_item_kind kind, uint32_t slot) {
    const vtr_link link = vtr_item_link(scene, kind, slot);
    for (uint32_t i = 0; i < scene->source.models.count; i++) {
        const vtr_model_source *model = &scene->source.models.items[i];
        for (uint32_t k = 0; k < model->parts[kind].count; k++)
            if (vtr_links_match(model->parts[kind].items[k].link, link))
                return model;
    }
    return NULL;
}
