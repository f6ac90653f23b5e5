/* Devices, frames and pictures. */
#include "api/api.h"
#include "api/dispatch.h"
#include "output/output.h"
#include "pathtracer/coverage.h"

vitrine_result vitrine_list_devices(void (*each)(void *user, const vitrine_device_info *device), void *user,
                                    vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(each) && vtr_gpu_list(each, user, status));
}

static bool read_window(vitrine_renderer_desc *desc, vitrine_window_desc *own, vtr_status *status) {
    if (!desc->window)
        return true;
    if (!VTR_READ_DESC(desc->window, own, vitrine_window_desc, user) || !VTR_GIVEN(own->create_surface) ||
        !VTR_GIVEN(own->extensions) ||
        !VTR_REQUIRE(own->extension_count <= VTR_MAX_WINDOW_EXTENSIONS, "a window may need at most %d extensions",
                     VTR_MAX_WINDOW_EXTENSIONS))
        return false;
    for (uint32_t i = 0; i < own->extension_count; i++)
        if (!VTR_GIVEN(own->extensions[i]))
            return false;
    desc->window = own;
    return true;
}

vitrine_result vitrine_renderer_create(const vitrine_renderer_desc *desc, vitrine_renderer **out,
                                       vitrine_error *error) {
    const uint32_t known_flags =
        VITRINE_RENDERER_VALIDATE | VITRINE_RENDERER_UNMAPPED_MEMORY | VITRINE_RENDERER_DEVICE_ON_DEMAND;
    vitrine_renderer_desc own = {0};
    vitrine_window_desc window;
    if (out)
        *out = NULL;
    VTR_API_RETURN(VTR_GIVEN(out) && (!desc || VTR_READ_DESC(desc, &own, vitrine_renderer_desc, cache_folder)) &&
                   read_window(&own, &window, status) &&
                   VTR_REQUIRE(!(own.flags & ~known_flags), "unknown flags %#x", own.flags) &&
                   vtr_renderer_create(&own, out, status));
}

void vitrine_renderer_destroy(vitrine_renderer *renderer) {
    if (renderer)
        vtr_renderer_destroy(renderer);
}

static bool check_picture(const vitrine_picture *picture, vtr_status *status) {
    return VTR_GIVEN(picture) && VTR_GIVEN(picture->pixels) &&
           VTR_REQUIRE(vtr_content_pixel_bytes(picture->content), "unknown content %u", picture->content) &&
           VTR_REQUIRE(picture->reserved == 0, "the picture's `reserved` must be 0") &&
           VTR_REQUIRE(picture->width > 0 && picture->height > 0, "the picture has no pixels");
}

static bool read_frame(const vitrine_frame_desc *given, vitrine_frame_desc *desc, vtr_status *status) {
    if (!VTR_READ_DESC(given, desc, vitrine_frame_desc, present) ||
        !VTR_REQUIRE(desc->kind <= VITRINE_FRAME_REFINING, "unknown kind of frame %u", desc->kind) ||
        !VTR_REQUIRE(desc->width > 0 && desc->height > 0, "the frame has no pixels") ||
        !VTR_REQUIRE(desc->picture_count <= VTR_MAX_PICTURES, "a frame gives at most %d pictures", VTR_MAX_PICTURES))
        return false;
    for (uint32_t i = 0; i < desc->picture_count; i++)
        if (!VTR_GIVEN(desc->pictures) || !check_picture(&desc->pictures[i], status) ||
            !VTR_REQUIRE(desc->pictures[i].width == desc->width && desc->pictures[i].height == desc->height,
                         "picture %u does not have the frame's size", i))
            return false;
    return true;
}

static bool read_present(const vitrine_renderer *renderer, const vitrine_present_desc **desc, vitrine_present_desc *own,
                         vtr_status *status) {
    const uint32_t known_flags = VITRINE_PRESENT_NO_VSYNC | VITRINE_PRESENT_SRGB_SURFACE;
    if (!VTR_READ_DESC(*desc, own, vitrine_present_desc, overlay_run_count) ||
        !VTR_REQUIRE(renderer->rasteriser && vtr_gpu_can(renderer->rasteriser->gpu)->presents,
                     "the renderer was made without a window") ||
        !VTR_REQUIRE(!(own->flags & ~known_flags), "unknown flags %#x", own->flags) ||
        !VTR_REQUIRE(own->width <= INT32_MAX && own->height <= INT32_MAX, "the window is too large") ||
        (own->overlay_run_count && !VTR_GIVEN(own->overlay_runs)) ||
        (own->overlay_vertex_count && !VTR_GIVEN(own->overlay_vertices)))
        return false;
    uint64_t drawn = 0;
    for (uint32_t i = 0; i < own->overlay_run_count; i++)
        drawn += own->overlay_runs[i].vertex_count;
    *desc = own;
    return VTR_REQUIRE(drawn == own->overlay_vertex_count, "the overlay's runs do not add up to its vertices");
}

