/* How large the scene is. */
#include "scene/scene.h"
#include "scene/strays.h"

/* A scene with more vertices than the first figure is sampled, and then only those meshlets are visited that could add
 * to what has been found. Once that has cost the last figure, the corners of boxes stand in for the rest. */
enum { MOST_VERTICES_VISITED_BLINDLY = 1 << 18, VERTICES_SAMPLED = 1 << 16, MOST_STEPS = 1 << 26 };
/* An animation is framed by this many poses: fewer for a large model. */
enum { FEWEST_POSES = 5, MOST_POSES = 33, POSED_VERTICES_WANTED = 1 << 19, MOST_POSED_VERTICES = 1 << 22 };

#define FRAMING_TOLERANCE 1e-4f /* Of the scene's size: less than a pixel. */

typedef struct {
    vtr_box box;
    struct vtr_framing *framing; /* NULL: only the box is wanted. */
    float radius_squared;        /* From the vertical through the framing's centre. */
    bool is_for_framing;         /* Strays are left out, and the last fraction of a pixel. */
    bool has_strays;
    float tolerance_m;
    uint64_t steps;
    uint64_t posed_stride; /* Meshlets' boxes do not follow a pose, so a crowd is framed by a sample. */
} extent;

/* A primitive where an entity shows it. */
typedef struct {
    const vtr_primitive *primitive;
    const mat4s *world_from_mesh;
    vtr_pose pose;
    bool is_rigid, has_fence;
    vtr_box fence;
} placed_primitive;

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

static void include_vertex(extent *e, const placed_primitive *placed, uint32_t vertex) {
    const vec3s point = vtr_vec3_at(placed->primitive->positions, vertex);
    if (!placed->has_fence || vtr_box_holds(placed->fence, (vtr_box){point, point}))
        include_point(e, placed->world_from_mesh,
                      placed->is_rigid ? point : vtr_posed_position(placed->primitive, placed->pose, vertex));
}

static void include_vertices(extent *e, const placed_primitive *placed, uint64_t stride) {
    const vtr_primitive *p = placed->primitive;
    for (uint64_t i = 0; i < visits(p); i += stride)
        include_vertex(e, placed, p->uses_every_vertex ? (uint32_t)i : p->indices[i]);
    e->steps += visits(p) / stride;
}

static bool could_add(extent *e, const mat4s *world_from_mesh, vtr_box local) {
    const vtr_box box = vtr_box_transform(local, world_from_mesh);
    e->steps += 8;
    if (!e->framing)
        return !vtr_box_holds(
            (vtr_box){glms_vec3_subs(e->box.min, e->tolerance_m), glms_vec3_adds(e->box.max, e->tolerance_m)}, box);
    const vec3s middle = glms_vec3_sub(vtr_box_center(box), e->framing->center), half = vtr_box_half_size(box);
    for (uint32_t i = 0; i < VTR_COUNT(e->framing->directions); i++) {
        const vec3s direction = e->framing->directions[i];
        if (glms_vec3_dot(middle, direction) + glms_vec3_dot(half, glms_vec3_abs(direction)) >
            e->framing->reach_m[i] + e->tolerance_m)
            return true;
    }
    return hypotf(fabsf(middle.x) + half.x, fabsf(middle.z) + half.z) > sqrtf(e->radius_squared) + e->tolerance_m;
}

/* Branch and bound, over the primitive and then its meshlets. */
static void include_what_could_add(extent *e, const placed_primitive *placed) {
    const vtr_primitive *p = placed->primitive;
    const vtr_box bounds = vtr_posed_bounds(p, placed->pose);
    if (!could_add(e, placed->world_from_mesh, bounds))
        return;
    if (e->steps > MOST_STEPS) {
        if (!placed->has_fence)
            include_corners(e, placed->world_from_mesh, bounds);
        return;
    }
    if (!placed->is_rigid || p->lods.count == 0) {
        include_vertices(e, placed, 1);
        return;
    }
    const vtr_meshlet *first = p->meshlets.items + p->lods.items[0].first_meshlet;
    for (const vtr_meshlet *m = first; m < first + p->lods.items[0].meshlet_count; m++) {
        if (!could_add(e, placed->world_from_mesh, m->bounds))
            continue;
        for (uint32_t i = 0; i < m->index_count; i++)
            include_vertex(e, placed, p->indices[m->first_index + i]);
        e->steps += m->index_count;
    }
}

