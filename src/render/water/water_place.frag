#version 460
#include "render/bindings.h"
#include "render/water/surface.h"

layout(binding = BINDING_WATER_BEHIND) uniform sampler2D shaded;
layout(location = 0) in vec3 position_world;
layout(location = 0) out vec4 out_radiance;

void main() {
    out_radiance = texelFetch(shaded, ivec2(gl_FragCoord.xy), 0);
}
