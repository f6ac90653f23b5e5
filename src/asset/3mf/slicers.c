/* What slicers keep beside the model: the filaments' colours, which part gets which, and which parts are not printed.
 * There are two dialects: PrusaSlicer's, and that of Bambu Studio and OrcaSlicer. */
#include "asset/3mf/document.h"
#include "asset/gltf/json.h"
#include "base/file.h"

enum { LONGEST_SEARCH = 256 };

typedef struct {
    vtr_3mf_document *document;
    vtr_3mf_object *object; /* Each of these three may be NULL. */
    vtr_3mf_role *role;     /* Of the open part or volume. */
    const char **name;
    uint32_t next_component;
    bool has_negative_part;
} reader;

/* A part has the id of its component's object. Several components may share one, and are listed in order. */
static void open_part(reader *r, const vtr_xml_element *element) {
    const uint32_t id = vtr_xml_index(element, "id", VTR_NONE), count = r->object->components.count;
    const char *type = vtr_xml_text(element, "subtype", "");
    r->role = count == 0 ? &r->object->role : NULL;
    for (uint32_t step = 0; !r->role && step < VTR_MIN(count, (uint32_t)LONGEST_SEARCH); step++) {
        vtr_3mf_placement *component = &r->object->components.items[r->next_component++ % count];
        if (component->object_id == id) {
            r->role = &component->role;
            r->name = &component->name;
        }
    }
    const bool is_negative = strcmp(type, "negative_part") == 0;
    r->has_negative_part |= is_negative;
    if (r->role)
        r->role->is_modifier = is_negative || strcmp(type, "modifier_part") == 0 || strncmp(type, "support_", 8) == 0;
}

static bool open_volume(reader *r, const vtr_xml_element *element, vtr_status *status) {
    vtr_3mf_volume *volume = VTR_PUSH(&r->object->volumes);
    if (!volume)
        return vtr_fail_memory(status);
    volume->first = vtr_xml_index(element, "firstid", 0);
    volume->last = vtr_xml_index(element, "lastid", 0);
    r->role = &volume->role;
    return true;
}

static bool read_setting(reader *r, const vtr_xml_element *element, vtr_3mf_role *role, const char **name,
                         vtr_status *status) {
    const char *key = vtr_xml_text(element, "key", ""), *value = vtr_xml_text(element, "value", "");
    const uint32_t number = vtr_xml_index(element, "value", 0);
    if (strcmp(key, "extruder") == 0 && number > 0 && number <= VTR_3MF_MOST_FILAMENTS)
        role->filament = number;
    if (strcmp(key, "modifier") == 0)
        role->is_modifier |= number == 1;
    if (strcmp(key, "volume_type") == 0) {
        role->is_modifier = strcmp(value, "ModelPart") != 0;
        r->has_negative_part |= strcmp(value, "NegativeVolume") == 0;
    }
    return !name || strcmp(key, "name") != 0 || vtr_3mf_keep_name(r->document, value, name, status);
}

static bool open_element(void *user, const vtr_xml_element *element, vtr_status *status) {
    reader *r = user;
    if (vtr_xml_is(element, "part", "metadata") || vtr_xml_is(element, "volume", "metadata"))
        return !r->role || read_setting(r, element, r->role, r->name, status);
    if (vtr_xml_is(element, "config", "object")) {
        r->object = vtr_3mf_find_object(r->document, 0, vtr_xml_index(element, "id", VTR_NONE));
        r->next_component = 0;
    }
    if (strcmp(element->parent, "part") != 0 && strcmp(element->parent, "volume") != 0) {
        r->role = NULL;
        r->name = NULL;
    }
    if (!r->object || strcmp(element->parent, "object") != 0)
        return true;
    if (strcmp(element->name, "metadata") == 0)
        return read_setting(r, element, &r->object->role, &r->object->name, status);
    if (strcmp(element->name, "part") == 0)
        open_part(r, element);
    return strcmp(element->name, "volume") != 0 || open_volume(r, element, status);
}

