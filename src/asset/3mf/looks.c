#include "asset/3mf/looks.h"
#include "asset/limits.h"
#include <stdio.h>

enum { MOST_DECALS = 64 }; /* Each is a copy of an image. Any more show the image without its backing. */

/* A texture over or under a colour. It has no padding, since its bytes are a key. */
typedef struct {
    uint32_t texture;
    uint32_t is_decal; /* The texture's alpha lets `backing` show. */
    vec3s backing, tint;
} recipe;

static bool add_material(vtr_3mf_looks *looks, vtr_material material, const char *name, uint32_t *index,
                         vtr_status *status) {
    if (looks->model->materials.count == VTR_MAX_MATERIALS)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more materials than the limit of %d",
                        VTR_MAX_MATERIALS);
    *index = looks->model->materials.count;
    if (!VTR_APPEND(&looks->model->materials, material))
        return vtr_fail_memory(status);
    return !name || (looks->model->materials.items[*index].name = vtr_duplicate_text(name)) || vtr_fail_memory(status);
}

static vtr_material plastic(vec3s color) {
    vtr_material material = vtr_soup_material(false);
    memcpy(material.base_color, color.raw, sizeof color.raw);
    return material;
}

static void apply_finish(const vtr_3mf_finish *finish, vtr_material *material) {
    material->metallic = finish->metallic;
    material->roughness = finish->roughness;
    if (finish->has_specular_color) {
        material->specular_glossiness = 1;
        material->glossiness = 1 - finish->roughness;
        memcpy(material->specular_color, finish->specular_color.raw, sizeof material->specular_color);
    }
    if (finish->ior > 0) {
        material->transmission = 1;
        material->ior = finish->ior;
    }
}

static bool swatch_material(vtr_3mf_looks *looks, uint32_t part, const vtr_3mf_resource *group, uint32_t index,
                            uint32_t *out, vtr_status *status) {
    vtr_3mf_swatch *swatch = &looks->document->swatches.items[group->first + index];
    if (swatch->material == VTR_NONE) {
        vtr_material material = plastic(glms_vec3(swatch->color));
        const vtr_3mf_resource *finishes = vtr_3mf_find_resource(looks->document, part, group->related);
        if (finishes && finishes->kind == VTR_3MF_FINISHES && index < finishes->count)
            apply_finish(&looks->document->finishes.items[finishes->first + index], &material);
        /* Nobody prints what cannot be seen: an alpha of 0 is a writer's slip. */
        if (swatch->color.w > 0 && swatch->color.w < 0.998f && material.transmission == 0) {
            material.base_color[3] = swatch->color.w;
            material.alpha_mode = VTR_ALPHA_BLEND;
        }
        if (!add_material(looks, material, swatch->name, &swatch->material, status))
            return false;
    }
    *out = swatch->material;
    return true;
}

static bool leave_texture_out(const vtr_3mf_looks *looks, const char *path, const vtr_status *why, vtr_status *status) {
    const vtr_load_options *options = looks->document->options;
    if (why->code == VITRINE_ERROR_MEMORY)
        return vtr_fail_memory(status);
    vtr_warn(&options->warnings, "%s: texture %.200s: %s; drawing without it", options->path, path, why->message);
    return true;
}

static bool fetch_texture(vtr_3mf_looks *looks, vtr_3mf_texture *texture, vtr_status *status) {
    vtr_zip *zip = looks->document->zip;
    if (texture->is_fetched || looks->document->options->purpose == VITRINE_LOAD_FOR_FACTS)
        return true;
    texture->is_fetched = true;
    const vtr_zip_entry *entry = vtr_zip_find(zip, NULL, texture->path);
    vtr_status attempt = {0};
    if (!entry)
        vtr_status_set(&attempt, VITRINE_ERROR_FILE, "no such file in the package");
    vtr_model_image *image = VTR_PUSH(&looks->model->images);
    if (!image || !(image->name = vtr_duplicate_text(texture->path)))
        return vtr_fail_memory(status);
    if (!entry || !vtr_zip_read(zip, entry, &image->encoded, &attempt))
        return leave_texture_out(looks, texture->path, &attempt, status);
    texture->image = looks->model->images.count - 1;
    return true;
}

