#version 460
// Glass that only dims, in a scene that needs no k-buffer.
#include "render/forward/dimming.glsl"

layout(location = 0) out vec4 out_radiance;

void main() {
    float coverage;
    out_radiance = shade_dimming_surface(coverage);
}
