#version 460
// Depth alone, for a material with holes.
#include "render/geometry/material.glsl"

void main() {
    if (material_base_color().a < material.alpha_cutoff)
        discard;
}
