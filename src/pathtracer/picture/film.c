#include "pathtracer/picture/film.h"

#define BRIGHTEST 1e15f /* Sums of its square still fit a float. */

void vtr_film_free(vtr_film *film) {
    free(film->pixels);
    free(film->block_paths);
    *film = (vtr_film){0};
}

bool vtr_film_reset(vtr_film *film, uint32_t width, uint32_t height, vtr_status *status) {
    vtr_film_free(film);
    const uint32_t across = vtr_divide_up(width, VTR_BLOCK_SIDE), down = vtr_divide_up(height, VTR_BLOCK_SIDE);
    *film = (vtr_film){width,  height, VTR_NEW(vtr_film_pixel, (size_t)width * height),
                       across, down,   VTR_NEW(uint32_t, (size_t)across * down)};
    if (film->pixels && film->block_paths)
        return true;
    vtr_film_free(film);
    return vtr_fail_memory(status);
}

/* Clamping also turns NaN into 0, so that no degenerate triangle can spoil a pixel. */
static inline vtr_vector with_square(vtr_vector color) {
    color = vec_clamp(color, 0, BRIGHTEST);
    return vec_with_w(color, vec_dot(color, color) * (1.0f / 3));
}

void vtr_film_add(vtr_film_pixel *pixel, const vtr_path_result *path) {
    if ((pixel->count & (pixel->count - 1)) == 0)
        for (int i = 0; i < VTR_COMPONENT_COUNT; i++)
            pixel->earlier[i] = vec_sum3(pixel->components[i]) / 3;
    pixel->count++;
    pixel->components[VTR_EMITTED] += with_square(path->components[VTR_EMITTED]);
    pixel->components[VTR_GROUND_SHADE] += with_square(path->components[VTR_GROUND_SHADE]);
    if (path->depth_m == 0)
        return;
    pixel->hit_count++;
    for (int i = VTR_DIRECT; i <= VTR_SEEN_THROUGH; i++)
        pixel->components[i] += with_square(path->components[i]);
    pixel->diffuse_albedo += with_square(path->diffuse_albedo);
    pixel->specular_albedo += with_square(path->specular_albedo);
    pixel->normal += vec_with_w(vec_clamp(path->normal, -1, 1), path->depth_m);
}

uint64_t vtr_film_path_count(const vtr_film *film) {
    uint64_t count = 0;
    for (size_t i = 0; i < (size_t)film->width * film->height; i++)
        count += film->pixels[i].count;
    return count;
}

vtr_vector vtr_film_compose(const vtr_vector components[VTR_COMPONENT_COUNT], float openness, bool shows_sky) {
    const vtr_vector scattered = components[VTR_DIRECT] + components[VTR_INDIRECT] + components[VTR_SPECULAR];
    const float shown = openness + components[VTR_SEEN_THROUGH][0];
    const float shade = VTR_MIN(components[VTR_GROUND_SHADE][0], shown);
    if (shows_sky)
        return vec_with_w(scattered + components[VTR_EMITTED] * (1 - shade), 1);
    return vec_with_w(scattered + components[VTR_EMITTED], VTR_CLAMP(1 - shown + shade, 0, 1));
}

void vtr_film_resolve(const vtr_film *film, bool shows_sky, vtr_vector *radiance) {
    for (size_t i = 0; i < (size_t)film->width * film->height; i++) {
        const vtr_film_pixel *pixel = &film->pixels[i];
        const float count = (float)VTR_MAX(pixel->count, 1u);
        vtr_vector means[VTR_COMPONENT_COUNT];
        for (int k = 0; k < VTR_COMPONENT_COUNT; k++)
            means[k] = pixel->components[k] / count;
        radiance[i] = vtr_film_compose(means, vtr_film_openness(pixel), shows_sky);
    }
}
