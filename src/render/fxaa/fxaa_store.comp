#version 460
#include "render/fxaa/edges.glsl"

layout(local_size_x = EDGE_GROUP_SIZE) in;
layout(binding = 0, rgba8) uniform writeonly image2D picture;
layout(binding = 3) readonly buffer color_block { uint edge_colors[]; };

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (is_listed(index))
        imageStore(picture, edge_pixel(index), unpackUnorm4x8(edge_colors[index]));
}
