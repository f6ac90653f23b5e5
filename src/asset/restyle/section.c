/* The section plane. It cuts the meshes themselves, so shadows, framing, picking and both renderers all see the cut. */
#include "asset/restyle/steps.h"

typedef struct {
    vtr_model *model;
    vtr_plane *planes; /* For each node, in its own space. */
    uint32_t cap_material;
} cutter;

typedef struct {
    double lowest, highest;
} heights;

static vtr_plane plane_within(const vtr_plane *outer, const vtr_transform *transform) {
    const mat4s linear = vtr_transform_linear(transform);
    vtr_plane inner = {.offset = outer->offset};
    for (int row = 0; row < 3; row++) {
        inner.offset -= outer->outward[row] * transform->translation_m[row];
        for (int column = 0; column < 3; column++)
            inner.outward[column] += outer->outward[row] * linear.raw[column][row];
    }
    return inner;
}

static heights heights_of(const cutter *c, uint32_t node) {
    heights found = {INFINITY, -INFINITY};
    if (c->model->nodes.items[node].mesh == VTR_NONE)
        return found;
    const vtr_mesh *mesh = &c->model->meshes.items[c->model->nodes.items[node].mesh];
    for (uint32_t k = 0; k < mesh->primitives.count; k++) {
        const vtr_primitive *p = vtr_model_geometry(c->model, &mesh->primitives.items[k]);
        for (uint32_t i = 0; i < p->index_count; i++) {
            const double height = vtr_plane_height(&c->planes[node], vtr_vec3_at(p->positions, p->indices[i]));
            found = (heights){VTR_MIN(found.lowest, height), VTR_MAX(found.highest, height)};
        }
    }
    return found;
}

static void place_planes(cutter *c, const vtr_section *section) {
    const vtr_plane through_origin = {{section->outward.x, section->outward.y, section->outward.z}, 0};
    heights all = {INFINITY, -INFINITY};
    for (uint32_t i = 0; i < c->model->nodes.count; i++) {
        const vtr_node *node = &c->model->nodes.items[i];
        c->planes[i] =
            plane_within(node->parent == VTR_NONE ? &through_origin : &c->planes[node->parent], &node->transform);
        const heights own = heights_of(c, i);
        all = (heights){VTR_MIN(all.lowest, own.lowest), VTR_MAX(all.highest, own.highest)};
    }
    const double offset_m =
        section->share > 0 ? all.highest - section->share * (all.highest - all.lowest) : section->offset_m;
    for (uint32_t i = 0; i < c->model->nodes.count; i++)
        c->planes[i].offset += offset_m;
}

static bool deforms(const vtr_model *model, const vtr_node *node) {
    const vtr_mesh *mesh = &model->meshes.items[node->mesh];
    for (uint32_t k = 0; k < mesh->primitives.count; k++)
        if (vtr_model_geometry(model, &mesh->primitives.items[k])->morphs.count > 0)
            return true;
    return node->skin != VTR_NONE;
}

/* Moves the primitive into the mesh, or frees it if it is empty or was not made. */
static bool adopt(vtr_mesh *mesh, vtr_primitive *p, bool is_made, vtr_status *status) {
    const bool is_empty = p->vertex_count == 0;
    const bool ok = (is_made || vtr_fail_memory(status)) &&
                    (is_empty || (vtr_primitive_check(p, status) &&
                                  (VTR_APPEND(&mesh->primitives, *p) || vtr_fail_memory(status))));
    if (!ok || is_empty)
        vtr_primitive_free(p);
    return ok;
}

/* The cut lets the eye into an open mesh, whose backs would otherwise be missing. */
static void show_both_sides(vtr_model *model, const vtr_mesh *mesh) {
    for (const vtr_primitive *p = mesh->primitives.items; p < mesh->primitives.items + mesh->primitives.count; p++) {
        for (uint32_t i = 0; i <= p->variants.count; i++) {
            const uint32_t material = i < p->variants.count ? p->variants.items[i].material : p->material;
            if (material != VTR_NONE)
                model->materials.items[material].double_sided = 1;
        }
    }
}

