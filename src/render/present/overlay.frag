#version 460
#include "render/bindings.h"
#include "render/present/window_color.glsl"

layout(binding = BINDING_WINDOW_IMAGE) uniform sampler2D overlay_texture;
layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;
layout(location = 0) out vec4 out_color;

void main() {
    vec4 straight = color * textureLod(overlay_texture, uv, 0.0);
    out_color = vec4(window_color(straight.rgb) * straight.a, straight.a);
}
