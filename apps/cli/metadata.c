/* The JSON side file: the camera, and the node that each id stands for. */
#include "batch.h"
#include <math.h>

static void print_number(FILE *out, const char *before, double value) {
    isfinite(value) ? fprintf(out, "%s%.10g", before, value + 0.0) : fprintf(out, "%snull", before);
}

/* From columns to rows, as numpy.array() reads them. */
static void print_matrix(FILE *out, const char *key, const double *columns, int side) {
    fprintf(out, ", \"%s\": [", key);
    for (int i = 0; i < side * side; i++)
        print_number(out, i == 0 ? "[" : i % side ? ", " : "], [", columns[i % side * side + i / side]);
    fputs("]]", out);
}

static void print_camera(FILE *out, const vitrine_view_info *view) {
    const double intrinsics[] = {view->focal_px[0],  0, 0, 0, view->focal_px[1], 0, view->center_px[0],
                                 view->center_px[1], 1};
    double opencv[16];
    for (int i = 0; i < 16; i++)
        opencv[i] = i % 4 == 1 || i % 4 == 2 ? -view->view_from_world[i] : view->view_from_world[i];
    fprintf(out, " \"camera\": {\"projection\": \"%s\"", view->is_parallel ? "orthographic" : "perspective");
    print_number(out, ", \"near_m\": ", view->near_m);
    print_number(out, ", \"far_m\": ", view->far_m);
    print_matrix(out, "intrinsics", intrinsics, 3);
    print_matrix(out, "world_from_camera", view->world_from_view, 4);
    print_matrix(out, "camera_from_world", view->view_from_world, 4);
    print_matrix(out, "opencv_camera_from_world", opencv, 4);
    fputs("},\n", out);
}

static void print_node(FILE *out, const vitrine_entity_info *node) {
    fprintf(out, "{\"id\": %u, \"name\": ", node->id);
    cli_print_json_text(out, node->name);
    print_number(out, ", \"parent\": ", node->parent.generation ? node->parent.slot + 1.0 : NAN);
    fprintf(out, ", \"has_mesh\": %s", node->mesh.generation ? "true" : "false");
    print_matrix(out, "world_from_node", node->world_from_local, 4);
    fputc('}', out);
}

typedef struct {
    vitrine_entity *items;
    uint32_t count;
} entities;

static bool add_children(const vitrine_scene *scene, vitrine_entity parent, entities *all, vitrine_error *error) {
    uint32_t count;
    if (vitrine_scene_entities(scene, parent, NULL, 0, &count, error))
        return false;
    vitrine_entity *grown = realloc(all->items, ((size_t)all->count + count + 1) * sizeof *grown);
    if (!grown)
        return cli_fail(error, "out of memory");
    all->items = grown;
    all->count += count;
    return vitrine_scene_entities(scene, parent, grown + all->count - count, count, &count, error) == VITRINE_OK;
}

/* Breadth first, since a file's tree may be deeper than the stack. */
static bool print_nodes(FILE *out, vitrine_scene *scene, vitrine_error *error) {
    entities all = {0};
    vitrine_entity_info node = {.struct_size = sizeof node};
    bool ok = add_children(scene, (vitrine_entity){0}, &all, error);
    fputs(" \"nodes\": [", out);
    for (uint32_t i = 0; ok && i < all.count; i++) {
        ok = vitrine_entity_describe(scene, all.items[i], &node, error) == VITRINE_OK &&
             (!node.has_children || add_children(scene, all.items[i], &all, error));
        fputs(i ? ",\n  " : "\n  ", out);
        if (ok)
            print_node(out, &node);
    }
    fputs("]}\n", out);
    free(all.items);
    return ok;
}

char *cli_metadata(const cli_job *job, uint32_t frame, double time_s, vitrine_error *error) {
    const cli_options *options = job->plan->options;
    vitrine_view_info view = {.struct_size = sizeof view};
    if (vitrine_scene_view(job->scene, options->width, options->height, &view, error))
        return NULL;
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return cli_fail(error, "out of memory"), NULL;
    fputs("{\"input\": ", out);
    cli_print_json_text(out, job->input);
    fprintf(out, ", \"frame\": %u, \"time_s\": %.15g, \"width\": %u, \"height\": %u,\n", frame, time_s, options->width,
            options->height);
    print_camera(out, &view);
    const bool described = print_nodes(out, job->scene, error), written = !ferror(out);
    if (((fclose(out) == 0 && written) || cli_fail(error, "out of memory")) && described)
        return text;
    free(text);
    return NULL;
}
