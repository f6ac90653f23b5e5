/* Video, by handing frames to ffmpeg. */
#ifndef VTR_OUTPUT_VIDEO_H
#define VTR_OUTPUT_VIDEO_H
#include "base/child.h"
#include "base/file.h"
#include "output/video/encoders.h"
#include <vitrine/film.h>

struct vitrine_video {
    vtr_draft draft;
    vtr_child *ffmpeg;
    uint32_t width, height;
    uint64_t frame_count;
    uint8_t *flattened; /* Owned; NULL unless frames are laid over white. */
    bool has_ended;     /* Well or badly. */
};

bool vtr_video_check(vtr_status *status);
/* For a checked descriptor without defaults. */
bool vtr_video_open(const vitrine_video_desc *desc, vitrine_video **out, vtr_status *status);
bool vtr_video_write(vitrine_video *video, const uint8_t *rgba8, vtr_status *status);
bool vtr_video_finish(vitrine_video *video, vtr_status *status);
void vtr_video_destroy(vitrine_video *video);

#endif
