#version 460
// Puts each light that belongs to a particle where that is. The host has left room for it in the depth bins.
#include "render/bindings.h"
#include "render/lights/light.h"
#include "render/particles/particle.h"
#include "render/shared/maths.glsl"

layout(local_size_x = PARTICLE_GROUP_SIZE) in;
layout(binding = BINDING_LIGHTS, std430) buffer light_block {
    gpu_light lights[];
};
layout(binding = BINDING_SPRITES, std430) readonly buffer sprite_block {
    gpu_sprite sprites[];
};
layout(push_constant) uniform push_block {
    uint light_count;
};

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= light_count || lights[index].particle == 0)
        return;
    gpu_light light = lights[index];
    gpu_sprite sprite = sprites[light.particle - 1];
    float range_m = light.particle_range_m, room_m = inversesqrt(light.inverse_range_squared) - range_m;
    // A point on a surface would burn a speck into it, so the light rides a little above its particle.
    vec3 position = sprite.position_world + vec3(0.0, max(0.08 * range_m, sprite.radius_m), 0.0);
    float brightness = distance(position, light.position_world) <= room_m ? sprite.presence : 0.0;
    lights[index].position_world = position;
    lights[index].intensity_cd *= vec3(unpackHalf2x16(sprite.color[0]), unpackHalf2x16(sprite.color[1]).x) * brightness;
    lights[index].inverse_range_squared = brightness > 0.0 ? 1.0 / square(range_m) : 1e18;
}
