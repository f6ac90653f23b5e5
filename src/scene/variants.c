/* Gives primitives the materials of the chosen variant. */
#include "base/number.h"
#include "scene/choices.h"
#include "scene/scene.h"

static const char *variant_name(const void *names, uint32_t index) {
    return ((char *const *)names)[index];
}

static bool choose(const vitrine_scene *scene, uint32_t *variant, vtr_status *status) {
    const char *wanted = scene->settings.in_force.variant;
    *variant = VTR_NONE;
    if (strcmp(wanted, "none") == 0 || (vtr_parse_index(wanted, variant) && *variant < scene->variants.count))
        return true;
    for (*variant = 0; *variant < scene->variants.count; ++*variant)
        if (strcmp(scene->variants.items[*variant], wanted) == 0)
            return true;
    return vtr_fail_choice(status, "variant", wanted, "scene",
                           (vtr_choices){scene->variants.items, scene->variants.count, variant_name});
}

bool vtr_scene_apply_variant(vitrine_scene *scene, vtr_status *status) {
    uint32_t variant;
    if (!choose(scene, &variant, status))
        return false;
    if (variant == scene->shown_variant && !scene->has_new_variants)
        return true;
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->meshes); i++) {
        for (uint32_t k = 0; k < scene->meshes.items[i].data.primitives.count; k++) {
            vtr_primitive *p = &scene->meshes.items[i].data.primitives.items[k];
            for (uint32_t c = p->variants.count; c-- > 0;)
                if (p->variants.items[c].variant == variant || p->variants.items[c].variant == VTR_NONE)
                    p->material = p->variants.items[c].material;
        }
    }
    scene->shown_variant = variant;
    scene->has_new_variants = false;
    vtr_scene_touch_structure(scene);
    return true;
}
