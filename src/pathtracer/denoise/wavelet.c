/* An edge-avoiding a-trous wavelet filter (Dammertz et al., HPG 2010), steered by variance (Schied et al., HPG 2017).
 * Pixels are compared by their own values and by their neighbourhoods', much as in non-local means: a single pixel is
 * too noisy to tell a faint shadow from chance. */
#include "base/parallel.h"
#include "pathtracer/denoise/denoise.h"
#include "scene/formulas/language.h"

enum { ROWS_A_JOB = 8 };
/* Variances of difference at which a tap's weight has fallen to about a third. */
#define PIXEL_TOLERANCE 12.0f
#define NEIGHBOURHOOD_TOLERANCE 16.0f
#define DEPTH_LEEWAY 0.3f /* Off the plane, for each unit along it. */
#define MIXED_LEEWAY 6.0f
#define SYMMETRY 0.8f
/* Taps share their noise after the first pass, so it falls only with the area covered, by about four a pass. */
#define LEAST_VARIANCE_KEPT 0.22f

/* One of a pair of opposite taps. */
typedef struct {
    int x, y;
    float length, weight;
} tap;

static const tap near_taps[] = {{1, 0, 1, 0.7f}, {0, 1, 1, 0.7f}, {1, 1, 1.41f, 0.5f}, {-1, 1, 1.41f, 0.5f}};
static const tap all_taps[] = {
    {1, 0, 1, 0.7f},  {0, 1, 1, 0.7f},       {1, 1, 1.41f, 0.5f},    {-1, 1, 1.41f, 0.5f},  {2, 0, 2, 0.25f},
    {0, 2, 2, 0.25f}, {2, 1, 2.24f, 0.175f}, {-2, 1, 2.24f, 0.175f}, {1, 2, 2.24f, 0.175f}, {-1, 2, 2.24f, 0.175f}};

typedef struct {
    const vtr_wavelet_filter *filter;
    const vtr_vector *from;
    const vtr_vector *neighbourhoods; /* NULL in the pass that makes them. */
    vtr_vector *to;
    int step;
} pass;

/* Much like exp(-distance), but it ends. */
static inline float falloff(float distance) {
    const float rest = 1 - 0.25f * distance;
    return squared(squared(VTR_MAX(rest, 0)));
}

/* A pixel that holds two faces has a short mean normal, and may borrow from both. */
static inline float guide_distance(const pass *s, const vtr_guide *p, const vtr_guide *q, float dx, float dy,
                                   float length_px) {
    const vtr_vector turn = p->normal - q->normal;
    const float mixing = p->normal[3] + q->normal[3];
    const float expected_m = ((p->slope_x + q->slope_x) * dx + (p->slope_y + q->slope_y) * dy) / 2;
    const float leeway_m =
        0.3f * fabsf(expected_m) + (DEPTH_LEEWAY * length_px + MIXED_LEEWAY * mixing) * (p->pixel_m + q->pixel_m);
    return s->filter->sharpness * vec_dot(turn, turn) / (1 + MIXED_LEEWAY * mixing) +
           squared((q->depth_m - p->depth_m - expected_m) / leeway_m);
}

/* The squared difference, over what noise would give. */
static inline float contrast(vtr_vector a, vtr_vector b, vtr_vector trust) {
    const vtr_vector difference = (a - b) * trust;
    return vec_dot(difference, difference) / (3 * (a[3] + b[3]) + 1e-30f);
}

static inline float weight_between(const pass *s, size_t here, size_t there, int dx, int dy, float length_px) {
    const vtr_wavelet_filter *f = s->filter;
    if (f->trust[there][3] == 0)
        return 0;
    const vtr_vector trust = f->trust[here] * f->trust[there];
    float distance =
        f->guides ? guide_distance(s, &f->guides[here], &f->guides[there], (float)dx, (float)dy, length_px) : 0;
    if (s->neighbourhoods)
        distance += contrast(s->from[here], s->from[there], trust) / PIXEL_TOLERANCE +
                    contrast(s->neighbourhoods[here], s->neighbourhoods[there], trust) / NEIGHBOURHOOD_TOLERANCE;
    return falloff(distance);
}

