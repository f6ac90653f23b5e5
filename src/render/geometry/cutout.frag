#version 460
// Depth alone, for a material with holes or clear parts.
#include "render/geometry/material.glsl"

void main() {
    // Every texture is read before a neighbour can be discarded, or its mip would be undefined.
    bool is_hole = HAS(MATERIAL_MASKED | MATERIAL_BLENDED) && material_base_color().a < material.alpha_cutoff;
    float clear = material_transmission() *
                  (1.0 - material.metallic * SAMPLE_SLOT(metallic_roughness_texture, SLOT_METALLIC_ROUGHNESS).b);
    if (is_hole || clear > 0.5)
        discard;
}
