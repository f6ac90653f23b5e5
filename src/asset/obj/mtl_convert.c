#include "asset/obj/mtl.h"
#include "asset/polygons/soup.h"

static float brightest(const float color[3]) {
    return VTR_MAX(color[0], VTR_MAX(color[1], color[2]));
}

static float share(const vtr_mtl_entry *entry, vtr_mtl_key key, float otherwise) {
    return entry->has[key] ? VTR_CLAMP(entry->values[key][0], 0.0f, 1.0f) : otherwise;
}

static void copy_color(float out[3], const float color[3]) {
    /* Some exporters write bytes. */
    const float scale = brightest(color) > 16 ? 1.0f / 255 : 1;
    for (int i = 0; i < 3; i++)
        out[i] = VTR_CLAMP(color[i] * scale, 0.0f, 1.0f);
}

static float roughness_of(const vtr_mtl_entry *entry) {
    const float exponent = VTR_CLAMP(entry->values[VTR_MTL_SHININESS][0], 0.0f, 1000.0f);
    if (entry->has[VTR_MTL_ROUGHNESS])
        return share(entry, VTR_MTL_ROUGHNESS, 0);
    if (entry->has[VTR_MTL_SHININESS] && entry->from_blender)
        return 1 - sqrtf(exponent / 1000);
    if (entry->has[VTR_MTL_SPECULAR] && brightest(entry->values[VTR_MTL_SPECULAR]) <= 0)
        return 1;
    /* The width of the lobe that matches Blinn-Phong's (Walter et al. 2007), as glTF's roughness squared. */
    return entry->has[VTR_MTL_SHININESS] ? powf(2 / (exponent + 2), 0.25f) : 0.7f;
}

/* Tr is 1 - d, and d wins. A material that nobody could see comes from an exporter that has the two the wrong way. */
static float opacity_of(const vtr_mtl_entry *entry) {
    const float opacity = share(entry, VTR_MTL_OPACITY, 1 - share(entry, VTR_MTL_TRANSPARENCY, 0));
    return opacity > 0 ? opacity : 1;
}

static void add_layers(const vtr_mtl_entry *entry, const vtr_material_maps *maps, vtr_material *material) {
    const bool has_sheen_map = maps->maps[VTR_MAP_SHEEN].file.at != NULL;
    const float sheen = share(entry, VTR_MTL_SHEEN, has_sheen_map);
    for (int i = 0; i < 3; i++)
        material->sheen_color[i] = sheen;
    material->sheen_roughness = sheen > 0 ? 0.5f : 0;
    material->clearcoat = share(entry, VTR_MTL_CLEARCOAT, 0);
    material->clearcoat_roughness = share(entry, VTR_MTL_CLEARCOAT_ROUGHNESS, 0);
    material->anisotropy = share(entry, VTR_MTL_ANISOTROPY, 0);
    material->anisotropy_rotation_rad = 2 * VTR_PI * share(entry, VTR_MTL_ANISOTROPY_ROTATION, 0);
}

/* Illumination models 6 and 7 refract. Blender writes 6 for a material that is merely see-through. */
static void add_glass(const vtr_mtl_entry *entry, vtr_material *material) {
    const float model = entry->values[VTR_MTL_ILLUMINATION][0], ior = entry->values[VTR_MTL_IOR][0];
    if ((model != 6 && model != 7) || ior <= 1 || entry->from_blender)
        return;
    material->ior = VTR_MIN(ior, 10);
    material->transmission = material->base_color[3] < 1 ? 1 - material->base_color[3] : 1;
    material->base_color[3] = 1;
    const bool tinted = brightest(entry->values[VTR_MTL_FILTER]) > 0;
    copy_color(material->base_color, tinted ? entry->values[VTR_MTL_FILTER] : (float[]){1, 1, 1});
}

vtr_material vtr_mtl_convert(const vtr_mtl_entry *entry, bool under_colors, vtr_material_maps *maps) {
    vtr_material material = vtr_soup_material(under_colors);
    if (!entry->is_defined)
        return material;
    const float *diffuse = entry->values[VTR_MTL_DIFFUSE], *specular = entry->values[VTR_MTL_SPECULAR];
    const float model = entry->values[VTR_MTL_ILLUMINATION][0];
    const bool has_color_map = maps->maps[VTR_MAP_COLOR].file.at != NULL;
    /* Maya writes black where a map takes the colour's place. */
    maps->has_color = brightest(diffuse) > 0;
    if (maps->has_color || (entry->has[VTR_MTL_DIFFUSE] && !has_color_map))
        copy_color(material.base_color, diffuse);
    material.lacks_color = !entry->has[VTR_MTL_DIFFUSE] && brightest(specular) == 0;
    material.roughness = roughness_of(entry);
    const bool is_mirror = (model == 3 || model == 5 || model == 8) && !has_color_map &&
                           !entry->has[VTR_MTL_METALLIC] && brightest(diffuse) < 0.05f && brightest(specular) > 0.5f;
    if (is_mirror)
        copy_color(material.base_color, specular);
    material.metallic = share(entry, VTR_MTL_METALLIC, is_mirror);
    material.base_color[3] = opacity_of(entry);
    add_layers(entry, maps, &material);
    add_glass(entry, &material);
    material.alpha_mode = material.base_color[3] < 1 ? VTR_ALPHA_BLEND : VTR_ALPHA_OPAQUE;
    for (int i = 0; i < 3; i++)
        material.emissive[i] = VTR_MAX(entry->values[VTR_MTL_EMISSIVE][i], 0.0f);
    maps->has_emission = brightest(material.emissive) > 0;
    return material;
}
