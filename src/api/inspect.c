#include "api/api.h"
#include "scene/labels.h"

bool vtr_find_view(vitrine_scene *scene, uint32_t width, uint32_t height, vtr_view *view, vtr_status *status) {
    return VTR_REQUIRE(width > 0 && height > 0, "the frame has no pixels") && vtr_update_now(scene, status) &&
           vtr_scene_view(scene, scene->settings.in_force.time_s[0], width, height, view, status);
}

static void widen(const mat4s *matrix, double out[16]) {
    for (int i = 0; i < 16; i++)
        out[i] = matrix->raw[i / 4][i % 4];
}

static bool tell_view(const vitrine_scene *scene, const vtr_view *view, vitrine_view_info *out, vtr_status *status) {
    vitrine_view_info info = {.is_parallel = view->is_parallel,
                              .focal_px = {view->focal_px.x, view->focal_px.y},
                              .center_px = {view->center_px.x, view->center_px.y},
                              .near_m = view->near_m,
                              .far_m = view->far_m};
    if (view->distortion.is_on)
        memcpy(info.distortion, scene->settings.in_force.distortion, sizeof info.distortion);
    widen(&view->world_from_view, info.world_from_view);
    widen(&view->view_from_world, info.view_from_world);
    for (int i = 0; i < 3; i++) {
        info.target_m[i] = scene->origin_m[i] + view->target.raw[i];
        info.world_from_view[12 + i] += scene->origin_m[i];
        for (int k = 0; k < 3; k++)
            info.view_from_world[12 + i] -= info.view_from_world[4 * k + i] * scene->origin_m[k];
    }
    return VTR_WRITE_SIZED(out, &info, vitrine_view_info, target_m);
}

vitrine_result vitrine_scene_view(vitrine_scene *scene, uint32_t width, uint32_t height, vitrine_view_info *info,
                                  vitrine_error *error) {
    vtr_view view;
    VTR_API_RETURN(vtr_find_view(scene, width, height, &view, status) && tell_view(scene, &view, info, status));
}

static bool list_entities(const vitrine_scene *scene, uint32_t parent, vitrine_entity *out, uint32_t capacity,
                          uint32_t *count) {
    const vtr_entity *entities = scene->entities.items;
    *count = 0;
    if (parent == VTR_NONE) {
        for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->entities); slot++)
            if (VTR_POOL_LIVE(&scene->entities, slot) && entities[slot].parent == VTR_NONE && (*count)++ < capacity)
                out[*count - 1] = VTR_HANDLE(vitrine_entity, entities, slot);
        return true;
    }
    /* Children are linked newest first. */
    for (uint32_t slot = entities[parent].first_child; slot != VTR_NONE; slot = entities[slot].next_sibling)
        ++*count;
    for (uint32_t slot = entities[parent].first_child, place = *count; slot != VTR_NONE;
         slot = entities[slot].next_sibling)
        if (--place < capacity)
            out[place] = VTR_HANDLE(vitrine_entity, entities, slot);
    return true;
}

vitrine_result vitrine_scene_entities(const vitrine_scene *scene, vitrine_entity parent, vitrine_entity *out,
                                      uint32_t capacity, uint32_t *count, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(count) && (capacity == 0 || VTR_GIVEN(out)) &&
                   VTR_RESOLVE_OPTIONAL(entities, parent, &slot) && list_entities(scene, slot, out, capacity, count));
}

static bool find_named(const vitrine_scene *scene, uint32_t root, const char *name, vitrine_entity *out,
                       vtr_status *status) {
    const vtr_entity *entities = scene->entities.items;
    for (uint32_t slot = 0; slot < VTR_POOL_END(&scene->entities); slot++) {
        if (entities[slot].name && strcmp(entities[slot].name, name) == 0 &&
            (root == VTR_NONE || vtr_entity_is_within(scene, slot, root))) {
            *out = VTR_HANDLE(vitrine_entity, entities, slot);
            return true;
        }
    }
    return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "no entity is named '%s'", name);
}

