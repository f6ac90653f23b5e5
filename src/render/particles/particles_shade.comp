#version 460
// Lights each sprite that is seen, once, and turns it to the eye.
#include "render/bindings.h"
#include "render/environment/ambient.glsl"
#include "render/gi/surroundings.glsl"
#include "render/particles/particle.h"
#include "render/shadows/shadows.glsl"
#include "render/shared/frame.glsl"

layout(local_size_x = PARTICLE_GROUP_SIZE) in;
layout(binding = BINDING_PARTICLE_DRAW, std430) readonly buffer draw_block {
    gpu_particle_draw draw;
};
layout(binding = BINDING_SORT_ORDER, std430) readonly buffer order_block {
    uint order[];
};
layout(binding = BINDING_SPRITES, std430) readonly buffer sprite_block {
    gpu_sprite sprites[];
};
layout(binding = BINDING_QUADS, std430) writeonly buffer quad_block {
    gpu_quad quads[];
};

// Anything thinner would twinkle as it crossed pixels, so it is widened and made fainter.
const float LEAST_RADIUS_PX = 1.0;

// Radiance for each lux: much as a white ball gives, with a bright lobe when looking towards the light.
float scattered(vec3 to_light, vec3 to_eye) {
    return (0.6 + 0.9 * square(square(saturate(-dot(to_light, to_eye))))) / PI;
}

vec3 light_on(gpu_sprite sprite, vec3 center_view, bool is_puff) {
    vec2 pixel =
        clamp((center_view.xy / mix(1.0, -center_view.z, frame.perspective) - frame.ray_offset) / frame.ray_scale,
              vec2(0.0), frame.size_px);
    vec3 to_eye = direction_to_eye(pixel);
    vec3 sum = ENVIRONMENT ? environment_diffuse(safe_normalize(0.5 * to_eye + vec3(0.0, 1.0, 0.0))) : vec3(0.0);
    vec4 around = surroundings_in_air(pixel, -center_view.z);
    sum = sum * around.a + around.rgb;
    for (int sun = 0; sun < SUN_COUNT; sun++) {
        vec3 to_sun = grid.to_sun_world[sun].xyz;
        // One point says little about a whole puff, which would blink at every shadow's edge.
        float visibility =
            mix(sun_visibility(sun, sprite.position_world, to_sun, -center_view.z), 1.0, is_puff ? 0.8 : 0.0);
        sum += grid.sun_lux[sun].rgb * (visibility * scattered(to_sun, to_eye));
    }
    if (LOCAL_LIGHTS != 0) {
        for (light_walk walk = walk_begin(pixel, -center_view.z); walk_has_light(walk);) {
            uint index = walk_take_light(walk);
            vec3 to_light, lux = local_light_lux(index, sprite.position_world, to_light);
            float distance_squared = square(distance(light_at(index).position_world, sprite.position_world));
            sum += lux * (scattered(to_light, to_eye) * distance_squared /
                          (distance_squared + 2.0 * square(sprite.radius_m) + 1e-12));
        }
    }
    return sum;
}

void main() {
    if (gl_GlobalInvocationID.x >= draw.sprite_count)
        return;
    gpu_sprite sprite = sprites[order[gl_GlobalInvocationID.x]];
    vec2 glow_and_look = unpackHalf2x16(sprite.glow_and_look), age_and_seed = unpackUnorm2x16(sprite.age_and_seed);
    uint look = uint(glow_and_look.y);
    vec3 center = (frame.view_from_world * vec4(sprite.position_world, 1.0)).xyz;
    vec3 streak_view = mat3(frame.view_from_world) * sprite.streak_m;
    float scale = mix(1.0, -center.z, frame.perspective), pixel_m = abs(frame.ray_scale.y) * scale;
    vec2 streak = 0.5 * (streak_view.xy + center.xy * (streak_view.z * frame.perspective / scale));

    float turn = 2.0 * PI * age_and_seed.y + (age_and_seed.y - 0.5) * 3.0 * age_and_seed.x;
    vec2 resting = look == LOOK_PUFF ? vec2(cos(turn), sin(turn)) : vec2(0.0, 1.0);
    vec2 direction = dot(streak, streak) > 1e-4 * square(pixel_m) ? normalize(streak) : resting;
    vec2 true_size = sprite.radius_m + vec2(0.0, length(streak)), size = max(true_size, LEAST_RADIUS_PX * pixel_m);
    // What would fill much of the picture is about to pass through the eye.
    float share_of_picture = size.x / (pixel_m * frame.size_px.y);
    float presence = sprite.presence * true_size.x * true_size.y / (size.x * size.y) *
                     mix(1.0, saturate(2.0 - share_of_picture * (look >= LOOK_PUFF ? 3.0 : 40.0)), frame.perspective);

    vec4 color = vec4(unpackHalf2x16(sprite.color[0]), unpackHalf2x16(sprite.color[1]));
    color.rgb *= glow_and_look.x > 0.0 ? vec3(glow_and_look.x) : light_on(sprite, center, look == LOOK_PUFF) * color.a;
    color = min(color * presence, HALF_FLOAT_MAX);
    size *= presence > 0.0 ? 1.0 : 0.0;
    quads[gl_GlobalInvocationID.x] = gpu_quad(
        center, max(sprite.radius_m * (look == LOOK_PUFF ? 1.0 : 0.4), 1e-9), vec2(direction.y, -direction.x) * size.x,
        direction * size.y, uint[](packHalf2x16(color.rg), packHalf2x16(color.ba)), look, sprite.age_and_seed);
}
