// Surface shading, for the deferred pass and the forward passes alike.
#ifndef LIGHTING_GLSL
#define LIGHTING_GLSL
#include "render/environment/ambient.glsl"
#include "render/geometry/surface.glsl"
#include "render/shading/brdf.glsl"
#include "render/shadows/shadows.glsl"
#include "render/shared/frame.glsl"

// What all lights share at one point.
struct response {
    vec3 normal, to_eye;
    float n_dot_v, alpha;
    vec3 f0;
    vec3 compensation;    // Gives back the light that bounces between microfacets more than once.
    vec3 specular_albedo; // The share of even light that the specular lobe reflects.
    vec3 diffuse_albedo;  // Of what that leaves.
};

response response_of(surface s, vec3 to_eye) {
    response r;
    r.normal = s.normal;
    r.to_eye = to_eye;
    r.n_dot_v = clamp(dot(s.normal, to_eye), 1e-3, 1.0);
    r.alpha = ggx_alpha(s.roughness);
    r.f0 = mix(vec3(DIELECTRIC_F0), s.base_color, s.metallic);
    vec2 sums = split_sum(r.n_dot_v, s.roughness);
    // Turquin, "Practical multiple scattering compensation for microfacet models", 2019.
    float lost = 1.0 / (sums.x + sums.y) - 1.0;
    r.compensation = 1.0 + r.f0 * lost;
    // A part metal is a mix of the two materials, each of which keeps energy; a mix of their f0 would not.
    float dielectric = (DIELECTRIC_F0 * sums.x + sums.y) * (1.0 + DIELECTRIC_F0 * lost);
    r.specular_albedo = mix(vec3(dielectric), (s.base_color * sums.x + sums.y) * (1.0 + s.base_color * lost), s.metallic);
    r.diffuse_albedo = s.base_color * ((1.0 - s.metallic) * (1.0 - dielectric));
    return r;
}

// Radiance for each lux from `to_light`.
vec3 reflectance(response r, vec3 to_light) {
    float n_dot_l = saturate(dot(r.normal, to_light));
    vec3 halfway = safe_normalize(to_light + r.to_eye);
    float lobe = ggx_distribution(saturate(dot(r.normal, halfway)), r.alpha) * smith_visibility(r.n_dot_v, n_dot_l, r.alpha);
    vec3 fresnel = mix(r.f0, vec3(1.0), schlick_weight(saturate(dot(r.to_eye, halfway))));
    return (r.diffuse_albedo / PI + fresnel * r.compensation * lobe) * n_dot_l;
}

vec3 ambient_radiance(response r, surface s) {
    if (!ENVIRONMENT)
        return vec3(0.0);
    // A rough lobe leans from the mirror direction towards the normal (Lagarde and de Rousiers, SIGGRAPH 2014).
    vec3 lobe_axis = mix(r.normal, reflect(-r.to_eye, r.normal), (1.0 - r.alpha) * (sqrt(1.0 - r.alpha) + r.alpha));
    // A narrow lobe seen head on escapes what shades the hemisphere.
    float specular_occlusion = mix(s.occlusion, 1.0 - square(1.0 - s.occlusion), r.n_dot_v * (1.0 - s.roughness));
    return r.diffuse_albedo * environment_diffuse(r.normal) * s.occlusion +
           r.specular_albedo * environment_specular(lobe_axis, s.roughness) * specular_occlusion;
}

vec3 sun_radiance(int sun, response r, surface s, vec3 position_world, float depth_m) {
    if (sun >= SUN_COUNT)
        return vec3(0.0);
    return reflectance(r, grid.to_sun_world[sun].xyz) * grid.sun_lux[sun].rgb * sun_visibility(sun, position_world, s.geometric_normal, depth_m);
}

vec3 local_radiance(response r, surface s, vec3 position_world, vec2 pixel, float depth_m) {
    vec3 sum = vec3(0.0);
    if (LOCAL_LIGHTS == 0)
        return sum;
    light_walk walk = walk_begin(pixel, depth_m);
    // The test comes last because a CPU driver runs the whole body even for the turn that leaves the loop.
    if (walk_has_light(walk)) {
        for (;;) {
            uint index = walk_take_light(walk);
            vec3 to_light, lux = local_light_lux(index, position_world, to_light);
            sum += reflectance(r, to_light) * lux * local_light_visibility(index, position_world, s.geometric_normal);
            if (!walk_has_light(walk))
                break;
        }
    }
    return sum;
}

// Exposed radiance towards the eye from a surface that is seen at `pixel`, `depth_m` along the view axis.
vec3 shade(surface s, vec3 position_world, vec2 pixel, float depth_m) {
    response r = response_of(s, direction_to_eye(pixel));
    vec3 radiance = s.emissive + ambient_radiance(r, s) + local_radiance(r, s, position_world, pixel, depth_m) +
                    sun_radiance(0, r, s, position_world, depth_m) + sun_radiance(1, r, s, position_world, depth_m) +
                    sun_radiance(2, r, s, position_world, depth_m) + sun_radiance(3, r, s, position_world, depth_m);
    return s.is_lit ? min(radiance, HALF_FLOAT_MAX) : s.base_color;
}

#endif
