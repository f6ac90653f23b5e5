/* What to ask of ffmpeg for each kind of video. */
#ifndef VTR_OUTPUT_ENCODERS_H
#define VTR_OUTPUT_ENCODERS_H
#include <stdbool.h>
#include <stddef.h>

typedef enum { VTR_MP4, VTR_WEBM, VTR_GIF, VTR_NOT_VIDEO } vtr_container;

/* A GIF counts time in hundredths of a second, and players show a frame of under two of them for ten. */
#define VTR_FASTEST_GIF_FPS 50

typedef struct {
    vtr_container container;
    const char *name;            /* ffmpeg's. */
    const char *odd_size_format; /* The pixel format for an odd width or height. NULL: it takes none. */
    const char *drawback;        /* NULL, or what to warn of. */
    const char *arguments[16];
} vtr_encoder;

vtr_container vtr_container_of(const char *path);

/* The best of those in `listing`, which is what `ffmpeg -encoders` printed; NULL if none will do. If it is no such
 * listing, the best of all, so that ffmpeg itself says what is wrong. */
const vtr_encoder *vtr_choose_encoder(vtr_container container, bool is_odd_size, const char *listing);

/* The filters that turn RGBA frames into the encoder's. */
void vtr_video_filters(const vtr_encoder *encoder, double fps, bool is_odd_size, bool is_transparent, char *filters,
                       size_t size);

#endif
