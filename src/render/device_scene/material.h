/* A material as shaders see it. */
#ifndef VTR_SHARED_MATERIAL_H
#define VTR_SHARED_MATERIAL_H
#include "render/shared/types.h"

#define BINDING_MATERIAL 2
#define BINDING_TEXTURES 32 /* And on, by slot. */

/* In the order of vtr_texture_slot. */
#define SLOT_BASE_COLOR 0
#define SLOT_METALLIC_ROUGHNESS 1
#define SLOT_NORMAL 2
#define SLOT_OCCLUSION 3
#define SLOT_EMISSIVE 4
#define SLOT_HEIGHT 5
#define SLOT_COUNT 6

#define MATERIAL_MASKED 1u
#define MATERIAL_BLENDED 2u
#define MATERIAL_UNLIT 4u
#define MATERIAL_PACKED_OCCLUSION 8u /* It is the red of the metallic-roughness texture, which saves a tap. */

struct gpu_material {
    float4 base_color;
    float3 emissive;
    float alpha_cutoff;
    float metallic, roughness, normal_scale, occlusion_strength;
    float weathering, displacement_m, sway, unused;
    float4 uv_rows[2 * SLOT_COUNT]; /* For each slot, u and v as xyz . (u, v, 1). */
};
ASSERT_WHOLE_ROWS(gpu_material)

#endif
