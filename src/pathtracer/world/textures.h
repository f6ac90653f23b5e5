/* The scene's textures with their mip levels, and filtered look-ups in them. */
#ifndef VTR_PATHTRACER_TEXTURES_H
#define VTR_PATHTRACER_TEXTURES_H
#include "base/vector.h"
#include "scene/scene.h"

enum { VTR_MOST_MIPS = 17 };

typedef struct {
    uint64_t revision; /* Of the scene's texture; 0: not made. */
    bool is_wanted;
    uint32_t count;
    vtr_bitmap levels[VTR_MOST_MIPS]; /* The first is the scene's own. */
} vtr_mip_chain;

typedef struct {
    VTR_ARRAY(vtr_mip_chain) chains; /* Two for each of the scene's slots: as numbers, and as sRGB. */
    float from_byte[2][256];
} vtr_textures;

/* One of a material's slots. */
typedef struct {
    const vtr_mip_chain *chain; /* NULL: the slot is empty. */
    const float *from_byte;
    float uv_rows[2][3];
    float texels_per_uv; /* Along one side, after the transform. */
    uint32_t uv_set;
    vtr_sampling sampling;
} vtr_texture_map;

/* Makes the chains that the scene's materials need, and frees the others. Earlier maps become void. */
bool vtr_textures_sync(vtr_textures *textures, const vitrine_scene *scene, vtr_status *status);
void vtr_textures_free(vtr_textures *textures);

vtr_texture_map vtr_texture_map_of(const vtr_textures *textures, const vtr_material *material, vtr_texture_slot slot);

static inline vtr_vector vtr_texture_transform(const vtr_texture_map *map, float u, float v) {
    return vec_xyz(map->uv_rows[0][0] * u + map->uv_rows[0][1] * v + map->uv_rows[0][2],
                   map->uv_rows[1][0] * u + map->uv_rows[1][1] * v + map->uv_rows[1][2], 0);
}

/* Linear RGBA, from the level whose texels are about `width_uv` wide. */
vtr_vector vtr_texture_sample(const vtr_texture_map *map, float u, float v, float width_uv);

#endif
