#version 460
// Also marks the pixels whose history would smear a quick particle away.
#include "render/forward/kbuffer_colors.glsl"
#include "render/particles/sprite.glsl"

layout(location = 0) out vec4 out_radiance;
layout(location = 1) out vec4 out_reactive;

void main() {
    out_radiance = slip_under_blended(sprite_color());
    out_reactive = vec4(saturate(out_radiance.a * (sprite.facts.z == LOOK_PUFF ? 0.3 : 10.0)));
}
