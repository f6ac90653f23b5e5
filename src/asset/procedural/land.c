/* Dunes and rocks. */
#include "asset/procedural/builder.h"

/* From 0 to 1 and back over one unit: a long windward slope, a crest, and a short slip face. */
static float dune_profile(float phase) {
    const float crest = 0.68f, t = phase - floorf(phase), rise = t < crest ? t / crest : (1 - t) / (1 - crest);
    return glm_lerp(rise * rise, glm_smoothstep(0, 1, rise), t < crest ? 0.75f : 0.3f);
}

float vtr_dunes_height(const vtr_shape *dunes, float x, float z) {
    const uint32_t seed = (uint32_t)dunes->seed;
    const vec3s p = vtr_vec3(x / dunes->wavelength, z / dunes->wavelength, 0);
    const vec3s wind = vtr_heading(glm_rad(dunes->direction));
    const float phase = p.x * wind.x + p.y * wind.z + 0.42f * vtr_noise(seed, glms_vec3_scale(p, 1.1f), 0) +
                        0.07f * vtr_noise(seed + 1, glms_vec3_scale(p, 2.9f), 0);
    float height = dunes->height * dune_profile(phase) * (0.7f + 0.3f * vtr_noise(seed + 2, p, 0));
    /* Sand that fills a bowl lies smooth against it. */
    const float rim = dunes->bowl[1] > 0 ? glm_smoothstep(0.6f, 0.97f, hypotf(x, z) / dunes->bowl[1]) : 0;
    const float plane = x * dunes->slope[0] + z * dunes->slope[1];
    const float wobble = 1 + 0.16f * vtr_noise(seed + 3, glms_vec3_scale(p, 4), 0);
    height += plane;
    for (const float *hollow = dunes->hollows; hollow < dunes->hollows + dunes->hollow_floats; hollow += 4) {
        const float distance = wobble * hypotf(x - hollow[0], z - hollow[1]) / fmaxf(hollow[2], 1e-9f);
        height = glm_lerp(hollow[3], height, glm_smoothstep(0.35f, 1, distance));
    }
    return glm_lerp(height, plane + 0.35f * dunes->height, rim);
}

static float radius_at(const vtr_shape *dunes, float y) {
    const float bowl = dunes->bowl[1], above = y - dunes->bowl[0];
    return bowl > 0 ? sqrtf(fmaxf(bowl * bowl - above * above, 0)) : dunes->radius;
}

static vec3s rim_point(const vtr_shape *dunes, vec3s heading) {
    vec3s point = glms_vec3_zero();
    for (int i = 0; i < 5; i++) {
        point = glms_vec3_scale(heading, radius_at(dunes, point.y));
        point.y = vtr_dunes_height(dunes, point.x, point.z);
    }
    return point;
}

/* Square rings of the grid become round ones, which keeps the triangles even (Shirley and Chiu, 1997). */
static vtr_shape_vertex on_dunes(const void *context, float u, float v) {
    const vtr_shape *dunes = context;
    const float a = 2 * u - 1, b = 1 - 2 * v, ring = fmaxf(fabsf(a), fabsf(b)), eighth = VTR_PI / 4;
    const float angle = ring == 0              ? 0
                        : fabsf(b) >= fabsf(a) ? eighth * a / b + (b < 0 ? VTR_PI : 0)
                                               : eighth * (2 - b / a) + (a < 0 ? VTR_PI : 0);
    const vec3s heading = vtr_heading(angle), rim = rim_point(dunes, heading),
                wind = vtr_heading(glm_rad(dunes->direction));
    vec3s p = glms_vec3_scale(heading, glm_lerp(radius_at(dunes, 0), hypotf(rim.x, rim.z), ring * ring * ring) * ring);
    p.y = vtr_dunes_height(dunes, p.x, p.z);
    const float step = 0.012f * dunes->wavelength;
    const vec3s normal = vtr_vec3_normalize(
        vtr_vec3(vtr_dunes_height(dunes, p.x - step, p.z) - vtr_dunes_height(dunes, p.x + step, p.z), 2 * step,
                 vtr_dunes_height(dunes, p.x, p.z - step) - vtr_dunes_height(dunes, p.x, p.z + step)));
    const float patches = vtr_fractal_noise((uint32_t)dunes->seed + 7, glms_vec3_scale(p, 4 / dunes->wavelength), 0, 2);
    const float lowness = glm_smoothstep(0.25f, -0.3f, p.y / fmaxf(dunes->height, 1e-9f));
    return (vtr_shape_vertex){.position = p,
                              .normal = normal,
                              .color =
                                  glms_vec3_lerpc(vtr_vec3_at(dunes->color, 0), vtr_vec3_at(dunes->second_color, 0),
                                                  0.12f + 0.25f * patches + 0.7f * lowness),
                              .uv = {{p.x * wind.x + p.z * wind.z, p.z * wind.x - p.x * wind.z}}};
}

