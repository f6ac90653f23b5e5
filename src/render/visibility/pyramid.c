#include "render/visibility/visibility.h"

VTR_SHADER(pyramid_comp);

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

/* Replaces `size`, the part of the source that is in use, with that of the level. */
static void reduce(vtr_graph *graph, vtr_image source, vtr_image level, uint32_t side, uint32_t size[2]) {
    vtr_pass *pass = vtr_graph_pass(graph, "depth pyramid");
    vtr_pass_sample(pass, 0, source, VTR_NEAREST);
    vtr_pass_store(pass, 1, level);
    vtr_pass_push(pass, size, 2 * sizeof *size);
    size[0] = vtr_divide_up(size[0], side);
    size[1] = vtr_divide_up(size[1], side);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_pyramid_comp, .constants = {side}},
                      vtr_divide_up(size[0], 16), vtr_divide_up(size[1], 4), 1);
}

void vtr_pyramid_build(vtr_graph *graph, vtr_image depth, vtr_image pyramid) {
    uint32_t size[2] = {depth.width, depth.height};
    reduce(graph, depth, pyramid, 1 << PYRAMID_FIRST_SHIFT, size);
    for (uint32_t level = 1; level < pyramid.mip_count; level++)
        reduce(graph, vtr_image_mip(pyramid, level - 1), vtr_image_mip(pyramid, level), 2, size);
}

void vtr_pyramid_copy(vtr_graph *graph, vtr_image from, vtr_image to) {
    for (uint32_t level = 0; level < to.mip_count; level++) {
        const vtr_image source = vtr_image_mip(from, level);
        reduce(graph, source, vtr_image_mip(to, level), 1, (uint32_t[]){source.width, source.height});
    }
}
