/* The scene's materials, with what paths ask of them worked out beforehand. */
#ifndef VTR_PATHTRACER_MATERIALS_H
#define VTR_PATHTRACER_MATERIALS_H
#include "pathtracer/world/textures.h"

typedef struct {
    vtr_vector base_color, emissive_nits, absorption_per_m;
    float ior;
    bool is_masked, is_blended, is_unlit, is_double_sided;
    bool emits, has_maps;
    bool is_glass;   /* Some of it transmits. */
    bool is_solid;   /* Glass round a volume, and not a thin wall. */
    bool is_sheet;   /* A thin wall that absorbs as its volume would. */
    bool has_layers; /* More than a base and its specular reflection. */
    const vtr_material *source;
    uint64_t revision;
    vtr_texture_map maps[VTR_SLOT_COUNT];
} vtr_traced_material;

typedef struct {
    vtr_textures textures;
    VTR_ARRAY(vtr_traced_material)
    all; /* The default, and then the scene's slots; each is followed by itself on a sheet. */
    vtr_material fallback;
    bool has_sheen, has_solid_glass, has_alpha;
} vtr_materials;

static inline uint32_t vtr_material_index(uint32_t scene_slot) {
    return scene_slot == VTR_NONE ? 0 : 2 * (scene_slot + 1);
}

/* True if a ray that meets it may go on. */
static inline bool vtr_material_may_pass(const vtr_traced_material *material) {
    return material->is_masked || material->is_blended || material->is_glass;
}

/* They point into the scene, and hold until that changes. */
bool vtr_materials_sync(vtr_materials *materials, const vitrine_scene *scene, vtr_status *status);
void vtr_materials_free(vtr_materials *materials);

#endif
