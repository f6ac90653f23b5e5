/* Materials, with the textures and images that they use. */
#include "asset/gltf/reader.h"
#include "base/text.h"

#define SPECULAR_GLOSSINESS "extensions/KHR_materials_pbrSpecularGlossiness"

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

/* A file that cannot be had leaves the texture out, with a warning. */
static bool fetch_file(vtr_gltf *gltf, const char *uri, vtr_model_image *image) {
    vtr_status *const status = gltf->status, attempt = {0};
    gltf->status = &attempt;
    const bool found = vtr_gltf_uri(gltf, uri, &image->encoded);
    gltf->status = status;
    if (attempt.code == VITRINE_ERROR_MEMORY)
        return vtr_fail_memory(status);
    if (!found)
        vtr_warn(&gltf->options->warnings, "%s: images[%u]: %s; the texture is left out", gltf->options->path,
                 (uint32_t)(image - gltf->model->images.items), attempt.message);
    return true;
}

/* Images with one source become one. */
static bool fetch_image(vtr_gltf *gltf, uint32_t *index) {
    if (gltf->model->images.items[*index].name)
        return true;
    const vtr_json *json = vtr_gltf_item(gltf, "images", *index);
    const char *uri = vtr_json_text(json, "uri", NULL);
    *index = vtr_gltf_first_alike(gltf, &gltf->image_memo, "images", *index, uri ? "uri" : "bufferView");
    vtr_model_image *image = &gltf->model->images.items[*index];
    if (image->name || gltf->options->purpose == VITRINE_LOAD_FOR_FACTS)
        return true;
    vtr_text name = {0};
    vtr_text_add(&name, "images[%u]", *index);
    if (uri && strncmp(uri, "data:", 5) != 0)
        vtr_text_add(&name, ": %.200s", uri);
    image->name = name.data;
    if (name.failed)
        return vtr_fail_memory(gltf->status);
    if (uri)
        return fetch_file(gltf, uri, image);
    vtr_bytes bytes;
    if (!vtr_gltf_named_view(gltf, json, &bytes) || !vtr_gltf_spend(gltf, bytes.size, 1))
        return false;
    image->encoded = (vtr_bytes){vtr_duplicate(bytes.data, bytes.size), bytes.size};
    return image->encoded.data || vtr_fail_memory(gltf->status);
}

/* An extension's image comes before the fallback. */
static const char *source_of(const vtr_json *texture) {
    static const char *const sources[] = {"extensions/EXT_texture_webp/source", "extensions/KHR_texture_basisu/source",
                                          "extensions/MSFT_texture_dds/source"};
    for (uint32_t i = 0; i < VTR_COUNT(sources); i++)
        if (vtr_json_at(texture, sources[i]))
            return sources[i];
    return "source";
}

static bool read_texture(vtr_gltf *gltf, const vtr_json *json, vtr_texture_use *use) {
    uint32_t sampler;
    if (!vtr_gltf_index(gltf, json, source_of(json), "images", &use->image) ||
        !vtr_gltf_index(gltf, json, "sampler", "samplers", &sampler))
        return false;
    use->sampling = sampling_of(vtr_gltf_item(gltf, "samplers", sampler));
    return use->image == VTR_NONE || fetch_image(gltf, &use->image) ||
           vtr_fail_in(gltf->status, "images[%u]", use->image);
}

/* Leaves the file's own number in `uv_set`. */
static bool read_texture_use(vtr_gltf *gltf, const vtr_json *json, vtr_texture_use *use) {
    if (!json)
        return true;
    const vtr_json *transform = vtr_json_at(json, "extensions/KHR_texture_transform");
    double offset[2] = {0, 0}, scale[2] = {1, 1}, rotation = 0;
    uint32_t texture;
    const double uv_set = vtr_json_number(transform, "texCoord", vtr_json_number(json, "texCoord", 0));
    if (!vtr_gltf_index(gltf, json, "index", "textures", &texture) ||
        !vtr_gltf_numbers(gltf, transform, "offset", offset, 2) ||
        !vtr_gltf_numbers(gltf, transform, "scale", scale, 2) ||
        !vtr_gltf_numbers(gltf, transform, "rotation", &rotation, 1))
        return false;
    *use = (vtr_texture_use){.uv_set = (uint32_t)VTR_CLAMP(uv_set, 0, UINT16_MAX),
                             .offset = {(float)offset[0], (float)offset[1]},
                             .scale = {(float)scale[0], (float)scale[1]},
                             .rotation_rad = (float)rotation};
    return read_texture(gltf, vtr_gltf_item(gltf, "textures", texture), use) ||
           vtr_fail_in(gltf->status, "textures[%u]", texture);
}

