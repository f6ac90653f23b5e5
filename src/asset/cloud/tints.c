#include "asset/cloud/tints.h"
#include "asset/mesh/spacing.h"
#include "base/sort.h"

enum { SAMPLES = 1024, RAMP_STEPS = 256 };

typedef struct {
    float low, high;
} range;

/* Without the lowest and highest hundredth, so that a few strays or glints do not take the whole scale. */
static range usual_range(const float *values, size_t count, size_t stride) {
    vtr_keyed samples[SAMPLES], spare[SAMPLES];
    uint32_t taken = 0;
    for (uint32_t i = 0; i < VTR_MIN(count, (size_t)SAMPLES); i++) {
        const uint32_t index = vtr_scattered_index(i, SAMPLES, (uint32_t)count);
        if (isfinite(values[index * stride]))
            samples[taken++] = (vtr_keyed){vtr_key_of_float(values[index * stride]), index};
    }
    if (taken == 0)
        return (range){0};
    vtr_sort_keyed(samples, spare, taken);
    return (range){values[samples[taken / 100].value * stride],
                   values[samples[taken - 1 - taken / 100].value * stride]};
}

/* The ramp passes evenly through sRGB `stops`. The range may run backward. */
static float *tint(const float *values, size_t count, size_t stride, range r, const vec3s *stops, uint32_t stop_count) {
    vec4s ramp[RAMP_STEPS];
    for (uint32_t i = 0; i < RAMP_STEPS; i++) {
        const float place = (float)(i * (stop_count - 1)) / RAMP_STEPS;
        const vec3s color = glms_vec3_lerp(stops[(int)place], stops[(int)place + 1], place - floorf(place));
        ramp[i] =
            vtr_vec4(vtr_linear_from_srgb(color.x), vtr_linear_from_srgb(color.y), vtr_linear_from_srgb(color.z), 1);
    }
    float *colors = VTR_NEW(float, 4 * count);
    const float steps_a_unit = RAMP_STEPS / (r.high - r.low);
    for (size_t i = 0; colors && i < count; i++) {
        const float step = (values[i * stride] - r.low) * steps_a_unit;
        memcpy(colors + 4 * i, &ramp[step > 0 ? (int)VTR_MIN(step, RAMP_STEPS - 1.0f) : 0], sizeof *ramp);
    }
    return colors;
}

bool vtr_tint_by_intensity(vtr_soup *soup, const float *intensities, vtr_status *status) {
    static const vec3s greys[] = {{{0.2f, 0.2f, 0.2f}}, {{0.95f, 0.95f, 0.95f}}};
    if (!intensities || soup->by_position[VTR_SOUP_COLOR])
        return true;
    const range r = usual_range(intensities, soup->position_count, 1);
    if (r.low == r.high)
        return true;
    soup->values[VTR_SOUP_COLOR] = tint(intensities, soup->position_count, 1, r, greys, VTR_COUNT(greys));
    soup->value_counts[VTR_SOUP_COLOR] = soup->position_count;
    soup->by_position[VTR_SOUP_COLOR] = true;
    return soup->values[VTR_SOUP_COLOR] || vtr_fail_memory(status);
}

bool vtr_tint_by_height(vtr_primitive *p, vtr_up_axis up, vtr_status *status) {
    /* Lightness rises all the way, so that the order survives in grey and for the colour-blind. */
    static const vec3s stops[] = {
        {{0.2f, 0.26f, 0.58f}}, {{0.13f, 0.55f, 0.62f}}, {{0.42f, 0.76f, 0.45f}}, {{0.97f, 0.87f, 0.35f}}};
    if (!vtr_primitive_is_cloud(p) || p->colors || p->normals)
        return true;
    const bool is_downward = up >= VTR_UP_MINUS_Y;
    const float *heights = p->positions + (1 + up) % 3;
    const range r = usual_range(heights, p->vertex_count, 3);
    p->colors = tint(heights, p->vertex_count, 3, is_downward ? (range){r.high, r.low} : r, stops, VTR_COUNT(stops));
    return p->colors || vtr_fail_memory(status);
}
