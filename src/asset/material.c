#include "asset/material.h"
#include <float.h>

#define KHR "extensions/KHR_materials_"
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
    PROPERTY(emissive_strength, KHR "emissive_strength/emissiveStrength", 1, 0, FLT_MAX),
    PROPERTY(normal_scale, "normalTexture/scale", 1, -FLT_MAX, FLT_MAX),
    PROPERTY(occlusion_strength, "occlusionTexture/strength", 1, 0, 1),
    PROPERTY(alpha_mode, NULL, VTR_ALPHA_OPAQUE, VTR_ALPHA_OPAQUE, VTR_ALPHA_BLEND),
    PROPERTY(alpha_cutoff, "alphaCutoff", 0.5f, 0, FLT_MAX),
    PROPERTY(double_sided, NULL, 0, 0, 1),
    PROPERTY(unlit, NULL, 0, 0, 1),
    PROPERTY(ior, KHR "ior/ior", 1.5f, 0, 1000),
    PROPERTY(specular, KHR "specular/specularFactor", 1, 0, 1),
    PROPERTY(specular_color, KHR "specular/specularColorFactor", 1, 0, FLT_MAX),
    PROPERTY(transmission, KHR "transmission/transmissionFactor", 0, 0, 1),
    PROPERTY(thickness, KHR "volume/thicknessFactor", 0, 0, FLT_MAX),
    PROPERTY(attenuation_color, KHR "volume/attenuationColor", 1, 0, 1),
    PROPERTY(attenuation_distance, KHR "volume/attenuationDistance", FLT_MAX, 0, FLT_MAX),
    PROPERTY(dispersion, KHR "dispersion/dispersion", 0, 0, FLT_MAX),
    PROPERTY(clearcoat, KHR "clearcoat/clearcoatFactor", 0, 0, 1),
    PROPERTY(clearcoat_roughness, KHR "clearcoat/clearcoatRoughnessFactor", 0, 0, 1),
    PROPERTY(clearcoat_normal_scale, KHR "clearcoat/clearcoatNormalTexture/scale", 1, -FLT_MAX, FLT_MAX),
    PROPERTY(sheen_color, KHR "sheen/sheenColorFactor", 0, 0, 1),
    PROPERTY(sheen_roughness, KHR "sheen/sheenRoughnessFactor", 0, 0, 1),
    PROPERTY(iridescence, KHR "iridescence/iridescenceFactor", 0, 0, 1),
    PROPERTY(iridescence_ior, KHR "iridescence/iridescenceIor", 1.3f, 1, 1000),
    PROPERTY(iridescence_thinnest_nm, KHR "iridescence/iridescenceThicknessMinimum", 100, 0, 1e6f),
    PROPERTY(iridescence_thickest_nm, KHR "iridescence/iridescenceThicknessMaximum", 400, 0, 1e6f),
    PROPERTY(anisotropy, KHR "anisotropy/anisotropyStrength", 0, 0, 1),
    PROPERTY(anisotropy_rotation_rad, KHR "anisotropy/anisotropyRotation", 0, -FLT_MAX, FLT_MAX),
    PROPERTY(diffuse_transmission, KHR "diffuse_transmission/diffuseTransmissionFactor", 0, 0, 1),
    PROPERTY(diffuse_transmission_color, KHR "diffuse_transmission/diffuseTransmissionColorFactor", 1, 0, 1),
    PROPERTY(specular_glossiness, NULL, 0, 0, 1),
    PROPERTY(glossiness, NULL, 1, 0, 1),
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
    [VTR_SLOT_TRANSMISSION] = {"transmission", KHR "transmission/transmissionTexture", false},
    [VTR_SLOT_THICKNESS] = {"thickness", KHR "volume/thicknessTexture", false},
    [VTR_SLOT_SPECULAR] = {"specular", KHR "specular/specularTexture", false},
    [VTR_SLOT_SPECULAR_COLOR] = {"specular_color", KHR "specular/specularColorTexture", true},
    [VTR_SLOT_CLEARCOAT] = {"clearcoat", KHR "clearcoat/clearcoatTexture", false},
    [VTR_SLOT_CLEARCOAT_ROUGHNESS] = {"clearcoat_roughness", KHR "clearcoat/clearcoatRoughnessTexture", false},
    [VTR_SLOT_CLEARCOAT_NORMAL] = {"clearcoat_normal", KHR "clearcoat/clearcoatNormalTexture", false},
    [VTR_SLOT_SHEEN_COLOR] = {"sheen_color", KHR "sheen/sheenColorTexture", true},
    [VTR_SLOT_SHEEN_ROUGHNESS] = {"sheen_roughness", KHR "sheen/sheenRoughnessTexture", false},
    [VTR_SLOT_IRIDESCENCE] = {"iridescence", KHR "iridescence/iridescenceTexture", false},
    [VTR_SLOT_IRIDESCENCE_THICKNESS] = {"iridescence_thickness", KHR "iridescence/iridescenceThicknessTexture", false},
    [VTR_SLOT_ANISOTROPY] = {"anisotropy", KHR "anisotropy/anisotropyTexture", false},
    [VTR_SLOT_DIFFUSE_TRANSMISSION] = {"diffuse_transmission", KHR "diffuse_transmission/diffuseTransmissionTexture",
                                       false},
    [VTR_SLOT_DIFFUSE_TRANSMISSION_COLOR] = {"diffuse_transmission_color",
                                             KHR "diffuse_transmission/diffuseTransmissionColorTexture", true},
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

float vtr_material_ior(const vtr_material *material) {
    /* glTF writes an infinite index of refraction as 0. */
    return material->specular_glossiness != 0 || material->ior == 0 ? 1e6f : fmaxf(material->ior, 1);
}

float vtr_material_ior_spread(const vtr_material *material) {
    /* Dispersion is 20 over the Abbe number; red and blue lie half the spread to either side. */
    return (vtr_material_ior(material) - 1) * fminf(material->dispersion / 40, 1);
}

vec3s vtr_material_absorption_per_m(const vtr_material *material) {
    vec3s absorption;
    for (int c = 0; c < 3; c++)
        absorption.raw[c] =
            -logf(fmaxf(material->attenuation_color[c], 1e-9f)) / fmaxf(material->attenuation_distance, 1e-12f);
    return absorption;
}
