/* Writes textures, shapes and materials. */
#include "scene/file/writer.h"

static void write_pixels(vtr_writer *w, const vtr_bitmap *bitmap) {
    enum { PIXELS_A_LINE = 12 };
    const size_t count = (size_t)bitmap->width * bitmap->height;
    vtr_text_add(&w->text, "kind = pixels\nwidth = %u\nheight = %u\nrgba = ", bitmap->width, bitmap->height);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *p = bitmap->rgba8 + 4 * i;
        vtr_text_add(&w->text, "%02x%02x%02x%02x%s", p[0], p[1], p[2], p[3],
                     i + 1 == count            ? "\n"
                     : (i + 1) % PIXELS_A_LINE ? " "
                                               : ",\n    ");
    }
}

static void write_texture(vtr_writer *w, uint32_t slot) {
    for (uint32_t i = 0; i < w->scene->source.textures.count; i++) {
        vtr_texture_source *source = &w->scene->source.textures.items[i];
        const vtr_pattern defaults = vtr_pattern_default(source->pattern.kind);
        if (source->texture.slot != slot)
            continue;
        if (source->path) {
            vtr_write_path(w, "file", source->path);
        } else {
            vtr_fields_choice(&w->fields, "kind", &source->pattern.kind, VTR_PATTERN_NAMES);
            vtr_pattern_keys(vtr_writer_compare(w, &source->pattern, &defaults), &source->pattern);
        }
        return;
    }
    write_pixels(w, &w->scene->textures.items[slot].bitmap);
}

static void write_mesh(vtr_writer *w, vtr_primitive *p) {
    const struct {
        const char *key;
        const float *values;
        uint32_t width;
    } streams[] = {
        {"positions", p->positions, 3}, {"normals", p->normals, 3}, {"uvs", p->uvs[0], 2}, {"colors", p->colors, 4}};
    vtr_fields_put_text(&w->fields, "kind", "mesh");
    vtr_fields_choice(&w->fields, "topology", &p->topology, VTR_TOPOLOGY_NAMES);
    if (p->index_count == 0) { /* A list cannot be empty, but a lone vertex draws as little. */
        vtr_text_add(&w->text, "positions = 0, 0, 0\n");
        return;
    }
    for (uint32_t i = 0; i < VTR_COUNT(streams); i++)
        if (streams[i].values)
            vtr_fields_put_list(&w->fields, streams[i].key, streams[i].values,
                                (size_t)streams[i].width * p->vertex_count, 2 * streams[i].width);
    vtr_text_add(&w->text, "indices = ");
    for (uint32_t i = 0; i < p->index_count; i++)
        vtr_text_add(&w->text, "%u%s", p->indices[i], i + 1 == p->index_count ? "\n" : (i + 1) % 12 ? ", " : ",\n    ");
}

static void write_shape(vtr_writer *w, uint32_t slot) {
    for (uint32_t i = 0; i < w->scene->source.shapes.count; i++) {
        vtr_shape *shape = &w->scene->source.shapes.items[i].shape;
        if (w->scene->source.shapes.items[i].mesh.slot == slot) {
            const vtr_shape defaults = vtr_shape_default(shape->kind);
            vtr_fields_choice(&w->fields, "kind", &shape->kind, VTR_SHAPE_NAMES);
            vtr_shape_keys(vtr_writer_compare(w, shape, &defaults), shape);
            return;
        }
    }
    vtr_mesh *mesh = &w->scene->meshes.items[slot].data;
    if ((mesh->primitives.count == 1 && mesh->primitives.items->material == VTR_NONE) ||
        vtr_fail(w->status, VITRINE_ERROR_UNSUPPORTED,
                 "an entity shows a mesh of a model that is no longer in the scene"))
        write_mesh(w, mesh->primitives.items);
}

/* A model's material starts as the model has it, so every key is written. */
static void write_material(vtr_writer *w, uint32_t slot) {
    const vtr_label *label = &w->labels[VTR_MATERIALS][slot];
    const vtr_material defaults = vtr_material_default();
    vtr_material *material = &w->scene->materials.items[slot].data;
    if (!label->is_part)
        vtr_write_own_name(w, material->name, label->text);
    for (uint32_t i = 0; i < VTR_SLOT_COUNT; i++)
        if (label->is_part || material->textures[i].image != VTR_NONE)
            vtr_write_reference(w, vtr_key_of(vtr_texture_slots[i].name, "texture").text, VTR_TEXTURES,
                                material->textures[i].image);
    vtr_material_keys(vtr_writer_compare(w, material, label->is_part ? NULL : &defaults), material);
}

void vtr_write_content(vtr_writer *w) {
    static const struct {
        vtr_item_kind kind;
        const char *heading;
        void (*write)(vtr_writer *w, uint32_t slot);
    } kinds[] = {{VTR_TEXTURES, "texture", write_texture},
                 {VTR_MESHES, "shape", write_shape},
                 {VTR_MATERIALS, "material", write_material}};
    for (uint32_t k = 0; k < VTR_COUNT(kinds); k++) {
        for (uint32_t slot = 0; slot < vtr_item_slots(w->scene, kinds[k].kind)->generations.count; slot++) {
            const vtr_label *label = &w->labels[kinds[k].kind][slot];
            if (label->text && (!label->is_part || label->is_changed)) {
                vtr_write_heading(w, kinds[k].heading, label->text);
                kinds[k].write(w, slot);
            }
        }
    }
}
