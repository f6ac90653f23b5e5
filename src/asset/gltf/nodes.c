/* The chosen scene's tree of nodes, with its cameras and lights. */
#include "asset/gltf/reader.h"
#include "asset/limits.h"
#include "base/number.h"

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

/* NULL after a failure. */
static vtr_node *append_node(vtr_gltf *gltf, uint32_t source, uint32_t parent) {
    if (!(gltf->model->nodes.count < VTR_MAX_NODES ||
          vtr_fail(gltf->status, VITRINE_ERROR_UNSUPPORTED, "a file may have at most %d nodes and instances",
                   VTR_MAX_NODES)) ||
        !((VTR_APPEND(&gltf->file_nodes, source) && VTR_APPEND(&gltf->model->nodes, VTR_NODE_EMPTY)) ||
          vtr_fail_memory(gltf->status)))
        return NULL;
    vtr_node *node = &gltf->model->nodes.items[gltf->model->nodes.count - 1];
    node->parent = parent;
    return node;
}

/* EXT_mesh_gpu_instancing: the last node hands its mesh to a child for each instance. */
static bool add_instances(vtr_gltf *gltf, const vtr_json *attributes) {
    static const char *const names[] = {"TRANSLATION", "ROTATION", "SCALE"};
    vtr_gltf_elements parts[3];
    uint32_t count = VTR_NONE;
    for (size_t i = 0; i < 3; i++) {
        if (!vtr_gltf_accessor(gltf, attributes, names[i], &parts[i]))
            return false;
        count = parts[i].data ? VTR_MIN(count, parts[i].count) : count;
    }
    const uint32_t parent = gltf->model->nodes.count - 1, mesh = gltf->model->nodes.items[parent].mesh;
    if (count == VTR_NONE || mesh == VTR_NONE)
        return true;
    if (!vtr_gltf_spend(gltf, count, 4 * sizeof(vtr_node)))
        return false;
    gltf->model->nodes.items[parent].mesh = VTR_NONE;
    for (uint32_t i = 0; i < count; i++) {
        float values[3][4] = {{0, 0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1, 1}};
        for (size_t k = 0; k < 3; k++) {
            if (parts[k].data)
                vtr_gltf_gather(&parts[k], &i, 1, 4, values[k], 4);
            if (!isfinite(values[k][0] + values[k][1] + values[k][2] + values[k][3]))
                return vtr_gltf_fail(gltf, "%s of instance %u is not finite", names[k], i);
        }
        vtr_node *node = append_node(gltf, gltf->file_nodes.items[parent], parent);
        if (!node)
            return false;
        node->mesh = mesh;
        node->is_instance = true;
        node->transform = (vtr_transform){.translation_m = {values[0][0], values[0][1], values[0][2]},
                                          .rotation = {{values[1][0], values[1][1], values[1][2], values[1][3]}},
                                          .scale = vtr_vec3_at(values[2], 0)};
    }
    return true;
}

static bool add_node(vtr_gltf *gltf, uint32_t index, uint32_t parent, bool is_bare) {
    gltf->model_nodes[index] = gltf->model->nodes.count;
    const vtr_json *json = vtr_gltf_item(gltf, "nodes", index);
    vtr_node *node = append_node(gltf, index, parent);
    if (!node || !read_transform(gltf, json, &node->transform) || !vtr_gltf_name(gltf, json, &node->name))
        return vtr_fail_in(gltf->status, "nodes[%u]", index);
    const vtr_json *extensions = vtr_json_at(json, "extensions");
    node->hidden = !vtr_json_bool(extensions, "KHR_node_visibility/visible", true);
    return is_bare ||
           (vtr_gltf_index(gltf, json, "mesh", "meshes", &node->mesh) &&
            vtr_gltf_index(gltf, json, "camera", "cameras", &node->camera) &&
            vtr_gltf_index(gltf, extensions, "KHR_lights_punctual/light", VTR_GLTF_LIGHTS, &node->light) &&
            (!extensions || add_instances(gltf, vtr_json_at(extensions, "EXT_mesh_gpu_instancing/attributes")))) ||
           vtr_fail_in(gltf->status, "nodes[%u]", index);
}

bool vtr_gltf_require_node(vtr_gltf *gltf, uint32_t node) {
    VTR_ARRAY(uint32_t) missing = {0};
    bool ok = true;
    for (; ok && node != VTR_NONE && gltf->model_nodes[node] == VTR_NONE; node = gltf->parents[node])
        ok = VTR_APPEND(&missing, node) || vtr_fail_memory(gltf->status);
    for (uint32_t i = missing.count; ok && i-- > 0; node = missing.items[i])
        ok = add_node(gltf, missing.items[i], node == VTR_NONE ? VTR_NONE : gltf->model_nodes[node], true);
    free(missing.items);
    return ok;
}

