/* The default scene's tree of nodes, with its cameras and lights. */
#include "asset/gltf/reader.h"
#include "asset/limits.h"

#define LIGHTS "extensions/KHR_lights_punctual/lights"

static bool read_camera(vtr_gltf *gltf, const vtr_json *json) {
    vtr_camera *camera = VTR_PUSH(&gltf->model->cameras);
    if (!camera)
        return vtr_fail_memory(gltf->status);
    const bool parallel = strcmp(vtr_json_text(json, "type", ""), "orthographic") == 0;
    const vtr_json *lens = vtr_json_at(json, parallel ? "orthographic" : "perspective");
    camera->lens = (vtr_lens){.vertical_fov_rad = glm_clamp(vtr_json_float(lens, "yfov", VTR_PI / 4), 1e-4f, 3.1f),
                              .orthographic_height_m = parallel ? 2 * fabsf(vtr_json_float(lens, "ymag", 1)) : 0,
                              .near_m = fmaxf(vtr_json_float(lens, "znear", 0), 0),
                              .far_m = fmaxf(vtr_json_float(lens, "zfar", 0), 0)};
    return vtr_gltf_name(gltf, json, &camera->name);
}

static bool read_light(vtr_gltf *gltf, const vtr_json *json) {
    const char *type = vtr_json_text(json, "type", "");
    double color[3] = {1, 1, 1};
    if (!vtr_gltf_numbers(gltf, json, "color", color, 3))
        return false;
    const vtr_light light = {
        .kind = strcmp(type, "directional") == 0 ? VITRINE_LIGHT_SUN
                : strcmp(type, "spot") == 0      ? VITRINE_LIGHT_SPOT
                                                 : VITRINE_LIGHT_POINT,
        .color = {{(float)fmax(color[0], 0), (float)fmax(color[1], 0), (float)fmax(color[2], 0)}},
        .intensity = fmaxf(vtr_json_float(json, "intensity", 1), 0),
        .range_m = fmaxf(vtr_json_float(json, "range", 0), 0),
        .inner_cone_rad = vtr_json_float(json, "spot/innerConeAngle", 0),
        .outer_cone_rad = vtr_json_float(json, "spot/outerConeAngle", VTR_PI / 4),
    };
    return VTR_APPEND(&gltf->model->lights, light) || vtr_fail_memory(gltf->status);
}

static bool read_transform(vtr_gltf *gltf, const vtr_json *json, vtr_transform *transform) {
    double matrix[16] = {0}, rotation[4] = {0, 0, 0, 1}, scale[3] = {1, 1, 1};
    if (!vtr_gltf_numbers(gltf, json, "matrix", matrix, 16) ||
        !vtr_gltf_numbers(gltf, json, "translation", transform->translation_m, 3) ||
        !vtr_gltf_numbers(gltf, json, "rotation", rotation, 4) || !vtr_gltf_numbers(gltf, json, "scale", scale, 3))
        return false;
    transform->rotation = (versors){{(float)rotation[0], (float)rotation[1], (float)rotation[2], (float)rotation[3]}};
    transform->scale = vtr_vec3((float)scale[0], (float)scale[1], (float)scale[2]);
    if (vtr_json_at(json, "matrix"))
        *transform = vtr_transform_from_columns(matrix);
    return true;
}

static bool add_node(vtr_gltf *gltf, const vtr_json *reference, uint32_t parent, uint32_t *sources) {
    uint32_t index;
    if (!vtr_gltf_index(gltf, reference, "", "nodes", &index))
        return false;
    if (gltf->model_nodes[index] != VTR_NONE)
        return vtr_gltf_fail(gltf, "nodes[%u] has two parents, or is its own ancestor", index);
    gltf->model_nodes[index] = gltf->model->nodes.count;
    sources[gltf->model->nodes.count] = index;
    if (!VTR_APPEND(&gltf->model->nodes, VTR_NODE_EMPTY))
        return vtr_fail_memory(gltf->status);
    vtr_node *node = &gltf->model->nodes.items[gltf->model_nodes[index]];
    const vtr_json *json = vtr_gltf_item(gltf, "nodes", index);
    node->parent = parent;
    return (read_transform(gltf, json, &node->transform) && vtr_gltf_name(gltf, json, &node->name) &&
            vtr_gltf_index(gltf, json, "mesh", "meshes", &node->mesh) &&
            vtr_gltf_index(gltf, json, "camera", "cameras", &node->camera) &&
            vtr_gltf_index(gltf, json, "extensions/KHR_lights_punctual/light", LIGHTS, &node->light)) ||
           vtr_fail_in(gltf->status, "nodes[%u]", index);
}

static bool add_nodes(vtr_gltf *gltf, const vtr_json *references, uint32_t parent, uint32_t *sources) {
    for (uint32_t i = 0; i < vtr_json_length(references); i++)
        if (!add_node(gltf, vtr_json_item(references, i), parent, sources))
            return false;
    return true;
}

bool vtr_gltf_read_nodes(vtr_gltf *gltf) {
    const uint32_t count = vtr_gltf_count(gltf, "nodes");
    if (count > VTR_MAX_NODES)
        return vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "a file may have at most %d nodes", VTR_MAX_NODES);
    uint32_t scene, *sources = vtr_arena_take(&gltf->arena, count * sizeof *sources);
    gltf->model_nodes = vtr_arena_take(&gltf->arena, count * sizeof *sources);
    if (!sources || !gltf->model_nodes)
        return vtr_fail_memory(gltf->status);
    memset(gltf->model_nodes, 0xff, count * sizeof *sources);
    if (!vtr_gltf_each(gltf, "cameras", read_camera) || !vtr_gltf_each(gltf, LIGHTS, read_light) ||
        !vtr_gltf_index(gltf, gltf->root, "scene", "scenes", &scene) ||
        !add_nodes(gltf, vtr_json_at(vtr_gltf_item(gltf, "scenes", scene == VTR_NONE ? 0 : scene), "nodes"), VTR_NONE,
                   sources))
        return false;
    /* Breadth first, so that depth costs no stack. */
    for (uint32_t i = 0; i < gltf->model->nodes.count; i++)
        if (!add_nodes(gltf, vtr_json_at(vtr_gltf_item(gltf, "nodes", sources[i]), "children"), i, sources))
            return false;
    return true;
}