/* Takes every `stride`th vertex; with 0, all that could add to the extent. */
static void include_entity(extent *e, const vitrine_scene *scene, const vtr_entity *entity, uint64_t stride) {
    const vtr_mesh *mesh = visible_mesh(scene, entity);
    placed_primitive placed = {.world_from_mesh = vtr_entity_mesh_frame(scene, entity),
                               .pose = vtr_entity_pose(scene, entity)};
    placed.is_rigid = !placed.pose.weights && !placed.pose.joints;
    const bool box_is_exact = placed.is_rigid && !e->framing && keeps_axes(placed.world_from_mesh);
    for (uint32_t k = 0; k < mesh->primitives.count; k++) {
        placed.primitive = &mesh->primitives.items[k];
        if (placed.primitive->index_count == 0)
            continue;
        placed.has_fence = e->is_for_framing && vtr_primitive_fence(placed.primitive, &placed.fence);
        e->has_strays |= placed.has_fence;
        if (box_is_exact && !placed.has_fence)
            include_corners(e, placed.world_from_mesh, placed.primitive->bounds);
        else if (stride > 0)
            include_vertices(e, &placed, stride);
        else if (placed.is_rigid || !e->is_for_framing)
            include_what_could_add(e, &placed);
        else
            include_vertices(e, &placed, e->posed_stride);
    }
}

static uint64_t visits_of_entity(const vitrine_scene *scene, const vtr_entity *entity) {
    const vtr_mesh *mesh = visible_mesh(scene, entity);
    uint64_t vertices = 0;
    for (uint32_t k = 0; k < mesh->primitives.count; k++)
        vertices += visits(&mesh->primitives.items[k]);
    return vertices;
}

static uint64_t count_visits(const vitrine_scene *scene) {
    uint64_t vertices = 0;
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        vertices += visits_of_entity(scene, &scene->entities.items[i]);
    return vertices;
}

static void include_entities(extent *e, const vitrine_scene *scene, uint64_t stride) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        if (!vtr_box_is_empty(vtr_entity_bounds(scene, &scene->entities.items[i])))
            include_entity(e, scene, &scene->entities.items[i], stride);
}

static void include_scene(extent *e, const vitrine_scene *scene) {
    const uint64_t vertices = count_visits(scene);
    if (vertices <= MOST_VERTICES_VISITED_BLINDLY) {
        include_entities(e, scene, 1);
        return;
    }
    include_entities(e, scene, vertices / VERTICES_SAMPLED | 1);
    e->tolerance_m = e->is_for_framing ? FRAMING_TOLERANCE * glms_vec3_distance(e->box.min, e->box.max) : 0;
    e->tolerance_m = isfinite(e->tolerance_m) ? e->tolerance_m : 0;
    include_entities(e, scene, 0);
}

vtr_box vtr_scene_tight_bounds(const vitrine_scene *scene) {
    extent e = {.box = vtr_box_empty()};
    include_scene(&e, scene);
    return e.box;
}

static uint64_t count_posed_visits(const vitrine_scene *scene) {
    uint64_t vertices = 0;
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++)
        if (scene->entities.items[i].deformer != VTR_NONE)
            vertices += visits_of_entity(scene, &scene->entities.items[i]);
    return vertices;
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
    extent e = {.box = vtr_box_empty(),
                .framing = framing,
                .is_for_framing = true,
                .posed_stride = count_posed_visits(scene) * poses / MOST_POSED_VERTICES | 1};
    for (uint32_t i = 0; i < poses; i++) {
        if (i > 0)
            pose_at(scene, (double)scene->playing_s * i / (poses - 1));
        include_scene(&e, scene);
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
    const extent whole = measure_poses(scene, NULL);
    const vtr_box box = whole.box;
    framing.has_strays = whole.has_strays;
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
