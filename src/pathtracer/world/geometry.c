/* Keeps the BVH up to date as things move and deform. */
#include "pathtracer/world/geometry.h"

void vtr_geometry_clear(vtr_geometry *g) {
    vtr_bvh_destroy(g->embree, g->instances);
    for (uint32_t i = 0; i < g->groups.count; i++)
        vtr_bvh_destroy(g->embree, g->groups.items[i].bvh);
    for (uint32_t i = 0; i < g->shapes.count; i++)
        vtr_traced_mesh_free(&g->shapes.items[i]);
    free(g->placements.items);
    free(g->parts.items);
    free(g->shapes.items);
    free(g->groups.items);
    free(g->first_parts.items);
    free(g->keys.items);
    *g = (vtr_geometry){.embree = g->embree, .revision = g->revision + 1, .build_count = g->build_count};
}

static void write_pose(vtr_geometry *g, const vitrine_scene *scene, const vtr_materials *materials,
                       const vtr_placement *p, uint32_t key) {
    const vtr_pose pose = vtr_entity_pose(scene, &scene->entities.items[p->entity]);
    for (const vtr_part *part = g->parts.items + p->first_part; part < g->parts.items + p->first_part + p->part_count;
         part++) {
        vtr_traced_mesh *shape = &g->shapes.items[part->shape];
        if (key == shape->key_count / 2)
            vtr_traced_mesh_pose_attributes(shape, pose);
        if (key < shape->key_count)
            vtr_traced_mesh_write_positions(
                shape, key,
                &(vtr_traced_mesh_placing){pose, vtr_if_displacing(&materials->all.items[part->material]),
                                           &p->world_from_mesh, false});
    }
}

static bool record_keys(vtr_geometry *g, vitrine_scene *scene, const vtr_materials *materials, double time_s,
                        float shutter_s, vtr_status *status) {
    for (uint32_t key = 0; key < VTR_SHUTTER_KEYS; key++) {
        if (!vtr_scene_update(scene, vtr_shutter_key_time_s(time_s, shutter_s, key), status))
            return false;
        for (const vtr_placement *p = g->placements.items; p < g->placements.items + g->placements.count; p++) {
            if (p->first_key == VTR_NONE)
                continue;
            const vtr_affine then = vtr_affine_from(vtr_entity_mesh_frame(scene, &scene->entities.items[p->entity]));
            g->keys.items[p->first_key + key] = vtr_basis_is_invertible(&then.axes) ? then : p->world_from_mesh;
            if (p->kind == VTR_OWN)
                write_pose(g, scene, materials, p, key);
        }
    }
    return vtr_scene_update(scene, time_s, status);
}

static bool refit(vtr_geometry *g, const vitrine_scene *scene, const vtr_materials *materials, vtr_placement *p,
                  bool *has_changed) {
    const uint32_t deformer = scene->entities.items[p->entity].deformer;
    /* A displaced mesh follows its entity's scale, and has no revision to go by. */
    const uint64_t revision = deformer == VTR_NONE ? 0 : scene->deformers.items[deformer].revision + 1;
    if (p->first_key == VTR_NONE) {
        if (revision != 0 && revision == p->pose_revision)
            return true;
        write_pose(g, scene, materials, p, 0);
    }
    p->pose_revision = revision;
    *has_changed = true;
    const vtr_group *group = &g->groups.items[p->group];
    for (uint32_t i = 0; i < p->part_count; i++)
        vtr_bvh_note_deformed(g->embree, group->bvh, i, g->shapes.items[group->first_shape + i].key_count);
    return vtr_bvh_build(g->embree, group->bvh);
}

static bool add_instance(vtr_geometry *g, uint32_t group, uint32_t first_part, const vtr_affine *keys, uint32_t count) {
    return VTR_APPEND(&g->first_parts, first_part) &&
           vtr_bvh_add_instance(g->embree, g->instances, g->groups.items[group].bvh, keys, count);
}

static bool place_instances(vtr_geometry *g) {
    static const vtr_affine identity = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}};
    vtr_bvh_destroy(g->embree, g->instances);
    g->instances = NULL;
    g->first_parts.count = 0;
    g->root = g->groups.items[0].bvh;
    if (g->groups.count == 1)
        return true;
    const bool has_baked = g->groups.items[1].first_shape > 0;
    g->root = g->instances = vtr_bvh_create(g->embree, false);
    bool ok = g->instances && (!has_baked || add_instance(g, 0, 0, &identity, 1));
    for (const vtr_placement *p = g->placements.items; ok && p < g->placements.items + g->placements.count; p++) {
        if (p->first_key != VTR_NONE)
            ok = add_instance(g, p->group, p->first_part, &g->keys.items[p->first_key], VTR_SHUTTER_KEYS);
        else if (p->kind != VTR_BAKED)
            ok = add_instance(g, p->group, p->first_part, &p->world_from_mesh, 1);
    }
    return ok && vtr_bvh_build(g->embree, g->instances);
}

/* True if anything has moved. */
static bool follow_plan(vtr_geometry *g, const vtr_geometry *plan) {
    bool has_moved = g->keys.count > 0;
    for (uint32_t i = 0; i < g->placements.count; i++) {
        vtr_placement *kept = &g->placements.items[i];
        const vtr_placement *planned = &plan->placements.items[i];
        has_moved |= !vtr_affine_equals(&kept->world_from_mesh, &planned->world_from_mesh);
        kept->world_from_mesh = planned->world_from_mesh;
        kept->is_mirrored = planned->is_mirrored;
    }
    return has_moved;
}

static bool bring_up_to_date(vtr_geometry *g, vitrine_scene *scene, const vtr_materials *materials, double time_s,
                             float shutter_s, vtr_status *status) {
    vtr_geometry plan = {.embree = g->embree, .revision = g->revision, .build_count = g->build_count + 1};
    const bool is_planned = vtr_geometry_plan(&plan, scene, materials, shutter_s > 0);
    bool has_changed = true;
    if (is_planned && plan.layout_hash != g->layout_hash) {
        vtr_geometry_clear(g);
        *g = plan;
        if (!vtr_geometry_build(g, scene, materials))
            return vtr_embree_fail(g->embree, status);
    } else {
        has_changed = is_planned && follow_plan(g, &plan);
        vtr_geometry_clear(&plan);
    }
    if (!is_planned)
        return vtr_fail_memory(status);
    if (g->keys.count > 0 && !record_keys(g, scene, materials, time_s, shutter_s, status))
        return false;
    for (uint32_t i = 0; i < g->placements.count; i++)
        if (g->placements.items[i].kind == VTR_OWN &&
            !refit(g, scene, materials, &g->placements.items[i], &has_changed))
            return vtr_embree_fail(g->embree, status);
    g->revision += has_changed;
    return !has_changed || place_instances(g) || vtr_embree_fail(g->embree, status);
}

bool vtr_geometry_sync(vtr_geometry *g, vitrine_scene *scene, const vtr_materials *materials, double time_s,
                       float shutter_s, vtr_status *status) {
    const bool ok = bring_up_to_date(g, scene, materials, time_s, shutter_s, status);
    if (!ok)
        vtr_geometry_clear(g);
    return ok;
}
