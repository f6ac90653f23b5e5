/* From a panorama to the cubes that lighting reads. */
#include "render/environment/environment.h"

VTR_SHADER(cube_from_panorama_comp);
VTR_SHADER(cube_halve_comp);
VTR_SHADER(cube_specular_comp);
VTR_SHADER(cube_irradiance_comp);
VTR_SHADER(cube_touch_frag);

enum {
    ROUGHEST_SIDE = 4,
    IRRADIANCE_SIDE = 16,
    SKY_SIDE = 64,
    SMALLEST_DETAILED_SIDE = 128,
    LARGEST_SIDE = 512,
    SMALL_PANORAMA = 256
};

static vtr_image_desc cube_desc(uint32_t side, uint32_t mips) {
    return (vtr_image_desc){.format = VTR_RADIANCE_FORMAT,
                            .width = side,
                            .height = side,
                            .mips = mips,
                            .is_cube = true,
                            .usage = VK_IMAGE_USAGE_STORAGE_BIT};
}

static vtr_pass *fill_cube(vtr_graph *graph, const vtr_shader *shader, vtr_image source, vtr_filter filter,
                           vtr_image cube) {
    vtr_pass *pass = vtr_graph_pass(graph, "prefilter environment");
    vtr_pass_sample(pass, BINDING_PREFILTER_SOURCE, source, filter);
    vtr_pass_store(pass, BINDING_PREFILTER_TARGET, cube);
    vtr_pass_dispatch(pass, &(vtr_program){.compute = shader}, vtr_divide_up(cube.width, 8),
                      vtr_divide_up(cube.height, 8), 6);
    return pass;
}

/* Passes that need a cube's faces joined read the target of the draw that joins them. None without the quirk. */
static vtr_image join_target(const vtr_frame *frame) {
    if (!vtr_gpu_has_quirk(frame->gpu, QUIRK_ONLY_DRAWS_JOIN_CUBES))
        return (vtr_image){0};
    const vtr_image_desc desc = {
        .format = VTR_RADIANCE_FORMAT, .width = 1, .height = 1, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    return vtr_graph_kept_image(frame->graph, "joined faces", desc, 0, &(bool){0});
}

static void join_faces(vtr_graph *graph, vtr_image cube, vtr_image target) {
    vtr_pass *pass = vtr_graph_pass(graph, "prefilter environment");
    vtr_pass_color(pass, target, VTR_OVERWRITE);
    vtr_pass_sample(pass, BINDING_PREFILTER_SOURCE, cube, VTR_TRILINEAR);
    vtr_pass_fullscreen(pass, &(vtr_program){.fragment = &vtr_shader_cube_touch_frag}, VTR_DEPTH_ANY);
}

static uint32_t cube_side(uint32_t panorama_width) {
    uint32_t side = panorama_width == 1 ? ROUGHEST_SIDE : SMALLEST_DETAILED_SIDE;
    while (side < LARGEST_SIDE && 4 * side < panorama_width)
        side *= 2;
    return side;
}

void vtr_environment_prefilter(vtr_frame *frame, uint64_t version) {
    vtr_graph *graph = frame->graph;
    vtr_frame_environment *e = &frame->environment;
    /* The procedural sky is smooth, and is filtered again whenever it changes. */
    const bool is_sky = vtr_environment_parse(frame->settings->environment, &(vec3s){0}) == VTR_ENVIRONMENT_SKY;
    const uint32_t side = is_sky ? SKY_SIDE : cube_side(e->panorama.width),
                   mips = vtr_mip_count(side / ROUGHEST_SIDE, 1);
    const bool is_small = e->panorama.width <= SMALL_PANORAMA, is_smooth = is_sky || (is_small && e->sun.lux > 0);
    bool has_specular, has_irradiance;
    e->specular = vtr_graph_kept_image(graph, "specular cube", cube_desc(side, mips), version, &has_specular);
    e->irradiance = vtr_graph_kept_image(graph, "irradiance cube",
                                         cube_desc(VTR_MIN(side, (uint32_t)IRRADIANCE_SIDE >> is_smooth), 1), version,
                                         &has_irradiance);
    /* The mirror level is the specular cube's own first; the blurrier ones to sample from start at half its size. */
    const vtr_image_desc source_desc = cube_desc(side / 2, vtr_mip_count(side / 2, 1));
    const vtr_image source = is_sky ? vtr_graph_kept_image(graph, "environment cube", source_desc, 0, &(bool){0})
                                    : vtr_graph_image_with(graph, "environment cube", source_desc);
    const vtr_image joined = join_target(frame);
    if (has_specular && has_irradiance)
        return;

    /* Two taps across each texel of the panorama, so that a small sun keeps its energy. */
    const uint32_t taps_across = VTR_CLAMP(e->panorama.width / (2 * side), 1u, 16u);
    vtr_pass_push(fill_cube(graph, &vtr_shader_cube_from_panorama_comp, e->panorama, VTR_PANORAMA, e->specular),
                  &taps_across, sizeof taps_across);
    for (uint32_t mip = 0; mip < source.mip_count; mip++)
        fill_cube(graph, &vtr_shader_cube_halve_comp,
                  mip ? vtr_image_mip(source, mip - 1) : vtr_image_mip(e->specular, 0), VTR_BILINEAR,
                  vtr_image_mip(source, mip));
    if (joined.id)
        join_faces(graph, source, joined);
    for (uint32_t mip = 1; mip < mips; mip++) {
        const struct {
            float mip_share;
            uint32_t sample_count;
        } push = {(float)mip / (float)(mips - 1), VTR_MIN((is_small ? 2u : 4u) << 2 * mip, is_sky ? 64u : 512u)};
        vtr_pass *pass =
            fill_cube(graph, &vtr_shader_cube_specular_comp, source, VTR_TRILINEAR, vtr_image_mip(e->specular, mip));
        vtr_pass_push(pass, &push, sizeof push);
        vtr_pass_sample(pass, VTR_UNBOUND, joined, VTR_NEAREST);
    }
    const uint32_t summed_mips = VTR_MIN(source.mip_count, is_small ? 4u : 5u);
    fill_cube(graph, &vtr_shader_cube_irradiance_comp, vtr_image_mip(source, source.mip_count - summed_mips),
              VTR_NEAREST, e->irradiance);
}
