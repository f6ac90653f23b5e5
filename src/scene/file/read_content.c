/* The sections texture, shape and material, and the files of models. */
#include "base/file.h"
#include "scene/file/reader.h"

static bool read_pixels(vtr_reader *r, vtr_bitmap *bitmap) {
    vtr_fields *f = &r->fields;
    float width = 1, height = 1;
    vtr_fields_whole(f, "width", &width, 1, 65536);
    vtr_fields_whole(f, "height", &height, 1, 65536);
    const char *text = vtr_fields_required(f, "rgba");
    const size_t digits = 8 * (size_t)width * (size_t)height;
    size_t done = 0;
    if (!text || (strlen(text) >= digits && !vtr_bitmap_allocate(bitmap, (uint32_t)width, (uint32_t)height, r->status)))
        return false;
    for (text += strspn(text, ", \t"); bitmap->rgba8 && *text && done < digits;
         text += 1 + strspn(text + 1, ", \t"), done++) {
        static const char hex[] = "0123456789abcdef";
        const char *digit = strchr(hex, *text | 0x20);
        if (!digit)
            break;
        bitmap->rgba8[done / 2] = (uint8_t)((done % 2 ? bitmap->rgba8[done / 2] << 4 : 0) | (digit - hex));
    }
    return (done == digits && !*text) ||
           vtr_fields_fail(f, "rgba takes 8 hexadecimal digits a pixel, %zu in all", digits);
}

static bool read_bitmap(vtr_reader *r, uint32_t kind, vtr_texture_source *source, vtr_bitmap *bitmap) {
    vtr_fields *f = &r->fields;
    const bool wanted = r->options.purpose != VITRINE_LOAD_FOR_FACTS;
    if (kind == VTR_TEXTURE_PIXELS)
        return read_pixels(r, bitmap);
    if (kind != VTR_TEXTURE_IMAGE) {
        source->pattern = vtr_pattern_default(kind);
        vtr_pattern_keys(f, &source->pattern);
        return vtr_fields_finish(f) && (!wanted || vtr_pattern_paint(&source->pattern, bitmap, r->status));
    }
    const char *file = vtr_fields_required(f, "file");
    vtr_bytes bytes = {0};
    const bool ok = file && vtr_reader_side_file(r, file, &bytes, &source->path) &&
                    (!wanted || vtr_bitmap_decode(bytes, bitmap, r->status) || vtr_fail_in(r->status, "%s", file));
    vtr_bytes_free(&bytes);
    return ok;
}

void vtr_read_texture(vtr_reader *r, const char *name) {
    vitrine_scene *scene = r->scene;
    vtr_texture_source source = {0};
    vtr_bitmap bitmap = {0};
    uint32_t kind = VTR_TEXTURE_IMAGE;
    vtr_fields_choice(&r->fields, "kind", &kind, VTR_PATTERN_NAMES);
    if (read_bitmap(r, kind, &source, &bitmap) && vtr_fields_finish(&r->fields) &&
        vtr_reader_has_memory(r, VTR_POOL_RESERVE(&scene->textures, 1) && (source.name = vtr_duplicate_text(name)))) {
        source.texture = vtr_item_link(scene, VTR_TEXTURES, vtr_scene_add_texture(scene, bitmap));
        bitmap.rgba8 = NULL;
        if (vtr_reader_name(r, VTR_TEXTURES, name, source.texture.slot) && kind != VTR_TEXTURE_PIXELS &&
            vtr_reader_has_memory(r, VTR_APPEND(&scene->source.textures, source)))
            return;
    }
    free(bitmap.rgba8);
    free(source.name);
    free(source.path);
}

/* The first stream, the positions, sets the number of vertices. */
static void read_stream(vtr_reader *r, const char *key, uint32_t width, vtr_primitive *p, float **stream) {
    uint32_t count;
    double *values = vtr_fields_list(&r->fields, key, width, &count);
    if (stream == &p->positions)
        p->vertex_count = count / width;
    if (values &&
        (count / width == p->vertex_count ||
         vtr_fields_fail(&r->fields, "%s takes %u numbers for each of the %u vertices", key, width, p->vertex_count)) &&
        vtr_reader_has_memory(r, *stream = VTR_NEW(float, count)))
        for (uint32_t i = 0; i < count; i++)
            (*stream)[i] = (float)values[i];
    free(values);
}

