/* The tree of entities, and editors for the one that is selected. */
#include "viewer.h"

enum { MOST_LISTED = 500, DEEPEST = 64, MOST_MATERIALS = 16 };

static bool describe(const viewer *v, vitrine_entity entity, vitrine_entity_info *info) {
    *info = (vitrine_entity_info){.struct_size = sizeof *info};
    return vitrine_entity_describe(v->scene, entity, info, NULL) == VITRINE_OK;
}

static bool is_above_selected(const viewer *v, vitrine_entity entity) {
    vitrine_entity_info info;
    for (vitrine_entity at = v->selected; describe(v, at, &info); at = info.parent)
        if (info.parent.generation && info.parent.slot == entity.slot)
            return true;
    return false;
}

static void tree(viewer *v, vitrine_entity parent, int depth) {
    vitrine_entity children[MOST_LISTED];
    vitrine_entity_info info;
    uint32_t count = 0;
    vitrine_scene_entities(v->scene, parent, children, MOST_LISTED, &count, NULL);
    for (uint32_t i = 0; i < count && i < MOST_LISTED && describe(v, children[i], &info); i++) {
        char label[160];
        const char *kind = info.has_light         ? "light"
                           : info.has_camera      ? "camera"
                           : info.mesh.generation ? "mesh"
                                                  : "node";
        *info.name ? snprintf(label, sizeof label, "%s", info.name)
                   : snprintf(label, sizeof label, "%s %u", kind, info.id);
        const bool is_selected = v->selected.generation && v->selected.slot == children[i].slot;
        bool clicked;
        ui_push_id((int)info.id);
        if (ui_begin_tree(label, info.has_children && depth < DEEPEST, is_selected,
                          depth == 0 || (v->reveals_selected && is_above_selected(v, children[i])), &clicked)) {
            if (info.has_children && depth < DEEPEST)
                tree(v, children[i], depth + 1);
            ui_end_tree();
        }
        ui_pop_id();
        v->selected = clicked ? children[i] : v->selected;
    }
    if (count > MOST_LISTED)
        ui_text("and %u more: click in the picture", count - MOST_LISTED);
}

static void edited(viewer *v, vitrine_result result, const vitrine_error *error) {
    v->is_edited |= viewer_check(v, result, error);
    viewer_touch(v);
}

/* Degrees about X, Y and Z, applied in the order Z, X, Y, so that turning about the vertical never locks. */
static void angles_of(const double q[4], double degrees[3]) {
    const double x = q[0], y = q[1], z = q[2], w = q[3], norm = x * x + y * y + z * z + w * w;
    degrees[0] = asin(fmin(fmax(2 * (w * x - y * z) / norm, -1), 1)) * 180 / PI;
    degrees[1] = atan2(2 * (x * z + w * y), norm - 2 * (x * x + y * y)) * 180 / PI;
    degrees[2] = atan2(2 * (x * y + w * z), norm - 2 * (x * x + z * z)) * 180 / PI;
}

static void quaternion_of(const double degrees[3], double q[4]) {
    double s[3], c[3];
    for (int i = 0; i < 3; i++) {
        s[i] = sin(degrees[i] * PI / 360);
        c[i] = cos(degrees[i] * PI / 360);
    }
    q[0] = c[1] * s[0] * c[2] + s[1] * c[0] * s[2];
    q[1] = s[1] * c[0] * c[2] - c[1] * s[0] * s[2];
    q[2] = c[1] * c[0] * s[2] - s[1] * s[0] * c[2];
    q[3] = c[1] * c[0] * c[2] + s[1] * s[0] * s[2];
}

static void transform_editor(viewer *v, vitrine_transform transform) {
    const double size_m =
        v->info.bounds_max_m[0] - v->info.bounds_min_m[0] + v->info.bounds_max_m[1] - v->info.bounds_min_m[1];
    double degrees[3];
    angles_of(transform.rotation_xyzw, degrees);
    bool changed = ui_drag("position", transform.translation_m, 3, size_m / 1000, -1e15, 1e15);
    if (ui_drag("rotation", degrees, 3, 0.5, -360, 360)) {
        quaternion_of(degrees, transform.rotation_xyzw);
        changed = true;
    }
    changed |= ui_drag("scale", transform.scale, 3, fmax(fabs(transform.scale[0]) / 200, 1e-5), -1e9, 1e9);
    vitrine_error error;
    if (changed)
        edited(v, vitrine_entity_set_transform(v->scene, v->selected, &transform, &error), &error);
}

