#include "scene/formulas/metering.h"
#include "pathtracer/picture/develop.h"
#include "scene/exposure.h"

/* The backdrop and pure black, which no exposure changes, have no vote. Each vote is shared between two bins, so that
 * the mean moves smoothly. */
static void vote(const vtr_radiance *radiance, float across, float down, float bins[HISTOGRAM_BINS]) {
    const size_t x = (size_t)(across * (float)radiance->width), y = (size_t)(down * (float)radiance->height);
    const vtr_vector covered = radiance->pixels[y * radiance->width + x];
    const float brightness = vec_luminance(covered) / fmaxf(covered[3], 1e-4f);
    if (!(brightness > 0))
        return;
    const float place = (log2f(brightness) - HISTOGRAM_LOWEST_STOP) * HISTOGRAM_BINS_A_STOP;
    const float bin = VTR_CLAMP(place, 0, HISTOGRAM_BINS - 1.001f), share = bin - floorf(bin);
    const float weight = covered[3] * (1 - hypotf(across - 0.5f, down - 0.5f));
    bins[(int)bin] += weight * (1 - share);
    bins[(int)bin + 1] += weight * share;
}

float vtr_metered_gain(const vtr_radiance *radiance, const vtr_settings *settings) {
    if (!vtr_exposure_is_automatic(settings))
        return 1;
    float bins[HISTOGRAM_BINS] = {0}, total = 0, below = 0, sum = 0;
    for (int y = 0; y < HISTOGRAM_GRID; y++)
        for (int x = 0; x < HISTOGRAM_GRID; x++)
            vote(radiance, ((float)x + 0.5f) / HISTOGRAM_GRID, ((float)y + 0.5f) / HISTOGRAM_GRID, bins);
    for (int i = 0; i < HISTOGRAM_BINS; i++)
        total += bins[i];
    const float first = total * DARKEST_SHARE, last = total * BRIGHTEST_SHARE;
    for (int i = 0; i < HISTOGRAM_BINS; i++) {
        sum += (float)i * (VTR_CLAMP(below + bins[i], first, last) - VTR_CLAMP(below, first, last));
        below += bins[i];
    }
    const float mean_stop = sum / fmaxf(last - first, 1e-6f) / HISTOGRAM_BINS_A_STOP + HISTOGRAM_LOWEST_STOP;
    return exp2f((total > 0 ? log2f(MIDDLE_GREY) - mean_stop : 0) + settings->exposure_compensation);
}