/* In linear light. Where the texture ends, its outermost texels become the backing, which clamping then repeats. */
static void lay_over(vtr_bitmap *bitmap, const bool is_clear_outside[2], vec3s backing) {
    float linear[256];
    uint8_t encoded[3];
    for (int level = 0; level < 256; level++)
        linear[level] = vtr_linear_from_srgb((float)level / 255);
    for (int k = 0; k < 3; k++)
        encoded[k] = (uint8_t)lroundf(255 * vtr_srgb_from_linear(backing.raw[k]));
    uint8_t *texel = bitmap->rgba8;
    for (uint32_t y = 0; y < bitmap->height; y++) {
        for (uint32_t x = 0; x < bitmap->width; x++, texel += 4) {
            const bool is_rim = (is_clear_outside[0] && (x == 0 || x + 1 == bitmap->width)) ||
                                (is_clear_outside[1] && (y == 0 || y + 1 == bitmap->height));
            const float cover = is_rim ? 0 : (float)texel[3] / 255;
            for (int k = 0; cover < 1 && k < 3; k++) {
                const float light = glm_lerp(backing.raw[k], linear[texel[k]], cover);
                texel[k] = cover == 0 ? encoded[k] : (uint8_t)lroundf(255 * vtr_srgb_from_linear(light));
            }
            texel[3] = 255;
        }
    }
}

/* Leaves `*index` at the plain image if no other can be made. */
static bool make_decal(vtr_3mf_looks *looks, const vtr_3mf_texture *texture, vec3s backing, uint32_t *index,
                       vtr_status *status) {
    vtr_model *model = looks->model;
    if (texture->image == VTR_NONE || looks->decal_count == MOST_DECALS)
        return true;
    looks->decal_count++;
    const vtr_bytes encoded = model->images.items[texture->image].encoded;
    if (!vtr_model_check_pixel_count(model, vtr_bitmap_count_pixels(encoded), status))
        return false;
    vtr_model_image *image = VTR_PUSH(&model->images);
    if (!image || !(image->name = vtr_duplicate_text(texture->path)))
        return vtr_fail_memory(status);
    vtr_status attempt = {0};
    if (!vtr_bitmap_decode(encoded, &image->bitmap, &attempt)) {
        free(image->bitmap.rgba8);
        image->bitmap = (vtr_bitmap){0};
        return attempt.code != VITRINE_ERROR_MEMORY || vtr_fail_memory(status); /* Preparing the model will warn. */
    }
    lay_over(&image->bitmap, texture->is_clear_outside, backing);
    *index = model->images.count - 1;
    return true;
}

static bool cook(vtr_3mf_looks *looks, const recipe *r, uint32_t *out, vtr_status *status) {
    vtr_3mf_texture *texture = &looks->document->textures.items[r->texture];
    if (!fetch_texture(looks, texture, status))
        return false;
    uint32_t image = texture->image;
    if (r->is_decal && !make_decal(looks, texture, r->backing, &image, status))
        return false;
    vtr_material material = image != VTR_NONE ? plastic(r->tint) : vtr_soup_material(false);
    material.textures[VTR_SLOT_BASE_COLOR] =
        (vtr_texture_use){.image = image, .sampling = texture->sampling, .scale = {1, 1}};
    return add_material(looks, material, NULL, out, status);
}

static bool recipe_material(vtr_3mf_looks *looks, const recipe *r, uint32_t *out, vtr_status *status) {
    const uint32_t known = vtr_lexicon_find(&looks->recipes, (vtr_scan){(const char *)r, (const char *)(r + 1)}, 0);
    if (known != VTR_NONE) {
        *out = looks->recipe_materials.items[known];
        return true;
    }
    if (!cook(looks, r, out, status))
        return false;
    const char *key = vtr_arena_copy(&looks->document->arena, r, sizeof *r);
    return (key && vtr_lexicon_add(&looks->recipes, (vtr_scan){key, key + sizeof *r}, 0) != VTR_NONE &&
            VTR_APPEND(&looks->recipe_materials, *out)) ||
           vtr_fail_memory(status);
}

