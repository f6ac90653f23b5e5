#include "pathtracer/denoise/denoise.h"
#include "scene/formulas/language.h"

enum { GRAIN_PASSES = 2, SHARE_PASSES = 3, PASSES = 4, INDIRECT_PASSES = 5 };
enum { LARGE_PICTURE_PX = 600 }; /* From here on it takes one more pass to reach as far. */
#define DIFFUSE_SHARPNESS 12.0f
#define SPECULAR_SHARPNESS 32.0f
#define BLACK_ALBEDO 1e-4f
#define DOUBTFUL_ALBEDO 0.005f /* A channel this dark is trusted by half. */

typedef struct {
    const vtr_film *film;
    const vtr_denoising *how;
    size_t count;
    vtr_guide *guides;
    vtr_vector *albedo, *trust, *signal, *spare;
} workspace;

/* The gentler of the two sides, so that an edge does not count as a slope. */
static float slope_between(const vtr_guide *before, const vtr_guide *here, const vtr_guide *after) {
    const float behind = before && before->depth_m > 0 ? here->depth_m - before->depth_m : INFINITY;
    const float ahead = after && after->depth_m > 0 ? after->depth_m - here->depth_m : INFINITY;
    const float gentler = fabsf(behind) < fabsf(ahead) ? behind : ahead;
    if (fabsf(behind - ahead) < fabsf(gentler))
        return (behind + ahead) / 2;
    return isfinite(gentler) ? gentler : 0;
}

static void make_guides(const workspace *w) {
    const uint32_t width = w->film->width, height = w->film->height;
    for (size_t i = 0; i < w->count; i++) {
        const vtr_film_pixel *pixel = &w->film->pixels[i];
        const float depth_m = pixel->normal[3] / (float)VTR_MAX(pixel->hit_count, 1u);
        const vtr_vector normal = pixel->normal / (float)VTR_MAX(pixel->hit_count, 1u);
        w->guides[i] = (vtr_guide){vec_with_w(normal, clamp_share(1 - vec_dot(normal, normal))), depth_m,
                                   w->how->pixel_m + w->how->pixel_slope * depth_m + 1e-30f, 0, 0};
    }
    for (uint32_t y = 0; y < height; y++) {
        for (uint32_t x = 0; x < width; x++) {
            vtr_guide *g = &w->guides[(size_t)y * width + x];
            g->slope_x = slope_between(x > 0 ? g - 1 : NULL, g, x + 1 < width ? g + 1 : NULL);
            g->slope_y = slope_between(y > 0 ? g - width : NULL, g, y + 1 < height ? g + width : NULL);
        }
    }
}

/* A box of 2 reach + 1 pixels a side, in place, as sums. */
static void box_blur(vtr_vector *image, vtr_vector *spare, size_t width, size_t height, size_t reach) {
    for (size_t y = 0; y < height; y++) {
        for (size_t x = 0; x < width; x++) {
            vtr_vector sum = {0};
            for (size_t i = x > reach ? x - reach : 0; i < VTR_MIN(x + reach + 1, width); i++)
                sum += image[y * width + i];
            spare[y * width + x] = sum;
        }
    }
    memset(image, 0, width * height * sizeof *image);
    for (size_t y = 0; y < height; y++)
        for (size_t j = y > reach ? y - reach : 0; j < VTR_MIN(y + reach + 1, height); j++)
            for (size_t x = 0; x < width; x++)
                image[y * width + x] += spare[j * width + x];
}

/* How far the mean has moved since `earlier`, squared, over what independent paths would give; and 1, as its vote. */
static vtr_vector convergence_of(const vtr_film_pixel *pixel, vtr_component component) {
    const vtr_vector sum = pixel->components[component];
    const float variance = vtr_film_variance(sum, pixel->count);
    if (pixel->count < 8 || !(variance > 0))
        return vec_all(0);
    const float count = (float)pixel->count, earlier = (float)(1u << (31 - __builtin_clz(pixel->count - 1)));
    const float step = vec_sum3(sum) / (3 * count) - pixel->earlier[component] / earlier;
    return vec_xyz(squared(step) * count * earlier / ((count - earlier) * variance), 1, 0);
}