static bool cut_mesh(const cutter *c, const vtr_mesh *whole, const vtr_plane *plane, vtr_mesh *cut,
                     vtr_status *status) {
    vtr_outline outline = {0};
    bool ok = !whole->name || (cut->name = vtr_duplicate_text(whole->name)) || vtr_fail_memory(status);
    for (uint32_t k = 0; ok && k < whole->primitives.count; k++) {
        vtr_primitive *p = &whole->primitives.items[k], kept = {.material = p->material};
        bool is_made = vtr_primitive_clip(vtr_model_geometry(c->model, p), plane, &kept, &outline);
        for (uint32_t i = 0; is_made && i < p->variants.count; i++)
            is_made = VTR_APPEND(&kept.variants, p->variants.items[i]);
        ok = adopt(cut, &kept, is_made, status);
    }
    bool is_open = false;
    vtr_primitive cap = {.material = c->cap_material};
    ok = ok && (outline.count == 0 || adopt(cut, &cap, vtr_outline_fill(&outline, plane, &cap, &is_open), status));
    if (ok && is_open)
        show_both_sides(c->model, cut);
    free(outline.items);
    return ok;
}

/* Nodes may share a mesh, so each that is cut gets its own. */
static bool cut_node(const cutter *c, uint32_t index, uint32_t *uncut, vtr_status *status) {
    vtr_model *model = c->model;
    vtr_node *node = &model->nodes.items[index];
    const heights own = heights_of(c, index);
    if (!(own.highest > 0))
        return true;
    if (deforms(model, node)) {
        ++*uncut;
        return true;
    }
    if (own.lowest >= 0) {
        node->mesh = VTR_NONE;
        return true;
    }
    vtr_mesh *cut = VTR_PUSH(&model->meshes);
    if (!cut)
        return vtr_fail_memory(status);
    const vtr_mesh *whole = &model->meshes.items[node->mesh];
    node->mesh = model->meshes.count - 1;
    return cut_mesh(c, whole, &c->planes[index], cut, status);
}

/* They stay in the list, since scene files name meshes by their index. Twins come after their originals. */
static bool empty_unused_meshes(vtr_model *model) {
    bool *is_used = VTR_NEW(bool, model->meshes.count);
    if (!is_used)
        return false;
    for (uint32_t i = 0; i < model->nodes.count; i++)
        if (model->nodes.items[i].mesh != VTR_NONE)
            is_used[model->nodes.items[i].mesh] = true;
    for (uint32_t i = model->meshes.count; i-- > 0;) {
        vtr_mesh *mesh = &model->meshes.items[i];
        for (uint32_t k = 0; is_used[i] && k < mesh->primitives.count; k++)
            if (mesh->primitives.items[k].is_twin)
                is_used[mesh->primitives.items[k].original_mesh] = true;
        while (!is_used[i] && mesh->primitives.count > 0)
            vtr_primitive_free(&mesh->primitives.items[--mesh->primitives.count]);
    }
    free(is_used);
    return true;
}

bool vtr_model_cut(vtr_model *model, const vtr_section *section, const vtr_material *cap_material, uint32_t *uncut,
                   vtr_status *status) {
    cutter c = {model, VTR_NEW(vtr_plane, model->nodes.count), model->materials.count};
    bool ok = (c.planes && VTR_APPEND(&model->materials, *cap_material) &&
               (model->materials.items[c.cap_material].name = vtr_duplicate_text("section"))) ||
              vtr_fail_memory(status);
    if (ok)
        place_planes(&c, section);
    for (uint32_t i = 0; ok && i < model->nodes.count; i++)
        ok = cut_node(&c, i, uncut, status);
    free(c.planes);
    return ok && (empty_unused_meshes(model) || vtr_fail_memory(status));
}
