// The Blinn-Phong model, normalised so that a picture is about as bright as with PBR.
#ifndef BLINN_PHONG_GLSL
#define BLINN_PHONG_GLSL
#include "render/environment/ambient.glsl"
#include "render/geometry/surface.glsl"
#include "render/shading/brdf.glsl"
#include "render/shadows/shadows.glsl"
#include "render/shared/frame.glsl"

// Light that a surface's two colours are yet to multiply.
struct phong_light {
    vec3 diffuse, specular;
};

// The diffuse and the specular radiance for each lux. The highlight is as wide as GGX's of that roughness.
vec2 blinn_phong(vec3 normal, vec3 to_eye, vec3 to_light, float roughness) {
    float shininess = 2.0 / square(ggx_alpha(max(roughness, 0.1))) - 1.0;
    float highlight = pow(clamp(dot(normal, safe_normalize(to_light + to_eye)), 1e-6, 1.0), shininess);
    return vec2(1.0, highlight * (shininess + 8.0) / 8.0) * saturate(dot(normal, to_light)) / PI;
}

void add_light(inout phong_light sum, vec2 response, vec3 lux) {
    sum.diffuse += response.x * lux;
    sum.specular += response.y * lux;
}

phong_light phong_ambient(vec3 normal, vec3 to_eye, float roughness) {
    if (!ENVIRONMENT)
        return phong_light(vec3(0.0), vec3(0.0));
    return phong_light(environment_diffuse(normal), environment_specular(reflect(-to_eye, normal), roughness));
}

// Adds the suns, the ambient light and the surface's own to the lamps' light. Each sun has a component.
vec3 phong_radiance(surface s, phong_light lamps, phong_light around, vec4 sun_diffuse, vec4 sun_specular,
                    vec3 position_world, vec2 pixel, float depth_m) {
    for (int sun = 0; sun < SUN_COUNT; sun++)
        add_light(lamps, vec2(sun_diffuse[sun], sun_specular[sun]),
                  grid.sun_lux[sun].rgb *
                      sun_visibility(sun == 0, sun, position_world, s.geometric_normal, depth_m, pixel));
    vec3 radiance =
        s.emissive + s.base_color * (1.0 - s.metallic) * (lamps.diffuse + around.diffuse * s.occlusion) +
        mix(vec3(DIELECTRIC_F0), s.base_color, s.metallic) * (lamps.specular + around.specular * s.occlusion);
    return min(s.is_lit ? radiance : s.base_color * frame.unlit_exposure, HALF_FLOAT_MAX);
}

void phong_suns(vec3 normal, vec3 to_eye, float roughness, out vec4 diffuse, out vec4 specular) {
    diffuse = specular = vec4(0.0);
    for (int sun = 0; sun < SUN_COUNT; sun++) {
        vec2 response = blinn_phong(normal, to_eye, grid.to_sun_world[sun].xyz, roughness);
        diffuse[sun] = response.x;
        specular[sun] = response.y;
    }
}

// Takes the place of lighting.glsl's shade().
vec3 shade_phong(surface s, vec3 position_world, vec2 pixel, float depth_m) {
    vec3 to_eye = direction_to_eye(pixel);
    phong_light lamps = phong_light(vec3(0.0), vec3(0.0));
    if (LOCAL_LIGHTS != 0) {
        for (light_walk walk = walk_begin(pixel, depth_m); walk_has_light(walk);) {
            uint index = walk_take_light(walk);
            vec3 to_light, lux = local_light_lux(index, position_world, to_light);
            add_light(lamps, blinn_phong(s.normal, to_eye, to_light, s.roughness),
                      lux * local_light_visibility(index, position_world, s.geometric_normal));
        }
    }
    vec4 sun_diffuse, sun_specular;
    phong_suns(s.normal, to_eye, s.roughness, sun_diffuse, sun_specular);
    return phong_radiance(s, lamps, phong_ambient(s.normal, to_eye, s.roughness), sun_diffuse, sun_specular,
                          position_world, pixel, depth_m);
}

#endif
