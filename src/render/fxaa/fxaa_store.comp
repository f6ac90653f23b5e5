#version 460
#include "render/bindings.h"
#include "render/fxaa/edges.glsl"

layout(local_size_x = EDGE_GROUP_SIZE) in;
layout(binding = BINDING_FXAA_PICTURE, rgba8) uniform writeonly image2D picture;
layout(binding = BINDING_FXAA_COLORS) readonly buffer color_block {
    uint edge_colors[];
};

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (is_listed(index))
        imageStore(picture, edge_pixel(index), unpackUnorm4x8(edge_colors[index]));
}
