/* Places a loaded model again, from the layout that was kept of it and the content that is in the scene. */
#include "scene/scene.h"

static bool changes_materials(const vtr_model *layout) {
    for (uint32_t i = 0; i < layout->animations.count; i++)
        for (uint32_t k = 0; k < layout->animations.items[i].channels.count; k++)
            if (layout->animations.items[i].channels.items[k].path == VTR_PATH_MATERIAL)
                return true;
    return false;
}

static bool copy_material(vitrine_scene *scene, vtr_model_part *part) {
    vtr_material material = scene->materials.items[part->link.slot].data;
    const bool is_changed = vtr_item_print(scene, VTR_MATERIALS, part->link.slot) != part->print;
    if (!VTR_POOL_RESERVE(&scene->materials, 1) ||
        (material.name && !(material.name = vtr_duplicate_text(material.name))))
        return false;
    const uint32_t slot = vtr_scene_add_material(scene, &material);
    part->link = vtr_item_link(scene, VTR_MATERIALS, slot);
    part->print = is_changed ? 0 : vtr_item_print(scene, VTR_MATERIALS, slot);
    return true;
}

static uint32_t copy_of(const vtr_model_source *original, const vtr_model_source *copy, uint32_t material) {
    for (uint32_t i = 0; i < copy->parts[VTR_MATERIALS].count; i++)
        if (original->parts[VTR_MATERIALS].items[i].link.slot == material &&
            copy->parts[VTR_MATERIALS].items[i].link.generation)
            return copy->parts[VTR_MATERIALS].items[i].link.slot;
    return material;
}

/* A mesh of twins, which share the original's geometry on the host and on a device. */
static bool copy_mesh(vitrine_scene *scene, const vtr_model_source *original, const vtr_model_source *copy,
                      vtr_model_part *part) {
    vtr_mesh mesh = {0};
    if (!VTR_POOL_RESERVE(&scene->meshes, 1) ||
        !vtr_mesh_make_twin(&scene->meshes.items[part->link.slot].data, part->link.slot, &mesh)) {
        vtr_mesh_free(&mesh);
        return false;
    }
    for (vtr_primitive *p = mesh.primitives.items; p < mesh.primitives.items + mesh.primitives.count; p++) {
        p->material = copy_of(original, copy, p->material);
        for (uint32_t i = 0; i < p->variants.count; i++)
            p->variants.items[i].material = copy_of(original, copy, p->variants.items[i].material);
    }
    part->link = vtr_item_link(scene, VTR_MESHES, vtr_scene_add_mesh(scene, mesh));
    return true;
}

static bool take_parts(vitrine_scene *scene, const vtr_model_source *original, vtr_item_kind kind, bool copies,
                       vtr_model_source *source) {
    if (!VTR_RESIZE(&source->parts[kind], original->parts[kind].count))
        return false;
    for (uint32_t i = 0; i < original->parts[kind].count; i++) {
        vtr_model_part part = original->parts[kind].items[i];
        if (!vtr_item_is_live(scene, kind, part.link))
            continue;
        if (copies && !(kind == VTR_MESHES ? copy_mesh(scene, original, source, &part) : copy_material(scene, &part)))
            return false;
        source->parts[kind].items[i] = part;
    }
    return true;
}

static void remove_copies(vitrine_scene *scene, const vtr_model_source *source) {
    for (uint32_t i = 0; i < source->parts[VTR_MESHES].count; i++)
        if (source->parts[VTR_MESHES].items[i].link.generation)
            vtr_scene_remove_mesh(scene, source->parts[VTR_MESHES].items[i].link.slot);
    for (uint32_t i = 0; i < source->parts[VTR_MATERIALS].count; i++)
        if (source->parts[VTR_MATERIALS].items[i].link.generation)
            vtr_scene_remove_material(scene, source->parts[VTR_MATERIALS].items[i].link.slot);
}

static uint32_t *slots_of(const vtr_model_source *source, vtr_item_kind kind) {
    uint32_t *slots = VTR_NEW(uint32_t, source->parts[kind].count);
    for (uint32_t i = 0; slots && i < source->parts[kind].count; i++) {
        const vtr_link link = source->parts[kind].items[i].link;
        slots[i] = link.generation ? link.slot : VTR_NONE;
    }
    return slots;
}

static bool add_nodes(vitrine_scene *scene, vtr_model_source *source, uint32_t *root) {
    vtr_model layout = {0};
    const uint32_t node_count = source->layout->model.nodes.count;
    const vtr_layout_slots slots = {.meshes = slots_of(source, VTR_MESHES),
                                    .materials = slots_of(source, VTR_MATERIALS),
                                    .nodes = VTR_NEW(uint32_t, node_count)};
    const bool ok =
        slots.meshes && slots.materials && slots.nodes && VTR_RESIZE(&source->parts[VTR_ENTITIES], node_count) &&
        vtr_model_copy_layout(&source->layout->model, &layout) && vtr_scene_add_layout(scene, &layout, slots, root);
    for (uint32_t i = 0; ok && i < node_count; i++)
        source->parts[VTR_ENTITIES].items[i] = (vtr_model_part){vtr_item_link(scene, VTR_ENTITIES, slots.nodes[i]),
                                                                vtr_item_print(scene, VTR_ENTITIES, slots.nodes[i])};
    vtr_model_free(&layout);
    free(slots.meshes);
    free(slots.materials);
    free(slots.nodes);
    return ok;
}

bool vtr_source_place_again(vitrine_scene *scene, uint32_t model, bool owns_materials, uint32_t *root,
                            vtr_status *status) {
    if (!VTR_RESERVE(&scene->source.models, (size_t)scene->source.models.count + 1))
        return vtr_fail_memory(status);
    const vtr_model_source *original = &scene->source.models.items[model];
    if (changes_materials(&original->layout->model)) {
        vtr_scene_rest(scene);
        owns_materials = true;
    }
    vtr_model_source source = {.up_axis = original->up_axis, .layout = original->layout};
    source.layout->holders++;
    if ((original->path && !(source.path = vtr_duplicate_text(original->path))) ||
        !(source.gltf_scene = vtr_duplicate_text(original->gltf_scene)) ||
        !(source.entry = vtr_duplicate_text(original->entry)) ||
        !take_parts(scene, original, VTR_TEXTURES, false, &source) ||
        !take_parts(scene, original, VTR_MATERIALS, owns_materials, &source) ||
        !take_parts(scene, original, VTR_MESHES, owns_materials, &source) || !add_nodes(scene, &source, root)) {
        if (owns_materials)
            remove_copies(scene, &source);
        vtr_model_source_free(&source);
        return vtr_fail_memory(status);
    }
    source.root = vtr_item_link(scene, VTR_ENTITIES, *root);
    source.first_of_materials = owns_materials ? source.root : original->first_of_materials;
    scene->source.models.items[scene->source.models.count++] = source;
    return true;
}