/* Fills `signal` with a component over `albedo`, and `trust` with what that is worth. */
static void demodulate(const workspace *w, vtr_component component) {
    const vtr_film *film = w->film;
    vtr_vector *ratios = w->trust;
    for (size_t i = 0; i < w->count; i++)
        ratios[i] = convergence_of(&film->pixels[i], component);
    box_blur(ratios, w->spare, film->width, film->height, 2);
    for (size_t i = 0; i < w->count; i++) {
        const vtr_film_pixel *pixel = &film->pixels[i];
        const vtr_vector sum = pixel->components[component], albedo = w->albedo[i];
        const float count = (float)VTR_MAX(pixel->count, 1u), strength = vec_dot(albedo, albedo) / 3;
        const float ratio = clamp_share((ratios[i][0] + 1) / (ratios[i][1] + 1));
        w->signal[i] =
            vec_with_w(sum / (albedo * count), ratio * vtr_film_variance(sum, pixel->count) / (count * strength));
        const vtr_vector trust = (albedo - BLACK_ALBEDO) / (albedo + DOUBTFUL_ALBEDO);
        w->trust[i] = vec_with_w(trust + 1e-6f, vec_largest(trust) > 0.01f ? vec_largest(trust) : 0);
    }
}

/* A pixel that has happened to miss a rare light has no variance of its own, so each takes some of its neighbours'. The
 * rarer the light, the wider they must be looked for. */
static void share_variance(const workspace *w) {
    vtr_vector *shared = w->spare + w->count;
    const size_t reaches[] = {1, 4};
    const float shares[] = {0.5f, 0.25f};
    for (size_t step = 0; step < VTR_COUNT(reaches); step++) {
        for (size_t i = 0; i < w->count; i++)
            shared[i] = vec_xyz(w->signal[i][3], 1, 0) * squared(w->trust[i][3]);
        box_blur(shared, w->spare, w->film->width, w->film->height, reaches[step]);
        for (size_t i = 0; i < w->count; i++) {
            const float own = w->signal[i][3], theirs = shared[i][0] / (shared[i][1] + 1e-20f);
            w->signal[i][3] = step == 0 ? lerp(own, theirs, shares[step]) : VTR_MAX(own, theirs * shares[step]);
        }
    }
}

static bool filter(const workspace *w, const vtr_guide *guides, float sharpness, uint32_t passes, vtr_status *status) {
    passes += passes > GRAIN_PASSES && VTR_MIN(w->film->width, w->film->height) >= LARGE_PICTURE_PX;
    const vtr_wavelet_filter f = {w->film->width, w->film->height, w->how->thread_limit, guides, w->trust,
                                  sharpness,      passes};
    share_variance(w);
    return vtr_wavelet_filter_run(&f, w->signal, w->spare, status);
}

static bool has_any(const workspace *w, vtr_component component) {
    for (size_t i = 0; i < w->count; i++)
        if (w->film->pixels[i].components[component][3] > 0)
            return true;
    return false;
}

static vtr_vector albedo_sum(const vtr_film_pixel *pixel, vtr_component component) {
    return component == VTR_SPECULAR ? pixel->specular_albedo : pixel->diffuse_albedo;
}

/* Takes the grain that a blur leaves out of the albedo that the light is multiplied by again. */
static bool smooth_albedo(const workspace *w, vtr_component component, vtr_vector *smooth, vtr_status *status) {
    for (size_t i = 0; i < w->count; i++) {
        const vtr_film_pixel *pixel = &w->film->pixels[i];
        const vtr_vector sum = albedo_sum(pixel, component);
        const float count = (float)VTR_MAX(pixel->count, 1u);
        w->signal[i] = vec_with_w(sum / count, 0.1f * vtr_film_variance(sum, pixel->count) / count);
        w->trust[i] = vec_all(1);
    }
    if (!filter(w, NULL, 0, GRAIN_PASSES, status))
        return false;
    for (size_t i = 0; i < w->count; i++)
        smooth[i] = w->signal[i] + BLACK_ALBEDO;
    return true;
}