static bool check_no_cycle(vtr_gltf *gltf, uint32_t count) {
    uint32_t *walks = vtr_gltf_take(gltf, count, sizeof *walks); /* The first walk to pass each node, from 1. */
    for (uint32_t start = 0; walks && start < count; start++) {
        uint32_t node = start;
        for (; node != VTR_NONE && !walks[node]; node = gltf->parents[node])
            walks[node] = start + 1;
        if (node != VTR_NONE && walks[node] == start + 1)
            return vtr_gltf_fail(gltf, "nodes[%u] is its own ancestor", node);
    }
    return walks != NULL;
}

static bool find_parents(vtr_gltf *gltf, uint32_t count) {
    memset(gltf->parents, 0xff, count * sizeof *gltf->parents);
    for (uint32_t i = 0; i < count; i++) {
        const vtr_json *children = vtr_json_at(vtr_gltf_item(gltf, "nodes", i), "children");
        for (uint32_t k = 0, child; k < vtr_json_length(children); k++) {
            if (!vtr_gltf_index(gltf, vtr_json_item(children, k), "", "nodes", &child))
                return vtr_fail_in(gltf->status, "nodes[%u]: children", i);
            if (gltf->parents[child] != VTR_NONE && gltf->parents[child] != i)
                return vtr_gltf_fail(gltf, "nodes[%u] has two parents", child);
            gltf->parents[child] = i;
        }
    }
    return check_no_cycle(gltf, count);
}

/* Some exporters list every node in the scene, and not only its roots. */
static bool add_listed_roots(vtr_gltf *gltf, const vtr_json *listed) {
    bool *is_listed = vtr_gltf_take(gltf, vtr_gltf_count(gltf, "nodes"), sizeof *is_listed);
    for (int adding = 0; is_listed && adding < 2; adding++) {
        for (uint32_t i = 0, node; i < vtr_json_length(listed); i++) {
            if (!vtr_gltf_index(gltf, vtr_json_item(listed, i), "", "nodes", &node))
                return false;
            is_listed[node] = true;
            const bool is_root = gltf->parents[node] == VTR_NONE || !is_listed[gltf->parents[node]];
            if (adding && is_root && gltf->model_nodes[node] == VTR_NONE && !add_node(gltf, node, VTR_NONE, false))
                return false;
        }
    }
    return is_listed != NULL;
}

static bool choose_scene(vtr_gltf *gltf, uint32_t *scene) {
    const char *wanted = gltf->options->scene;
    const uint32_t count = vtr_gltf_count(gltf, "scenes");
    *scene = 0;
    if (!wanted || strcmp(wanted, "auto") == 0)
        return count == 0 || vtr_json_number(gltf->root, "scene", -1) == -1 ||
               vtr_gltf_index(gltf, gltf->root, "scene", "scenes", scene);
    if (vtr_parse_index(wanted, scene) && *scene < VTR_MAX(count, 1u))
        return true;
    for (*scene = 0; *scene < count; ++*scene)
        if (strcmp(vtr_json_text(vtr_gltf_item(gltf, "scenes", *scene), "name", ""), wanted) == 0)
            return true;
    return vtr_fail(gltf->status, VITRINE_ERROR_ARGUMENT, "there is no scene '%s' among the file's %u", wanted, count);
}

/* A file without scenes shows all its nodes, and one without nodes all its meshes. */
static bool add_roots(vtr_gltf *gltf, uint32_t count) {
    uint32_t scene;
    if (!choose_scene(gltf, &scene))
        return false;
    if (vtr_gltf_count(gltf, "scenes") > 0)
        return add_listed_roots(gltf, vtr_json_at(vtr_gltf_item(gltf, "scenes", scene), "nodes")) ||
               vtr_fail_in(gltf->status, "scenes[%u]", scene);
    for (uint32_t i = 0; i < count; i++)
        if (gltf->parents[i] == VTR_NONE && !add_node(gltf, i, VTR_NONE, false))
            return false;
    for (uint32_t i = 0; count == 0 && i < vtr_gltf_count(gltf, "meshes"); i++) {
        vtr_node *node = append_node(gltf, VTR_NONE, VTR_NONE);
        if (!node)
            return false;
        node->mesh = i;
    }
    return true;
}

bool vtr_gltf_read_nodes(vtr_gltf *gltf) {
    const uint32_t count = vtr_gltf_count(gltf, "nodes");
    memset(gltf->model_nodes, 0xff, count * sizeof *gltf->model_nodes);
    if (!vtr_gltf_each(gltf, "cameras", read_camera) || !vtr_gltf_each(gltf, VTR_GLTF_LIGHTS, read_light) ||
        !find_parents(gltf, count) || !add_roots(gltf, count))
        return false;
    /* Breadth first, so that depth costs no stack. */
    for (uint32_t i = 0; i < gltf->model->nodes.count; i++) {
        const vtr_json *children = vtr_json_at(vtr_gltf_item(gltf, "nodes", gltf->file_nodes.items[i]), "children");
        for (uint32_t k = 0; !gltf->model->nodes.items[i].is_instance && k < vtr_json_length(children); k++) {
            const uint32_t child = (uint32_t)vtr_json_item(children, k)->number;
            if (gltf->model_nodes[child] == VTR_NONE && !add_node(gltf, child, i, false))
                return false;
        }
    }
    return true;
}
