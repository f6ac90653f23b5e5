/* Reads a scene file's sections in an order that lets each refer to what it needs, all or nothing. */
#include "scene/file/reader.h"
#include "scene/loading.h"

#define SECTION_NAMES                                                                                                  \
    "scene|settings|texture|shape|model|material|entity|light|camera|emitter|water|air|climate|weather|clip|key"
enum { LAST_PHASE = 6 };

static void read_format(vtr_reader *r, const char *name) {
    float format = 0;
    (void)name;
    if (vtr_fields_required(&r->fields, "format") && vtr_fields_whole(&r->fields, "format", &format, 1, 1e6f) &&
        format > VTR_SCENE_FORMAT)
        (void)vtr_fail(r->status, VITRINE_ERROR_UNSUPPORTED, "format %u needs a later Vitrine; this one reads up to %d",
                       (unsigned)format, VTR_SCENE_FORMAT);
}

static void read_settings(vtr_reader *r, const char *name) {
    (void)name;
    for (uint32_t i = 0; i < r->fields.entry_count && vtr_fields_ok(&r->fields); i++) {
        const char *key = r->fields.entries[i].key;
        vtr_reader_setting(r, VTR_LAYER_FILE, key, vtr_fields_text(&r->fields, key));
    }
    r->options = vtr_load_options_from(&r->settings.in_force, r->desc);
}

/* In the order of SECTION_NAMES. A model's file is read early, so that materials can refer to its parts. */
static const struct {
    void (*read)(vtr_reader *r, const char *name);
    int phase;
    bool has_name;
} kinds[] = {
    {read_format, 0, false},      {read_settings, 1, false},    {vtr_read_texture, 2, true}, {vtr_read_shape, 2, true},
    {vtr_read_model, 4, true},    {vtr_read_material, 3, true}, {vtr_read_entity, 4, true},  {vtr_read_light, 4, true},
    {vtr_read_camera, 4, true},   {vtr_read_emitter, 4, true},  {vtr_read_water, 4, true},   {vtr_read_air, 5, false},
    {vtr_read_climate, 5, false}, {vtr_read_weather, 6, true},  {vtr_read_clip, 5, true},    {vtr_read_key, 5, true}};

static bool read_section(vtr_reader *r, const vtr_ini_section *section, int phase) {
    vtr_fields *f = &r->fields;
    vtr_fields_begin(f, &r->ini, section);
    const uint32_t kind = vtr_fields_find_word(f, "section", section->kind, SECTION_NAMES);
    if (kind == VTR_NONE)
        return false;
    if (kinds[kind].has_name != (*section->name != '\0'))
        return vtr_fields_fail(f, kinds[kind].has_name ? "this section needs a name: [%s NAME]" : "[%s] takes no name",
                               section->kind);
    if (phase == 2 && kinds[kind].read == vtr_read_model)
        vtr_read_model_file(r, section->name);
    if (phase != kinds[kind].phase)
        return vtr_fields_ok(f);
    kinds[kind].read(r, section->name);
    return vtr_fields_finish(f);
}

/* Which slots were in use, and how long the lists were. */
typedef struct {
    uint32_t *generations[VTR_ITEM_KINDS], counts[VTR_ITEM_KINDS];
    uint32_t animations;
} scene_mark;

static bool mark_scene(const vitrine_scene *scene, scene_mark *mark) {
    bool ok = true;
    mark->animations = scene->animations.count;
    for (vtr_item_kind kind = 0; kind < VTR_ITEM_KINDS; kind++) {
        const vtr_slots *slots = vtr_item_slots(scene, kind);
        mark->counts[kind] = slots->generations.count;
        mark->generations[kind] = vtr_duplicate(slots->generations.items, mark->counts[kind] * sizeof(uint32_t));
        ok &= mark->generations[kind] != NULL;
    }
    return ok;
}

static void return_to_mark(vitrine_scene *scene, const scene_mark *mark) {
    static void (*const removers[VTR_ITEM_KINDS])(vitrine_scene *, uint32_t) = {
        vtr_scene_remove_entity, vtr_scene_remove_mesh, vtr_scene_remove_material, vtr_scene_remove_texture};
    for (vtr_item_kind kind = 0; kind < VTR_ITEM_KINDS; kind++) {
        for (uint32_t slot = vtr_item_slots(scene, kind)->generations.count; slot-- > 0;) {
            const vtr_link link = vtr_item_link(scene, kind, slot);
            if (vtr_item_is_live(scene, kind, link) &&
                (slot >= mark->counts[kind] || mark->generations[kind][slot] != link.generation))
                removers[kind](scene, slot);
        }
    }
    while (scene->animations.count > mark->animations)
        vtr_animation_free(&scene->animations.items[--scene->animations.count]);
    vtr_source_prune(scene);
}

