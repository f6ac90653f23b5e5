/* From a soup to nodes, meshes and primitives. */
#include "asset/cloud/tints.h"
#include "asset/limits.h"
#include "asset/polygons/doubles.h"
#include "asset/polygons/steps.h"

typedef struct {
    uint32_t first_run, run_count;
    uint32_t mesh, primitive;
} batch;

typedef struct {
    vtr_soup *soup;
    vtr_model *model;
    vtr_up_axis up;
    bool tints_clouds;              /* False if the user has a colour for them. */
    VTR_ARRAY(vtr_placed_run) runs; /* Those of one primitive side by side. */
    VTR_ARRAY(batch) batches;
} server;

static bool drop_gaps(vtr_soup *soup, const vtr_load_options *options, vtr_status *status) {
    if (!soup->survey.has_gaps)
        return true;
    size_t dropped = 0;
    for (uint32_t i = 0; i < soup->parts.count; i++)
        dropped += vtr_part_drop_gaps(&soup->parts.items[i], soup->positions);
    if (vtr_soup_is_empty(soup))
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "holds no geometry whose vertices are finite numbers");
    if (dropped > 0)
        vtr_warn(&options->warnings, "%s: faces with a vertex that is not a finite number are left out: %zu",
                 options->path, dropped);
    return true;
}

static bool mend_part(void *context, uint32_t index, vtr_status *status) {
    vtr_soup *soup = context;
    return vtr_part_mend_fans(&soup->parts.items[index], soup->positions) || vtr_fail_memory(status);
}

static int compare_kinds(const vtr_run *a, const vtr_run *b) {
    const uint32_t first[] = {a->node, a->material, a->topology, a->indexes_normals, a->is_doubled};
    const uint32_t second[] = {b->node, b->material, b->topology, b->indexes_normals, b->is_doubled};
    for (uint32_t i = 0; i < VTR_COUNT(first); i++)
        if (first[i] != second[i])
            return first[i] < second[i] ? -1 : 1;
    return 0;
}

static int by_kind_then_file_order(const void *a, const void *b) {
    const vtr_placed_run *first = a, *second = b;
    const int order = compare_kinds(first->run, second->run);
    return order                                                                                   ? order
           : (first->part != second->part ? first->part < second->part : first->run < second->run) ? -1
                                                                                                   : 1;
}

