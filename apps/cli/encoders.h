/* What to ask of ffmpeg for each kind of video. */
#ifndef CLI_ENCODERS_H
#define CLI_ENCODERS_H
#include <stdbool.h>
#include <stddef.h>

typedef enum { CLI_MP4, CLI_WEBM, CLI_GIF, CLI_NOT_VIDEO } cli_container;

/* A GIF counts time in hundredths of a second, and players show a frame of under two of them for ten. */
#define CLI_FASTEST_GIF_FPS 50

typedef struct {
    cli_container container;
    const char *name;            /* ffmpeg's. */
    const char *odd_size_format; /* The pixel format for an odd width or height. NULL: it takes none. */
    const char *drawback;        /* NULL, or what to warn of. */
    const char *arguments[16];
} cli_encoder;

cli_container cli_container_of(const char *path);

/* The best of those in `listing`, which is what `ffmpeg -encoders` printed; NULL if none will do. If it is no such
 * listing, the best of all, so that ffmpeg itself says what is wrong. */
const cli_encoder *cli_choose_encoder(cli_container container, bool is_odd_size, const char *listing);

/* The filters that turn RGBA frames into the encoder's. */
void cli_video_filters(const cli_encoder *encoder, double fps, bool is_odd_size, bool is_transparent, char *filters,
                       size_t size);

#endif
