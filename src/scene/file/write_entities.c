/* Writes entities, parents first, and what they carry. */
#include "base/number.h"
#include "scene/file/writer.h"

static void write_place(vtr_writer *w, uint32_t slot) {
    vitrine_scene *scene = w->scene;
    vtr_entity *entity = &scene->entities.items[slot];
    const vtr_label *label = &w->labels[VTR_ENTITIES][slot];
    const vtr_link link = vtr_item_link(scene, VTR_ENTITIES, slot);
    if (!label->is_part)
        vtr_write_own_name(w, entity->name, label->text);
    if (entity->parent != VTR_NONE && w->labels[VTR_ENTITIES][entity->parent].text)
        vtr_write_reference(w, "parent", VTR_ENTITIES, entity->parent);
    vtr_fields *f =
        vtr_writer_compare(w, entity, label->is_part ? NULL : &(vtr_entity){.rest = VTR_TRANSFORM_IDENTITY});
    vtr_transform_keys(f, &entity->rest);
    vtr_fields_switch(f, "hidden", &entity->hidden);
    if (entity->class_id)
        vtr_fields_put_text(f, "class", vtr_format_number(entity->class_id, 10).text);
    for (uint32_t i = 0; i < scene->climate.subjects.count; i++) {
        vtr_climate_subject *subject = &scene->climate.subjects.items[i];
        if (vtr_links_match(subject->entity, link))
            vtr_subject_keys(vtr_writer_compare(w, subject, &(vtr_climate_subject){0}), subject);
    }
    for (uint32_t i = 0; i < scene->source.paths.count; i++) {
        vtr_path *path = &scene->source.paths.items[i];
        if (!vtr_links_match(path->entity, link) || path->keys.count > 0)
            continue;
        vtr_fields_put_list(f, "path", path->points, 3 * (size_t)path->point_count, 3);
        vtr_fields_put_list(f, "lap_s", &path->lap_s, 1, 1);
        if (path->has_target)
            vtr_fields_doubles(vtr_writer_compare(w, NULL, NULL), "look_at", path->target_m, 3);
    }
}

static bool is_driven(const vtr_climate *climate, vtr_link link) {
    for (uint32_t i = 0; i <= climate->weathers.count; i++) {
        const vtr_links *links = i < climate->weathers.count ? &climate->weathers.items[i].emitters : &climate->fire;
        for (uint32_t k = 0; k < links->count; k++)
            if (vtr_links_match(links->items[k], link))
                return true;
    }
    return false;
}

static void write_nature(vtr_writer *w, uint32_t slot) {
    const char *name = w->labels[VTR_ENTITIES][slot].text;
    const vtr_emitter *carried = vtr_entity_emitter(w->scene, slot);
    vtr_water *water = vtr_entity_water(w->scene, slot);
    if (carried) {
        vtr_emitter emitter = *carried;
        const vtr_emitter preset = vtr_emitter_preset(emitter.kind);
        if (is_driven(&w->scene->climate, vtr_item_link(w->scene, VTR_ENTITIES, slot)))
            emitter.strength = preset.strength;
        vtr_write_heading(w, "emitter", name);
        vtr_fields_choice(&w->fields, "kind", &emitter.kind, VTR_EMITTER_NAMES);
        vtr_nature_keys(vtr_writer_compare(w, &emitter, &preset), &vtr_emitter_properties, &emitter);
    }
    if (water) {
        const vtr_water defaults = vtr_water_default();
        vtr_write_heading(w, "water", name);
        vtr_nature_keys(vtr_writer_compare(w, water, &defaults), &vtr_water_properties, water);
    }
}

static void write_animation_choice(vtr_writer *w, uint32_t root) {
    const vtr_clips clips = vtr_model_clips(w->scene, root);
    uint32_t choice = VTR_NONE;
    for (uint32_t i = 0; i < clips.count && !w->scene->entities.items[root].tracks; i++)
        if (clips.items[i].is_models_choice)
            choice = clips.items[i].index_in_model;
    const vtr_number_text index = vtr_format_number(choice, 10);
    if (clips.count > 0 && choice != 0)
        vtr_fields_put_text(&w->fields, "animation", choice == VTR_NONE ? "none" : index.text);
}

/* The group takes the name of its first model. */
static void write_shared_materials(vtr_writer *w, const vtr_model_source *model) {
    const vtr_scene_source *source = &w->scene->source;
    const vtr_model_source *first = NULL;
    for (const vtr_model_source *other = source->models.items; other < source->models.items + source->models.count;
         other++) {
        if (!vtr_links_match(other->first_of_materials, model->first_of_materials))
            continue;
        if (first) {
            vtr_fields_put_text(&w->fields, "materials", w->labels[VTR_ENTITIES][first->root.slot].text);
            return;
        }
        first = other;
    }
}

