/* A model part: its objects and its build, after the core specification and the production extension. */
#include "asset/3mf/document.h"
#include "asset/limits.h"
#include "base/text.h"

#define LARGEST_TRANSFORM_VALUE 1e12

typedef struct {
    vtr_3mf_document *document;
    uint32_t part;
    vtr_3mf_object *object; /* The one that is open, or NULL. */
    vtr_3mf_mixture mixture;
    bool in_modifier_setting;
    float beam_radius;
    bool beams_have_caps;
} reader;

static bool read_vertex(reader *r, const vtr_xml_element *element, vtr_status *status) {
    static const char *const axes[] = {"x", "y", "z"};
    vec3s position;
    for (int i = 0; i < 3; i++) {
        double value;
        if (vtr_xml_numbers(element, axes[i], &value, 1) != 1)
            return vtr_3mf_fail(status, "a vertex needs a number as its %s", axes[i]);
        position.raw[i] = fabs(value) <= FLT_MAX ? (float)value : NAN;
    }
    r->object->vertex_count++;
    return vtr_3mf_add_position(r->document, position, status);
}

static bool read_corners(const reader *r, const vtr_xml_element *element, uint32_t count, uint32_t *vertices,
                         vtr_status *status) {
    static const char *const names[] = {"v1", "v2", "v3"};
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = vtr_xml_index(element, names[i], VTR_NONE);
        if (index >= r->object->vertex_count)
            return vtr_3mf_fail(status, "a %s has %s=\"%.20s\", but there are only %u vertices", element->name,
                                names[i], vtr_xml_text(element, names[i], ""), r->object->vertex_count);
        vertices[i] = r->object->first_vertex + index;
    }
    return true;
}

static bool read_triangle_properties(vtr_3mf_object *object, const vtr_xml_element *element) {
    const uint32_t group_id = vtr_xml_index(element, "pid", VTR_NONE), first = vtr_xml_index(element, "p1", VTR_NONE);
    if (first == VTR_NONE)
        return true;
    while (object->triangle_properties.count < object->triangles.count)
        if (!VTR_APPEND(&object->triangle_properties, object->properties))
            return false;
    object->triangle_properties.items[object->triangles.count - 1] =
        (vtr_3mf_properties){group_id != VTR_NONE ? group_id : object->properties.group_id,
                             {first, vtr_xml_index(element, "p2", first), vtr_xml_index(element, "p3", first)}};
    return true;
}

/* Bambu Studio's name for it, then PrusaSlicer's. */
static bool read_paint(reader *r, const vtr_xml_element *element) {
    const char *paint = vtr_xml_text(element, "paint_color", vtr_xml_text(element, "mmu_segmentation", ""));
    if (!paint[0])
        return true;
    const char *kept = vtr_arena_copy(&r->document->arena, paint, strlen(paint) + 1);
    if (!kept || !VTR_RESIZE(&r->object->paint, r->object->triangles.count))
        return false;
    r->object->paint.items[r->object->triangles.count - 1] = kept;
    return true;
}

static bool read_triangle(reader *r, const vtr_xml_element *element, vtr_status *status) {
    vtr_3mf_triangle triangle;
    if (!read_corners(r, element, 3, triangle.vertices, status))
        return false;
    const bool is_bare = element->attributes[6] == NULL; /* It has v1, v2 and v3, each with its value. */
    return (VTR_APPEND(&r->object->triangles, triangle) &&
            (is_bare || (read_triangle_properties(r->object, element) && read_paint(r, element)))) ||
           vtr_fail_memory(status);
}

static bool read_beam(reader *r, const vtr_xml_element *element, vtr_status *status) {
    uint32_t ends[2];
    const float first_radius = vtr_xml_float(element, "r1", r->beam_radius);
    const float radii[] = {first_radius, vtr_xml_float(element, "r2", first_radius)};
    return read_corners(r, element, 2, ends, status) &&
           vtr_3mf_add_beam(r->document, r->object, ends, radii, r->beams_have_caps, status);
}

/* Four rows of three, for row vectors, which are the columns of a matrix for column vectors. */
static bool read_transform(const vtr_xml_element *element, vtr_transform *transform, vtr_status *status) {
    *transform = VTR_TRANSFORM_IDENTITY;
    if (!vtr_xml_text(element, "transform", "")[0])
        return true;
    double rows[13], columns[16] = {[15] = 1};
    bool ok = vtr_xml_numbers(element, "transform", rows, VTR_COUNT(rows)) == 12;
    for (int i = 0; ok && i < 12; i++) {
        columns[i / 3 * 4 + i % 3] = rows[i];
        ok = fabs(rows[i]) <= LARGEST_TRANSFORM_VALUE;
    }
    if (!ok)
        return vtr_3mf_fail(status, "a transform must be 12 numbers, none beyond %g", LARGEST_TRANSFORM_VALUE);
    *transform = vtr_transform_from_columns(columns);
    return true;
}

static bool read_placement(reader *r, const vtr_xml_element *element, vtr_3mf_placement *placement,
                           vtr_status *status) {
    if (!placement)
        return vtr_fail_memory(status);
    placement->part = r->part;
    placement->object_id = vtr_xml_index(element, "objectid", VTR_NONE);
    if (placement->object_id == VTR_NONE)
        return vtr_3mf_fail(status, "<%s> needs a number as its objectid", element->name);
    const char *path = vtr_xml_text(element, "path", "");
    const vtr_zip_entry *entry = vtr_zip_find(r->document->zip, r->document->parts.items[r->part], path);
    if (path[0] && !entry)
        return vtr_3mf_fail(status, "the part %.200s is not in the package", path);
    return (!path[0] || vtr_3mf_require_part(r->document, entry, &placement->part, status)) &&
           read_transform(element, &placement->transform, status);
}

