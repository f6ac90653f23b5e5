// A gradient with a layer of cloud above, and ranges of hills that fade into the distance below.
#include "render/atmosphere/sky.h"
#include "render/environment/directions.glsl"

layout(binding = BINDING_SKY) uniform sky_block { gpu_sky sky; };
layout(binding = BINDING_SKY_NOISE) uniform sampler2D sky_noise;

// Lowers the horizon, and leaves the zenith where it is.
vec3 dipped(vec3 direction) { return normalize(direction + vec3(0.0, sky.dip, 0.0)); }

// `bodies` are the sun, moon and stars, which all the rest may hide. `blur` is a pixel's width in radians.
vec3 sky_radiance(vec3 direction, vec3 bodies, float blur) {
    float up = max(direction.y, 0.0), to_sun = dot(direction, sky.to_sun);
    float sunward = square(0.5 + 0.5 * to_sun), halo = 0.012 / (1.03 - to_sun);
    vec3 horizon = mix(sky.horizon, sky.sunward, sunward * sunward);
    vec3 color = mix(sky.zenith, horizon, exp2(-up * (8.0 - 3.5 * sunward)));
    color += 0.3 * halo * sky.sun_lux + bodies;

    vec2 on_layer = direction.xz / (up + 0.16) * 0.15 + sky.cloud_drift;
    vec2 density = textureLod(sky_noise, on_layer, 0.0).rg;
    float nearer_sun = textureLod(sky_noise, on_layer + 0.012 * sky.to_sun.xz - 0.006 * direction.xz, 0.0).r;
    float thickness = density.r - mix(0.68, 0.12, sky.clouds);
    float lit = saturate(0.72 + 5.0 * (density.r - nearer_sun) - 0.9 * thickness);
    vec3 cloud = mix(sky.cloud_shade, sky.cloud_lit, lit) + 0.4 * halo * sky.sun_lux;
    color = mix(color, cloud, smoothstep(0.0, 0.2, thickness) * smoothstep(0.0, 0.1, up) * mix(0.85, 1.0, sky.clouds));

    float around = atan(direction.z, direction.x + 1e-20) / (2.0 * PI);
    vec4 far = textureLod(sky_noise, vec2(2.0 * around, 0.3), 0.0);
    float mesas = 0.022 * smoothstep(0.55, 0.59, far.b) + 0.05 * far.b - 0.02;
    color = mix(color, mix(horizon, sky.ground_shade.rgb + 0.3 * sky.zenith, 0.35 + 4.0 * up), smoothstep(blur, -blur, direction.y - mesas));
    for (int i = 1; i <= 4; i++) {
        float near = float(i) / 4.0, phase = 2.0 * PI * around * float(47 - 8 * i) + 2.4 * float(i);
        float swell = phase + 1.3 * sin(2.0 * PI * around * float(19 - 3 * i) + float(i));
        float crest = (0.003 + 0.018 * near * near) * sin(swell + 0.5 * sin(swell)) - 0.004 - 0.13 * near * near;
        float below = crest - direction.y, edge = blur + 0.003 * near;
        float lit_side = smoothstep(-0.9, 0.9, cos(swell + 1.0 + 30.0 * below / near)) * exp2(-below * 16.0 / near);
        vec3 ground = mix(sky.ground_lit.rgb, sky.ground_shade.rgb, 0.1 + 0.85 * lit_side);
        color = mix(color, mix(horizon, ground, 0.42 + 0.56 * near), smoothstep(-edge, edge, below));
    }
    vec3 haze = sky.haze_color * (0.75 + 0.5 * mix(0.5, density.g, saturate(4.0 * up)) + 0.3 * min(direction.y, 0.0)) + 0.3 * halo * sky.sun_lux;
    return mix(color, haze, sky.haze * mix(sky.haze, 1.0, exp2(-5.0 * abs(direction.y))));
}