/* A material has two UV sets, which may be any two of the file's; 0 and 1 keep their places. */
static void choose_uv_sets(vtr_gltf *gltf, vtr_material *material) {
    const uint32_t index = (uint32_t)(material - gltf->model->materials.items);
    uint32_t *sources = gltf->uv_sources[index];
    bool taken[2] = {false, false}, lacks_room = false;
    sources[1] = 1;
    for (const vtr_texture_use *use = material->textures; use < material->textures + VTR_SLOT_COUNT; use++)
        if (use->image != VTR_NONE && use->uv_set < 2)
            taken[use->uv_set] = true;
    for (vtr_texture_use *use = material->textures; use < material->textures + VTR_SLOT_COUNT; use++) {
        const bool placed = use->uv_set == sources[0] || use->uv_set == sources[1] || use->image == VTR_NONE;
        const size_t vacant = taken[0];
        if (!placed && !taken[vacant]) {
            sources[vacant] = use->uv_set;
            taken[vacant] = true;
        } else {
            lacks_room |= !placed;
        }
        use->uv_set = use->uv_set == sources[1];
    }
    if (lacks_room)
        vtr_warn(&gltf->options->warnings,
                 "%s: materials[%u] uses more than two UV sets; the first stands in for the rest", gltf->options->path,
                 index);
}

/* The older model takes the place of the metallic one, which a file may carry as a fallback. */
static bool read_specular_glossiness(vtr_gltf *gltf, const vtr_json *json, vtr_material *material) {
    double factors[8] = {1, 1, 1, 1, 1, 1, 1, 1};
    if (!vtr_gltf_numbers(gltf, json, "diffuseFactor", factors, 4) ||
        !vtr_gltf_numbers(gltf, json, "specularFactor", factors + 4, 3) ||
        !vtr_gltf_numbers(gltf, json, "glossinessFactor", factors + 7, 1))
        return false;
    for (size_t i = 0; i < VTR_COUNT(factors); i++)
        *(i < 4   ? &material->base_color[i]
          : i < 7 ? &material->specular_color[i - 4]
                  : &material->glossiness) = (float)VTR_CLAMP(factors[i], 0, 1);
    material->specular_glossiness = 1;
    return true;
}

static const char *slot_pointer(const vtr_material *material, uint32_t slot) {
    if (material->specular_glossiness != 0 && slot == VTR_SLOT_BASE_COLOR)
        return SPECULAR_GLOSSINESS "/diffuseTexture";
    if (material->specular_glossiness != 0 && slot == VTR_SLOT_SPECULAR_COLOR)
        return SPECULAR_GLOSSINESS "/specularGlossinessTexture";
    return material->specular_glossiness != 0 && slot == VTR_SLOT_METALLIC_ROUGHNESS
               ? NULL
               : vtr_texture_slots[slot].gltf_pointer;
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
    const vtr_json *older = vtr_json_at(json, SPECULAR_GLOSSINESS);
    if (older && !read_specular_glossiness(gltf, older, material))
        return false;
    for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++) {
        const char *pointer = slot_pointer(material, slot);
        if (pointer && !read_texture_use(gltf, vtr_json_at(json, pointer), &material->textures[slot]))
            return vtr_fail_in(gltf->status, "%s", pointer);
    }
    choose_uv_sets(gltf, material);
    return vtr_gltf_name(gltf, json, &material->name);
}

static bool read_variant(vtr_gltf *gltf, const vtr_json *json) {
    char **name = VTR_PUSH(&gltf->model->variants);
    return (name && (*name = vtr_duplicate_text(vtr_json_text(json, "name", "")))) || vtr_fail_memory(gltf->status);
}

bool vtr_gltf_read_materials(vtr_gltf *gltf) {
    if (!VTR_RESIZE(&gltf->model->images, vtr_gltf_count(gltf, "images")))
        return vtr_fail_memory(gltf->status);
    return vtr_gltf_spend(gltf, vtr_gltf_count(gltf, "materials"), sizeof(vtr_material)) &&
           vtr_gltf_each(gltf, "materials", read_material) && vtr_gltf_each(gltf, VTR_GLTF_VARIANTS, read_variant);
}
