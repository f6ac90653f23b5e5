#version 460
#include "render/environment/ambient.glsl"
#include "render/shared/frame.glsl"

layout(binding = 1) uniform sampler2D panorama;
layout(location = 0) out vec4 out_radiance;

void main() {
    vec3 direction = environment_direction(-direction_to_eye(gl_FragCoord.xy));
    out_radiance = vec4(min(textureLod(panorama, panorama_uv(direction), 0.0).rgb * ambient.scale, HALF_FLOAT_MAX), 1.0);
}
