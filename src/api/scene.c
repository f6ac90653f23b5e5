#include "api/api.h"

vitrine_result vitrine_scene_create(vitrine_scene **out, vitrine_error *error) {
    if (out)
        *out = NULL;
    VTR_API_RETURN(VTR_GIVEN(out) && vtr_scene_create(out, status));
}

void vitrine_scene_destroy(vitrine_scene *scene) {
    if (scene)
        vtr_scene_destroy(scene);
}

static void count_geometry(const vitrine_scene *scene, vitrine_scene_info *info) {
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->entities); i++) {
        const vtr_entity *entity = &scene->entities.items[i];
        if (!entity->visible || entity->mesh == VTR_NONE)
            continue;
        const vtr_mesh *mesh = &scene->meshes.items[entity->mesh].data;
        for (uint32_t k = 0; k < mesh->primitives.count; k++) {
            const vtr_primitive *p = &mesh->primitives.items[k];
            *(p->topology == VITRINE_TRIANGLES ? &info->triangles
              : p->topology == VITRINE_LINES   ? &info->lines
                                               : &info->points) += p->index_count / vtr_topology_corners(p->topology);
            info->vertices += p->vertex_count;
        }
    }
}

static bool describe(vitrine_scene *scene, vitrine_scene_info *out, vtr_status *status) {
    if (!vtr_scene_update(scene, scene->settings.in_force.time_s[0], status))
        return false;
    vitrine_scene_info info = {.entities = scene->entities.slots.live_count,
                               .meshes = scene->meshes.slots.live_count,
                               .materials = scene->materials.slots.live_count,
                               .textures = scene->textures.slots.live_count,
                               .lights = scene->lights.count,
                               .cameras = scene->cameras.count,
                               .animations = scene->animations.count};
    count_geometry(scene, &info);
    for (uint32_t i = 0; i < scene->lights.count; i++) {
        info.rectangle_lights += scene->lights.items[i].data.kind == VITRINE_LIGHT_RECTANGLE;
        info.disc_lights += scene->lights.items[i].data.kind == VITRINE_LIGHT_DISC;
    }
    const vtr_box bounds = vtr_scene_tight_bounds(scene);
    for (int i = 0; i < 3 && !vtr_box_is_empty(bounds); i++) {
        info.bounds_min_m[i] = scene->origin_m[i] + bounds.min.raw[i];
        info.bounds_max_m[i] = scene->origin_m[i] + bounds.max.raw[i];
    }
    return VTR_WRITE_SIZED(out, &info, vitrine_scene_info, bounds_max_m);
}

vitrine_result vitrine_scene_describe(vitrine_scene *scene, vitrine_scene_info *info, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && describe(scene, info, status));
}

static bool tell_camera(const vitrine_scene *scene, const vtr_scene_camera *camera, const char **name,
                        vitrine_entity *entity) {
    const char *entity_name = scene->entities.items[camera->entity].name;
    if (name)
        *name = camera->data.name ? camera->data.name : entity_name ? entity_name : "";
    if (entity)
        *entity = VTR_HANDLE(vitrine_entity, entities, camera->entity);
    return true;
}

vitrine_result vitrine_scene_camera(const vitrine_scene *scene, uint32_t index, const char **name,
                                    vitrine_entity *entity, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_REQUIRE(index < scene->cameras.count, "there is no camera %u", index) &&
                   tell_camera(scene, &scene->cameras.items[index], name, entity));
}

bool vtr_tell_animation(const vtr_animation *animation, const char **name, double *duration_s) {
    if (name)
        *name = animation->name ? animation->name : "";
    if (duration_s)
        *duration_s = animation->duration_s;
    return true;
}

vitrine_result vitrine_scene_animation(const vitrine_scene *scene, uint32_t index, const char **name,
                                       double *duration_s, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) &&
                   VTR_REQUIRE(index < scene->animations.count, "there is no animation %u", index) &&
                   vtr_tell_animation(&scene->animations.items[index], name, duration_s));
}

vitrine_result vitrine_scene_variant(const vitrine_scene *scene, uint32_t index, const char **name,
                                     vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_REQUIRE(index < scene->variants.count, "there is no variant %u", index) &&
                   name && (*name = scene->variants.items[index]));
}