/* One group's part in a triangle. */
typedef struct {
    const vtr_3mf_resource *group;
    uint32_t indices[3];
    bool multiplies;
} layer;

static const vtr_3mf_resource *texture_of(const vtr_3mf_looks *looks, uint32_t part, const layer *l) {
    const vtr_3mf_resource *texture = vtr_3mf_find_resource(looks->document, part, l->group->related);
    return texture && texture->kind == VTR_3MF_TEXTURE ? texture : NULL;
}

static bool has_members(const layer *l) {
    return l->group && VTR_MAX(l->indices[0], VTR_MAX(l->indices[1], l->indices[2])) < l->group->count;
}

static bool is_drawable(const vtr_3mf_looks *looks, uint32_t part, const layer *l) {
    return has_members(l) && (l->group->kind == VTR_3MF_SWATCHES || l->group->kind == VTR_3MF_COLORS ||
                              (l->group->kind == VTR_3MF_COORDINATES && texture_of(looks, part, l)));
}

/* How many layers there are; 0 if any leads nowhere. */
static uint32_t list_layers(const vtr_3mf_looks *looks, uint32_t part, const vtr_3mf_properties *properties,
                            layer layers[VTR_3MF_MOST_LAYERS]) {
    layer whole = {.group = vtr_3mf_find_resource(looks->document, part, properties->group_id)};
    memcpy(whole.indices, properties->indices, sizeof whole.indices);
    if (!has_members(&whole) || whole.group->kind != VTR_3MF_LAYERS) {
        layers[0] = whole;
        return is_drawable(looks, part, &whole);
    }
    const vtr_3mf_layering *layerings = looks->document->layerings.items + whole.group->first;
    for (uint32_t i = 0; i < whole.group->layer_count; i++) {
        layers[i].group = vtr_3mf_find_resource(looks->document, part, whole.group->layer_ids[i]);
        /* Colour is laid on a material, never multiplied with it. */
        layers[i].multiplies = whole.group->multiplies[i] && !(i == 1 && layers[0].group->kind == VTR_3MF_SWATCHES);
        for (int corner = 0; corner < 3; corner++)
            layers[i].indices[corner] = layerings[whole.indices[corner]].indices[i];
        if (!is_drawable(looks, part, &layers[i]))
            return 0;
    }
    return whole.group->layer_count;
}

/* Lays the colours of layers on one corner. The first layer is opaque, and textures are passed over. */
static vec3s blend_colors(const vtr_3mf_document *document, const layer *layers, uint32_t count, int corner) {
    vec3s blended = vtr_vec3(1, 1, 1);
    for (const layer *l = layers; l < layers + count; l++) {
        if (l->group->kind == VTR_3MF_COORDINATES)
            continue;
        const uint32_t index = l->group->first + l->indices[corner];
        const vec4s color =
            l->group->kind == VTR_3MF_COLORS ? document->colors.items[index] : document->swatches.items[index].color;
        blended = l->multiplies ? glms_vec3_mul(blended, glms_vec3(color))
                                : glms_vec3_lerp(blended, glms_vec3(color), l == layers ? 1 : color.w);
    }
    return blended;
}

/* The colours of the first corner serve the whole triangle. */
static bool textured_look(vtr_3mf_looks *looks, uint32_t part, const layer *layers, uint32_t count, uint32_t top,
                          vtr_3mf_look *look, vtr_status *status) {
    const vec3s below = blend_colors(looks->document, layers, top, 0), white = vtr_vec3(1, 1, 1);
    recipe r = {.texture = texture_of(looks, part, &layers[top])->first,
                .is_decal = top > 0 && !layers[top].multiplies};
    r.backing = r.is_decal ? below : white;
    r.tint = r.is_decal ? white : below;
    for (uint32_t i = top + 1; i < count; i++)
        if (layers[i].multiplies)
            r.tint = glms_vec3_mul(r.tint, blend_colors(looks->document, &layers[i], 1, 0));
    look->attribute = VTR_SOUP_UV;
    for (int corner = 0; corner < 3; corner++)
        look->values[corner] = layers[top].group->first + layers[top].indices[corner];
    return recipe_material(looks, &r, &look->material, status);
}

