/* From the joints' places to the matrices that move a skin's vertices. */
#include "scene/scene.h"

/* False if the joint has been destroyed. */
static bool world_from_bind(const vitrine_scene *scene, const vtr_scene_skin *skin, uint32_t joint, mat4s *out) {
    const uint32_t slot = skin->data.joints[joint];
    if (!vtr_slots_match(&scene->entities.slots, slot, skin->generations[joint]))
        return false;
    *out = glms_mat4_mul(scene->entities.items[slot].world_from_local, skin->data.joint_from_bind[joint]);
    return true;
}

/* It mirrors if most joints do, so that front faces stay in front. */
static mat4s choose_mesh_space(const vitrine_scene *scene, const vtr_scene_skin *skin) {
    mat4s space = glms_mat4_identity(), matrix;
    float scale = 0;
    int64_t mirroring = 0;
    for (uint32_t joint = skin->data.joint_count; joint-- > 0;) {
        if (!world_from_bind(scene, skin, joint, &matrix))
            continue;
        space.col[3] = scene->entities.items[skin->data.joints[joint]].world_from_local.col[3];
        scale = fmaxf(scale, glms_vec3_norm(glms_vec3(matrix.col[0])));
        mirroring += vtr_matrix_mirrors(&matrix) ? 1 : -1;
    }
    /* A power of two, which costs no precision and seldom changes. */
    space.m11 = space.m22 = isnormal(scale) ? exp2f(roundf(log2f(scale))) : 1;
    space.m00 = mirroring > 0 ? -space.m11 : space.m11;
    return space;
}

static bool replace(mat4s *kept, const mat4s *matrix) {
    bool differs = false;
    for (int column = 0; column < 4; column++)
        differs |= !glms_vec4_eqv(kept->col[column], matrix->col[column]);
    *kept = *matrix;
    return differs;
}

void vtr_scene_update_skins(vitrine_scene *scene) {
    for (uint32_t i = 0; i < scene->skins.count; i++) {
        vtr_scene_skin *skin = &scene->skins.items[i];
        const mat4s space = choose_mesh_space(scene, skin);
        bool changed = replace(&skin->world_from_mesh, &space);
        for (uint32_t joint = 0; joint < skin->data.joint_count; joint++) {
            mat4s matrix;
            if (!world_from_bind(scene, skin, joint, &matrix))
                continue;
            for (int row = 0; row < 3; row++) {
                matrix.raw[3][row] -= space.raw[3][row];
                for (int column = 0; column < 4; column++)
                    matrix.raw[column][row] /= space.raw[row][row];
            }
            changed |= replace(&skin->mesh_from_bind[joint], &matrix);
        }
        if (changed)
            skin->revision = ++scene->clock;
    }
}

bool vtr_entity_can_deform(const vitrine_scene *scene, uint32_t slot, uint32_t mesh) {
    if (scene->entities.items[slot].deformer == VTR_NONE || mesh == VTR_NONE)
        return true;
    const vtr_deformer *deformer = &scene->deformers.items[scene->entities.items[slot].deformer];
    const vtr_mesh *data = &scene->meshes.items[mesh].data;
    for (const vtr_primitive *p = data->primitives.items; p < data->primitives.items + data->primitives.count; p++)
        if ((p->morphs.count != deformer->weight_count && (p->morphs.count || p->skinning.width)) ||
            (deformer->skin != VTR_NONE &&
             p->skinning.joint_count > scene->skins.items[deformer->skin].data.joint_count))
            return false;
    return true;
}
