/* Poses, aiming, bounds and rays. */
#include "api/api.h"
#include "scene/labels.h"
#include "scene/pick.h"

#define MOST_SHEAR 1e-4f /* Of a column's length: matrices are often printed with few digits. */

static bool are_finite(const double *numbers, uint32_t count, const char *what, vtr_status *status) {
    for (uint32_t i = 0; i < count; i++)
        if (!VTR_REQUIRE(fabs(numbers[i]) <= FLT_MAX, "%s must be finite", what))
            return false;
    return true;
}

/* False for the zero vector. */
static bool read_direction(const double given[3], vec3s *direction) {
    const double length = hypot(hypot(given[0], given[1]), given[2]);
    for (int i = 0; i < 3; i++)
        direction->raw[i] = (float)(given[i] / length);
    return length > 0;
}

static bool aim(const double eye_m[3], const double target_m[3], const double up[3], double matrix[16],
                vtr_status *status) {
    vec3s forward, upward = vtr_vec3(0, 1, 0);
    if (!VTR_GIVEN(eye_m) || !VTR_GIVEN(target_m) || !are_finite(eye_m, 3, "the eye", status) ||
        !are_finite(target_m, 3, "the target", status) ||
        (up && !(are_finite(up, 3, "`up`", status) && VTR_REQUIRE(read_direction(up, &upward), "`up` is 0"))))
        return false;
    const double ahead[] = {target_m[0] - eye_m[0], target_m[1] - eye_m[1], target_m[2] - eye_m[2]};
    if (!VTR_REQUIRE(read_direction(ahead, &forward), "the eye is at its target"))
        return false;
    if (glms_vec3_norm(glms_vec3_cross(forward, upward)) < 1e-6f) {
        if (!VTR_REQUIRE(!up, "`up` lies along the line of sight"))
            return false;
        upward = vtr_vec3(0, 0, forward.y);
    }
    const mat4s facing = vtr_matrix_facing(glms_vec3_zero(), forward, upward);
    for (int i = 0; i < 16; i++)
        matrix[i] = facing.raw[i / 4][i % 4];
    memcpy(matrix + 12, eye_m, 3 * sizeof *eye_m);
    return true;
}

static bool decompose(const double matrix[16], vitrine_transform *out, vtr_status *status) {
    if (!VTR_GIVEN(matrix) || !VTR_GIVEN(out) || !are_finite(matrix, 16, "the matrix", status) ||
        !VTR_REQUIRE(fabs(matrix[3]) + fabs(matrix[7]) + fabs(matrix[11]) + fabs(matrix[15] - 1) < 1e-6,
                     "the matrix's last row must be 0, 0, 0, 1; is it transposed?"))
        return false;
    const vtr_transform t = vtr_transform_from_columns(matrix);
    const vec3s scale = glms_vec3_abs(t.scale), shear = glms_vec3_abs(t.shear);
    if (!VTR_REQUIRE(glms_vec3_min(scale) > 0 && shear.x <= MOST_SHEAR * scale.y &&
                         fmaxf(shear.y, shear.z) <= MOST_SHEAR * scale.z,
                     "the matrix shears or flattens"))
        return false;
    *out = vtr_tell_transform(&t);
    return true;
}

vitrine_result vitrine_transform_look_at(const double eye_m[3], const double target_m[3], const double up[3],
                                         vitrine_transform *out, vitrine_error *error) {
    double matrix[16];
    VTR_API_RETURN(aim(eye_m, target_m, up, matrix, status) && decompose(matrix, out, status));
}

vitrine_result vitrine_transform_from_matrix(const double matrix[16], vitrine_transform *out, vitrine_error *error) {
    VTR_API_RETURN(decompose(matrix, out, status));
}

static bool set_pose(vitrine_scene *scene, const double columns[16], uint32_t axes, vtr_status *status) {
    double rows[16];
    for (int i = 0; i < 16; i++)
        rows[i] = columns[i % 4 * 4 + i / 4];
    return VTR_GIVEN(scene) && VTR_REQUIRE(axes <= VITRINE_AXES_OPENCV, "unknown axes %u", axes) &&
           vtr_settings_set_numbers(&scene->settings, VTR_LAYER_USER, VTR_SETTING_pose, rows, 16, status) &&
           vtr_settings_set(&scene->settings, VTR_LAYER_USER, VTR_SETTING_pose_axes,
                            axes == VITRINE_AXES_OPENCV ? "opencv" : "opengl", status);
}

vitrine_result vitrine_scene_set_pose(vitrine_scene *scene, const double world_from_camera[16], uint32_t axes,
                                      vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(world_from_camera) && set_pose(scene, world_from_camera, axes, status));
}

