/* Contact sheets and video files. */
#include "api/api.h"
#include "output/output.h"
#include "output/video/video.h"

#define USUAL_FPS 30

vitrine_result vitrine_output_check(const char *path, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(path) && (vtr_file_check_writable(path, status) || vtr_fail_in(status, "%s", path)));
}

static bool check_color(const vitrine_picture *picture, uint32_t width, uint32_t height, vtr_status *status) {
    return VTR_GIVEN(picture) && VTR_GIVEN(picture->pixels) &&
           VTR_REQUIRE(picture->content == VITRINE_CONTENT_COLOR, "the picture's content must be colour") &&
           VTR_REQUIRE(width > 0 && height > 0, "the picture has no pixels") &&
           VTR_REQUIRE(picture->width == width && picture->height == height, "a picture has %ux%u pixels, not %ux%u",
                       picture->width, picture->height, width, height);
}

static bool check_cells(const vitrine_picture *pictures, uint32_t count, vtr_status *status) {
    for (uint32_t i = 0; i < count; i++)
        if (!check_color(&pictures[i], pictures->width, pictures->height, status))
            return false;
    return true;
}

vitrine_result vitrine_contact_sheet_save(const vitrine_picture *pictures, uint32_t count, uint32_t columns,
                                          const char *path, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(path) && VTR_REQUIRE(count > 0, "a contact sheet needs a picture") &&
                   VTR_GIVEN(pictures) && check_cells(pictures, count, status) &&
                   vtr_contact_sheet_save(pictures, count, columns, path, status));
}

uint32_t vitrine_path_is_video(const char *path) {
    return path && vtr_container_of(path) != VTR_NOT_VIDEO;
}

vitrine_result vitrine_video_check(vitrine_error *error) {
    VTR_API_RETURN(vtr_video_check(status));
}

static bool open_video(const vitrine_video_desc *given, vitrine_video **out, vtr_status *status) {
    vitrine_video_desc desc;
    if (!VTR_READ_DESC(given, &desc, vitrine_video_desc, user) || !VTR_GIVEN(desc.path))
        return false;
    desc.fps = desc.fps == 0 ? USUAL_FPS : desc.fps;
    return VTR_REQUIRE(vitrine_path_is_video(desc.path), "%s: a video's name must end in .mp4, .webm or .gif",
                       desc.path) &&
           VTR_REQUIRE(desc.width > 0 && desc.height > 0, "the video has no pixels") &&
           VTR_REQUIRE(desc.fps > 0 && isfinite(desc.fps), "fps must be above 0") &&
           VTR_REQUIRE(desc.reserved == 0, "`reserved` must be 0") && vtr_video_open(&desc, out, status);
}

vitrine_result vitrine_video_create(const vitrine_video_desc *desc, vitrine_video **out, vitrine_error *error) {
    if (out)
        *out = NULL;
    VTR_API_RETURN(VTR_GIVEN(out) && open_video(desc, out, status));
}

static bool check_open(const vitrine_video *video, vtr_status *status) {
    return VTR_GIVEN(video) && VTR_REQUIRE(!video->has_ended, "%s: the video has ended", video->draft.path);
}

vitrine_result vitrine_video_write(vitrine_video *video, const vitrine_picture *picture, vitrine_error *error) {
    VTR_API_RETURN(check_open(video, status) && check_color(picture, video->width, video->height, status) &&
                   vtr_video_write(video, picture->pixels, status));
}

vitrine_result vitrine_video_finish(vitrine_video *video, vitrine_error *error) {
    VTR_API_RETURN(check_open(video, status) &&
                   VTR_REQUIRE(video->frame_count > 0, "%s: the video has no frames", video->draft.path) &&
                   vtr_video_finish(video, status));
}

void vitrine_video_destroy(vitrine_video *video) {
    if (video)
        vtr_video_destroy(video);
}

const char *vitrine_video_partial_path(const vitrine_video *video) {
    return video ? video->draft.partial : NULL;
}
