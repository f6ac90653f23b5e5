// Light from the environment, times exposure.
#ifndef AMBIENT_GLSL
#define AMBIENT_GLSL
#include "render/bindings.h"
#include "render/environment/ambient.h"
#include "render/environment/directions.glsl"

layout(constant_id = CONSTANT_ENVIRONMENT) const bool ENVIRONMENT = false;
layout(binding = BINDING_AMBIENT) uniform ambient_block {
    gpu_ambient ambient;
};
layout(binding = BINDING_SPECULAR_CUBE) uniform samplerCube specular_cube;
layout(binding = BINDING_IRRADIANCE_CUBE) uniform samplerCube irradiance_cube;
layout(binding = BINDING_BRDF_TABLE) uniform sampler2D brdf_table;

vec3 environment_direction(vec3 world) {
    vec2 turn = ambient.rotation;
    return vec3(turn.x * world.x - turn.y * world.z, world.y, turn.y * world.x + turn.x * world.z);
}

vec4 irradiance_texel(vec3 normal) {
    return textureLod(irradiance_cube, environment_direction(normal), 0.0);
}

vec4 specular_texel(vec3 direction, float roughness) {
    return textureLod(specular_cube, environment_direction(direction),
                      mip_share_of_roughness(roughness) * ambient.roughest_mip);
}

// All of a texel's light, for what the environment's sun does not reach as a light.
vec3 radiance_with_sun(vec4 texel) {
    return texel.rgb * ambient.scale + texel.a * ambient.sun_scale;
}

// What a white matte surface would reflect. This and the next are without the sun.
vec3 environment_diffuse(vec3 normal) {
    return irradiance_texel(normal).rgb * ambient.scale;
}

vec3 environment_specular(vec3 direction, float roughness) {
    return specular_texel(direction, roughness).rgb * ambient.scale;
}

vec4 brdf_table_at(float n_dot_v, float roughness) {
    return textureLod(brdf_table, (vec2(sqrt(n_dot_v), roughness) * (BRDF_TABLE_SIZE - 1.0) + 0.5) / BRDF_TABLE_SIZE,
                      0.0);
}

// A GGX surface under even light reflects f0 * x + y of it in one bounce (Karis, SIGGRAPH 2013).
vec2 split_sum(float n_dot_v, float roughness) {
    return brdf_table_at(n_dot_v, roughness).rg;
}
// The share of even light that sheen_lobe reflects. The fit lets it pass 1 at grazing angles.
float sheen_albedo(float n_dot_v, float roughness) {
    return brdf_table_at(n_dot_v, roughness).b;
}

#endif
