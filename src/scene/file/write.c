/* Saves a scene: the file as a whole, its settings and its climate. */
#include "base/file.h"
#include "scene/file/scene_file.h"
#include "scene/file/writer.h"
#include "scene/settings/surroundings.h"

void vtr_write_heading(vtr_writer *w, const char *kind, const char *name) {
    vtr_text_add(&w->text, "\n[%s%s", kind, name ? " " : "");
    if (name)
        vtr_ini_add_text(&w->text, name);
    vtr_text_add(&w->text, "]\n");
    w->fields.defaults = NULL;
}

vtr_fields *vtr_writer_compare(vtr_writer *w, const void *subject, const void *defaults) {
    w->fields.subject = subject;
    w->fields.defaults = defaults;
    return &w->fields;
}

void vtr_write_own_name(vtr_writer *w, const char *name, const char *label) {
    if (!name || strcmp(name, label) != 0)
        vtr_fields_put_text(&w->fields, "name", name ? name : "");
}

void vtr_write_reference(vtr_writer *w, const char *key, vtr_item_kind kind, uint32_t slot) {
    vtr_fields_put_text(&w->fields, key, slot == VTR_NONE ? "none" : w->labels[kind][slot].text);
}

void vtr_write_path(vtr_writer *w, const char *key, const char *real_path) {
    const char *folder = w->folder ? w->folder : "";
    size_t shared = 0;
    for (size_t i = 0; real_path[0] == '/' && real_path[i] && (i == 0 || folder[i - 1] == real_path[i - 1]); i++)
        if (real_path[i] == '/' && (folder[i] == '/' || !folder[i]))
            shared = i;
    vtr_text path = {0};
    for (const char *rest = folder + shared; shared > 0 && *rest; rest++)
        vtr_text_add(&path, "%s", *rest == '/' ? "../" : "");
    /* With the dot, a file called sky or builtin:globe is still a file. */
    vtr_text_add(&path, "%s%s", shared > 0 && !folder[shared] ? "./" : "", real_path + shared + (shared > 0));
    if (!(w->text.failed |= path.failed))
        vtr_fields_put_text(&w->fields, key, path.data);
    free(path.data);
}

void vtr_write_setting(vtr_writer *w, const char *key, uint32_t row, const char *value) {
    const bool is_file =
        row == VTR_SETTING_environment && vtr_environment_parse(value, &(vec3s){0}) == VTR_ENVIRONMENT_FILE;
    char *real_path = is_file ? vtr_path_real(value) : NULL;
    if (is_file && vtr_environment_is_given(&w->scene->settings.in_force, value))
        (void)vtr_fail(w->status, VITRINE_ERROR_UNSUPPORTED, "an environment from memory has no file to name");
    else if (real_path)
        vtr_write_path(w, key, real_path);
    else if (!is_file || vtr_fail(w->status, VITRINE_ERROR_FILE, "the environment %s cannot be found", value))
        vtr_fields_put_text(&w->fields, key, value);
    free(real_path);
}

static void write_settings(vtr_writer *w) {
    const vtr_settings_store *store = &w->scene->settings;
    vtr_write_heading(w, "settings", NULL);
    for (uint32_t row = 0; row < VTR_SETTING_COUNT; row++) {
        char value[VTR_SETTING_MAX_TEXT];
        if (vtr_setting_is_the_callers(row) ||
            !(store->layers[VTR_LAYER_FILE][row].is_set || store->layers[VTR_LAYER_USER][row].is_set))
            continue;
        vtr_settings_format(store, row, value);
        vtr_write_setting(w, vtr_setting_info(row).name, row, value);
    }
}

static void write_entity_list(vtr_writer *w, const char *key, const vtr_links *links) {
    vtr_text list = {0};
    for (uint32_t i = 0; i < links->count; i++)
        if (vtr_item_is_live(w->scene, VTR_ENTITIES, links->items[i]))
            vtr_text_add(&list, "%s%s", list.length ? ", " : "", w->labels[VTR_ENTITIES][links->items[i].slot].text);
    if (!(w->text.failed |= list.failed) && list.length > 0)
        vtr_fields_put_text(&w->fields, key, list.data);
    free(list.data);
}

static void write_climate(vtr_writer *w) {
    vtr_climate *climate = &w->scene->climate;
    vtr_weather air = w->scene->nature.weather;
    const bool has_climate = vtr_item_is_live(w->scene, VTR_ENTITIES, climate->light);
    if (has_climate || climate->is_held)
        vtr_climate_set_weather(&(vtr_climate_state){.land.water = 1}, &air);
    vtr_write_heading(w, "air", NULL);
    vtr_nature_keys(vtr_writer_compare(w, &air, &(vtr_weather){0}), &vtr_weather_properties, &air);
    if (!has_climate)
        return;
    vtr_write_heading(w, "climate", NULL);
    vtr_rules_keys(vtr_writer_compare(w, &climate->rules, &vtr_default_climate_rules), &climate->rules);
    write_entity_list(w, "fire", &climate->fire);
    for (uint32_t i = 0; i < climate->weathers.count; i++) {
        vtr_weather_kind *weather = &climate->weathers.items[i];
        const vtr_air defaults = vtr_air_default(weather->name);
        vtr_write_heading(w, "weather", weather->name);
        vtr_fields_put_list(&w->fields, "duration_s", &weather->duration_s, 1, 1);
        vtr_air_keys(vtr_writer_compare(w, &weather->air, &defaults), &weather->air);
        write_entity_list(w, "emitters", &weather->emitters);
    }
}

static char *real_folder_of(const char *path) {
    const size_t length = (size_t)(vtr_path_name(path) - path);
    char *folder = length ? strndup(path, length) : vtr_duplicate_text("."),
         *real = folder ? vtr_path_real(folder) : NULL;
    free(folder);
    return real;
}

bool vtr_scene_save(vitrine_scene *scene, const char *path, vtr_status *status) {
    vtr_writer *w = VTR_NEW(vtr_writer, 1);
    if (!w)
        return vtr_fail_memory(status);
    w->scene = scene;
    w->folder = real_folder_of(path);
    w->fields.out = &w->text;
    w->status = w->fields.status = status;
    /* The next update puts these back. */
    vtr_scene_rest(scene);
    vtr_climate_unscorch(scene);
    vtr_source_withdraw_camera_settings(scene);
    vtr_source_prune(scene);
    if (vtr_writer_label_all(w)) {
        vtr_text_add(&w->text, "[scene]\nformat = %d\n", VTR_SCENE_FORMAT);
        write_settings(w);
        vtr_write_content(w);
        vtr_write_entities(w);
        write_climate(w);
    }
    const bool ok = status->code == VITRINE_OK && (!w->text.failed || vtr_fail_memory(status)) &&
                    vtr_file_write(path, &(vtr_bytes){(const uint8_t *)w->text.data, w->text.length}, 1, status);
    for (vtr_item_kind kind = 0; kind < VTR_ITEM_KINDS; kind++) {
        for (uint32_t slot = 0; w->labels[kind] && slot < vtr_item_slots(scene, kind)->generations.count; slot++)
            free(w->labels[kind][slot].text);
        free(w->labels[kind]);
        free(w->taken[kind].cells);
    }
    free(w->text.data);
    free(w->folder);
    free(w);
    return ok;
}
