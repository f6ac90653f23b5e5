/* Room and bounds for deformed instances. Each has two arrays of positions, which take turns to hold the newest pose,
 * so that the one before is there for motion vectors at no cost. render/deform fills them. */
#include "render/device_scene/device_scene.h"

static bool record_pose(const vitrine_scene *scene, const vtr_deformer *source, vtr_device_pose *pose) {
    const vtr_scene_skin *skin = source->skin == VTR_NONE ? NULL : &scene->skins.items[source->skin];
    pose->joint_rows = skin ? 3 * skin->data.joint_count : 0;
    if (!VTR_RESERVE(&pose->rows, (size_t)pose->joint_rows + source->weight_count + 1))
        return false;
    pose->rows.count = 0;
    for (uint32_t row = 0; skin && row < pose->joint_rows; row++)
        pose->rows.items[pose->rows.count++] = vtr_matrix_row(&skin->mesh_from_bind[row / 3], (int)(row % 3));
    for (uint32_t target = 0; target < source->weight_count; target++)
        if (source->weights[target] != 0)
            pose->rows.items[pose->rows.count++] = vtr_vec4((float)target, source->weights[target], 0, 0);
    return true;
}

static const vtr_primitive *primitive_of(const vtr_device_scene *copy, const vitrine_scene *scene, uint32_t instance) {
    const vtr_instance_source *source = &copy->sources.items[instance];
    return &scene->meshes.items[scene->entities.items[source->entity].mesh].data.primitives.items[source->primitive];
}

static uint64_t position_bytes(const vtr_primitive *p) {
    return vtr_align_up(3 * sizeof(float) * p->vertex_count, 16);
}

/* Returns the bytes that it handed out from `address` on. */
static uint64_t lay_out(vtr_device_scene *copy, const vitrine_scene *scene, uint64_t address) {
    uint64_t end = address;
    for (uint32_t i = 0; i < copy->instances.count; i++) {
        struct gpu_instance *instance = &copy->instances.items[i];
        const vtr_entity *entity = &scene->entities.items[instance->entity];
        const vtr_primitive *p = primitive_of(copy, scene, i);
        if (entity->deformer == VTR_NONE ||
            !(p->morphs.count || (p->skinning.width && vtr_entity_pose(scene, entity).joints)))
            continue;
        const uint64_t stream_bytes = 16 * (uint64_t)p->vertex_count;
        copy->deformers.items[entity->deformer].is_drawn = true;
        instance->flags |= INSTANCE_DEFORMED;
        instance->surface = end + 2 * position_bytes(p);
        end = instance->surface + stream_bytes;
        if (vtr_morphed_streams(p) & (STREAM_UV1 | STREAM_COLORS)) {
            instance->extras = end;
            end += stream_bytes;
        }
    }
    return end - address;
}

bool vtr_lay_out_poses(vtr_device_scene *copy, const vitrine_scene *scene) {
    if (scene->deformers.count == 0)
        return true;
    if (!VTR_RESIZE(&copy->deformers, scene->deformers.count))
        return false;
    for (uint32_t i = 0; i < copy->deformers.count; i++)
        copy->deformers.items[i].is_drawn = false;
    const uint64_t size = lay_out(copy, scene, 0);
    if (size > 0)
        vtr_device_scene_fit(copy, &copy->posed_buffer, "posed vertices", size);
    if (copy->posed_buffer)
        lay_out(copy, scene, copy->posed_buffer->address);
    /* What is hidden now will have no pose before, when it next appears. */
    for (uint32_t i = 0; i < copy->deformers.count; i++)
        if (!copy->deformers.items[i].is_drawn)
            copy->deformers.items[i].revision = 0;
    copy->posed_layout_sync = copy->sync_count;
    return true;
}

bool vtr_sync_pose(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot) {
    const vtr_entity *entity = &scene->entities.items[slot];
    const vtr_deformer *source = &scene->deformers.items[entity->deformer];
    vtr_device_deformer *deformer = &copy->deformers.items[entity->deformer];
    const bool changed = deformer->revision != source->revision && deformer->revision != 0;
    if (deformer->revision != source->revision) {
        deformer->side ^= 1;
        deformer->revision = source->revision;
        deformer->entity = slot;
        if (!record_pose(scene, source, &deformer->poses[deformer->side])) {
            deformer->is_drawn = false;
            return vtr_device_scene_fail_memory(copy);
        }
    }
    deformer->changed_sync = changed ? copy->sync_count : 0;
    const vtr_device_entity *placed = &copy->entities.items[slot];
    for (uint32_t i = 0; i < placed->count; i++) {
        const uint32_t index = copy->entity_instances.items[placed->first + i];
        struct gpu_instance *instance = &copy->instances.items[index];
        if (!(instance->flags & INSTANCE_DEFORMED))
            continue;
        const vtr_primitive *p = primitive_of(copy, scene, index);
        const vtr_box bounds = vtr_posed_bounds(p, vtr_entity_pose(scene, entity));
        instance->center = vtr_box_center(bounds);
        instance->half_size = vtr_box_half_size(bounds);
        instance->positions = instance->surface - (1 + deformer->side) * position_bytes(p);
        instance->previous_positions = instance->surface - (1 + (deformer->side ^ changed)) * position_bytes(p);
    }
    return changed;
}

void vtr_release_poses(vtr_device_scene *copy) {
    vtr_gpu_buffer_release(copy->gpu, copy->posed_buffer);
    for (uint32_t i = 0; i < copy->deformers.count; i++)
        for (size_t side = 0; side < 2; side++)
            free(copy->deformers.items[i].poses[side].rows.items);
    free(copy->deformers.items);
}
