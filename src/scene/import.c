/* Moves a model into a scene. All memory is taken first, so that the rest cannot fail half way. */
#include "base/sort.h"
#include "scene/scene.h"

typedef struct {
    uint32_t *images, *materials, *meshes, *nodes, *variants; /* Each item's slot in the scene. */
    vtr_keyed *cameras;                                       /* Room to sort the nodes by camera. */
} slot_map;

static uint32_t mapped(const uint32_t *slots, uint32_t index) {
    return index == VTR_NONE ? VTR_NONE : slots[index];
}

static bool is_deformed(const vtr_node *node) {
    return node->skin != VTR_NONE || node->weight_count > 0;
}

/* Fills the room after the scene's skins. */
static bool reserve_skins(vitrine_scene *scene, const vtr_model *model) {
    if (!VTR_RESERVE(&scene->skins, (size_t)scene->skins.count + model->skins.count))
        return false;
    for (uint32_t i = 0; i < model->skins.count; i++) {
        vtr_scene_skin *skins = scene->skins.items + scene->skins.count;
        const uint32_t count = model->skins.items[i].joint_count;
        skins[i] = (vtr_scene_skin){.generations = VTR_NEW(uint32_t, count), .mesh_from_bind = VTR_NEW(mat4s, count)};
        if (skins[i].generations && skins[i].mesh_from_bind)
            continue;
        for (uint32_t k = 0; k <= i; k++) {
            free(skins[k].generations);
            free(skins[k].mesh_from_bind);
        }
        return false;
    }
    return true;
}

static bool reserve(vitrine_scene *scene, const vtr_model *model) {
    size_t lights = scene->lights.count, cameras = scene->cameras.count, deformers = scene->deformers.count;
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        lights += model->nodes.items[i].light != VTR_NONE;
        cameras += model->nodes.items[i].camera != VTR_NONE;
        deformers += is_deformed(&model->nodes.items[i]);
    }
    return vtr_scene_reserve_entities(scene, model->nodes.count + 1) &&
           VTR_POOL_RESERVE(&scene->textures, model->images.count) &&
           VTR_POOL_RESERVE(&scene->materials, model->materials.count) &&
           VTR_POOL_RESERVE(&scene->meshes, model->meshes.count) && VTR_RESERVE(&scene->lights, lights) &&
           VTR_RESERVE(&scene->cameras, cameras) &&
           VTR_RESERVE(&scene->animations, (size_t)scene->animations.count + model->animations.count) &&
           VTR_RESERVE(&scene->deformers, deformers) &&
           VTR_RESERVE(&scene->variants, (size_t)scene->variants.count + model->variants.count) &&
           reserve_skins(scene, model);
}

/* One with the name of an earlier file's is the same variant. */
static void move_variants(vitrine_scene *scene, vtr_model *model, const slot_map *map) {
    const uint32_t earlier = scene->variants.count;
    for (uint32_t i = 0; i < model->variants.count; i++) {
        uint32_t same = 0;
        while (same < earlier && strcmp(scene->variants.items[same], model->variants.items[i]) != 0)
            same++;
        map->variants[i] = same < earlier ? same : scene->variants.count++;
        if (same == earlier) {
            scene->variants.items[map->variants[i]] = model->variants.items[i];
            model->variants.items[i] = NULL;
        }
        scene->has_new_variants = true;
    }
}

static void map_primitive(vtr_primitive *p, const slot_map *map) {
    p->material = mapped(map->materials, p->material);
    p->original_mesh = p->is_twin ? map->meshes[p->original_mesh] : VTR_NONE;
    for (uint32_t i = 0; i < p->variants.count; i++)
        p->variants.items[i] = (vtr_variant_choice){mapped(map->variants, p->variants.items[i].variant),
                                                    mapped(map->materials, p->variants.items[i].material)};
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
        map->meshes[i] = vtr_scene_add_mesh(scene, *mesh);
        for (uint32_t k = 0; k < mesh->primitives.count; k++)
            map_primitive(&mesh->primitives.items[k], map);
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
        scene->entities.items[slot].is_instance = node->is_instance;
        if (is_deformed(node)) {
            scene->entities.items[slot].deformer = scene->deformers.count;
            scene->deformers.items[scene->deformers.count++] =
                (vtr_deformer){.entity = slot,
                               .skin = node->skin == VTR_NONE ? VTR_NONE : scene->skins.count + node->skin,
                               .weight_count = node->weight_count,
                               .weights = node->weights,
                               .revision = ++scene->clock};
            node->weights = NULL;
        }
        if (node->light != VTR_NONE)
            vtr_entity_set_light(scene, slot, &model->lights.items[node->light]);
    }
}

