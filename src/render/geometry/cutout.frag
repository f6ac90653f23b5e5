#version 460
// Depth alone, for a material with holes or clear parts.
#include "render/geometry/material.glsl"

void main() {
    if (HAS(MATERIAL_MASKED | MATERIAL_BLENDED) && material_base_color().a < material.alpha_cutoff)
        discard;
    if (material_transmission() * (1.0 - material.metallic * SAMPLE_SLOT(metallic_roughness_texture, SLOT_METALLIC_ROUGHNESS).b) > 0.5)
        discard;
}
