#version 460
#include "render/splats/splat_surface.glsl"

void main() {
    write_surface();
}
