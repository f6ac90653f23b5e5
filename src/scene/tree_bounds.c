/* The box round one entity's tree, in any space. */
#include "scene/scene.h"

static void include_mesh(vtr_box *box, const vtr_mesh *mesh, vtr_pose pose, const mat4s *space_from_mesh) {
    for (const vtr_primitive *p = mesh->primitives.items; p < mesh->primitives.items + mesh->primitives.count; p++) {
        const uint32_t count = p->uses_every_vertex ? p->vertex_count : p->index_count;
        for (uint32_t i = 0; i < count; i++) {
            const vec3s position = vtr_posed_position(p, pose, p->uses_every_vertex ? i : p->indices[i]);
            vtr_box_grow(box, vtr_transform_point(space_from_mesh, position));
        }
    }
}

static bool is_hidden_below(const vitrine_scene *scene, uint32_t root, uint32_t slot) {
    while (slot != root && !scene->entities.items[slot].visible && !scene->entities.items[slot].hidden)
        slot = scene->entities.items[slot].parent;
    return slot != root && scene->entities.items[slot].hidden;
}

vtr_box vtr_tree_tight_bounds(const vitrine_scene *scene, uint32_t root, const mat4s *space_from_world) {
    vtr_box box = vtr_box_empty();
    for (uint32_t slot = root; slot != VTR_NONE; slot = vtr_entity_next(scene, root, slot)) {
        const vtr_entity *entity = &scene->entities.items[slot];
        if (entity->mesh == VTR_NONE || is_hidden_below(scene, root, slot))
            continue;
        const mat4s space_from_mesh = glms_mat4_mul(*space_from_world, *vtr_entity_mesh_frame(scene, entity));
        include_mesh(&box, &scene->meshes.items[entity->mesh].data, vtr_entity_pose(scene, entity), &space_from_mesh);
    }
    return box;
}
