/* The sums of each pixel's paths, and how many paths each is to have. */
#ifndef VTR_PATHTRACER_FILM_H
#define VTR_PATHTRACER_FILM_H
#include "pathtracer/shot.h"

enum { VTR_BLOCK_SIDE = 4 };

typedef struct {
    vtr_vector components[VTR_COMPONENT_COUNT]; /* The fourth lane sums the mean square of the three. */
    vtr_vector diffuse_albedo, specular_albedo;
    vtr_vector normal; /* And depth, in the fourth lane. */
    /* Each component's mean channel, as it was when `count` last passed a power of two. Low-discrepancy points err far
     * less than their variance says, and the step from there to the present sum shows by how much. */
    float earlier[VTR_COMPONENT_COUNT];
    uint32_t count, hit_count;
} vtr_film_pixel;

typedef struct {
    uint32_t width, height;
    vtr_film_pixel *pixels;
    uint32_t blocks_across, blocks_down;
    uint32_t *block_paths; /* What each pixel of a square block is to have in the end. */
} vtr_film;

/* Empties it, for a picture of that size. */
bool vtr_film_reset(vtr_film *film, uint32_t width, uint32_t height, vtr_status *status);
void vtr_film_free(vtr_film *film);

void vtr_film_add(vtr_film_pixel *pixel, const vtr_path_result *path);
uint64_t vtr_film_path_count(const vtr_film *film);

/* Of one path about the mean, for sums whose fourth lane is of squares. */
static inline float vtr_film_variance(vtr_vector sum, uint32_t count) {
    if (count < 2)
        return sum[3];
    const float excess = sum[3] - vec_dot(sum, sum) / (3 * (float)count);
    return VTR_MAX(excess, 0) / (float)(count - 1);
}

/* The share of its paths that met nothing. */
static inline float vtr_film_openness(const vtr_film_pixel *pixel) {
    return (float)(pixel->count - pixel->hit_count) / (float)VTR_MAX(pixel->count, 1u);
}

/* Puts a pixel's components together: radiance times coverage, and the coverage. */
vtr_vector vtr_film_compose(const vtr_vector components[VTR_COMPONENT_COUNT], float openness, bool shows_sky);
/* The same of each pixel's plain means. */
void vtr_film_resolve(const vtr_film *film, bool shows_sky, vtr_vector *radiance);

/* Adaptive sampling: gives each block up to four times `samples` paths, by the noise that the paths so far
 * would show on a display, once multiplied by `gain`. False when memory has run out. */
bool vtr_film_plan(vtr_film *film, uint32_t samples, float gain, bool is_denoised);

#endif
