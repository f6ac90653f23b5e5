#version 460
// Lists the tiles in or beside which anything was drawn. In the rest, history would be clipped to nothing.
#include "render/bindings.h"
#include "render/taa/history.h"

layout(local_size_x = TAA_TILES_A_GROUP_SIDE, local_size_y = TAA_TILES_A_GROUP_SIDE) in;
layout(binding = BINDING_TAA_RADIANCE) uniform sampler2D radiance;
layout(binding = BINDING_TAA_DRAW) buffer draw_block {
    uint vertex_count, tile_count;
};
layout(binding = BINDING_TAA_TILES) writeonly buffer tile_block {
    vec4 tile_corners[];
};

void main() {
    ivec2 size = textureSize(radiance, 0), corner = ivec2(gl_GlobalInvocationID.xy) * TAA_TILE_PX;
    if (any(greaterThanEqual(corner, size)))
        return;
    vec4 most = vec4(0.0);
    for (int y = -1; y <= TAA_TILE_PX && most == vec4(0.0); y++) {
        for (int x = -1; x <= TAA_TILE_PX; x += 3) {
#define AT(i) texelFetch(radiance, clamp(corner + ivec2(x + i, y), ivec2(0), size - 1), 0)
            most = max(max(most, AT(0)), max(AT(1), AT(2)));
        }
    }
    if (corner == ivec2(0))
        vertex_count = 6;
    if (most != vec4(0.0))
        tile_corners[atomicAdd(tile_count, 1)] = vec4(corner, corner + TAA_TILE_PX) * 2.0 / vec4(size, size) - 1.0;
}
