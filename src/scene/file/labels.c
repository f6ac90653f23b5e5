/* Chooses what a saved file holds, and what it calls each item. */
#include "scene/file/writer.h"

static bool label(vtr_writer *w, vtr_item_kind kind, uint32_t slot, const char *own_name) {
    static const char *const stems[VTR_ITEM_KINDS] = {"entity", "shape", "material", "texture"};
    if (slot == VTR_NONE || w->labels[kind][slot].text)
        return true;
    const bool is_fit = own_name && *own_name && !strpbrk(own_name, "/,\r\n") && strcmp(own_name, "none") != 0;
    vtr_text text = {0};
    if (is_fit)
        vtr_text_add(&text, "%s", own_name);
    /* Not numbered by slot, since slots differ once the file is loaded again. */
    for (uint64_t number = w->taken[kind].count;
         !text.failed && (!text.data || vtr_names_find(&w->taken[kind], text.data) != VTR_NONE); number += 1000000) {
        text.length = 0;
        vtr_text_add(&text, "%s-%llu", is_fit ? own_name : stems[kind], (unsigned long long)number);
    }
    w->labels[kind][slot].text = text.data;
    return !text.failed && vtr_names_add(&w->taken[kind], text.data, slot);
}

static bool label_model(vtr_writer *w, const vtr_model_source *model) {
    if (!label(w, VTR_ENTITIES, model->root.slot, w->scene->entities.items[model->root.slot].name))
        return false;
    for (vtr_item_kind kind = 0; kind < VTR_ITEM_KINDS; kind++) {
        for (uint32_t i = 0; i < model->parts[kind].count; i++) {
            const vtr_model_part *part = &model->parts[kind].items[i];
            vtr_text text = {0};
            /* What models share is named after the first. */
            if (!vtr_item_is_live(w->scene, kind, part->link) || w->labels[kind][part->link.slot].text)
                continue;
            vtr_text_add(&text, "%s/%u", w->labels[VTR_ENTITIES][model->root.slot].text, i);
            w->labels[kind][part->link.slot] =
                (vtr_label){text.data, true, vtr_item_print(w->scene, kind, part->link.slot) != part->print};
            if (text.failed)
                return false;
        }
    }
    return true;
}

static bool is_identity(const vtr_transform *t) {
    return t->translation_m[0] == 0 && t->translation_m[1] == 0 && t->translation_m[2] == 0 && t->rotation.x == 0 &&
           t->rotation.y == 0 && t->rotation.z == 0 && glms_vec3_eq(t->scale, 1);
}

/* Loading makes a root and a sun of its own, so to write those would add two more with each saving. */
static bool is_implied(const vitrine_scene *scene, uint32_t slot) {
    const vtr_entity *e = &scene->entities.items[slot];
    return vtr_links_match(scene->climate.light, vtr_item_link(scene, VTR_ENTITIES, slot)) ||
           (e->parent == VTR_NONE && e->first_child != VTR_NONE && !e->name && !e->hidden && !e->class_id &&
            e->mesh == VTR_NONE && e->light == VTR_NONE && !e->has_camera && !vtr_entity_emitter(scene, slot) &&
            !vtr_entity_water(scene, slot) && is_identity(&e->rest));
}

static bool label_material(vtr_writer *w, uint32_t slot) {
    const vtr_material *material = &w->scene->materials.items[slot].data;
    bool ok = label(w, VTR_MATERIALS, slot, material->name);
    for (uint32_t i = 0; ok && i < VTR_SLOT_COUNT; i++)
        ok = label(w, VTR_TEXTURES, material->textures[i].image, NULL);
    return ok;
}

bool vtr_writer_label_all(vtr_writer *w) {
    const vitrine_scene *scene = w->scene;
    const vtr_scene_source *source = &scene->source;
    bool ok = true;
    for (vtr_item_kind kind = 0; kind < VTR_ITEM_KINDS; kind++)
        ok &= (w->labels[kind] = VTR_NEW(vtr_label, vtr_item_slots(scene, kind)->generations.count)) != NULL;
    for (uint32_t i = 0; ok && i < source->models.count; i++)
        ok = label_model(w, &source->models.items[i]);
    for (uint32_t i = 0; ok && i < source->textures.count; i++)
        ok = label(w, VTR_TEXTURES, source->textures.items[i].texture.slot, source->textures.items[i].name);
    for (uint32_t i = 0; ok && i < source->shapes.count; i++)
        ok = label(w, VTR_MESHES, source->shapes.items[i].mesh.slot,
                   scene->meshes.items[source->shapes.items[i].mesh.slot].data.name);
    /* Of the rest, only what shows is kept: a model that was taken out leaves its content behind. */
    for (uint32_t slot = 0; ok && slot < VTR_POOL_END(&scene->entities); slot++) {
        const vtr_entity *e = &scene->entities.items[slot];
        if (VTR_POOL_LIVE(&scene->entities, slot) && !is_implied(scene, slot))
            ok = label(w, VTR_ENTITIES, slot, e->name) && (e->material == VTR_NONE || label_material(w, e->material)) &&
                 (e->mesh == VTR_NONE || label(w, VTR_MESHES, e->mesh, scene->meshes.items[e->mesh].data.name));
    }
    for (uint32_t slot = 0; ok && slot < VTR_POOL_END(&scene->materials); slot++)
        if (w->labels[VTR_MATERIALS][slot].is_changed)
            ok = label_material(w, slot);
    return ok || vtr_fail_memory(w->status);
}
