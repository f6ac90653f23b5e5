/* Entities and their components. */
#include "api/api.h"

static bool read_numbers(const double *from, uint32_t count, float *to, vtr_status *status) {
    bool any = false;
    for (uint32_t i = 0; i < count; i++) {
        if (!VTR_REQUIRE(fabs(from[i]) <= FLT_MAX, "a transform must be finite"))
            return false;
        any |= from[i] != 0;
    }
    for (uint32_t i = 0; any && to && i < count; i++)
        to[i] = (float)from[i];
    return true;
}

bool vtr_read_transform(const vitrine_transform *given, vtr_transform *out, vtr_status *status) {
    *out = VTR_TRANSFORM_IDENTITY;
    memcpy(out->translation_m, given->translation_m, sizeof out->translation_m);
    return read_numbers(given->translation_m, 3, NULL, status) &&
           read_numbers(given->rotation_xyzw, 4, out->rotation.raw, status) &&
           read_numbers(given->scale, 3, out->scale.raw, status);
}

static bool create(vitrine_scene *scene, const vitrine_entity_desc *given, vitrine_entity *out, vtr_status *status) {
    vitrine_entity_desc desc;
    vtr_transform transform;
    uint32_t parent, mesh, material;
    char *name = NULL;
    if (!VTR_READ_DESC(given, &desc, vitrine_entity_desc, transform) ||
        !vtr_read_transform(&desc.transform, &transform, status) ||
        !VTR_RESOLVE_OPTIONAL(entities, desc.parent, &parent) || !VTR_RESOLVE_OPTIONAL(meshes, desc.mesh, &mesh) ||
        !VTR_RESOLVE_OPTIONAL(materials, desc.material, &material))
        return false;
    if (!vtr_scene_reserve_entities(scene, 1) || (desc.name && !(name = vtr_duplicate_text(desc.name))))
        return vtr_fail_memory(status);
    const uint32_t slot = vtr_scene_add_entity(scene, parent, name, &transform);
    scene->entities.items[slot].mesh = mesh;
    scene->entities.items[slot].material = material;
    scene->entities.items[slot].hidden = desc.hidden;
    if (out)
        *out = VTR_HANDLE(vitrine_entity, entities, slot);
    return true;
}

vitrine_result vitrine_entity_create(vitrine_scene *scene, const vitrine_entity_desc *desc, vitrine_entity *out,
                                     vitrine_error *error) {
    if (out)
        *out = (vitrine_entity){0};
    VTR_API_RETURN(VTR_GIVEN(scene) && create(scene, desc, out, status));
}

vitrine_result vitrine_entity_destroy(vitrine_scene *scene, vitrine_entity entity, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   (vtr_scene_remove_entity(scene, slot), true));
}

static bool set_transform(vitrine_scene *scene, uint32_t slot, const vitrine_transform *given, vtr_status *status) {
    vtr_transform transform;
    if (!vtr_read_transform(given, &transform, status))
        return false;
    scene->entities.items[slot].rest = scene->entities.items[slot].posed = transform;
    scene->needs_posing = true;
    vtr_entity_mark_moved(scene, slot);
    return true;
}

vitrine_result vitrine_entity_set_transform(vitrine_scene *scene, vitrine_entity entity,
                                            const vitrine_transform *transform, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(transform) && VTR_RESOLVE(entities, entity, &slot) &&
                   set_transform(scene, slot, transform, status));
}

/* A scene file could not say that a node has moved within or out of its model. */
static bool set_parent(vitrine_scene *scene, uint32_t slot, uint32_t parent, vtr_status *status) {
    if (!VTR_REQUIRE(!vtr_entity_is_within(scene, parent, slot), "an entity cannot lie below itself"))
        return false;
    if (vtr_model_of(scene, VTR_ENTITIES, slot))
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "a model's node keeps its parent; move the model's root");
    vtr_entity_set_parent(scene, slot, parent);
    return true;
}

vitrine_result vitrine_entity_set_parent(vitrine_scene *scene, vitrine_entity entity, vitrine_entity parent,
                                         vitrine_error *error) {
    uint32_t slot, parent_slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   VTR_RESOLVE_OPTIONAL(entities, parent, &parent_slot) &&
                   set_parent(scene, slot, parent_slot, status));
}

static bool set_look(vitrine_scene *scene, uint32_t slot, bool hidden, uint32_t mesh, uint32_t material) {
    vtr_entity *entity = &scene->entities.items[slot];
    if (entity->hidden != hidden || entity->mesh != mesh || entity->material != material)
        vtr_scene_touch_structure(scene);
    entity->hidden = hidden;
    entity->mesh = mesh;
    entity->material = material;
    return true;
}

