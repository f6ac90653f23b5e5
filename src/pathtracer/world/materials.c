#include "pathtracer/world/materials.h"

#define BRIGHTEST_NITS 1e18f /* Its square, which variance needs, is still a float. */

static vtr_traced_material describe(const vtr_textures *textures, const vtr_material *m, uint64_t revision) {
    vtr_traced_material out = {.base_color = vec_load4(m->base_color),
                               .emissive_nits =
                                   vec_clamp(vec_load3(m->emissive) * m->emissive_strength, 0, BRIGHTEST_NITS),
                               .absorption_per_m = vec_from(vtr_material_absorption_per_m(m)),
                               .ior = vtr_material_ior(m),
                               .is_masked = m->alpha_mode == VTR_ALPHA_MASK,
                               .is_blended = m->alpha_mode == VTR_ALPHA_BLEND,
                               .is_unlit = m->unlit != 0,
                               .is_double_sided = m->double_sided != 0,
                               .source = m,
                               .revision = revision};
    for (vtr_texture_slot slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        out.maps[slot] = vtr_texture_map_of(textures, m, slot);
        out.has_maps |= out.maps[slot].chain != NULL;
    }
    if (out.is_unlit)
        return out;
    out.emits = vec_largest(out.emissive_nits) > 0;
    out.is_glass = m->transmission > 0 && (m->metallic < 1 || out.maps[VTR_SLOT_METALLIC_ROUGHNESS].chain);
    out.is_solid = out.is_glass && m->thickness > 0;
    out.has_layers = out.is_glass || m->clearcoat > 0 || vec_largest(vec_load3(m->sheen_color)) > 0 ||
                     m->iridescence > 0 || m->anisotropy > 0 || m->diffuse_transmission > 0;
    return out;
}

bool vtr_materials_sync(vtr_materials *materials, const vitrine_scene *scene, vtr_status *status) {
    if (!vtr_textures_sync(&materials->textures, scene, status))
        return false;
    if (!VTR_RESIZE(&materials->all, 2 * ((size_t)VTR_POOL_END(&scene->materials) + 1)))
        return vtr_fail_memory(status);
    materials->fallback = vtr_material_default();
    materials->all.items[0] = describe(&materials->textures, &materials->fallback, 1);
    materials->has_sheen = materials->has_solid_glass = materials->has_alpha = false;
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->materials); slot++) {
        if (!VTR_POOL_LIVE(&scene->materials, slot))
            continue;
        const vtr_scene_material *source = &scene->materials.items[slot];
        vtr_traced_material *material = &materials->all.items[vtr_material_index(slot)];
        *material = describe(&materials->textures, &source->data, source->revision);
        materials->has_sheen |= vec_largest(vec_load3(source->data.sheen_color)) > 0;
        materials->has_solid_glass |= material->is_solid;
        materials->has_alpha |= material->is_masked || material->is_blended;
        if (material->is_solid) {
            material[1] = *material;
            material[1].is_solid = false;
            material[1].is_sheet = true;
        }
    }
    return true;
}

void vtr_materials_free(vtr_materials *materials) {
    vtr_textures_free(&materials->textures);
    VTR_FREE(&materials->all);
}
