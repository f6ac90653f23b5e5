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
    uint share = pixel.x * 3242174889u + pixel.y * 2447445414u + frame.index * uint(is_averaged) * 2654435769u + shift;
    return (float(share >> 22) + 0.5) / 1024.0;
}

// A cut-out's first mip is tested against the cutoff. The alpha of the others is the share of its texels that pass, and
// is dithered (after Wyman and McGuire, "Hashed Alpha Testing", I3D 2017), as is the choice between the two.
// `may_change` lets the pattern differ from sample to sample, where those are averaged.
bool is_cut_out(bool may_change) {
    if (!HAS(MATERIAL_MASKED))
        return false;
    float factor = material.base_color.a * ((STREAMS & STREAM_COLORS) != 0 ? vertex.color.a : 1.0);
    if (!HAS_TEXTURE(SLOT_BASE_COLOR))
        return factor < material.alpha_cutoff;
    vec2 uv = slot_uv(SLOT_BASE_COLOR), lods = textureQueryLod(WITH_SAMPLER(base_color_texture, SLOT_BASE_COLOR), uv);
    // A sampler without mips may still report a quarter of a level.
    float lod = lods.x > 0.25 ? min(lods.x, lods.y + TEXTURE_LOD_BIAS) : 0.0;
    float threshold = dither_threshold(may_change && TEXTURE_LOD_BIAS < 0.0);
    bool is_coarse = threshold < lod;
    float chosen_lod = is_coarse ? max(lod, 1.0) : 0.0;
    float alpha = textureLod(WITH_SAMPLER(base_color_texture, SLOT_BASE_COLOR), uv, chosen_lod).a;
    return is_coarse ? factor < material.alpha_cutoff || alpha * min(lod, 1.0) < threshold
                     : alpha * factor < material.alpha_cutoff;
}

// Such texels of a blended material are drawn with the opaque surfaces.
bool is_solid_texel(float alpha) {
    return !HAS(MATERIAL_TRANSMISSION) && min(alpha, material.base_color.a) >= LEAST_SOLID_ALPHA;
}

// False for what the G-buffer leaves out.
bool is_opaque_texel(float alpha) {
    return HAS(MATERIAL_BLENDED) ? is_solid_texel(alpha) : !is_cut_out(true);
}

#endif
