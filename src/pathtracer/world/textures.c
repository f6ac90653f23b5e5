#include "pathtracer/world/textures.h"
#include "base/parallel.h"

static void free_chain(vtr_mip_chain *chain) {
    for (uint32_t level = 1; level < VTR_MOST_MIPS; level++)
        free(chain->levels[level].rgba8);
    *chain = (vtr_mip_chain){.is_wanted = chain->is_wanted};
}

void vtr_textures_free(vtr_textures *textures) {
    for (uint32_t i = 0; i < textures->chains.count; i++)
        free_chain(&textures->chains.items[i]);
    VTR_FREE(&textures->chains);
}

static uint32_t chain_index(const vtr_material *material, vtr_texture_slot slot) {
    const uint32_t image = material->textures[slot].image;
    return image == VTR_NONE ? VTR_NONE : 2 * image + vtr_texture_slots[slot].is_srgb;
}

typedef struct {
    vtr_textures *textures;
    const vitrine_scene *scene;
} syncing;

static bool is_stale(const syncing *s, uint32_t index) {
    const vtr_mip_chain *chain = &s->textures->chains.items[index];
    return chain->revision != (chain->is_wanted ? s->scene->textures.items[index / 2].revision : 0);
}

static bool sync_chain(void *context, uint32_t index, vtr_status *status) {
    const syncing *s = context;
    vtr_mip_chain *chain = &s->textures->chains.items[index];
    if (!is_stale(s, index))
        return true;
    free_chain(chain);
    const vtr_scene_texture *source = &s->scene->textures.items[index / 2];
    if (!chain->is_wanted || !source->bitmap.rgba8)
        return true;
    chain->levels[0] = source->bitmap;
    vtr_bitmap *last = chain->levels;
    for (; last < chain->levels + VTR_MOST_MIPS - 1 && (last->width > 1 || last->height > 1); last++)
        if (!vtr_bitmap_halve(last, index % 2, last + 1, status))
            return false;
    chain->count = (uint32_t)(last - chain->levels) + 1;
    chain->revision = source->revision;
    return true;
}

bool vtr_textures_sync(vtr_textures *textures, const vitrine_scene *scene, vtr_status *status) {
    if (!VTR_RESIZE(&textures->chains, 2 * (size_t)VTR_POOL_END(&scene->textures)))
        return vtr_fail_memory(status);
    for (uint32_t level = 0; level < 256; level++) {
        textures->from_byte[0][level] = (float)level / 255;
        textures->from_byte[1][level] = vtr_linear_from_srgb((float)level / 255);
    }
    for (uint32_t i = 0; i < textures->chains.count; i++)
        textures->chains.items[i].is_wanted = false;
    for (uint32_t i = 0; i < VTR_POOL_END(&scene->materials); i++) {
        for (vtr_texture_slot slot = 0; VTR_POOL_LIVE(&scene->materials, i) && slot < VTR_SLOT_COUNT; slot++) {
            const uint32_t index = chain_index(&scene->materials.items[i].data, slot);
            if (index != VTR_NONE)
                textures->chains.items[index].is_wanted = true;
        }
    }
    syncing s = {textures, scene};
    for (uint32_t i = 0; i < textures->chains.count; i++)
        if (is_stale(&s, i))
            return vtr_parallel_for(textures->chains.count, scene->settings.in_force.threads, sync_chain, &s, status);
    return true;
}

vtr_texture_map vtr_texture_map_of(const vtr_textures *textures, const vtr_material *material, vtr_texture_slot slot) {
    const vtr_texture_use *use = &material->textures[slot];
    const float cosine = cosf(use->rotation_rad), sine = sinf(use->rotation_rad);
    vtr_texture_map map = {.from_byte = textures->from_byte[vtr_texture_slots[slot].is_srgb],
                           .uv_rows = {{cosine * use->scale[0], sine * use->scale[1], use->offset[0]},
                                       {-sine * use->scale[0], cosine * use->scale[1], use->offset[1]}},
                           .uv_set = use->uv_set != 0,
                           .sampling = use->sampling};
    const uint32_t index = chain_index(material, slot);
    if (index != VTR_NONE && textures->chains.items[index].count > 0) {
        map.chain = &textures->chains.items[index];
        const vtr_bitmap *full = map.chain->levels;
        map.texels_per_uv = sqrtf(fabsf(use->scale[0] * use->scale[1]) * (float)full->width * (float)full->height);
    }
    return map;
}

static uint32_t wrapped(int32_t texel, uint32_t side, vtr_wrap wrap) {
    if ((uint32_t)texel < side)
        return (uint32_t)texel;
    if (wrap == VTR_WRAP_CLAMP)
        return texel < 0 ? 0 : side - 1;
    const int32_t period = (int32_t)(wrap == VTR_WRAP_MIRROR ? 2 * side : side), rest = texel % period;
    const uint32_t within = (uint32_t)(rest < 0 ? rest + period : rest);
    return within < side ? within : 2 * side - 1 - within;
}

static inline vtr_vector texel_at(const vtr_texture_map *map, const uint8_t *row, size_t x) {
    const uint8_t *texel = row + 4 * x;
    return (vtr_vector){map->from_byte[texel[0]], map->from_byte[texel[1]], map->from_byte[texel[2]],
                        (float)texel[3] * (1.0f / 255)};
}

/* The paths of a pixel are spread over it, and average the levels' steps away, so two levels are never blended. */
static uint32_t level_for(const vtr_texture_map *map, float width_texels) {
    if (map->sampling.mips == VTR_MIPS_NONE || !(width_texels >= 2))
        return 0;
    const uint32_t level = 31 - (uint32_t)__builtin_clz((uint32_t)VTR_MIN(width_texels, 0x1p20f));
    return VTR_MIN(level, map->chain->count - 1);
}

vtr_vector vtr_texture_sample(const vtr_texture_map *map, float u, float v, float width_uv) {
    const float width_texels = width_uv * map->texels_per_uv;
    const vtr_bitmap *level = &map->chain->levels[level_for(map, width_texels)];
    const bool is_nearest = width_texels > 1 ? map->sampling.minify_nearest : map->sampling.magnify_nearest;
    const vtr_vector size = vec_xyz((float)level->width, (float)level->height, 0);
    const vtr_vector place = vec_clamp(vtr_texture_transform(map, u, v) * size - (is_nearest ? 0 : 0.5f), -1e9f, 1e9f);
    vtr_lane_mask corner = __builtin_convertvector(place, vtr_lane_mask);
    corner += __builtin_convertvector(corner, vtr_vector) > place; /* True is -1, so this rounds down. */
    const size_t row_bytes = 4 * (size_t)level->width;
    const uint32_t left = wrapped(corner[0], level->width, map->sampling.wrap_u);
    const uint8_t *top = level->rgba8 + row_bytes * wrapped(corner[1], level->height, map->sampling.wrap_v);
    if (is_nearest)
        return texel_at(map, top, left);
    const uint32_t right = wrapped(corner[0] + 1, level->width, map->sampling.wrap_u);
    const uint8_t *bottom = level->rgba8 + row_bytes * wrapped(corner[1] + 1, level->height, map->sampling.wrap_v);
    const vtr_vector share = place - __builtin_convertvector(corner, vtr_vector);
    return vec_mix(vec_mix(texel_at(map, top, left), texel_at(map, top, right), share[0]),
                   vec_mix(texel_at(map, bottom, left), texel_at(map, bottom, right), share[0]), share[1]);
}
