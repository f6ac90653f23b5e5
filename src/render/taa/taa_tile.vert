#version 460
#include "render/bindings.h"

layout(binding = BINDING_TAA_TILES) readonly buffer tile_block {
    vec4 tile_corners[];
};

void main() {
    vec4 corners = tile_corners[gl_InstanceIndex];
    int corner = gl_VertexIndex < 3 ? gl_VertexIndex : gl_VertexIndex - 2;
    gl_Position = vec4((corner & 1) != 0 ? corners.z : corners.x, (corner & 2) != 0 ? corners.w : corners.y, 0.0, 1.0);
}
