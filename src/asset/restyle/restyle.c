#include "asset/polygons/soup.h"
#include "asset/restyle/steps.h"

static bool takes_color(const vtr_material *material) {
    return material->lacks_color && material->textures[VTR_SLOT_BASE_COLOR].image == VTR_NONE;
}

static vtr_material painted(vtr_material material, vec3s color) {
    memcpy(material.base_color, color.raw, sizeof color.raw);
    /* glTF's default is a rough metal, on which a colour would look burnt. */
    if (material.metallic == 1 && material.roughness == 1) {
        material.metallic = 0;
        material.roughness = vtr_soup_material(false).roughness;
    }
    material.lacks_color = false;
    return material;
}

/* Vertex colours keep their material, so one that serves both kinds of primitive is copied. */
static bool paint(vtr_model *model, vec3s color) {
    enum { UNDER_COLORS = 1, BARE = 2 };
    const uint32_t count = model->materials.count;
    uint32_t *uses = VTR_NEW(uint32_t, count), *replacements = VTR_NEW(uint32_t, count);
    bool ok = uses && replacements;
    for (const vtr_mesh *mesh = model->meshes.items; ok && mesh < model->meshes.items + model->meshes.count; mesh++)
        for (uint32_t k = 0; k < mesh->primitives.count; k++)
            if (mesh->primitives.items[k].material != VTR_NONE)
                uses[mesh->primitives.items[k].material] |=
                    vtr_model_geometry(model, &mesh->primitives.items[k])->colors ? UNDER_COLORS : BARE;
    for (uint32_t i = 0; ok && i < count; i++) {
        replacements[i] = i;
        if (!(uses[i] & BARE) || !takes_color(&model->materials.items[i]))
            continue;
        vtr_material material = painted(model->materials.items[i], color);
        if (uses[i] & UNDER_COLORS) {
            material.name = NULL;
            replacements[i] = model->materials.count;
            ok = VTR_APPEND(&model->materials, material);
        } else {
            model->materials.items[i] = material;
        }
    }
    for (const vtr_mesh *mesh = model->meshes.items; ok && mesh < model->meshes.items + model->meshes.count; mesh++) {
        for (uint32_t k = 0; k < mesh->primitives.count; k++) {
            vtr_primitive *p = &mesh->primitives.items[k];
            if (p->material != VTR_NONE && !vtr_model_geometry(model, p)->colors)
                p->material = replacements[p->material];
        }
    }
    free(uses);
    free(replacements);
    return ok;
}

/* Morph targets are left alone, since they may hold changes to the normals. */
static bool smooth(vtr_model *model, float angle_rad) {
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        for (uint32_t k = 0; k < model->meshes.items[i].primitives.count; k++) {
            vtr_primitive *p = &model->meshes.items[i].primitives.items[k];
            if (!p->is_twin && p->topology == VITRINE_TRIANGLES && p->index_count > 0 && p->morphs.count == 0 &&
                !vtr_primitive_smooth(p, angle_rad))
                return false;
        }
    }
    return true;
}

bool vtr_model_restyle(vtr_model *model, const vtr_restyling *restyling, const char *path, const vtr_warnings *warnings,
                       vtr_status *status) {
    if ((restyling->colors && !paint(model, restyling->color)) ||
        (restyling->smooths && !smooth(model, restyling->smooth_angle_rad)))
        return vtr_fail_memory(status);
    if (!restyling->cuts)
        return true;
    const vtr_material cap_material = painted(vtr_soup_material(true), restyling->cap_color);
    uint32_t uncut = 0;
    if (!vtr_model_cut(model, &restyling->section, &cap_material, &uncut, status))
        return false;
    if (uncut > 0)
        vtr_warn(warnings, "%s: meshes with a skin or morph targets are not cut by the section: %u", path, uncut);
    return true;
}
