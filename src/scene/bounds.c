/* How large the scene is. */
#include "scene/scene.h"

/* Beyond this many vertices, the corners of boxes stand in for them. */
enum { MOST_VERTICES_VISITED = 1 << 25, MOST_VERTICES_FRAMED = 1 << 21 };

typedef struct {
    vtr_box box;
    vec3s axis_point;
    float radius_squared; /* From the vertical through `axis_point`. */
} extent;

static const vtr_mesh *visible_mesh(const vitrine_scene *scene, const vtr_entity *entity) {
    static const vtr_mesh nothing = {0};
    return entity->visible && entity->mesh != VTR_NONE ? &scene->meshes.items[entity->mesh].data : &nothing;
}

vtr_box vtr_entity_bounds(const vitrine_scene *scene, const vtr_entity *entity) {
    const vtr_mesh *mesh = visible_mesh(scene, entity);
    vtr_box box = vtr_box_empty();
    for (uint32_t i = 0; i < mesh->primitives.count; i++)
        box = vtr_box_join(box, mesh->primitives.items[i].bounds);
    if (vtr_box_is_empty(box))
        return box;
    box = vtr_box_transform(box, &entity->world_from_local);
    return isfinite(glms_vec3_norm2(box.min) + glms_vec3_norm2(box.max)) ? box : vtr_box_empty();
}

static void include_point(extent *e, const mat4s *world_from_local, vec3s local) {
    const vec3s point = vtr_transform_point(world_from_local, local), off_axis = glms_vec3_sub(point, e->axis_point);
    e->box = vtr_box_add(e->box, point);
    e->radius_squared = glm_max(e->radius_squared, off_axis.x * off_axis.x + off_axis.z * off_axis.z);
}

static void include_primitive(extent *e, const mat4s *world_from_local, const vtr_primitive *p, bool by_corners) {
    if (by_corners && p->index_count > 0) {
        const vec3s ends[2] = {p->bounds.min, p->bounds.max};
        for (int i = 0; i < 8; i++)
            include_point(e, world_from_local, vtr_vec3(ends[i & 1].x, ends[i >> 1 & 1].y, ends[i >> 2].z));
        return;
    }
    for (uint32_t i = 0; i < p->index_count; i++)
        include_point(e, world_from_local, vtr_vec3_at(p->positions, p->indices[i]));
}

static extent measure(const vitrine_scene *scene, vec3s axis_point, uint64_t most_vertices) {
    uint64_t vertices = 0;
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++) {
        const vtr_mesh *mesh = visible_mesh(scene, &scene->entities.items[i]);
        for (uint32_t k = 0; k < mesh->primitives.count; k++)
            vertices += mesh->primitives.items[k].index_count;
    }
    extent e = {.box = vtr_box_empty(), .axis_point = axis_point};
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++) {
        const vtr_entity *entity = &scene->entities.items[i];
        if (vtr_box_is_empty(vtr_entity_bounds(scene, entity)))
            continue;
        const vtr_mesh *mesh = visible_mesh(scene, entity);
        for (uint32_t k = 0; k < mesh->primitives.count; k++)
            include_primitive(&e, &entity->world_from_local, &mesh->primitives.items[k], vertices > most_vertices);
    }
    return e;
}

vtr_box vtr_scene_tight_bounds(const vitrine_scene *scene) {
    return measure(scene, vtr_vec3(0, 0, 0), MOST_VERTICES_VISITED).box;
}

void vtr_scene_update_framing(vitrine_scene *scene) {
    const uint32_t animation = scene->posed_animation;
    if (scene->framing.structure_revision == scene->structure_revision && scene->framing.animation == animation)
        return;
    const double time_s = scene->posed_time_s;
    vtr_scene_pose(scene, animation, 0);
    vtr_scene_propagate(scene);
    const vtr_box box = measure(scene, vtr_vec3(0, 0, 0), MOST_VERTICES_FRAMED).box;
    scene->framing = (struct vtr_framing){.structure_revision = scene->structure_revision, .animation = animation};
    if (!vtr_box_is_empty(box)) {
        scene->framing.center = vtr_box_center(box);
        scene->framing.radius_m = sqrtf(measure(scene, scene->framing.center, MOST_VERTICES_FRAMED).radius_squared);
        scene->framing.half_height_m = vtr_box_half_size(box).y;
    }
    if (scene->framing.radius_m + scene->framing.half_height_m == 0)
        scene->framing.radius_m = scene->framing.half_height_m = 1;
    vtr_scene_pose(scene, animation, time_s);
    vtr_scene_propagate(scene);
}
