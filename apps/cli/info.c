#include "cli.h"

static void print_counts(const vitrine_scene_info *info, bool json) {
    /* The loader's own root is not the file's. */
    const struct {
        const char *name;
        uint64_t count;
    } counts[] = {{"triangles", info->triangles}, {"lines", info->lines},        {"points", info->points},
                  {"vertices", info->vertices},   {"nodes", info->entities - 1}, {"meshes", info->meshes},
                  {"materials", info->materials}, {"textures", info->textures},  {"lights", info->lights}};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        printf(json ? "\"%s\": %llu, " : "%-10s %llu\n", counts[i].name, (unsigned long long)counts[i].count);
    if (json)
        printf("\"rectangle_lights\": %u, \"disc_lights\": %u, ", info->rectangle_lights, info->disc_lights);
    else if (info->rectangle_lights > 0 || info->disc_lights > 0)
        printf("%-10s of which rectangles %u, discs %u\n", "", info->rectangle_lights, info->disc_lights);
    const double *low = info->bounds_min_m, *high = info->bounds_max_m;
    printf(json ? "\"bounds\": {\"min\": [%.12g, %.12g, %.12g], \"max\": [%.12g, %.12g, %.12g]}"
                : "bounds     %.7g, %.7g, %.7g to %.7g, %.7g, %.7g\n",
           low[0], low[1], low[2], high[0], high[1], high[2]);
}

/* A negative duration is none. */
static void print_item(const char *kind, uint32_t index, const char *name, double duration_s, bool json) {
    if (json) {
        printf("%s{\"name\": ", index ? ", " : "");
        cli_print_json_text(stdout, name);
    } else {
        printf("%-10s %u: ", kind, index);
        cli_print_text(stdout, *name ? name : "(no name)");
    }
    if (duration_s >= 0)
        printf(json ? ", \"duration_s\": %.7g" : ", %.7g s", duration_s);
    putchar(json ? '}' : '\n');
}

static void print_info(const vitrine_scene *scene, const vitrine_scene_info *info, bool json) {
    const char *name;
    double duration_s;
    fputs(json ? "{" : "", stdout);
    print_counts(info, json);
    fputs(json ? ", \"cameras\": [" : "", stdout);
    for (uint32_t i = 0; vitrine_scene_camera(scene, i, &name, NULL, NULL) == VITRINE_OK; i++)
        print_item("camera", i, name, -1, json);
    fputs(json ? "], \"animations\": [" : "", stdout);
    for (uint32_t i = 0; vitrine_scene_animation(scene, i, &name, &duration_s, NULL) == VITRINE_OK; i++)
        print_item("animation", i, name, duration_s, json);
    fputs(json ? "], \"variants\": [" : "", stdout);
    for (uint32_t i = 0; vitrine_scene_variant(scene, i, &name, NULL) == VITRINE_OK; i++)
        print_item("variant", i, name, -1, json);
    fputs(json ? "]}\n" : "", stdout);
}

int cli_info(const cli_options *options) {
    vitrine_error error;
    vitrine_scene_info info = {.struct_size = sizeof info};
    vitrine_scene *scene = cli_load(options, options->inputs[0], VITRINE_LOAD_FOR_FACTS);
    const bool ok = scene && cli_check(vitrine_scene_describe(scene, &info, &error), &error, options->inputs[0]);
    if (ok)
        print_info(scene, &info, options->json);
    vitrine_scene_destroy(scene);
    return ok ? EXIT_DONE : EXIT_FAILED;
}