vitrine_result vitrine_entity_set_hidden(vitrine_scene *scene, vitrine_entity entity, uint32_t hidden,
                                         vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(
        VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
        set_look(scene, slot, hidden, scene->entities.items[slot].mesh, scene->entities.items[slot].material));
}

vitrine_result vitrine_entity_set_mesh(vitrine_scene *scene, vitrine_entity entity, vitrine_mesh mesh,
                                       vitrine_material material, vitrine_error *error) {
    uint32_t slot, mesh_slot, material_slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   VTR_RESOLVE_OPTIONAL(meshes, mesh, &mesh_slot) &&
                   VTR_RESOLVE_OPTIONAL(materials, material, &material_slot) &&
                   VTR_REQUIRE(vtr_entity_can_deform(scene, slot, mesh_slot),
                               "the mesh's morph targets or joints do not fit the entity's") &&
                   set_look(scene, slot, scene->entities.items[slot].hidden, mesh_slot, material_slot));
}

static bool are_amounts(const float *values, uint32_t count, vtr_status *status) {
    for (uint32_t i = 0; i < count; i++)
        if (!VTR_REQUIRE(values[i] >= 0 && isfinite(values[i]),
                         "the descriptor's numbers must be finite and not negative"))
            return false;
    return true;
}

/* The clock tells a refining still to start again. */
static bool note_change(vitrine_scene *scene, bool had_memory, vtr_status *status) {
    scene->clock++;
    return had_memory || vtr_fail_memory(status);
}

static bool read_light(const vitrine_light_desc *given, vtr_light *light, vtr_status *status) {
    vitrine_light_desc d;
    if (!VTR_READ_DESC(given, &d, vitrine_light_desc, outer_cone_rad) ||
        !VTR_REQUIRE(d.kind <= VITRINE_LIGHT_DISC, "unknown kind of light %u", d.kind) ||
        !are_amounts(d.color, 3, status) ||
        !are_amounts((float[]){d.intensity, d.range_m, d.inner_cone_rad, d.outer_cone_rad}, 4, status) ||
        !are_amounts((float[]){d.width_m, d.height_m, d.radius_m}, 3, status))
        return false;
    const vec3s color = vtr_vec3_at(d.color, 0);
    *light = (vtr_light){.kind = d.kind,
                         .color = glms_vec3_eq(color, 0) ? glms_vec3_one() : color,
                         .intensity = d.intensity,
                         .range_m = d.range_m,
                         .inner_cone_rad = d.inner_cone_rad,
                         .outer_cone_rad = d.outer_cone_rad > 0 ? d.outer_cone_rad : VTR_PI / 4,
                         .width_m = d.width_m,
                         .height_m = d.height_m,
                         .radius_m = d.radius_m};
    vtr_light_settle_size(light);
    return true;
}

vitrine_result vitrine_entity_set_light(vitrine_scene *scene, vitrine_entity entity, const vitrine_light_desc *desc,
                                        vitrine_error *error) {
    uint32_t slot;
    vtr_light light;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   (!desc || read_light(desc, &light, status)) &&
                   note_change(scene, vtr_entity_set_light(scene, slot, desc ? &light : NULL), status));
}

static bool read_lens(const vitrine_camera_desc *given, vtr_lens *lens, vtr_status *status) {
    vitrine_camera_desc d;
    if (!VTR_READ_DESC(given, &d, vitrine_camera_desc, far_m) ||
        !are_amounts((float[]){d.vertical_fov_rad, d.orthographic_height_m, d.near_m, d.far_m}, 4, status))
        return false;
    *lens = (vtr_lens){d.vertical_fov_rad > 0 ? d.vertical_fov_rad : VTR_PI / 4, d.orthographic_height_m, d.near_m,
                       d.far_m};
    return VTR_REQUIRE(d.vertical_fov_rad < VTR_PI, "the field of view must be below pi") &&
           VTR_REQUIRE(d.far_m == 0 || d.far_m > d.near_m, "far_m must lie beyond near_m");
}

vitrine_result vitrine_entity_set_camera(vitrine_scene *scene, vitrine_entity entity, const vitrine_camera_desc *desc,
                                         vitrine_error *error) {
    uint32_t slot;
    vtr_lens lens;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   (!desc || read_lens(desc, &lens, status)) &&
                   note_change(scene, vtr_entity_set_camera(scene, slot, desc ? &lens : NULL), status));
}
