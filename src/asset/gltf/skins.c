/* The skins and morph weights of nodes, once their meshes are known. */
#include "asset/gltf/reader.h"

static bool read_skin(vtr_gltf *gltf, const vtr_json *json, vtr_skin *skin) {
    const vtr_json *joints = vtr_json_at(json, "joints");
    const uint32_t count = vtr_json_length(joints);
    vtr_gltf_elements matrices;
    if (!vtr_gltf_accessor(gltf, json, "inverseBindMatrices", &matrices))
        return false;
    if (count == 0 || (matrices.data && (matrices.width != 16 || matrices.count < count)))
        return vtr_gltf_fail(gltf, "it needs joints, and in inverseBindMatrices a MAT4 for each");
    skin->joints = VTR_NEW(uint32_t, count);
    skin->joint_from_bind = VTR_NEW(mat4s, count);
    if (!skin->joints || !skin->joint_from_bind)
        return vtr_fail_memory(gltf->status);
    skin->joint_count = count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t node;
        if (!vtr_gltf_index(gltf, vtr_json_item(joints, i), "", "nodes", &node) || !vtr_gltf_require_node(gltf, node))
            return false;
        skin->joints[i] = gltf->model_nodes[node];
        mat4s *matrix = &skin->joint_from_bind[i];
        *matrix = glms_mat4_identity();
        if (matrices.data)
            vtr_gltf_gather(&matrices, &i, 1, 16, (float *)matrix, 16);
        for (int k = 0; k < 16; k++)
            if (!isfinite(matrix->raw[k / 4][k % 4]))
                return vtr_gltf_fail(gltf, "the inverse bind matrix of joint %u is not finite", i);
        matrix->m03 = matrix->m13 = matrix->m23 = 0;
        matrix->m33 = 1;
    }
    return true;
}

typedef struct {
    uint32_t joint_count, target_count;
} needs;

static needs needs_of(const vtr_model *model, const vtr_mesh *mesh) {
    needs most = {0};
    for (uint32_t i = 0; i < mesh->primitives.count; i++) {
        const vtr_primitive *p = vtr_model_geometry(model, &mesh->primitives.items[i]);
        most.joint_count = VTR_MAX(most.joint_count, p->skinning.joint_count);
        most.target_count = VTR_MAX(most.target_count, p->morphs.count);
    }
    return most;
}

static bool read_weights(vtr_gltf *gltf, const vtr_json *json, vtr_node *node, uint32_t count) {
    const vtr_json *weights = vtr_json_at(json, "weights");
    weights = weights ? weights : vtr_json_at(vtr_gltf_item(gltf, "meshes", node->mesh), "weights");
    if (!vtr_gltf_spend(gltf, count, 2 * sizeof(float)) ||
        !((node->weights = VTR_NEW(float, 2 * (size_t)count)) || vtr_fail_memory(gltf->status)))
        return false;
    node->weight_count = count;
    for (uint32_t i = 0; i < count; i++)
        node->weights[i] = node->weights[count + i] = vtr_json_float(vtr_json_item(weights, i), "", 0);
    return true;
}

static bool read_deformation(vtr_gltf *gltf, uint32_t index, needs mesh) {
    vtr_model *model = gltf->model;
    const vtr_json *json = vtr_gltf_item(gltf, "nodes", gltf->file_nodes.items[index]);
    uint32_t skin;
    if ((mesh.target_count > 0 && !read_weights(gltf, json, &model->nodes.items[index], mesh.target_count)) ||
        !vtr_gltf_index(gltf, json, "skin", "skins", &skin))
        return false;
    if (skin == VTR_NONE || mesh.joint_count == 0 || model->nodes.items[index].is_instance)
        return true;
    vtr_skin *data = &model->skins.items[skin];
    if (data->joint_count == 0 && !read_skin(gltf, vtr_gltf_item(gltf, "skins", skin), data))
        return vtr_fail_in(gltf->status, "skins[%u]", skin);
    model->nodes.items[index].skin = skin;
    return mesh.joint_count <= data->joint_count ||
           vtr_gltf_fail(gltf, "its mesh uses joint %u, but skins[%u] has only %u", mesh.joint_count - 1, skin,
                         data->joint_count);
}

bool vtr_gltf_read_deformations(vtr_gltf *gltf) {
    vtr_model *model = gltf->model;
    needs *meshes = vtr_gltf_take(gltf, model->meshes.count, sizeof *meshes);
    if (!meshes || !(VTR_RESIZE(&model->skins, vtr_gltf_count(gltf, "skins")) || vtr_fail_memory(gltf->status)))
        return false;
    for (uint32_t i = 0; i < model->meshes.count; i++)
        meshes[i] = needs_of(model, &model->meshes.items[i]);
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        const uint32_t mesh = model->nodes.items[i].mesh;
        if (mesh == VTR_NONE)
            continue;
        /* Each primitive of each node becomes an instance on the device. */
        if (!vtr_gltf_spend(gltf, model->meshes.items[mesh].primitives.count, 64) ||
            (meshes[mesh].joint_count + meshes[mesh].target_count > 0 && !read_deformation(gltf, i, meshes[mesh])))
            return vtr_fail_in(gltf->status, "nodes[%u]", gltf->file_nodes.items[i]);
    }
    return true;
}
