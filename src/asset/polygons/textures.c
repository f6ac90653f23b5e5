#include "asset/polygons/textures.h"
#include "asset/polygons/lexicon.h"
#include "asset/polygons/packing.h"
#include "base/file.h"
#include "base/parallel.h"
#include "base/text.h"

typedef struct {
    vtr_scan library;
    char *failure;
    vtr_coverage coverage;
    bool holds_normals;
} image_facts;

/* The model's images are the files, and after them what the recipes make. */
typedef struct {
    const vtr_load_options *options;
    vtr_model *model;
    vtr_lexicon files, recipes;
    VTR_ARRAY(image_facts) facts;
    vtr_recipe *recipe_store; /* Never moves, since `recipes` points into it. */
} texturer;

enum { RECIPES_A_MATERIAL = 3 };

/* A library in another folder names its maps from there, unless its exporter named them from the model. */
static bool fetch(const texturer *t, uint32_t index, vtr_bytes *bytes, vtr_status *status) {
    const char *name = t->model->images.items[index].name;
    vtr_scan folder = t->facts.items[index].library;
    while (folder.end > folder.at && folder.end[-1] != '/' && folder.end[-1] != '\\')
        folder.end--;
    vtr_text path = {0};
    if (folder.end > folder.at)
        vtr_text_add(&path, "%.*s%s", (int)VTR_MIN(vtr_scan_size(folder), (size_t)4096), folder.at, name);
    const bool found = path.data && vtr_side_file_read(t->options, path.data, bytes, &(vtr_status){0});
    free(path.data);
    return found || vtr_side_file_read(t->options, name, bytes, status);
}

static bool leave_out(const texturer *t, uint32_t index, const vtr_status *failure, vtr_status *status) {
    vtr_model_image *image = &t->model->images.items[index];
    vtr_bytes_free(&image->encoded);
    free(image->bitmap.rgba8);
    image->bitmap = (vtr_bitmap){0};
    t->facts.items[index].failure = vtr_duplicate_text(failure->message);
    return (t->facts.items[index].failure && failure->code != VITRINE_ERROR_MEMORY) || vtr_fail_memory(status);
}

static bool read_file(void *context, uint32_t index, vtr_status *status) {
    const texturer *t = context;
    vtr_bytes *encoded = &t->model->images.items[index].encoded;
    vtr_status failure = {0};
    if (!fetch(t, index, encoded, &failure))
        return leave_out(t, index, &failure, status);
    if (t->options->purpose == VITRINE_LOAD_FOR_FACTS)
        vtr_bytes_free(encoded);
    return true;
}

static bool decode_file(void *context, uint32_t index, vtr_status *status) {
    const texturer *t = context;
    vtr_model_image *image = &t->model->images.items[index];
    image_facts *facts = &t->facts.items[index];
    vtr_status failure = {0};
    if (facts->failure || t->options->purpose == VITRINE_LOAD_FOR_FACTS)
        return true;
    if (!vtr_bitmap_decode_as(image->encoded, image->content, &image->bitmap, &failure)) {
        (void)vtr_fail_in(&failure, "%s", image->name);
        return leave_out(t, index, &failure, status);
    }
    vtr_bytes_free(&image->encoded);
    facts->coverage = vtr_bitmap_coverage(&image->bitmap);
    facts->holds_normals = vtr_bitmap_holds_normals(&image->bitmap);
    return true;
}

static vtr_texture_content content_of(ptrdiff_t map) {
    const bool is_color =
        map == VTR_MAP_COLOR || map == VTR_MAP_EMISSIVE || map == VTR_MAP_SPECULAR || map == VTR_MAP_SHEEN;
    return is_color ? VTR_HOLDS_COLOR : VTR_HOLDS_DATA;
}

static bool list_files(texturer *t, const vtr_material_maps *maps) {
    for (uint32_t i = 0; i < t->model->materials.count; i++) {
        for (const vtr_map *map = maps[i].maps; map < maps[i].maps + VTR_MAP_COUNT; map++) {
            if (map->file.at == map->file.end || vtr_lexicon_find(&t->files, map->file, 0) != VTR_NONE)
                continue;
            vtr_model_image *image = VTR_PUSH(&t->model->images);
            if (!image || !(image->name = vtr_scan_copy(map->file)) ||
                !VTR_APPEND(&t->facts, (image_facts){.library = map->library}) ||
                vtr_lexicon_add(&t->files, map->file, 0) == VTR_NONE)
                return false;
            image->content = content_of(map - maps[i].maps);
        }
    }
    return true;
}

static uint32_t image_of(const texturer *t, const vtr_map *map) {
    const uint32_t index = vtr_lexicon_find(&t->files, map->file, 0);
    return index != VTR_NONE && t->model->images.items[index].bitmap.rgba8 ? index : VTR_NONE;
}