/* The cut side shows layers, which follow the surface near the top and level out below. */
static vtr_shape_vertex on_skirt(const void *context, float u, float v) {
    const vtr_shape *dunes = context;
    const vec3s heading = vtr_heading(u * VTR_TURN + VTR_PI); /* The texture's seam is at the back. */
    const float y = glm_lerp(-dunes->depth, rim_point(dunes, heading).y, v);
    const float layer = vtr_noise((uint32_t)dunes->seed, vtr_vec3(heading.x, heading.z, 5 * v + 0.5f * heading.x), 0);
    /* Tucked under the top, so that displacing the two opens no crack between them. */
    const float radius = radius_at(dunes, y) * (v == 1 ? 0.987f : 1);
    return (vtr_shape_vertex){.position = vtr_raised(glms_vec3_scale(heading, radius), y),
                              .color =
                                  glms_vec3_lerpc(vtr_vec3_at(dunes->color, 0), vtr_vec3_at(dunes->second_color, 0),
                                                  (0.55f + layer) * glm_smoothstep(1, 0.85f, v)),
                              .uv = {{0.5f * v * dunes->depth, u * VTR_TURN * radius_at(dunes, 0)}}};
}

void vtr_build_dunes(vtr_builder *builder) {
    const uint32_t steps = 2 * vtr_builder_steps(builder, 32);
    builder->has_colors = true;
    vtr_build_surface(builder, steps, steps, false, on_dunes, builder->shape);
    if (builder->shape->depth > 0)
        vtr_build_surface(builder, 4 * steps, vtr_builder_steps(builder, 6), true, on_skirt, builder->shape);
}

/* A ball with chips split off it. Strata square it into a butte, and wear ledges into its sides. */
static vtr_shape_vertex on_rock(const void *context, float u, float v) {
    enum { CHIPS = 22 };
    const vtr_shape *rock = context;
    const uint32_t seed = (uint32_t)rock->seed;
    const vec3s out = vtr_raised(glms_vec3_scale(vtr_heading(u * VTR_TURN), sinf(v * VTR_PI)), -cosf(v * VTR_PI));
    float reach = rock->strata > 0 ? 0.95f / fmaxf(fabsf(out.y), 0.1f) : 1.15f;
    for (uint32_t i = 0; i < CHIPS; i++) {
        const float y = (2 * ((float)i + 0.5f) / CHIPS - 1) * (rock->strata > 0 ? 0.05f : 1);
        const vec3s facing =
            vtr_raised(glms_vec3_scale(vtr_heading(VTR_TURN * vtr_random_share(seed, i)), sqrtf(1 - y * y)), y);
        reach = fminf(reach, (0.7f + 0.3f * vtr_random_share(seed + 1, i)) / fmaxf(glms_vec3_dot(facing, out), 0.1f));
    }
    vec3s p = glms_vec3_scale(out, reach * (1 + 0.07f * vtr_fractal_noise(seed, glms_vec3_scale(out, 3), 0, 3)));
    float tone = 0.5f + vtr_fractal_noise(seed + 5, glms_vec3_scale(p, 2.5f), 0, 3);
    if (rock->strata > 0) {
        const float flutes = fabsf(vtr_noise(seed + 3, vtr_vec3(3.2f * p.x, 3.2f * p.z, 0.4f * p.y), 0));
        const float layer = vtr_fractal_noise(seed + 9, vtr_vec3(0.4f * p.x, 0.4f * p.z, p.y * rock->strata / 2), 0, 2);
        const float width =
            0.9f + 0.2f * layer + 0.26f * flutes * glm_smoothstep(-0.4f, 0, p.y) + fmaxf(-0.9f * (p.y + 0.1f), 0);
        p = vtr_vec3(p.x * width, p.y, p.z * width);
        tone = 0.2f * tone + 0.55f - 1.3f * layer - 0.5f * flutes;
    }
    return (vtr_shape_vertex){
        .position = glms_vec3_mul(p, glms_vec3_scale(vtr_vec3_at(rock->size, 0), 0.5f)),
        .color = glms_vec3_lerpc(vtr_vec3_at(rock->color, 0), vtr_vec3_at(rock->second_color, 0), tone),
        .uv = {{2 * u, 1 - v}}};
}

void vtr_build_rock(vtr_builder *builder) {
    builder->has_colors = true;
    vtr_build_surface(builder, vtr_builder_steps(builder, 24),
                      vtr_builder_steps(builder, builder->shape->strata > 0 ? 32 : 14), true, on_rock, builder->shape);
}
