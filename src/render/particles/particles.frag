#version 460
#include "render/forward/kbuffer_colors.glsl"
#include "render/particles/sprite.glsl"

layout(location = 0) out vec4 out_radiance;

void main() {
    out_radiance = slip_under_blended(sprite_color());
}