static bool read_roles(vtr_3mf_document *document, const vtr_zip_entry *entry, vtr_status *status) {
    reader r = {.document = document};
    const bool ok = vtr_xml_read(document->zip, entry, &(vtr_xml_visitor){.open = open_element, .user = &r}, status);
    if (r.has_negative_part)
        vtr_warn(&document->options->warnings, "%s: the slicer's negative parts are not cut out of the model",
                 document->options->path);
    return ok;
}

static bool read_json_colors(vtr_3mf_document *document, const vtr_zip_entry *entry, vtr_status *status) {
    vtr_bytes bytes;
    vtr_arena arena = {0};
    const vtr_json *root = NULL;
    const bool ok = vtr_zip_read(document->zip, entry, &bytes, status) && vtr_json_parse(bytes, &arena, &root, status);
    const vtr_json *colors = ok ? vtr_json_at(root, "filament_colour") : NULL;
    for (uint32_t i = 0; i < VTR_3MF_MOST_FILAMENTS; i++)
        vtr_3mf_parse_color(vtr_json_text(vtr_json_item(colors, i), "", ""), &document->filament_colors[i + 1]);
    vtr_arena_free(&arena);
    vtr_bytes_free(&bytes);
    return ok || vtr_fail_in(status, "%s", entry->name);
}

/* As in `; extruder_colour = "";#FF8000`, where "" leaves the filament's own. */
static void read_color_line(vtr_3mf_document *document, vtr_bytes text, const char *start) {
    const char *at = memmem(text.data, text.size, start, strlen(start));
    if (!at)
        return;
    vtr_scan rest = {at + strlen(start), vtr_scan_of(text).end};
    vtr_scan line = vtr_scan_line(&rest);
    for (uint32_t filament = 1; line.at < line.end && filament <= VTR_3MF_MOST_FILAMENTS; filament++) {
        const char *end = memchr(line.at, ';', vtr_scan_size(line));
        const vtr_scan value = vtr_scan_unquote((vtr_scan){line.at, end ? end : line.end});
        char color[16] = "";
        memcpy(color, value.at, VTR_MIN(vtr_scan_size(value), sizeof color - 1));
        vtr_3mf_parse_color(color, &document->filament_colors[filament]);
        line.at = end ? end + 1 : line.end;
    }
}

static bool read_ini_colors(vtr_3mf_document *document, const vtr_zip_entry *entry, vtr_status *status) {
    vtr_bytes bytes;
    if (!vtr_zip_read(document->zip, entry, &bytes, status))
        return vtr_fail_in(status, "%s", entry->name);
    read_color_line(document, bytes, "; filament_colour = ");
    read_color_line(document, bytes, "; extruder_colour = ");
    vtr_bytes_free(&bytes);
    return true;
}

bool vtr_3mf_read_slicer_settings(vtr_3mf_document *document, vtr_status *status) {
    static const struct {
        const char *path;
        bool (*read)(vtr_3mf_document *document, const vtr_zip_entry *entry, vtr_status *status);
    } files[] = {{"Metadata/Slic3r_PE_model.config", read_roles},
                 {"Metadata/Slic3r_PE.config", read_ini_colors},
                 {"Metadata/model_settings.config", read_roles},
                 {"Metadata/project_settings.config", read_json_colors}};
    for (uint32_t i = 0; i < VTR_COUNT(files); i++) {
        const vtr_zip_entry *entry = vtr_zip_find(document->zip, NULL, files[i].path);
        vtr_status attempt = {0};
        if (!entry || files[i].read(document, entry, &attempt))
            continue;
        if (attempt.code == VITRINE_ERROR_MEMORY)
            return vtr_fail_memory(status);
        vtr_warn(&document->options->warnings, "%s: %s; the rest of the slicer's settings there is left out",
                 document->options->path, attempt.message);
    }
    return true;
}
