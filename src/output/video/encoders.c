#include "output/video/encoders.h"
#include "base/file.h"
#include "base/text.h"
#include <stdio.h>
#include <string.h>

#define AS_MP4 "-movflags", "+faststart", "-f", "mp4"

/* Each container's, best first. H.264 can halve the colour's resolution only in a picture of even size. */
static const vtr_encoder encoders[] = {
    {VTR_MP4, "libx264", "yuv444p", NULL, {"-crf", "18", AS_MP4}},
    {VTR_MP4, "libopenh264", NULL, NULL, {"-b:v", "100M", "-qmin", "18", "-qmax", "20", AS_MP4}},
    {VTR_MP4,
     "mpeg4",
     "yuv420p",
     "this ffmpeg lacks libx264, so the video is MPEG-4 Part 2, which web browsers do not play",
     {"-q:v", "2", AS_MP4}},
    {VTR_WEBM, "libvpx-vp9", "yuv420p", NULL, {"-crf", "24", "-b:v", "0", "-cpu-used", "4", "-f", "webm"}},
    {VTR_GIF, "gif", "pal8", NULL, {"-f", "gif"}}};

vtr_container vtr_container_of(const char *path) {
    static const char *const extensions[] = {[VTR_MP4] = ".mp4", [VTR_WEBM] = ".webm", [VTR_GIF] = ".gif"};
    for (vtr_container container = VTR_MP4; container < VTR_NOT_VIDEO; container++)
        if (vtr_equal_ignoring_case(vtr_path_extension(path), extensions[container]))
            return container;
    return VTR_NOT_VIDEO;
}

/* A row is " V....D name   description". */
static bool is_listed(const char *name, const char *listing) {
    for (const char *row = strstr(listing, "\n V"); row; row = strstr(row + 1, "\n V")) {
        char listed[64];
        if (sscanf(row, "%*s %63s", listed) == 1 && strcmp(listed, name) == 0)
            return true;
    }
    return false;
}

const vtr_encoder *vtr_choose_encoder(vtr_container container, bool is_odd_size, const char *listing) {
    const bool is_listing = strstr(listing, "Encoders:");
    for (size_t i = 0; i < sizeof encoders / sizeof *encoders; i++) {
        const vtr_encoder *encoder = &encoders[i];
        if (encoder->container != container || (is_odd_size && !encoder->odd_size_format))
            continue;
        if (!is_listing || is_listed(encoder->name, listing))
            return encoder;
    }
    return NULL;
}

#define TO_PALETTE "split[a][b];[a]palettegen[p];[b][p]paletteuse"
#define TO_BT709 "scale=out_color_matrix=bt709:flags=accurate_rnd+full_chroma_int"
/* Since ffmpeg 7.1 the frames' own tags win over options such as -color_trc. */
#define TAG_AS_SRGB "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1"

void vtr_video_filters(const vtr_encoder *encoder, double fps, bool is_odd_size, bool is_transparent, char *filters,
                       size_t size) {
    if (encoder->container != VTR_GIF) {
        const char *format = is_odd_size ? encoder->odd_size_format : "yuv420p";
        if (encoder->container == VTR_WEBM && is_transparent)
            format = "yuva420p";
        snprintf(filters, size, TO_BT709 ",format=%s," TAG_AS_SRGB, format);
    } else if (fps > VTR_FASTEST_GIF_FPS) {
        /* Without eof_action, a video shorter than half a frame would come out empty. */
        snprintf(filters, size, "fps=%d:eof_action=pass," TO_PALETTE, VTR_FASTEST_GIF_FPS);
    } else {
        snprintf(filters, size, TO_PALETTE);
    }
}
