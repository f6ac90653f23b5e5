/* Lists the scene's Gaussian splats, which are no instances: all are sorted and drawn together. */
#include "asset/limits.h"
#include "render/device_scene/device_scene.h"

static const struct gpu_splat_field *earlier_field(const struct gpu_splat_field *fields, uint32_t count, uint32_t index,
                                                   uint32_t entity) {
    return index < count && fields[index].entity == entity ? &fields[index] : NULL;
}

static bool list_entity(vtr_device_scene *copy, const vitrine_scene *scene, uint32_t slot, uint32_t old_count) {
    const vtr_entity *entity = &scene->entities.items[slot];
    const vtr_mesh *mesh = &scene->meshes.items[entity->mesh].data;
    for (uint32_t i = 0; i < mesh->primitives.count; i++) {
        const vtr_primitive *p = &mesh->primitives.items[i];
        const vtr_device_primitive *uploaded = &copy->meshes.items[entity->mesh].primitives.items[i];
        if (p->topology != VTR_SPLATS || uploaded->range.size == 0)
            continue;
        if (copy->splat_count + p->vertex_count > VTR_MAX_SPLATS)
            return vtr_fail(vtr_gpu_status(copy->gpu), VITRINE_ERROR_UNSUPPORTED,
                            "the scene shows more splats than the limit of %d", VTR_MAX_SPLATS);
        struct gpu_splat_field field = {.positions = uploaded->positions,
                                        .shapes = uploaded->surface,
                                        .harmonics = uploaded->extras,
                                        .first = copy->splat_count,
                                        .count = p->vertex_count,
                                        .degree = p->splats.degree,
                                        .flags = (p->splats.is_linear ? FIELD_LINEAR : 0) |
                                                 (p->splats.is_antialiased ? FIELD_ANTIALIASED : 0) |
                                                 (p->splats.sorts_by_distance ? FIELD_SORTS_BY_DISTANCE : 0),
                                        .entity = slot};
        const struct gpu_splat_field *earlier =
            earlier_field(copy->splat_fields.items, old_count, copy->splat_fields.count, slot);
        for (int row = 0; row < 3; row++)
            field.world_from_object[row] =
                earlier ? earlier->world_from_object[row] : vtr_matrix_row(vtr_entity_mesh_frame(scene, entity), row);
        if (!VTR_APPEND(&copy->splat_fields, field))
            return vtr_device_scene_fail_memory(copy);
        copy->splat_count += field.count;
    }
    return true;
}

static void list_fields(vtr_device_scene *copy, const vitrine_scene *scene) {
    const uint32_t old_count = copy->splat_fields.count;
    copy->splat_fields.count = copy->splat_count = 0;
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->entities); slot++) {
        const vtr_entity *entity = &scene->entities.items[slot];
        if (entity->visible && entity->mesh != VTR_NONE && !list_entity(copy, scene, slot, old_count))
            return;
    }
}

void vtr_sync_splat_fields(vtr_device_scene *copy, const vitrine_scene *scene, bool has_new_structure) {
    if (has_new_structure)
        list_fields(copy, scene);
    for (uint32_t i = 0; i < copy->splat_fields.count; i++) {
        struct gpu_splat_field *field = &copy->splat_fields.items[i];
        const mat4s *now = vtr_entity_mesh_frame(scene, &scene->entities.items[field->entity]);
        const mat4s inverse = glms_mat4_inv(*now);
        for (int row = 0; row < 3; row++) {
            field->previous_world_from_object[row] = field->world_from_object[row];
            field->world_from_object[row] = vtr_matrix_row(now, row);
            field->object_from_world[row] = vtr_matrix_row(&inverse, row);
            copy->version += !glms_vec4_eqv(field->world_from_object[row], field->previous_world_from_object[row]);
        }
    }
}