vitrine_result vitrine_scene_find(const vitrine_scene *scene, vitrine_entity root, const char *name,
                                  vitrine_entity *out, vitrine_error *error) {
    uint32_t slot;
    if (out)
        *out = (vitrine_entity){0};
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(name) && VTR_GIVEN(out) &&
                   VTR_RESOLVE_OPTIONAL(entities, root, &slot) && find_named(scene, slot, name, out, status));
}

#define HANDLE_OR_NONE(type, pool, slot) ((slot) == VTR_NONE ? (type){0} : VTR_HANDLE(type, pool, slot))

vitrine_transform vtr_tell_transform(const vtr_transform *t) {
    return (vitrine_transform){.translation_m = {t->translation_m[0], t->translation_m[1], t->translation_m[2]},
                               .rotation_xyzw = {t->rotation.x, t->rotation.y, t->rotation.z, t->rotation.w},
                               .scale = {t->scale.x, t->scale.y, t->scale.z}};
}

static bool tell_entity(const vitrine_scene *scene, uint32_t slot, vitrine_entity_info *out, vtr_status *status) {
    const vtr_entity *entity = &scene->entities.items[slot];
    vitrine_entity_info info = {.hidden = entity->hidden,
                                .name = entity->name ? entity->name : "",
                                .parent = HANDLE_OR_NONE(vitrine_entity, entities, entity->parent),
                                .mesh = HANDLE_OR_NONE(vitrine_mesh, meshes, entity->mesh),
                                .material = HANDLE_OR_NONE(vitrine_material, materials, entity->material),
                                .has_children = entity->first_child != VTR_NONE,
                                .has_light = entity->light != VTR_NONE,
                                .has_camera = entity->has_camera,
                                .has_emitter = vtr_entity_emitter(scene, slot) != NULL,
                                .has_water = vtr_entity_water(scene, slot) != NULL,
                                .id = slot + 1,
                                .transform = vtr_tell_transform(&entity->posed),
                                .instance_id = vtr_entity_instance(scene, slot) + 1,
                                .class_id = vtr_entity_class(scene, slot)};
    widen(&entity->world_from_local, info.world_from_local);
    memcpy(info.world_from_local + 12, entity->position_m, sizeof entity->position_m);
    return VTR_WRITE_SIZED(out, &info, vitrine_entity_info, world_from_local);
}

vitrine_result vitrine_entity_describe(vitrine_scene *scene, vitrine_entity entity, vitrine_entity_info *info,
                                       vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(vtr_update_now(scene, status) && VTR_RESOLVE(entities, entity, &slot) &&
                   tell_entity(scene, slot, info, status));
}

static bool tell_light(const vtr_light *light, vitrine_light_desc *out, vtr_status *status) {
    const vitrine_light_desc desc = {.kind = light->kind,
                                     .color = {light->color.x, light->color.y, light->color.z},
                                     .intensity = light->intensity,
                                     .range_m = light->range_m,
                                     .inner_cone_rad = light->inner_cone_rad,
                                     .outer_cone_rad = light->outer_cone_rad,
                                     .width_m = light->width_m,
                                     .height_m = light->height_m,
                                     .radius_m = light->radius_m};
    return VTR_WRITE_SIZED(out, &desc, vitrine_light_desc, outer_cone_rad);
}

vitrine_result vitrine_entity_get_light(const vitrine_scene *scene, vitrine_entity entity, vitrine_light_desc *light,
                                        vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) &&
                   VTR_REQUIRE(scene->entities.items[slot].light != VTR_NONE, "the entity has no light") &&
                   tell_light(&scene->lights.items[scene->entities.items[slot].light].data, light, status));
}

