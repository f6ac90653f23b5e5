/* Materials, with the textures and images that they use. */
#include "asset/gltf/reader.h"
#include "base/text.h"

enum { NEAREST = 9728, LINEAR, NEAREST_MIPMAP_NEAREST = 9984, LINEAR_MIPMAP_NEAREST, NEAREST_MIPMAP_LINEAR };
enum { CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };

static uint8_t wrap_of(double mode) {
    return mode == CLAMP_TO_EDGE ? VTR_WRAP_CLAMP : mode == MIRRORED_REPEAT ? VTR_WRAP_MIRROR : VTR_WRAP_REPEAT;
}

static vtr_sampling sampling_of(const vtr_json *sampler) {
    const double minify = vtr_json_number(sampler, "minFilter", 0);
    return (vtr_sampling){
        .wrap_u = wrap_of(vtr_json_number(sampler, "wrapS", 0)),
        .wrap_v = wrap_of(vtr_json_number(sampler, "wrapT", 0)),
        .mips = minify == NEAREST || minify == LINEAR                                 ? VTR_MIPS_NONE
                : minify == NEAREST_MIPMAP_NEAREST || minify == LINEAR_MIPMAP_NEAREST ? VTR_MIPS_NEAREST
                                                                                      : VTR_MIPS_LINEAR,
        .magnify_nearest = vtr_json_number(sampler, "magFilter", 0) == NEAREST,
        .minify_nearest = minify == NEAREST || minify == NEAREST_MIPMAP_NEAREST || minify == NEAREST_MIPMAP_LINEAR,
    };
}

static bool fetch_image(vtr_gltf *gltf, uint32_t index) {
    vtr_model_image *image = &gltf->model->images.items[index];
    if (image->name || gltf->options->purpose == VITRINE_LOAD_FOR_FACTS)
        return true;
    vtr_text name = {0};
    vtr_text_add(&name, "images[%u]", index);
    image->name = name.data;
    if (name.failed)
        return vtr_fail_memory(gltf->status);
    const vtr_json *json = vtr_gltf_item(gltf, "images", index);
    const char *uri = vtr_json_text(json, "uri", NULL);
    if (uri)
        return vtr_gltf_uri(gltf, uri, &image->encoded);
    uint32_t view;
    uint64_t stride;
    vtr_bytes bytes;
    if (!vtr_gltf_index(gltf, json, "bufferView", "bufferViews", &view) ||
        !(view != VTR_NONE || vtr_gltf_fail(gltf, "it has neither uri nor bufferView")) ||
        !vtr_gltf_view(gltf, view, &bytes, &stride))
        return false;
    image->encoded = (vtr_bytes){vtr_duplicate(bytes.data, bytes.size), bytes.size};
    return image->encoded.data || vtr_fail_memory(gltf->status);
}

static bool read_texture_use(vtr_gltf *gltf, const vtr_json *json, vtr_texture_use *use) {
    uint32_t index, sampler;
    if (!vtr_gltf_index(gltf, json, "index", "textures", &index))
        return false;
    const vtr_json *texture = vtr_gltf_item(gltf, "textures", index);
    if (!vtr_gltf_index(gltf, texture, "source", "images", &use->image) ||
        !vtr_gltf_index(gltf, texture, "sampler", "samplers", &sampler))
        return vtr_fail_in(gltf->status, "textures[%u]", index);
    use->uv_set = vtr_json_number(json, "texCoord", 0) == 1;
    use->sampling = sampling_of(vtr_gltf_item(gltf, "samplers", sampler));
    return use->image == VTR_NONE || fetch_image(gltf, use->image) ||
           vtr_fail_in(gltf->status, "images[%u]", use->image);
}

static bool read_material(vtr_gltf *gltf, const vtr_json *json) {
    if (!VTR_APPEND(&gltf->model->materials, vtr_material_default()))
        return vtr_fail_memory(gltf->status);
    vtr_material *material = &gltf->model->materials.items[gltf->model->materials.count - 1];
    for (uint32_t i = 0; i < vtr_material_property_count; i++) {
        const vtr_material_property *property = &vtr_material_properties[i];
        double values[4] = {property->initial, property->initial, property->initial, property->initial};
        if (property->gltf_pointer && !vtr_gltf_numbers(gltf, json, property->gltf_pointer, values, property->count))
            return false;
        for (uint32_t k = 0; k < property->count; k++)
            vtr_material_values(material, property)[k] =
                VTR_CLAMP((float)values[k], property->minimum, property->maximum);
    }
    const char *mode = vtr_json_text(json, "alphaMode", "");
    material->alpha_mode = strcmp(mode, "MASK") == 0    ? VTR_ALPHA_MASK
                           : strcmp(mode, "BLEND") == 0 ? VTR_ALPHA_BLEND
                                                        : VTR_ALPHA_OPAQUE;
    material->double_sided = vtr_json_bool(json, "doubleSided", false);
    material->unlit = vtr_json_at(json, "extensions/KHR_materials_unlit") != NULL;
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++)
        if (!read_texture_use(gltf, vtr_json_at(json, vtr_texture_slots[slot].gltf_pointer), &material->textures[slot]))
            return false;
    return vtr_gltf_name(gltf, json, &material->name);
}

bool vtr_gltf_read_materials(vtr_gltf *gltf) {
    if (!VTR_RESIZE(&gltf->model->images, vtr_gltf_count(gltf, "images")))
        return vtr_fail_memory(gltf->status);
    return vtr_gltf_each(gltf, "materials", read_material);
}
