/* An edge-avoiding a-trous wavelet filter (Dammertz et al., HPG 2010), steered by variance (Schied et al., HPG 2017).
 * Two pixels weigh each other alike, so that a speck of light is spread and not lost. */
#include "base/parallel.h"
#include "pathtracer/denoise/denoise.h"
#include "scene/formulas/language.h"
#include <stdio.h>
static float P(const char *n, float d) {
    const char *v = getenv(n);
    return v ? strtof(v, NULL) : d;
}

enum { REACH = 2, ROWS_A_JOB = 8 };

typedef struct {
    const vtr_wavelet_filter *filter;
    const vtr_vector *from;
    vtr_vector *to;
    int step;
    float tolerance; /* Variances of difference that noise is taken to explain. */
    float clean, depth_k, sym;
} pass;

static inline float guide_distance(const pass *s, const vtr_guide *p, const vtr_guide *q, float dx, float dy,
                                   float reach_px) {
    const float turn = s->filter->sharpness * (1 - vec_dot(p->normal, q->normal));
    const float expected_m = ((p->slope_x + q->slope_x) * dx + (p->slope_y + q->slope_y) * dy) / 2;
    const float leeway_m = 0.3f * fabsf(expected_m) + s->depth_k * reach_px * (p->pixel_m + q->pixel_m);
    return turn + squared((q->depth_m - p->depth_m - expected_m) / leeway_m);
}

static vtr_vector filter_pixel(const pass *s, int x, int y) {
    static const float kernel[] = {0.25f, 0.7f, 1, 0.7f, 0.25f};
    const vtr_wavelet_filter *f = s->filter;
    const int width = (int)f->width, height = (int)f->height;
    const size_t here = (size_t)y * f->width + (size_t)x;
    const vtr_vector own = s->from[here], own_trust = f->trust[here];
    if (own_trust[3] == 0)
        return own;
    vtr_vector sum = own * own_trust, total = own_trust;
    float variance = own[3] * squared(own_trust[3]);
    for (int k = 0; k < 12; k++) {
        const int j = k / 5 - REACH, i = k % 5 - REACH;
        if (i * i + j * j == 8)
            continue;
        const float reach_px = sqrtf((float)(i * i + j * j)) * (float)s->step;
        float weights[2] = {0, 0}, guided[2] = {0, 0};
        size_t at[2] = {here, here};
        for (int side = 0; side < 2; side++) {
            const int dx = (side ? -i : i) * s->step, dy = (side ? -j : j) * s->step;
            if (x + dx < 0 || x + dx >= width || y + dy < 0 || y + dy >= height)
                continue;
            const size_t there = at[side] = (size_t)(y + dy) * f->width + (size_t)(x + dx);
            if (f->trust[there][3] == 0)
                continue;
            const vtr_vector other = s->from[there], difference = (other - own) * own_trust * f->trust[there];
            float distance = vec_dot(difference, difference) / (3 * s->tolerance * (own[3] + other[3]) + 1e-30f);
            const float g =
                f->guides ? guide_distance(s, &f->guides[here], &f->guides[there], (float)dx, (float)dy, reach_px) : 0;
            guided[side] = squared(squared(VTR_MAX(1 - 0.25f * g, 0)));
            weights[side] = squared(squared(VTR_MAX(1 - 0.25f * (distance), 0))) * guided[side];
        }
        const float least = VTR_MIN(weights[0], weights[1]);
        for (int side = 0; side < 2; side++) {
            const vtr_vector weight =
                f->trust[at[side]] * (kernel[i + REACH] * kernel[j + REACH] * lerp(weights[side], least, s->sym));
            sum += s->from[at[side]] * weight;
            total += weight;
            variance += s->from[at[side]][3] * squared(weight[3]);
        }
    }
    return vec_with_w(sum / (total + 1e-20f), variance / squared(total[3]));
}

static bool filter_rows(void *context, uint32_t job, vtr_status *status) {
    (void)status;
    const pass *s = context;
    const uint32_t width = s->filter->width, before = vtr_flush_denormals();
    for (uint32_t y = job * ROWS_A_JOB; y < VTR_MIN((job + 1) * ROWS_A_JOB, s->filter->height); y++)
        for (uint32_t x = 0; x < width; x++)
            s->to[(size_t)y * width + x] = filter_pixel(s, (int)x, (int)y);
    vtr_restore_denormals(before);
    return true;
}

bool vtr_wavelet_filter_run(const vtr_wavelet_filter *filter, vtr_vector *signal, vtr_vector *spare,
                            vtr_status *status) {
    pass s = {filter, signal, spare, 1, P("TOL", 4), 0, P("DK", 0.2f), P("SYM", 0)};
    for (uint32_t i = 0; i < filter->passes; i++) {
        if (!vtr_parallel_for(vtr_divide_up(filter->height, ROWS_A_JOB), filter->thread_limit, filter_rows, &s, status))
            return false;
        s.from = s.to;
        s.to = s.to == spare ? signal : spare;
        s.step *= 2;
        s.tolerance *= P("GROW", 1);
    }
    if (s.from != signal)
        memcpy(signal, s.from, (size_t)filter->width * filter->height * sizeof *signal);
    return true;
}
