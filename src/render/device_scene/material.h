/* A material as shaders see it. */
#ifndef VTR_SHARED_MATERIAL_H
#define VTR_SHARED_MATERIAL_H
#include "render/shared/types.h"

/* In the order of vtr_texture_slot. */
#define SLOT_BASE_COLOR 0
#define SLOT_METALLIC_ROUGHNESS 1
#define SLOT_NORMAL 2
#define SLOT_OCCLUSION 3
#define SLOT_EMISSIVE 4
#define SLOT_HEIGHT 5
#define SLOT_TRANSMISSION 6
#define SLOT_THICKNESS 7
#define SLOT_SPECULAR 8
#define SLOT_SPECULAR_COLOR 9
#define SLOT_CLEARCOAT 10
#define SLOT_CLEARCOAT_ROUGHNESS 11
#define SLOT_CLEARCOAT_NORMAL 12
#define SLOT_SHEEN_COLOR 13
#define SLOT_SHEEN_ROUGHNESS 14
#define SLOT_IRIDESCENCE 15
#define SLOT_IRIDESCENCE_THICKNESS 16
#define SLOT_ANISOTROPY 17
#define SLOT_DIFFUSE_TRANSMISSION 18
#define SLOT_DIFFUSE_TRANSMISSION_COLOR 19
#define SLOT_COUNT 20

/* Apple's GPUs give a stage 16 samplers, so the slots share a few. Two constants hold each slot's index among them. */
#define MATERIAL_SAMPLER_COUNT 6
#define SAMPLER_INDEX_BITS 3
#define SAMPLER_INDEX_MASK 7u
#define SLOTS_PER_WORD 10

/* Besides the classes of instance.h. */
#define CLASS_LAYERED 4u /* Also deferred, but with lobes that the G-buffer cannot hold. */
#define CLASS_GLASS 8u

#define MATERIAL_MASKED 1u
#define MATERIAL_BLENDED 2u
#define MATERIAL_UNLIT 4u
#define MATERIAL_PACKED_OCCLUSION 8u /* It is the red of the metallic-roughness texture, which saves a tap. */
#define MATERIAL_SPECULAR 0x10u      /* Its dielectric's reflectance is not the usual 4 %. */
#define MATERIAL_GLOSSINESS 0x20u
#define MATERIAL_CLEARCOAT 0x40u
#define MATERIAL_SHEEN 0x80u
#define MATERIAL_IRIDESCENCE 0x100u
#define MATERIAL_ANISOTROPY 0x200u
#define MATERIAL_DIFFUSE_TRANSMISSION 0x400u
#define MATERIAL_LAYERS 0x7f0u
#define MATERIAL_TRANSMISSION 0x800u
#define MATERIAL_VOLUME 0x1000u
#define MATERIAL_DISPERSION 0x2000u
#define MATERIAL_FROSTED 0x4000u    /* Glass that blurs. */
#define MATERIAL_TINTED 0x8000u     /* Glass whose surface colours light. */
#define MATERIAL_NO_SHADOW 0x10000u /* Glass that lets most light through everywhere. */

/* From this alpha up, a blended texel is drawn as opaque. Exporters often leave 254 of 255 where they mean 1. */
#define LEAST_SOLID_ALPHA 0.99f

struct gpu_material {
    float4 base_color;
    float3 emissive;
    float alpha_cutoff;
    float metallic, roughness, normal_scale, occlusion_strength;
    float weathering, displacement_m, sway, unused;
    float3 dielectric_f0;
    float specular;
    float3 absorption_per_m;
    float thickness;
    float transmission, ior, ior_spread, diffuse_transmission;
    float3 diffuse_transmission_color;
    float sheen_roughness;
    float3 sheen_color;
    float clearcoat;
    float clearcoat_roughness, clearcoat_normal_scale;
    float2 anisotropy_turn; /* Cosine and sine. */
    float anisotropy, iridescence, iridescence_ior, glossiness;
    float2 iridescence_range_nm, padding;
    float4 uv_rows[2 * SLOT_COUNT]; /* For each slot, u and v as xyz . (u, v, 1). */
};
ASSERT_WHOLE_ROWS(gpu_material)

#endif
