#version 460
#include "render/bindings.h"
#include "render/present/window_color.glsl"

layout(constant_id = CONSTANT_WINDOW_SAME_SIZE) const bool SAME_SIZE = false;
layout(binding = BINDING_WINDOW_IMAGE) uniform sampler2D picture;
layout(push_constant) uniform push_block {
    vec2 uv_per_px;
};
layout(location = 0) out vec4 out_color;

void main() {
    vec4 color = SAME_SIZE ? texelFetch(picture, ivec2(gl_FragCoord.xy), 0)
                           : textureLod(picture, gl_FragCoord.xy * uv_per_px, 0.0);
    out_color = vec4(window_color(color.rgb * color.a), 1.0);
}
