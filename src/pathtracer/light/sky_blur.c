#include "pathtracer/light/sky_blur.h"
#include "scene/formulas/language.h"

#define SIGMA_TEXELS 3.0f /* Enough that bilinear filtering shows no corners. */

static void shrink(const vtr_panorama *from, vtr_panorama *to) {
    for (size_t y = 0; y < to->height; y++) {
        const size_t top = y * from->height / to->height,
                     bottom = VTR_MAX((y + 1) * from->height / to->height, top + 1);
        for (size_t x = 0; x < to->width; x++) {
            const size_t left = x * from->width / to->width,
                         right = VTR_MAX((x + 1) * from->width / to->width, left + 1);
            vtr_vector sum = {0};
            for (size_t row = top; row < bottom; row++)
                for (size_t column = left; column < right; column++)
                    sum += vec_load3(from->rgb + 3 * (row * from->width + column));
            sum /= (float)((right - left) * (bottom - top));
            memcpy(to->rgb + 3 * (y * to->width + x), &sum, sizeof(float[3]));
        }
    }
}

static float ring_of(const vtr_panorama *p, int row) {
    return sinf(((float)row + 0.5f) / (float)p->height * VTR_PI);
}

/* A Gaussian along the parallels, which are shorter towards the poles, or along the meridians. */
static void blur_along(const vtr_panorama *from, vtr_panorama *to, float sigma_rad, bool is_across) {
    const int width = (int)from->width, height = (int)from->height;
    for (int y = 0; y < height; y++) {
        const float sigma = sigma_rad / VTR_PI * (is_across ? (float)width / 2 / ring_of(from, y) : (float)height);
        const int reach = (int)fminf(3 * sigma, (float)(width - 1) / 2);
        float *out = to->rgb + 3 * (size_t)y * (size_t)width, total = 0;
        memset(out, 0, 3 * (size_t)width * sizeof *out);
        for (int step = -reach; step <= reach; step++) {
            const int row = is_across ? y : y + step, shift = is_across ? step + width : 0;
            if (row < 0 || row >= height)
                continue;
            const float weight = expf(-squared((float)step / (sigma + 1e-6f)) / 2) * ring_of(from, row);
            const float *in = from->rgb + 3 * (size_t)row * (size_t)width;
            for (int i = 0; i < 3 * width; i++)
                out[i] += weight * in[(i + 3 * shift) % (3 * width)];
            total += weight;
        }
        for (int i = 0; i < 3 * width; i++)
            out[i] /= total;
    }
}

bool vtr_panorama_blur(const vtr_panorama *sharp, float roughness, vtr_panorama *blurred, vtr_status *status) {
    /* Half of a GGX lobe lies within 2 alpha of its axis. */
    const float sigma_rad = fminf(1.7f * squared(roughness), 0.8f);
    const float fitting = fminf(SIGMA_TEXELS * VTR_PI / sigma_rad, (float)sharp->height);
    const uint32_t height = VTR_MAX((uint32_t)fitting, 32u), width = 2 * height;
    vtr_panorama between = {0};
    const bool ok =
        vtr_panorama_allocate(blurred, width, height, status) && vtr_panorama_allocate(&between, width, height, status);
    if (ok) {
        shrink(sharp, blurred);
        blur_along(blurred, &between, sigma_rad, true);
        blur_along(&between, blurred, sigma_rad, false);
    }
    free(between.rgb);
    return ok;
}