static void move_skins(vitrine_scene *scene, vtr_model *model, const slot_map *map) {
    for (uint32_t i = 0; i < model->skins.count; i++) {
        vtr_scene_skin *skin = &scene->skins.items[scene->skins.count++];
        skin->data = model->skins.items[i];
        for (uint32_t k = 0; k < skin->data.joint_count; k++) {
            skin->data.joints[k] = map->nodes[skin->data.joints[k]];
            skin->generations[k] = VTR_POOL_GENERATION(&scene->entities, skin->data.joints[k]);
        }
    }
    model->skins.count = 0;
}

/* In the order of the file's cameras, since that is how users count them. */
static void move_cameras(vitrine_scene *scene, vtr_model *model, const slot_map *map) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->nodes.count; i++)
        if (model->nodes.items[i].camera != VTR_NONE)
            map->cameras[count++] = (vtr_keyed){model->nodes.items[i].camera, map->nodes[i]};
    vtr_sort_keyed(map->cameras, map->cameras + count, count);
    for (uint32_t i = 0; i < count; i++) {
        vtr_camera *camera = &model->cameras.items[map->cameras[i].key];
        vtr_entity_set_camera(scene, map->cameras[i].value, &camera->lens);
        scene->cameras.items[scene->cameras.count - 1].data.name = camera->name;
        camera->name = NULL;
    }
}

static void move_animations(vitrine_scene *scene, vtr_model *model, const slot_map *map, uint32_t root) {
    for (uint32_t i = 0; i < model->animations.count; i++) {
        vtr_animation *animation = &model->animations.items[i];
        for (uint32_t k = 0; k < animation->channels.count; k++) {
            vtr_channel *channel = &animation->channels.items[k];
            const bool is_material = channel->path == VTR_PATH_MATERIAL;
            channel->target = (is_material ? map->materials : map->nodes)[channel->target];
            channel->target_generation =
                vtr_item_link(scene, is_material ? VTR_MATERIALS : VTR_ENTITIES, channel->target).generation;
        }
        animation->model_slot = root;
        animation->model_generation = VTR_POOL_GENERATION(&scene->entities, root);
        animation->index_in_model = i;
        animation->is_models_choice = i == 0;
        scene->animations.items[scene->animations.count++] = *animation;
    }
    model->animations.count = 0;
}

/* Returns the new root. */
static uint32_t move_layout(vitrine_scene *scene, vtr_model *model, const slot_map *map) {
    const uint32_t root = vtr_scene_add_entity(scene, VTR_NONE, NULL, &VTR_TRANSFORM_IDENTITY);
    scene->entities.items[root].role = VTR_MODEL_ROOT;
    move_nodes(scene, model, map, root);
    move_skins(scene, model, map);
    move_cameras(scene, model, map);
    move_animations(scene, model, map, root);
    return root;
}

bool vtr_scene_add_layout(vitrine_scene *scene, vtr_model *layout, vtr_layout_slots slots, uint32_t *root) {
    const slot_map map = {.materials = slots.materials,
                          .meshes = slots.meshes,
                          .nodes = slots.nodes,
                          .cameras = VTR_NEW(vtr_keyed, 2 * (size_t)layout->nodes.count)};
    const bool ok = map.cameras && reserve(scene, layout);
    if (ok)
        *root = move_layout(scene, layout, &map);
    free(map.cameras);
    return ok;
}

bool vtr_scene_add_model(vitrine_scene *scene, vtr_model *model, uint32_t *root, vtr_status *status) {
    const slot_map map = {VTR_NEW(uint32_t, model->images.count),   VTR_NEW(uint32_t, model->materials.count),
                          VTR_NEW(uint32_t, model->meshes.count),   VTR_NEW(uint32_t, model->nodes.count),
                          VTR_NEW(uint32_t, model->variants.count), VTR_NEW(vtr_keyed, 2 * (size_t)model->nodes.count)};
    const bool ok =
        map.images && map.materials && map.meshes && map.nodes && map.variants && map.cameras && reserve(scene, model);
    if (ok) {
        move_variants(scene, model, &map);
        move_content(scene, model, &map);
        *root = move_layout(scene, model, &map);
    }
    free(map.images);
    free(map.materials);
    free(map.meshes);
    free(map.nodes);
    free(map.variants);
    free(map.cameras);
    return ok || vtr_fail_memory(status);
}
