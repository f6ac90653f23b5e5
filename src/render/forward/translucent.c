/* Each layer of glass is drawn in steps: what only dims; then, over a snapshot each, the far and the near sides of
 * glass that needs one. Where anything is blended, all that only dims goes through the k-buffer instead. */
#include "render/forward/forward.h"
#include "render/forward/kbuffer.h"
#include "render/forward/sorted_draws.h"
#include "render/shading/shading.h"

VTR_SHADER(clear_glass_frag);
VTR_SHADER(glass_frag);
VTR_SHADER(snapshot_frag);
VTR_SHADER(snapshot_halve_frag);

enum { MOST_BLUR_MIPS = 9 };

static vtr_image take_snapshot(const vtr_frame *frame, bool with_blur) {
    const uint32_t mips = with_blur ? VTR_MIN(vtr_mip_count(frame->width, frame->height), (uint32_t)MOST_BLUR_MIPS) : 1;
    const vtr_image snapshot = vtr_graph_image_with(
        frame->graph, "snapshot",
        (vtr_image_desc){.format = VTR_RADIANCE_FORMAT, .width = frame->width, .height = frame->height, .mips = mips});
    for (uint32_t mip = 0; mip < mips; mip++) {
        const vtr_image target = vtr_image_mip(snapshot, mip);
        vtr_pass *pass = vtr_graph_pass(frame->graph, "snapshot");
        vtr_pass_color(pass, target, VTR_OVERWRITE);
        vtr_pass_sample(pass, BINDING_SNAPSHOT_SOURCE, mip ? vtr_image_mip(snapshot, mip - 1) : frame->radiance,
                        mip ? VTR_BILINEAR : VTR_NEAREST);
        vtr_pass_push(pass, (float[]){(float)target.width, (float)target.height}, 2 * sizeof(float));
        vtr_pass_fullscreen(
            pass, &(vtr_program){.fragment = mip ? &vtr_shader_snapshot_halve_frag : &vtr_shader_snapshot_frag},
            VTR_DEPTH_ANY);
    }
    return snapshot;
}

static vtr_image draw_glass_depth(vtr_sorted_draws draws, vtr_depth_test test) {
    const vtr_image depth = vtr_frame_image(draws.frame, "glass depth", VK_FORMAT_D32_SFLOAT);
    draws.style = (vtr_mesh_style){.raster = {.depth_test = test, .writes_depth = true}, .unused_features = ~0u};
    vtr_pass *pass = vtr_graph_pass(draws.frame->graph, "composite blended");
    vtr_pass_depth(pass, depth, VTR_CLEAR);
    vtr_pass_draw_sorted(pass, &draws);
    return depth;
}

static void add_clear_glass(vtr_sorted_draws draws) {
    const vtr_frame *frame = draws.frame;
    draws.style.program = (vtr_program){.fragment = &vtr_shader_clear_glass_frag, .blend = VTR_BLEND_OVER};
    draws.style.raster.depth_test = VTR_DEPTH_NEARER_OR_SAME;
    vtr_pass *pass = vtr_graph_pass(frame->graph, "blended");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    vtr_pass_depth(pass, frame->depth, VTR_READ_ONLY);
    vtr_pass_read_lighting(pass, frame, &draws.style.program);
    vtr_pass_draw_sorted(pass, &draws);
}

static void add_refracting_glass(vtr_sorted_draws draws, bool is_frosted) {
    const vtr_frame *frame = draws.frame;
    if (vtr_kbuffer_is_used(frame))
        vtr_kbuffer_composite_behind(frame, draw_glass_depth(draws, VTR_DEPTH_NEARER));
    const vtr_image snapshot = take_snapshot(frame, is_frosted);
    draws.style.program.fragment = &vtr_shader_glass_frag;
    draws.style.program.constants[CONSTANT_OPEN_BACKGROUND] =
        frame->environment.background != VTR_BACKGROUND_ENVIRONMENT;
    draws.style.raster = (vtr_raster){.depth_test = VTR_DEPTH_NEARER_OR_SAME, .writes_depth = true};
    vtr_pass *pass = vtr_graph_pass(frame->graph, "glass");
    vtr_pass_color(pass, frame->radiance, VTR_PRESERVE);
    /* A depth image of its own leaves the frame's to what is seen through the glass. */
    vtr_pass_depth(pass, vtr_frame_image(frame, "glass depth", VK_FORMAT_D32_SFLOAT), VTR_CLEAR);
    vtr_pass_sample(pass, BINDING_SNAPSHOT, snapshot, is_frosted ? VTR_TRILINEAR : VTR_BILINEAR);
    vtr_pass_sample(pass, BINDING_OPAQUE_DEPTH, frame->depth, VTR_NEAREST);
    vtr_pass_read_lighting(pass, frame, &draws.style.program);
    vtr_pass_draw_sorted(pass, &draws);
}

static void add_layer(const vtr_frame *frame, const vtr_sorted_item *items, uint32_t count) {
    vtr_sorted_draws draws = {.frame = frame, .items = items, .count = count, .steps = VTR_STEP_DIMMING};
    uint32_t features;
    if (!vtr_kbuffer_is_used(frame) && vtr_sorted_draws_any(&draws, &features))
        add_clear_glass(draws);
    for (draws.steps = VTR_STEP_FAR_GLASS; draws.steps <= VTR_STEP_NEAR_GLASS; draws.steps *= 2)
        if (vtr_sorted_draws_any(&draws, &features))
            add_refracting_glass(draws, features & MATERIAL_FROSTED);
}

/* False if there is none. */
static bool find_refracting_glass(const vtr_frame *frame, vtr_sorted_draws *draws) {
    *draws = (vtr_sorted_draws){.frame = frame,
                                .items = frame->translucent.items,
                                .count = frame->translucent.count,
                                .steps = VTR_STEP_FAR_GLASS | VTR_STEP_NEAR_GLASS,
                                .nearest_first = true};
    return vtr_sorted_draws_any(draws, &(uint32_t){0});
}

void vtr_translucent_begin(vtr_frame *frame) {
    if (!(frame->content->classes & (CLASS_BLENDED | CLASS_GLASS)))
        return;
    frame->translucent.items = vtr_sort_translucent(frame, &frame->translucent.count);
    vtr_kbuffer_fill(frame);
}

void vtr_translucent_add_unrefracted(const vtr_frame *frame) {
    if (!vtr_kbuffer_is_used(frame))
        return;
    /* The farthest glass is drawn last, so its depth is what stays. */
    vtr_sorted_draws glass;
    const bool has_glass = find_refracting_glass(frame, &glass);
    vtr_kbuffer_composite_unless_before(frame, has_glass ? draw_glass_depth(glass, VTR_DEPTH_ANY) : (vtr_image){0});
}

void vtr_translucent_finish(const vtr_frame *frame) {
    const vtr_frame_translucent *t = &frame->translucent;
    for (uint32_t first = 0, end = 0; first < t->count; first = end) {
        while (end < t->count && t->items[end].layer == t->items[first].layer)
            end++;
        add_layer(frame, t->items + first, end - first);
    }
    vtr_sorted_draws glass;
    if (vtr_kbuffer_is_used(frame) && find_refracting_glass(frame, &glass))
        vtr_kbuffer_composite_unless_before(frame, (vtr_image){0});
}
