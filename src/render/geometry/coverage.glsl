// Which fragments of a masked or blended material count as a surface.
#ifndef COVERAGE_GLSL
#define COVERAGE_GLSL
#include "render/geometry/material.glsl"

// Even over neighbouring pixels (Roberts's R2 lattice) and over samples. Surfaces at different depths get lattices of
// their own, or the holes of leaves behind each other would line up.
float coverage_threshold(uint index) {
    uint layer = (floatBitsToUint(gl_FragCoord.z) >> 16) * 0x9e3779b9u;
    layer = (layer ^ layer >> 15) * 0x85ebca6bu;
    uvec2 pixel = uvec2((layer & 1u << 20) != 0 ? gl_FragCoord.xy : gl_FragCoord.yx);
    pixel.x = (layer & 1u << 21) != 0 ? pixel.x : ~pixel.x;
    uint share = pixel.x * 3242174889u + pixel.y * 2447445414u + index * 2654435769u + layer;
    return (float(share >> 24) + 1.0) / 257.0;
}

// The alpha of a cut-out's coarser mips is the share of texels that pass the cutoff, so there it is dithered (after
// Wyman and McGuire, "Hashed Alpha Testing", I3D 2017). `is_averaged` lets the pattern change from sample to sample.
bool is_cut_out(float alpha, bool is_averaged) {
    if (!HAS(MATERIAL_MASKED))
        return false;
    if (!HAS_TEXTURE(SLOT_BASE_COLOR))
        return alpha < material.alpha_cutoff;
    vec2 lods = textureQueryLod(WITH_SAMPLER(base_color_texture, SLOT_BASE_COLOR), slot_uv(SLOT_BASE_COLOR));
    float minified = saturate(min(lods.x, lods.y + TEXTURE_LOD_BIAS));
    float factor = material.base_color.a * ((STREAMS & STREAM_COLORS) != 0 ? vertex.color.a : 1.0);
    uint index = frame.index * uint(is_averaged && TEXTURE_LOD_BIAS < 0.0);
    return factor < material.alpha_cutoff ||
           alpha < mix(material.alpha_cutoff, saturate(factor) * coverage_threshold(index), minified);
}

// Such texels of a blended material are drawn with the opaque surfaces.
bool is_solid_texel(float alpha) {
    return !HAS(MATERIAL_TRANSMISSION) && min(alpha, material.base_color.a) >= LEAST_SOLID_ALPHA;
}

// False for what the G-buffer leaves out.
bool is_opaque_texel(float alpha) {
    return HAS(MATERIAL_BLENDED) ? is_solid_texel(alpha) : !is_cut_out(alpha, true);
}

#endif
