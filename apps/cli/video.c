/* Video, by piping frames to ffmpeg. No shell is involved, and ffmpeg sees only a name that we chose. */
#include "batch.h"
#include "encoders.h"
#include <errno.h>

struct cli_video {
    cli_draft draft;
    const cli_encoder *encoder;
    system_child *ffmpeg;
    bool is_transparent;
};

/* What `ffmpeg -encoders` printed. */
static char encoder_listing[1 << 16];

bool cli_is_video(const char *path) {
    return cli_container_of(path) != CLI_NOT_VIDEO;
}

bool cli_video_prepare(void) {
    system_child *ffmpeg = system_child_start((const char *[]){"ffmpeg", "-hide_banner", "-encoders", NULL});
    if (!ffmpeg && errno == ENOENT)
        return cli_complain("video needs ffmpeg, which is not on the PATH; on Debian, install the package ffmpeg");
    if (!ffmpeg)
        return cli_complain("cannot start ffmpeg: %s", strerror(errno));
    if (system_child_finish(ffmpeg))
        system_child_output(ffmpeg, encoder_listing, sizeof encoder_listing);
    system_child_free(ffmpeg);
    return true;
}

static bool is_odd_size(const cli_options *options) {
    return options->width % 2 || options->height % 2;
}

static system_child *start_encoding(const cli_video *video, const cli_options *options, double fps) {
    char size[32], rate[32], threads[16], filters[256], target[sizeof video->draft.partial + 8];
    snprintf(size, sizeof size, "%ux%u", options->width, options->height);
    snprintf(rate, sizeof rate, "%.9g", fps);
    snprintf(threads, sizeof threads, "%u", options->threads);
    snprintf(target, sizeof target, "file:%s", video->draft.partial);
    cli_video_filters(video->encoder, fps, is_odd_size(options), video->is_transparent, filters, sizeof filters);
    const char *words[48] = {"ffmpeg",
                             "-v",
                             "level+error",
                             "-xerror",
                             "-y",
                             "-filter_threads",
                             threads,
                             "-f",
                             "rawvideo",
                             "-pix_fmt",
                             "rgba",
                             "-s",
                             size,
                             "-framerate",
                             rate,
                             "-i",
                             "pipe:0",
                             "-threads",
                             threads,
                             "-vf",
                             filters,
                             "-c:v",
                             video->encoder->name};
    size_t count = 0;
    while (words[count])
        count++;
    for (const char *const *word = video->encoder->arguments; *word; word++)
        words[count++] = *word;
    words[count] = target;
    return system_child_start(words);
}

cli_video *cli_video_open(const cli_options *options, const char *path, double fps, bool is_transparent,
                          vitrine_error *error) {
    const cli_encoder *encoder = cli_choose_encoder(cli_container_of(path), is_odd_size(options), encoder_listing);
    if (!encoder) {
        cli_fail(error, "%s: this ffmpeg has no encoder for such a file; it needs %s", path,
                 cli_choose_encoder(cli_container_of(path), is_odd_size(options), "")->name);
        return NULL;
    }
    cli_video *video = calloc(1, sizeof *video);
    if (!(video ? cli_draft_begin(&video->draft, path, error) : cli_fail(error, "out of memory"))) {
        free(video);
        return NULL;
    }
    if (encoder->drawback)
        cli_complain("warning: %s: %s", path, encoder->drawback);
    if (encoder->container == CLI_GIF && fps > CLI_FASTEST_GIF_FPS)
        cli_complain("warning: %s: a GIF plays at most %d frames a second, so some frames are dropped", path,
                     CLI_FASTEST_GIF_FPS);
    video->encoder = encoder;
    video->is_transparent = is_transparent;
    /* One video is open at a time. */
    system_remove_if_interrupted(video->draft.partial);
    video->ffmpeg = start_encoding(video, options, fps);
    if (video->ffmpeg)
        return video;
    cli_fail(error, "%s: cannot start ffmpeg: %s", path, strerror(errno));
    cli_draft_end(&video->draft, false, error);
    system_remove_if_interrupted(NULL);
    free(video);
    return NULL;
}

/* ffmpeg marks its own errors with their level. Lines without one come from the loader, a wrapper or a library. */
static const char *first_error(const char *said) {
    static const char *const marks[] = {"[error] ", "[fatal] ", "[panic] "};
    const char *first = NULL;
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        const char *found = strstr(said, marks[i]);
        if (found && (!first || found < first))
            first = found + strlen(marks[i]);
    }
    return first;
}

static const char *last_line(const char *said) {
    const char *line = said;
    for (const char *at = said; *at; at++)
        if (at[0] == '\n' && at[1] != '\n' && at[1] != '\0')
            line = at + 1;
    return line;
}

/* Waits for ffmpeg. */
static bool finish(cli_video *video, vitrine_error *error) {
    const bool ended_well = system_child_finish(video->ffmpeg);
    char said[1 << 16];
    system_child_output(video->ffmpeg, said, sizeof said);
    /* It can end with status 0 after failing to write the file's end, so its errors count even then. */
    const char *cause = first_error(said);
    if (ended_well && !cause)
        return true;
    if (!cause)
        cause = last_line(said);
    return cli_fail(error, "%s: ffmpeg failed%s%.*s", video->draft.path, *cause ? ": " : "", (int)strcspn(cause, "\n"),
                    cause);
}

/* Dropping straight alpha would leave hard, bright edges on black. */
static void lay_over_white(const vitrine_picture *picture) {
    uint8_t *const end = (uint8_t *)picture->pixels + 4 * (size_t)picture->width * picture->height;
    for (uint8_t *pixel = picture->pixels; pixel < end; pixel += 4)
        for (int i = 0; i < 3; i++)
            pixel[i] = (uint8_t)(255 - ((255 - pixel[i]) * pixel[3] + 127) / 255);
}

bool cli_video_write(cli_video *video, const vitrine_picture *picture, vitrine_error *error) {
    if (video->is_transparent && video->encoder->container == CLI_MP4)
        lay_over_white(picture);
    if (system_child_write(video->ffmpeg, picture->pixels, 4 * (size_t)picture->width * picture->height))
        return true;
    return finish(video, error) && cli_fail(error, "%s: ffmpeg ended before the last frame", video->draft.path);
}

bool cli_video_close(cli_video *video, bool keep, vitrine_error *error) {
    if (!keep)
        system_child_kill(video->ffmpeg);
    const bool kept = cli_draft_end(&video->draft, finish(video, error) && keep, error);
    system_remove_if_interrupted(NULL);
    system_child_free(video->ffmpeg);
    free(video);
    return kept;
}
