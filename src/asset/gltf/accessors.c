/* Accessors to packed arrays. */
#include "asset/gltf/reader.h"
#include "asset/limits.h"

enum { BYTE = 5120, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, UNSIGNED_INT = 5125, FLOAT };

typedef struct {
    const uint8_t *data;
    uint64_t stride, count, component_type;
    uint32_t width;
    bool normalized;
} elements;

static uint32_t component_bytes(uint64_t type) {
    return type == BYTE || type == UNSIGNED_BYTE     ? 1
           : type == SHORT || type == UNSIGNED_SHORT ? 2
           : type == UNSIGNED_INT || type == FLOAT   ? 4
                                                     : 0;
}

static uint32_t width_of(const char *type) {
    static const char *const names[] = {"SCALAR", "VEC2", "VEC3", "VEC4"};
    for (uint32_t i = 0; i < VTR_COUNT(names); i++)
        if (strcmp(type, names[i]) == 0)
            return i + 1;
    return strcmp(type, "MAT4") == 0 ? 16 : 0;
}

static bool locate(vtr_gltf *gltf, const vtr_json *json, elements *e) {
    uint32_t view;
    uint64_t offset;
    vtr_bytes bytes;
    if (!vtr_gltf_size(gltf, json, "count", &e->count) ||
        !vtr_gltf_size(gltf, json, "componentType", &e->component_type) ||
        !vtr_gltf_size(gltf, json, "byteOffset", &offset) ||
        !vtr_gltf_index(gltf, json, "bufferView", "bufferViews", &view))
        return false;
    e->width = width_of(vtr_json_text(json, "type", ""));
    e->normalized = vtr_json_bool(json, "normalized", false);
    const uint64_t size = (uint64_t)e->width * component_bytes(e->component_type);
    if (size == 0)
        return vtr_gltf_fail(gltf, "unknown type or componentType");
    if (view == VTR_NONE || vtr_json_at(json, "sparse") || e->count > VTR_MAX_INDICES)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "it is sparse, or has too many elements");
    if (!vtr_gltf_view(gltf, view, &bytes, &e->stride))
        return false;
    e->stride = VTR_MAX(e->stride, size);
    if (offset + (e->count ? (e->count - 1) * e->stride + size : 0) > bytes.size)
        return vtr_gltf_fail(gltf, "%llu elements do not fit in bufferViews[%u]", (unsigned long long)e->count, view);
    e->data = bytes.data + offset;
    return true;
}

static uint32_t unsigned_at(const uint8_t *at, uint32_t size) {
    uint32_t value = at[0];
    for (uint32_t i = 1; i < size; i++)
        value |= (uint32_t)at[i] << 8 * i;
    return value;
}

static float float_at(const elements *e, const uint8_t *at) {
    float value;
    if (e->component_type == FLOAT)
        return *(float *)memcpy(&value, at, sizeof value);
    const uint32_t size = component_bytes(e->component_type);
    const bool is_signed = e->component_type == BYTE || e->component_type == SHORT;
    const float span = (float)(1ull << 8 * size);
    value = (float)unsigned_at(at, size);
    value -= is_signed && value >= span / 2 ? span : 0;
    return e->normalized ? VTR_MAX(value / ((is_signed ? span / 2 : span) - 1), -1.0f) : value;
}

bool vtr_gltf_floats(vtr_gltf *gltf, uint32_t accessor, uint32_t width, float **out, uint32_t *count) {
    elements e;
    if (!locate(gltf, vtr_gltf_item(gltf, "accessors", accessor), &e))
        return vtr_fail_in(gltf->status, "accessors[%u]", accessor);
    *count = (uint32_t)e.count;
    if (!(*out = VTR_NEW(float, e.count *width)))
        return vtr_fail_memory(gltf->status);
    const size_t size = component_bytes(e.component_type);
    for (size_t i = 0; i < e.count; i++)
        for (size_t c = 0; c < width; c++)
            (*out)[i * width + c] = c < e.width ? float_at(&e, e.data + i * e.stride + c * size) : 1;
    return true;
}

bool vtr_gltf_indices(vtr_gltf *gltf, uint32_t accessor, uint32_t **out, uint32_t *count) {
    elements e;
    if (!locate(gltf, vtr_gltf_item(gltf, "accessors", accessor), &e))
        return vtr_fail_in(gltf->status, "accessors[%u]", accessor);
    if (e.component_type == FLOAT || e.width != 1)
        return vtr_gltf_fail(gltf, "accessors[%u] holds indices, so it must be of single integers", accessor);
    *count = (uint32_t)e.count;
    if (!(*out = VTR_NEW(uint32_t, e.count)))
        return vtr_fail_memory(gltf->status);
    for (size_t i = 0; i < e.count; i++)
        (*out)[i] = unsigned_at(e.data + i * e.stride, component_bytes(e.component_type));
    return true;
}
