/* Moves a model into a scene. All memory is taken first, so that the rest cannot fail half way. */
#include "scene/scene.h"

typedef struct {
    uint32_t *images, *materials, *meshes, *nodes; /* Each item's slot in the scene. */
} slot_map;

static uint32_t mapped(const uint32_t *slots, uint32_t index) {
    return index == VTR_NONE ? VTR_NONE : slots[index];
}

static bool reserve(vitrine_scene *scene, const vtr_model *model) {
    size_t lights = scene->lights.count, cameras = scene->cameras.count;
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        lights += model->nodes.items[i].light != VTR_NONE;
        cameras += model->nodes.items[i].camera != VTR_NONE;
    }
    return vtr_scene_reserve_entities(scene, model->nodes.count + 1) &&
           VTR_POOL_RESERVE(&scene->textures, model->images.count) &&
           VTR_POOL_RESERVE(&scene->materials, model->materials.count) &&
           VTR_POOL_RESERVE(&scene->meshes, model->meshes.count) && VTR_RESERVE(&scene->lights, lights) &&
           VTR_RESERVE(&scene->cameras, cameras) &&
           VTR_RESERVE(&scene->animations, (size_t)scene->animations.count + model->animations.count);
}

static void move_content(vitrine_scene *scene, vtr_model *model, const slot_map *map) {
    for (uint32_t i = 0; i < model->images.count; i++) {
        map->images[i] = vtr_scene_add_texture(scene, model->images.items[i].bitmap);
        model->images.items[i].bitmap.rgba8 = NULL;
    }
    for (uint32_t i = 0; i < model->materials.count; i++) {
        vtr_material *material = &model->materials.items[i];
        for (uint32_t k = 0; k < VTR_SLOT_COUNT; k++)
            material->textures[k].image = mapped(map->images, material->textures[k].image);
        map->materials[i] = vtr_scene_add_material(scene, material);
    }
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        vtr_mesh *mesh = &model->meshes.items[i];
        for (uint32_t k = 0; k < mesh->primitives.count; k++)
            mesh->primitives.items[k].material = mapped(map->materials, mesh->primitives.items[k].material);
        map->meshes[i] = vtr_scene_add_mesh(scene, *mesh);
    }
    model->materials.count = model->meshes.count = 0;
}

static void move_nodes(vitrine_scene *scene, vtr_model *model, const slot_map *map, uint32_t root) {
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        vtr_node *node = &model->nodes.items[i];
        const uint32_t parent = node->parent == VTR_NONE ? root : map->nodes[node->parent];
        const uint32_t slot = map->nodes[i] = vtr_scene_add_entity(scene, parent, node->name, &node->transform);
        node->name = NULL;
        scene->entities.items[slot].mesh = mapped(map->meshes, node->mesh);
        scene->entities.items[slot].hidden = node->hidden;
        if (node->light != VTR_NONE)
            vtr_entity_set_light(scene, slot, &model->lights.items[node->light]);
    }
}

/* In the order of the file's cameras, since that is how users count them. */
static void move_cameras(vitrine_scene *scene, vtr_model *model, const slot_map *map) {
    for (uint32_t camera = 0; camera < model->cameras.count; camera++) {
        for (uint32_t i = 0; i < model->nodes.count; i++) {
            if (model->nodes.items[i].camera == camera) {
                vtr_entity_set_camera(scene, map->nodes[i], &model->cameras.items[camera].lens);
                scene->cameras.items[scene->cameras.count - 1].data.name = model->cameras.items[camera].name;
                model->cameras.items[camera].name = NULL;
            }
        }
    }
}

static void move_animations(vitrine_scene *scene, vtr_model *model, const slot_map *map) {
    for (uint32_t i = 0; i < model->animations.count; i++) {
        vtr_animation *animation = &model->animations.items[i];
        for (uint32_t k = 0; k < animation->channels.count; k++) {
            vtr_channel *channel = &animation->channels.items[k];
            channel->target = map->nodes[channel->target];
            channel->target_generation = VTR_POOL_GENERATION(&scene->entities, channel->target);
        }
        scene->animations.items[scene->animations.count++] = *animation;
    }
    model->animations.count = 0;
}

bool vtr_scene_add_model(vitrine_scene *scene, vtr_model *model, uint32_t *root, vtr_status *status) {
    const slot_map map = {VTR_NEW(uint32_t, model->images.count), VTR_NEW(uint32_t, model->materials.count),
                          VTR_NEW(uint32_t, model->meshes.count), VTR_NEW(uint32_t, model->nodes.count)};
    const bool ok = map.images && map.materials && map.meshes && map.nodes && reserve(scene, model);
    if (ok) {
        *root = vtr_scene_add_entity(scene, VTR_NONE, NULL, &VTR_TRANSFORM_IDENTITY);
        move_content(scene, model, &map);
        move_nodes(scene, model, &map, *root);
        move_cameras(scene, model, &map);
        move_animations(scene, model, &map);
    }
    free(map.images);
    free(map.materials);
    free(map.meshes);
    free(map.nodes);
    return ok || vtr_fail_memory(status);
}
