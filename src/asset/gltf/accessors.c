/* Accessors: finding their elements, and turning those into packed arrays. */
#include "asset/gltf/reader.h"
#include "asset/limits.h"

uint32_t vtr_gltf_component_bytes(uint32_t type) {
    return type == VTR_GLTF_BYTE || type == VTR_GLTF_UBYTE     ? 1
           : type == VTR_GLTF_SHORT || type == VTR_GLTF_USHORT ? 2
           : type == VTR_GLTF_UINT || type == VTR_GLTF_FLOAT   ? 4
                                                               : 0;
}

static uint32_t width_of(const char *type) {
    static const char *const names[] = {"SCALAR", "VEC2", "VEC3", "VEC4"};
    for (uint32_t i = 0; i < VTR_COUNT(names); i++)
        if (strcmp(type, names[i]) == 0)
            return i + 1;
    return strcmp(type, "MAT4") == 0 ? 16 : 0;
}

static size_t element_bytes(const vtr_gltf_elements *e) {
    return (size_t)e->width * vtr_gltf_component_bytes(e->component_type);
}

static uint32_t unsigned_at(const uint8_t *at, uint32_t size) {
    return size == 1   ? at[0]
           : size == 2 ? (uint32_t)(at[0] | at[1] << 8)
                       : (uint32_t)(at[0] | at[1] << 8 | at[2] << 16) | (uint32_t)at[3] << 24;
}

static bool read_component_type(vtr_gltf *gltf, const vtr_json *json, vtr_gltf_elements *e) {
    uint64_t type;
    if (!vtr_gltf_size(gltf, json, "componentType", &type))
        return false;
    e->component_type = (uint32_t)VTR_MIN(type, UINT32_MAX);
    return element_bytes(e) > 0 || vtr_gltf_fail(gltf, "unknown type or componentType");
}

/* Sets `data` and `stride` from the object's view and offset. */
static bool locate(vtr_gltf *gltf, const vtr_json *json, vtr_gltf_elements *e) {
    static const uint8_t zeroes[16 * sizeof(float)];
    uint32_t view;
    uint64_t offset;
    vtr_bytes bytes;
    if (!vtr_gltf_size(gltf, json, "byteOffset", &offset) ||
        !vtr_gltf_index(gltf, json, "bufferView", "bufferViews", &view))
        return false;
    e->data = zeroes;
    e->stride = 0;
    if (view == VTR_NONE)
        return true;
    if (!vtr_gltf_view(gltf, view, &bytes, &e->stride))
        return false;
    e->stride = VTR_MAX(e->stride, element_bytes(e));
    if (offset + (e->count ? (e->count - 1) * e->stride + element_bytes(e) : 0) > bytes.size)
        return vtr_gltf_fail(gltf, "%u elements do not fit in bufferViews[%u]", e->count, view);
    e->data = bytes.data + offset;
    return true;
}

static bool apply_sparse(vtr_gltf *gltf, const vtr_json *json, vtr_gltf_elements *e) {
    uint64_t count;
    if (!vtr_gltf_size(gltf, json, "count", &count) ||
        !(count <= e->count || vtr_gltf_fail(gltf, "it replaces more elements than there are")))
        return false;
    vtr_gltf_elements indices = {.count = (uint32_t)count, .width = 1}, values = *e;
    values.count = indices.count;
    const size_t size = element_bytes(e);
    uint8_t *dense;
    if (!read_component_type(gltf, vtr_json_at(json, "indices"), &indices) ||
        !locate(gltf, vtr_json_at(json, "indices"), &indices) || !locate(gltf, vtr_json_at(json, "values"), &values) ||
        !vtr_gltf_spend(gltf, e->count, size) || !(dense = vtr_gltf_take(gltf, e->count, size)))
        return false;
    for (size_t i = 0; e->stride > 0 && i < e->count; i++)
        memcpy(dense + i * size, e->data + i * e->stride, size);
    for (size_t i = 0; i < count; i++) {
        const uint32_t index = unsigned_at(indices.data + i * indices.stride, (uint32_t)element_bytes(&indices));
        if (index >= e->count)
            return vtr_gltf_fail(gltf, "it replaces element %u, but there are only %u", index, e->count);
        memcpy(dense + index * size, values.data + i * values.stride, size);
    }
    e->data = dense;
    e->stride = size;
    return true;
}

