// From the rays round a pixel to the change in its radiance.
#include "render/bindings.h"
#include "render/reflections/rays.glsl"
#include "render/shading/lighting.glsl"

layout(constant_id = CONSTANT_RAYS) const uint RAYS = 0;
layout(binding = BINDING_RAYS_SOURCE) uniform usampler2D ray_image;
layout(binding = BINDING_RAYS_OCCLUSION) uniform sampler2D occlusion_image;
layout(location = 0) out vec4 out_radiance; // Added.

const int FAR_RAYS = 8;
const float MOST_WEIGHT = 3.0; // One unlikely ray must not drown the rest.

// Both as a ray's `light`.
struct estimate {
    vec4 mean, deviation;
};

struct gathering {
    vec4 sum, squares;
    float weight;
};

void gather_ray(inout gathering g, surface s, vec3 position, vec3 normal_view, ivec2 texel, float weight) {
    texel = clamp(texel, ivec2(0), (ivec2(frame.size_px) - 1) >> 1);
    ray r = unpack_ray(texelFetch(ray_image, texel, 0));
    weight *= plane_weight(position, normal_view, view_position(vec2(traced_pixel_of(texel)) + 0.5, r.depth_m),
                           6.0 * pixel_size_m(-position.z));
    weight *= min(sharing_density(s, r.microfacet) * r.weight, MOST_WEIGHT);
    g.sum += r.light * weight;
    g.squares += r.light * r.light * weight;
    g.weight += weight;
}

// The rays' mean, each weighed by how well it suits this pixel's BRDF: the four nearest, and more where it is rough.
estimate gather_rays(surface s, vec3 position) {
    if ((RAYS & RAYS_SHARED) == 0)
        return estimate(unpack_ray(texelFetch(ray_image, ivec2(gl_FragCoord.xy) >> 1, 0)).light, vec4(0.0));
    gathering g = gathering(vec4(0.0), vec4(0.0), 1e-9);
    vec3 normal_view = mat3(frame.view_from_world) * s.geometric_normal;
    vec2 place = (floor(gl_FragCoord.xy) - rays.traced_pixel) * 0.5, between = fract(place);
    for (int i = 0; i < 4; i++) {
        vec2 corner = vec2(i & 1, i >> 1), tent = 1.0 - abs(corner - between);
        gather_ray(g, s, position, normal_view, ivec2(floor(place) + corner), tent.x * tent.y + 1e-3);
    }
    float spread = saturate(s.roughness * 4.0 - 0.3),
          angle = 2.0 * PI * fract(gradient_noise(gl_FragCoord.xy) + even_sequence(frame.index).y);
    vec2 arm = vec2(cos(angle), sin(angle)) * (1.0 + 5.0 * min(s.roughness, 0.6));
    for (int i = 0; i < FAR_RAYS; i++) {
        gather_ray(g, s, position, normal_view, ivec2(floor(place + 0.5 + arm * sqrt(float(i + 1) / float(FAR_RAYS)))),
                   0.5 * spread);
        arm = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689) * arm; // By the golden angle.
    }
    vec4 mean = g.sum / g.weight;
    return estimate(mean, sqrt(max(g.squares / g.weight - mean * mean, 0.0)));
}

// The share of the lobe that hit something loses the environment's light, which the lighting pass gave it.
vec4 radiance_change(surface s, vec4 light) {
    if ((RAYS & RAYS_OCCLUDED) != 0)
        s.occlusion = min(s.occlusion, texelFetch(occlusion_image, ivec2(gl_FragCoord.xy), 0).r);
    response r = response_of(s, direction_to_eye(gl_FragCoord.xy));
    float depth_m = view_depth_m(texelFetch(depth_image, ivec2(gl_FragCoord.xy), 0).r);
    vec3 ambient_light = ambient_reflection(r, s, surroundings_at(s, gl_FragCoord.xy, depth_m));
    vec3 replaced = (RAYS & RAYS_ALONE) != 0 ? vec3(0.0) : min(ambient_light, HALF_FLOAT_MAX) * light.a;
    return vec4(r.specular_albedo * (light.rgb - replaced) * traced_share(s), 0.0);
}
