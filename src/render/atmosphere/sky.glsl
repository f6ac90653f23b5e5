// A gradient with a layer of cloud above, and ranges of hills that fade into the distance below.
#include "render/atmosphere/sky.h"
#include "render/bindings.h"
#include "render/environment/directions.glsl"

layout(binding = BINDING_SKY) uniform sky_block {
    gpu_sky sky;
};
layout(binding = BINDING_SKY_NOISE) uniform sampler2D sky_noise;

// Lowers the horizon, and leaves the zenith where it is.
vec3 dipped(vec3 direction) {
    return normalize(direction + vec3(0.0, sky.dip, 0.0));
}

const int DUNE_RANGES = 6;

// Ranges of dunes, painted from far to near. From each peak a winding crest comes down, with the sun on one side of it.
// Gives the colour, and in alpha how much of it shows through the air; 0 above the farthest range.
vec4 dunes(vec3 direction, float around, float blur, float mottle) {
    vec4 seen = vec4(0.0); // Nearness, the place across the dune, the depth below its peak, and a random share.
    for (int i = 1; i <= DUNE_RANGES; i++) {
        float near = float(i) / DUNE_RANGES, peaks = float(6 + 96 / (i + 1) - i),
              height = 0.005 + 0.062 * near * sqrt(near);
        float wander = abs(2.0 * fract(around * floor(0.38 * peaks) + 0.3 * float(i)) - 1.0);
        float along = around * peaks + 0.55 * smoothstep(0.0, 1.0, wander) + 0.41 * float(i * i);
        float random = fract(mod(floor(along), peaks) * 0.618 + 0.29 * float(i)), across = 2.0 * fract(along) - 1.0;
        float rise = 1.0 - abs(across), peak = height * (0.5 + 0.5 * random),
              above_foot = direction.y + 0.24 * near * near;
        seen = above_foot < peak * rise * rise * (2.0 - rise) ? vec4(near, across, (peak - above_foot) / height, random)
                                                              : seen;
    }
    float depth = seen.z,
          crest = 0.3 * sin(depth * (2.0 + seen.w)) * (seen.w < 0.5 ? 1.0 : -1.0) * saturate(0.3 + depth);
    float side = clamp((seen.y - crest) / (0.004 + 8.0 * blur), -1.0, 1.0);
    float steep = 1.0 - smoothstep(0.0, 1.0, length(vec2(seen.y, 0.5 * depth)));
    float sun_across = clamp(5.0 * (direction.x * sky.to_light.z - direction.z * sky.to_light.x), -1.0, 1.0);
    float lit = max(0.72 + 0.7 * side * steep * sun_across -
                        0.3 * smoothstep(0.3, 2.2, depth) * smoothstep(-0.5, -0.25, direction.y),
                    0.0);
    vec2 on_ground = direction.xz / (0.05 - min(direction.y, 0.0));
    float ripples =
        sin(dot(on_ground, vec2(150.0, 90.0)) + 70.0 * mottle) * saturate(square(direction.y) * 0.03 / blur - 0.4);
    return vec4(mix(sky.ground_shade.rgb, sky.ground_lit.rgb, lit * (0.85 + 0.3 * mottle + 0.06 * ripples)),
                seen.x > 0.0 ? 0.3 + 0.68 * sqrt(seen.x) : 0.0);
}

// `bodies` are the sun, moon and stars, which all the rest may hide. `blur` is a pixel's width in radians.
vec3 sky_radiance(vec3 direction, vec3 bodies, float blur) {
    float up = max(direction.y, 0.0), to_sun = dot(direction, sky.to_sun);
    float sunward = square(0.5 + 0.5 * to_sun), halo = 0.012 / (1.03 - to_sun);
    vec3 horizon = mix(sky.horizon, sky.sunward, sunward);
    float low = exp2(-up * (7.0 - 3.0 * sunward));
    vec3 color = mix(mix(sky.zenith, sky.middle, saturate(1.8 * low)), horizon, pow(low, 4.0 - 2.6 * square(sunward)));
    color += 0.3 * halo * sky.sun_lux + bodies;

    vec2 on_layer = direction.xz / (abs(direction.y) + 0.16) * 0.15 + (direction.y > 0.0 ? sky.cloud_drift : vec2(0.0));
    vec2 density = textureLod(sky_noise, on_layer, 0.0).rg;
    float nearer_sun = textureLod(sky_noise, on_layer + 0.012 * sky.to_sun.xz - 0.006 * direction.xz, 0.0).r;
    float thickness = density.r - mix(0.68, 0.12, sky.clouds);
    float lit = saturate(0.72 + 4.0 * (density.r - nearer_sun) - 1.3 * thickness);
    vec3 cloud = mix(sky.cloud_shade, sky.cloud_lit, lit) + 0.4 * halo * sky.sun_lux;
    color = mix(color, cloud, smoothstep(0.0, 0.13, thickness) * smoothstep(0.0, 0.1, up) * mix(0.85, 1.0, sky.clouds));

    float around = atan(direction.z, direction.x + 1e-20) / (2.0 * PI);
    float far = textureLod(sky_noise, vec2(3.0 * around, 0.3), 0.0).b;
    float mesas = 0.02 * smoothstep(0.55, 0.58, far) + 0.05 * far - 0.016;
    color = mix(color, mix(horizon, sky.ground_shade.rgb + 0.3 * sky.middle, 0.4 + 6.0 * up),
                smoothstep(-blur, blur, mesas - direction.y));
    vec4 ground = dunes(direction, around, blur, density.g);
    color = ground.a > 0.0 ? mix(horizon, ground.rgb, ground.a) : color;
    vec3 haze = sky.haze_color * (0.75 + 0.5 * mix(0.5, density.g, saturate(4.0 * up)) + 0.3 * min(direction.y, 0.0)) +
                0.3 * halo * sky.sun_lux;
    return mix(color, haze, sky.haze * mix(sky.haze, 1.0, exp2(-5.0 * abs(direction.y))));
}
