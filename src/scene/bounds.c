/* How large the scene is. */
#include "scene/scene.h"

/* Beyond this many vertices, the corners of boxes stand in for them. */
enum { MOST_VERTICES_VISITED = 1 << 25, MOST_VERTICES_FRAMED = 1 << 21 };
/* An animation is framed by this many poses: fewer for a large model. */
enum { FEWEST_POSES = 5, MOST_POSES = 33, POSED_VERTICES_WANTED = 1 << 19 };

typedef struct {
    vtr_box box;
    struct vtr_framing *framing; /* NULL: only the box is wanted. */
    float radius_squared;        /* From the vertical through the framing's centre. */
} extent;

static const vtr_mesh *visible_mesh(const vitrine_scene *scene, const vtr_entity *entity) {
    static const vtr_mesh nothing = {0};
    return entity->visible && entity->mesh != VTR_NONE ? &scene->meshes.items[entity->mesh].data : &nothing;
}

vtr_box vtr_entity_bounds(const vitrine_scene *scene, const vtr_entity *entity) {
    const vtr_mesh *mesh = visible_mesh(scene, entity);
    vtr_box box = vtr_box_empty();
    for (uint32_t i = 0; i < mesh->primitives.count; i++)
        box = vtr_box_join(box, vtr_posed_bounds(&mesh->primitives.items[i], vtr_entity_pose(scene, entity)));
    if (vtr_box_is_empty(box))
        return box;
    box = vtr_box_transform(box, vtr_entity_mesh_frame(scene, entity));
    return isfinite(glms_vec3_norm2(box.min) + glms_vec3_norm2(box.max)) ? box : vtr_box_empty();
}

static void include_point(extent *e, const mat4s *world_from_mesh, vec3s local) {
    const vec3s point = vtr_transform_point(world_from_mesh, local);
    vtr_box_grow(&e->box, point);
    if (!e->framing)
        return;
    const vec3s off_center = glms_vec3_sub(point, e->framing->center);
    e->radius_squared = glm_max(e->radius_squared, off_center.x * off_center.x + off_center.z * off_center.z);
    for (uint32_t i = 0; i < VTR_COUNT(e->framing->directions); i++)
        e->framing->reach_m[i] = glm_max(e->framing->reach_m[i], glms_vec3_dot(off_center, e->framing->directions[i]));
}

static void include_corners(extent *e, const mat4s *world_from_mesh, vtr_box box) {
    const vec3s ends[2] = {box.min, box.max};
    for (int i = 0; i < 8; i++)
        include_point(e, world_from_mesh, vtr_vec3(ends[i & 1].x, ends[i >> 1 & 1].y, ends[i >> 2].z));
}

static uint32_t visits(const vtr_primitive *p) {
    return p->uses_every_vertex ? p->vertex_count : p->index_count;
}

/* Such a matrix takes the box round some points to the box round their images. */
static bool keeps_axes(const mat4s *m) {
    for (int row = 0; row < 3; row++)
        if ((m->raw[0][row] != 0) + (m->raw[1][row] != 0) + (m->raw[2][row] != 0) > 1)
            return false;
    return true;
}

static void include_entity(extent *e, const vitrine_scene *scene, const vtr_entity *entity, bool by_corners) {
    const vtr_mesh *mesh = visible_mesh(scene, entity);
    const mat4s *world_from_mesh = vtr_entity_mesh_frame(scene, entity);
    const vtr_pose pose = vtr_entity_pose(scene, entity);
    const bool is_rigid = !pose.weights && !pose.joints;
    by_corners |= is_rigid && !e->framing && keeps_axes(world_from_mesh);
    for (uint32_t k = 0; k < mesh->primitives.count; k++) {
        const vtr_primitive *p = &mesh->primitives.items[k];
        if (by_corners && p->index_count > 0)
            include_corners(e, world_from_mesh, vtr_posed_bounds(p, pose));
        for (uint32_t i = 0; !by_corners && i < visits(p); i++) {
            const uint32_t vertex = p->uses_every_vertex ? i : p->indices[i];
            include_point(e, world_from_mesh,
                          is_rigid ? vtr_vec3_at(p->positions, vertex) : vtr_posed_position(p, pose, vertex));
        }
    }
}

static uint64_t count_visits(const vitrine_scene *scene) {
    uint64_t vertices = 0;
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++) {
        const vtr_mesh *mesh = visible_mesh(scene, &scene->entities.items[i]);
        for (uint32_t k = 0; k < mesh->primitives.count; k++)
            vertices += visits(&mesh->primitives.items[k]);
    }
    return vertices;
}

static void include_scene(extent *e, const vitrine_scene *scene, uint64_t most_vertices) {
    const bool by_corners = count_visits(scene) > most_vertices;
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        if (!vtr_box_is_empty(vtr_entity_bounds(scene, &scene->entities.items[i])))
            include_entity(e, scene, &scene->entities.items[i], by_corners);
}

vtr_box vtr_scene_tight_bounds(const vitrine_scene *scene) {
    extent e = {.box = vtr_box_empty()};
    include_scene(&e, scene, MOST_VERTICES_VISITED);
    return e.box;
}

static void pose_at(vitrine_scene *scene, double time_s) {
    vtr_scene_pose(scene, time_s);
    vtr_scene_propagate(scene);
}

static extent measure_poses(vitrine_scene *scene, struct vtr_framing *framing) {
    pose_at(scene, 0);
    const uint64_t affordable = POSED_VERTICES_WANTED / (count_visits(scene) + 1);
    const uint32_t poses =
        scene->playing_s > 0 ? (uint32_t)VTR_CLAMP(affordable, (uint64_t)FEWEST_POSES, (uint64_t)MOST_POSES) : 1;
    extent e = {.box = vtr_box_empty(), .framing = framing};
    for (uint32_t i = 0; i < poses; i++) {
        if (i > 0)
            pose_at(scene, (double)scene->playing_s * i / (poses - 1));
        include_scene(&e, scene, MOST_VERTICES_FRAMED / poses);
    }
    return e;
}

void vtr_scene_update_framing_along(vitrine_scene *scene, const vec3s directions[4]) {
    struct vtr_framing framing = {.playing_revision = scene->playing_revision};
    bool is_fresh = scene->framing.structure_revision == scene->structure_revision &&
                    scene->framing.playing_revision == scene->playing_revision;
    for (uint32_t i = 0; i < VTR_COUNT(framing.directions); i++) {
        is_fresh &= glms_vec3_eqv(directions[i], scene->framing.directions[i]);
        framing.directions[i] = directions[i];
    }
    if (is_fresh)
        return;
    const double time_s = scene->posed_time_s;
    const vtr_box box = measure_poses(scene, NULL).box;
    if (!vtr_box_is_empty(box)) {
        framing.center = vtr_box_center(box);
        framing.radius_m = sqrtf(measure_poses(scene, &framing).radius_squared);
        framing.half_height_m = vtr_box_half_size(box).y;
    }
    if (framing.radius_m + framing.half_height_m == 0)
        framing.radius_m = framing.half_height_m = 1;
    pose_at(scene, time_s);
    framing.structure_revision = scene->structure_revision; /* Only now, since posing may show and hide things. */
    scene->framing = framing;
}

void vtr_scene_update_framing(vitrine_scene *scene) {
    vtr_scene_update_framing_along(scene, scene->framing.directions);
}
