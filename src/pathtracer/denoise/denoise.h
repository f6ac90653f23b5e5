/* Our own denoiser. Each component of the light is divided by its albedo, so that textures are not blurred, and then
 * filtered as far as normals, depths and its own variance allow. */
#ifndef VTR_PATHTRACER_DENOISE_H
#define VTR_PATHTRACER_DENOISE_H
#include "pathtracer/picture/film.h"

typedef struct {
    float pixel_slope; /* How wide a pixel is at a depth of one metre; 0 in a parallel projection, */
    float pixel_m;     /* where it is this wide. */
    bool shows_sky;
    bool filters_light; /* Otherwise only the ground's shadow, which is coverage. */
    bool is_blurred;    /* By the lens or by motion, which leaves noise in albedo and in what is emitted. */
    uint32_t thread_limit;
} vtr_denoising;

/* Gives what vtr_film_resolve does, filtered. */
bool vtr_denoise(const vtr_film *film, const vtr_denoising *how, vtr_vector *radiance, vtr_status *status);

/* The rest is for the files that make up that function. */

/* What the surface in a pixel is like. */
typedef struct {
    vtr_vector normal; /* The mean, and in the fourth lane the variance. */
    float depth_m, pixel_m;
    float slope_x, slope_y; /* Metres of depth a pixel. */
} vtr_guide;

typedef struct {
    uint32_t width, height, thread_limit;
    const vtr_guide *guides; /* May be NULL. */
    /* How much each channel of a pixel says about the light: next to nothing where the albedo is black. The fourth lane
     * is 0 for a pixel that is left alone. */
    const vtr_vector *trust;
    float sharpness; /* How closely normals must agree. */
    uint32_t passes;
} vtr_wavelet_filter;

/* `signal` is colours, each with the variance of its error in the fourth lane. `spare` is twice as large. */
bool vtr_wavelet_filter_run(const vtr_wavelet_filter *filter, vtr_vector *signal, vtr_vector *spare,
                            vtr_status *status);

#endif