static bool read_accessor(vtr_gltf *gltf, const vtr_json *json, vtr_gltf_elements *e) {
    uint64_t count;
    if (!vtr_gltf_size(gltf, json, "count", &count))
        return false;
    if (count > VTR_MAX_INDICES)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "it claims %llu elements; the limit is %d",
                        (unsigned long long)count, VTR_MAX_INDICES);
    *e = (vtr_gltf_elements){.count = (uint32_t)count,
                             .width = width_of(vtr_json_text(json, "type", "")),
                             .normalized = vtr_json_bool(json, "normalized", false)};
    const vtr_json *sparse = vtr_json_at(json, "sparse");
    return read_component_type(gltf, json, e) && locate(gltf, json, e) &&
           (!sparse || apply_sparse(gltf, sparse, e) || vtr_fail_in(gltf->status, "sparse"));
}

bool vtr_gltf_accessor(vtr_gltf *gltf, const vtr_json *object, const char *path, vtr_gltf_elements *out) {
    uint32_t index;
    *out = (vtr_gltf_elements){0};
    if (!vtr_gltf_index(gltf, object, path, "accessors", &index))
        return false;
    if (index == VTR_NONE)
        return true;
    if (!gltf->accessors[index].data &&
        !read_accessor(gltf, vtr_gltf_item(gltf, "accessors", index), &gltf->accessors[index]))
        return vtr_fail_in(gltf->status, "accessors[%u]", index);
    *out = gltf->accessors[index];
    return true;
}

void vtr_gltf_gather(const vtr_gltf_elements *e, const uint32_t *picks, uint32_t count, uint32_t width, float *out,
                     size_t out_stride) {
    const uint32_t size = vtr_gltf_component_bytes(e->component_type);
    const bool is_float = e->component_type == VTR_GLTF_FLOAT;
    width = VTR_MIN(width, e->width);
    if (is_float && !picks && width == out_stride && e->stride == width * sizeof(float)) {
        memcpy(out, e->data, count * e->stride);
        return;
    }
    const bool is_signed = e->component_type == VTR_GLTF_BYTE || e->component_type == VTR_GLTF_SHORT;
    const float span = (float)(1ull << 8 * size), greatest = (is_signed ? span / 2 : span) - 1;
    for (size_t i = 0; i < count; i++, out += out_stride) {
        const uint8_t *at = e->data + (picks ? picks[i] : i) * e->stride;
        for (size_t c = 0; c < width; c++, at += size) {
            if (is_float) {
                memcpy(&out[c], at, sizeof(float));
                continue;
            }
            float value = (float)unsigned_at(at, size);
            value -= is_signed && value > greatest ? span : 0;
            out[c] = e->normalized ? VTR_MAX(value / greatest, -1.0f) : value;
        }
    }
}

void vtr_gltf_gather_indices(const vtr_gltf_elements *e, uint32_t *out) {
    const uint32_t size = vtr_gltf_component_bytes(e->component_type);
    if (size == sizeof *out && e->stride == size)
        memcpy(out, e->data, e->count * sizeof *out);
    else
        for (size_t i = 0; i < e->count; i++)
            out[i] = unsigned_at(e->data + i * e->stride, size);
}

bool vtr_gltf_floats(vtr_gltf *gltf, const vtr_gltf_elements *e, float **out) {
    const size_t count = (size_t)e->count * e->width;
    if (!vtr_gltf_spend(gltf, count, sizeof(float)) ||
        !((*out = VTR_NEW(float, count)) || vtr_fail_memory(gltf->status)))
        return false;
    vtr_gltf_gather(e, NULL, e->count, e->width, *out, e->width);
    for (size_t i = 0; i < count; i++)
        if (!isfinite((*out)[i]))
            return vtr_gltf_fail(gltf, "element %zu is not a finite number", i / e->width);
    return true;
}
