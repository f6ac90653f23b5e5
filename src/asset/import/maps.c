/* A helper opens no file. It names its materials' maps, and they are found and packed here as an MTL file's are, so
 * load.confine and archives bind them. */
#include "asset/gltf/gltf.h"
#include "asset/gltf/json.h"
#include "asset/import/import.h"
#include "asset/polygons/doubles.h"
#include "asset/polygons/soup.h"
#include "asset/polygons/textures.h"
#include "base/file.h"

enum { JSON_START = 20, CHUNK_HEADER = 8 };

typedef struct {
    const vtr_load_options *outer;
    const vtr_json *root;
    vtr_bytes binary;
} embedded_files;

static bool read_side_file(void *user, const char *name, vtr_bytes *out, vtr_status *status) {
    const embedded_files *files = user;
    const vtr_json *list = vtr_json_at(files->root, "extras/files");
    for (uint32_t i = 0; i < vtr_json_length(list); i++) {
        const vtr_json *file = vtr_json_item(list, i);
        const double offset = vtr_json_number(file, "byteOffset", -1), size = vtr_json_number(file, "byteLength", -1);
        if (strcmp(vtr_json_text(file, "name", ""), name) == 0 && offset >= 0 && size >= 0 &&
            offset + size <= (double)files->binary.size) {
            *out = (vtr_bytes){vtr_duplicate(files->binary.data + (size_t)offset, (size_t)size), (size_t)size};
            return out->data || vtr_fail_memory(status);
        }
    }
    return vtr_side_file_fetch(files->outer, name, out, status);
}

static vtr_material_maps maps_of(const vtr_json *material) {
    static const char *const kinds[VTR_MAP_COUNT] = {
        [VTR_MAP_COLOR] = "color",       [VTR_MAP_OPACITY] = "opacity",     [VTR_MAP_ROUGHNESS] = "roughness",
        [VTR_MAP_METALLIC] = "metallic", [VTR_MAP_NORMAL] = "normal",       [VTR_MAP_BUMP] = "bump",
        [VTR_MAP_EMISSIVE] = "emissive", [VTR_MAP_OCCLUSION] = "occlusion", [VTR_MAP_SPECULAR] = "specular",
        [VTR_MAP_SHEEN] = "sheen"};
    vtr_material_maps all = {0};
    for (uint32_t kind = 0; kind < VTR_MAP_COUNT; kind++) {
        const vtr_json *json = vtr_json_at(vtr_json_at(material, "extras/maps"), kinds[kind]);
        const char *file = vtr_json_text(json, "file", "");
        vtr_map *map = &all.maps[kind];
        *map = VTR_MAP(((vtr_scan){file, file + strlen(file)}));
        map->offset[0] = vtr_json_float(json, "u", 0);
        map->offset[1] = vtr_json_float(json, "v", 0);
        map->scale[0] = vtr_json_float(json, "uScale", 1);
        map->scale[1] = vtr_json_float(json, "vScale", 1);
        map->uv_set = vtr_json_number(json, "texCoord", 0) == 1;
        map->clamps = vtr_json_bool(json, "clamps", false);
        if (vtr_json_bool(json, "inverts", false)) {
            map->base = 1;
            map->gain = -1;
        }
    }
    return all;
}

static bool apply_maps(const embedded_files *files, vtr_model *model, vtr_status *status) {
    const vtr_json *materials = vtr_json_at(files->root, "materials");
    vtr_material_maps *maps = VTR_NEW(vtr_material_maps, model->materials.count);
    if (!maps)
        return vtr_fail_memory(status);
    for (uint32_t i = 0; i < model->materials.count; i++) {
        const vtr_json *json = vtr_json_item(materials, i);
        maps[i] = maps_of(json);
        if (vtr_json_bool(json, "extras/unstated", false)) {
            free(model->materials.items[i].name);
            model->materials.items[i] = vtr_soup_material(vtr_json_bool(json, "extras/underColors", false));
        }
    }
    vtr_load_options options = *files->outer;
    options.side_files.read = read_side_file;
    options.side_files.user = (void *)files;
    const bool ok = vtr_textures_apply(maps, &options, model, status);
    free(maps);
    return ok;
}

bool vtr_import_read_glb(vtr_bytes glb, const vtr_load_options *options, vtr_model *model, vtr_status *status) {
    uint32_t json_size = 0;
    if (glb.size >= JSON_START)
        memcpy(&json_size, glb.data + JSON_START - CHUNK_HEADER, sizeof json_size);
    const size_t binary_start = (size_t)JSON_START + json_size + CHUNK_HEADER;
    if (!vtr_starts_with(glb, "glTF") || binary_start > glb.size)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "the helper's output is cut short");
    embedded_files files = {.outer = options, .binary = {glb.data + binary_start, glb.size - binary_start}};
    vtr_load_options whole = *options;
    whole.scene = NULL;
    vtr_arena arena = {0};
    const bool ok = vtr_gltf_parse(glb, &whole, model, status) &&
                    (model->images.count == 0 || vtr_fail(status, VITRINE_ERROR_FORMAT, "it may have no images")) &&
                    vtr_json_parse((vtr_bytes){glb.data + JSON_START, json_size}, &arena, &files.root, status) &&
                    apply_maps(&files, model, status) && (vtr_model_mend_doubles(model) || vtr_fail_memory(status));
    vtr_arena_free(&arena);
    return ok;
}
