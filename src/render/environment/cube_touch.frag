#version 460
#include "render/bindings.h"

layout(binding = BINDING_PREFILTER_SOURCE) uniform samplerCube cube;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = textureLod(cube, vec3(1.0), 0.0);
}
