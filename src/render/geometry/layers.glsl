// What the material extensions add to a surface.
#include "render/bindings.h"
#include "render/geometry/material.glsl"

AT_SLOT(SLOT_THICKNESS) uniform texture2D thickness_texture;
AT_SLOT(SLOT_SPECULAR) uniform texture2D specular_texture;
AT_SLOT(SLOT_CLEARCOAT) uniform texture2D clearcoat_texture;
AT_SLOT(SLOT_CLEARCOAT_ROUGHNESS) uniform texture2D clearcoat_roughness_texture;
AT_SLOT(SLOT_CLEARCOAT_NORMAL) uniform texture2D clearcoat_normal_texture;
AT_SLOT(SLOT_SHEEN_COLOR) uniform texture2D sheen_color_texture;
AT_SLOT(SLOT_SHEEN_ROUGHNESS) uniform texture2D sheen_roughness_texture;
AT_SLOT(SLOT_IRIDESCENCE) uniform texture2D iridescence_texture;
AT_SLOT(SLOT_IRIDESCENCE_THICKNESS) uniform texture2D iridescence_thickness_texture;
AT_SLOT(SLOT_ANISOTROPY) uniform texture2D anisotropy_texture;
AT_SLOT(SLOT_DIFFUSE_TRANSMISSION) uniform texture2D diffuse_transmission_texture;
AT_SLOT(SLOT_DIFFUSE_TRANSMISSION_COLOR) uniform texture2D diffuse_transmission_color_texture;

struct layers {
    vec3 dielectric_f0;
    float dielectric_f90;
    float transmission, thickness_m;
    float diffuse_transmission;
    vec3 diffuse_transmission_color;
    float clearcoat, clearcoat_roughness;
    vec3 clearcoat_normal;
    vec3 sheen_color;
    float sheen_roughness;
    float iridescence, film_nm;
    float anisotropy;
    vec3 grain; // The direction along the surface in which it is rougher.
};

// `scale` is from the mesh's units to metres.
layers material_layers(surface s, float scale) {
    layers l;
    l.dielectric_f90 =
        HAS(MATERIAL_SPECULAR) ? material.specular * SAMPLE_SLOT(specular_texture, SLOT_SPECULAR).a : 1.0;
    l.dielectric_f0 =
        HAS(MATERIAL_SPECULAR)
            ? min(material.dielectric_f0 * SAMPLE_SLOT(specular_color_texture, SLOT_SPECULAR_COLOR).rgb, 1.0) *
                  l.dielectric_f90
            : vec3(0.04);
    l.transmission = material_transmission();
    l.thickness_m =
        HAS(MATERIAL_VOLUME) ? material.thickness * SAMPLE_SLOT(thickness_texture, SLOT_THICKNESS).g * scale : 0.0;
    l.diffuse_transmission =
        HAS(MATERIAL_DIFFUSE_TRANSMISSION)
            ? material.diffuse_transmission * SAMPLE_SLOT(diffuse_transmission_texture, SLOT_DIFFUSE_TRANSMISSION).a
            : 0.0;
    l.diffuse_transmission_color = material.diffuse_transmission_color *
                                   SAMPLE_SLOT(diffuse_transmission_color_texture, SLOT_DIFFUSE_TRANSMISSION_COLOR).rgb;
    l.clearcoat = material.clearcoat * SAMPLE_SLOT(clearcoat_texture, SLOT_CLEARCOAT).r;
    l.clearcoat_roughness =
        material.clearcoat_roughness * SAMPLE_SLOT(clearcoat_roughness_texture, SLOT_CLEARCOAT_ROUGHNESS).g;
    l.clearcoat_normal = s.geometric_normal;
    if (HAS_TEXTURE(SLOT_CLEARCOAT_NORMAL)) {
        vec4 texel = SLOT_TEXEL(clearcoat_normal_texture, SLOT_CLEARCOAT_NORMAL);
        l.clearcoat_normal =
            bend_normal(s.geometric_normal, texel, SLOT_CLEARCOAT_NORMAL, material.clearcoat_normal_scale);
        l.clearcoat_roughness = roughen(l.clearcoat_roughness, texel, material.clearcoat_normal_scale);
    }
    l.sheen_color = material.sheen_color * SAMPLE_SLOT(sheen_color_texture, SLOT_SHEEN_COLOR).rgb;
    l.sheen_roughness = material.sheen_roughness * SAMPLE_SLOT(sheen_roughness_texture, SLOT_SHEEN_ROUGHNESS).a;
    l.film_nm = mix(material.iridescence_range_nm.x, material.iridescence_range_nm.y,
                    SAMPLE_SLOT(iridescence_thickness_texture, SLOT_IRIDESCENCE_THICKNESS).g);
    l.iridescence =
        float(l.film_nm > 0.0) * material.iridescence * SAMPLE_SLOT(iridescence_texture, SLOT_IRIDESCENCE).r;

    vec3 brushed = vec3(1.0, 0.0, 1.0);
    if (HAS_TEXTURE(SLOT_ANISOTROPY)) {
        vec3 texel = texture(WITH_SAMPLER(anisotropy_texture, SLOT_ANISOTROPY), slot_uv(SLOT_ANISOTROPY)).rgb;
        brushed = vec3(texel.xy * 2.0 - 1.0, texel.z);
    }
    vec2 turn = material.anisotropy_turn;
    vec3 grain = tangent_frame(s.geometric_normal, slot_uv(SLOT_ANISOTROPY)) *
                 vec3(mat2(turn, -turn.y, turn.x) * brushed.xy, 0.0);
    grain -= s.normal * dot(grain, s.normal);
    l.grain = dot(grain, grain) > 1e-12 ? normalize(grain) : basis_around(s.normal)[0];
    l.anisotropy = material.anisotropy * brushed.b;
    return l;
}
