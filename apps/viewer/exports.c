/* What leaves the viewer: pictures, scene files and command lines. None replaces a file that exists. */
#include "viewer.h"

static void fresh_name(const viewer *v, const char *extension, char name[LONGEST_VALUE]) {
    const char *file = viewer_file_name(v->path), *colon = strchr(file, ':'), *stem = colon ? colon + 1 : file,
               *dot = strrchr(stem, '.');
    int number = 1;
    do
        snprintf(name, LONGEST_VALUE, "%s%.*s-%d%s", *stem == '-' ? "./" : "",
                 (int)(dot ? (size_t)(dot - stem) : strlen(stem)), stem, number++, extension);
    while (system_file_describe(name, &(system_file_facts){0}));
}

void viewer_screenshot(viewer *v) {
    if (!v->path)
        return;
    char name[LONGEST_VALUE];
    fresh_name(v, ".png", name);
    vitrine_error error = {"out of memory"};
    const vitrine_picture picture = {VITRINE_CONTENT_COLOR, v->width, v->height, 0,
                                     calloc((size_t)v->width * v->height + 1, 4)};
    vitrine_scene_set_numbers(v->scene, "time", &v->time_s, 1, NULL);
    const vitrine_frame_desc *desc =
        VITRINE_FRAME_DESC(.width = v->width, .height = v->height, .pictures = &picture, .picture_count = 1);
    if (viewer_check(v, picture.pixels ? vitrine_render(v->renderer, v->scene, desc, &error) : VITRINE_ERROR_MEMORY,
                     &error) &&
        viewer_check(v, vitrine_picture_save(&picture, name, &error), &error))
        viewer_say(v, "Wrote %s", name);
    free(picture.pixels);
    v->pace.samples_drawn = 0;
    v->pace.was_interrupted = false;
}

static bool save(viewer *v, char name[LONGEST_VALUE]) {
    vitrine_error error;
    fresh_name(v, ".ini", name);
    return viewer_check(v, vitrine_scene_save(v->scene, name, &error), &error);
}

void viewer_save_scene(viewer *v) {
    char name[LONGEST_VALUE];
    if (v->path && save(v, name))
        viewer_say(v, "Wrote %s", name);
}

/* As one word for a POSIX shell. Control characters are spelt out, so that pasting cannot run anything early. */
static void print_word(FILE *stream, const char *first, const char *separator, const char *second) {
    char word[2 * LONGEST_VALUE];
    snprintf(word, sizeof word, "%s%s%s", first, separator, second);
    const bool is_plain =
        *word && !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/")];
    fputs(is_plain ? " " : " '", stream);
    for (const unsigned char *at = (const unsigned char *)word; *at; at++) {
        if (*at < ' ' || *at == 0x7f)
            fprintf(stream, "'$'\\%03o''", *at);
        else
            *at == '\'' ? fputs("'\\''", stream) : fputc(*at, stream);
    }
    fputs(is_plain ? "" : "'", stream);
}

static void print_command(const viewer *v, FILE *stream, const char *input) {
    fputs("vitrine render", stream);
    print_word(stream, *input == '-' ? "./" : "", "", input);
    fprintf(stream, " --size %ux%u", v->width, v->height);
    if (v->time_s != 0 || viewer_is_playing(v))
        fprintf(stream, " --time %.17g", v->time_s);
    for (const struct viewer_choice *choice = v->choices.items; choice < v->choices.items + v->choices.count;
         choice++) {
        if (strcmp(choice->name, "time") != 0 && strncmp(choice->name, "view.", strlen("view.")) != 0) {
            fputs(" --set", stream);
            print_word(stream, choice->name, "=", choice->value);
        }
    }
    char output[LONGEST_VALUE];
    fresh_name(v, ".png", output);
    fputs(" -o", stream);
    print_word(stream, output, "", "");
}

void viewer_copy_command(viewer *v) {
    char saved[LONGEST_VALUE], *line = NULL;
    size_t length;
    /* Options cannot say that an entity was moved, so then the command names a scene file. */
    FILE *stream = v->path && (!v->is_edited || save(v, saved)) ? open_memstream(&line, &length) : NULL;
    if (!stream)
        return;
    print_command(v, stream, v->is_edited ? saved : v->path);
    if (fclose(stream) == 0) {
        v->sdl.SetClipboardText(line);
        puts(line);
        fflush(stdout);
        viewer_say(v, "Copied: %s", line);
    }
    free(line);
}
