#version 460
#include "render/splats/falloff.glsl"

layout(location = 0) out vec4 out_color;
layout(location = 1) out vec4 out_depth;

void main() {
    float alpha = splat_alpha();
    out_color = vec4(color_and_opacity.rgb, 1.0) * alpha;
    out_depth = vec4(sprite_depth_m, 1.0, 0.0, 1.0) * alpha;
}
