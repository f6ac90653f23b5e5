// How the rest of the scene changes the light that reaches a point from all around, from the screen probes near it.
#ifndef SURROUNDINGS_GLSL
#define SURROUNDINGS_GLSL
#include "render/bindings.h"
#include "render/geometry/gbuffer.glsl"
#include "render/gi/probe_image.h"
#include "render/shared/pixels.glsl"

layout(constant_id = CONSTANT_PROBES) const uint PROBES = 0;
const bool INDIRECT = PROBES != 0;
layout(binding = BINDING_PROBE_IMAGE) uniform usampler2D probe_image;
layout(binding = BINDING_PROBE_GRIDS) uniform probe_block {
    gpu_probes probes;
};

// For each lobe: the mean exposed radiance that comes from surfaces, and in alpha the share of the environment's that
// arrives.
struct surroundings {
    vec4 diffuse, specular;
};

const surroundings OPEN_SURROUNDINGS = surroundings(vec4(0.0, 0.0, 0.0, 1.0), vec4(0.0, 0.0, 0.0, 1.0));

vec4 probe_diffuse(uvec4 bits) {
    return vec4(unpack_shared_exponent(bits.x), unpackHalf2x16(bits.z).x);
}

vec4 probe_specular(uvec4 bits) {
    return vec4(unpack_shared_exponent(bits.y), square(float(int(bits.w & PROBE_SHARE_BITS)) / PROBE_SHARE_BITS));
}

float probe_depth_m(uvec4 bits) {
    return uintBitsToFloat(bits.w & ~PROBE_SHARE_BITS);
}

struct probe_sum {
    surroundings light;
    float weight;
};

void add_probe(inout probe_sum sum, uvec4 bits, float weight) {
    weight = bits.w == 0 ? 0.0 : weight;
    sum.light.diffuse += probe_diffuse(bits) * weight;
    sum.light.specular += probe_specular(bits) * weight;
    sum.weight += weight;
}

float probe_facing(uvec4 bits, vec3 normal) {
    return square(square(max(dot(normal, unpack_normal(uvec2(bits.z >> 16, bits.z >> 24) & 255u, 127.0)), 0.0)));
}

vec2 place_among_probes(gpu_probe_grid probe_grid, vec2 pixel) {
    return clamp((pixel - frame.jitter_px) / probe_grid.stride_px - 0.5, vec2(0.0), probe_grid.last);
}

// Bilinear, but for probes that lie off the surface's plane or face another way. No weight reaches 0, so a surface that
// no probe has hit takes the light of whatever is most like it.
void add_probes(inout probe_sum sum, gpu_probe_grid probe_grid, vec2 pixel, float depth_m, vec3 normal) {
    vec2 place = place_among_probes(probe_grid, pixel), first = floor(place);
    vec3 position = view_position(pixel, depth_m);
    vec3 rise = mat3(frame.view_from_world) * normal * (2.0 / (probe_grid.stride_px * pixel_size_m(depth_m)));
    for (int i = 0; i < 4; i++) {
        vec2 corner = first + vec2(i & 1, i >> 1), at = min(corner, probe_grid.last),
             tent = 1.002 - abs(corner - place);
        uvec4 bits = texelFetch(probe_image, ivec2(at.x, at.y + probe_grid.first_row), 0);
        vec3 seen = view_position((at + 0.5) * probe_grid.stride_px + frame.jitter_px, probe_depth_m(bits));
        float off_plane = min(square(dot(seen - position, rise)), 1e3);
        add_probe(sum, bits, tent.x * tent.y * (probe_facing(bits, normal) + 0.003) / square(1.0 + off_plane));
    }
}

// Its place between the four is not known, so only its depth can be compared.
void add_sliver(inout probe_sum sum, vec2 pixel, float depth_m, vec3 normal) {
    vec2 at = place_among_probes(probes.on_opaque, pixel);
    uvec4 bits = texelFetch(probe_image, ivec2(at) + ivec2(0, probes.on_opaque.last.y + 1.0), 0);
    float apart = (probe_depth_m(bits) - depth_m) / (4.0 * probes.on_opaque.stride_px * pixel_size_m(depth_m));
    add_probe(sum, bits, 0.1 * square(probe_facing(bits, normal)) / square(1.0 + min(square(apart), 1e3)));
}

surroundings surroundings_at(surface s, vec2 pixel, float depth_m) {
    if (!INDIRECT)
        return OPEN_SURROUNDINGS;
    const float OPEN_WEIGHT = 1e-18; // It counts only where there is no probe at all.
    probe_sum sum = probe_sum(
        surroundings(OPEN_SURROUNDINGS.diffuse * OPEN_WEIGHT, OPEN_SURROUNDINGS.specular * OPEN_WEIGHT), OPEN_WEIGHT);
    add_probes(sum, probes.on_opaque, pixel, depth_m, s.geometric_normal);
    add_sliver(sum, pixel, depth_m, s.geometric_normal);
    if ((PROBES & PROBES_ON_CLEAR) != 0)
        add_probes(sum, probes.on_clear, pixel, depth_m, s.geometric_normal);
    // What shades a crease is likely to be of the same colour, and gives that much of the light back.
    float open = (PROBES & PROBES_ARE_SPARSE) != 0
                     ? s.occlusion / (1.0 - 0.8 * luminance(s.base_color) * (1.0 - s.occlusion))
                     : 1.0;
    return surroundings(sum.light.diffuse * (open / sum.weight), sum.light.specular * (open / sum.weight));
}

// As `surroundings.diffuse`, for something that floats.
vec4 surroundings_in_air(vec2 pixel, float depth_m) {
    if ((PROBES & PROBES_IN_AIR) == 0)
        return OPEN_SURROUNDINGS.diffuse;
    gpu_probe_grid air = probes.in_air;
    vec2 place = place_among_probes(air, pixel);
    vec4 sum = OPEN_SURROUNDINGS.diffuse * 1e-18;
    float total = 1e-18;
    for (int i = 0; i < 4 * AIR_GRIDS; i++) {
        vec2 corner = vec2(i & 1, i >> 1 & 1), at = min(floor(place) + corner, air.last);
        uvec4 bits = texelFetch(probe_image, ivec2(at.x, at.y + air.first_row + float(i >> 2) * (air.last.y + 1.0)), 0);
        vec2 tent = 1.0 - abs(corner - fract(place));
        float apart = min(square((probe_depth_m(bits) - depth_m) / (air.stride_px * pixel_size_m(depth_m))), 1e4);
        float weight = bits.w == 0 ? 0.0 : tent.x * tent.y / square(1.0 + apart);
        sum += probe_diffuse(bits) * weight;
        total += weight;
    }
    return sum / total;
}

#endif