static bool sort_runs(server *s, vtr_status *status) {
    uint64_t corners = 0;
    for (uint32_t i = 0; i < s->soup->parts.count; i++) {
        const vtr_soup_part *part = &s->soup->parts.items[i];
        corners += part->positions.count;
        for (uint32_t k = 0; k < part->runs.count; k++)
            if (!VTR_APPEND(&s->runs, (vtr_placed_run){part, &part->runs.items[k]}))
                return vtr_fail_memory(status);
    }
    if (corners == 0)
        return vtr_fail(status, VITRINE_ERROR_FORMAT, "holds no geometry");
    if (corners > VTR_MAX_INDICES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more corners than the limit of %d", VTR_MAX_INDICES);
    qsort(s->runs.items, s->runs.count, sizeof *s->runs.items, by_kind_then_file_order);
    return true;
}

/* The rotation that takes the axis to +Y, and the soup's origin after it. */
static vtr_transform placement(const vtr_soup *soup, vtr_up_axis up) {
    const double x = soup->survey.origin[0], y = soup->survey.origin[1], z = soup->survey.origin[2];
    const double turned[][3] = {
        [VTR_UP_Y] = {x, y, z},        [VTR_UP_MINUS_Y] = {x, -y, -z}, [VTR_UP_Z] = {x, z, -y},
        [VTR_UP_MINUS_Z] = {x, -z, y}, [VTR_UP_X] = {-y, x, z},        [VTR_UP_MINUS_X] = {y, -x, z},
    };
    vtr_transform transform = vtr_upright(up);
    memcpy(transform.translation_m, turned[up], sizeof transform.translation_m);
    return transform;
}

static bool add_node(vtr_model *model, char **name, const vtr_transform *transform, vtr_status *status) {
    if (model->nodes.count == VTR_MAX_NODES)
        return vtr_fail(status, VITRINE_ERROR_UNSUPPORTED, "has more groups than the limit of %d", VTR_MAX_NODES);
    vtr_node node = VTR_NODE_EMPTY;
    node.name = *name;
    node.mesh = model->meshes.count;
    node.transform = *transform;
    vtr_mesh *mesh = VTR_PUSH(&model->meshes);
    /* Most meshes have one primitive, and growing would make room for four. */
    if (!mesh || !(mesh->primitives.items = VTR_NEW(vtr_primitive, 1)) || !VTR_APPEND(&model->nodes, node))
        return vtr_fail_memory(status);
    mesh->primitives.capacity = 1;
    *name = NULL;
    return true;
}

static bool lay_out(server *s, char **names, const vtr_transform *transform, vtr_status *status) {
    for (uint32_t i = 0; i < s->runs.count; i++) {
        const vtr_run *run = s->runs.items[i].run, *before = i ? s->runs.items[i - 1].run : NULL;
        if (before && compare_kinds(before, run) == 0) {
            s->batches.items[s->batches.count - 1].run_count++;
            continue;
        }
        if ((!before || before->node != run->node) && !add_node(s->model, &names[run->node], transform, status))
            return false;
        vtr_mesh *mesh = &s->model->meshes.items[s->model->meshes.count - 1];
        if (!VTR_APPEND(&s->batches, (batch){i, 1, s->model->meshes.count - 1, mesh->primitives.count}) ||
            !VTR_APPEND(&mesh->primitives, (vtr_primitive){.topology = run->topology, .material = run->material}))
            return vtr_fail_memory(status);
    }
    return true;
}

static vtr_primitive *primitive_of(const server *s, const batch *b) {
    return &s->model->meshes.items[b->mesh].primitives.items[b->primitive];
}

static bool build_primitive(void *context, uint32_t index, vtr_status *status) {
    const server *s = context;
    const batch *b = &s->batches.items[index];
    vtr_primitive *primitive = primitive_of(s, b);
    /* Scans carry the same colours on vertices and in a texture, and the product of the two is too dark. */
    const bool textured =
        primitive->material != VTR_NONE &&
        s->model->materials.items[primitive->material].textures[VTR_SLOT_BASE_COLOR].image != VTR_NONE;
    if (!vtr_soup_weld(s->soup, s->runs.items + b->first_run, b->run_count, !textured, primitive))
        return vtr_fail_memory(status);
    vtr_primitive_mend_normals(primitive);
    return vtr_primitive_check(primitive, status) &&
           (!s->tints_clouds || primitive->material != VTR_NONE || vtr_tint_by_height(primitive, s->up, status));
}

typedef enum { LOOK_GREY, LOOK_OWN_COLORS, LOOK_INK, LOOK_COUNT } default_look;

/* Lines and points without normals are not lit, and in grey would vanish against the backdrop. */
static default_look look_for(const vtr_primitive *p) {
    return p->colors ? LOOK_OWN_COLORS : p->topology != VITRINE_TRIANGLES && !p->normals ? LOOK_INK : LOOK_GREY;
}

static bool give_materials(const server *s) {
    uint32_t defaults[LOOK_COUNT] = {VTR_NONE, VTR_NONE, VTR_NONE};
    for (uint32_t i = 0; i < s->batches.count; i++) {
        vtr_primitive *primitive = primitive_of(s, &s->batches.items[i]);
        const default_look look = look_for(primitive);
        if (primitive->material == VTR_NONE && defaults[look] == VTR_NONE) {
            vtr_material material = vtr_soup_material(look != LOOK_GREY);
            for (int k = 0; look == LOOK_INK && k < 3; k++)
                material.base_color[k] = 0.06f;
            defaults[look] = s->model->materials.count;
            if (!VTR_APPEND(&s->model->materials, material))
                return false;
        }
        primitive->material = primitive->material == VTR_NONE ? defaults[look] : primitive->material;
    }
    return true;
}

/* Without materials, attributes or smoothing, as in most STL files, a face looks just like its twin. */
static bool can_twins_differ(const vtr_soup *soup, const vtr_model *model) {
    bool can = model->materials.count > 0;
    for (uint32_t a = 0; a < VTR_SOUP_ATTRIBUTES; a++)
        can |= vtr_soup_has(soup, a);
    for (uint32_t i = 0; i < soup->parts.count; i++)
        for (uint32_t k = 0; k < soup->parts.items[i].runs.count; k++)
            can |= soup->parts.items[i].runs.items[k].smoothing_group != 0;
    return can;
}

static bool give_sides(const server *s) {
    vtr_sided_primitive *sided = VTR_NEW(vtr_sided_primitive, s->batches.count);
    for (uint32_t i = 0; sided && i < s->batches.count; i++) {
        const batch *b = &s->batches.items[i];
        sided[i] = (vtr_sided_primitive){primitive_of(s, b), s->runs.items[b->first_run].run->is_doubled};
    }
    const bool ok = sided && vtr_doubles_make_one_sided(s->model, sided, s->batches.count);
    free(sided);
    return ok;
}

bool vtr_soup_serve(vtr_soup *soup, char **names, const vtr_load_options *options, vtr_model *model,
                    vtr_status *status) {
    server s = {.soup = soup,
                .model = model,
                .up = vtr_up_axis_or(options, VTR_UP_Y),
                .tints_clouds = !options->restyling.colors};
    const vtr_transform transform = placement(soup, s.up);
    const bool ok = drop_gaps(soup, options, status) &&
                    (!can_twins_differ(soup, model) || vtr_soup_mark_doubles(soup) || vtr_fail_memory(status)) &&
                    vtr_load_jobs(options, VTR_STAGE_POLYGONS, soup->parts.count, mend_part, soup, status) &&
                    (vtr_soup_smooth(soup) || vtr_fail_memory(status)) && sort_runs(&s, status) &&
                    lay_out(&s, names, &transform, status) &&
                    vtr_load_jobs(options, VTR_STAGE_VERTICES, s.batches.count, build_primitive, &s, status) &&
                    ((give_materials(&s) && give_sides(&s)) || vtr_fail_memory(status));
    free(s.runs.items);
    free(s.batches.items);
    return ok;
}
