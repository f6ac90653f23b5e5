#version 460
// A workgroup for each light sets its bit in the tiles that it overlaps, so the cost follows the area that it covers.
#include "render/bindings.h"
#include "render/lights/light.h"
#include "render/shared/frame.glsl"

const uint GROUP_SIZE = 32;
layout(local_size_x = GROUP_SIZE) in;
layout(binding = BINDING_LIGHT_GRID) uniform grid_block {
    gpu_light_grid grid;
};
layout(binding = BINDING_LIGHTS, std430) readonly buffer light_block {
    gpu_light lights[];
};
layout(binding = BINDING_LIGHT_TILES, std430) buffer tile_block {
    uint tiles[];
};

// The first and last tile under the box round a sphere; all of them if it reaches the eye's plane.
uvec4 tile_rectangle(vec3 center_view, float radius_m) {
    vec2 depths = mix(vec2(1.0), -center_view.z + vec2(-radius_m, radius_m), frame.perspective);
    vec2 low = center_view.xy - radius_m, high = center_view.xy + radius_m;
    vec2 a = (min(low / depths.x, low / depths.y) - frame.ray_offset) / frame.ray_scale;
    vec2 b = (max(high / depths.x, high / depths.y) - frame.ray_offset) / frame.ray_scale;
    vec4 pixels = depths.x > 0.0 ? vec4(min(a, b), max(a, b)) : vec4(0.0, 0.0, frame.size_px);
    return uvec4(clamp(pixels, vec4(0.0), frame.size_px.xyxy - 1.0)) >> grid.tile_shift;
}

// The tile's central ray is thickened by the tile's size at the sphere's far side.
bool overlaps(uvec2 tile, vec3 center_view, float radius_m) {
    float tile_px = float(1u << grid.tile_shift);
    vec2 through = (vec2(tile) + 0.5) * tile_px * frame.ray_scale + frame.ray_offset;
    vec3 from_origin = center_view - vec3(through * (1.0 - frame.perspective), 0.0);
    vec3 direction = normalize(vec3(through * frame.perspective, -1.0));
    float thickness_m = 0.5 * tile_px * length(frame.ray_scale) * mix(1.0, radius_m - center_view.z, frame.perspective);
    return length(cross(from_origin, direction)) <= radius_m + thickness_m;
}

void main() {
    uint index = gl_WorkGroupID.x;
    float radius_m = 1.001 * inversesqrt(max(lights[index].inverse_range_squared, 1e-32));
    vec3 center_view = (frame.view_from_world * vec4(lights[index].position_world, 1.0)).xyz;
    uvec4 rectangle = tile_rectangle(center_view, radius_m);
    uvec2 size = rectangle.zw - rectangle.xy + 1;
    for (uint i = gl_LocalInvocationIndex; i < size.x * size.y; i += GROUP_SIZE) {
        uvec2 tile = rectangle.xy + uvec2(i % size.x, i / size.x);
        if (overlaps(tile, center_view, radius_m))
            atomicOr(tiles[(tile.y * grid.tiles_across + tile.x) * grid.words_per_tile + index / 32],
                     1u << (index % 32));
    }
}