static bool tell_lens(const vitrine_scene *scene, uint32_t slot, vitrine_camera_desc *out, vtr_status *status) {
    for (uint32_t i = 0; i < scene->cameras.count; i++) {
        const vtr_lens *lens = &scene->cameras.items[i].data.lens;
        const vitrine_camera_desc desc = {0, lens->vertical_fov_rad, lens->orthographic_height_m, lens->near_m,
                                          lens->far_m};
        if (scene->cameras.items[i].entity == slot)
            return VTR_WRITE_SIZED(out, &desc, vitrine_camera_desc, far_m);
    }
    return vtr_fail(status, VITRINE_ERROR_ARGUMENT, "the entity has no camera");
}

vitrine_result vitrine_entity_get_camera(const vitrine_scene *scene, vitrine_entity entity, vitrine_camera_desc *camera,
                                         vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_RESOLVE(entities, entity, &slot) && tell_lens(scene, slot, camera, status));
}

static bool list_materials(const vitrine_scene *scene, const vtr_entity *entity, vitrine_material *out,
                           uint32_t capacity, uint32_t *count) {
    const vtr_mesh *mesh = entity->mesh == VTR_NONE ? &(vtr_mesh){0} : &scene->meshes.items[entity->mesh].data;
    *count = 0;
    for (uint32_t i = 0; i < mesh->primitives.count; i++) {
        const uint32_t slot = entity->material != VTR_NONE ? entity->material : mesh->primitives.items[i].material;
        bool is_new = slot != VTR_NONE && (i == 0 || entity->material == VTR_NONE);
        for (uint32_t k = 0; is_new && k < i; k++)
            is_new = mesh->primitives.items[k].material != slot;
        if (is_new && (*count)++ < capacity)
            out[*count - 1] = VTR_HANDLE(vitrine_material, materials, slot);
    }
    return true;
}

vitrine_result vitrine_entity_materials(const vitrine_scene *scene, vitrine_entity entity, vitrine_material *out,
                                        uint32_t capacity, uint32_t *count, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(count) && (capacity == 0 || VTR_GIVEN(out)) &&
                   VTR_RESOLVE(entities, entity, &slot) &&
                   list_materials(scene, &scene->entities.items[slot], out, capacity, count));
}

static bool get_property(vtr_material *material, const char *name, float *values, uint32_t count, vtr_status *status) {
    const vtr_material_property *property = vtr_material_property_find(name);
    return VTR_REQUIRE(property, "a material has no property '%s'", name) &&
           VTR_REQUIRE(count == property->count, "%s has %u numbers", name, property->count) &&
           memcpy(values, vtr_material_values(material, property), count * sizeof *values);
}

vitrine_result vitrine_material_get(const vitrine_scene *scene, vitrine_material material, const char *property,
                                    float *values, uint32_t count, vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(property) && VTR_GIVEN(values) &&
                   VTR_RESOLVE(materials, material, &slot) &&
                   get_property(&scene->materials.items[slot].data, property, values, count, status));
}

vitrine_result vitrine_material_name(const vitrine_scene *scene, vitrine_material material, const char **name,
                                     vitrine_error *error) {
    uint32_t slot;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(name) && VTR_RESOLVE(materials, material, &slot) &&
                   (*name = scene->materials.items[slot].data.name ? scene->materials.items[slot].data.name : ""));
}

static bool get_texture(const vitrine_scene *scene, const vtr_material *material, const char *name,
                        vitrine_texture *out, vtr_status *status) {
    const uint32_t use = vtr_texture_slot_find(name);
    if (!VTR_REQUIRE(use != VTR_NONE, "a material has no texture slot '%s'", name))
        return false;
    *out = HANDLE_OR_NONE(vitrine_texture, textures, material->textures[use].image);
    return true;
}

vitrine_result vitrine_material_get_texture(const vitrine_scene *scene, vitrine_material material, const char *slot,
                                            vitrine_texture *texture, vitrine_error *error) {
    uint32_t index;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(slot) && VTR_GIVEN(texture) &&
                   VTR_RESOLVE(materials, material, &index) &&
                   get_texture(scene, &scene->materials.items[index].data, slot, texture, status));
}
