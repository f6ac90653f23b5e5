#version 460
#include "render/splats/layer.glsl"

layout(location = 0) out vec4 out_radiance;

void main() {
    vec4 color = splat_color();
    out_radiance = vec4(color.rgb * frame.unlit_exposure, 1.0) * color.a;
}
