#include "scene/pick.h"
#include "scene/distortion.h"

/* The parameter along it is the same in whichever space it is given. */
typedef struct {
    vec3s origin, step;
    float from, to;
    vec3s normal; /* Of the last hit; of any length. */
} ray;

static bool crosses_box(const ray *r, vtr_box box) {
    float enters = r->from, leaves = r->to;
    for (int axis = 0; axis < 3; axis++) {
        const float a = (box.min.raw[axis] - r->origin.raw[axis]) / r->step.raw[axis];
        const float b = (box.max.raw[axis] - r->origin.raw[axis]) / r->step.raw[axis];
        enters = fmaxf(enters, fminf(a, b));
        leaves = fminf(leaves, fmaxf(a, b));
    }
    return !vtr_box_is_empty(box) && enters <= leaves * 1.0001f;
}

/* Moeller and Trumbore, 1997. A hit shortens the ray. */
static bool hit_triangle(ray *r, const vtr_primitive *primitive, vtr_pose pose, const uint32_t corners[3],
                         bool two_sided) {
    const vec3s first = vtr_posed_position(primitive, pose, corners[0]), from_first = glms_vec3_sub(r->origin, first);
    const vec3s edge_u = glms_vec3_sub(vtr_posed_position(primitive, pose, corners[1]), first),
                edge_v = glms_vec3_sub(vtr_posed_position(primitive, pose, corners[2]), first);
    const vec3s p = glms_vec3_cross(r->step, edge_v), q = glms_vec3_cross(from_first, edge_u);
    const float facing = glms_vec3_dot(edge_u, p), u = glms_vec3_dot(from_first, p) / facing;
    const float v = glms_vec3_dot(r->step, q) / facing, t = glms_vec3_dot(edge_v, q) / facing;
    const float seam = 1e-5f; /* So that no ray slips between two triangles. */
    if (!((two_sided || facing > 0) && u >= -seam && v >= -seam && u + v <= 1 + seam && t >= r->from && t < r->to))
        return false;
    r->to = t;
    r->normal =
        glms_vec3_scale(glms_vec3_cross(vtr_vec3_normalize(edge_u), vtr_vec3_normalize(edge_v)), facing > 0 ? 1 : -1);
    return true;
}

static bool hit_primitive(ray *r, const vtr_primitive *p, vtr_pose pose, bool two_sided) {
    const bool is_rigid = !pose.weights && !pose.joints; /* Meshlets' bounds are those at rest. */
    bool hit = false;
    for (uint32_t i = 0; p->topology == VITRINE_TRIANGLES && p->lods.count > 0 && i < p->lods.items[0].meshlet_count;
         i++) {
        const vtr_meshlet *meshlet = &p->meshlets.items[p->lods.items[0].first_meshlet + i];
        if (!is_rigid || crosses_box(r, meshlet->bounds))
            for (uint32_t k = 0; k < meshlet->index_count; k += 3)
                hit |= hit_triangle(r, p, pose, p->indices + meshlet->first_index + k, two_sided);
    }
    return hit;
}

static bool hit_entity(const vitrine_scene *scene, const vtr_entity *entity, bool hits_backs, ray *world) {
    const mat4s local_from_world = glms_mat4_inv(*vtr_entity_mesh_frame(scene, entity));
    ray local = {vtr_transform_point(&local_from_world, world->origin),
                 glms_mat4_mulv3(local_from_world, world->step, 0), world->from, world->to, world->normal};
    const vtr_mesh *mesh = &scene->meshes.items[entity->mesh].data;
    bool hit = false;
    for (uint32_t i = 0; i < mesh->primitives.count; i++) {
        const uint32_t material = entity->material != VTR_NONE ? entity->material : mesh->primitives.items[i].material;
        hit |= hit_primitive(&local, &mesh->primitives.items[i], vtr_entity_pose(scene, entity),
                             hits_backs ||
                                 (material != VTR_NONE && scene->materials.items[material].data.double_sided != 0));
    }
    world->to = local.to;
    if (hit)
        world->normal = glms_mat4_mulv3(glms_mat4_transpose(local_from_world), local.normal, 0);
    return hit;
}

static bool may_hit(const vitrine_scene *scene, const vtr_cast *cast, uint32_t slot) {
    return (cast->within == VTR_NONE || vtr_entity_is_within(scene, slot, cast->within)) &&
           (cast->ignored == VTR_NONE || !vtr_entity_is_within(scene, slot, cast->ignored));
}

vtr_hit vtr_scene_cast(const vitrine_scene *scene, vtr_cast cast) {
    ray r = {.origin = cast.origin, .step = cast.step, .from = cast.from, .to = cast.to};
    vtr_hit hit = {.entity = VTR_NONE};
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        if (crosses_box(&r, vtr_entity_bounds(scene, &scene->entities.items[i])) && may_hit(scene, &cast, i) &&
            hit_entity(scene, &scene->entities.items[i], cast.hits_backs, &r))
            hit = (vtr_hit){i, r.to, glms_vec3_muladds(r.step, r.to, r.origin), vtr_vec3_normalize(r.normal)};
    return hit;
}

vtr_hit vtr_scene_pick(const vitrine_scene *scene, const vtr_view *view, vec2s pixel) {
    if (!vtr_view_undistort(view, &pixel))
        return (vtr_hit){.entity = VTR_NONE};
    const float x = (pixel.x - view->center_px.x) / view->focal_px.x;
    const float y = (view->center_px.y - pixel.y) / view->focal_px.y;
    const vec3s origin = view->is_parallel ? vtr_vec3(x, y, 0) : vtr_vec3(0, 0, 0);
    const vec3s step = view->is_parallel ? vtr_vec3(0, 0, -1) : vtr_vec3(x, y, -1);
    return vtr_scene_cast(scene, (vtr_cast){.origin = vtr_transform_point(&view->world_from_view, origin),
                                            .step = glms_mat4_mulv3(view->world_from_view, step, 0),
                                            .from = view->near_m,
                                            .to = view->far_m,
                                            .within = VTR_NONE,
                                            .ignored = VTR_NONE});
}
