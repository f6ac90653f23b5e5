#version 460
#include "render/bindings.h"

layout(binding = BINDING_SNAPSHOT_SOURCE) uniform sampler2D radiance;
layout(location = 0) out vec4 out_radiance;

void main() {
    out_radiance = texelFetch(radiance, ivec2(gl_FragCoord.xy), 0);
}