static vtr_plane plane_of(const texturer *t, const vtr_map *map) {
    const uint32_t image = image_of(t, map);
    return image == VTR_NONE ? (vtr_plane){.image = VTR_NONE} : (vtr_plane){image, map->channel, map->base, map->gain};
}

/* The image that the recipe will make. */
static bool order(texturer *t, vtr_recipe recipe, uint32_t *image) {
    const vtr_recipe *stored = memcpy(&t->recipe_store[t->recipes.list.count], &recipe, sizeof recipe);
    const uint32_t index =
        vtr_lexicon_add(&t->recipes, (vtr_scan){(const char *)stored, (const char *)(stored + 1)}, 0);
    *image = t->files.list.count + index;
    return index != VTR_NONE;
}

static void use(vtr_material *material, vtr_texture_slot slot, const vtr_map *map, uint32_t image) {
    const uint8_t wrap = map->clamps ? VTR_WRAP_CLAMP : VTR_WRAP_REPEAT;
    material->textures[slot] = (vtr_texture_use){.image = image,
                                                 .uv_set = map->uv_set,
                                                 .sampling = {.wrap_u = wrap, .wrap_v = wrap},
                                                 .offset = {map->offset[0], 1 - map->scale[1] - map->offset[1]},
                                                 .scale = {map->scale[0], map->scale[1]}};
}

static bool plan_color(texturer *t, const vtr_material_maps *all, vtr_material *material) {
    const vtr_map *color = &all->maps[VTR_MAP_COLOR], *opacity_map = &all->maps[VTR_MAP_OPACITY];
    uint32_t image = image_of(t, color);
    vtr_plane opacity = plane_of(t, opacity_map);
    if (image == VTR_NONE && opacity.image == VTR_NONE)
        return true;
    if (image != VTR_NONE && !all->has_color)
        material->base_color[0] = material->base_color[1] = material->base_color[2] = 1;
    const vtr_map *placing = image != VTR_NONE ? color : opacity_map;
    if (opacity.image != VTR_NONE && opacity.channel == VTR_READ_AUTO) {
        /* Blender names the colour map again to mean its alpha, even if it has none. */
        const bool has_alpha = t->facts.items[opacity.image].coverage >= VTR_COVERS_SHARPLY;
        opacity.channel = has_alpha ? VTR_READ_ALPHA : VTR_READ_GREY;
        opacity.image = has_alpha || opacity.image != image ? opacity.image : VTR_NONE;
    }
    if (opacity.image != VTR_NONE &&
        !order(t, (vtr_recipe){VTR_PACK_COLOR_AND_OPACITY, {.image = image}, opacity}, &image))
        return false;
    use(material, VTR_SLOT_BASE_COLOR, placing, image);
    return true;
}

static bool plan_surface(texturer *t, const vtr_map *maps, vtr_material *material) {
    const vtr_plane roughness = plane_of(t, &maps[VTR_MAP_ROUGHNESS]), metallic = plane_of(t, &maps[VTR_MAP_METALLIC]);
    uint32_t image;
    if (roughness.image != VTR_NONE || metallic.image != VTR_NONE) {
        if (!order(t, (vtr_recipe){VTR_PACK_ROUGHNESS_AND_METALLIC, roughness, metallic}, &image))
            return false;
        use(material, VTR_SLOT_METALLIC_ROUGHNESS,
            &maps[roughness.image != VTR_NONE ? VTR_MAP_ROUGHNESS : VTR_MAP_METALLIC], image);
        material->roughness = roughness.image != VTR_NONE ? 1 : material->roughness;
        material->metallic = metallic.image != VTR_NONE ? 1 : material->metallic;
    }
    const bool named_normal = image_of(t, &maps[VTR_MAP_NORMAL]) != VTR_NONE;
    const vtr_map *relief = &maps[named_normal ? VTR_MAP_NORMAL : VTR_MAP_BUMP];
    if ((image = image_of(t, relief)) == VTR_NONE)
        return true;
    if (!named_normal && !t->facts.items[image].holds_normals &&
        !order(t, (vtr_recipe){VTR_PACK_NORMALS_FROM_HEIGHTS, plane_of(t, relief), {.image = VTR_NONE}}, &image))
        return false;
    use(material, VTR_SLOT_NORMAL, relief, image);
    material->normal_scale = relief->strength;
    return true;
}

static bool use_as_it_is(const texturer *t, vtr_material *material, vtr_texture_slot slot, const vtr_map *map) {
    if (image_of(t, map) != VTR_NONE)
        use(material, slot, map, image_of(t, map));
    return image_of(t, map) != VTR_NONE;
}

static bool plan(texturer *t, const vtr_material_maps *all, vtr_material *material) {
    if (use_as_it_is(t, material, VTR_SLOT_EMISSIVE, &all->maps[VTR_MAP_EMISSIVE]) && !all->has_emission)
        material->emissive[0] = material->emissive[1] = material->emissive[2] = 1;
    use_as_it_is(t, material, VTR_SLOT_OCCLUSION, &all->maps[VTR_MAP_OCCLUSION]);
    use_as_it_is(t, material, VTR_SLOT_SPECULAR_COLOR, &all->maps[VTR_MAP_SPECULAR]);
    use_as_it_is(t, material, VTR_SLOT_SHEEN_COLOR, &all->maps[VTR_MAP_SHEEN]);
    return plan_color(t, all, material) && plan_surface(t, all->maps, material);
}

