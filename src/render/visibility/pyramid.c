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

void vtr_pyramid_build(vtr_graph *graph, vtr_image depth, vtr_image pyramid) {
    uint32_t size[2] = {depth.width, depth.height};
    for (uint32_t level = 0; level < pyramid.mip_count; level++) {
        const uint32_t side = level == 0 ? 1 << PYRAMID_FIRST_SHIFT : 2;
        vtr_pass *pass = vtr_graph_pass(graph, "depth pyramid");
        vtr_pass_sample(pass, 0, level == 0 ? depth : vtr_image_mip(pyramid, level - 1), VTR_NEAREST);
        vtr_pass_store(pass, 1, vtr_image_mip(pyramid, level));
        vtr_pass_push(pass, size, sizeof size);
        size[0] = vtr_divide_up(size[0], side);
        size[1] = vtr_divide_up(size[1], side);
        vtr_pass_dispatch(pass, &(vtr_program){.compute = &vtr_shader_pyramid_comp, .constants = {side}},
                          vtr_divide_up(size[0], 8), vtr_divide_up(size[1], 8), 1);
    }
}
