#version 460
#include "render/bindings.h"

struct overlay_vertex {
    float x, y, u, v;
    uint color;
};

layout(binding = BINDING_OVERLAY_VERTICES, std430) readonly buffer vertex_block {
    overlay_vertex vertices[];
};
layout(push_constant) uniform push_block {
    vec2 clip_per_px;
    uint first_vertex;
};
layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;

void main() {
    overlay_vertex vertex = vertices[first_vertex + gl_VertexIndex];
    gl_Position = vec4(vec2(vertex.x, vertex.y) * clip_per_px - 1.0, 0.0, 1.0);
    uv = vec2(vertex.u, vertex.v);
    color = unpackUnorm4x8(vertex.color);
}
