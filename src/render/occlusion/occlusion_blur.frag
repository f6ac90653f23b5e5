#version 460
#include "render/occlusion/blur.glsl"

layout(location = 0) out float out_unoccluded;

void main() {
    out_unoccluded = 1.0 - blurred_finding().occlusion;
}