static bool add_scattered(const workspace *w, vtr_component component, vtr_vector *smooth, vtr_vector *radiance,
                          vtr_status *status) {
    if (!w->how->filters_light || !has_any(w, component)) {
        for (size_t i = 0; i < w->count; i++)
            radiance[i] += w->film->pixels[i].components[component] / (float)VTR_MAX(w->film->pixels[i].count, 1u);
        return true;
    }
    if (smooth && !smooth_albedo(w, component, smooth, status))
        return false;
    for (size_t i = 0; i < w->count; i++) {
        const vtr_film_pixel *pixel = &w->film->pixels[i];
        w->albedo[i] = albedo_sum(pixel, component) / (float)VTR_MAX(pixel->count, 1u) + BLACK_ALBEDO;
    }
    demodulate(w, component);
    if (!filter(w, w->guides, component == VTR_SPECULAR ? SPECULAR_SHARPNESS : DIFFUSE_SHARPNESS,
                component == VTR_INDIRECT ? INDIRECT_PASSES : PASSES, status))
        return false;
    for (size_t i = 0; i < w->count; i++)
        radiance[i] += vec_with_w(w->signal[i] * (smooth ? smooth[i] : w->albedo[i]), 0);
    return true;
}

/* For a share of the background, whose `albedo` is the share of the pixel in which it can be. Leaves it in `signal`. */
static bool filter_share(const workspace *w, vtr_component component, const vtr_guide *guides, vtr_status *status) {
    if (!has_any(w, component)) {
        memset(w->signal, 0, w->count * sizeof *w->signal);
        return true;
    }
    demodulate(w, component);
    if (!filter(w, guides, DIFFUSE_SHARPNESS, SHARE_PASSES, status))
        return false;
    for (size_t i = 0; i < w->count; i++)
        w->signal[i] *= w->albedo[i];
    return true;
}

/* Leaves what is seen through glass in the fourth lane of `radiance`, and the ground's shade in `signal`. */
static bool filter_background(const workspace *w, vtr_vector *radiance, vtr_status *status) {
    const vtr_film_pixel *pixels = w->film->pixels;
    for (size_t i = 0; i < w->count; i++)
        w->albedo[i] = vec_all(1 - vtr_film_openness(&pixels[i]) + BLACK_ALBEDO);
    if (!filter_share(w, VTR_SEEN_THROUGH, w->guides, status))
        return false;
    for (size_t i = 0; i < w->count; i++) {
        radiance[i][3] = w->signal[i][0];
        w->albedo[i] = vec_all(vtr_film_openness(&pixels[i]) + w->signal[i][0] + BLACK_ALBEDO);
    }
    return filter_share(w, VTR_GROUND_SHADE, NULL, status);
}

static bool compose(const workspace *w, vtr_vector *smooth, vtr_vector *radiance, vtr_status *status) {
    memset(radiance, 0, w->count * sizeof *radiance);
    for (vtr_component component = VTR_DIRECT; component <= VTR_SPECULAR; component++)
        if (!add_scattered(w, component, smooth, radiance, status))
            return false;
    if (smooth) {
        for (size_t i = 0; i < w->count; i++)
            w->albedo[i] = vec_all(1);
        demodulate(w, VTR_EMITTED);
        if (!filter(w, NULL, 0, GRAIN_PASSES, status))
            return false;
        memcpy(smooth, w->signal, w->count * sizeof *smooth);
    }
    if (!filter_background(w, radiance, status))
        return false;
    for (size_t i = 0; i < w->count; i++) {
        const vtr_film_pixel *pixel = &w->film->pixels[i];
        const vtr_vector components[VTR_COMPONENT_COUNT] = {
            [VTR_EMITTED] = smooth ? smooth[i] : pixel->components[VTR_EMITTED] / (float)VTR_MAX(pixel->count, 1u),
            [VTR_DIRECT] = radiance[i],
            [VTR_SEEN_THROUGH] = vec_all(radiance[i][3]),
            [VTR_GROUND_SHADE] = w->signal[i]};
        radiance[i] = vtr_film_compose(components, vtr_film_openness(pixel), w->how->shows_sky);
    }
    return true;
}

bool vtr_denoise(const vtr_film *film, const vtr_denoising *how, vtr_vector *radiance, vtr_status *status) {
    const size_t count = (size_t)film->width * film->height;
    const bool smooths = how->is_blurred && how->filters_light;
    vtr_vector *images = VTR_NEW(vtr_vector, (smooths ? 6 : 5) * count);
    vtr_guide *guides = VTR_NEW(vtr_guide, count);
    bool ok = (images && guides) || vtr_fail_memory(status);
    if (ok) {
        const workspace w = {film, how, count, guides, images, images + count, images + 2 * count, images + 3 * count};
        make_guides(&w);
        ok = compose(&w, smooths ? images + 5 * count : NULL, radiance, status);
    }
    free(images);
    free(guides);
    return ok;
}
