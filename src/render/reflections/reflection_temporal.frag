#version 460
// For a real-time frame, which also averages each pixel with where its reflection was before.
#include "render/bindings.h"
#include "render/reflections/resolve.glsl"
#include "render/shared/opaque.glsl"

layout(binding = BINDING_RAYS_LENGTHS) uniform sampler2D length_image;
layout(binding = BINDING_RAYS_MOTION) uniform sampler2D motion_image;
layout(binding = BINDING_RAYS_HISTORY) uniform sampler2D history;
layout(binding = BINDING_RAYS_HISTORY_AGES) uniform sampler2D history_ages;
layout(location = 1) out vec4 out_history;
layout(location = 2) out vec4 out_depth_and_age; // depth_key, and how many frames the history holds, over 255.

const float MOST_FRAMES = 16.0;
const float DEPTH_TOLERANCE = 0.1, DEPTH_PERIOD = 8.0; // In powers of two.

vec2 previous_pixel(vec3 position_world) {
    vec4 clip = frame.previous_clip_from_world * vec4(position_world, 1.0);
    return (clip.xy / max(clip.w, 1e-20) * 0.5 + 0.5) * frame.size_px;
}

// Wraps round, so that a byte serves at any scale.
float depth_key(float depth_m) {
    return fract(log2(max(depth_m, 1e-30)) / DEPTH_PERIOD);
}

bool is_same_depth(float key, float depth_m) {
    return abs(fract(key - depth_key(depth_m) + 0.5) - 0.5) < DEPTH_TOLERANCE / DEPTH_PERIOD;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    surface s = gbuffer_unpack(texelFetch(gbuffer, pixel, 0));
    float depth_m = view_depth_m(texelFetch(depth_image, pixel, 0).r);
    vec3 position = view_position(gl_FragCoord.xy, depth_m), position_world = world_from_view_position(position);
    estimate now = gather_rays(s, position);

    // A sharp reflection moves like its image behind the mirror, and a blurred one like the surface.
    float behind_m = texelFetch(length_image, pixel >> 1, 0).r * depth_m * saturate(1.0 - 2.0 * s.roughness);
    vec3 image_world = position_world - direction_to_eye(gl_FragCoord.xy) * behind_m;
    vec2 surface_before = gl_FragCoord.xy - texelFetch(motion_image, pixel, 0).rg;
    vec2 before = surface_before + previous_pixel(image_world) - previous_pixel(position_world);

    vec2 depth_and_age = textureLod(history_ages, surface_before / frame.size_px, 0.0).rg;
    vec4 old = textureLod(history, before / frame.size_px, 0.0) * vec4(vec3(rays.history_scale), 1.0);
    bool continues = opaque(rays.history_scale) > 0.0 && before == clamp(before, vec2(0.0), frame.size_px) &&
                     is_same_depth(depth_and_age.x, dot(rays.previous_depth_row, vec4(position_world, 1.0)));
    // A mirror's few rays say all there is, so its history must agree with them. A rough surface's say little.
    float strictness = mix(1.0, 0.04, smoothstep(0.03, 0.2, s.roughness));
    old = mix(old, clamp(old, now.mean - 2.0 * now.deviation, now.mean + 2.0 * now.deviation), strictness);
    float age = continues ? min(255.0 * depth_and_age.y + 1.0, mix(MOST_FRAMES, 4.0, strictness)) : 1.0;
    out_history = continues ? min(mix(old, now.mean, 1.0 / age), HALF_FLOAT_MAX) : now.mean;
    out_depth_and_age = vec4(depth_key(depth_m), age / 255.0, 0.0, 0.0);
    out_radiance = radiance_change(s, out_history);
}
