#include "render/present/present.h"

VTR_SHADER(stretch_frag);
VTR_SHADER(overlay_vert);
VTR_SHADER(overlay_frag);

/* Without `encodes`, the target takes sRGB values as they are. */
static void stretch(vtr_graph *graph, vtr_image from, vtr_image to, bool encodes) {
    vtr_pass *pass = vtr_graph_pass(graph, "present");
    const bool same_size = from.width == to.width && from.height == to.height;
    vtr_pass_sample(pass, BINDING_WINDOW_IMAGE, from, VTR_BILINEAR);
    vtr_pass_color(pass, to, VTR_OVERWRITE);
    vtr_pass_push(pass, (float[]){1 / (float)to.width, 1 / (float)to.height}, sizeof(float[2]));
    vtr_pass_fullscreen(
        pass,
        &(vtr_program){.fragment = &vtr_shader_stretch_frag,
                       .constants = {[CONSTANT_WINDOW_ENCODES] = encodes, [CONSTANT_WINDOW_SAME_SIZE] = same_size}},
        VTR_DEPTH_ANY);
}

void vtr_presenter_keep(vtr_presenter *presenter, const vtr_frame *frame) {
    if (!presenter->shown || presenter->shown->desc.width != frame->display.width ||
        presenter->shown->desc.height != frame->display.height) {
        const vtr_image_desc desc = {VK_FORMAT_R8G8B8A8_UNORM, frame->display.width, frame->display.height,
                                     .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
        vtr_gpu_image_release(frame->gpu, presenter->shown);
        presenter->shown = vtr_gpu_image_create(frame->gpu, "shown", desc, VTR_MEMORY_TARGETS);
    }
    stretch(frame->graph, frame->display,
            vtr_graph_import_target(frame->graph, "shown", presenter->shown, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL), false);
}

/* Into a new image, since a frame in flight may still be reading the old one. */
void vtr_presenter_upload(vtr_presenter *presenter, vtr_gpu *gpu, const vtr_bitmap *picture) {
    const vtr_image_desc desc = {VK_FORMAT_R8G8B8A8_UNORM, picture->width, picture->height,
                                 .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                          VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    vtr_gpu_image_release(gpu, presenter->shown);
    presenter->shown = vtr_gpu_image_create(gpu, "shown", desc, VTR_MEMORY_TARGETS);
    vtr_gpu_upload_mip(gpu, presenter->shown, 0, picture->rgba8, 4);
}

static void upload_overlay_texture(vtr_presenter *presenter, vtr_gpu *gpu) {
    uint8_t white[4] = {255, 255, 255, 255};
    const vtr_bitmap bitmap = presenter->waiting_texture.rgba8 ? presenter->waiting_texture : (vtr_bitmap){1, 1, white};
    const vtr_image_desc desc = {VK_FORMAT_R8G8B8A8_UNORM, bitmap.width, bitmap.height,
                                 .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    vtr_gpu_image_release(gpu, presenter->overlay_texture);
    presenter->overlay_texture = vtr_gpu_image_create(gpu, "overlay", desc, VTR_MEMORY_TEXTURES);
    vtr_gpu_upload_mip(gpu, presenter->overlay_texture, 0, bitmap.rgba8, 4);
    free(presenter->waiting_texture.rgba8);
    presenter->waiting_texture.rgba8 = NULL;
}

typedef struct {
    const vitrine_present_desc *desc;
    vtr_image window;
    bool encodes;
} overlay;

static int32_t window_pixel(int32_t asked, uint32_t asked_side, uint32_t real_side) {
    return (int32_t)((int64_t)VTR_CLAMP(asked, 0, (int32_t)asked_side) * real_side / asked_side);
}

static void record_overlay(vtr_cmd *cmd, const vtr_pass *pass, const void *data) {
    (void)pass;
    const overlay *o = data;
    const vitrine_present_desc *desc = o->desc;
    struct {
        float clip_per_px[2];
        uint32_t first_vertex;
    } push = {{2 / (float)desc->width, 2 / (float)desc->height}, 0};
    vtr_cmd_use(cmd, &(vtr_program){.vertex = &vtr_shader_overlay_vert,
                                    .fragment = &vtr_shader_overlay_frag,
                                    .constants[CONSTANT_WINDOW_ENCODES] = o->encodes,
                                    .blend = VTR_BLEND_OVER});
    for (const vitrine_overlay_run *run = desc->overlay_runs; run < desc->overlay_runs + desc->overlay_run_count;
         run++) {
        const int32_t left = window_pixel(run->clip_px[0], desc->width, o->window.width),
                      top = window_pixel(run->clip_px[1], desc->height, o->window.height);
        const int32_t right = window_pixel(run->clip_px[2], desc->width, o->window.width),
                      bottom = window_pixel(run->clip_px[3], desc->height, o->window.height);
        if (left < right && top < bottom) {
            vtr_cmd_scissor(cmd, (VkRect2D){{left, top}, {(uint32_t)(right - left), (uint32_t)(bottom - top)}});
            vtr_cmd_push(cmd, &push, sizeof push);
            vtr_cmd_draw(cmd, run->vertex_count, 1);
        }
        push.first_vertex += run->vertex_count;
    }
}

bool vtr_presenter_record(vtr_presenter *presenter, vtr_gpu *gpu, vtr_cmd *cmd, const vitrine_present_desc *desc) {
    if (!presenter->graph && !(presenter->graph = vtr_graph_create(gpu)))
        return vtr_fail_memory(vtr_gpu_status(gpu));
    vtr_gpu_image *image = vtr_gpu_acquire(gpu, (vtr_window_wishes){desc->width, desc->height, desc->flags});
    if (!image)
        return vtr_gpu_ok(gpu);
    vtr_graph *graph = presenter->graph;
    vtr_graph_begin(graph);
    const overlay o = {desc, vtr_graph_import_target(graph, "window", image, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR),
                       vtr_format_is_srgb(image->desc.format)};
    stretch(graph, vtr_graph_import_image(graph, "shown", presenter->shown), o.window, o.encodes);
    if (desc->overlay_vertex_count > 0) {
        if (!presenter->overlay_texture || presenter->waiting_texture.rgba8)
            upload_overlay_texture(presenter, gpu);
        vtr_pass *pass = vtr_graph_pass(graph, "overlay");
        vtr_pass_color(pass, o.window, VTR_PRESERVE);
        vtr_pass_sample(pass, BINDING_WINDOW_IMAGE,
                        vtr_graph_import_image(graph, "overlay", presenter->overlay_texture), VTR_BILINEAR);
        vtr_pass_read(
            pass, BINDING_OVERLAY_VERTICES,
            vtr_graph_data(graph, desc->overlay_vertices, desc->overlay_vertex_count * sizeof *desc->overlay_vertices));
        vtr_pass_on_record(pass, record_overlay, &o, sizeof o);
    }
    return vtr_graph_run(graph, cmd);
}

void vtr_presenter_free(vtr_presenter *presenter, vtr_gpu *gpu) {
    if (presenter->graph)
        vtr_graph_destroy(presenter->graph);
    vtr_gpu_image_release(gpu, presenter->shown);
    vtr_gpu_image_release(gpu, presenter->overlay_texture);
    free(presenter->waiting_texture.rgba8);
}