static void write_model(vtr_writer *w, vtr_model_source *model) {
    if (!model->path) {
        (void)vtr_fail(w->status, VITRINE_ERROR_UNSUPPORTED, "a model that was loaded from bytes has no file to name");
        return;
    }
    vtr_write_heading(w, "model", w->labels[VTR_ENTITIES][model->root.slot].text);
    vtr_write_path(w, "file", model->path);
    if (strcmp(model->gltf_scene, w->scene->settings.in_force.gltf_scene) != 0)
        vtr_fields_put_text(&w->fields, "gltf_scene", model->gltf_scene);
    if (strcmp(model->entry, w->scene->settings.in_force.archive_entry) != 0)
        vtr_fields_put_text(&w->fields, "entry", model->entry);
    if (model->up_axis != w->scene->settings.in_force.up_axis)
        vtr_fields_choice(&w->fields, "up", &model->up_axis, VTR_UP_AXIS_NAMES);
    write_shared_materials(w, model);
    write_animation_choice(w, model->root.slot);
    write_place(w, model->root.slot);
    vtr_write_clips(w, model->root.slot);
    for (uint32_t i = 0; i < model->parts[VTR_ENTITIES].count; i++) {
        vtr_text name = {0};
        if (vtr_item_is_live(w->scene, VTR_ENTITIES, model->parts[VTR_ENTITIES].items[i].link))
            continue;
        vtr_text_add(&name, "%s/%u", w->labels[VTR_ENTITIES][model->root.slot].text, i);
        w->text.failed |= name.failed;
        vtr_write_heading(w, "entity", name.data);
        vtr_fields_put_text(&w->fields, "removed", "on");
        free(name.data);
    }
}

static void write_entity(vtr_writer *w, uint32_t slot) {
    vitrine_scene *scene = w->scene;
    const vtr_entity *entity = &scene->entities.items[slot];
    const vtr_label *label = &w->labels[VTR_ENTITIES][slot];
    const bool is_written = !label->is_part || label->is_changed;
    vtr_model_source *model = NULL;
    for (uint32_t i = 0; i < scene->source.models.count; i++)
        if (scene->source.models.items[i].root.slot == slot)
            write_model(w, model = &scene->source.models.items[i]);
    if (is_written && (!model || entity->mesh != VTR_NONE || entity->material != VTR_NONE)) {
        vtr_write_heading(w, "entity", label->text);
        if (!model)
            write_place(w, slot);
        if (label->is_part || entity->mesh != VTR_NONE)
            vtr_write_reference(w, "shape", VTR_MESHES, entity->mesh);
        if (entity->material != VTR_NONE)
            vtr_write_reference(w, "material", VTR_MATERIALS, entity->material);
        if (label->is_part)
            vtr_write_pose(w, slot);
        if (label->is_part)
            vtr_text_add(&w->text, "%s%s", entity->light == VTR_NONE ? "light = off\n" : "",
                         entity->has_camera ? "" : "camera = off\n");
    }
    if (is_written && entity->light != VTR_NONE) {
        vtr_light *light = &scene->lights.items[entity->light].data;
        vtr_write_heading(w, "light", label->text);
        vtr_light_keys(vtr_writer_compare(w, light, label->is_part ? NULL : &VTR_LIGHT_DEFAULT), light);
    }
    write_nature(w, slot);
}

/* Every camera has a section, since their order is the sections'. */
static void write_camera(vtr_writer *w, vtr_scene_camera *camera) {
    const vtr_label *label = &w->labels[VTR_ENTITIES][camera->entity];
    vtr_write_heading(w, "camera", label->text);
    if (!label->is_part || label->is_changed)
        vtr_lens_keys(vtr_writer_compare(w, &camera->data.lens, label->is_part ? NULL : &VTR_LENS_DEFAULT),
                      &camera->data.lens);
    for (uint32_t i = 0; i < w->scene->source.camera_settings.count; i++) {
        const vtr_camera_setting *setting = &w->scene->source.camera_settings.items[i];
        if (setting->camera.slot == camera->entity)
            vtr_write_setting(w, vtr_key_of("set", vtr_setting_info(setting->row).name).text, setting->row,
                              setting->value);
    }
}

static void write_keys(vtr_writer *w, const vtr_path *path) {
    const char *name = w->labels[VTR_ENTITIES][path->entity.slot].text;
    /* No key has these, so they are always written. */
    const vtr_move_key defaults = {.time_s = NAN, .position_m = {NAN}, .target_m = {NAN}};
    for (uint32_t i = 0; name && i < path->keys.count; i++) {
        vtr_write_heading(w, "key", name);
        vtr_move_key_keys(vtr_writer_compare(w, &path->keys.items[i], &defaults), &path->keys.items[i]);
    }
}

/* In the order of their slots, so that each keeps its place in the id picture; but a parent always comes first. */
void vtr_write_entities(vtr_writer *w) {
    const vitrine_scene *scene = w->scene;
    const uint32_t end = VTR_POOL_END(&scene->entities);
    bool *done = VTR_NEW(bool, end);
    uint32_t *waiting = VTR_NEW(uint32_t, end);
    w->text.failed |= !done || !waiting;
    for (uint32_t slot = 0; done && waiting && slot < end; slot++) {
        uint32_t count = 0;
        for (uint32_t at = slot; at != VTR_NONE && !done[at] && w->labels[VTR_ENTITIES][at].text;
             at = scene->entities.items[at].parent)
            done[waiting[count++] = at] = true;
        while (count > 0)
            write_entity(w, waiting[--count]);
    }
    for (uint32_t i = 0; i < scene->cameras.count; i++)
        if (w->labels[VTR_ENTITIES][scene->cameras.items[i].entity].text)
            write_camera(w, &scene->cameras.items[i]);
    for (uint32_t i = 0; i < scene->source.paths.count; i++)
        write_keys(w, &scene->source.paths.items[i]);
    free(done);
    free(waiting);
}
