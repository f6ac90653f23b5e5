#include "scene/scene.h"

const vtr_slots *vtr_item_slots(const vitrine_scene *scene, vtr_item_kind kind) {
    const vtr_slots *slots[] = {&scene->entities.slots, &scene->meshes.slots, &scene->materials.slots,
                                &scene->textures.slots};
    return slots[kind];
}

vtr_link vtr_item_link(const vitrine_scene *scene, vtr_item_kind kind, uint32_t slot) {
    return slot == VTR_NONE ? (vtr_link){0} : (vtr_link){slot, vtr_item_slots(scene, kind)->generations.items[slot]};
}

bool vtr_item_is_live(const vitrine_scene *scene, vtr_item_kind kind, vtr_link link) {
    return vtr_slots_match(vtr_item_slots(scene, kind), link.slot, link.generation);
}

uint64_t vtr_item_print(const vitrine_scene *scene, vtr_item_kind kind, uint32_t slot) {
    if (kind != VTR_ENTITIES)
        return kind == VTR_MATERIALS ? scene->materials.items[slot].revision : 0;
    const vtr_entity *entity = &scene->entities.items[slot];
    const uint32_t rest[] = {entity->parent,     entity->mesh, entity->material, entity->hidden,
                             entity->has_camera, entity->held, entity->class_id};
    uint64_t print = vtr_hash(vtr_hash(VTR_HASH_START, &entity->rest, sizeof entity->rest), rest, sizeof rest);
    const uint32_t morph_count = vtr_entity_morph_count(scene, entity);
    if (morph_count > 0)
        print = vtr_hash(print, scene->deformers.items[entity->deformer].weights + morph_count,
                         morph_count * sizeof(float));
    if (entity->light != VTR_NONE)
        print = vtr_hash(print, &scene->lights.items[entity->light].data, sizeof(vtr_light));
    for (uint32_t i = 0; entity->has_camera && i < scene->cameras.count; i++)
        if (scene->cameras.items[i].entity == slot)
            print = vtr_hash(print, &scene->cameras.items[i].data.lens, sizeof(vtr_lens));
    return print;
}

void vtr_model_source_free(vtr_model_source *model) {
    if (model->layout && --model->layout->holders == 0) {
        vtr_model_free(&model->layout->model);
        free(model->layout);
    }
    free(model->path);
    free(model->gltf_scene);
    free(model->entry);
    for (int kind = 0; kind < VTR_ITEM_KINDS; kind++)
        free(model->parts[kind].items);
}

static void free_shape(vtr_shape_source *shape) {
    (void)shape;
}

static void free_texture(vtr_texture_source *texture) {
    free(texture->name);
    free(texture->path);
}

static void free_path(vtr_path *path) {
    free(path->points);
    free(path->keys.items);
}

static void free_camera_setting(vtr_camera_setting *setting) {
    free(setting->value);
}

/* A model takes its slots in order, its root's first. */
static bool foresee_parts(const vitrine_scene *scene, const vtr_model *model, vtr_model_source *source) {
    const uint32_t counts[] = {model->nodes.count, model->meshes.count, model->materials.count, model->images.count};
    for (vtr_item_kind kind = 0; kind < VTR_ITEM_KINDS; kind++) {
        if (!VTR_RESIZE(&source->parts[kind], counts[kind]))
            return false;
        for (uint32_t i = 0; i < counts[kind]; i++) {
            const vtr_slots *slots = vtr_item_slots(scene, kind);
            const uint32_t turn = i + (kind == VTR_ENTITIES), vacant = slots->vacant.count;
            source->parts[kind].items[i].link.slot =
                turn < vacant ? slots->vacant.items[vacant - 1 - turn] : slots->generations.count + turn - vacant;
        }
    }
    return true;
}

static bool keep_layout(const vtr_model *model, vtr_model_source *source) {
    if (!(source->layout = VTR_NEW(vtr_model_layout, 1)))
        return false;
    source->layout->holders = 1;
    return vtr_model_copy_layout(model, &source->layout->model);
}

bool vtr_source_add_model(vitrine_scene *scene, vtr_bytes bytes, const vtr_load_options *options, const char *path,
                          uint32_t *root, vtr_status *status) {
    vtr_model model = {0};
    vtr_model_source source = {.up_axis = options->up_axis};
    const bool ok = vtr_model_load(bytes, options, &model, status) &&
                    ((VTR_RESERVE(&scene->source.models, (size_t)scene->source.models.count + 1) &&
                      (!path || (source.path = vtr_duplicate_text(path))) &&
                      (source.gltf_scene = vtr_duplicate_text(options->scene)) &&
                      (source.entry = vtr_duplicate_text(options->entry)) && foresee_parts(scene, &model, &source) &&
                      keep_layout(&model, &source)) ||
                     vtr_fail_memory(status)) &&
                    vtr_scene_add_model(scene, &model, root, status);
    vtr_model_free(&model);
    if (!ok) {
        vtr_model_source_free(&source);
        return false;
    }
    source.root = source.first_of_materials = vtr_item_link(scene, VTR_ENTITIES, *root);
    for (vtr_item_kind kind = 0; kind < VTR_ITEM_KINDS; kind++) {
        for (uint32_t i = 0; i < source.parts[kind].count; i++) {
            const uint32_t slot = source.parts[kind].items[i].link.slot;
            source.parts[kind].items[i] =
                (vtr_model_part){vtr_item_link(scene, kind, slot), vtr_item_print(scene, kind, slot)};
        }
    }
    scene->source.models.items[scene->source.models.count++] = source;
    return true;
}

/* Without a scene, nothing is kept. */
static void prune(const vitrine_scene *scene, vtr_scene_source *source) {
#define PRUNE(list, link, kind, release)                                                                               \
    do {                                                                                                               \
        uint32_t kept = 0;                                                                                             \
        for (uint32_t i = 0; i < source->list.count; i++)                                                              \
            if (scene && vtr_item_is_live(scene, kind, source->list.items[i].link))                                    \
                source->list.items[kept++] = source->list.items[i];                                                    \
            else                                                                                                       \
                release(&source->list.items[i]);                                                                       \
        if ((source->list.count = kept) == 0)                                                                          \
            VTR_FREE(&source->list);                                                                                   \
    } while (0)
    PRUNE(models, root, VTR_ENTITIES, vtr_model_source_free);
    PRUNE(shapes, mesh, VTR_MESHES, free_shape);
    PRUNE(textures, texture, VTR_TEXTURES, free_texture);
    PRUNE(paths, entity, VTR_ENTITIES, free_path);
    PRUNE(camera_settings, camera, VTR_ENTITIES, free_camera_setting);
#undef PRUNE
}

void vtr_source_prune(vitrine_scene *scene) {
    prune(scene, &scene->source);
}

void vtr_scene_source_free(vtr_scene_source *source) {
    prune(NULL, source);
}
