/* ffmpeg sees only a name that we chose. */
#include "output/video/video.h"
#include "base/number.h"
#include <stdio.h>

enum { MOST_BYTES_HEARD = 1 << 16 };

/* `listing` gets what `ffmpeg -encoders` printed, or "". */
static bool list_encoders(char listing[MOST_BYTES_HEARD], vtr_status *status) {
    vtr_child *ffmpeg;
    vtr_status start = {0};
    *listing = '\0';
    if (!vtr_child_start((const char *[]){"ffmpeg", "-hide_banner", "-encoders", NULL}, &ffmpeg, &start))
        return vtr_fail(status, start.code, "%s",
                        start.code == VITRINE_ERROR_UNSUPPORTED
                            ? "video needs ffmpeg, which is not on the PATH; on Debian, install the package ffmpeg"
                            : start.message);
    if (vtr_child_finish(ffmpeg))
        vtr_child_output(ffmpeg, listing, MOST_BYTES_HEARD);
    vtr_child_destroy(ffmpeg);
    return true;
}

bool vtr_video_check(vtr_status *status) {
    char listing[MOST_BYTES_HEARD];
    return list_encoders(listing, status);
}

static bool is_odd_size(const vitrine_video_desc *desc) {
    return desc->width % 2 || desc->height % 2;
}

static bool start_encoding(vitrine_video *video, const vitrine_video_desc *desc, const vtr_encoder *encoder,
                           vtr_status *status) {
    char size[32], threads[16], filters[256], target[sizeof video->draft.partial + 8];
    const vtr_number_text rate = vtr_format_number(desc->fps, 9);
    snprintf(size, sizeof size, "%ux%u", desc->width, desc->height);
    snprintf(threads, sizeof threads, "%u", desc->threads);
    snprintf(target, sizeof target, "file:%s", video->draft.partial);
    vtr_video_filters(encoder, desc->fps, is_odd_size(desc), desc->is_transparent, filters, sizeof filters);
    const char *words[48] = {"ffmpeg", "-v",         "level+error", "-xerror",  "-y",         "-filter_threads",
                             threads,  "-f",         "rawvideo",    "-pix_fmt", "rgba",       "-s",
                             size,     "-framerate", rate.text,     "-i",       "pipe:0",     "-threads",
                             threads,  "-vf",        filters,       "-c:v",     encoder->name};
    size_t count = 0;
    while (words[count])
        count++;
    for (const char *const *word = encoder->arguments; *word; word++)
        words[count++] = *word;
    words[count] = target;
    return vtr_child_start(words, &video->ffmpeg, status);
}

static const vtr_encoder *choose_encoder(const vitrine_video_desc *desc, vtr_status *status) {
    char listing[MOST_BYTES_HEARD];
    if (!list_encoders(listing, status))
        return NULL;
    const vtr_container container = vtr_container_of(desc->path);
    const vtr_encoder *encoder = vtr_choose_encoder(container, is_odd_size(desc), listing);
    const vtr_warnings warnings = {desc->on_warning, desc->user};
    if (!encoder)
        vtr_status_set(status, VITRINE_ERROR_UNSUPPORTED, "this ffmpeg has no encoder for such a file; it needs %s",
                       vtr_choose_encoder(container, is_odd_size(desc), "")->name);
    else if (encoder->drawback)
        vtr_warn(&warnings, "%s: %s", desc->path, encoder->drawback);
    else if (container == VTR_GIF && desc->fps > VTR_FASTEST_GIF_FPS)
        vtr_warn(&warnings, "%s: a GIF plays at most %d frames a second, so some frames are dropped", desc->path,
                 VTR_FASTEST_GIF_FPS);
    return encoder;
}

bool vtr_video_open(const vitrine_video_desc *desc, vitrine_video **out, vtr_status *status) {
    const vtr_encoder *encoder = choose_encoder(desc, status);
    vitrine_video *video = encoder ? VTR_NEW(vitrine_video, 1) : NULL;
    if (!encoder || !(video || vtr_fail_memory(status)) || !vtr_draft_begin(&video->draft, desc->path, status)) {
        free(video);
        return vtr_fail_in(status, "%s", desc->path);
    }
    video->width = desc->width;
    video->height = desc->height;
    const bool flattens = desc->is_transparent && encoder->container == VTR_MP4;
    if ((flattens &&
         !((video->flattened = calloc((size_t)desc->width * desc->height, 4)) || vtr_fail_memory(status))) ||
        !start_encoding(video, desc, encoder, status)) {
        vtr_video_destroy(video);
        return vtr_fail_in(status, "%s", desc->path);
    }
    *out = video;
    return true;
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

static bool wait_for_ffmpeg(vitrine_video *video, vtr_status *status) {
    const bool ended_well = vtr_child_finish(video->ffmpeg);
    char said[MOST_BYTES_HEARD];
    vtr_child_output(video->ffmpeg, said, sizeof said);
    video->has_ended = true;
    /* It can end with status 0 after failing to write the file's end, so its errors count even then. */
    const char *cause = first_error(said);
    if (ended_well && !cause)
        return true;
    if (!cause)
        cause = last_line(said);
    return vtr_fail(status, VITRINE_ERROR_FILE, "ffmpeg failed%s%.*s", *cause ? ": " : "", (int)strcspn(cause, "\n"),
                    cause);
}

/* Dropping straight alpha would leave hard, bright edges on black. */
static void lay_over_white(const uint8_t *rgba8, size_t size, uint8_t *out) {
    for (size_t at = 0; at < size; at += 4) {
        for (size_t i = at; i < at + 3; i++)
            out[i] = (uint8_t)(255 - ((255 - rgba8[i]) * rgba8[at + 3] + 127) / 255);
        out[at + 3] = 255;
    }
}

static bool give_up(const vitrine_video *video, vtr_status *status) {
    vtr_draft_discard(&video->draft);
    return vtr_fail_in(status, "%s", video->draft.path);
}

bool vtr_video_write(vitrine_video *video, const uint8_t *rgba8, vtr_status *status) {
    const size_t size = 4 * (size_t)video->width * video->height;
    if (video->flattened)
        lay_over_white(rgba8, size, video->flattened);
    video->frame_count++;
    if (vtr_child_write(video->ffmpeg, video->flattened ? video->flattened : rgba8, size))
        return true;
    if (wait_for_ffmpeg(video, status))
        vtr_status_set(status, VITRINE_ERROR_FILE, "ffmpeg ended before the last frame");
    return give_up(video, status);
}

bool vtr_video_finish(vitrine_video *video, vtr_status *status) {
    if (!wait_for_ffmpeg(video, status))
        return give_up(video, status);
    return vtr_draft_keep(&video->draft, status) || vtr_fail_in(status, "%s", video->draft.path);
}

void vtr_video_destroy(vitrine_video *video) {
    vtr_child_destroy(video->ffmpeg);
    if (!video->has_ended)
        vtr_draft_discard(&video->draft);
    free(video->flattened);
    free(video);
}