static inline vtr_vector filter_pixel(const pass *s, const tap *taps, uint32_t tap_count, int x, int y) {
    const vtr_wavelet_filter *f = s->filter;
    const size_t here = (size_t)y * f->width + (size_t)x;
    const vtr_vector own = s->from[here];
    /* With no variance here or in the pixels round it, there is nothing to filter. */
    if (f->trust[here][3] == 0 || own[3] == 0)
        return own;
    vtr_vector total = f->trust[here], sum = own * total;
    float variance = own[3] * squared(total[3]);
    for (const tap *t = taps; t < taps + tap_count; t++) {
        float weights[2] = {0, 0};
        float symmetry = SYMMETRY;
        size_t places[2] = {here, here};
        for (int side = 0; side < 2; side++) {
            const int step = side ? -s->step : s->step, dx = t->x * step, dy = t->y * step;
            if ((uint32_t)(x + dx) < f->width && (uint32_t)(y + dy) < f->height) {
                places[side] = (size_t)(y + dy) * f->width + (size_t)(x + dx);
                weights[side] = weight_between(s, here, places[side], dx, dy, t->length * (float)s->step);
            } else {
                symmetry = 0;
            }
        }
        /* Opposite taps of equal weight leave a gradient where it is, even beside an edge. */
        const float lesser = VTR_MIN(weights[0], weights[1]);
        for (int side = 0; side < 2; side++) {
            const vtr_vector weight = f->trust[places[side]] * (t->weight * lerp(weights[side], lesser, symmetry));
            sum += s->from[places[side]] * weight;
            total += weight;
            variance += s->from[places[side]][3] * squared(weight[3]);
        }
    }
    return vec_with_w(sum / (total + 1e-20f),
                      VTR_MAX(variance / squared(total[3]), s->neighbourhoods ? own[3] * LEAST_VARIANCE_KEPT : 0));
}

static bool filter_rows(void *context, uint32_t job, vtr_status *status) {
    (void)status;
    const pass *s = context;
    const tap *taps = s->neighbourhoods ? all_taps : near_taps;
    const uint32_t tap_count = s->neighbourhoods ? VTR_COUNT(all_taps) : VTR_COUNT(near_taps);
    const uint32_t width = s->filter->width, before = vtr_flush_denormals();
    for (uint32_t y = job * ROWS_A_JOB; y < VTR_MIN((job + 1) * ROWS_A_JOB, s->filter->height); y++)
        for (uint32_t x = 0; x < width; x++)
            s->to[(size_t)y * width + x] = filter_pixel(s, taps, tap_count, (int)x, (int)y);
    vtr_restore_denormals(before);
    return true;
}

bool vtr_wavelet_filter_run(const vtr_wavelet_filter *filter, vtr_vector *signal, vtr_vector *spare,
                            vtr_status *status) {
    const size_t count = (size_t)filter->width * filter->height;
    const uint32_t jobs = vtr_divide_up(filter->height, ROWS_A_JOB);
    vtr_vector *from = signal, *to = spare, *neighbourhoods = spare + count;
    for (uint32_t i = 0; i < filter->passes; i++) {
        pass smoothing = {filter, from, NULL, neighbourhoods, 1 << i};
        pass filtering = {filter, from, neighbourhoods, to, 1 << i};
        if (!vtr_parallel_for(jobs, filter->thread_limit, filter_rows, &smoothing, status) ||
            !vtr_parallel_for(jobs, filter->thread_limit, filter_rows, &filtering, status))
            return false;
        to = from;
        from = filtering.to;
    }
    if (from != signal)
        memcpy(signal, from, count * sizeof *signal);
    return true;
}
