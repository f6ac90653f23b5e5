/* Packs the probes' light as probe_image.h says. */
#include "render/gi/steps.h"

_Static_assert(AIR_GRIDS == VTR_AIR_GRIDS, "shaders look through every grid in the air");

/* As in geometry/gbuffer.glsl. */
static uint32_t pack_shared_exponent(vtr_vector color) {
    color = vec_clamp(color, 0, 65000);
    const int32_t biased = ((vtr_lane_mask)vec_all(vec_largest(color) * 1.002f))[0] >> 23;
    const int32_t exponent = VTR_MAX(biased, 111) - 111;
    const vtr_vector scale = (vtr_vector)((vtr_lane_mask){0} + ((151 - exponent) << 23));
    const vtr_lane_bits fractions = __builtin_convertvector(color * scale + 0.5f, vtr_lane_bits);
    return fractions[0] | fractions[1] << 9 | fractions[2] << 18 | (uint32_t)exponent << 27;
}

static uint32_t pack_normal(vtr_vector normal) {
    const vtr_vector n = normal / (vec_sum3(vec_abs(normal)) + 1e-20f);
    const float fold = VTR_MAX(-n[2], 0);
    const vtr_vector codes = vec_xyz(n[0] + copysignf(fold, n[0]), n[1] + copysignf(fold, n[1]), 0) * 127 + 127.5f;
    const vtr_lane_bits bits = __builtin_convertvector(vec_clamp(codes, 0, 254), vtr_lane_bits);
    return bits[0] | bits[1] << 8;
}

/* The sky goes as a share, so that shaders keep the detail of their own normals and an open surface has no noise. One
 * share serves for all colours; what a colour has beyond it joins the light from surfaces. */
static vtr_lane_bits pack_probe(const vtr_probe_site *site, const vtr_probe_light *light, float exposure) {
    const float share = glm_clamp_zo(vec_least((light->sky + 1e-30f) / (light->open_sky + 1e-30f)));
    const vtr_vector diffuse = light->glow + light->bounce + (light->sky - light->open_sky * share);
    const uint32_t depth = ((vtr_lane_bits)vec_all(site->depth_m))[0] + PROBE_SHARE_BITS / 2;
    const uint32_t specular_share = (uint32_t)(sqrtf(vec_clamp(light->specular, 0, 1)[3]) * PROBE_SHARE_BITS + 0.5f);
    return (vtr_lane_bits){pack_shared_exponent(diffuse * exposure), pack_shared_exponent(light->specular * exposure),
                           vtr_half_from_float(share) | pack_normal(site->point.normal) << 16,
                           (depth & ~PROBE_SHARE_BITS) | specular_share};
}

static void fill(const vtr_frame *frame, const vtr_probe_screen *screen, vtr_image image) {
    const size_t count = (size_t)image.width * image.height;
    vtr_lane_bits *texels = VTR_NEW(vtr_lane_bits, count), *row = texels;
    if (!texels) {
        (void)vtr_frame_fail_memory(frame);
        return;
    }
    for (const vtr_probe_grid *grid = screen->grids; grid < screen->grids + VTR_GRID_COUNT; grid++)
        for (uint32_t y = 0, i = 0; y < grid->rows; y++, row += image.width)
            for (uint32_t x = 0; x < grid->columns; x++, i++)
                if (vtr_site_is_used(&grid->sites.items[i]))
                    row[x] = pack_probe(&grid->sites.items[i], &grid->filtered.items[i], frame->camera.exposure);
    vtr_graph_copy_into_image(frame->graph, "upload probes",
                              vtr_graph_data(frame->graph, texels, count * sizeof *texels), image, image.height);
    free(texels);
}

static struct gpu_probe_grid describe(const vtr_probe_grid *grid, uint32_t first_row) {
    return (struct gpu_probe_grid){
        {{(float)grid->columns - 1, (float)grid->rows - 1}}, (float)grid->stride_px, (float)first_row};
}

void vtr_gi_upload(vtr_frame *frame, const vtr_probe_screen *screen) {
    const vtr_probe_grid *opaque = &screen->grids[VTR_GRID_OPAQUE], *clear = &screen->grids[VTR_GRID_CLEAR],
                         *air = &screen->grids[VTR_GRID_AIR];
    const struct gpu_probes uniforms = {describe(opaque, 0), describe(clear, 2 * opaque->rows),
                                        describe(air, 2 * opaque->rows + clear->rows)};
    const vtr_image_desc desc = {.format = VK_FORMAT_R32G32B32A32_UINT,
                                 .width = VTR_MAX(opaque->columns, air->columns),
                                 .height = 2 * opaque->rows + clear->rows + AIR_GRIDS * air->rows,
                                 .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    bool is_filled;
    frame->gi.probes = vtr_graph_kept_image(frame->graph, "probes", desc, 0, &is_filled);
    frame->gi.uniforms = vtr_graph_data(frame->graph, &uniforms, sizeof uniforms);
    frame->gi.kinds = PROBES_ON_OPAQUE | (clear->rows > 0 ? PROBES_ON_CLEAR : 0) | (air->rows > 0 ? PROBES_IN_AIR : 0) |
                      (frame->is_still ? 0 : PROBES_ARE_SPARSE);
    if (frame->sample == 0 || !is_filled)
        fill(frame, screen, frame->gi.probes);
}
