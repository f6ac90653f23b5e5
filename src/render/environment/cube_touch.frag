#version 460

layout(binding = 0) uniform samplerCube cube;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = textureLod(cube, vec3(1.0), 0.0);
}
