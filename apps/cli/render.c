#include "cli.h"

/* The pattern with {name} filled in; NULL when memory has run out. */
static char *output_path(const char *pattern, const char *input) {
    const char *slash = strrchr(input, '/'), *name = slash ? slash + 1 : input, *dot = strrchr(name, '.');
    char *path = NULL;
    size_t size;
    FILE *stream = open_memstream(&path, &size);
    if (!stream)
        return NULL;
    for (const char *field; (field = strstr(pattern, "{name}")); pattern = field + strlen("{name}"))
        fprintf(stream, "%.*s%.*s", (int)(field - pattern), pattern,
                (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name)), name);
    fputs(pattern, stream);
    fclose(stream);
    return path;
}

static bool render_input(const cli_options *options, const char *input, vitrine_renderer *renderer,
                         const vitrine_picture *picture) {
    vitrine_error error;
    char *path = output_path(options->output, input);
    vitrine_scene *scene =
        path || cli_complain("out of memory") ? cli_load(options, input, VITRINE_LOAD_FOR_STILL) : NULL;
    const vitrine_frame_desc *frame =
        VITRINE_FRAME_DESC(.width = picture->width, .height = picture->height, .pictures = picture, .picture_count = 1);
    const bool ok = scene && cli_check(vitrine_render(renderer, scene, frame, &error), &error, input) &&
                    cli_check(vitrine_picture_save(picture, path, &error), &error, NULL);
    vitrine_scene_destroy(scene);
    free(path);
    return ok;
}

static bool check_output(const cli_options *options, uint32_t *content) {
    vitrine_error error;
    if (!options->output)
        return cli_complain("say where to write, with -o OUT");
    if (options->input_count > 1 && !strstr(options->output, "{name}"))
        return cli_complain("several inputs need {name} in the output");
    return cli_check(vitrine_content_for_path(options->output, content, &error), &error, NULL);
}

int cli_render(const cli_options *options) {
    uint32_t content = 0;
    if (!check_output(options, &content))
        return EXIT_WRONG_CALL;
    vitrine_picture picture;
    vitrine_renderer *renderer = cli_allocate_picture(options, content, &picture) ? cli_create_renderer(options) : NULL;
    bool ok = renderer != NULL;
    for (uint32_t i = 0; renderer && i < options->input_count; i++)
        ok &= render_input(options, options->inputs[i], renderer, &picture);
    ok = ok && cli_write_graph(options, renderer);
    vitrine_renderer_destroy(renderer);
    free(picture.pixels);
    return ok ? EXIT_DONE : EXIT_FAILED;
}
