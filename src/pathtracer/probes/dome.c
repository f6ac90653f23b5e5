#include "pathtracer/probes/dome.h"

/* Unless this share of the light stands out, shadow rays to it cost more than the noise that they save. */
#define LEAST_BRIGHT_SHARE 0.3f

/* A point of the octahedron |x| + |y| + |z| = 1, from a place in the map between 0 and 1. */
static vtr_vector unfold(float across, float down) {
    const float x = 2 * across - 1, z = 2 * down - 1, y = 1 - fabsf(x) - fabsf(z), fold = VTR_MAX(-y, 0);
    return vec_xyz(x - copysignf(fold, x), y, z - copysignf(fold, z));
}

/* Steradians for each unit of the map's area, where the octahedron is that far from its centre. */
static float stretch_at(float radius) {
    return 4 / (radius * radius * radius);
}

static uint32_t texel_at(float across, float down) {
    const float last = VTR_DOME_SIDE - 1;
    const vtr_vector place = vec_clamp(vec_xyz(across, down, 0) * VTR_DOME_SIDE, 0, last);
    return (uint32_t)place[1] * VTR_DOME_SIDE + (uint32_t)place[0];
}

/* With the texel's solid angle in the fourth lane. */
static vtr_vector paint_texel(vtr_dome_painter painter, const void *user, uint32_t texel, uint32_t side) {
    const uint32_t left = texel % VTR_DOME_SIDE * side, top = texel / VTR_DOME_SIDE * side;
    const float step = 1 / (float)(VTR_DOME_SIDE * side);
    vtr_vector sum = {0};
    for (uint32_t y = top; y < top + side; y++) {
        for (uint32_t x = left; x < left + side; x++) {
            const vtr_vector point = unfold(((float)x + 0.5f) * step, ((float)y + 0.5f) * step);
            const float radius = vec_length(point);
            sum += vec_with_w(painter(user, point / radius), 1) * (stretch_at(radius) * step * step);
        }
    }
    return vec_with_w(sum / sum[3], sum[3]);
}

bool vtr_dome_paint(vtr_dome *dome, vtr_dome_painter painter, const void *user, uint32_t side) {
    float weights[VTR_COUNT(dome->texels)], whole = 0, bright = 0;
    for (uint32_t i = 0; i < VTR_COUNT(weights); i++) {
        const vtr_vector texel = paint_texel(painter, user, i, side);
        dome->texels[i] = vec_with_w(texel, 0);
        weights[i] = texel[3];
        whole += vec_luminance(texel) * texel[3];
    }
    for (uint32_t i = 0; i < VTR_COUNT(weights); i++) {
        weights[i] *= fmaxf(vec_luminance(dome->texels[i]) - whole / (4 * VTR_PI), 0);
        bright += weights[i];
    }
    vtr_dome_free(dome);
    return !(bright > LEAST_BRIGHT_SHARE * whole) ||
           vtr_distribution_make(&dome->bright, weights, VTR_DOME_SIDE, VTR_DOME_SIDE);
}

void vtr_dome_free(vtr_dome *dome) {
    vtr_distribution_free(&dome->bright);
    dome->bright = (vtr_distribution){0};
}

static vtr_vector turned(const vtr_dome *dome, vtr_vector v, float way) {
    const float cosine = dome->turn_cosine, sine = way * dome->turn_sine;
    return vec_xyz(cosine * v[0] - sine * v[2], v[1], sine * v[0] + cosine * v[2]);
}

vtr_sky_sample vtr_dome_look(const vtr_dome *dome, vtr_vector direction) {
    const vtr_vector d = turned(dome, direction, 1);
    const float radius = 1 / (vec_sum3(vec_abs(d)) + 1e-20f), fold = VTR_MAX(-d[1] * radius, 0);
    const float across = 0.5f + 0.4999f * (d[0] * radius + copysignf(fold, d[0]));
    const float down = 0.5f + 0.4999f * (d[2] * radius + copysignf(fold, d[2]));
    const float density = dome->bright.total > 0 ? vtr_distribution_density(&dome->bright, across, down) : 0;
    return (vtr_sky_sample){direction, dome->texels[texel_at(across, down)] * dome->scale,
                            density / stretch_at(radius)};
}

vtr_sky_sample vtr_dome_draw(const vtr_dome *dome, float u, float v) {
    const vtr_vector place = vtr_distribution_draw(&dome->bright, u, v), point = unfold(place[0], place[1]);
    const float radius = vec_length(point);
    return (vtr_sky_sample){turned(dome, point / radius, -1), dome->texels[texel_at(place[0], place[1])] * dome->scale,
                            place[2] / stretch_at(radius)};
}
