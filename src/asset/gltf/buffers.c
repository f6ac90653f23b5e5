/* URIs, buffers and buffer views. */
#include "asset/gltf/reader.h"
#include "base/text.h"

/* Either alphabet of RFC 4648, and broken into lines or not. */
static bool decode_data_uri(vtr_gltf *gltf, const char *uri, vtr_bytes *out) {
    const char *text = strstr(uri, ";base64,");
    if (!text)
        return vtr_gltf_fail(gltf, "a data URI must be in base64");
    text += strlen(";base64,");
    static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_";
    int8_t values[256];
    memset(values, -1, sizeof values);
    for (int i = 0; alphabet[i]; i++)
        values[(uint8_t)alphabet[i]] = (int8_t)(i < 64 ? i : i - 2);
    uint8_t *data = malloc(strlen(text) / 4 * 3 + 3);
    if (!data)
        return vtr_fail_memory(gltf->status);
    size_t size = 0;
    for (uint32_t bits = 0, bit_count = 0; *text;) {
        const uint8_t c = *text == '%' ? vtr_take_unescaped(&text) : (uint8_t)*text++;
        if (values[c] >= 0) {
            bits = bits << 6 | (uint8_t)values[c];
            if ((bit_count += 6) >= 8)
                data[size++] = (uint8_t)(bits >> (bit_count -= 8));
        } else if (c == '=') {
            bit_count = 0;
        } else if (c > ' ') {
            free(data);
            return vtr_gltf_fail(gltf, "a data URI holds a character that is not base64");
        }
    }
    *out = (vtr_bytes){data, size};
    return true;
}

bool vtr_gltf_uri(vtr_gltf *gltf, const char *uri, vtr_bytes *out) {
    if (strncmp(uri, "data:", 5) == 0)
        return decode_data_uri(gltf, uri, out);
    char *name = vtr_gltf_take(gltf, strlen(uri) + 1, 1);
    if (!name)
        return false;
    vtr_unescape(uri, name);
    /* An exporter that escapes nothing may have met a name with a percent sign. */
    vtr_status failure = {0};
    if (!vtr_side_file_read(gltf->options, name, out, &failure) &&
        (failure.code != VITRINE_ERROR_FILE || strcmp(name, uri) == 0 ||
         !vtr_side_file_read(gltf->options, uri, out, &(vtr_status){0})))
        return vtr_fail(gltf->status, failure.code, "%s", failure.message);
    gltf->input_bytes += out->size;
    return true;
}

static bool buffer_bytes(vtr_gltf *gltf, uint32_t index, vtr_bytes *out) {
    const char *uri = vtr_json_text(vtr_gltf_item(gltf, "buffers", index), "uri", NULL);
    if (uri && !gltf->buffers[index].data)
        index = vtr_gltf_first_alike(gltf, &gltf->buffer_memo, "buffers", index, "uri");
    if (uri && !gltf->buffers[index].data && !vtr_gltf_uri(gltf, uri, &gltf->buffers[index]))
        return vtr_fail_in(gltf->status, "buffers[%u]", index);
    *out = uri ? gltf->buffers[index] : gltf->binary_chunk;
    return out->data || vtr_gltf_fail(gltf, "buffers[%u] has no uri, and the file no binary chunk", index);
}

static bool read_range(vtr_gltf *gltf, const vtr_json *json, vtr_bytes *out) {
    uint32_t buffer;
    uint64_t offset, length;
    vtr_bytes whole;
    if (!vtr_gltf_index(gltf, json, "buffer", "buffers", &buffer) ||
        !vtr_gltf_size(gltf, json, "byteOffset", &offset) || !vtr_gltf_size(gltf, json, "byteLength", &length) ||
        !(buffer != VTR_NONE || vtr_gltf_fail(gltf, "it has no buffer")) || !buffer_bytes(gltf, buffer, &whole))
        return false;
    if (offset + length > whole.size)
        return vtr_gltf_fail(gltf, "it ends at byte %llu of a buffer of %zu; the file may be cut short",
                             (unsigned long long)(offset + length), whole.size);
    *out = (vtr_bytes){whole.data + offset, length};
    return true;
}

static bool read_view(vtr_gltf *gltf, uint32_t view, vtr_bytes *out, uint64_t *stride) {
    const vtr_json *json = vtr_gltf_item(gltf, "bufferViews", view);
    const vtr_json *compressed = vtr_json_at(json, "extensions/KHR_meshopt_compression");
    if (!compressed)
        compressed = vtr_json_at(json, "extensions/EXT_meshopt_compression");
    if (!vtr_gltf_size(gltf, json, "byteStride", stride) ||
        !(*stride <= UINT16_MAX || vtr_gltf_fail(gltf, "byteStride is too long")))
        return false;
    if (!compressed)
        return read_range(gltf, json, out);
    vtr_bytes *kept = &gltf->decompressed_views[view];
    if (!kept->data && !(read_range(gltf, compressed, out) && vtr_gltf_decompress_view(gltf, compressed, *out, kept)))
        return false;
    *out = *kept;
    return true;
}

bool vtr_gltf_view(vtr_gltf *gltf, uint32_t view, vtr_bytes *out, uint64_t *stride) {
    return read_view(gltf, view, out, stride) || vtr_fail_in(gltf->status, "bufferViews[%u]", view);
}

bool vtr_gltf_named_view(vtr_gltf *gltf, const vtr_json *object, vtr_bytes *out) {
    uint32_t view;
    uint64_t stride;
    return vtr_gltf_index(gltf, object, "bufferView", "bufferViews", &view) &&
           (view != VTR_NONE || vtr_gltf_fail(gltf, "bufferView is missing")) &&
           vtr_gltf_view(gltf, view, out, &stride);
}