vitrine_result vitrine_scene_look_at(vitrine_scene *scene, const double eye_m[3], const double target_m[3],
                                     const double up[3], vitrine_error *error) {
    double matrix[16];
    VTR_API_RETURN(aim(eye_m, target_m, up, matrix, status) && set_pose(scene, matrix, VITRINE_AXES_OPENGL, status));
}

static bool tell_bounds(vitrine_scene *scene, uint32_t slot, uint32_t space, double min_m[3], double max_m[3],
                        vtr_status *status) {
    const mat4s *world_from_local = &scene->entities.items[slot].world_from_local;
    const bool is_world = space == VITRINE_SPACE_WORLD;
    const mat4s space_from_world = is_world ? glms_mat4_identity() : glms_mat4_inv(*world_from_local);
    if (!VTR_REQUIRE(space <= VITRINE_SPACE_ENTITY, "unknown space %u", space) ||
        !VTR_REQUIRE(isfinite(glms_mat4_trace(space_from_world)), "the entity is scaled to nothing"))
        return false;
    const vtr_box box = vtr_tree_tight_bounds(scene, slot, &space_from_world);
    for (int i = 0; i < 3; i++) {
        const double origin_m = is_world ? scene->origin_m[i] : 0;
        min_m[i] = vtr_box_is_empty(box) ? 0 : origin_m + box.min.raw[i];
        max_m[i] = vtr_box_is_empty(box) ? 0 : origin_m + box.max.raw[i];
    }
    return true;
}

vitrine_result vitrine_entity_bounds(vitrine_scene *scene, vitrine_entity entity, uint32_t space, double min_m[3],
                                     double max_m[3], vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(min_m) && VTR_GIVEN(max_m) && vtr_update_now(scene, status) &&
                   VTR_RESOLVE(entities, entity, &slot) && tell_bounds(scene, slot, space, min_m, max_m, status));
}

static bool tell_hit(const vitrine_scene *scene, vtr_hit found, vitrine_hit *out, vtr_status *status) {
    vitrine_hit hit = {.found = found.entity != VTR_NONE};
    if (hit.found) {
        const uint32_t instance = vtr_entity_instance(scene, found.entity);
        hit.entity = VTR_HANDLE(vitrine_entity, entities, found.entity);
        hit.instance = VTR_HANDLE(vitrine_entity, entities, instance);
        hit.depth_m = found.depth_m;
        for (int i = 0; i < 3; i++) {
            hit.position_m[i] = scene->origin_m[i] + found.position_world.raw[i];
            hit.normal[i] = found.normal_world.raw[i];
        }
    }
    return VTR_WRITE_SIZED(out, &hit, vitrine_hit, depth_m);
}

vitrine_result vitrine_scene_pick(vitrine_scene *scene, uint32_t width, uint32_t height, double x_px, double y_px,
                                  vitrine_hit *hit, vitrine_error *error) {
    vtr_view view;
    VTR_API_RETURN(VTR_REQUIRE(fabs(x_px) + fabs(y_px) < FLT_MAX, "the place must be finite") &&
                   vtr_find_view(scene, width, height, &view, status) &&
                   tell_hit(scene, vtr_scene_pick(scene, &view, (vec2s){{(float)x_px, (float)y_px}}), hit, status));
}

static bool cast_ray(vitrine_scene *scene, const vitrine_ray_desc *given, vitrine_hit *hit, vtr_status *status) {
    vitrine_ray_desc desc;
    vtr_cast cast = {0};
    if (!VTR_READ_DESC(given, &desc, vitrine_ray_desc, ignored) ||
        !are_finite(desc.origin_m, 3, "the origin", status) ||
        !are_finite(desc.direction, 3, "the direction", status) ||
        !VTR_REQUIRE(read_direction(desc.direction, &cast.step), "the direction is 0") ||
        !VTR_REQUIRE(desc.reach_m >= 0, "reach_m must not be negative") ||
        !VTR_RESOLVE_OPTIONAL(entities, desc.within, &cast.within) ||
        !VTR_RESOLVE_OPTIONAL(entities, desc.ignored, &cast.ignored))
        return false;
    for (int i = 0; i < 3; i++)
        cast.origin.raw[i] = (float)(desc.origin_m[i] - scene->origin_m[i]);
    cast.to = desc.reach_m > 0 ? (float)fmin(desc.reach_m, FLT_MAX) : INFINITY;
    cast.hits_backs = desc.hits_backs != 0;
    return tell_hit(scene, vtr_scene_cast(scene, cast), hit, status);
}

vitrine_result vitrine_scene_cast_ray(vitrine_scene *scene, const vitrine_ray_desc *ray, vitrine_hit *hit,
                                      vitrine_error *error) {
    VTR_API_RETURN(vtr_update_now(scene, status) && cast_ray(scene, ray, hit, status));
}
