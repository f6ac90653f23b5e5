/* Colours, materials and textures, after the materials and properties extension. */
#include "asset/3mf/document.h"

static const vec4s unreadable_color = {{0.3f, 0.3f, 0.3f, 1}};

static vec4s color_of(const vtr_xml_element *element, const char *name, vec4s color) {
    vtr_3mf_parse_color(vtr_xml_text(element, name, ""), &color);
    return color;
}

static float share_of(const vtr_xml_element *element, const char *name, float fallback) {
    const float value = vtr_xml_float(element, name, fallback);
    return VTR_CLAMP(value, 0.0f, 1.0f);
}

/* Those that are not indices become VTR_NONE, and those that are missing 0. */
static uint32_t read_indices(const vtr_xml_element *element, const char *name, uint32_t *indices, uint32_t most) {
    double values[32];
    const uint32_t count = vtr_xml_numbers(element, name, values, VTR_MIN(most, VTR_COUNT(values)));
    for (uint32_t i = 0; i < most; i++)
        indices[i] = i >= count ? 0 : values[i] >= 0 && values[i] < VTR_NONE ? (uint32_t)values[i] : VTR_NONE;
    return count;
}

static void read_mixture(const vtr_3mf_document *document, uint32_t part, const vtr_xml_element *element,
                         vtr_3mf_mixture *mixture) {
    const vtr_3mf_resource *bases = vtr_3mf_find_resource(document, part, vtr_xml_index(element, "matid", VTR_NONE));
    mixture->count = read_indices(element, "matindices", mixture->swatches, VTR_COUNT(mixture->swatches));
    for (uint32_t i = 0; i < mixture->count; i++) {
        if (!bases || bases->kind != VTR_3MF_SWATCHES || mixture->swatches[i] >= bases->count)
            mixture->count = 0;
        else
            mixture->swatches[i] += bases->first;
    }
}

static vec4s mixed_color(const vtr_3mf_document *document, const vtr_xml_element *element,
                         const vtr_3mf_mixture *mixture) {
    double shares[VTR_COUNT(mixture->swatches)] = {0}, total = 0;
    const uint32_t count = vtr_xml_numbers(element, "values", shares, mixture->count);
    for (uint32_t i = 0; i < mixture->count; i++) {
        shares[i] = i < count && shares[i] > 0 ? VTR_MIN(shares[i], 1) : 0;
        total += shares[i];
    }
    vec4s color = mixture->count > 0 ? vtr_vec4(0, 0, 0, 0) : unreadable_color;
    for (uint32_t i = 0; i < mixture->count; i++) {
        const float share = (float)(total > 0 ? shares[i] / total : 1.0 / mixture->count);
        color = glms_vec4_add(color, glms_vec4_scale(document->swatches.items[mixture->swatches[i]].color, share));
    }
    return color;
}

static void read_layers(const vtr_xml_element *element, vtr_3mf_resource *resource) {
    resource->layer_count = read_indices(element, "pids", resource->layer_ids, VTR_3MF_MOST_LAYERS);
    const char *text = vtr_xml_text(element, "blendmethods", "");
    vtr_scan methods = {text, text + strlen(text)};
    for (uint32_t i = 1; i < resource->layer_count && vtr_scan_next(&methods); i++)
        resource->multiplies[i] = vtr_scan_is(vtr_scan_word(&methods), "multiply");
}

static uint8_t wrap_of(const char *style) {
    if (strcmp(style, "wrap") == 0)
        return VTR_WRAP_REPEAT;
    return strcmp(style, "mirror") == 0 ? VTR_WRAP_MIRROR : VTR_WRAP_CLAMP;
}

static bool add_texture(vtr_3mf_document *document, const vtr_xml_element *element, vtr_status *status) {
    const char *u = vtr_xml_text(element, "tilestyleu", "wrap"), *v = vtr_xml_text(element, "tilestylev", "wrap");
    const char *path = vtr_xml_text(element, "path", "");
    const bool is_nearest = strcmp(vtr_xml_text(element, "filter", ""), "nearest") == 0;
    const vtr_3mf_texture texture = {
        .path = vtr_arena_copy(&document->arena, path, strlen(path) + 1),
        .sampling = {.wrap_u = wrap_of(u), .wrap_v = wrap_of(v), .magnify_nearest = is_nearest},
        .is_clear_outside = {strcmp(u, "none") == 0, strcmp(v, "none") == 0},
        .image = VTR_NONE};
    return (texture.path && VTR_APPEND(&document->textures, texture)) || vtr_fail_memory(status);
}

