/* The JSON side file: the camera, and the node that each id stands for. */
#include "api/api.h"
#include "base/array.h"
#include "base/number.h"
#include "base/text.h"

static void print_number(vtr_text *out, const char *before, double value) {
    vtr_text_add(out, "%s%s", before, isfinite(value) ? vtr_format_number(value + 0.0, 10).text : "null");
}

/* Control characters are escaped, those from U+0080 too, and broken UTF-8 becomes U+FFFD. */
static void print_text(vtr_text *out, const char *before, const char *text) {
    vtr_text_add(out, "%s\"", before);
    while (*text) {
        const uint8_t *bytes = (const uint8_t *)text;
        const size_t length = vtr_utf8_length(text);
        if (length == 0)
            vtr_text_add(out, "\\ufffd");
        else if (bytes[0] < ' ' || bytes[0] == 0x7f || (bytes[0] == 0xc2 && bytes[1] < 0xa0))
            vtr_text_add(out, "\\u%04x", bytes[length - 1]);
        else
            vtr_text_add(out, "%s%.*s", *text == '"' || *text == '\\' ? "\\" : "", (int)length, text);
        text += VTR_MAX(length, (size_t)1);
    }
    vtr_text_add(out, "\"");
}

/* From columns to rows, as numpy.array() reads them. */
static void print_matrix(vtr_text *out, const char *key, const double *columns, int side) {
    vtr_text_add(out, ", \"%s\": [", key);
    for (int i = 0; i < side * side; i++)
        print_number(out, i == 0 ? "[" : i % side ? ", " : "], [", columns[i % side * side + i / side]);
    vtr_text_add(out, "]]");
}

static void print_camera(vtr_text *out, const vitrine_view_info *view) {
    const double intrinsics[] = {view->focal_px[0],  0, 0, 0, view->focal_px[1], 0, view->center_px[0],
                                 view->center_px[1], 1};
    double opencv[16];
    for (int i = 0; i < 16; i++)
        opencv[i] = i % 4 == 1 || i % 4 == 2 ? -view->view_from_world[i] : view->view_from_world[i];
    vtr_text_add(out, " \"camera\": {\"projection\": \"%s\"", view->is_parallel ? "orthographic" : "perspective");
    print_number(out, ", \"near_m\": ", view->near_m);
    print_number(out, ", \"far_m\": ", view->far_m);
    print_matrix(out, "intrinsics", intrinsics, 3);
    print_matrix(out, "world_from_camera", view->world_from_view, 4);
    print_matrix(out, "camera_from_world", view->view_from_world, 4);
    print_matrix(out, "opencv_camera_from_world", opencv, 4);
    for (uint32_t i = 0; i < VTR_COUNT(view->distortion); i++)
        print_number(out, i == 0 ? ", \"distortion\": [" : ", ", view->distortion[i]);
    vtr_text_add(out, "]");
    vtr_text_add(out, "},\n");
}

static void print_node(vtr_text *out, const vitrine_entity_info *node) {
    vtr_text_add(out, "{\"id\": %u, \"name\": ", node->id);
    print_text(out, "", node->name);
    print_number(out, ", \"parent\": ", node->parent.generation ? node->parent.slot + 1.0 : NAN);
    vtr_text_add(out, ", \"has_mesh\": %s", node->mesh.generation ? "true" : "false");
    vtr_text_add(out, ", \"instance\": %u, \"class\": %u", node->instance_id, node->class_id);
    print_matrix(out, "world_from_node", node->world_from_local, 4);
    vtr_text_add(out, "}");
}

typedef VTR_ARRAY(vitrine_entity) entities;

static bool succeeds(vitrine_result result, const vitrine_error *error, vtr_status *status) {
    return result == VITRINE_OK || vtr_fail(status, result, "%s", error->message);
}

static bool add_children(const vitrine_scene *scene, vitrine_entity parent, entities *all, vtr_status *status) {
    vitrine_error error;
    uint32_t count;
    return succeeds(vitrine_scene_entities(scene, parent, NULL, 0, &count, &error), &error, status) &&
           (VTR_RESIZE(all, (size_t)all->count + count) || vtr_fail_memory(status)) &&
           (count == 0 ||
            succeeds(vitrine_scene_entities(scene, parent, all->items + all->count - count, count, &count, &error),
                     &error, status));
}

/* Breadth first, since a file's tree may be deeper than the stack. */
static bool print_nodes(vtr_text *out, vitrine_scene *scene, vtr_status *status) {
    entities all = {0};
    vitrine_error error;
    vitrine_entity_info node = {.struct_size = sizeof node};
    bool ok = add_children(scene, (vitrine_entity){0}, &all, status);
    vtr_text_add(out, " \"nodes\": [");
    for (uint32_t i = 0; ok && i < all.count; i++) {
        ok = succeeds(vitrine_entity_describe(scene, all.items[i], &node, &error), &error, status) &&
             (!node.has_children || add_children(scene, all.items[i], &all, status));
        vtr_text_add(out, "%s\n  ", i ? "," : "");
        if (ok)
            print_node(out, &node);
    }
    vtr_text_add(out, "]}\n");
    free(all.items);
    return ok;
}

static bool describe(vitrine_scene *scene, const vitrine_metadata_desc *desc,
                     void (*take)(void *user, const char *json), void *user, vtr_status *status) {
    vitrine_error error;
    vitrine_view_info view = {.struct_size = sizeof view};
    if (!succeeds(vitrine_scene_view(scene, desc->width, desc->height, &view, &error), &error, status))
        return false;
    vtr_text out = {0};
    print_text(&out, "{\"input\": ", desc->input ? desc->input : "");
    vtr_text_add(&out, ", \"frame\": %u, \"time_s\": %s, \"width\": %u, \"height\": %u,\n", desc->frame,
                 vtr_format_number(scene->settings.in_force.time_s[0], 15).text, desc->width, desc->height);
    print_camera(&out, &view);
    const bool ok = print_nodes(&out, scene, status) && (!out.failed || vtr_fail_memory(status));
    if (ok)
        take(user, out.data);
    free(out.data);
    return ok;
}

vitrine_result vitrine_scene_metadata(vitrine_scene *scene, const vitrine_metadata_desc *desc,
                                      void (*take)(void *user, const char *json), void *user, vitrine_error *error) {
    vitrine_metadata_desc own;
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(take) && VTR_READ_DESC(desc, &own, vitrine_metadata_desc, input) &&
                   describe(scene, &own, take, user, status));
}
