/* The container, and what a file asks of its reader. */
#include "asset/gltf/gltf.h"
#include "asset/gltf/reader.h"
#include "base/file.h"

static const char *const known_extensions[] = {"KHR_lights_punctual", "KHR_materials_emissive_strength",
                                               "KHR_materials_unlit", "KHR_mesh_quantization"};

bool vtr_gltf_recognise(vtr_bytes bytes) {
    size_t at = 0;
    while (at < bytes.size && bytes.data[at] <= ' ')
        at++;
    return vtr_starts_with(bytes, "glTF") || (at < bytes.size && bytes.data[at] == '{');
}

static bool split_container(vtr_gltf *gltf, vtr_bytes bytes, vtr_bytes *json) {
    uint32_t header[3], chunk[2];
    if (bytes.size < sizeof header + sizeof chunk)
        return vtr_gltf_fail(gltf, "the file is cut short");
    memcpy(header, bytes.data, sizeof header);
    if (header[1] != 2)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "GLB version %u; only 2 is read", header[1]);
    if (header[2] > bytes.size)
        return vtr_gltf_fail(gltf, "the file is cut short: it has %zu of %u bytes", bytes.size, header[2]);
    for (size_t at = sizeof header; at + sizeof chunk <= header[2]; at += sizeof chunk + chunk[0]) {
        memcpy(chunk, bytes.data + at, sizeof chunk);
        if (chunk[0] > header[2] - at - sizeof chunk)
            return vtr_gltf_fail(gltf, "byte %zu: a chunk runs past the end of the file", at);
        const vtr_bytes content = {bytes.data + at + sizeof chunk, chunk[0]};
        if (at == sizeof header)
            *json = content;
        else if (memcmp(&chunk[1], "BIN", 4) == 0 && !gltf->binary_chunk.data)
            gltf->binary_chunk = content;
    }
    return true;
}

static const char *unknown_extension(vtr_gltf *gltf, const char *list, uint32_t index) {
    const char *name = vtr_json_text(vtr_gltf_item(gltf, list, index), "", "");
    for (uint32_t i = 0; i < VTR_COUNT(known_extensions); i++)
        if (strcmp(name, known_extensions[i]) == 0)
            return NULL;
    return name;
}

static bool check_demands(vtr_gltf *gltf) {
    const char *version = vtr_json_text(gltf->root, "asset/version", NULL), *name;
    if (!version)
        return vtr_gltf_fail(gltf, "JSON, but not glTF: it has no asset.version");
    const char *least = vtr_json_text(gltf->root, "asset/minVersion", "2.0");
    if (strncmp(version, "2.", 2) != 0 || strcmp(least, "2.0") != 0)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "needs glTF %s; only 2.0 is read",
                        strcmp(least, "2.0") != 0 ? least : version);
    for (uint32_t i = 0; i < vtr_gltf_count(gltf, "extensionsRequired"); i++)
        if ((name = unknown_extension(gltf, "extensionsRequired", i)))
            return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "needs the unknown extension %s", name);
    for (uint32_t i = 0; i < vtr_gltf_count(gltf, "extensionsUsed"); i++)
        if ((name = unknown_extension(gltf, "extensionsUsed", i)))
            vtr_warn(&gltf->options->warnings, "%s: the unknown extension %s is ignored", gltf->options->path, name);
    return true;
}

bool vtr_gltf_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    vtr_gltf gltf = {.options = options, .model = model, .status = status};
    vtr_bytes json = bytes;
    bool ok = (!vtr_starts_with(bytes, "glTF") || split_container(&gltf, bytes, &json)) &&
              vtr_json_parse(json, &gltf.arena, &gltf.root, status) && check_demands(&gltf);
    const uint32_t buffer_count = vtr_gltf_count(&gltf, "buffers");
    gltf.buffers = vtr_arena_take(&gltf.arena, buffer_count * sizeof *gltf.buffers);
    ok = ok && (gltf.buffers || vtr_fail_memory(status)) && vtr_gltf_read_materials(&gltf) &&
         vtr_gltf_read_meshes(&gltf) && vtr_gltf_read_nodes(&gltf) && vtr_gltf_read_animations(&gltf);
    for (uint32_t i = 0; gltf.buffers && i < buffer_count; i++)
        vtr_bytes_free(&gltf.buffers[i]);
    vtr_arena_free(&gltf.arena);
    return ok;
}
