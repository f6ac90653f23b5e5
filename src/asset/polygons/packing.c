#include "asset/polygons/packing.h"

/* From black to white, a height map rises by this share of its width. MTL gives bumps no unit. */
#define BUMP_HEIGHT (1.0f / 256)

/* Nearest texel, for a picture of the size of `frame`. */
static const uint8_t *texel_at(const vtr_bitmap *bitmap, const vtr_bitmap *frame, uint32_t x, uint32_t y) {
    if (bitmap->width != frame->width || bitmap->height != frame->height) {
        x = x * bitmap->width / frame->width;
        y = y * bitmap->height / frame->height;
    }
    return bitmap->rgba8 + 4 * ((size_t)y * bitmap->width + x);
}

static uint8_t level_at(const vtr_plane *plane, const vtr_model_image *images, const vtr_bitmap *frame, uint32_t x,
                        uint32_t y) {
    if (plane->image == VTR_NONE)
        return 255;
    const uint8_t *texel = texel_at(&images[plane->image].bitmap, frame, x, y);
    const int level = plane->channel <= VTR_READ_ALPHA ? texel[plane->channel]
                                                       : (54 * texel[0] + 183 * texel[1] + 19 * texel[2]) >> 8;
    const float scaled = plane->base * 255 + plane->gain * (float)level + 0.5f;
    return (uint8_t)(scaled > 0 ? VTR_MIN(scaled, 255) : 0);
}

static void put_normal(const vtr_plane *heights, const vtr_model_image *images, const vtr_bitmap *frame, uint32_t x,
                       uint32_t y, uint8_t *out) {
    const uint32_t left = (x ? x : frame->width) - 1, right = x + 1 < frame->width ? x + 1 : 0;
    const uint32_t above = (y ? y : frame->height) - 1, below = y + 1 < frame->height ? y + 1 : 0;
    const float scale = VTR_MAX(BUMP_HEIGHT * (float)frame->width, 1) / (2 * 255);
    const vec3s normal = vtr_vec3_normalize(vtr_vec3(
        scale * (float)(level_at(heights, images, frame, left, y) - level_at(heights, images, frame, right, y)),
        scale * (float)(level_at(heights, images, frame, x, below) - level_at(heights, images, frame, x, above)), 1));
    for (int i = 0; i < 3; i++)
        out[i] = (uint8_t)(normal.raw[i] * 127.5f + 128);
}

static vtr_bitmap ingredient(const vtr_plane *plane, const vtr_model_image *images) {
    return plane->image == VTR_NONE ? (vtr_bitmap){0} : images[plane->image].bitmap;
}

vtr_bitmap vtr_recipe_size(const vtr_recipe *recipe, const vtr_model_image *images) {
    const vtr_bitmap first = ingredient(&recipe->first, images), second = ingredient(&recipe->second, images);
    return (vtr_bitmap){VTR_MAX(first.width, second.width), VTR_MAX(first.height, second.height), NULL};
}

bool vtr_recipe_cook(const vtr_recipe *recipe, const vtr_model_image *images, vtr_bitmap *out, vtr_status *status) {
    const vtr_bitmap first = ingredient(&recipe->first, images), size = vtr_recipe_size(recipe, images);
    if (!vtr_bitmap_allocate(out, size.width, size.height, status))
        return false;
    uint8_t *texel = memset(out->rgba8, 255, (size_t)out->width * out->height * 4);
    for (uint32_t y = 0; y < out->height; y++) {
        for (uint32_t x = 0; x < out->width; x++, texel += 4) {
            if (recipe->packing == VTR_PACK_NORMALS_FROM_HEIGHTS) {
                put_normal(&recipe->first, images, out, x, y, texel);
            } else if (recipe->packing == VTR_PACK_ROUGHNESS_AND_METALLIC) {
                texel[1] = level_at(&recipe->first, images, out, x, y);
                texel[2] = level_at(&recipe->second, images, out, x, y);
            } else {
                if (first.rgba8)
                    memcpy(texel, texel_at(&first, out, x, y), 3);
                texel[3] = level_at(&recipe->second, images, out, x, y);
            }
        }
    }
    return true;
}

vtr_coverage vtr_bitmap_coverage(const vtr_bitmap *bitmap) {
    const size_t count = (size_t)bitmap->width * bitmap->height;
    size_t clear = 0, solid = 0;
    for (size_t i = 0; i < count; i++) {
        clear += bitmap->rgba8[4 * i + 3] < 16;
        solid += bitmap->rgba8[4 * i + 3] >= 240;
    }
    /* The rim of a cut-out is a small part of it. */
    const size_t between = count - clear - solid;
    return solid == count                             ? VTR_COVERS_ALL
           : clear == count                           ? VTR_COVERS_NOTHING
           : between <= solid / 2 && between <= clear ? VTR_COVERS_SHARPLY
           : 100 * clear >= count                     ? VTR_COVERS_SOFTLY
                                                      : VTR_COVERS_PARTLY;
}

bool vtr_bitmap_holds_normals(const vtr_bitmap *bitmap) {
    const size_t count = (size_t)bitmap->width * bitmap->height, step = count / 4099 + 1;
    size_t unit_vectors = 0, counted = 0;
    for (size_t i = 0; i < count; i += step) {
        const uint8_t *texel = bitmap->rgba8 + 4 * i;
        const int x = 2 * texel[0] - 255, y = 2 * texel[1] - 255, z = 2 * texel[2] - 255;
        const int squared_length = x * x + y * y + z * z;
        const bool grey = abs(x - z) < 32 && abs(y - z) < 32;
        unit_vectors += !grey && z > 0 && squared_length > 200 * 200 && squared_length < 320 * 320;
        counted += texel[0] + texel[1] + texel[2] > 0; /* Unused parts of an atlas are often black. */
    }
    return 2 * unit_vectors > counted;
}
