/* KHR_ and EXT_meshopt_compression. The library asserts on sizes that they forbid, so those are checked here. */
#include "asset/gltf/meshopt_attributes.h"
#include "asset/gltf/reader.h"
#include <meshoptimizer.h>

static bool unfilter(vtr_gltf *gltf, const char *filter, void *data, size_t count, size_t stride) {
    if (strcmp(filter, "OCTAHEDRAL") == 0 && (stride == 4 || stride == 8))
        meshopt_decodeFilterOct(data, count, stride);
    else if (strcmp(filter, "QUATERNION") == 0 && stride == 8)
        meshopt_decodeFilterQuat(data, count, stride);
    else if (strcmp(filter, "EXPONENTIAL") == 0 && stride % 4 == 0)
        meshopt_decodeFilterExp(data, count, stride);
    else if (strcmp(filter, "COLOR") == 0 && (stride == 4 || stride == 8))
        vtr_meshopt_unfilter_colors(data, count, stride);
    else if (strcmp(filter, "NONE") != 0)
        return vtr_gltf_fail(gltf, "the meshopt filter %.40s is unknown, or does not fit a stride of %zu", filter,
                             stride);
    return true;
}

static int decode_attributes(void *out, size_t count, size_t stride, const unsigned char *data, size_t size) {
    if (size > 0 && data[0] == VTR_MESHOPT_VERSION_1)
        return vtr_meshopt_decode_attributes((vtr_bytes){data, size}, count, stride, out) ? 0 : -1;
    return meshopt_decodeVertexBuffer(out, count, stride, data, size);
}

bool vtr_gltf_decompress_view(vtr_gltf *gltf, const vtr_json *extension, vtr_bytes compressed, vtr_bytes *out) {
    uint64_t count, stride;
    if (!vtr_gltf_size(gltf, extension, "count", &count) || !vtr_gltf_size(gltf, extension, "byteStride", &stride))
        return false;
    const char *mode = vtr_json_text(extension, "mode", "");
    const bool fits_vertices = stride > 0 && stride <= 256 && stride % 4 == 0,
               fits_indices = stride == 2 || stride == 4;
    int (*const decode)(void *, size_t, size_t, const unsigned char *, size_t) =
        strcmp(mode, "ATTRIBUTES") == 0 && fits_vertices                   ? decode_attributes
        : strcmp(mode, "TRIANGLES") == 0 && fits_indices && count % 3 == 0 ? meshopt_decodeIndexBuffer
        : strcmp(mode, "INDICES") == 0 && fits_indices                     ? meshopt_decodeIndexSequence
                                                                           : NULL;
    if (!decode)
        return vtr_gltf_fail(gltf, "the meshopt mode '%.40s' is unknown, or does not fit its count and stride", mode);
    uint8_t *data;
    if (!vtr_gltf_spend(gltf, count, stride) || !(data = vtr_gltf_take(gltf, count, stride)))
        return false;
    if (decode(data, count, stride, compressed.data, compressed.size) != 0)
        return vtr_gltf_fail(gltf, "the meshopt data is broken or cut short");
    *out = (vtr_bytes){data, count * stride};
    return unfilter(gltf, vtr_json_text(extension, "filter", "NONE"), data, count, stride);
}