static bool cook(void *context, uint32_t index, vtr_status *status) {
    const texturer *t = context;
    const uint32_t image = t->files.list.count + index;
    vtr_bitmap *bitmap = &t->model->images.items[image].bitmap;
    if (!vtr_recipe_cook(&t->recipe_store[index], t->model->images.items, bitmap, status))
        return false;
    t->facts.items[image].coverage = vtr_bitmap_coverage(bitmap);
    return true;
}

/* Without an opacity map only an alpha that reaches zero counts, since a colour map's may hold gloss or the like. */
static void choose_alpha_mode(const texturer *t, vtr_material *material) {
    const uint32_t image = material->textures[VTR_SLOT_BASE_COLOR].image;
    if (image == VTR_NONE || material->alpha_mode != VTR_ALPHA_OPAQUE)
        return;
    const vtr_coverage coverage = t->facts.items[image].coverage;
    const bool has_opacity_map = image >= t->files.list.count;
    if (coverage == VTR_COVERS_SHARPLY)
        material->alpha_mode = VTR_ALPHA_MASK;
    else if (coverage == VTR_COVERS_SOFTLY || (has_opacity_map && coverage != VTR_COVERS_ALL))
        material->alpha_mode = VTR_ALPHA_BLEND;
}

static bool drop_ingredients(vtr_model *model) {
    bool *used = VTR_NEW(bool, model->images.count);
    if (!used)
        return false;
    for (uint32_t i = 0; i < model->materials.count; i++)
        for (uint32_t slot = 0; slot < VTR_SLOT_COUNT; slot++)
            if (model->materials.items[i].textures[slot].image != VTR_NONE)
                used[model->materials.items[i].textures[slot].image] = true;
    for (uint32_t i = 0; i < model->images.count; i++) {
        if (!used[i]) {
            free(model->images.items[i].bitmap.rgba8);
            model->images.items[i].bitmap = (vtr_bitmap){0};
        }
    }
    free(used);
    return true;
}

static bool apply(texturer *t, const vtr_material_maps *maps, vtr_status *status) {
    vtr_model *model = t->model;
    if (!t->recipe_store || !list_files(t, maps))
        return vtr_fail_memory(status);
    if (!vtr_parallel_for(t->files.list.count, t->options->thread_limit, read_file, t, status) ||
        !vtr_model_check_pixel_count(model, 0, status) ||
        !vtr_load_jobs(t->options, VTR_STAGE_IMAGES, t->files.list.count, decode_file, t, status))
        return false;
    for (uint32_t i = 0; i < t->facts.count; i++)
        if (t->facts.items[i].failure)
            vtr_warn(&t->options->warnings, "%s: texture %s; drawing without it", t->options->path,
                     t->facts.items[i].failure);
    for (uint32_t i = 0; i < model->materials.count; i++)
        if (!plan(t, &maps[i], &model->materials.items[i]))
            return vtr_fail_memory(status);
    const size_t image_count = (size_t)t->files.list.count + t->recipes.list.count;
    if (!VTR_RESIZE(&model->images, image_count) || !VTR_RESIZE(&t->facts, image_count))
        return vtr_fail_memory(status);
    uint64_t cooked_pixels = 0;
    for (uint32_t i = 0; i < t->recipes.list.count; i++) {
        const vtr_bitmap size = vtr_recipe_size(&t->recipe_store[i], model->images.items);
        cooked_pixels += (uint64_t)size.width * size.height;
    }
    if (!vtr_model_check_pixel_count(model, cooked_pixels, status) ||
        !vtr_load_jobs(t->options, VTR_STAGE_PACKING, t->recipes.list.count, cook, t, status))
        return false;
    for (uint32_t i = 0; i < model->materials.count; i++)
        choose_alpha_mode(t, &model->materials.items[i]);
    return drop_ingredients(model) || vtr_fail_memory(status);
}

bool vtr_textures_apply(const vtr_material_maps *maps, const vtr_load_options *options, vtr_model *model,
                        vtr_status *status) {
    texturer t = {.options = options,
                  .model = model,
                  .recipe_store = VTR_NEW(vtr_recipe, RECIPES_A_MATERIAL * (size_t)model->materials.count)};
    const bool ok = apply(&t, maps, status);
    for (uint32_t i = 0; i < t.facts.count; i++)
        free(t.facts.items[i].failure);
    free(t.facts.items);
    free(t.recipe_store);
    vtr_lexicon_free(&t.files);
    vtr_lexicon_free(&t.recipes);
    return ok;
}
