/* Shares paths out in proportion to each block's deviation, which gives the least squared error for their number. */
#include "pathtracer/picture/film.h"
#include "scene/formulas/language.h"

/* A block whose single paths stray by this share of the display's range gets exactly `samples` of them. */
#define USUAL_DEVIATION 0.1f
#define UNSEEN_DEVIATION 0.005f /* Such a block needs no more than it has. */
enum { MOST_QUARTERS = 16 };

/* The denoiser takes more from some components than from others. */
static const float surviving[] = {[VTR_EMITTED] = 1, [VTR_DIRECT] = 0.3f, [VTR_INDIRECT] = 0.1f, [VTR_SPECULAR] = 0.3f};

/* Of a typical tone curve, followed by sRGB's. */
static float display_slope(float radiance) {
    return 0.45f / (powf(radiance + 0.005f, 0.55f) * powf(1 + radiance, 1.45f));
}

static float displayed_variance(const vtr_film *film, uint32_t block_x, uint32_t block_y, float gain,
                                bool is_denoised) {
    float mean = 0, variance = 0, backdrop_variance = 0, pixels = 0;
    for (uint32_t y = block_y * VTR_BLOCK_SIDE; y < VTR_MIN((block_y + 1) * VTR_BLOCK_SIDE, film->height); y++) {
        for (uint32_t x = block_x * VTR_BLOCK_SIDE; x < VTR_MIN((block_x + 1) * VTR_BLOCK_SIDE, film->width); x++) {
            const vtr_film_pixel *pixel = &film->pixels[(size_t)y * film->width + x];
            const float count = (float)VTR_MAX(pixel->count, 1u), openness = vtr_film_openness(pixel);
            for (int i = VTR_EMITTED; i <= VTR_SPECULAR; i++) {
                mean += vec_sum3(pixel->components[i]) / (3 * count);
                variance += vtr_film_variance(pixel->components[i], pixel->count) * (is_denoised ? surviving[i] : 1);
            }
            /* The ground's shadow is smooth and evenly sampled, and so errs far less than its variance says. */
            backdrop_variance += 0.1f * openness * (1 - openness) +
                                 0.02f * vtr_film_variance(pixel->components[VTR_GROUND_SHADE], pixel->count);
            pixels++;
        }
    }
    return (variance * squared(gain * display_slope(gain * mean / pixels)) + backdrop_variance) / pixels;
}

bool vtr_film_plan(vtr_film *film, uint32_t samples, float gain, bool is_denoised) {
    const uint32_t across = film->blocks_across, down = film->blocks_down;
    float *deviations = VTR_NEW(float, (size_t)across *down);
    if (!deviations)
        return false;
    for (uint32_t y = 0; y < down; y++)
        for (uint32_t x = 0; x < across; x++)
            deviations[(size_t)y * across + x] = sqrtf(displayed_variance(film, x, y, gain, is_denoised));
    for (uint32_t y = 0; y < down; y++) {
        for (uint32_t x = 0; x < across; x++) {
            /* A block that has happened to miss a rare light goes by its neighbours. */
            float sum = 0, count = 0;
            for (uint32_t row = y > 0 ? y - 1 : 0; row < VTR_MIN(y + 2, down); row++) {
                for (uint32_t column = x > 0 ? x - 1 : 0; column < VTR_MIN(x + 2, across); column++) {
                    sum += deviations[(size_t)row * across + column];
                    count++;
                }
            }
            const float deviation = fmaxf(deviations[(size_t)y * across + x], sum / count);
            const float fewest = deviation > UNSEEN_DEVIATION ? 1 : 0;
            const float quarters = fminf(fmaxf(roundf(4 * deviation / USUAL_DEVIATION), fewest), MOST_QUARTERS);
            film->block_paths[(size_t)y * across + x] = samples * (uint32_t)quarters / 4;
        }
    }
    free(deviations);
    return true;
}
