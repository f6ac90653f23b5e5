#include "render/visibility/visibility.h"

VTR_SHADER(pyramid_comp);
VTR_SHADER(pyramid_gate_comp);

enum { DISPATCH_BYTES = 16 };

/* Sides are powers of two, so that every level halves exactly; the part beyond the picture is never used. */
static uint32_t pyramid_side(uint32_t pixels) {
    uint32_t side = 1;
    while (side << PYRAMID_FIRST_SHIFT < pixels)
        side *= 2;
    return side;
}

vtr_image_desc vtr_pyramid_desc(uint32_t width, uint32_t height) {
    vtr_image_desc desc = {.format = VK_FORMAT_R32_SFLOAT,
                           .width = pyramid_side(width),
                           .height = pyramid_side(height),
                           .usage = VK_IMAGE_USAGE_STORAGE_BIT};
    /* It may stop at 2x2, which a test of 3x3 texels covers. */
    desc.mips = VTR_MAX(vtr_mip_count(desc.width, desc.height) - 1, 1u);
    return desc;
}

/* Replaces `size`, the part of the source that is in use, with that of the level. `dispatch` may be none. */
static void reduce(vtr_graph *graph, vtr_image source, vtr_image level, uint32_t side, uint32_t size[2],
                   vtr_buffer dispatch) {
    vtr_pass *pass = vtr_graph_pass(graph, "depth pyramid");
    vtr_pass_sample(pass, BINDING_PYRAMID_SOURCE, source, VTR_NEAREST);
    vtr_pass_store(pass, BINDING_PYRAMID_LEVEL, level);
    vtr_pass_push(pass, size, 2 * sizeof *size);
    size[0] = vtr_divide_up(size[0], side);
    size[1] = vtr_divide_up(size[1], side);
    const vtr_program program = {.compute = &vtr_shader_pyramid_comp, .constants[CONSTANT_PYRAMID_SIDE] = side};
    if (dispatch.id)
        vtr_pass_dispatch_indirect(pass, &program, dispatch);
    else
        vtr_pass_dispatch(pass, &program, vtr_divide_up(size[0], PYRAMID_GROUP_WIDTH),
                          vtr_divide_up(size[1], PYRAMID_GROUP_HEIGHT), 1);
}

static void build(vtr_graph *graph, vtr_image depth, vtr_image pyramid, vtr_buffer dispatches) {
    uint32_t size[2] = {depth.width, depth.height};
    for (uint32_t level = 0; level < pyramid.mip_count; level++)
        reduce(graph, level ? vtr_image_mip(pyramid, level - 1) : depth, vtr_image_mip(pyramid, level),
               level ? 2 : 1 << PYRAMID_FIRST_SHIFT, size,
               vtr_buffer_part(dispatches, (uint64_t)level * DISPATCH_BYTES, DISPATCH_BYTES));
}

void vtr_pyramid_build(vtr_graph *graph, vtr_image depth, vtr_image pyramid) {
    build(graph, depth, pyramid, (vtr_buffer){0});
}

void vtr_pyramid_renew(vtr_graph *graph, vtr_image depth, vtr_image pyramid, const vtr_draw_list *drawn) {
    if (!drawn->counts.id)
        return;
    const vtr_buffer dispatches = vtr_graph_buffer(graph, "pyramid dispatches", PYRAMID_MOST_LEVELS * DISPATCH_BYTES);
    vtr_pass *pass = vtr_graph_pass(graph, "depth pyramid");
    vtr_pass_read(pass, BINDING_PYRAMID_COUNTS, drawn->counts);
    vtr_pass_write(pass, BINDING_PYRAMID_DISPATCHES, dispatches);
    vtr_pass_push(pass, (uint32_t[]){depth.width, depth.height}, sizeof(uint32_t[2]));
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_pyramid_gate_comp}, 1, 1, 1);
    build(graph, depth, pyramid, dispatches);
}

void vtr_pyramid_copy(vtr_graph *graph, vtr_image from, vtr_image to) {
    for (uint32_t level = 0; level < to.mip_count; level++) {
        const vtr_image source = vtr_image_mip(from, level);
        reduce(graph, source, vtr_image_mip(to, level), 1, (uint32_t[]){source.width, source.height}, (vtr_buffer){0});
    }
}
