// Which fragments of a masked or blended material count as a surface.
#ifndef COVERAGE_GLSL
#define COVERAGE_GLSL
#include "render/geometry/material.glsl"

// Between 0 and 1, and even over a still's samples or else over neighbouring pixels (Roberts's R2 lattice). Surfaces
// at different depths get different patterns, or the holes of leaves behind each other would line up.
float dither_threshold(bool is_averaged) {
    uvec2 pixel = uvec2(gl_FragCoord.xy), tile = pixel >> 2 * uint(!is_averaged);
    uint shift = (floatBitsToUint(gl_FragCoord.z) >> 16) * 0x9e3779b9u ^ (tile.x | tile.y << 16);
    shift = (shift ^ shift >> 16) * 0x85ebca6bu;
    shift = (shift ^ shift >> 13) * 0xc2b2ae35u;
    uint share = pixel.x * 3242174889u + pixel.y * 2447445414u + frame.index * uint(is_averaged) * 1779033703u + shift;
    return (float(share >> 22) + 0.5) / 1024.0;
}

// The first mip is tested against the cutoff for as long as the pixel's samples can resolve it, which keeps edges
// clean. Beyond that `alpha`, which in coarser mips is the share of texels that pass, is dithered (after Wyman and
// McGuire, "Hashed Alpha Testing", I3D 2017). `may_change` lets the pattern differ between samples that are averaged.
bool is_cut_out(float alpha, bool may_change) {
    if (!HAS(MATERIAL_MASKED))
        return false;
    if (!HAS_TEXTURE(SLOT_BASE_COLOR))
        return alpha < material.alpha_cutoff;
    float factor = material.base_color.a * ((STREAMS & STREAM_COLORS) != 0 ? vertex.color.a : 1.0);
    vec2 uv = slot_uv(SLOT_BASE_COLOR), lods = textureQueryLod(WITH_SAMPLER(base_color_texture, SLOT_BASE_COLOR), uv);
    float finest = textureLod(WITH_SAMPLER(base_color_texture, SLOT_BASE_COLOR), uv, 0.0).a;
    bool is_averaged = may_change && TEXTURE_LOD_BIAS < 0.0;
    // The bias is a third of the logarithm of the sample count. A sampler without mips stays below level 1.
    float last_resolved_lod = 1.0 - TEXTURE_LOD_BIAS * (is_averaged ? 3.0 : 1.0);
    float dithered_share = lods.x >= 1.0 ? saturate(lods.y - last_resolved_lod) : 0.0;
    float threshold = dither_threshold(is_averaged);
    return threshold < dithered_share ? factor < material.alpha_cutoff || alpha * dithered_share < factor * threshold
                                      : finest * factor < material.alpha_cutoff;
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