static bool read_mesh(vtr_reader *r, vtr_primitive *p) {
    vtr_fields *f = &r->fields;
    *p = (vtr_primitive){.material = VTR_NONE};
    vtr_fields_choice(f, "topology", &p->topology, VTR_TOPOLOGY_NAMES);
    vtr_fields_required(f, "positions");
    read_stream(r, "positions", 3, p, &p->positions);
    read_stream(r, "normals", 3, p, &p->normals);
    read_stream(r, "uvs", 2, p, &p->uvs[0]);
    read_stream(r, "colors", 4, p, &p->colors);
    double *indices = vtr_fields_list(f, "indices", vtr_topology_corners(p->topology), &p->index_count);
    if (indices && vtr_reader_has_memory(r, p->indices = VTR_NEW(uint32_t, p->index_count)))
        for (uint32_t i = 0; i < p->index_count; i++)
            if ((indices[i] >= 0 && indices[i] < p->vertex_count && indices[i] == floor(indices[i])) ||
                vtr_fields_fail(f, "indices takes whole numbers below %u, the number of vertices", p->vertex_count))
                p->indices[i] = (uint32_t)indices[i];
    free(indices);
    return vtr_fields_finish(f) && vtr_primitive_check(p, r->status) &&
           vtr_primitive_build_meshlets(p, VTR_MESHLETS_WITH_LODS, r->status);
}

static bool read_primitive(vtr_reader *r, vtr_shape *shape, vtr_primitive *p) {
    if (!vtr_fields_required(&r->fields, "kind") ||
        !vtr_fields_choice(&r->fields, "kind", &shape->kind, VTR_SHAPE_NAMES))
        return false;
    if (shape->kind == VTR_SHAPE_KINDS)
        return read_mesh(r, p);
    *shape = vtr_shape_default(shape->kind);
    vtr_shape_keys(&r->fields, shape);
    return vtr_fields_finish(&r->fields) && vtr_shape_build(shape, p, r->status);
}

void vtr_read_shape(vtr_reader *r, const char *name) {
    vitrine_scene *scene = r->scene;
    vtr_shape_source source = {0};
    vtr_mesh mesh = {.name = vtr_duplicate_text(name)};
    if (!vtr_reader_has_memory(r,
                               mesh.name && VTR_RESIZE(&mesh.primitives, 1) && VTR_POOL_RESERVE(&scene->meshes, 1)) ||
        !read_primitive(r, &source.shape, mesh.primitives.items)) {
        vtr_mesh_free(&mesh);
        return;
    }
    source.mesh = vtr_item_link(scene, VTR_MESHES, vtr_scene_add_mesh(scene, mesh));
    if (vtr_reader_name(r, VTR_MESHES, name, source.mesh.slot) && source.shape.kind != VTR_SHAPE_KINDS)
        (void)vtr_reader_has_memory(r, VTR_APPEND(&scene->source.shapes, source));
}

void vtr_read_material(vtr_reader *r, const char *name) {
    vitrine_scene *scene = r->scene;
    uint32_t slot = VTR_NONE;
    if (strchr(name, '/')) {
        slot = vtr_reader_find(r, VTR_MATERIALS, name);
    } else if (vtr_reader_has_memory(r, VTR_POOL_RESERVE(&scene->materials, 1))) {
        const vtr_material plain = vtr_material_default();
        slot = vtr_scene_add_material(scene, &plain);
        if (vtr_reader_name(r, VTR_MATERIALS, name, slot))
            scene->materials.items[slot].data.name = vtr_reader_own_name(r, name);
    }
    if (!vtr_fields_ok(&r->fields))
        return;
    vtr_material *material = &scene->materials.items[slot].data;
    vtr_material_keys(&r->fields, material);
    for (uint32_t i = 0; i < VTR_SLOT_COUNT; i++)
        vtr_reader_reference(r, vtr_key_of(vtr_texture_slots[i].name, "texture").text, VTR_TEXTURES,
                             &material->textures[i].image);
    scene->materials.items[slot].revision = vtr_scene_touch_content(scene);
}