static bool copy_settings(const vtr_settings_store *from, vtr_settings_store *to) {
    bool ok = true;
    *to = *from;
    for (int layer = 0; layer < VTR_LAYER_COUNT; layer++)
        for (uint32_t row = 0; row < VTR_SETTING_COUNT; row++)
            if (from->layers[layer][row].text)
                ok &= (to->layers[layer][row].text = vtr_duplicate_text(from->layers[layer][row].text)) != NULL;
    /* Setting the preset resolves every value again, so that none points into the original. */
    const vtr_setting_value preset = to->layers[VTR_LAYER_CAMERA][VTR_SETTING_preset];
    return ok && !preset.is_set && vtr_settings_set(to, VTR_LAYER_CAMERA, VTR_SETTING_preset, NULL, &(vtr_status){0});
}

static void commit(vtr_reader *r) {
    vitrine_scene *scene = r->scene;
    const vtr_settings_store old_settings = scene->settings;
    scene->settings = r->settings;
    r->settings = old_settings;
    scene->nature.weather = r->air;
    for (uint32_t i = 0; i < r->removals.count; i++)
        if (vtr_item_is_live(scene, VTR_ENTITIES, r->removals.items[i]))
            vtr_scene_remove_entity(scene, r->removals.items[i].slot);
    if (r->climate.light.generation) {
        const vtr_climate old_climate = scene->climate;
        vtr_climate_unscorch(scene);
        if (vtr_item_is_live(scene, VTR_ENTITIES, old_climate.light))
            vtr_scene_remove_entity(scene, old_climate.light.slot);
        scene->climate = r->climate;
        r->climate = old_climate;
    }
}

static bool read_sections(vtr_reader *r) {
    if (r->ini.sections.count == 0 || strcmp(r->ini.sections.items[0].kind, "scene") != 0) {
        r->fields.line = r->ini.sections.count ? r->ini.sections.items[0].line : 1;
        return vtr_fields_fail(&r->fields, "a scene file starts with [scene] and format = %d", VTR_SCENE_FORMAT);
    }
    if (!vtr_reader_has_memory(r, vtr_scene_reserve_entities(r->scene, 1)))
        return false;
    r->root = vtr_scene_add_entity(r->scene, VTR_NONE, NULL, &VTR_TRANSFORM_IDENTITY);
    r->scene->entities.items[r->root].role = VTR_FILE_ROOT;
    r->first_camera = r->scene->cameras.count;
    for (int phase = 0; phase <= LAST_PHASE; phase++)
        for (uint32_t i = 0; i < r->ini.sections.count; i++)
            if (!read_section(r, &r->ini.sections.items[i], phase))
                return false;
    return true;
}

bool vtr_scene_file_read(vitrine_scene *scene, vtr_bytes bytes, const vitrine_load_desc *desc, uint32_t *root,
                         vtr_status *status) {
    vtr_reader *r = VTR_NEW(vtr_reader, 1);
    scene_mark mark = {0};
    if (!r)
        return vtr_fail_memory(status);
    r->scene = scene;
    r->desc = desc;
    r->air = scene->nature.weather;
    r->status = r->fields.status = status;
    r->options = vtr_load_options_from(&scene->settings.in_force, desc);
    vtr_source_withdraw_camera_settings(scene);
    const bool began =
        vtr_reader_has_memory(r, copy_settings(&scene->settings, &r->settings) && mark_scene(scene, &mark));
    const bool ok = began && vtr_ini_parse(bytes, &r->ini, &r->fields.line, status) && read_sections(r);
    if (ok) {
        commit(r);
        *root = r->root;
        if (desc->on_progress)
            desc->on_progress(desc->user, 1);
    } else {
        vtr_status_locate(status, "%s:%u", r->options.path, VTR_MAX(r->fields.line, 1u));
        if (began)
            return_to_mark(scene, &mark);
    }
    for (int kind = 0; kind < VTR_ITEM_KINDS; kind++) {
        free(mark.generations[kind]);
        free(r->items[kind].cells);
    }
    free(r->models.cells);
    free(r->removals.items);
    free(r->placings.items);
    vtr_settings_free(&r->settings);
    vtr_climate_free(&r->climate);
    vtr_ini_free(&r->ini);
    free(r);
    return ok;
}
