/* A surface, in glTF's terms. Two tables name its properties and texture slots for files, animation and the API. */
#ifndef VTR_ASSET_MATERIAL_H
#define VTR_ASSET_MATERIAL_H
#include "base/maths.h"

typedef enum {
    VTR_SLOT_BASE_COLOR,
    VTR_SLOT_METALLIC_ROUGHNESS,
    VTR_SLOT_NORMAL,
    VTR_SLOT_OCCLUSION,
    VTR_SLOT_EMISSIVE,
    VTR_SLOT_HEIGHT,
    VTR_SLOT_TRANSMISSION,
    VTR_SLOT_THICKNESS,
    VTR_SLOT_SPECULAR,
    VTR_SLOT_SPECULAR_COLOR,
    VTR_SLOT_CLEARCOAT,
    VTR_SLOT_CLEARCOAT_ROUGHNESS,
    VTR_SLOT_CLEARCOAT_NORMAL,
    VTR_SLOT_SHEEN_COLOR,
    VTR_SLOT_SHEEN_ROUGHNESS,
    VTR_SLOT_IRIDESCENCE,
    VTR_SLOT_IRIDESCENCE_THICKNESS,
    VTR_SLOT_ANISOTROPY,
    VTR_SLOT_DIFFUSE_TRANSMISSION,
    VTR_SLOT_DIFFUSE_TRANSMISSION_COLOR,
    VTR_SLOT_COUNT
} vtr_texture_slot;

typedef enum { VTR_WRAP_REPEAT, VTR_WRAP_CLAMP, VTR_WRAP_MIRROR } vtr_wrap;
typedef enum { VTR_MIPS_LINEAR, VTR_MIPS_NEAREST, VTR_MIPS_NONE } vtr_mip_filter;

/* Zeroed: repeating and trilinear. */
typedef struct {
    uint8_t wrap_u, wrap_v; /* vtr_wrap */
    uint8_t mips;           /* vtr_mip_filter */
    bool magnify_nearest, minify_nearest;
} vtr_sampling;

typedef struct {
    uint32_t image; /* VTR_NONE: the slot is empty. */
    uint32_t uv_set;
    vtr_sampling sampling;
    float offset[2], scale[2], rotation_rad; /* As in KHR_texture_transform. */
} vtr_texture_use;

enum { VTR_ALPHA_OPAQUE, VTR_ALPHA_MASK, VTR_ALPHA_BLEND };

/* Every property is floats, switches too, so that one table serves them all. */
typedef struct {
    float base_color[4], metallic, roughness;
    float emissive[3], emissive_strength;
    float normal_scale, occlusion_strength;
    float alpha_mode, alpha_cutoff, double_sided, unlit;
    float ior, specular, specular_color[3];
    float transmission, thickness, attenuation_color[3], attenuation_distance, dispersion;
    float clearcoat, clearcoat_roughness, clearcoat_normal_scale;
    float sheen_color[3], sheen_roughness;
    float iridescence, iridescence_ior, iridescence_thinnest_nm, iridescence_thickest_nm;
    float anisotropy, anisotropy_rotation_rad;
    float diffuse_transmission, diffuse_transmission_color[3];
    /* With this switch, `specular_color` is the reflectance head on, and its texture's alpha scales `glossiness`. */
    float specular_glossiness, glossiness;
    float weathering;     /* How far rain wets it and snow settles on it. */
    float displacement_m; /* Along the normal, where the height texture is 1. */
    float sway;           /* How far wind bends it. */
    vtr_texture_use textures[VTR_SLOT_COUNT];
    char *name;       /* Owned; may be NULL. */
    bool lacks_color; /* Its file gave it none, so `base_color` is the loader's choice. */
} vtr_material;

typedef struct {
    const char *name;
    const char *gltf_pointer; /* Below a glTF material; NULL if it is not a number there. */
    uint32_t offset, count;
    float initial, minimum, maximum; /* `initial` is glTF's default. */
} vtr_material_property;

typedef struct {
    const char *name;
    const char *gltf_pointer;
    bool is_srgb;
} vtr_texture_slot_info;

extern const vtr_material_property vtr_material_properties[];
extern const uint32_t vtr_material_property_count;
extern const vtr_texture_slot_info vtr_texture_slots[VTR_SLOT_COUNT];

/* White, rough and not metal: what a mesh without a material gets, except in glTF. */
vtr_material vtr_material_default(void);

const vtr_material_property *vtr_material_property_find(const char *name); /* Or NULL. */
uint32_t vtr_texture_slot_find(const char *name);                          /* Or VTR_NONE. */

/* At least 1, and very large for what glTF means to be infinite. */
float vtr_material_ior(const vtr_material *material);
/* How far the index of refraction lies below that for red, and above it for blue. */
float vtr_material_ior_spread(const vtr_material *material);
/* Beer and Lambert's coefficients. */
vec3s vtr_material_absorption_per_m(const vtr_material *material);

static inline bool vtr_material_is_displaced(const vtr_material *material) {
    return material->displacement_m > 0 && material->textures[VTR_SLOT_HEIGHT].image != VTR_NONE;
}

static inline float *vtr_material_values(vtr_material *material, const vtr_material_property *property) {
    return (float *)((char *)material + property->offset);
}

#endif
