#version 460
#include "render/shading/traced_point.glsl"

layout(location = 0) out uvec4 out_point;

void main() {
    out_point = pack_point(point_at(ivec2(gl_FragCoord.xy)));
}
