#version 460
#include "render/bindings.h"
#include "render/reflections/rays.glsl"
#include "render/reflections/trace.glsl"

layout(binding = BINDING_RAYS_SOURCE) uniform sampler2D radiance_image;
layout(binding = BINDING_RAYS_BLURRED) uniform sampler2D blurred_image; // From half size down.
layout(location = 0) out uvec4 out_ray;
layout(location = 1) out float out_length; // As a share of the depth; 0 for a miss.

const float CLEARANCE_PX = 0.9; // Pixels are flat, so a tilted surface's stand out of it by nearly this much.
const float GLINT_LIMIT = 4.0;  // Over alpha: the most that a ray may bring, or a rough surface would sparkle.
const float CONE_SHARE = 1.3;   // Of alpha: the width of the cone that one ray stands for.

// Each ray takes the mean over its cone, so that a small bright thing is found by many rays and dimly.
vec3 radiance_found(vec2 pixel, float width_px, float alpha) {
    float level = log2(max(width_px, 1.0));
    vec4 covered = mix(texelFetch(radiance_image, ivec2(pixel), 0),
                       textureLod(blurred_image, pixel / frame.size_px, level - 1.0), saturate(level));
    vec3 radiance = clamp(covered.rgb / max(covered.a, 1e-3), 0.0, HALF_FLOAT_MAX);
    return radiance * min(1.0, GLINT_LIMIT / (alpha * max_of(radiance) + 1e-9));
}

void main() {
    ivec2 pixel = traced_pixel_of(ivec2(gl_FragCoord.xy));
    float depth = texelFetch(depth_image, pixel, 0).r, depth_m = view_depth_m(depth);
    surface s = gbuffer_unpack(texelFetch(gbuffer, pixel, 0));
    out_ray = uvec4(0);
    out_length = 0.0;
    if (depth == 0.0 || traced_share(s) == 0.0)
        return;
    vec2 place = floor(gl_FragCoord.xy);
    vec2 random = fract(vec2(gradient_noise(place), dot(place, vec2(0.7548777, 0.5698403))) +
                        even_sequence(frame.index + 977u * frame.seed));
    float alpha = ggx_alpha(s.roughness);
    mat3 basis = basis_around(s.normal);
    vec3 to_eye = direction_to_eye(vec2(pixel) + 0.5), local_eye = to_eye * basis;
    vec3 microfacet = basis * ggx_sample_visible(random, alpha, vec3(local_eye.xy, max(local_eye.z, 1e-3)));
    vec3 direction = reflect(-to_eye, microfacet);
    float n_dot_l = dot(s.normal, direction), rise = dot(s.geometric_normal, direction);
    if (n_dot_l <= 0.0)
        return;

    // It starts clear of its own surface: along itself, which moves no reflection, as far as that is near.
    float clearance_m = CLEARANCE_PX * pixel_size_m(depth_m), along = 1.0 / max(rise, 0.25);
    vec3 position = view_position(vec2(pixel) + 0.5, depth_m);
    vec3 lift = (direction * along + s.geometric_normal * (1.0 - along * rise)) * clearance_m;
    vec3 hit = trace_reflection(position + mat3(frame.view_from_world) * lift, mat3(frame.view_from_world) * direction);
    hit.z = rise > 0.0 ? round(hit.z * 255.0) / 255.0 : 0.0;
    vec3 found = view_position(hit.xy, view_depth_m(texelFetch(depth_image, ivec2(hit.xy), 0).r));
    out_length = hit.z > 0.0 ? min(length((found - position) / depth_m), 100.0) : 0.0;
    vec3 radiance =
        hit.z > 0.0 ? radiance_found(hit.xy, CONE_SHARE * alpha * out_length * depth_m / pixel_size_m(-found.z), alpha)
                    : vec3(0.0);

    float unmasked = 2.0 * n_dot_l / (n_dot_l + smith_root(n_dot_l, alpha));
    out_ray = pack_ray(ray(vec4(radiance, 1.0) * hit.z, microfacet,
                           min(unmasked / sharing_density(s, microfacet), HALF_FLOAT_MAX), depth_m));
}