static bool colored_look(vtr_3mf_looks *looks, const layer *layers, uint32_t count, vtr_3mf_look *look,
                         vtr_status *status) {
    vtr_3mf_document *document = looks->document;
    look->attribute = VTR_SOUP_COLOR;
    for (int corner = 0; corner < 3; corner++) {
        look->values[corner] = count == 1 ? layers->group->first + layers->indices[corner] : document->colors.count;
        if (count == 1)
            continue;
        const vec4s blended = glms_vec4(blend_colors(document, layers, count, corner), 1);
        if (!VTR_APPEND(&document->colors, blended))
            return vtr_fail_memory(status);
    }
    if (!looks->color_material) {
        if (!add_material(looks, plastic(vtr_vec3(1, 1, 1)), NULL, &looks->color_material, status))
            return false;
        looks->color_material++;
    }
    look->material = looks->color_material - 1;
    return true;
}

bool vtr_3mf_look_of_properties(vtr_3mf_looks *looks, uint32_t part, const vtr_3mf_properties *properties,
                                vtr_3mf_look *look, vtr_status *status) {
    layer layers[VTR_3MF_MOST_LAYERS];
    const uint32_t count = list_layers(looks, part, properties, layers);
    *look = VTR_3MF_PLAIN_LOOK(VTR_NONE);
    if (count == 0) {
        if (!looks->has_warned)
            vtr_warn(&looks->document->options->warnings,
                     "%s: the property group %u is missing or incomplete; drawing without it",
                     looks->document->options->path, properties->group_id);
        looks->has_warned = true;
        return true;
    }
    for (uint32_t top = count; top-- > 0;)
        if (layers[top].group->kind == VTR_3MF_COORDINATES)
            return textured_look(looks, part, layers, count, top, look, status);
    if (count == 1 && layers->group->kind == VTR_3MF_SWATCHES)
        return swatch_material(looks, part, layers->group, layers->indices[0], &look->material, status);
    return colored_look(looks, layers, count, look, status);
}

bool vtr_3mf_look_of_filament(vtr_3mf_looks *looks, uint32_t filament, vtr_3mf_look *look, vtr_status *status) {
    /* For a file that tells filaments apart without giving their colours. */
    static const vec3s stand_ins[] = {{{0.8f, 0.25f, 0.03f}},  {{0.04f, 0.2f, 0.7f}},  {{0.06f, 0.45f, 0.08f}},
                                      {{0.65f, 0.04f, 0.04f}}, {{0.8f, 0.65f, 0.05f}}, {{0.3f, 0.06f, 0.5f}}};
    filament = VTR_CLAMP(filament, 1u, (uint32_t)VTR_3MF_MOST_FILAMENTS);
    const vec4s stated = looks->document->filament_colors[filament];
    uint32_t *material = &looks->filament_materials[filament];
    if (!*material && (stated.w > 0 || filament > 1)) {
        const vec3s color = stated.w > 0 ? glms_vec3(stated) : stand_ins[(filament - 2) % VTR_COUNT(stand_ins)];
        char name[32];
        snprintf(name, sizeof name, "filament %u", filament);
        if (!add_material(looks, plastic(color), name, material, status))
            return false;
        ++*material;
    }
    *look = VTR_3MF_PLAIN_LOOK(*material ? *material - 1 : VTR_NONE);
    return true;
}

void vtr_3mf_looks_free(vtr_3mf_looks *looks) {
    vtr_lexicon_free(&looks->recipes);
    free(looks->recipe_materials.items);
}
