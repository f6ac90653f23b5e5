/* The names, files and settings that a scene file refers to. */
#include "base/file.h"
#include "base/number.h"
#include "scene/file/reader.h"
#include "scene/settings/surroundings.h"

static const char *const kind_names[VTR_ITEM_KINDS] = {"entity", "shape", "material", "texture"};

static const char *name_of(const vitrine_scene *scene, vtr_item_kind kind, uint32_t slot) {
    const char *name = kind == VTR_ENTITIES    ? scene->entities.items[slot].name
                       : kind == VTR_MESHES    ? scene->meshes.items[slot].data.name
                       : kind == VTR_MATERIALS ? scene->materials.items[slot].data.name
                                               : NULL;
    return name ? name : "";
}

static uint32_t fail_unknown(vtr_reader *r, const char *what, const char *name, const char *nearest) {
    (void)vtr_fields_fail(&r->fields, "there is no %s '%.80s'%s%s%s", what, name, nearest ? "; the nearest is '" : "",
                          nearest ? nearest : "", nearest ? "'" : "");
    return VTR_NONE;
}

static uint32_t find_part(vtr_reader *r, vtr_item_kind kind, const char *name, const char *part_name) {
    char *model_name = strndup(name, (size_t)(part_name - name - 1));
    if (!vtr_reader_has_memory(r, model_name))
        return VTR_NONE;
    uint32_t index = vtr_names_find(&r->models, model_name);
    if (index == VTR_NONE)
        fail_unknown(r, "model", model_name, vtr_names_nearest(&r->models, model_name));
    free(model_name);
    if (index == VTR_NONE)
        return VTR_NONE;
    const vtr_model_part *parts = r->scene->source.models.items[index].parts[kind].items;
    const uint32_t count = r->scene->source.models.items[index].parts[kind].count;
    if (vtr_parse_index(part_name, &index) && index < count)
        return parts[index].link.slot;
    const char *nearest = NULL;
    for (uint32_t i = 0; i < count; i++) {
        const char *other = name_of(r->scene, kind, parts[i].link.slot);
        if (*other && strcmp(other, part_name) == 0)
            return parts[i].link.slot;
        if (*other && (!nearest || vtr_edit_distance(part_name, other) < vtr_edit_distance(part_name, nearest)))
            nearest = other;
    }
    return fail_unknown(r, kind_names[kind], name, nearest);
}

uint32_t vtr_reader_find(vtr_reader *r, vtr_item_kind kind, const char *name) {
    const char *slash = strchr(name, '/');
    if (slash)
        return find_part(r, kind, name, slash + 1);
    const uint32_t slot = vtr_names_find(&r->items[kind], name);
    for (uint32_t i = 0; slot == VTR_NONE && kind == VTR_ENTITIES && i < r->ini.sections.count; i++) {
        const vtr_ini_section *section = &r->ini.sections.items[i];
        if (section->line > r->fields.line && strcmp(section->name, name) == 0 && strcmp(section->kind, "entity") == 0)
            (void)vtr_fields_fail(&r->fields, "the entity '%.80s' of line %u must come before this", name,
                                  section->line);
    }
    return slot != VTR_NONE ? slot : fail_unknown(r, kind_names[kind], name, vtr_names_nearest(&r->items[kind], name));
}

bool vtr_reader_reference(vtr_reader *r, const char *key, vtr_item_kind kind, uint32_t *slot) {
    const char *name = vtr_fields_text(&r->fields, key);
    if (name)
        *slot = strcmp(name, "none") == 0 ? VTR_NONE : vtr_reader_find(r, kind, name);
    return name && vtr_fields_ok(&r->fields);
}

bool vtr_reader_name(vtr_reader *r, vtr_item_kind kind, const char *name, uint32_t slot) {
    if (strpbrk(name, "/,") || strcmp(name, "none") == 0)
        return vtr_fields_fail(&r->fields, "a name may not hold / or a comma, nor be 'none'");
    if (vtr_names_find(&r->items[kind], name) != VTR_NONE)
        return vtr_fields_fail(&r->fields, "another %s is called '%.80s'", kind_names[kind], name);
    return vtr_reader_has_memory(r, vtr_names_add(&r->items[kind], name, slot));
}

char *vtr_reader_own_name(vtr_reader *r, const char *section_name) {
    const char *given = vtr_fields_text(&r->fields, "name"), *name = given ? given : section_name;
    char *copy = *name ? vtr_duplicate_text(name) : NULL;
    return vtr_reader_has_memory(r, copy || !*name) ? copy : NULL;
}

bool vtr_reader_side_file(vtr_reader *r, const char *name, vtr_bytes *bytes, char **path) {
    if (vtr_is_builtin(name) || vtr_is_builtin(r->options.path)) {
        vtr_text full = {0};
        vtr_text_add(&full, "%s%s", vtr_is_builtin(name) ? "" : VTR_BUILTIN_PREFIX, name);
        *path = full.data;
        return vtr_reader_has_memory(r, !full.failed) &&
               (vtr_builtin_read(NULL, name, bytes, r->status) || vtr_fail_in(r->status, "%s", name));
    }
    if (!vtr_side_file_read(&r->options, name, bytes, r->status))
        return false;
    if (r->desc->read_side_file)
        return vtr_reader_has_memory(r, *path = vtr_duplicate_text(name));
    return vtr_side_file_find(&r->options, name, path, r->status);
}

uint32_t vtr_reader_setting(vtr_reader *r, vtr_settings_layer layer, const char *name, const char *value) {
    uint32_t row = VTR_NONE;
    char *path = NULL;
    bool ok = vtr_setting_find(name, &row, r->status) &&
              (!vtr_setting_is_the_callers(row) || vtr_fields_fail(&r->fields, "a scene file may not set %s", name));
    if (ok && row == VTR_SETTING_environment && *value &&
        vtr_environment_parse(value, &(vec3s){0}) == VTR_ENVIRONMENT_FILE)
        ok = (!r->options.side_files.read ||
              vtr_fields_fail(&r->fields, r->desc->read_side_file
                                              ? "an environment cannot come from the program's reader"
                                              : "a scene file without a path cannot name others")) &&
             vtr_side_file_find(&r->options, value, &path, r->status);
    ok = ok && vtr_settings_set(&r->settings, layer, row, path ? path : value, r->status);
    free(path);
    if (r->status->code == VITRINE_ERROR_ARGUMENT)
        r->status->code = VITRINE_ERROR_FORMAT;
    return ok ? row : VTR_NONE;
}
