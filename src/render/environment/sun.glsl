// How the size of the environment's sun shows on a surface. A rough lobe takes it for a point, and is widened to match.
// A smooth one reads it from the specular cube, and so mirrors a soft box in its own shape.
#ifndef SUN_GLSL
#define SUN_GLSL
#include "render/environment/ambient.glsl"
#include "render/lights/lights.glsl"

const bool SUN_IS_WIDE = (SUNS & SUNS_WIDE) != 0;

// The halfway vector moves half as far as the light. This lobe peaks as high as the true one's mean over the disc.
float sun_widened_alpha(float alpha) {
    return min(sqrt(square(alpha) + square(0.5 * ambient.sun_radius_rad)), 1.0);
}

// The share of a lobe that comes from sun_image.
float sun_mirrored_share(float alpha) {
    return SUN_IS_WIDE ? saturate(2.0 - 2.0 * alpha / ambient.sun_radius_rad) : 0.0;
}

vec3 sun_image(vec3 direction, float roughness) {
    return SUN_IS_WIDE ? specular_texel(direction, roughness).a * ambient.sun_scale : vec3(0.0);
}

// What a white matte surface gains for each lux, over what a point would give, while the disc sets.
float sun_past_terminator(float n_dot_l) {
    // A parabola that is exact when half has set.
    float width = 8.0 / (3.0 * PI) * ambient.sun_radius_rad;
    return SUN_IS_WIDE ? square(max(width - abs(n_dot_l), 0.0)) / (4.0 * PI * width) : 0.0;
}

#endif
