// Surface shading, for the deferred pass and the forward passes alike.
#ifndef LIGHTING_GLSL
#define LIGHTING_GLSL
#include "render/environment/ambient.glsl"
#include "render/environment/sun.glsl"
#include "render/geometry/surface.glsl"
#include "render/gi/surroundings.glsl"
#include "render/lights/ltc.glsl"
#include "render/shading/brdf.glsl"
#include "render/shadows/area_shadows.glsl"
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
    // A part metal is a mix of the two materials, each of which keeps energy; a mix of their f0 would not.
    r.compensation =
        1.0 + lost * mix(vec3(square(DIELECTRIC_F0)), s.base_color * s.base_color, s.metallic) / (r.f0 + 1e-6);
    float dielectric = (DIELECTRIC_F0 * sums.x + sums.y) * (1.0 + DIELECTRIC_F0 * lost);
    r.specular_albedo =
        mix(vec3(dielectric), (s.base_color * sums.x + sums.y) * (1.0 + s.base_color * lost), s.metallic);
    r.diffuse_albedo = s.base_color * ((1.0 - s.metallic) * (1.0 - dielectric));
    return r;
}

// Radiance for each lux from `to_light`.
vec3 reflectance(response r, vec3 to_light) {
    float n_dot_l = saturate(dot(r.normal, to_light));
    vec3 halfway = to_light + r.to_eye;
    float h_dot_h = max(dot(halfway, halfway), 1e-12);
    float lobe = ggx_distribution(max(dot(r.normal, halfway), 0.0), h_dot_h, r.alpha) *
                 smith_visibility(r.n_dot_v, n_dot_l, r.alpha);
    // The sum of two unit vectors is twice as long as its cosine with either.
    vec3 fresnel = mix(r.f0, vec3(1.0), schlick_weight(saturate(0.5 * sqrt(h_dot_h))));
    return (r.diffuse_albedo / PI + fresnel * r.compensation * lobe) * n_dot_l;
}

// Radiance for each nit of the light.
vec3 reflectance(response r, area_light light) {
    return r.diffuse_albedo * form_factor(light, r.normal) +
           r.specular_albedo * ggx_share(light, r.normal, r.to_eye, r.alpha);
}

// A rough lobe leans from the mirror direction towards the normal (Lagarde and de Rousiers, SIGGRAPH 2014).
vec3 lobe_axis(vec3 normal, vec3 to_eye, float alpha) {
    return mix(normal, reflect(-to_eye, normal), (1.0 - alpha) * (sqrt(1.0 - alpha) + alpha));
}

// What is left of the environment's light in a specular lobe, with what the scene puts in its place.
vec3 occlude_reflection(vec3 open, float n_dot_v, float roughness, float occlusion, surroundings around) {
    if (INDIRECT)
        return open * around.specular.a + around.specular.rgb;
    // A narrow lobe seen head on escapes what shades the hemisphere.
    return open * mix(occlusion, 1.0 - square(1.0 - occlusion), n_dot_v * (1.0 - roughness));
}

// The mean radiance that arrives through the specular lobe, and through the diffuse one.
vec3 ambient_reflection(response r, surface s, surroundings around) {
    vec3 open = ENVIRONMENT ? environment_specular(lobe_axis(r.normal, r.to_eye, r.alpha), s.roughness) : vec3(0.0);
    return occlude_reflection(open, r.n_dot_v, s.roughness, s.occlusion, around);
}

vec3 ambient_diffusion(surface s, surroundings around) {
    vec3 open = ENVIRONMENT ? environment_diffuse(s.normal) : vec3(0.0);
    return INDIRECT ? open * around.diffuse.a + around.diffuse.rgb : open * s.occlusion;
}

vec3 ambient_radiance(response r, surface s, surroundings around) {
    return ENVIRONMENT || INDIRECT
               ? r.diffuse_albedo * ambient_diffusion(s, around) + r.specular_albedo * ambient_reflection(r, s, around)
               : vec3(0.0);
}

// What a light that wraps round surfaces adds to `reflectance`.
vec3 wrapped_reflectance(response r, vec3 to_light, float wrap) {
    float n_dot_l = dot(r.normal, to_light);
    return r.diffuse_albedo / PI * (saturate((n_dot_l + wrap) / (1.0 + wrap)) - saturate(n_dot_l));
}

vec3 environment_sun_radiance(response r, surface s) {
    vec3 to_sun = grid.to_sun_world[0].xyz;
    float mirrored = sun_mirrored_share(r.alpha);
    vec3 image = r.specular_albedo * sun_image(lobe_axis(r.normal, r.to_eye, r.alpha), s.roughness) * mirrored;
    r.compensation *= 1.0 - mirrored;
    r.alpha = sun_widened_alpha(r.alpha);
    return image + (reflectance(r, to_sun) + r.diffuse_albedo * sun_past_terminator(dot(r.normal, to_sun))) *
                       grid.sun_lux[0].rgb;
}

vec3 shadow_normal(response r, surface s, vec3 to_light) {
    return s.geometric_normal;
}

#define RESPONSE response
#include "render/shading/punctual.glsl"

// Exposed radiance towards the eye from a surface that is seen at `pixel`, `depth_m` along the view axis.
vec3 shade(surface s, vec3 position_world, vec2 pixel, float depth_m) {
    response r = response_of(s, direction_to_eye(pixel));
    vec3 radiance = s.emissive + ambient_radiance(r, s, surroundings_at(s, pixel, depth_m)) +
                    punctual_radiance(r, s, position_world, pixel, depth_m);
    return min(s.is_lit ? radiance : s.base_color * frame.unlit_exposure, HALF_FLOAT_MAX);
}

#endif
