#version 460
#include "render/bindings.h"
#include "render/particles/particle.h"
#include "render/shared/frame.glsl"
#include "render/weather/air.glsl"
#define VARYING out
#include "render/particles/sprite_varyings.glsl"

layout(binding = BINDING_QUADS, std430) readonly buffer quad_block {
    gpu_quad quads[];
};

void main() {
    gpu_quad quad = quads[gl_VertexIndex / 6];
    int corner = gl_VertexIndex % 6;
    vec2 uv = vec2((0x32 >> corner) & 1, (0x2c >> corner) & 1) * 2.0 - 1.0,
         age_and_seed = unpackUnorm2x16(quad.age_and_seed);
    vec3 position_view = quad.center_view + vec3(quad.across_m * uv.x + quad.along_m * uv.y, 0.0);
    gl_Position = frame.clip_from_view * vec4(position_view, 1.0);

    vec2 noise_scale = quad.look == LOOK_SPLASH ? vec2(0.35) : quad.look == LOOK_FLAME ? vec2(0.1, 0.11) : vec2(0.13);
    sprite.uv = vec4(uv, uv * noise_scale + age_and_seed.y * vec2(37.0, 91.0) -
                             vec2(0.0, (quad.look == LOOK_FLAME ? 0.4 : 0.22) * age_and_seed.x));
    bool is_held = weather_reach(world_from_view_position(quad.center_view)) < 0.995;
    sprite.in_sphere.xyz =
        (world_from_view_position(position_view) - weather.center_world) * (is_held ? weather.inverse_radius : 0.0);
    sprite.in_sphere.w = 1.0 / clamp(quad.softness_m * weather.inverse_radius, 1e-3, 0.15);
    sprite.color = vec4(unpackHalf2x16(quad.color[0]), unpackHalf2x16(quad.color[1]));
    sprite.facts = vec4(-quad.center_view.z, 1.0 / quad.softness_m, quad.look, age_and_seed.x);
}
