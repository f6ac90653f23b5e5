/* The container, and what a file asks of its reader. */
#include "asset/gltf/gltf.h"
#include "asset/gltf/reader.h"
#include "base/file.h"

static const char *const known_extensions[] = {
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_animation_pointer",
    "KHR_draco_mesh_compression",
    "KHR_gaussian_splatting",
    "KHR_gaussian_splatting_compression_spz_2",
    "KHR_lights_punctual",
    "KHR_materials_anisotropy",
    "KHR_materials_clearcoat",
    "KHR_materials_diffuse_transmission",
    "KHR_materials_dispersion",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_iridescence",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "KHR_xmp",
    "KHR_xmp_json_ld",
    "MSFT_texture_dds",
};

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
    /* Exporters miscount the headers and the padding in the total length, so the chunks' own lengths decide. */
    enum { MOST_MISCOUNTED_BYTES = 32 };
    const bool is_short = header[2] > bytes.size;
    size_t at = sizeof header;
    for (; !gltf->binary_chunk.data && at + sizeof chunk <= bytes.size; at += sizeof chunk + chunk[0]) {
        memcpy(chunk, bytes.data + at, sizeof chunk);
        if (chunk[0] > bytes.size - at - sizeof chunk) {
            if (is_short || (at > sizeof header && at >= header[2]))
                break;
            return vtr_gltf_fail(gltf, "byte %zu: a chunk runs past the end of the file", at);
        }
        const vtr_bytes content = {bytes.data + at + sizeof chunk, chunk[0]};
        if (at == sizeof header)
            *json = content;
        else if (memcmp(&chunk[1], "BIN", 4) == 0)
            gltf->binary_chunk = content;
    }
    return !is_short || (gltf->binary_chunk.data && header[2] - bytes.size <= MOST_MISCOUNTED_BYTES) ||
           vtr_gltf_fail(gltf, "the file is cut short: it has %zu of %u bytes", bytes.size, header[2]);
}

/* Some exporters start a GLB's JSON with a byte-order mark, or pad it with zeros in place of spaces. */
static vtr_bytes trimmed(vtr_bytes json) {
    if (vtr_starts_with(json, "\xef\xbb\xbf"))
        json = (vtr_bytes){json.data + 3, json.size - 3};
    while (json.size > 0 && json.data[json.size - 1] == '\0')
        json.size--;
    return json;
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
    if (vtr_json_number(gltf->root, "asset/version", 0) == 2 || (version && strcmp(version, "2") == 0))
        version = "2.0";
    if (vtr_json_number(gltf->root, "asset/version", 0) == 1)
        version = "1.0";
    if (!version)
        return vtr_gltf_fail(gltf, "JSON, but not glTF: it has no asset.version");
    const char *least = vtr_json_text(gltf->root, "asset/minVersion", "2.0");
    if (strncmp(version, "2.", 2) != 0 || strcmp(least, "2.0") != 0)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "needs glTF %s; only 2.0 is read",
                        strcmp(least, "2.0") != 0 ? least : version);
    for (uint32_t i = 0; i < vtr_gltf_count(gltf, "extensionsRequired"); i++)
        if ((name = unknown_extension(gltf, "extensionsRequired", i)))
            return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "needs the unknown extension %s", name);
    vtr_gltf_memo seen;
    if (!vtr_gltf_memo_create(gltf, vtr_gltf_count(gltf, "extensionsUsed"), &seen))
        return false;
    for (uint32_t i = 0; i < vtr_gltf_count(gltf, "extensionsUsed"); i++)
        if ((name = unknown_extension(gltf, "extensionsUsed", i)) &&
            vtr_gltf_first_alike(gltf, &seen, "extensionsUsed", i, "") == i)
            vtr_warn(&gltf->options->warnings, "%s: the unknown extension %s is ignored", gltf->options->path, name);
    return true;
}

#define ONE_FOR_EACH(field, list) (gltf->field = vtr_gltf_take(gltf, vtr_gltf_count(gltf, list), sizeof *gltf->field))

static bool make_tables(vtr_gltf *gltf) {
    return ONE_FOR_EACH(buffers, "buffers") && ONE_FOR_EACH(decompressed_views, "bufferViews") &&
           ONE_FOR_EACH(accessors, "accessors") && ONE_FOR_EACH(model_nodes, "nodes") &&
           ONE_FOR_EACH(parents, "nodes") && ONE_FOR_EACH(uv_sources, "materials") &&
           vtr_gltf_memo_create(gltf, vtr_gltf_count(gltf, "buffers"), &gltf->buffer_memo) &&
           vtr_gltf_memo_create(gltf, vtr_gltf_count(gltf, "images"), &gltf->image_memo);
}

/* Such a file is valid, but an empty picture needs a reason. */
static void warn_if_empty(const vtr_gltf *gltf) {
    for (uint32_t i = 0; i < gltf->model->nodes.count; i++) {
        const vtr_node *node = &gltf->model->nodes.items[i];
        if (node->mesh != VTR_NONE || node->light != VTR_NONE || node->camera != VTR_NONE)
            return;
    }
    vtr_warn(&gltf->options->warnings, "%s: the scene holds nothing to draw%s", gltf->options->path,
             vtr_gltf_count(gltf, "scenes") > 1 ? "; choose another with gltf.scene" : "");
}

bool vtr_gltf_parse(vtr_bytes bytes, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    vtr_gltf gltf = {.options = options, .model = model, .status = status, .input_bytes = bytes.size};
    vtr_bytes json = bytes;
    const bool ok = (!vtr_starts_with(bytes, "glTF") || split_container(&gltf, bytes, &json)) &&
                    vtr_json_parse(trimmed(json), &gltf.arena, &gltf.root, status) && check_demands(&gltf) &&
                    make_tables(&gltf) && vtr_gltf_read_materials(&gltf) && vtr_gltf_read_nodes(&gltf) &&
                    vtr_gltf_read_meshes(&gltf) && vtr_gltf_read_deformations(&gltf) && vtr_gltf_read_animations(&gltf);
    if (ok)
        warn_if_empty(&gltf);
    const uint32_t buffer_count = gltf.buffers ? vtr_gltf_count(&gltf, "buffers") : 0;
    for (uint32_t i = 0; i < buffer_count; i++)
        vtr_bytes_free(&gltf.buffers[i]);
    free(gltf.file_nodes.items);
    vtr_arena_free(&gltf.arena);
    return ok;
}
