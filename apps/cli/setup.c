/* From options to the library's objects. */
#include "batch.h"

static void show_loading(void *input, float fraction) {
    cli_progress_of_loading(input, fraction);
}

vitrine_result cli_try_load(const cli_options *options, const vitrine_load_desc *desc, vitrine_scene **scene,
                            vitrine_error *error) {
    vitrine_result result = vitrine_scene_create(scene, error);
    for (uint32_t i = 0; result == VITRINE_OK && i < options->setting_count; i++)
        result = vitrine_scene_set(*scene, options->settings[i].name, options->settings[i].value, error);
    if (result == VITRINE_OK)
        result = vitrine_scene_load(*scene, desc, NULL, error);
    if (result == VITRINE_OK && desc->purpose != VITRINE_LOAD_FOR_FACTS)
        result = vitrine_scene_check(*scene, error);
    cli_progress_of_loading(NULL, 0);
    if (result != VITRINE_OK) {
        vitrine_scene_destroy(*scene);
        *scene = NULL;
    }
    return result;
}

vitrine_scene *cli_load(const cli_options *options, const char *input, vitrine_load_purpose purpose) {
    vitrine_scene *scene;
    vitrine_error error;
    const vitrine_load_desc *desc = VITRINE_LOAD_DESC(.path = input, .purpose = purpose, .on_warning = cli_warn,
                                                      .on_progress = show_loading, .user = (void *)input);
    cli_check(cli_try_load(options, desc, &scene, &error), &error, NULL);
    return scene;
}

const char *cli_cache_folder(void) {
    static char folder[PATH_MAX];
    return system_cache_folder("vitrine", folder, sizeof folder) ? folder : NULL;
}

vitrine_result cli_try_renderer(const cli_options *options, uint32_t flags, vitrine_renderer **renderer,
                                vitrine_error *error) {
    return vitrine_renderer_create(
        VITRINE_RENDERER_DESC(.flags = flags | (options->validate ? VITRINE_RENDERER_VALIDATE : 0),
                              .device = options->device, .on_warning = cli_warn, .cache_folder = cli_cache_folder()),
        renderer, error);
}

vitrine_renderer *cli_create_renderer(const cli_options *options) {
    vitrine_renderer *renderer;
    vitrine_error error;
    cli_check(cli_try_renderer(options, 0, &renderer, &error), &error, NULL);
    return renderer;
}

bool cli_allocate_picture(const cli_options *options, uint32_t content, vitrine_picture *picture) {
    *picture = (vitrine_picture){.content = content, .width = options->width, .height = options->height};
    picture->pixels = calloc((size_t)options->width * options->height, vitrine_content_pixel_bytes(content));
    return picture->pixels || cli_complain("out of memory for a picture of %ux%u", options->width, options->height);
}

bool cli_write_graph(const cli_options *options, vitrine_renderer *renderer) {
    const char *text;
    vitrine_error error;
    vitrine_frame_stats stats = {.struct_size = sizeof stats};
    if (options->graph && vitrine_renderer_stats(renderer, &stats, NULL) == VITRINE_OK && stats.paths > 0)
        cli_warn(NULL, "a path-traced still has an empty graph; renderer=raster gives the rasteriser's");
    return !options->graph ||
           (vitrine_renderer_graphviz(renderer, &text, &error) == VITRINE_OK &&
            cli_write_text(text, options->graph, &error)) ||
           cli_complain("%s", error.message);
}
