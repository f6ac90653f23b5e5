/* KHR_gaussian_splatting, with its SPZ compression. Files made to its drafts name attributes "_SCALE" and so on, have
 * the colour and opacity in COLOR_0, or store the scales' logarithms. */
#include "asset/gltf/reader.h"
#include "asset/splat/gaussians.h"
#include "asset/splat/splat.h"
#include <stdio.h>

#define SPZ "extensions/KHR_gaussian_splatting_compression_spz_2"

typedef struct {
    vtr_gltf_elements position, rotation, scale, opacity, constant, color, harmonics[15];
    bool scales_are_logarithms;
} attributes;

static void gather(const vtr_gltf_elements *elements, size_t index, uint32_t width, float *out) {
    if (elements->data)
        vtr_gltf_gather(elements, &(uint32_t){(uint32_t)index}, 1, width, out, width);
}

static void read_gaussian(const void *context, size_t index, vtr_gaussian *out) {
    const attributes *a = context;
    float rgba[4] = {1, 1, 1, 1}, constant[3] = {0};
    gather(&a->position, index, 3, out->position);
    gather(&a->rotation, index, 4, out->rotation);
    gather(&a->scale, index, 3, out->scale);
    gather(&a->color, index, 4, rgba);
    gather(&a->opacity, index, 1, &rgba[3]);
    gather(&a->constant, index, 3, constant);
    for (int i = 0; i < 3; i++) {
        out->color[i] = a->constant.data ? vtr_gaussian_color(constant[i]) : rgba[i];
        out->scale[i] = a->scales_are_logarithms ? expf(out->scale[i]) : out->scale[i];
    }
    out->opacity = rgba[3];
    for (uint32_t i = 0; i < VTR_COUNT(a->harmonics); i++)
        gather(&a->harmonics[i], index, 3, out->harmonics[i]);
}

static bool find(vtr_gltf *gltf, const vtr_json *json, const char *name, uint32_t count, vtr_gltf_elements *out) {
    static const char *const prefixes[] = {"KHR_gaussian_splatting:", "_", ""};
    for (uint32_t i = 0; i < VTR_COUNT(prefixes) && !out->data; i++) {
        char path[96];
        snprintf(path, sizeof path, "attributes/%s%s", prefixes[i], name);
        if (!vtr_gltf_accessor(gltf, json, path, out))
            return vtr_fail_in(gltf->status, "%s", name);
    }
    return !out->data || out->count >= count ||
           vtr_gltf_fail(gltf, "%s has %u elements, but POSITION has %u", name, out->count, count);
}

/* Stops at the first degree that is not whole. */
static bool find_harmonics(vtr_gltf *gltf, const vtr_json *json, attributes *a, uint32_t *whole_degree) {
    for (uint32_t degree = 1; degree <= VTR_MAX_SPLAT_DEGREE; *whole_degree = degree++) {
        for (uint32_t i = 0; i <= 2 * degree; i++) {
            vtr_gltf_elements *elements = &a->harmonics[vtr_harmonic_count(degree - 1) + i];
            char name[48];
            snprintf(name, sizeof name, "SH_DEGREE_%u_COEF_%u", degree, i);
            if (!find(gltf, json, name, a->position.count, elements))
                return false;
            if (!elements->data)
                return true;
        }
    }
    return true;
}

static bool has_negative(const vtr_gltf_elements *elements, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        float values[3] = {0};
        gather(elements, i, 3, values);
        if (values[0] < 0 || values[1] < 0 || values[2] < 0)
            return true;
    }
    return false;
}

static bool spend_on(vtr_gltf *gltf, uint32_t count, uint32_t degree) {
    return vtr_gltf_spend(gltf, count, sizeof(vtr_splat) + sizeof(uint32_t) * (4 + vtr_harmonic_count(degree)));
}

static bool read_attributes(vtr_gltf *gltf, const vtr_json *json, const vtr_load_options *options, vtr_primitive *p) {
    attributes a = {0};
    uint32_t degree = 0;
    if (!vtr_gltf_accessor(gltf, json, "attributes/POSITION", &a.position))
        return vtr_fail_in(gltf->status, "POSITION");
    const uint32_t count = a.position.count;
    if (!find(gltf, json, "ROTATION", count, &a.rotation) || !find(gltf, json, "SCALE", count, &a.scale) ||
        !find(gltf, json, "OPACITY", count, &a.opacity) || !find(gltf, json, "COLOR_0", count, &a.color) ||
        !find(gltf, json, "SH_DEGREE_0_COEF_0", count, &a.constant) || !find_harmonics(gltf, json, &a, &degree))
        return false;
    if (a.position.width != 3 || a.rotation.width != 4 || a.scale.width != 3)
        return vtr_gltf_fail(gltf, "splats need a POSITION and a SCALE of type VEC3, and a ROTATION of type VEC4");
    if (!vtr_gaussians_check_count(count, gltf->status) || !spend_on(gltf, count, degree))
        return false;
    a.color.normalized = a.opacity.normalized = true;
    a.scales_are_logarithms = has_negative(&a.scale, count);
    return vtr_gaussians_pack((vtr_gaussian_source){count, degree, read_gaussian, &a}, options, p, gltf->status);
}

bool vtr_gltf_read_splats(vtr_gltf *gltf, const vtr_json *json, vtr_primitive *p) {
    const vtr_json *extension = vtr_json_at(json, VTR_GLTF_SPLATS), *spz = vtr_json_at(extension, SPZ);
    const char *color_space = vtr_json_text(extension, "colorSpace", "");
    p->splats.is_linear = strcmp(color_space, "lin_rec709_display") == 0;
    p->splats.sorts_by_distance = strcmp(vtr_json_text(extension, "sortingMethod", ""), "zDepth") != 0;
    /* One primitive is not the whole of the stage. */
    vtr_load_options options = *gltf->options;
    options.on_progress = NULL;
    if (!spz)
        return read_attributes(gltf, json, &options, p);
    vtr_bytes bytes;
    return vtr_gltf_named_view(gltf, spz, &bytes) && vtr_spz_read(bytes, &options, p, gltf->status) &&
           spend_on(gltf, p->vertex_count, p->splats.degree);
}
