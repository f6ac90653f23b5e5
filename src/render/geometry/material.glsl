// From a mesh's interpolated vertex and its material to a surface.
#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL
#include "render/bindings.h"
#include "render/device_scene/material.h"
#include "render/geometry/surface.glsl"
#include "render/points/disc.glsl"
#include "render/shared/frame.glsl"
#include "render/shared/maths.glsl"
#define VARYING in
#include "render/geometry/varyings.glsl"

layout(constant_id = CONSTANT_TEXTURES) const uint TEXTURES = 0;
layout(constant_id = CONSTANT_UV_SETS) const uint UV_SETS = 0;
layout(constant_id = CONSTANT_MATERIAL) const uint FEATURES = 0;
layout(constant_id = CONSTANT_EARLY_SLOT_SAMPLERS) const uint EARLY_SAMPLERS = 0;
layout(constant_id = CONSTANT_LATE_SLOT_SAMPLERS) const uint LATE_SAMPLERS = 0;

#define AT_SLOT(slot) layout(binding = BINDING_TEXTURES + slot)

layout(binding = BINDING_MATERIAL) uniform material_block {
    gpu_material material;
};
layout(binding = BINDING_MATERIAL_SAMPLERS) uniform sampler material_samplers[MATERIAL_SAMPLER_COUNT];
AT_SLOT(SLOT_BASE_COLOR) uniform texture2D base_color_texture;
AT_SLOT(SLOT_METALLIC_ROUGHNESS) uniform texture2D metallic_roughness_texture;
AT_SLOT(SLOT_NORMAL) uniform texture2D normal_texture;
AT_SLOT(SLOT_OCCLUSION) uniform texture2D occlusion_texture;
AT_SLOT(SLOT_EMISSIVE) uniform texture2D emissive_texture;
AT_SLOT(SLOT_TRANSMISSION) uniform texture2D transmission_texture;
AT_SLOT(SLOT_SPECULAR_COLOR) uniform texture2D specular_color_texture;

#ifndef TEXTURE_LOD_BIAS
#define TEXTURE_LOD_BIAS frame.texture_lod_bias
#endif

#define HAS(features) ((FEATURES & (features)) != 0)
#define HAS_TEXTURE(slot) ((TEXTURES & (1u << slot)) != 0)
// Macros, so that the index is a constant, which is all that some drivers can index samplers by.
#define SAMPLER_WORD(slot) (slot < SLOTS_PER_WORD ? EARLY_SAMPLERS : LATE_SAMPLERS)
#define SAMPLER_INDEX(slot) ((SAMPLER_WORD(slot) >> (slot % SLOTS_PER_WORD * SAMPLER_INDEX_BITS)) & SAMPLER_INDEX_MASK)
#define WITH_SAMPLER(image, slot) sampler2D(image, material_samplers[SAMPLER_INDEX(slot)])
#define SLOT_TEXEL(image, slot) texture(WITH_SAMPLER(image, slot), slot_uv(slot), TEXTURE_LOD_BIAS)
#define SAMPLE_SLOT(image, slot) (HAS_TEXTURE(slot) ? SLOT_TEXEL(image, slot) : vec4(1.0))

vec2 slot_uv(int slot) {
    vec3 uv = vec3((UV_SETS & (1u << slot)) != 0 ? vertex.uv1 : vertex.uv0, 1.0);
    return vec2(dot(material.uv_rows[2 * slot].xyz, uv), dot(material.uv_rows[2 * slot + 1].xyz, uv));
}

vec4 material_base_color() {
    vec4 color = material.base_color * SAMPLE_SLOT(base_color_texture, SLOT_BASE_COLOR);
    return (STREAMS & STREAM_COLORS) != 0 ? color * vertex.color : color;
}

float material_transmission() {
    return HAS(MATERIAL_TRANSMISSION) ? material.transmission * SAMPLE_SLOT(transmission_texture, SLOT_TRANSMISSION).r
                                      : 0.0;
}

// On the side that the eye sees. The screen's y runs down.
vec3 geometric_normal() {
    if ((STREAMS & STREAM_NORMALS) != 0)
        return safe_normalize(gl_FrontFacing ? vertex.normal_world : -vertex.normal_world);
    return rescaled_normalize(cross(dFdy(vertex.position_world), dFdx(vertex.position_world)));
}

// The directions in which u grows and v falls, and the normal; a back face has the front's, reversed.
mat3 tangent_frame(vec3 normal, vec2 uv) {
    float side = gl_FrontFacing ? 1.0 : -1.0;
    if ((STREAMS & STREAM_TANGENTS) != 0) {
        vec3 tangent = safe_normalize(vertex.tangent_world.xyz);
        return mat3(tangent * side, cross(normal, tangent) * (vertex.tangent_world.w < 0.0 ? -1.0 : 1.0), normal);
    }
    vec2 uv_x = dFdx(uv), uv_y = dFdy(uv);
    float winding = sign(uv_x.x * uv_y.y - uv_x.y * uv_y.x);
    vec3 along_u = (dFdx(vertex.position_world) * uv_y.y - dFdy(vertex.position_world) * uv_x.y) * winding;
    vec3 tangent = rescaled_normalize(along_u - normal * dot(along_u, normal));
    return mat3(tangent * side, cross(normal, tangent) * (winding * side), normal);
}

vec3 bend_normal(vec3 normal, vec4 texel, int slot, float scale) {
    vec2 uv = slot_uv(slot);
    return safe_normalize(tangent_frame(normal, uv) * ((texel.xyz * 2.0 - 1.0) * vec3(scale, scale, 1.0)));
}

// Specular anti-aliasing: the slopes that a normal map's mip has lost, which its alpha tells, widen the lobe. Their
// variance adds to GGX's alpha squared (Olano and Baker, "LEAN Mapping", I3D 2010).
float roughen(float roughness, vec4 normal_texel, float scale) {
    return sqrt(sqrt(min(square(square(roughness)) + square((1.0 - normal_texel.a) * scale), 1.0)));
}

#include "render/weather/weathered.glsl"

surface material_surface() {
    discard_outside_disc();
    vec4 color = material_base_color(), packed = SAMPLE_SLOT(metallic_roughness_texture, SLOT_METALLIC_ROUGHNESS);
    float occlusion =
        (FEATURES & MATERIAL_PACKED_OCCLUSION) != 0 ? packed.r : SAMPLE_SLOT(occlusion_texture, SLOT_OCCLUSION).r;
    surface s;
    s.base_color = saturate(color.rgb);
    s.alpha = saturate(color.a);
    s.geometric_normal = geometric_normal();
    s.normal = s.geometric_normal;
    s.roughness = HAS(MATERIAL_GLOSSINESS)
                      ? 1.0 - material.glossiness * SAMPLE_SLOT(specular_color_texture, SLOT_SPECULAR_COLOR).a
                      : material.roughness * packed.g;
    if (HAS_TEXTURE(SLOT_NORMAL)) {
        vec4 texel = SLOT_TEXEL(normal_texture, SLOT_NORMAL);
        s.normal = bend_normal(s.geometric_normal, texel, SLOT_NORMAL, material.normal_scale);
        s.roughness = roughen(s.roughness, texel, material.normal_scale);
    }
    s.metallic = material.metallic * packed.b;
    s.occlusion = mix(1.0, occlusion, material.occlusion_strength);
    s.emissive = material.emissive * SAMPLE_SLOT(emissive_texture, SLOT_EMISSIVE).rgb * frame.exposure;
    s.is_lit = (FEATURES & MATERIAL_UNLIT) == 0;
    weather_surface(s, vertex.position_world);
    return s;
}

#endif
