/* Makes the shapes, parts and BVHs of meshes that a plan asks for. */
#include "pathtracer/world/geometry.h"

#define OPEN_SHARE 0.4 /* A hemisphere has 0.5, and a box without its bottom 0.2. */

typedef struct {
    vtr_geometry *geometry;
    const vitrine_scene *scene;
    const vtr_materials *materials;
    struct shared_mesh {
        uint32_t group;   /* 0: none yet. */
        bool is_filtered; /* Some instance has a material of its own that rays may pass. */
        bool is_sheet;
        uint32_t judged_material; /* One more than the entity's material that this holds for. */
    } * meshes;
} builder;

static bool add_group(vtr_geometry *g, bool deforms) {
    vtr_group *group = VTR_PUSH(&g->groups);
    if (!group)
        return false;
    *group = (vtr_group){vtr_bvh_create(g->embree, deforms), g->shapes.count};
    return group->bvh != NULL;
}

static bool add_shape(const builder *b, const vtr_placement *p, const vtr_primitive *primitive) {
    vtr_geometry *g = b->geometry;
    const vtr_entity *entity = &b->scene->entities.items[p->entity];
    const vtr_traced_material *material = &b->materials->all.items[vtr_material_of(entity, primitive)];
    const vtr_traced_mesh_placing placing = {vtr_entity_pose(b->scene, entity), vtr_if_displacing(material),
                                             &p->world_from_mesh, p->kind == VTR_BAKED};
    const bool is_posed = entity->deformer != VTR_NONE;
    vtr_traced_mesh *shape = VTR_PUSH(&g->shapes);
    if (!shape || !vtr_traced_mesh_init(shape, primitive, placing.displacing != NULL, is_posed))
        return false;
    shape->key_count = is_posed && p->first_key != VTR_NONE ? VTR_SHUTTER_KEYS : 1;
    vtr_bvh_mesh mesh = {.indices = shape->indices,
                         .triangle_count = shape->triangle_count,
                         .vertex_count = shape->vertex_count,
                         .key_count = shape->key_count,
                         .is_filtered = vtr_material_may_pass(material),
                         .deforms = p->kind == VTR_OWN && shape->key_count == 1};
    if (p->kind == VTR_SHARED)
        mesh.is_filtered |= b->meshes[entity->mesh].is_filtered ||
                            vtr_material_may_pass(&b->materials->all.items[vtr_material_index(primitive->material)]);
    if (!vtr_bvh_add_mesh(g->embree, g->groups.items[p->group].bvh, &mesh, shape->positions))
        return false;
    if (p->kind != VTR_OWN) {
        vtr_traced_mesh_pose_attributes(shape, placing.pose);
        vtr_traced_mesh_write_positions(shape, 0, &placing);
    }
    return true;
}

/* A closed surface's areas cancel as vectors. A ray that entered a sheet of solid glass would never come out. */
static bool is_glass_sheet(const builder *b, const vtr_entity *entity, const vtr_mesh *mesh) {
    double sum[3] = {0}, total = 0;
    for (const vtr_primitive *p = mesh->primitives.items; p < mesh->primitives.items + mesh->primitives.count; p++) {
        if (!vtr_primitive_is_traced(p) || !b->materials->all.items[vtr_material_of(entity, p)].is_solid)
            continue;
        for (const uint32_t *c = p->indices; c < p->indices + p->index_count; c += 3) {
            const vtr_vector first = vec_from(vtr_vec3_at(p->positions, c[0]));
            const vtr_vector area = vec_cross(vec_from(vtr_vec3_at(p->positions, c[1])) - first,
                                              vec_from(vtr_vec3_at(p->positions, c[2])) - first);
            total += vec_length(area);
            for (int axis = 0; axis < 3; axis++)
                sum[axis] += area[axis];
        }
    }
    return hypot(hypot(sum[0], sum[1]), sum[2]) > OPEN_SHARE * total;
}

static bool add_placement(const builder *b, uint32_t index) {
    vtr_geometry *g = b->geometry;
    vtr_placement *p = &g->placements.items[index];
    const vtr_entity *entity = &b->scene->entities.items[p->entity];
    const vtr_mesh *mesh = &b->scene->meshes.items[entity->mesh].data;
    struct shared_mesh *shared = &b->meshes[entity->mesh];
    const bool has_shapes = p->kind == VTR_SHARED && shared->group > 0;
    if (p->kind != VTR_BAKED && !has_shapes && !add_group(g, p->kind == VTR_OWN && p->first_key == VTR_NONE))
        return false;
    p->group = has_shapes ? shared->group : g->groups.count - 1;
    if (shared->judged_material != vtr_material_index(entity->material) + 1)
        shared->is_sheet = is_glass_sheet(b, entity, mesh);
    shared->judged_material = vtr_material_index(entity->material) + 1;
    p->first_part = g->parts.count;
    const uint32_t first_shape = has_shapes ? g->groups.items[p->group].first_shape : g->shapes.count;
    for (const vtr_primitive *each = mesh->primitives.items; each < mesh->primitives.items + mesh->primitives.count;
         each++) {
        if (!vtr_primitive_is_traced(each))
            continue;
        uint32_t material = vtr_material_of(entity, each);
        material += shared->is_sheet && b->materials->all.items[material].is_solid;
        const vtr_part part = {index, first_shape + p->part_count++, material, VTR_NONE};
        if (!VTR_APPEND(&g->parts, part) || !(has_shapes || add_shape(b, p, each)))
            return false;
    }
    if (p->kind != VTR_SHARED || has_shapes)
        return true;
    shared->group = p->group;
    return vtr_bvh_build(g->embree, g->groups.items[p->group].bvh);
}

static bool add_placements(const builder *b, bool baked) {
    for (uint32_t i = 0; i < b->geometry->placements.count; i++)
        if ((b->geometry->placements.items[i].kind == VTR_BAKED) == baked && !add_placement(b, i))
            return false;
    return true;
}

bool vtr_geometry_build(vtr_geometry *g, const vitrine_scene *scene, const vtr_materials *materials) {
    const builder b = {g, scene, materials, VTR_NEW(struct shared_mesh, VTR_POOL_END(&scene->meshes))};
    if (!b.meshes)
        return false;
    for (uint32_t i = 0; i < g->placements.count; i++) {
        const vtr_entity *entity = &scene->entities.items[g->placements.items[i].entity];
        b.meshes[entity->mesh].is_filtered |=
            vtr_material_may_pass(&materials->all.items[vtr_material_index(entity->material)]);
    }
    const bool ok = add_group(g, false) && add_placements(&b, true) &&
                    vtr_bvh_build(g->embree, g->groups.items[0].bvh) && add_placements(&b, false);
    free(b.meshes);
    return ok;
}
