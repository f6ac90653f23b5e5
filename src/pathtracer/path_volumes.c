/* A path inside solid glass: absorption, dispersion, and which media meet at a face. */
#include "pathtracer/path.h"
#include "scene/formulas/language.h"

void vtr_path_absorb(vtr_path_state *path, const vtr_traced_material *medium, float distance_m) {
    if (medium && vec_largest(medium->absorption_per_m) > 0)
        path->throughput *= vec_exp(-medium->absorption_per_m * distance_m);
}

/* Gives the path one wavelength. The three weights each have a mean of 1, and their means lie at hues -1, 0 and 1. */
static void choose_hue(vtr_path_state *path) {
    const float place = path->hue_random;
    const float red = clamp_share(1.5f - 3 * place), blue = clamp_share(3 * place - 1.5f);
    path->tint = vec_xyz(red, 1 - red - blue, blue) * 3;
    path->hue = (place - 0.5f) * 3.1f;
    path->has_hue = true;
}

/* Finds the media on both sides of solid glass. Gives the ratio of their indices of refraction. */
static float cross_glass(vtr_path_state *path, vtr_path_vertex *vertex, const vtr_surface *touching) {
    const vtr_surface *surface = &vertex->surface;
    const vtr_traced_material *material = surface->spot.material;
    vertex->far_media = path->media;
    vtr_media_cross(&vertex->far_media, material, surface->is_back);
    if (touching)
        vtr_media_cross(&vertex->far_media, touching->spot.material, touching->is_back);
    const vtr_traced_material *near = vtr_media_current(&path->media), *far = vtr_media_current(&vertex->far_media);
    if (!path->has_hue && ((near && near->source->dispersion > 0) || (far && far->source->dispersion > 0)))
        choose_hue(path);
    return vtr_medium_ior(far, path->hue) / vtr_medium_ior(near, path->hue);
}

float vtr_path_pass_volumes(vtr_path_state *path, vtr_path_vertex *vertex, float distance_m) {
    vtr_surface *surface = &vertex->surface, touching;
    const vtr_traced_material *material = surface->spot.material;
    /* A back that was never entered: the path began inside, or the mesh is open. */
    if (material->is_solid && surface->is_back && !vtr_media_hold(&path->media, material))
        vtr_media_cross(&path->media, material, false);
    vtr_path_absorb(path, vtr_media_current(&path->media), distance_m);
    if (!material->is_solid)
        return 1;
    if (path->media.count == 0 || !vtr_find_touching_surface(path->shot->world, &path->ray, surface, &touching))
        return cross_glass(path, vertex, NULL);
    if (touching.spot.material->is_solid)
        return cross_glass(path, vertex, &touching);
    *surface = touching;
    return 1;
}
