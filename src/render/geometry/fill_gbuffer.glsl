#include "render/geometry/gbuffer.glsl"
#include "render/geometry/material.glsl"

layout(location = 0) out uvec4 out_gbuffer;

void fill_gbuffer() {
    surface s = material_surface();
    if ((FEATURES & MATERIAL_MASKED) != 0 && s.alpha < material.alpha_cutoff)
        discard;
    out_gbuffer = gbuffer_pack(s);
}