static bool drag_floats(const char *label, float *values, uint32_t count, double minimum, double maximum) {
    double wide[4] = {0};
    for (uint32_t i = 0; i < count; i++)
        wide[i] = values[i];
    const bool changed = count == 1 && maximum - minimum <= 4
                             ? ui_slider(label, wide, minimum, maximum, "%.3f")
                             : ui_drag(label, wide, count, fmax(fabs(wide[0]) / 100, 0.002), minimum, maximum);
    for (uint32_t i = 0; i < count; i++)
        values[i] = (float)wide[i];
    return changed;
}

static const char *intensity_unit(vitrine_light_kind kind) {
    switch (kind) {
    case VITRINE_LIGHT_SUN: return "lux";
    case VITRINE_LIGHT_RECTANGLE:
    case VITRINE_LIGHT_DISC: return "nits";
    default: return "candela";
    }
}

static void light_editor(viewer *v) {
    vitrine_light_desc light = {.struct_size = sizeof light};
    if (vitrine_entity_get_light(v->scene, v->selected, &light, NULL) != VITRINE_OK)
        return;
    ui_heading("Light");
    bool changed = ui_color("color", light.color, 3);
    changed |= drag_floats(intensity_unit(light.kind), &light.intensity, 1, 0, 1e9);
    changed |= light.kind != VITRINE_LIGHT_SUN && drag_floats("range", &light.range_m, 1, 0, 1e9);
    changed |= light.kind == VITRINE_LIGHT_SPOT && drag_floats("inner cone", &light.inner_cone_rad, 1, 0, 1.57);
    changed |= light.kind == VITRINE_LIGHT_SPOT && drag_floats("outer cone", &light.outer_cone_rad, 1, 0.01, 1.57);
    changed |= light.kind == VITRINE_LIGHT_RECTANGLE && drag_floats("width", &light.width_m, 1, 0.001, 1e6);
    changed |= light.kind == VITRINE_LIGHT_RECTANGLE && drag_floats("height", &light.height_m, 1, 0.001, 1e6);
    changed |= light.kind == VITRINE_LIGHT_DISC && drag_floats("radius", &light.radius_m, 1, 0.001, 1e6);
    vitrine_error error;
    if (changed)
        edited(v, vitrine_entity_set_light(v->scene, v->selected, &light, &error), &error);
}

static void material_editor(viewer *v, vitrine_material material, bool starts_open) {
    const char *name = "";
    char label[160];
    vitrine_material_name(v->scene, material, &name, NULL);
    snprintf(label, sizeof label, "Material %s", name);
    vitrine_property_info property = {.struct_size = sizeof property};
    const bool is_open = ui_section(label, starts_open);
    for (uint32_t i = 0; is_open && vitrine_material_property(i, &property, NULL) == VITRINE_OK; i++) {
        float values[4] = {0};
        vitrine_error error;
        vitrine_material_get(v->scene, material, property.name, values, property.count, NULL);
        const bool is_color =
            property.count >= 3 && property.minimum == 0 && fmaxf(values[0], fmaxf(values[1], values[2])) <= 1;
        if (!(is_color ? ui_color(property.name, values, property.count)
                       : drag_floats(property.name, values, property.count, property.minimum, property.maximum)))
            continue;
        values[0] = strcmp(property.name, "alpha_mode") == 0 ? roundf(values[0]) : values[0];
        edited(v, vitrine_material_set(v->scene, material, property.name, values, property.count, &error), &error);
    }
}

void viewer_entities_tab(viewer *v) {
    vitrine_entity_info info;
    const bool has_selection = describe(v, v->selected, &info);
    ui_begin_scroll("tree", has_selection ? (float)v->height * 0.3f : 0);
    tree(v, (vitrine_entity){0}, 0);
    ui_end_scroll();
    v->reveals_selected = false;
    if (!has_selection || !describe(v, v->selected, &info))
        return;
    ui_begin_scroll("editors", 0);
    ui_heading(*info.name ? info.name : "Entity");
    bool is_visible = !info.hidden;
    vitrine_error error;
    if (ui_checkbox("visible", &is_visible))
        edited(v, vitrine_entity_set_hidden(v->scene, v->selected, !is_visible, &error), &error);
    transform_editor(v, info.transform);
    light_editor(v);
    vitrine_material materials[MOST_MATERIALS];
    uint32_t count = 0;
    vitrine_entity_materials(v->scene, v->selected, materials, MOST_MATERIALS, &count, NULL);
    for (uint32_t i = 0; i < count && i < MOST_MATERIALS; i++) {
        ui_push_id((int)materials[i].slot);
        material_editor(v, materials[i], count == 1);
        ui_pop_id();
    }
    ui_end_scroll();
}
