// Finding the lights that reach a pixel, and how much of each arrives.
#ifndef LIGHTS_GLSL
#define LIGHTS_GLSL
#extension GL_EXT_samplerless_texture_functions : require
#include "render/bindings.h"
#include "render/lights/light.h"
#include "render/shared/maths.glsl"

layout(constant_id = CONSTANT_SUNS) const uint SUNS = 0;
layout(constant_id = CONSTANT_LOCAL_LIGHTS) const uint LOCAL_LIGHTS = 0;
const int SUN_COUNT = int(SUNS & SUNS_COUNT_MASK);

layout(binding = BINDING_LIGHT_GRID) uniform grid_block {
    gpu_light_grid grid;
};
layout(binding = BINDING_LIGHTS) uniform utexture2D light_table;
layout(binding = BINDING_LIGHT_TILES, std430) readonly buffer tile_block {
    uint light_tiles[];
};

// Only the texels whose fields are used get fetched.
gpu_light light_at(uint index) {
    ivec2 first = ivec2(index % LIGHTS_PER_ROW * TEXELS_PER_LIGHT, FIRST_LIGHT_ROW + index / LIGHTS_PER_ROW);
    vec4 place = uintBitsToFloat(texelFetch(light_table, first, 0));
    vec4 strength = uintBitsToFloat(texelFetch(light_table, first + ivec2(1, 0), 0));
    vec4 aim = uintBitsToFloat(texelFetch(light_table, first + ivec2(2, 0), 0));
    uvec4 manner = texelFetch(light_table, first + ivec2(3, 0), 0);
    uvec4 owner = texelFetch(light_table, first + ivec2(4, 0), 0);
    vec4 shape = uintBitsToFloat(texelFetch(light_table, first + ivec2(5, 0), 0));
    return gpu_light(place.xyz, place.w, strength.xyz, strength.w, aim.xyz, aim.w, manner.x, manner.y,
                     uintBitsToFloat(manner.z), uintBitsToFloat(manner.w), owner.x, owner.y, uintBitsToFloat(owner.z),
                     uintBitsToFloat(owner.w), shape.xyz, shape.w);
}

bool has_area(gpu_light light) {
    return (LOCAL_LIGHTS & LOCAL_LIGHTS_AREAS) != 0 && light.kind >= LIGHT_RECTANGLE;
}

float area_m2_of(gpu_light light) {
    return (light.kind == LIGHT_DISC ? PI : 4.0) * light.half_width_m * light.half_height_m;
}

// From an area light's middle to the middles of two sides.
mat2x3 half_axes_of(gpu_light light) {
    return mat2x3(light.width_axis_world * light.half_width_m,
                  cross(light.direction_world, light.width_axis_world) * light.half_height_m);
}

// The lights still to visit: the bits of `mask`, then those of the words from `next_word` on.
struct light_walk {
    uint tile, first, last, next_word, mask;
};

// False when no light is left. Empty words are skipped here, so that the costly loop turns once a light.
bool walk_has_light(inout light_walk walk) {
    while (walk.mask == 0 && walk.next_word * 32 <= walk.last) {
        uint base = walk.next_word * 32;
        uint in_bin = (~0u << (max(walk.first, base) - base)) & (~0u >> (31 - min(walk.last - base, 31u)));
        walk.mask =
            (LOCAL_LIGHTS & LOCAL_LIGHTS_BINNED) != 0 ? light_tiles[walk.tile + walk.next_word] & in_bin : in_bin;
        walk.next_word++;
    }
    return walk.mask != 0;
}

uint walk_take_light(inout light_walk walk) {
    uint index = (walk.next_word - 1) * 32 + findLSB(walk.mask);
    walk.mask &= walk.mask - 1;
    return index;
}

// Passes over the lights that have no area.
bool walk_take_area_light(inout light_walk walk, out uint index) {
    while (walk_has_light(walk)) {
        index = walk_take_light(walk);
        if (has_area(light_at(index)))
            return true;
    }
    return false;
}

light_walk walk_begin(vec2 pixel, float depth_m) {
    if ((LOCAL_LIGHTS & LOCAL_LIGHTS_BINNED) == 0)
        return light_walk(0, 0, grid.light_count - 1, 0, 0);
    int bin_index = int(clamp((depth_m - grid.first_bin_m) * grid.bins_per_m, 0.0, float(LIGHT_BIN_COUNT - 1)));
    uint bin = texelFetch(light_table, ivec2(bin_index >> 2, 0), 0)[bin_index & 3];
    uvec2 tile = min(uvec2(pixel) >> grid.tile_shift, uvec2(grid.tiles_across, grid.tiles_down) - 1);
    return light_walk((tile.y * grid.tiles_across + tile.x) * grid.words_per_tile, bin & 0xffffu, bin >> 16,
                      (bin & 0xffffu) / 32, 0);
}

// Lux on a surface that faces the light, with the range window and cone of KHR_lights_punctual.
vec3 local_light_lux(uint index, vec3 position_world, out vec3 to_light) {
    gpu_light light = light_at(index);
    to_light = light.position_world - position_world;
    float distance_squared = max(dot(to_light, to_light), 1e-12), inverse_distance = inversesqrt(distance_squared);
    to_light *= inverse_distance;
    float falloff = saturate(1.0 - square(distance_squared * light.inverse_range_squared)) * square(inverse_distance);
    if ((LOCAL_LIGHTS & LOCAL_LIGHTS_SPOTS) != 0)
        falloff *= square(saturate(light.cone_offset - dot(to_light, light.direction_world) * light.cone_scale));
    // For what is not shaded with LTC. On the axis of a disc this is exact.
    if (has_area(light))
        falloff *= saturate(-dot(to_light, light.direction_world)) * distance_squared /
                   (distance_squared + area_m2_of(light) / PI);
    return light.intensity_cd * falloff;
}

#endif