static bool open_group(vtr_3mf_document *d, uint32_t part, const vtr_xml_element *element, vtr_3mf_mixture *mixture,
                       vtr_status *status) {
    const uint32_t finishes = vtr_xml_index(element, "displaypropertiesid", VTR_NONE);
    const struct {
        const char *name;
        vtr_3mf_kind kind;
    } groups[] = {{"basematerials", VTR_3MF_SWATCHES},
                  {"compositematerials", VTR_3MF_SWATCHES},
                  {"colorgroup", finishes != VTR_NONE ? VTR_3MF_SWATCHES : VTR_3MF_COLORS},
                  {"texture2dgroup", VTR_3MF_COORDINATES},
                  {"multiproperties", VTR_3MF_LAYERS},
                  {"texture2d", VTR_3MF_TEXTURE},
                  {"pbmetallicdisplayproperties", VTR_3MF_FINISHES},
                  {"pbspeculardisplayproperties", VTR_3MF_FINISHES},
                  {"translucentdisplayproperties", VTR_3MF_FINISHES}};
    const uint32_t firsts[] = {[VTR_3MF_SWATCHES] = d->swatches.count,       [VTR_3MF_COLORS] = d->colors.count,
                               [VTR_3MF_COORDINATES] = d->coordinates.count, [VTR_3MF_LAYERS] = d->layerings.count,
                               [VTR_3MF_TEXTURE] = d->textures.count,        [VTR_3MF_FINISHES] = d->finishes.count};
    uint32_t row = 0;
    while (row < VTR_COUNT(groups) && strcmp(element->name, groups[row].name) != 0)
        row++;
    if (row == VTR_COUNT(groups))
        return true;
    const vtr_3mf_kind kind = groups[row].kind;
    if (!vtr_3mf_add_resource(d, part, element, kind, firsts[kind], status))
        return false;
    vtr_3mf_resource *resource = &d->resources.items[d->resources.count - 1];
    resource->related = kind == VTR_3MF_COORDINATES ? vtr_xml_index(element, "texid", VTR_NONE) : finishes;
    read_layers(element, resource);
    read_mixture(d, part, element, mixture);
    return kind != VTR_3MF_TEXTURE || add_texture(d, element, status);
}

static vtr_3mf_finish finish_of(const vtr_xml_element *element) {
    if (strcmp(element->name, "pbspecular") == 0)
        return (vtr_3mf_finish){.roughness = 1 - share_of(element, "glossiness", 0),
                                .has_specular_color = true,
                                .specular_color = color_of(element, "specularcolor", vtr_vec4(0.04f, 0.04f, 0.04f, 1))};
    if (strcmp(element->name, "translucent") == 0) {
        const float ior = vtr_xml_float(element, "refractiveindex", 1);
        return (vtr_3mf_finish){.roughness = share_of(element, "roughness", 0), .ior = VTR_CLAMP(ior, 1.0f, 10.0f)};
    }
    return (vtr_3mf_finish){.metallic = share_of(element, "metallicness", 0),
                            .roughness = share_of(element, "roughness", 1)};
}

static bool add_swatch(vtr_3mf_document *document, const vtr_xml_element *element, const vtr_3mf_mixture *mixture,
                       vtr_status *status) {
    vtr_3mf_swatch swatch = {.material = VTR_NONE};
    if (strcmp(element->name, "composite") == 0)
        swatch.color = mixed_color(document, element, mixture);
    else
        swatch.color = color_of(element, "displaycolor", color_of(element, "color", unreadable_color));
    return vtr_3mf_keep_name(document, vtr_xml_text(element, "name", NULL), &swatch.name, status) &&
           VTR_APPEND(&document->swatches, swatch);
}

/* False when memory has run out. */
static bool add_member(vtr_3mf_document *d, vtr_3mf_kind kind, const vtr_xml_element *element,
                       const vtr_3mf_mixture *mixture, vtr_status *status) {
    vtr_3mf_layering layering;
    switch (kind) {
    case VTR_3MF_SWATCHES: return add_swatch(d, element, mixture, status);
    case VTR_3MF_COLORS: return VTR_APPEND(&d->colors, color_of(element, "color", unreadable_color));
    case VTR_3MF_COORDINATES:
        return VTR_APPEND(&d->coordinates,
                          (vec2s){{vtr_xml_float(element, "u", 0), 1 - vtr_xml_float(element, "v", 0)}});
    case VTR_3MF_LAYERS:
        read_indices(element, "pindices", layering.indices, VTR_3MF_MOST_LAYERS);
        return VTR_APPEND(&d->layerings, layering);
    case VTR_3MF_FINISHES: return VTR_APPEND(&d->finishes, finish_of(element));
    default: return true;
    }
}

static bool is_member(const vtr_xml_element *element) {
    static const char *const names[] = {"tex2coord", "color",      "multi",      "base",
                                        "composite", "pbmetallic", "pbspecular", "translucent"};
    for (uint32_t i = 0; i < VTR_COUNT(names); i++)
        if (strcmp(element->name, names[i]) == 0)
            return true;
    return false;
}

bool vtr_3mf_read_property(vtr_3mf_document *document, uint32_t part, const vtr_xml_element *element,
                           vtr_3mf_mixture *mixture, vtr_status *status) {
    if (strcmp(element->parent, "resources") == 0)
        return open_group(document, part, element, mixture, status);
    if (document->resources.count == 0 || !is_member(element))
        return true;
    vtr_3mf_resource *group = &document->resources.items[document->resources.count - 1];
    group->count++;
    return add_member(document, group->kind, element, mixture, status) || vtr_fail_memory(status);
}
