#version 460
#include "render/particles/sprite.glsl"

layout(location = 0) out vec4 out_radiance;

void main() {
    out_radiance = sprite_color();
}
