#version 460
#include "render/geometry/fill_gbuffer.glsl"

void main() {
    fill_gbuffer();
}