static bool open_object(reader *r, const vtr_xml_element *element, vtr_status *status) {
    vtr_3mf_document *document = r->document;
    if (!vtr_3mf_add_resource(document, r->part, element, VTR_3MF_OBJECT, document->objects.count, status))
        return false;
    r->object = VTR_PUSH(&document->objects);
    if (!r->object)
        return vtr_fail_memory(status);
    const uint32_t index = vtr_xml_index(element, "pindex", 0);
    r->object->part = r->part;
    r->object->first_vertex = document->positions.count;
    r->object->properties = (vtr_3mf_properties){vtr_xml_index(element, "pid", VTR_NONE), {index, index, index}};
    return vtr_3mf_keep_name(document, vtr_xml_text(element, "name", NULL), &r->object->name, status);
}

static bool is_cura_modifier_setting(const char *name) {
    return strcmp(name, "cura:infill_mesh") == 0 || strcmp(name, "cura:cutting_mesh") == 0 ||
           strcmp(name, "cura:anti_overhang_mesh") == 0;
}

static bool read_in_object(reader *r, const vtr_xml_element *element, vtr_status *status) {
    if (vtr_xml_is(element, "triangles", "triangle"))
        return read_triangle(r, element, status);
    if (vtr_xml_is(element, "vertices", "vertex"))
        return read_vertex(r, element, status);
    if (vtr_xml_is(element, "beams", "beam"))
        return read_beam(r, element, status);
    /* A boolean shape is drawn as its base. */
    if (vtr_xml_is(element, "components", "component") || vtr_xml_is(element, "object", "booleanshape"))
        return read_placement(r, element, VTR_PUSH(&r->object->components), status);
    if (vtr_xml_is(element, "mesh", "beamlattice")) {
        r->beam_radius = vtr_xml_float(element, "radius", 1);
        r->beams_have_caps = strcmp(vtr_xml_text(element, "cap", ""), "butt") != 0;
    }
    r->in_modifier_setting = is_cura_modifier_setting(vtr_xml_text(element, "name", ""));
    return true;
}

/* Of the extensions that a file may require, those that change its shape and are not read. */
static void warn_of_extensions(const reader *r, const vtr_xml_element *element) {
    static const char *const unread[] = {"/booleanoperations/", "/displacement/", "/volumetric/", "/implicit/"};
    vtr_scan required = {.at = vtr_xml_text(element, "requiredextensions", "")};
    required.end = required.at + strnlen(required.at, 256);
    while (vtr_scan_next(&required)) {
        char prefix[64] = "";
        const vtr_scan word = vtr_scan_word(&required);
        memcpy(prefix, word.at, VTR_MIN(vtr_scan_size(word), sizeof prefix - 1));
        const char *space = vtr_xml_text(element, prefix, "");
        for (uint32_t i = 0; i < VTR_COUNT(unread); i++)
            if (strstr(space, unread[i]))
                vtr_warn(&r->document->options->warnings, "%s: the extension %.200s is not read; shapes may differ",
                         r->document->options->path, space);
    }
}

static bool read_root(reader *r, const vtr_xml_element *element, vtr_status *status) {
    static const struct {
        const char *name;
        double metres;
    } units[] = {{"micron", 1e-6}, {"millimeter", 1e-3}, {"centimeter", 1e-2},
                 {"inch", 0.0254}, {"foot", 0.3048},     {"meter", 1}};
    if (strcmp(element->name, "model") != 0)
        return vtr_3mf_fail(status, "the root element is <%.40s>, not <model>", element->name);
    if (r->part > 0)
        return true;
    warn_of_extensions(r, element);
    const char *unit = vtr_xml_text(element, "unit", "millimeter");
    for (uint32_t i = 0; i < VTR_COUNT(units); i++)
        if (vtr_equal_ignoring_case(unit, units[i].name))
            r->document->unit_m = units[i].metres;
    return r->document->unit_m > 0 || vtr_3mf_fail(status, "the unit '%.40s' is unknown", unit);
}

static bool open_element(void *user, const vtr_xml_element *element, vtr_status *status) {
    reader *r = user;
    if (r->object)
        return read_in_object(r, element, status);
    if (!element->parent[0])
        return read_root(r, element, status);
    if (vtr_xml_is(element, "resources", "object"))
        return open_object(r, element, status);
    /* Only the root part's build counts. */
    if (vtr_xml_is(element, "build", "item"))
        return r->part > 0 || read_placement(r, element, VTR_PUSH(&r->document->items), status);
    return vtr_3mf_read_property(r->document, r->part, element, &r->mixture, status);
}

static void close_element(void *user, const char *name, const char *text) {
    reader *r = user;
    if (r->object && r->in_modifier_setting && vtr_equal_ignoring_case(text, "true"))
        r->object->role.is_modifier = true;
    r->in_modifier_setting = false;
    if (name[0] == 'o' && strcmp(name, "object") == 0)
        r->object = NULL;
}

bool vtr_3mf_read_part(vtr_3mf_document *document, uint32_t part, vtr_status *status) {
    reader r = {.document = document, .part = part};
    const vtr_xml_visitor visitor = {open_element, close_element, &r};
    return vtr_xml_read(document->zip, document->parts.items[part], &visitor, status);
}
