#version 460
// Walks down a block with three rows of luma in hand, which reads each pixel about twice and not five times.
#define LIST_ACCESS
#include "render/bindings.h"
#include "render/fxaa/edges.glsl"

layout(local_size_x = EDGE_BLOCKS_A_SIDE, local_size_y = EDGE_BLOCKS_A_SIDE) in;
layout(binding = BINDING_FXAA_PICTURE) uniform sampler2D picture;

const float LEAST_CONTRAST = 0.04, LEAST_RELATIVE_CONTRAST = 0.125;

void main() {
    ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * ivec2(EDGE_BLOCK_WIDTH, EDGE_BLOCK_HEIGHT),
          last = textureSize(picture, 0) - 1;
    uvec4 column_bits = uvec4(lessThanEqual(corner.x + ivec4(0, 1, 2, 3), last.xxxx)) * uvec4(1, 2, 4, 8);
    vec4 above = vec4(0.0), row = vec4(0.0);
    vec2 row_ends = vec2(0.0);
    uint found = 0;
    for (int y = -1; y <= EDGE_BLOCK_HEIGHT; y++) {
#define LUMA_AT(x) luma(texelFetch(picture, clamp(corner + ivec2(x, y), ivec2(0), last), 0))
        vec4 below = vec4(LUMA_AT(0), LUMA_AT(1), LUMA_AT(2), LUMA_AT(3));
        vec4 left = vec4(row_ends.x, row.xyz), right = vec4(row.yzw, row_ends.y);
        vec4 highest = max(row, max(max(above, below), max(left, right))),
             lowest = min(row, min(min(above, below), min(left, right)));
        uvec4 bits = mix(uvec4(0), column_bits,
                         greaterThanEqual(highest - lowest, max(highest * LEAST_RELATIVE_CONTRAST, LEAST_CONTRAST)));
        // The first two turns only fill the rows, and their bits are shifted out.
        found = found >> 4 | (corner.y + y - 1 <= last.y ? bits.x | bits.y | bits.z | bits.w : 0) << 28;
        above = row;
        row = below;
        row_ends = vec2(LUMA_AT(-1), LUMA_AT(EDGE_BLOCK_WIDTH));
    }
    if (gl_GlobalInvocationID.xy == uvec2(0))
        edges.groups.yz = uvec2(1);
    if (found == 0)
        return;
    uint index = atomicAdd(edges.count, bitCount(found)), end = min(index + bitCount(found), MOST_EDGE_PIXELS);
    atomicMax(edges.groups.x, (end + EDGE_GROUP_SIZE - 1) / EDGE_GROUP_SIZE);
    for (; index < end; index++, found &= found - 1) {
        int bit = findLSB(found);
        edge_pixels[index] = uint(corner.x + (bit & 3)) | uint(corner.y + (bit >> 2)) << 16;
    }
}
