/* Keeps the instances' places up to date, with work that depends only on what moved. */
#include "render/device_scene/device_scene.h"

static void write_place(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot) {
    vtr_device_entity *placed = &copy->entities.items[slot];
    if (placed->count == 0 || placed->written_sync == copy->sync_count)
        return;
    const vtr_entity *entity = &scene->entities.items[slot];
    const mat4s *now = vtr_entity_mesh_frame(scene, entity);
    const uint32_t generation = VTR_POOL_GENERATION(&scene->entities, slot);
    const mat4s before = placed->generation == generation ? placed->world_from_local : *now;
    bool moved = entity->deformer != VTR_NONE && vtr_sync_pose(copy, scene, slot);
    for (uint32_t i = 0; i < placed->count; i++) {
        struct gpu_instance *instance = &copy->instances.items[copy->entity_instances.items[placed->first + i]];
        for (int row = 0; row < 3; row++) {
            instance->world_from_object[row] = vtr_matrix_row(now, row);
            instance->previous_world_from_object[row] = vtr_matrix_row(&before, row);
            moved |= !glms_vec4_eqv(instance->world_from_object[row], instance->previous_world_from_object[row]);
        }
    }
    placed->world_from_local = *now;
    placed->generation = generation;
    placed->written_sync = copy->sync_count;
    copy->written.items[copy->written.count++] = slot;
    if (moved) {
        copy->moving.items[copy->moving.count++] = slot;
        copy->version++;
    }
}

static void upload_written(vtr_device_scene *copy, bool everything) {
    const size_t stride = sizeof *copy->instances.items;
    if (everything || copy->written.count > copy->instances.count / 4 + 16) {
        vtr_device_scene_fit(copy, &copy->instance_buffer, "instances", copy->instances.count * stride);
        vtr_gpu_upload(copy->gpu, copy->instance_buffer, 0, copy->instances.items, copy->instances.count * stride);
        return;
    }
    for (uint32_t i = 0; i < copy->written.count; i++) {
        const vtr_device_entity *placed = &copy->entities.items[copy->written.items[i]];
        for (uint32_t k = 0; k < placed->count; k++) {
            const uint32_t index = copy->entity_instances.items[placed->first + k];
            const struct gpu_instance *instance = &copy->instances.items[index];
            vtr_gpu_upload(copy->gpu, copy->instance_buffer, index * stride, instance,
                           instance->flags & INSTANCE_DEFORMED ? stride : offsetof(struct gpu_instance, center));
        }
    }
}

/* True if the moves alone do not say enough: some were dropped, or one turned an entity inside out. */
static bool moves_need_batching(const vtr_device_scene *copy, const vitrine_scene *scene) {
    if (copy->moves_seen < scene->moves_dropped)
        return true;
    for (uint64_t i = copy->moves_seen - scene->moves_dropped; i < scene->moves.count; i++) {
        const uint32_t slot = scene->moves.items[i];
        if (copy->entities.items[slot].count &&
            copy->entities.items[slot].mirrored !=
                vtr_matrix_mirrors(vtr_entity_mesh_frame(scene, &scene->entities.items[slot])))
            return true;
    }
    return false;
}

void vtr_sync_instances(vtr_device_scene *copy, const vitrine_scene *scene) {
    const uint32_t entity_count = VTR_POOL_END(&scene->entities), were_moving = copy->moving.count;
    /* fmaxf turns the NaN of "auto" into 0. */
    const float point_size_px =
        vtr_gpu_can(copy->gpu)->large_points ? fmaxf(scene->settings.in_force.point_size_px, 0) : 1;
    const bool refines = !vtr_gpu_can(copy->gpu)->tessellation && scene->settings.in_force.tessellation_px > 0;
    copy->needs_batching |= point_size_px != copy->point_size_px || refines != copy->refines;
    copy->refines = refines;
    copy->point_size_px = point_size_px;
    const bool rebuild = copy->needs_batching || copy->structure_revision != scene->structure_revision ||
                         moves_need_batching(copy, scene);
    copy->written.count = copy->moving.count = 0;
    if (rebuild) {
        if (!VTR_RESIZE(&copy->entities, entity_count) || !VTR_RESERVE(&copy->moving, entity_count) ||
            !VTR_RESERVE(&copy->written, entity_count) || !vtr_build_batches(copy, scene)) {
            (void)vtr_device_scene_fail_memory(copy);
            return;
        }
        for (uint32_t slot = 0; slot < entity_count; slot++)
            write_place(copy, scene, slot);
        copy->version++;
    } else {
        /* The list is rewritten in place, never ahead of where it is read. */
        for (uint32_t i = 0; i < were_moving; i++)
            write_place(copy, scene, copy->moving.items[i]);
        for (uint64_t i = copy->moves_seen - scene->moves_dropped; i < scene->moves.count; i++)
            write_place(copy, scene, scene->moves.items[i]);
    }
    upload_written(copy, rebuild);
    vtr_sync_splat_fields(copy, scene, rebuild);
    copy->needs_batching = false;
    copy->structure_revision = scene->structure_revision;
    copy->moves_seen = scene->moves_dropped + scene->moves.count;
}
