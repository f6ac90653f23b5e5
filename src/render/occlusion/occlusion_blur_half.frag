#version 460
#include "render/occlusion/blur.glsl"

layout(location = 0) out uvec2 out_finding;

void main() {
    out_finding = pack_finding(blurred_finding());
}