vitrine_result vitrine_present(vitrine_renderer *renderer, const vitrine_present_desc *desc, vitrine_error *error) {
    vitrine_present_desc own;
    VTR_API_RETURN(VTR_GIVEN(renderer) && read_present(renderer, &desc, &own, status) &&
                   vtr_present(renderer->rasteriser, NULL, desc, status));
}

static bool set_overlay_texture(vtr_presenter *presenter, uint32_t width, uint32_t height, const uint8_t *rgba8,
                                vtr_status *status) {
    vtr_bitmap bitmap;
    if (!VTR_REQUIRE(width > 0 && height > 0, "the texture has no pixels") ||
        !vtr_bitmap_allocate(&bitmap, width, height, status))
        return false;
    memcpy(bitmap.rgba8, rgba8, (size_t)width * height * 4);
    free(presenter->waiting_texture.rgba8);
    presenter->waiting_texture = bitmap;
    return true;
}

vitrine_result vitrine_renderer_set_overlay_texture(vitrine_renderer *renderer, uint32_t width, uint32_t height,
                                                    const uint8_t *rgba8, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(renderer) && VTR_GIVEN(rgba8) && vtr_renderer_open_device(renderer, status) &&
                   set_overlay_texture(&renderer->rasteriser->presenter, width, height, rgba8, status));
}

vitrine_result vitrine_renderer_reload_shaders(vitrine_renderer *renderer, const char *folder, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(renderer) && VTR_GIVEN(folder) && vtr_renderer_open_device(renderer, status) &&
                   vtr_gpu_reload_shaders(renderer->rasteriser->gpu, folder, status));
}

static bool render(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *given, bool waits,
                   vtr_status *status) {
    vitrine_frame_desc desc;
    vitrine_present_desc present;
    return VTR_GIVEN(renderer) && VTR_GIVEN(scene) && read_frame(given, &desc, status) &&
           (!desc.present || read_present(renderer, &desc.present, &present, status)) &&
           vtr_render_start(renderer, scene, &desc, status) &&
           (!waits || desc.picture_count == 0 || vtr_render_collect(renderer, 0, status));
}

vitrine_result vitrine_render(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                              vitrine_error *error) {
    VTR_API_RETURN(render(renderer, scene, desc, true, status));
}

vitrine_result vitrine_render_start(vitrine_renderer *renderer, vitrine_scene *scene, const vitrine_frame_desc *desc,
                                    vitrine_error *error) {
    VTR_API_RETURN(render(renderer, scene, desc, false, status));
}

static bool collect(vitrine_renderer *renderer, uint32_t most_pending, uint32_t *pending, vtr_status *status) {
    const bool ok = vtr_render_collect(renderer, most_pending, status);
    if (pending)
        *pending = renderer->pending_count;
    return ok;
}

vitrine_result vitrine_render_collect(vitrine_renderer *renderer, uint32_t most_pending, uint32_t *pending,
                                      vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(renderer) && collect(renderer, most_pending, pending, status));
}

static bool tell_method(vitrine_scene *scene, uint32_t *method, vtr_status *status) {
    if (!vtr_scene_update(scene, scene->settings.in_force.time_s[0], status))
        return false;
    *method = vtr_stills_are_traced(scene) ? VITRINE_METHOD_PATH : VITRINE_METHOD_RASTER;
    return true;
}

vitrine_result vitrine_scene_still_method(vitrine_scene *scene, uint32_t *method, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(scene) && VTR_GIVEN(method) && tell_method(scene, method, status));
}

vitrine_result vitrine_renderer_stats(vitrine_renderer *renderer, vitrine_frame_stats *stats, vitrine_error *error) {
    vitrine_frame_stats own;
    VTR_API_RETURN(VTR_GIVEN(renderer) && vtr_renderer_stats(renderer, &own, status) &&
                   VTR_WRITE_SIZED(stats, &own, vitrine_frame_stats, particles));
}

static bool write_graphviz(vitrine_renderer *renderer, const char **text, vtr_status *status) {
    free(renderer->graphviz.data);
    renderer->graphviz = (vtr_text){0};
    if (renderer->rasteriser && !renderer->has_traced_last)
        vtr_graph_write_graphviz(renderer->rasteriser->graph, &renderer->graphviz);
    else
        vtr_text_add(&renderer->graphviz, "digraph frame {\n}\n");
    *text = renderer->graphviz.failed ? NULL : renderer->graphviz.data;
    return *text || vtr_fail_memory(status);
}

vitrine_result vitrine_renderer_graphviz(vitrine_renderer *renderer, const char **text, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(renderer) && VTR_GIVEN(text) && write_graphviz(renderer, text, status));
}

size_t vitrine_content_pixel_bytes(uint32_t content) {
    return vtr_content_pixel_bytes(content);
}

vitrine_result vitrine_content_for_path(const char *path, uint32_t *content, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(path) && VTR_GIVEN(content) && vtr_content_for_path(path, content, status));
}

vitrine_result vitrine_picture_save(const vitrine_picture *picture, const char *path, vitrine_error *error) {
    VTR_API_RETURN(VTR_GIVEN(path) && check_picture(picture, status) && vtr_picture_save(picture, path, status));
}
