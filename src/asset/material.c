#include "asset/material.h"
#include <float.h>

#define PROPERTY(field, pointer, initial, minimum, maximum)                                                            \
    {                                                                                                                  \
#field, pointer, offsetof(vtr_material, field), sizeof((vtr_material *)0)->field / sizeof(float), initial,     \
            minimum, maximum                                                                                           \
    }

const vtr_material_property vtr_material_properties[] = {
    PROPERTY(base_color, "pbrMetallicRoughness/baseColorFactor", 1, 0, 1),
    PROPERTY(metallic, "pbrMetallicRoughness/metallicFactor", 1, 0, 1),
    PROPERTY(roughness, "pbrMetallicRoughness/roughnessFactor", 1, 0, 1),
    PROPERTY(emissive, "emissiveFactor", 0, 0, FLT_MAX),
    PROPERTY(emissive_strength, "extensions/KHR_materials_emissive_strength/emissiveStrength", 1, 0, FLT_MAX),
    PROPERTY(normal_scale, "normalTexture/scale", 1, -FLT_MAX, FLT_MAX),
    PROPERTY(occlusion_strength, "occlusionTexture/strength", 1, 0, 1),
    PROPERTY(alpha_mode, NULL, VTR_ALPHA_OPAQUE, VTR_ALPHA_OPAQUE, VTR_ALPHA_BLEND),
    PROPERTY(alpha_cutoff, "alphaCutoff", 0.5f, 0, FLT_MAX),
    PROPERTY(double_sided, NULL, 0, 0, 1),
    PROPERTY(unlit, NULL, 0, 0, 1),
    PROPERTY(weathering, NULL, 1, 0, 1),
    PROPERTY(displacement_m, NULL, 0, 0, FLT_MAX),
    PROPERTY(sway, NULL, 0, 0, FLT_MAX),
};
const uint32_t vtr_material_property_count = VTR_COUNT(vtr_material_properties);

const vtr_texture_slot_info vtr_texture_slots[VTR_SLOT_COUNT] = {
    [VTR_SLOT_BASE_COLOR] = {"base_color", "pbrMetallicRoughness/baseColorTexture", true},
    [VTR_SLOT_METALLIC_ROUGHNESS] = {"metallic_roughness", "pbrMetallicRoughness/metallicRoughnessTexture", false},
    [VTR_SLOT_NORMAL] = {"normal", "normalTexture", false},
    [VTR_SLOT_OCCLUSION] = {"occlusion", "occlusionTexture", false},
    [VTR_SLOT_EMISSIVE] = {"emissive", "emissiveTexture", true},
    [VTR_SLOT_HEIGHT] = {"height", "extras/heightTexture", false},
};

vtr_material vtr_material_default(void) {
    vtr_material material = {0};
    for (uint32_t i = 0; i < vtr_material_property_count; i++)
        for (uint32_t k = 0; k < vtr_material_properties[i].count; k++)
            vtr_material_values(&material, &vtr_material_properties[i])[k] = vtr_material_properties[i].initial;
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++)
        material.textures[slot] = (vtr_texture_use){.image = VTR_NONE, .scale = {1, 1}};
    material.metallic = 0;
    return material;
}

const vtr_material_property *vtr_material_property_find(const char *name) {
    for (uint32_t i = 0; i < vtr_material_property_count; i++)
        if (strcmp(vtr_material_properties[i].name, name) == 0)
            return &vtr_material_properties[i];
    return NULL;
}

uint32_t vtr_texture_slot_find(const char *name) {
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++)
        if (strcmp(vtr_texture_slots[slot].name, name) == 0)
            return slot;
    return VTR_NONE;
}
