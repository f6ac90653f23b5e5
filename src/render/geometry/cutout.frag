#version 460
// Depth alone, for a material with holes or clear parts, and for round points.
#include "render/geometry/coverage.glsl"

// Otherwise it is a shadow's: blended texels count from half, and dither holds still, since maps outlast a sample.
layout(constant_id = CONSTANT_IS_PREPASS) const bool IS_PREPASS = false;

void main() {
    discard_outside_disc();
    // Every texture is read before a neighbour can be discarded, or its mip would be undefined.
    float alpha = saturate(material_base_color().a);
    bool is_hole = IS_PREPASS              ? !is_opaque_texel(alpha)
                   : HAS(MATERIAL_BLENDED) ? alpha < 0.5
                                           : is_cut_out(alpha, false);
    float clear = material_transmission() *
                  (1.0 - material.metallic * SAMPLE_SLOT(metallic_roughness_texture, SLOT_METALLIC_ROUGHNESS).b);
    if (is_hole || clear > 0.5)
        discard;
}