typedef struct {
    const vtr_load_options *of_scene_file;
    const char *model;
} model_folder;

/* The caller's reader knows names relative to the scene file, and a model's are relative to the model. */
static bool read_beside_model(void *user, const char *name, vtr_bytes *out, vtr_status *status) {
    const model_folder *folder = user;
    vtr_text path = {0};
    vtr_text_add(&path, "%.*s%s", *name == '/' ? 0 : (int)(vtr_path_name(folder->model) - folder->model), folder->model,
                 name);
    const bool ok =
        (!path.failed || vtr_fail_memory(status)) &&
        folder->of_scene_file->side_files.read(folder->of_scene_file->side_files.user, path.data, out, status);
    free(path.data);
    return ok;
}

static bool load_model_file(vtr_reader *r, const char *file, vtr_load_options options, uint32_t *root) {
    vtr_bytes bytes = {0};
    char *path = NULL;
    model_folder folder = {&r->options, file};
    bool ok = vtr_reader_side_file(r, file, &bytes, &path);
    if (ok) {
        options.path = path;
        options.side_files.read = r->desc->read_side_file ? read_beside_model : NULL;
        options.side_files.user = &folder;
        if (vtr_is_builtin(path))
            options.side_files.read = vtr_builtin_read;
        options.on_progress = NULL;
        ok = vtr_source_add_model(r->scene, bytes, &options, path, root, r->status) ||
             vtr_fail_in(r->status, "%s", file);
    }
    vtr_bytes_free(&bytes);
    free(path);
    return ok;
}

static bool is_loaded_alike(const vtr_model_source *model, const vtr_load_options *options) {
    return model->up_axis == options->up_axis && strcmp(model->gltf_scene, options->scene) == 0 &&
           strcmp(model->entry, options->entry) == 0;
}

/* A file is read once, however many sections name it. */
static bool load_or_place(vtr_reader *r, vtr_placing wanted, const vtr_load_options *options, uint32_t *root) {
    uint32_t first = VTR_NONE;
    for (uint32_t i = 0; i < r->placings.count; i++) {
        const vtr_placing *earlier = &r->placings.items[i];
        if (strcmp(earlier->file, wanted.file) != 0 ||
            !is_loaded_alike(&r->scene->source.models.items[earlier->model], options))
            continue;
        if (wanted.materials && earlier->materials && strcmp(wanted.materials, earlier->materials) == 0)
            return vtr_source_place_again(r->scene, earlier->model, false, root, r->status);
        first = VTR_MIN(first, earlier->model);
    }
    wanted.model = r->scene->source.models.count;
    if ((first == VTR_NONE || wanted.materials) && !vtr_reader_has_memory(r, VTR_APPEND(&r->placings, wanted)))
        return false;
    return first == VTR_NONE ? load_model_file(r, wanted.file, *options, root)
                             : vtr_source_place_again(r->scene, first, true, root, r->status);
}

void vtr_read_model_file(vtr_reader *r, const char *name) {
    vtr_load_options options = r->options;
    const char *gltf_scene = vtr_fields_text(&r->fields, "gltf_scene");
    const char *entry = vtr_fields_text(&r->fields, "entry");
    const char *materials = vtr_fields_text(&r->fields, "materials");
    options.scene = gltf_scene ? gltf_scene : r->settings.in_force.gltf_scene;
    options.entry = entry ? entry : r->settings.in_force.archive_entry;
    vtr_fields_choice(&r->fields, "up", &options.up_axis, VTR_UP_AXIS_NAMES);
    const char *file = vtr_fields_required(&r->fields, "file");
    uint32_t root;
    if (!file || !load_or_place(r, (vtr_placing){.file = file, .materials = materials}, &options, &root))
        return;
    vtr_reader_adopt(r, root, r->root);
    const char *animation = vtr_fields_text(&r->fields, "animation");
    if (!animation || vtr_model_choose_animation(r->scene, root, animation, r->status))
        r->fields.line = r->fields.section_line;
    if (vtr_reader_name(r, VTR_ENTITIES, name, root) &&
        vtr_reader_has_memory(r, vtr_names_add(&r->models, name, r->scene->source.models.count - 1)))
        r->scene->entities.items[root].name = vtr_reader_own_name(r, name);
}
